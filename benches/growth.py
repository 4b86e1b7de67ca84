"""Each kind of work at a usual size and at ten times that. A stage that grows far more than tenfold has a fault."""

import json
import shlex
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from calls import COMMANDS, flags
from cubes import noise
from measure import print_table, run
from sets import own_time, python_peer, save, scratch


@dataclass(frozen=True)
class Work:
    """A builder with its options, a file of a given size for it, and the options of lp-emit."""

    builder: str
    make: Callable[[int], str]
    size: int
    build: dict[str, object]
    emit: dict[str, object]


def cloud(columns: int) -> Callable[[int], str]:
    """Gaussian clusters that overlap, with about one point in each unit of volume."""

    def make(count: int) -> str:
        generator = np.random.default_rng(3)
        centres = generator.random((count // 20, columns)) * count ** (1 / columns)
        spread = generator.normal(size=(count, columns))
        return save("cloud.npy", centres.repeat(20, axis=0) + 1.5 * spread)

    return make


def image(axes: int, depth: str) -> Callable[[int], str]:
    return lambda count: noise((round(count ** (1 / axes)),) * axes, depth, width=3)


WORKS = {
    "Rips loops in space": Work("rips", cloud(3), 5_000, {"threshold": 1.2}, {}),
    "Rips voids": Work(
        "rips", cloud(3), 2_000, {"threshold": 1.4, "dim": 2}, {"dim": 2}
    ),
    "Alpha loops in the plane": Work("alpha", cloud(2), 10_000, {}, {}),
    "Alpha loops and voids": Work("alpha", cloud(3), 3_000, {}, {}),
    "Stable volumes": Work(
        "alpha", cloud(3), 3_000, {}, {"loss": "triangle", "stable": 0.05}
    ),
    "A picture in 8 bits": Work("cubical", image(2, "8 bits"), 200_000, {}, {}),
    "A volume in 1 bit": Work("cubical", image(3, "1 bit"), 150_000, {}, {}),
}
STEPS = ["Barcode", "`lp-solve`", "`cycle-stats`", "`cycle-check`", "Page", "Python"]


def seconds(work: Work, size: int) -> list[float]:
    """Those of each step."""
    file, programs, cycles = work.make(size), scratch("programs"), scratch("cycles")
    build, emit = flags(work.build), flags(work.emit)
    steps = [
        [
            f"{COMMANDS[work.builder]} {build} {file}",
            "persist",
            f"lp-emit {emit} -o {programs}",
        ],
        [f"lp-solve {programs} -o {cycles}"],
        [f"cycle-stats {cycles} -o /dev/null"],
        [f"cycle-check {cycles}"],
        [f"cycle-plot {cycles} -o {scratch('page.html')}"],
    ]
    keywords = " ".join(shlex.quote(json.dumps(it)) for it in (work.build, work.emit))
    call = python_peer("mincycle_call.py", f"{file} {work.builder} {keywords}")
    return [*(run(stages).wall for stages in steps), own_time(run(call))]


def growth() -> None:
    rows = []
    for name, work in WORKS.items():
        usual, tenfold = seconds(work, work.size), seconds(work, 10 * work.size)
        cells = [
            f"{late:.2f} ({late / early:.0f})"
            for early, late in zip(usual, tenfold, strict=True)
        ]
        rows.append([name, f"{10 * work.size:,}", *cells])
    title = "Seconds at ten times the usual size, and how many times as long that is"
    print_table(title, ["Work", "Points or pixels", *STEPS], rows)


TABLES: list[Callable[[], None]] = [growth]
