#!/usr/bin/env python3
"""Measure what a frame costs the render thread at 1920x1080, and print the table of docs/performance.md.

Mesa's no-op driver takes the GL calls and draws nothing. What is left is gobo and Mesa's validation: the part of a
frame that no GPU makes faster. A time is the mean of a round's frames, and the median of the rounds.
"""

import argparse
import os
import statistics
import tempfile
from pathlib import Path

from figures import bench, print_head, print_row
from make_scenes import WALKERS, Json, write_scenes

FLAGS = ["--size", "1920x1080", "--frames", "120"]
WAYS = {
    "alone": ["--threads", "1"],
    "paired": ["--threads", "2"],
    "bounce": ["--threads", "1", "--bounce-light", "on", "--torch"],
}


def measure(gobo: Path, scene: Path, walkers: int, rounds: int) -> None:
    played = ["--walk", "--movers", str(walkers)] if walkers else []
    runs: dict[str, list[Json]] = {way: [] for way in WAYS if played or way != "bounce"}
    for _ in range(rounds):  # in turn, so that a slow spell of the machine touches all alike
        for way, results in runs.items():
            results.append(bench(gobo, scene, "tiles", *FLAGS, *played, *WAYS[way]))

    def time(way: str, key: str) -> str:
        return f"{statistics.median(run[key] for run in runs[way]):.2f}" if way in runs else ""

    pairs = zip(runs["alone"], runs["paired"])
    gain = statistics.median(one["mean_prepare_ms"] / two["mean_prepare_ms"] for one, two in pairs)
    times = [time("alone", "mean_cpu_ms"), time("alone", "mean_prepare_ms")]
    print_row(scene.stem, f"{runs['alone'][0]['lights']:,}", *times, f"{gain:.2f}x", time("bounce", "mean_cpu_ms"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("gobo", type=lambda path: Path(path).resolve())
    parser.add_argument("scenes", nargs="*", help="by name; all, if none is given")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--sponza", type=Path, help="Khronos's Sponza.gltf, for the sponza scenes")
    parser.add_argument("--level", nargs=2, action="append", default=[], metavar=("FILE", "WALKERS"),
                        help="also play a scene file, whose last draws walk")
    args = parser.parse_args()
    os.environ["GALLIUM_NOOP"] = "1"
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        write_scenes(folder, args.seed, args.sponza)
        names = args.scenes or [name for name in [*WALKERS, "hall-50000"] if (folder / f"{name}.json").exists()]
        cases = [(folder / f"{name}.json", WALKERS.get(name, 0)) for name in names]
        print_head("scene", "lights", "frame, ms", "planning", "two threads plan", "with bounce light and a torch")
        for scene, walkers in cases + [(Path(path), int(walkers)) for path, walkers in args.level]:
            measure(args.gobo, scene, walkers, args.rounds)


if __name__ == "__main__":
    main()
