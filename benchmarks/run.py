"""Measure modemkit beside its peers. Prints Markdown tables, and draws error against SNR."""

import argparse
import math
from importlib import import_module
from pathlib import Path

import measure
from harness import PRODUCT, Benchmark
from matplotlib.figure import Figure

NAMES = sorted(
    path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py")
)
PARTS = ("sensitivity", "speed", "memory", "delay", "spots")
PANELS_ACROSS = 3


def print_table(heading: list[str], rows: list[list[str]]) -> None:
    for row in (heading, ["---"] * len(heading), *rows):
        print(f"| {' | '.join(row)} |")
    print(flush=True)


def report_sensitivity(benchmark: Benchmark, seed: int, picture: Path) -> None:
    curves = {name: measure.sweep(benchmark, s, seed) for name, s in benchmark.scenes.items()}
    rows = []
    for name, scene in benchmark.scenes.items():
        snrs = (measure.crossing(scene.snrs, c, scene.limit) for c in curves[name].values())
        rows.append(
            [name, f"{scene.limit:.0%}", *("never" if s is None else f"{s:.1f} dB" for s in snrs)]
        )
    print_table(["scene", benchmark.error_name, *benchmark.decoders], rows)
    draw(benchmark, curves, picture)


def draw(benchmark: Benchmark, curves: dict[str, measure.Curves], picture: Path) -> None:
    across = min(PANELS_ACROSS, len(curves))
    down = math.ceil(len(curves) / across)
    figure = Figure(figsize=(3.6 * across, 2.9 * down), layout="constrained")
    for index, (name, scene) in enumerate(benchmark.scenes.items()):
        panel = figure.add_subplot(down, across, index + 1)
        for decoder, errors in curves[name].items():
            panel.semilogy(scene.snrs, errors, "o-", markersize=3, label=decoder)
        panel.axhline(scene.limit, color="grey", linestyle=":")
        panel.set(title=name, xlabel="SNR (dB)", ylabel=benchmark.error_name)
        panel.set_ylim(scene.limit / 20, 1)
        panel.grid(alpha=0.3)
    figure.axes[0].legend()
    figure.savefig(picture, dpi=90)


def report_speed(benchmark: Benchmark, seed: int) -> None:
    rows = []
    for name, race in benchmark.races.items():
        speeds = measure.speeds(benchmark, race, seed)
        ours = speeds.pop(PRODUCT)
        peer = max(speeds, key=speeds.__getitem__, default=None)
        beside = [f"{peer}: {speeds[peer]:.0f}", f"{ours / speeds[peer]:.1f}"] if peer else ["", ""]
        rows.append([name, f"{ours:.{0 if ours >= 10 else 2}f}", *beside])
    print_table(["times real time", PRODUCT, "fastest peer", "ratio"], rows)


def report_memory(benchmark: Benchmark, seed: int) -> None:
    costs = [measure.cost(benchmark, seconds, seed) for seconds in (360, 3600)]
    peaks = ["peak memory", *(f"{megabytes:.0f} MB" for megabytes, _ in costs)]
    times = ["CPU time", *(f"{seconds:.1f} s" for _, seconds in costs)]
    print_table(["input", "six minutes", "an hour"], [peaks, times])


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(NAMES)}")
    parser.add_argument("--only", action="append", choices=PARTS)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--out", type=Path, default="build/benchmarks", help="for the pictures")
    options = parser.parse_args()
    if unknown := set(options.names) - set(NAMES):
        parser.error(f"there is no benchmark of {', '.join(unknown)}")
    options.out.mkdir(parents=True, exist_ok=True)
    parts = options.only or PARTS
    for name in options.names or NAMES:
        benchmark = import_module(f"bench_{name}").BENCHMARK
        print(f"## {name}\n", flush=True)
        if benchmark.needs and not benchmark.needs.exists():
            print(f"Left out, since {benchmark.needs} is missing.\n")
            continue
        if "sensitivity" in parts and benchmark.scenes:
            report_sensitivity(benchmark, options.seed, options.out / f"{name}-sensitivity.png")
        if "speed" in parts and benchmark.races:
            report_speed(benchmark, options.seed)
        if "memory" in parts and benchmark.endurance:
            report_memory(benchmark, options.seed)
        for part in filter(parts.__contains__, benchmark.tables):
            heading, *rows = benchmark.tables[part](options.seed)
            print_table(heading, rows)


if __name__ == "__main__":
    main()
