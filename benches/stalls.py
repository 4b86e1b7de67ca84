"""Inputs on which a few hard bars could stall the solver, and limits on its time.

If MINCYCLE_BEFORE names a folder with another build's commands, its lp-solve is timed in the same run.
"""

import gzip
import os
import shlex
from collections.abc import Callable
from pathlib import Path

import numpy as np
from measure import print_table, race, run
from sets import count_optimal, save, scratch

# No bar of either build may take longer.
TIME_LIMIT = 30


def data(name: str) -> str:
    return shlex.quote(str(Path(os.environ["MINCYCLE_DATA"], "data", name)))


def box_with_holes() -> str:
    """120,000 uniform points in a periodic unit box, outside 20 balls."""
    generator = np.random.default_rng(1)
    centres, points = generator.random((20, 3)), generator.random((200_000, 3))
    for centre in centres:
        gaps = (points - centre + 0.5) % 1 - 0.5
        points = points[np.linalg.norm(gaps, axis=1) > 0.1]
    return save("holes.npy", points[:120_000])


def wide_ring() -> str:
    path = Path(os.environ["MINCYCLE_DATA"], "faults/wide_ring.npy.gz")
    with gzip.open(path) as file:
        return save("ring.npy", np.load(file))


def solver_rows(name: str, build: str, emit: str, solve: str) -> list[str]:
    """The seconds of lp-solve, from a file to a file, and how many bars it proves."""
    folders = [""]
    if before := os.environ.get("MINCYCLE_BEFORE"):
        folders.append(f"{shlex.quote(before)}/")
    programs, cycles, row = scratch("programs"), scratch("cycles"), [name]
    for folder in folders:
        stages = [build, "persist", f"lp-emit {emit} -o {programs}"]
        run([f"{folder}{stage} --quiet" for stage in stages])
        solver = [f"{folder}lp-solve --quiet {solve} {programs} -o {cycles}"]
        (usage,) = race([solver], most_runs=3, patience=5)
        row += [count_optimal(run([f"{folder}cycle-stats --quiet {cycles}"]))]
        row += [f"{usage.wall:.1f}", f"{usage.megabytes[0]:.0f}"]
    return row


def print_solver_table(title: str, rows: list[list[str]]) -> None:
    columns = ["Optimal", "Seconds", "Peak MB"]
    header = ["Work", *columns, *(f"{column} before" for column in columns)]
    print_table(title, header[: len(rows[0])], rows)


def stalls() -> None:
    cases = {
        "The voids of orthogonal-8192": (
            f"rips-build {data('generated/orthogonal-8192.csv.gz')} --dim 2 --threshold 1",
            "--dim 2",
        ),
        "The loops and voids of torus-1000": (
            f"rips-build {data('shapes/torus-1000.csv.gz')} --dim 2",
            "",
        ),
        "The voids of yeast-hic": (
            f"rips-build {data('real/yeast-hic.lower.csv.gz')} --dim 2",
            "--dim 2",
        ),
        "The two longest volumes of exact-torus-5000": (
            f"alpha-build {data('generated/exact-torus-5000.csv.gz')}",
            "--loss triangle --top 2",
        ),
        "The volume of a wide ring of voxels": (
            f"cube-build {wide_ring()} --superlevel",
            "--loss triangle",
        ),
        "The 23 longest voids of a periodic box with holes": (
            f"alpha-build {box_with_holes()} --period 1",
            "--dim 2 --top 23",
        ),
        "The 20 longest loops of blobs-4096": (
            f"cube-build {data('generated/blobs-4096.png')}",
            "--top 20",
        ),
    }
    rows = [
        solver_rows(name, build, emit, f"--time-limit {TIME_LIMIT}")
        for name, (build, emit) in cases.items()
    ]
    print_solver_table("Hard bars", rows)


def limits() -> None:
    box = save("box.npy", np.random.default_rng(2).random((200_000, 3)))
    rows = [
        solver_rows(
            "The voids of yeast-hic, `--total-time 15`",
            f"rips-build {data('real/yeast-hic.lower.csv.gz')} --dim 2",
            "--dim 2",
            "--total-time 15",
        ),
        solver_rows(
            "The electrode's 256³, `--total-time 10`",
            f"cube-build {data('real/electrode-256.npy.gz')} --superlevel",
            "--dim 1",
            "--total-time 10",
        ),
        solver_rows(
            "The 20 longest bars of 200,000 periodic points, `--total-time 1 --proofs`",
            f"alpha-build {box} --period 1",
            "--top 20",
            "--total-time 1 --proofs",
        ),
    ]
    print_solver_table("Limits on the total time", rows)


TABLES: list[Callable[[], None]] = [stalls, limits]
