"""Alpha complexes beside GUDHI and HomCloud: uniform points, and a glass."""

import gzip
import os
import shlex
from collections.abc import Callable
from pathlib import Path

import numpy as np
from measure import print_table, race, run
from sets import SCRATCH, count_optimal, own_time, pipeline, python_peer, scratch

RADII = {"Si": 0.375, "O": 1.275}
SIDE = 50
SLACK = 0.1


def uniform(count: int) -> str:
    points = np.random.default_rng(1).random((count, 3))
    np.save(Path(SCRATCH.name, f"{count}.npy"), points)
    return scratch(f"{count}.npy")


def alpha() -> None:
    points = uniform(100_000)
    ours, *peers = race(
        [
            [f"alpha-build --quiet {points}", "persist --quiet -o /dev/null"],
            python_peer("gudhi_alpha.py", points),
            python_peer("homcloud_alpha.py", points),
        ],
        patience=25,
    )
    times = [ours.wall, *map(own_time, peers)]
    rows = [
        [name, f"{time:.2f}", f"{time / times[1]:.3f}", f"{usage.together:.0f}"]
        for name, time, usage in zip(
            ["mincycle", "GUDHI", "HomCloud"], times, [ours, *peers], strict=True
        )
    ]
    header = ["", "Seconds", "× GUDHI", "All at once, MB"]
    print_table("The alpha barcode of 100,000 points", header, rows)


def every() -> None:
    points = uniform(100_000)
    cases = {"Every bar": "", "The 1,000 longest": "--top 1000"}
    pipelines = [
        pipeline(points, emit, builder="alpha-build") for emit in cases.values()
    ]
    gudhi, *ours = race(
        [python_peer("gudhi_alpha.py", points), *pipelines], most_runs=3, patience=15
    )
    rows = [
        [
            name,
            count_optimal(usage),
            f"{own_time(gudhi):.1f}",
            f"{usage.wall:.1f}",
            f"{usage.wall / own_time(gudhi):.2f}",
            f"{usage.together:.0f}",
        ]
        for name, usage in zip(cases, ours, strict=True)
    ]
    header = [
        "Bars",
        "Optimal",
        "GUDHI, s",
        "Pipeline, s",
        "× GUDHI",
        "All at once, MB",
    ]
    print_table("The cycles of 100,000 points", header, rows)


def million() -> None:
    rows, first = [], 0.0
    for count in [100_000, 1_000_000]:
        stages = pipeline(uniform(count), "--top 1000", builder="alpha-build")
        (usage,) = race([stages], most_runs=3, patience=30)
        first = first or usage.wall
        times = [f"{usage.wall:.1f}", f"{usage.wall / first:.1f}"]
        sizes = [f"{max(usage.megabytes):.0f}", f"{usage.together:.0f}"]
        rows.append([f"{count:,}", count_optimal(usage), *times, *sizes])
    header = [
        "Points",
        "Optimal",
        "Seconds",
        "×",
        "Greatest stage, MB",
        "All at once, MB",
    ]
    print_table("The cycles of the 1,000 longest bars", header, rows)


def silica() -> None:
    path = Path(os.environ["MINCYCLE_DATA"], "data/atoms/silica.pdb.gz")
    with gzip.open(path, "rt") as lines:
        atoms = [line for line in lines if line.startswith(("ATOM", "HETATM"))]
    balls = [
        [
            *(float(a[at : at + 8]) for at in (30, 38, 46)),
            RADII[a[12:16].strip()],
        ]
        for a in atoms
    ]
    np.save(Path(SCRATCH.name, "silica.npy"), balls)
    radii = ",".join(f"{name}={radius}" for name, radius in RADII.items())
    cases = {
        f"{label}, {place}": pipeline(
            f"{shlex.quote(str(path))} --radii {radii} {flag}",
            emit,
            builder="alpha-build",
        )
        for place, flag in [("no box", ""), ("periodic", "--periodic")]
        for label, emit in [
            ("Shortest loops and voids", ""),
            ("Stable loops and voids", f"--stable {SLACK}"),
            ("Stable volumes", f"--loss triangle --stable {SLACK}"),
        ]
    }
    array = scratch("silica.npy")
    gudhi, *ours = race([python_peer("gudhi_alpha.py", array), *cases.values()])
    homcloud = run(python_peer("homcloud_alpha.py", f"{array} {SIDE} {SLACK} 5"))
    barcode, volume = map(float, homcloud.output.splitlines()[-1].split())
    results = [
        ("GUDHI's barcode, no box", "", own_time(gudhi)),
        ("HomCloud's barcode, periodic", "", barcode),
        ("HomCloud, one stable volume of a long loop", "", volume),
        *(
            (name, count_optimal(it), it.wall)
            for name, it in zip(cases, ours, strict=True)
        ),
    ]
    rows = [
        [name, proved, f"{time:.2f}", f"{time / own_time(gudhi):.1f}"]
        for name, proved, time in results
    ]
    print_table("Silica glass", ["", "Optimal", "Seconds", "× GUDHI"], rows)


TABLES: list[Callable[[], None]] = [alpha, every, million, silica]
