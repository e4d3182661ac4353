#!/usr/bin/env python3
"""Measure gobo on its own at 1280x720, and print the tables of docs/performance.md."""

import argparse
import array
import json
import math
import statistics
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path

from make_scenes import WALKERS, Json, write_scenes

WIDTH, HEIGHT = 1280, 720
SIZE = ["--size", f"{WIDTH}x{HEIGHT}"]
PASSES = ["gbuffer", "light_culling", "lights", "forward_base", "transparent", "output"]
OTHER_GEOMETRIES = {
    "meshes": ["hall-500", "hall-5000"],
    "grid": ["hall-500", "hall-5000", "hall-50000", "hall-100000"],
}
RATIOS_ONLY: tuple[str, ...] = ("edges", "supersample", "occlusion", "sky", "reflections", "mipmap", "shadows")
RATIOS_ONLY += ("hard", "soft", "glazed", "tinted", "wide", "area")


def bench(gobo: Path, scene: Path, geometry: str, *flags: str) -> Json:
    command = [str(gobo), "bench", str(scene), *SIZE, "--frames", "5", "--json", "--geometry", geometry]
    command += ["--threads", "1", *flags]  # of two flags of one name, the later counts
    result: Json = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    return result


def surface_points(gobo: Path, scene: Path) -> list[tuple[float, float, float]]:
    """The world position under every pixel that shows a surface."""
    picture = scene.with_suffix(".pfm")
    subprocess.run([str(gobo), "render", str(scene), *SIZE, "--view", "position", "-o", str(picture)], check=True)
    values = array.array("f", picture.read_bytes().split(b"\n", 3)[3])
    return [point for point in zip(values[0::3], values[1::3], values[2::3]) if any(point)]


def pairs_in_range(gobo: Path, scene: Path) -> int:
    """Pixel-light pairs where the surface lies inside the light's sphere or cone."""
    points_by_square = defaultdict(list)
    for point in surface_points(gobo, scene):
        points_by_square[math.floor(point[0]), math.floor(point[2])].append(point)
    pairs = 0
    for light in json.loads(scene.read_text())["lights"]:
        (x, y, z), reach = light["position"], light["range"]
        dx, dy, dz = light.get("direction", (0, 0, -1))
        edge = math.cos(math.radians(light.get("outer_angle", 180))) * math.hypot(dx, dy, dz)
        for column in range(math.floor(x - reach), math.floor(x + reach) + 1):
            for row in range(math.floor(z - reach), math.floor(z + reach) + 1):
                for px, py, pz in points_by_square[column, row]:
                    distance = math.hypot(px - x, py - y, pz - z)
                    pairs += distance < reach and (px - x) * dx + (py - y) * dy + (pz - z) * dz >= edge * distance
    return pairs


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_head(*titles: str) -> None:
    print()
    print_row(*titles)
    print_row(*["---"] * len(titles))


def print_scenes(runs: dict[str, list[Json]]) -> None:
    print_head("scene", "frame, ms", *PASSES, "draw calls", "light fragments")
    for name, rounds in runs.items():
        if name.endswith(RATIOS_ONLY) or name.startswith(("yard", "foxes")):
            continue
        middle = sorted(rounds, key=lambda run: float(run["frame_ms"]))[len(rounds) // 2]
        shares = [f"{middle['gpu_ms'][each] / sum(middle['gpu_ms'].values()):.0%}" for each in PASSES]
        fragments = f"{middle['light_fragments'] / 1e6:.2f} M"
        print_row(name, f"{middle['frame_ms']:.0f}", *shares, middle["draw_calls"], fragments)


def print_measures(gobo: Path, folder: Path, runs: dict[str, list[Json]]) -> None:
    def ratio(top: str, bottom: str, key: str = "frame_ms") -> str:
        return f"{statistics.median(a[key] / b['frame_ms'] for a, b in zip(runs[top], runs[bottom])):.2f}x"

    def prepare_ms(name: str) -> float:
        return float(statistics.median(run["prepare_ms"] for run in runs[name]))

    print_head("measure", "result")
    for name in ("hall-500", "hall-500-inside"):
        pairs = pairs_in_range(gobo, folder / f"{name}.json")
        each = runs[name][0]["light_fragments"] / pairs
        print_row(f"fragments for each of the {pairs / 1e6:.2f} M pairs in range, {name}", f"{each:.2f}")
    print_row("hall-5000 over hall-500", ratio("hall-5000", "hall-500"))
    print_row("hall-50000 over hall-5000", ratio("hall-50000", "hall-5000"))
    print_row("mipmapped over linear cookies", ratio("hall-500-mipmap", "hall-500"))
    print_row("64 cached shadows over none", ratio("hall-500-shadows", "hall-500"))
    print_row("64 redrawn shadows over none", ratio("hall-500-shadows", "hall-500", "frame_ms_shadows_redrawn"))
    for look in ("edges", "supersample", "occlusion", "sky"):
        print_row(f"{look} over none", ratio(f"hall-500-{look}", "hall-500"))
    print_row("reflections of that sky over its diffuse light alone", ratio("hall-500-reflections", "hall-500-sky"))
    print_row("a radius on 64 shadowed spots over none", ratio("hall-500-soft", "hall-500-hard"))
    print_row("64 tinted shadows under glass over plain ones", ratio("hall-500-tinted", "hall-500-glazed"))
    print_row("100 area lights over cookie spots on the same pixels", ratio("hall-500-area", "hall-500-wide"))
    if "foxes-200-posed" in runs:
        print_row("200 foxes, each in its own pose, over rigid ones", ratio("foxes-200-posed", "foxes-200-rigid"))
    for count in (5000, 50000, 100000):
        nanoseconds = (prepare_ms(f"hall-{count}") - prepare_ms("hall-0")) * 1e6 / count
        print_row(f"CPU work for each of {count:,} lights", f"{nanoseconds:.0f} ns")
        if f"hall-{count}, grid" in runs:
            nanoseconds = (prepare_ms(f"hall-{count}, grid") - prepare_ms("hall-0")) * 1e6 / count
            print_row("the same, with the light grid", f"{nanoseconds:.0f} ns")
    growth = prepare_ms("yard-50000") / prepare_ms("yard-5000")
    print_row("CPU work for 5,000 boxes under 200 shadowed spots", f"{prepare_ms('yard-5000'):.1f} ms")
    print_row("with ten times both, at equal density", f"{growth:.1f} times as much")
    print_row("frame targets", f"{runs['hall-500'][0]['target_bytes'] / (WIDTH * HEIGHT):.1f} bytes a pixel")
    for count in (500, 5000, 50000):
        held = runs[f"hall-{count}"][0]["light_bytes"]
        print_row(f"light buffers, hall-{count}", f"{held / count:.0f} bytes a light")


def print_temporal(gobo: Path, folder: Path, rounds: int) -> None:
    """A picture that stands still has less to do, so the camera walks."""
    temporal, edges = ["--anti-aliasing", "temporal"], ["--anti-aliasing", "edges"]
    comparisons: list[tuple[str, str, list[str], list[str]]] = [
        ("temporal over none", "hall-500", temporal, []),
        ("bloom over none", "hall-500", ["--bloom", "0.04"], []),
        ("edges over temporal at a scale of 0.67", "sponza-500", edges, [*temporal, "--render-scale", "0.67"]),
    ]
    for measure, name, top, bottom in comparisons:
        scene = folder / f"{name}.json"
        if scene.exists():
            times = [bench(gobo, scene, "tiles", "--walk", *flags)["frame_ms"] for flags in [top, bottom] * rounds]
            ratio = statistics.median(a / b for a, b in zip(times[::2], times[1::2]))
            print_row(f"{measure}, walking through {name}", f"{ratio:.2f}x")


def print_played(gobo: Path, folder: Path, rounds: int) -> None:
    print_head("scene", "frame, ms", "worst", "over unshadowed", "shadows", "hidden", "maps", "their triangles")
    for name, walkers in WALKERS.items():
        scene, plain = folder / f"{name}.json", folder / "unshadowed.json"
        if not scene.exists():
            continue
        plain.write_text(scene.read_text().replace('"shadow": true', '"shadow": false'))
        flags = ["--walk", "--movers", str(walkers), "--frames", "24"]
        pairs = [[bench(gobo, each, "tiles", *flags) for each in (scene, plain)] for _ in range(rounds)]
        times = [statistics.median(run[key] for run, _ in pairs) for key in ("mean_frame_ms", "worst_frame_ms")]
        ratio = statistics.median(run["mean_frame_ms"] / bare["mean_frame_ms"] for run, bare in pairs)
        counts = [pairs[0][0][key] for key in ("shadows", "lights_hidden", "shadow_maps_drawn", "shadow_triangles")]
        print_row(name, *(f"{ms:.0f}" for ms in times), f"{ratio:.2f}x", *(f"{count:,}" for count in counts))


def print_bounce(gobo: Path, folder: Path, rounds: int) -> None:
    print_head("scene", "frame, ms", "over none", "ready, s", "MiB", "cells, m", "far off")
    for name in ("hall-500", "sponza-500", "rooms-9-walk", "rooms-121-walk"):
        scene = folder / f"{name}.json"
        if not scene.exists():
            continue
        flags = ["--frames", "24", *(["--walk", "--movers", str(WALKERS[name])] if name in WALKERS else [])]
        ways = [["--bounce-light", way] for way in ("on", "off")]
        pairs = [[bench(gobo, scene, "tiles", *flags, *way) for way in ways] for _ in range(rounds)]
        frame, ready = (statistics.median(run[key] for run, _ in pairs) for key in ("mean_frame_ms", "bounce_ready_ms"))
        ratio = statistics.median(run["mean_frame_ms"] / bare["mean_frame_ms"] for run, bare in pairs)
        run = pairs[0][0]
        spacings = [f"{run[key]:.2f}" if run[key] else "" for key in ("bounce_spacing", "bounce_far_spacing")]
        memory = f"{run['bounce_bytes'] / 2**20:.0f}"
        print_row(name, f"{frame:.0f}", f"{ratio:.2f}x", f"{ready / 1000:.1f}", memory, *spacings)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gobo", type=lambda path: Path(path).resolve())
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--sponza", type=Path, help="Khronos's Sponza.gltf, for the sponza scenes")
    parser.add_argument("--fox", type=Path, help="Khronos's Fox.glb, for the foxes scenes")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        write_scenes(folder, args.seed, args.sponza, args.fox)
        still = [path for path in folder.glob("*.json") if path.stem not in WALKERS]
        scenes = sorted(still, key=lambda path: (path.stem[0], int(path.stem.split("-")[1]), path.stem))
        cases = [(scene.stem, scene, "tiles") for scene in scenes]
        for geometry, names in OTHER_GEOMETRIES.items():
            cases += [(f"{name}, {geometry}", folder / f"{name}.json", geometry) for name in names]
        runs: dict[str, list[Json]] = defaultdict(list)
        for _ in range(args.rounds):  # in turn, so that a slow spell of the machine touches all alike
            for name, scene, geometry in cases:
                runs[name].append(bench(args.gobo, scene, geometry))
        print(runs["hall-0"][0]["renderer"])
        print_scenes(runs)
        print_measures(args.gobo, folder, runs)
        print_temporal(args.gobo, folder, args.rounds)
        print_played(args.gobo, folder, args.rounds)
        print_bounce(args.gobo, folder, args.rounds)


if __name__ == "__main__":
    main()
