"""A batch beside a shell's loop over its items, and ten times the frames."""

import os
import shlex
from collections.abc import Callable
from pathlib import Path

import numpy as np
from measure import print_table, race
from sets import count_optimal, report, scratch

SOLVE = ["persist", "lp-emit", "lp-solve", "cycle-stats"]


def batch() -> None:
    folder = Path(os.environ["MINCYCLE_DATA"]) / "data" / "synthetic"
    files = shlex.join(map(str, sorted(folder.iterdir())))
    rows = []
    for name, options in [("Edge loss", ""), ("Triangle loss", " --loss triangle")]:
        rest = [stage + options * (stage == "lp-emit") for stage in SOLVE]
        each = " | ".join(['rips-build --transpose "$file"', *rest])
        loop = f"set -o pipefail; for file in {files}; do {each} || exit; done"
        looped, batched = race(
            [
                [f"bash -c {shlex.quote(loop)}"],
                [f"rips-build --transpose {files}", *rest],
            ],
            most_runs=3,
        )
        costs = [row["cost"] for row in report(looped) if row["cost"] != "cost"]
        if costs != [row["cost"] for row in report(batched)]:
            raise RuntimeError("the batch and the loop differ")
        times = [f"{usage.wall:.2f}" for usage in (looped, batched)]
        ratio = f"{batched.wall / looped.wall:.2f}"
        rows.append([name, count_optimal(batched), *times, ratio])
    header = ["Program", "Optimal", "Loop, s", "Batch, s", "× loop"]
    print_table("The paper's 360 clouds in one pipeline", header, rows)


def trajectory(frames: int) -> str:
    """A periodic gas of 500 atoms that take random steps."""
    path, rng = scratch(f"gas-{frames}.xyz"), np.random.default_rng(0)
    positions = 20 * rng.random((500, 3))
    with open(shlex.split(path)[0], "w", encoding="ascii") as file:
        for _ in range(frames):
            positions = (positions + rng.normal(0, 0.2, positions.shape)) % 20
            file.write('500\nLattice="20 0 0 0 20 0 0 0 20"\n')
            np.savetxt(file, positions, fmt="Ar %.5f %.5f %.5f")
    return path


def frames() -> None:
    rows = []
    solved = ["persist", "lp-emit --finite --top 20", "lp-solve"]
    for name, count, builder, rest in [
        ("Rows", 30, "alpha-build", [*solved, "cycle-stats"]),
        ("Summary", 30, "alpha-build", [*solved, "cycle-stats --summary"]),
        ("Barcodes", 300, "rips-build --threshold 3", ["persist --to csv"]),
    ]:
        counts = (count, 10 * count)
        few, many = race(
            [[f"{builder} {trajectory(it)} --frames all", *rest] for it in counts],
            most_runs=3,
        )
        times = [f"{few.wall:.2f}", f"{many.wall:.2f}", f"{many.wall / few.wall:.1f}"]
        memory = [f"{usage.together:.0f}" for usage in (few, many)]
        rows.append([name, f"`{builder}`", str(count), *times, *memory])
    header = ["Output", "Builder", "Frames", "s", "Ten times, s", "× time"]
    print_table("Ten times the frames", [*header, "MB", "Ten times, MB"], rows)


TABLES: list[Callable[[], None]] = [batch, frames]
