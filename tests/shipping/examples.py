"""Runs an example in a window for two frames, and checks their pixels: examples.py PROGRAM"""

import sys
import tempfile
from pathlib import Path

from support import HERE, STRICT, pkg_config, run

WIDTH, HEIGHT = 960, 540
TOLERANCE = 20  # of 255; every probe lies well inside an area of one colour

# What should show: the frame (at 0 s or 1 s), x and y from the top left, and the sRGB colour.
PROBES = {
    "first_light": {
        "a red pane": (0, 522, 453, (201, 26, 21)),
        "a blue pane": (0, 501, 411, (31, 104, 224)),
        "the ball's shadow": (0, 530, 379, (34, 1, 25)),
        "the beam": (0, 329, 145, (120, 54, 93)),
        "the dark beyond it": (0, 800, 160, (0, 0, 33)),
        "a red pane, before the window turns": (0, 474, 445, (217, 33, 24)),
        "a yellow pane in its place": (1, 474, 445, (216, 166, 40)),
    },
    "own_shaders": {
        "the sun, the right way up": (0, 265, 167, (212, 203, 161)),
        "the sea": (0, 160, 400, (29, 112, 167)),
        "the lit banner": (0, 578, 241, (210, 118, 105)),
        "its shadow": (0, 426, 265, (17, 26, 53)),
        "the wall beyond the banner's tip": (0, 708, 201, (17, 27, 53)),
        "the tip, waved over it": (1, 708, 201, (148, 76, 150)),
        "the sky of the first film frame": (0, 109, 167, (154, 86, 84)),
        "the sky of the second": (1, 109, 167, (189, 108, 49)),
    },
    "stages": {
        "the ring on the floor": (0, 450, 434, (204, 114, 3)),
        "the ring on the ball": (0, 560, 402, (228, 123, 3)),
        "the floor inside it": (0, 420, 390, (172, 123, 139)),
        "the sky": (0, 100, 170, (116, 53, 74)),
        "lit smoke": (0, 480, 300, (170, 137, 173)),
    },
    "glfw_host": {
        "the flame": (0, 480, 215, (254, 219, 190)),
        "a pillar's shadow": (0, 30, 150, (1, 10, 33)),
        "an amber star": (0, 497, 123, (152, 103, 47)),
        "the dome, once the star has moved on": (1, 497, 123, (33, 10, 17)),
        "a teal star": (1, 108, 165, (24, 116, 120)),
    },
}


def check_example(program: Path, folder: Path) -> None:
    capture = folder / "capture.so"
    libraries = pkg_config("--libs", "sdl2", "glfw3", "gl")
    run("cc", "-shared", "-fPIC", *STRICT, HERE / "capture.c", *libraries, "-o", capture)
    run("xvfb-run", "--auto-servernum", "env", f"LD_PRELOAD={capture}", program, cwd=folder, SDL_VIDEODRIVER="x11")
    for what, (frame, x, y, expected) in PROBES[program.name].items():
        picture = (folder / f"frame{frame}.ppm").read_bytes()
        start = len(picture) - 3 * (WIDTH * (HEIGHT - y) - x)
        found = tuple(picture[start:][:3])
        if any(abs(a - b) > TOLERANCE for a, b in zip(found, expected)):
            raise AssertionError(f"{program.name}: {what}, at ({x}, {y}), is {found} and not {expected}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        check_example(Path(sys.argv[1]).resolve(), Path(scratch))
