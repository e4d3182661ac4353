"""Compile gobo's shaders for a Steam Deck, and hold them to budgets: budgets.py BUILD MESA

Mesa's AMD compiler runs over a stand-in for the kernel driver, so nothing is drawn or timed. The
shaders are those that the demo, the benchmark scenes and a soft sun ask for, and the host's include.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "tools/bench"))
from make_scenes import Json, hall, write_scenes  # noqa: E402

# The most instructions and vector registers of each family's fragment shaders.
BUDGETS = {
    "light": (1100, 80),
    "beam": (750, 80),
    "beam in uneven haze": (2100, 128),
    "beam from a table": (950, 80),
    "beam from a table in uneven haze": (2400, 128),
    "beam table": (1800, 128),
    "absorbing haze": (1200, 80),
    "forward in absorbing haze": (2600, 96),
    "host's include with absorbing haze": (2900, 96),
    "grid": (1100, 96),
    "grid with area lights": (2650, 128),
    "grid with area lights and tints": (3000, 128),
    "light with optics": (950, 128),
    "beam with optics": (1000, 128),
    "grid with optics": (2600, 168),
    "forward with optics": (1000, 128),
    "host's include with optics": (2700, 160),
    "ambient occlusion": (3000, 80),
    "forward, one light": (1200, 80),
    "host's include": (2000, 96),
    "host's include with its defines": (4000, 128),
    "indirect light": (1000, 80),
    "forward with bounce light": (3400, 128),
    "host's include with bounce light": (2600, 128),
    "layers": (2200, 128),
    "grid with layers": (3700, 168),
    "forward with layers and bounce light": (4500, 144),
    "forward with layers and scene reflections": (7600, 144),
    "host's include with layers": (3300, 128),
    "temporal": (1200, 96),
    "traced reflections": (4300, 64),
    "adding reflections": (950, 64),
    "adding reflections with layers or mirrors": (4250, 96),
    "keeping an inner view": (1350, 64),
    "forward with scene reflections": (5150, 168),
    "host's include with scene reflections": (4200, 96),
    "other": (600, 80),
}
HOST_DEFINES = ["GOBO_SOFT_LIGHTS", "GOBO_REFLECTIONS", "GOBO_SMOOTH_GLOSS", "GOBO_TINTED_SHADOWS"]
HOST_VERTEX = """in vec3 corner; out vec3 place, normal;
void main() { place = corner; normal = corner.zxy; gl_Position = vec4(corner, 1.0); }"""
HOST_FRAGMENT = """in vec3 place, normal; uniform vec3 albedo; uniform vec2 finish;
void main() {
    GoboSurface surface = gobo_default_surface();
    surface.albedo = albedo, surface.normal = normal, surface.gloss = finish.x, surface.metallic = finish.y;
    surface.sheen = albedo.zxy, surface.clearcoat = finish.y, surface.translucency = finish.x, surface.ior = albedo.x;
    gobo_write_light(gobo_light_surface(surface, place), 1.0, place);
}"""
TRAITS = re.findall(r"TRAIT_(\w+) = 1 << (\d+)", (ROOT / "shaders/layouts/lights.h").read_text())
TRACES_MIRRORS = 1  # as in shaders/layouts/reflections.h
FEATURES = re.findall(r"X\((\w+)\)", (ROOT / "engine/gl/variants.h").read_text())
INSTRUCTION = re.compile(r"^\s+(?:[sv]|image|buffer|global|scratch|ds|flat)_\w+|^\s+exp ", re.MULTILINE)


class Program(NamedTuple):
    family: str
    name: str
    vertex: str
    fragment: str


class Cost(NamedTuple):
    instructions: int
    registers: int
    waves: int
    spills: int  # in either stage


def steam_deck(mesa: Path) -> dict[str, str]:
    (shim,) = mesa.glob("usr/lib/*/libamdgpu_noop_drm_shim.so")
    environment = {key: value for key, value in os.environ.items() if "DISPLAY" not in key}
    return environment | {
        "LD_LIBRARY_PATH": str(shim.parent),
        "LD_PRELOAD": str(shim),
        "AMDGPU_GPU_ID": "vangogh",
        "AMD_DEBUG": "useaco",
        "MESA_SHADER_CACHE_DISABLE": "true",
    }


def smoke() -> Json:
    """All that the air can do at once, with each method of drawing a beam, and glass."""
    beam = {"position": [0, 4, 0], "direction": [0.2, -1, 0], "outer_angle": 20, "shadow": True, "beam": True}
    pane = {"shape": "box", "material": {"alpha_mode": "blend", "opacity": 0.5}}
    return {
        "camera": {"position": [0, 2, 6], "target": [0, 1, 0]},
        "haze": 0.1,
        "haze_absorbs": True,
        "haze_noise": {"amount": 1},
        "haze_volumes": [{"shape": "sphere", "density": 1}],
        "fog": {"density": 0.1},
        "objects": [{"shape": "plane", "scale": [9, 1, 9]}, pane],
        "lights": [beam | {"type": kind} for kind in ("spot", "point", "directional")],
    }


def even_haze() -> Json:
    """A beam from a table, and one with optics that is too wide for that."""
    beam = {"type": "spot", "position": [0, 4, 0], "direction": [0.2, -1, 0], "shadow": True, "beam": True}
    lights = [beam | {"outer_angle": 20}, beam | {"outer_angle": 55, "iris": 0.3, "blur": 0.1}]
    return {"camera": smoke()["camera"], "haze": 0.1, "objects": [{"shape": "box"}], "lights": lights}


def mirrored() -> Json:
    """A polished floor, a coated box, a mirror, mirroring glass, and an area light that a mesh shows."""
    chrome = {"gloss": 0.9, "metallic": 1}
    materials = [chrome | {"mirror": True}, {"clearcoat": 1}, {"gloss": 1, "transmission": 1, "mirror": True}]
    boxes = [{"shape": "box", "position": [i - 1, 0, 0], "material": one} for i, one in enumerate(materials)]
    panel = {"shape": "box", "position": [0, 4, 0], "scale": [1, 0.01, 1], "material": {"emissive": [1, 1, 1]}}
    return {
        "camera": smoke()["camera"],
        "reflections": True,
        "scene_reflections": True,
        "objects": [*boxes, panel, {"shape": "plane", "scale": [9, 1, 9], "material": chrome}],
        "lights": [{"type": "area", "position": [0, 4, 0], "direction": [0, -1, 0]}],
    }


def layered() -> Json:
    """Every layer at once, coated glass that refracts, and a material with a shader of its own."""
    layers = {"ior": 2, "translucency": 0.5, "sheen": [1, 0, 0], "clearcoat": 1}
    toon = {"shader": str(ROOT / "demo/examples/toon/toon.glsl")}
    materials = [layers, {"clearcoat": 1, "ior": 2, "transmission": 1, "thickness": 1}, toon]
    lamp = {"type": "spot", "position": [0, 4, 0], "direction": [0.2, -1, 0], "shadow": True}
    return {
        "camera": smoke()["camera"],
        "reflections": True,
        "sky": str(ROOT / "demo/examples/toon/ramp.png"),  # any image will do
        "multiscatter": True,
        "refraction": True,
        "objects": [{"shape": "box", "position": [i - 1, 0, 0], "material": one} for i, one in enumerate(materials)],
        "lights": [lamp, lamp | {"type": "area"}, lamp | {"type": "directional"}],
    }


def workloads(build: Path, folder: Path) -> list[list[str]]:
    write_scenes(folder, 1)
    sun = {"type": "directional", "direction": [0.3, -1, 0.2], "shadow": True, "angular_radius": 2}
    (folder / "soft-sun.json").write_text(json.dumps(hall(1, 0) | {"lights": [sun]}))
    (folder / "smoke.json").write_text(json.dumps(smoke()))
    (folder / "even-haze.json").write_text(json.dumps(even_haze()))
    (folder / "mirrors.json").write_text(json.dumps(mirrored()))
    (folder / "layers.json").write_text(json.dumps(layered()))
    large = ("hall-50000", "hall-100000", "yard-50000", "rooms-121-walk")  # with no shader of their own
    scenes = [str(path) for path in sorted(folder.glob("*.json")) if path.stem not in large]
    bench = [str(build / "tools/gobo"), "bench", "--size", "64x64", "--frames", "1"]
    demo = [str(build / "demo/gobo-demo"), "--size", "64x64", "--frames", "1", "--program-cache", "off"]
    ways: list[list[str]] = [[], ["--geometry", "grid"], ["--path", "forward", "--pixel-lights", "4"]]
    ways.append(["--bounce-light", "on", "--occlusion", "1"])
    runs = [[*bench, scene] for scene in scenes if "soft-sun" not in scene]
    runs += [[*bench, str(folder / "smoke.json"), "--bounce-light", "on"]]
    glowing = ["--anti-aliasing", "temporal", "--bloom", "0.05", "--tone-map", "agx"]
    runs += [[*demo, "--frames", "3", *glowing], [*demo, "--anti-aliasing", "edges", "--render-scale", "0.7"]]
    runs += [[*bench, str(folder / "layers.json"), *way] for way in ways[1:]]
    forward = [*bench, str(folder / "layers.json"), "--path", "forward", "--quality", "ultra"]
    runs += [forward, [*forward, "--scene-reflections", "off"]]
    runs += [[*demo, "--show", "concert", "--time", time, *way] for time in ("0", "10") for way in ways[:3]]
    runs += [[*demo, "--scene-reflections", "off", *way] for way in ways]
    return runs + [[*command, *way] for command in (demo, [*bench, str(folder / "soft-sun.json")]) for way in ways]


def describe(vertex: str, fragment: str) -> Program:
    if "#define GOBO_VARIANT" not in fragment:
        defines = [name for name in HOST_DEFINES if f"#define {name}\n" in fragment]
        lit = "gobo_light_surface" in fragment
        family = "host's include with its defines" if defines else "host's include" if lit else "other"
        family += " with bounce light" if lit and "#define GOBO_BOUNCE_LIGHT\n" in fragment else ""
        if lit and "#define GOBO_SCENE_REFLECTIONS\n" in fragment:
            family = "host's include with scene reflections"
        return Program(family, " ".join(["the demo's own", *defines]), vertex, fragment)
    preamble = re.split(r"\n(?!#define)", fragment, maxsplit=1)[0]
    macros = dict(re.findall(r"#define (\w+) ?(.*)", preamble))
    shader, bits = macros.pop("SHADER_NAME"), int(macros.pop("TRAITS"))
    has_other_traits = shader in ("trace", "add_traces", "find_glossy", "keep_view", "reproject", "average")
    traits = [name for name, bit in TRAITS if bits >> int(bit) & 1 and not has_other_traits]
    family = shader if shader in ("light", "beam") else "forward, one light" if shader == "forward" else "other"
    if "LIGHT_GRID" in macros:
        family = "grid with area lights" if "AREA" in traits else "grid"
        family += " and tints" if {"AREA", "TINT"} <= set(traits) else ""
    passes = {"indirect": "indirect light", "horizons": "ambient occlusion", "reproject": "temporal"}
    family = passes.get(shader, family)
    if shader == "forward" and "BOUNCE" in macros:
        family = "forward with bounce light"
    if "OPTICS" in traits:
        family = ("grid" if "LIGHT_GRID" in macros else shader) + " with optics"
    if shader.startswith("beam_"):
        tables = dict.fromkeys(["beam_cells", "beam_sums", "beam_levels"], "beam table")
        family = (tables | {"beam_tabled": "beam from a table"}).get(shader, "other")
    if {"UNEVEN_HAZE", "CLOUDS", "ABSORBS"} & set(macros):
        in_air = {"haze": "absorbing haze", "forward": "forward in absorbing haze"}
        family = in_air.get(shader, family.removesuffix(" with optics") + " in uneven haze")
    if "LAYERING" in macros or "MULTISCATTER" in macros:
        family = "grid with layers" if "LIGHT_GRID" in macros else "layers"
    if shader == "forward" and "LAYERING" in macros and {"BOUNCE", "REFLECTIONS"} <= set(macros):
        family = "forward with layers and bounce light"
    if shader == "forward" and "SCENE_REFLECTIONS" in macros:
        family = "forward with " + ("layers and " if "LAYERING" in macros else "") + "scene reflections"
    if shader in ("trace", "add_traces", "find_glossy", "keep_view"):
        is_long = bits & TRACES_MIRRORS or "LAYERING" in macros
        adding = "adding reflections" + (" with layers or mirrors" if is_long else "")
        steps = {"trace": "traced reflections", "add_traces": adding, "keep_view": "keeping an inner view"}
        family = steps.get(shader, "other")
    words = [word.lower() for word in [*traits, *macros] if word in traits or word in FEATURES]
    return Program(family, f"{shader}: {' '.join(words)}", vertex, fragment)


def without_tints(text: str) -> str:
    tint = 1 << int(dict(TRAITS)["TINT"])
    return re.sub(r"(?<=#define TRAITS )\d+", lambda bits: str(int(bits[0]) & ~tint), text)


def gather(build: Path, folder: Path, environment: dict[str, str]) -> set[Program]:
    def capture(number: int, command: list[str]) -> None:
        captured = folder / f"captured-{number}"
        captured.mkdir()
        capturing = environment | {"MESA_SHADER_CAPTURE_PATH": str(captured)}
        done = subprocess.run(command, env=capturing, cwd=folder, capture_output=True, text=True)
        if done.returncode:
            sys.exit(f"{' '.join(command)} failed:\n{done.stderr}")

    commands = workloads(build, folder)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(capture, range(len(commands)), commands))
    sections = re.compile(r"\[(?:vertex|fragment) shader\]\n#version .*\n")
    programs = {describe(*sections.split(path.read_text())[1:]) for path in folder.glob("captured-*/*")}
    tinted = [program for program in programs if program.family.endswith("and tints")]
    programs |= {describe(without_tints(program.vertex), without_tints(program.fragment)) for program in tinted}
    include = subprocess.check_output([build / "tools/link-program"], text=True)
    hosts = {"": HOST_DEFINES[:0], " with its defines": HOST_DEFINES, " with bounce light": ["GOBO_BOUNCE_LIGHT"]}
    hosts[" with layers"] = ["GOBO_LAYERED", "GOBO_REFLECTIONS"]
    hosts[" with optics"] = ["GOBO_OPTICS"]
    hosts[" with absorbing haze"] = ["GOBO_ABSORBING_HAZE"]
    for ending, defines in hosts.items():
        family = "host's include" + ending
        text = "".join(f"#define {name}\n" for name in defines) + include + HOST_FRAGMENT
        programs.add(Program(family, " ".join(["a lit surface", *defines]), HOST_VERTEX, text))
    return programs


def compile_program(program: Program, build: Path, environment: dict[str, str]) -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "v").write_text(program.vertex)
        Path(folder, "f").write_text(program.fragment)
        printed = subprocess.run(
            [build / "tools/link-program", "v", "f"],
            env=environment | {"AMD_DEBUG": "useaco,nooptvariant,vs,ps,asm"},
            cwd=folder,
            check=True,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        ).stdout
    spills = sum(map(int, re.findall(r"^(?:Spilled .GPRs|Scratch): (\d+)", printed, re.MULTILINE)))
    code, figures = printed.rsplit("Pixel Shader", 1)[1].split("*** SHADER STATS ***")[:2]
    registers, waves = (int(re.findall(rf"^{name}: (\d+)", figures, re.M)[0]) for name in ("VGPRS", "Max Waves"))
    return Cost(len(INSTRUCTION.findall(code)), registers, waves, spills)


def main() -> int:
    build, environment = Path(sys.argv[1]).resolve(), steam_deck(Path(sys.argv[2]).resolve())
    with tempfile.TemporaryDirectory() as folder:
        programs = sorted(gather(build, Path(folder), environment))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        costs = list(pool.map(lambda program: compile_program(program, build, environment), programs))
    failed = 0
    for family, (instructions, registers) in BUDGETS.items():
        members = [(cost, program.name) for program, cost in zip(programs, costs) if program.family == family]
        print(f"\n{family}: at most {instructions} instructions and {registers} registers")
        print("      instructions registers waves spills" if members else "FAIL  no shader is of this family")
        failed += not members
        for cost, name in sorted(members):
            fits = 0 < cost.instructions <= instructions and cost.registers <= registers and cost.spills == 0
            failed += not fits
            print("{:4} {:13} {:9} {:5} {:6}  {}".format("ok" if fits else "FAIL", *cost, name))
    print(f"\nCompiled for a Steam Deck, and not run: {len(programs) - failed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
