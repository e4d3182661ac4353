#!/usr/bin/env python3
"""Retake the pictures of the manual: manual_pictures.py GOBO FOLDER"""

import json
import math
import struct
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

Color = tuple[float, float, float]
Json = dict[str, Any]

BLACK: Color = (0, 0, 0)
GLASS: list[Color] = [(1, 0.75, 0.25), (0.9, 0.25, 0.2), (0.25, 0.5, 1), (0.35, 0.8, 0.65)]
PROFILE = """IESNA:LM-63-2002
TILT=NONE
1 -1 1 10 1 1 2 0 0 0
1 1 20
0 10 20 30 40 50 60 70 80 90
0
500 420 160 900 1000 180 420 60 10 0
"""


def rose(x: float, y: float) -> Color:
    ring, across = divmod(math.hypot(x, y) * 3.2, 1)
    pane, along = divmod(math.atan2(y, x) / math.tau * 6 * (ring + 1), 1)
    lead = ring > 2 or across > 0.86 or min(along, 1 - along) < 0.06
    return BLACK if lead else GLASS[int(pane) % 2 + 2 * (int(ring) % 2)]


def window(x: float, y: float) -> Color:
    bars = min(abs(math.remainder(x, 2 / 3) - 1 / 3), abs(math.remainder(x, 2 / 3) + 1 / 3), abs(y) * 0.7)
    return BLACK if bars < 0.025 else (1, 0.9, 0.7)


def lantern(x: float, y: float) -> Color:
    hole = abs(math.remainder(x, 0.5)) ** 0.7 + abs(math.remainder(y, 0.5)) ** 0.7 < 0.33
    return (1, 0.8, 0.5) if hole else (0.2, 0.12, 0.06)


def leaves(x: float, y: float) -> Color:
    waves = [(3, 1), (-2, 5), (7, 3), (-6, 8), (11, -4), (5, 13)]
    gap = sum(math.sin(math.pi * (a * x + b * y) + a * b) for a, b in waves)
    light = min(max(0.3 + 0.6 * gap, 0.15), 1)
    return (light, light, 0.8 * light)


def write_cookie(path: Path, pattern: Callable[[float, float], Color], side: int = 256) -> None:
    axis = [2 * (i + 0.5) / side - 1 for i in range(side)]
    pixels = bytes(round(255 * part) for y in axis for x in axis for part in reversed(pattern(x, y)))
    path.write_bytes(struct.pack("<2xB9xHHBB", 2, side, side, 24, 0x20) + pixels)  # a TGA, top row first


def room(light: Json) -> Json:
    plaster = {"color": [0.7, 0.68, 0.64], "gloss": 0.3}
    return {
        "camera": {"position": [3.6, 2.6, 5], "target": [-0.2, 0.9, -0.6], "fov": 42},
        "ambient": [0.04, 0.045, 0.06],
        "haze": 0.25,
        "objects": [
            {"shape": "plane", "scale": [40, 1, 40], "material": plaster},
            {"shape": "box", "position": [0, 3, -2.1], "scale": [40, 6, 0.2], "material": plaster},
            {"shape": "sphere", "position": [0.3, 0.5, 0], "material": {"color": [0.8, 0.8, 0.8], "gloss": 0.7}},
        ],
        "lights": [light, {"type": "directional", "direction": [-0.5, -1, -0.3], "intensity": 0.15}],
    }


SPOT: Json = {"type": "spot", "position": [-2.2, 3.6, 1.2], "direction": [2.4, -3.6, -1.2], "intensity": 110}
SPOT |= {"inner_angle": 22, "outer_angle": 24, "cookie": "rose.tga"}
PROJECTOR: Json = {"position": [2, 2.4, 3], "direction": [-2.4, -1.1, -5], "outer_angle": 12, "aspect": 1.5}
LIGHTS: dict[str, Json] = {
    "spot": SPOT,
    "projector": SPOT | PROJECTOR | {"cookie": "window.tga"},
    "point": {"type": "point", "position": [-0.9, 1.7, -0.3], "intensity": 16, "cookie": "lantern.tga"},
    "directional": {"type": "directional", "direction": [0.4, -1, -0.7], "intensity": 4, "cookie": "leaves.tga"},
    "ies": {"type": "point", "position": [-1, 2.4, -1.7], "direction": [0, -1, 0], "intensity": 25, "ies": "lamp.ies"},
    "beam": SPOT | {"shadow": True, "beam": True},
}


METAL: Json = {"color": [0.95, 0.75, 0.4], "metallic": 1, "gloss": 0.85}
SCREEN: Json = {"type": "area", "position": [-0.6, 1.2, -1.9], "direction": [0, 0, 1], "size": [2, 2], "intensity": 22}
SOFT: Json = {key: value for key, value in SPOT.items() if key != "cookie"} | {"radius": 0.5, "outer_angle": 32}
LIGHTS |= {
    "radius": SOFT | {"shadow": True},
    "area": SCREEN | {"cookie": "rose.tga", "shadow": True},
    "reflections": SOFT | {"intensity": 30, "shadow": True},
    "tinted": {"type": "directional", "direction": [0.9, -1, -0.35], "intensity": 4, "shadow": True},
}


LIGHTS["tinted"] |= {"tinted_shadow": True, "angular_radius": 0.3}


def scene_of(name: str) -> Json:
    scene: Json = room(LIGHTS[name]) | {"anti_aliasing": "edges"}
    floor, _, ball = scene["objects"]
    if name == "area":
        floor["material"] = {"color": [0.3, 0.3, 0.3], "gloss": 0.8}
        glass = {"texture": "rose.tga", "unlit": True, "alpha_mode": "add"}
        pane = {"shape": "plane", "position": [-0.6, 1.2, -1.95], "scale": [-2, 1, 2], "rotation": [1, 0, 0, 1]}
        scene["objects"].append(pane | {"material": glass})
    if name == "tinted":
        glass = {"texture": "rose.tga", "transmission": 1, "double_sided": True}
        pane = {"shape": "plane", "position": [-1.5, 1.3, 0.7], "scale": [2.2, 1, 2.2], "rotation": [1, 1, -1, 1]}
        scene["objects"].append(pane | {"material": glass})
        scene["camera"] |= {"position": [1.6, 2.6, 2.9], "target": [-0.5, 0.6, 0]}
    if name == "reflections":
        scene |= {"reflections": True, "sky": "lantern.tga", "sky_intensity": 1.2}
        rough = {"position": [1.5, 0.5, 0], "material": METAL | {"gloss": 0.5}}
        ball["material"] = METAL
        scene["objects"].append(ball | rough)
    return scene


def chapel() -> Json:
    """A closed room with a window of stained glass, which is a cookie, and a red wall."""
    plaster = {"color": [0.75, 0.73, 0.7], "gloss": 0.1}
    slabs = [([0, -0.1, 0], [6.4, 0.2, 8.4]), ([0, 3.3, 0], [6.4, 0.2, 8.4]), ([-3.1, 1.6, 0], [0.2, 3.2, 8.4])]
    slabs += [([0, 1.6, side * 4.1], [6, 3.2, 0.2]) for side in (-1, 1)]
    slabs += [([-1.7, 0.45, -2.9], [1.4, 0.9, 0.8]), ([-1.9, 1.1, -2.9], [0.4, 0.4, 0.4])]
    objects: list[Json] = [{"shape": "box", "position": at, "scale": size, "material": plaster} for at, size in slabs]
    red = {"color": [0.7, 0.12, 0.08], "gloss": 0.1}
    objects.append({"shape": "box", "position": [3.1, 1.6, 0], "scale": [0.2, 3.2, 8.4], "material": red})
    objects.append({"shape": "sphere", "position": [0.4, 0.5, -2.6], "material": plaster})
    light = SPOT | {"position": [-2.7, 2.9, -0.5], "direction": [3, -2.9, -1], "intensity": 260, "range": 20}
    camera = {"position": [-1, 1.6, 3.6], "target": [0.4, 1.2, -3], "fov": 48}
    scene: Json = {"camera": camera, "ambient": [0.02, 0.022, 0.03], "anti_aliasing": "edges"}
    return scene | {"objects": objects, "lights": [light | {"shadow": True}]}


def stars(x: float, y: float) -> Color:
    """One large star to the upper right, so that a flip or a turn shows, in a ring of dots."""
    ray = abs(math.remainder(math.atan2(x - 0.15, 0.1 + y), math.tau / 5))
    in_star = math.hypot(x - 0.15, 0.1 + y) * math.cos(1.26 - (math.pi / 5 - ray)) < 0.16
    around = math.remainder(math.atan2(y, x) + math.tau / 24, math.tau / 12)
    in_dot = math.hypot(math.hypot(x, y) * math.cos(around) - 0.84, math.hypot(x, y) * math.sin(around)) < 0.11
    hue = GLASS[2] if x < 0 else GLASS[1]
    return (1, 0.9, 0.6) if in_star else hue if in_dot else (0.36, 0.38, 0.42)


def optics_scenes() -> dict[str, Json]:
    head: Json = {"type": "spot", "position": [0, 1.7, 4], "intensity": 130, "range": 30, "cookie": "stars.tga"}
    head |= {"inner_angle": 12.5, "outer_angle": 13}
    blades = [(10, 0.16), (85, 0.22), (165, 0.2), (275, 0.18)]
    column: Json = {"type": "spot", "position": [0.9, 3, -1], "direction": [0.2, -1, 0], "intensity": 900}
    column |= {"inner_angle": 2.7, "outer_angle": 3, "beam": True}
    grazing = {"position": [0, 1.1, 3.6], "direction": [0, -0.34, -1], "intensity": 160, "cookie": "rose.tga"}
    screen = SCREEN | {"position": [0, 1.05, -1.9], "cookie": "stars.tga", "cookie_mirrored": True, "intensity": 4}
    lights: dict[str, list[Json]] = {
        "cookie": [head],
        "turned": [head | {"cookie_mirrored": True, "cookie_rotation": 50}],
        "second": [head | {"second_cookie": "window.tga", "second_cookie_rotation": 25}],
        "iris": [head | {"iris": 0.45}],
        "shutters": [head | {"shutters": [{"angle": angle, "depth": depth} for angle, depth in blades]}],
        "frost": [head | {"blur": 0.12}],
        "focus": [head | grazing | {"lens_radius": 0.25, "focus": 2}],
        "lens": [column | {"position": [-1.5, 3, -1], "intensity": 200}, column | {"lens_radius": 0.2}],
        "prism": [head | {"inner_angle": 5.5, "outer_angle": 6, "intensity": 600, "prism": {"facets": 5, "spread": 9}}],
        "screen": [screen],
    }
    camera = {"position": [0, 1.7, 5], "target": [0, 1.6, -2], "fov": 28}
    common: Json = {"camera": camera, "quality": "high"}
    scenes: dict[str, Json] = {name: room(head) | common | {"lights": each} for name, each in lights.items()}
    for scene in scenes.values():
        del scene["objects"][2]
    scenes["focus"]["camera"] = {"position": [4.6, 4.2, 3.2], "target": [0, 0, 0], "fov": 32}
    scenes["screen"]["camera"] = {"position": [0.8, 1.2, 5], "target": [0, 0.1, -2], "fov": 36}
    scenes["screen"]["objects"][0]["material"] = {"color": [0.6, 0.6, 0.6], "gloss": 0.9, "metallic": 0.7}
    pane = {"shape": "plane", "position": [0, 1.05, -1.95], "scale": [2, 1, 2], "rotation": [1, 0, 0, 1]}
    scenes["screen"]["objects"].append(pane | {"material": {"texture": "stars.tga", "unlit": True}})
    return scenes


def stage(air: Json) -> Json:
    """Three heads over a dark floor. The first points toward the camera, and the last away."""
    head = SPOT | {"intensity": 300, "range": 25, "inner_angle": 11, "outer_angle": 12, "shadow": True, "beam": True}
    aims = [([-2.5, 5, -4], [0.2, -0.6, 1]), ([0, 5.2, 0], [0, -1, 0]), ([2.5, 5, 2], [-0.1, -0.7, -1])]
    floor = {"shape": "plane", "scale": [60, 1, 60], "material": {"color": [0.1, 0.1, 0.1], "gloss": 0.1}}
    wall = {"shape": "box", "position": [0, 1.5, -7], "scale": [9, 3, 0.2], "material": {"color": [0.8, 0.3, 0.1]}}
    scene: Json = {"camera": {"position": [0, 2, 9], "target": [0, 2.4, 0], "fov": 42, "far": 30}, "haze": 0.1}
    lights = [head | {"position": at, "direction": aim} for at, aim in aims]
    return scene | {"ambient": [0.05, 0.06, 0.1], "objects": [floor, wall], "lights": lights} | air


CLOUDS: Json = {"haze_noise": {"amount": 1, "size": 0.7}}
SMOKE: Json = {"shape": "sphere", "position": [0, 1.5, 0], "scale": [6, 4, 3], "density": 1.2}
AIRS: dict[str, Json] = {
    "onward": {"haze_anisotropy": 0.6},
    "mist": CLOUDS | {"haze": 1.2, "haze_height": {"base": 0.5, "falloff": 0.9}},
    "smoke": CLOUDS | {"haze": 0.01, "haze_absorbs": True, "haze_volumes": [SMOKE], "ambient": [0.1, 0.12, 0.2]},
}


def showroom() -> Json:
    """A rose window on one wall, and another behind the camera, which only reflections show."""
    plaster, chrome = {"color": [0.6, 0.58, 0.55], "gloss": 0.2}, {"metallic": 1, "gloss": 1}
    slabs = [([0, 3.6, 0], [8, 0.2, 10]), ([-4, 1.8, 0], [0.2, 3.6, 10]), ([4, 1.8, 0], [0.2, 3.6, 10])]
    slabs += [([0, 1.8, z], [8, 3.6, 0.2]) for z in (-3, 5)]
    objects: list[Json] = [{"shape": "box", "position": at, "scale": size, "material": plaster} for at, size in slabs]
    floor = {"color": [0.35, 0.35, 0.38], "metallic": 0.8, "gloss": 0.86}
    mirror = {"position": [1.7, 1.4, -2.8], "scale": [2.2, 2.4, 0.04], "material": chrome | {"mirror": True}}
    objects += [{"shape": "plane", "scale": [8, 1, 10], "material": floor}, {"shape": "box"} | mirror]
    objects += [{"shape": "sphere", "position": [0.2, 0.45, 0.4], "scale": [0.9] * 3, "material": chrome}]
    rose_window = {"type": "spot", "intensity": 40, "inner_angle": 24, "outer_angle": 25, "cookie": "rose.tga"}
    lights = [rose_window | {"position": [-1.3, 1.6, 0], "direction": [0, 0, -1]}]
    lights += [rose_window | {"position": [3, 1.8, 2], "direction": [0.1, 0, 1]}]
    lights += [{"type": "point", "position": [0.5, 2.9, 1], "intensity": 9, "color": [1, 0.85, 0.7]}]
    scene: Json = {"camera": {"position": [0, 1.5, 4], "target": [0.2, 0.9, 0], "fov": 50}, "ambient": [0.05] * 3}
    scene |= {"reflections": True, "scene_reflections": True, "anti_aliasing": "supersample"}
    return scene | {"objects": objects, "lights": lights}


def main() -> None:
    gobo, out = sys.argv[1:]
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        for pattern in (rose, window, lantern, leaves, stars):
            write_cookie(folder / f"{pattern.__name__}.tga", pattern)
        (folder / "lamp.ies").write_text(PROFILE)
        scenes = {name: scene_of(name) for name in LIGHTS}
        scenes["scene-reflections"] = showroom()
        scenes |= {f"air-{name}": stage(air) for name, air in AIRS.items()}
        for name, keys in (scenes | {f"optics-{name}": keys for name, keys in optics_scenes().items()}).items():
            scene = folder / f"{name}.json"
            scene.write_text(json.dumps(keys))
            subprocess.run([gobo, "render", str(scene), "--size", "420x280", "-o", f"{out}/{name}.png"], check=True)
        (folder / "chapel.json").write_text(json.dumps(chapel()))
        for name, bounce, occlusion in (("direct", "off", "0"), ("bounce", "on", "0"), ("occlusion", "on", "1")):
            flags = ["--size", "420x280", "--bounce-light", bounce, "--occlusion", occlusion]
            subprocess.run([gobo, "render", str(folder / "chapel.json"), *flags, "-o", f"{out}/{name}.png"], check=True)
        for method in ("none", "edges", "supersample"):  # small, to be shown enlarged
            size = ["--size", "105x70", "--anti-aliasing", method]
            picture = f"{out}/aa-{method}.png"
            subprocess.run([gobo, "render", str(folder / "radius.json"), *size, "-o", picture], check=True)


if __name__ == "__main__":
    main()
