"""The rings of silica beside matscipy, and what more atoms and more frames cost."""

import gzip
import os
import shlex
from collections.abc import Callable
from pathlib import Path

from measure import print_table, race
from sets import own_time, python_peer, report, scratch, seconds

MAX_SIZE = 12


def silica(frames: int) -> str:
    """A PDB file with so many copies of the reference data's one frame."""
    path = Path(os.environ["MINCYCLE_DATA"], "data", "atoms", "silica.pdb.gz")
    with gzip.open(path, "rt") as text:
        lines = [line for line in text if line.startswith(("CRYST1", "ATOM", "HETATM"))]
    copy = scratch(f"silica-{frames}.pdb")
    Path(shlex.split(copy)[0]).write_text("".join([*lines, "END\n"]) * frames)
    return copy


def listing(build: str, kind: str = "primitive", stats: str = "") -> list[str]:
    """From the file to a row for each ring."""
    stages = [
        f"rips-build {build} --periodic --threshold 0",
        f"cycle-rings --bonds Si-O=2 --count Si --max-size {MAX_SIZE} --kind {kind}",
        f"cycle-stats --to csv {stats}",
    ]
    return [f"{stage} --quiet" for stage in stages]


def rings() -> None:
    one, ten = silica(1), silica(10)
    pipelines = {
        "8,268 atoms": listing(one),
        "Guttman's rings": listing(one, "guttman"),
        "King's rings": listing(one, "king"),
        "Ten times the atoms": listing(f"{one} --repeat 5,2,1"),
        "Ten frames": listing(f"{ten} --frames all"),
        "Their lifetimes": listing(f"{ten} --frames all", stats="--per ring"),
    }
    peer, summary, *ours = race(
        [
            python_peer("matscipy_rings.py", f"{one} {MAX_SIZE}"),
            listing(one, stats="--summary"),
            *pipelines.values(),
        ],
        patience=5,
    )
    if report(summary)[0]["ring_sizes"] != peer.output.splitlines()[0]:
        raise RuntimeError("matscipy counts other rings")
    rows = [
        [
            name,
            f"{len(report(usage)):,}",
            seconds(usage),
            f"{usage.wall / ours[0].wall:.1f}",
            f"{max(usage.megabytes):.0f}",
        ]
        for name, usage in zip(pipelines, ours, strict=True)
    ]
    header = ["Run", "Rows", "Pipeline, s", "× the first", "Peak MB"]
    ratio = ours[0].wall / own_time(peer)
    footer = f"matscipy counts the first row's rings in {own_time(peer):.2f} s. Listing them takes {ratio:.3f} of that."
    print_table("The rings of silica", header, rows, footer)


TABLES: list[Callable[[], None]] = [rings]
