"""The paper's sets, whose bars are short, and large sparse clouds."""

import csv
import itertools
import math
import random
import shlex
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from measure import geometric_mean, print_table, race, run
from sets import (
    PAPER,
    SCRATCH,
    own_time,
    pipeline,
    plain_text,
    python_peer,
    redzed,
    report,
    ripser,
    seconds,
    source,
)

OAT_SECONDS = 60


def edge() -> None:
    times, shares, whole_ratios, barcode_ratios = [], [], [], []
    for name in PAPER:
        stages = pipeline(plain_text(name))
        first, second, whole, barcode = race(
            [ripser(name), redzed(name), stages, stages[:1] + ["persist --to csv"]]
        )
        fastest, peer = min((first.wall, "Ripser"), (own_time(second), "RedZeD"))
        whole_ratios.append(whole.wall / fastest)
        barcode_ratios.append(barcode.wall / fastest)
        peers = [seconds(first), f"{own_time(second):.3f}", peer]
        ratios = [
            seconds(barcode),
            f"{barcode_ratios[-1]:.2f}",
            seconds(whole),
            f"{whole_ratios[-1]:.2f}",
        ]
        times.append([name, str(len(report(whole))), *peers, *ratios])
        memory = [f"{max(whole.megabytes):.0f}", f"{first.megabytes[0]:.0f}"]
        shares.append(
            [
                name,
                f"{sum(whole.cpu):.3f}",
                *(f"{cpu / sum(whole.cpu):.0%}" for cpu in whole.cpu),
                *memory,
            ]
        )
    header = [
        "Set",
        "H1 bars",
        "Ripser, s",
        "RedZeD, s",
        "Fastest peer",
        "Barcode, s",
        "× peer",
        "Pipeline, s",
        "× peer",
    ]
    means = f"Geometric means: barcode {geometric_mean(barcode_ratios)}, pipeline {geometric_mean(whole_ratios)}."
    print_table("Edge loss", header, times, means)
    commands = ["rips-build", "persist", "lp-emit", "lp-solve", "cycle-stats"]
    print_table(
        "Where the time and memory go",
        ["Set", "CPU, s", *commands, "Peak MB", "Ripser's MB"],
        shares,
    )


def triangle() -> None:
    rows = []
    for name in PAPER:
        stages = pipeline(plain_text(name), "--loss triangle", solve="")
        # Ripser's minutes on the last set are in the first table.
        *peer, ours = race([ripser(name), stages][name == "hamming-2722" :])
        bars = report(ours)
        optimal = sum(bar["status"] == "optimal" for bar in bars)
        gap = max(1 - float(bar["lower_bound"]) / float(bar["cost"]) for bar in bars)
        ratio = f"{ours.wall / peer[0].wall:.2f}" if peer else ""
        used = [f"{sum(ours.cpu):.2f}", f"{max(ours.megabytes):.0f}"]
        rows.append(
            [
                name,
                f"{optimal} of {len(bars)}",
                f"{gap:.0e}",
                seconds(ours),
                ratio,
                *used,
            ]
        )
    print_table(
        "Triangle loss",
        ["Set", "Optimal", "Largest gap", "Wall, s", "× Ripser", "CPU, s", "Peak MB"],
        rows,
    )


def oat() -> None:
    rows = []
    for name in ["senate", "house", "klein", "vicsek"]:
        peer = run(python_peer("oat_cycles.py", f"{plain_text(name)} {OAT_SECONDS}"))
        taken, done, bars = peer.output.splitlines()[-1].split()
        [ours] = race([pipeline(plain_text(name), "--basis persistent")])
        ratio = ("" if done == bars else "over ") + f"{float(taken) / ours.wall:.0f}"
        rows.append(
            [
                name,
                f"{float(taken):.1f}",
                f"{done} of {bars}",
                f"{peer.megabytes[0]:.0f}",
                seconds(ours),
                ratio,
            ]
        )
    print_table(
        "Against OAT",
        ["Set", "OAT, s", "Bars done", "OAT's MB", "mincycle, s", "Times faster"],
        rows,
    )


def integer() -> None:
    rows = []
    for name in ["klein", "vicsek", "fractal-r", "dragon1000"]:
        row = [name]
        for loss in ["--basis persistent", "--loss triangle"]:
            programs = [loss, f"{loss} --coefficients integer"]
            rational, whole = race(
                [pipeline(plain_text(name), emit) for emit in programs], most_runs=31
            )
            row.append(f"{whole.wall / rational.wall:.2f}")
        rows.append(row)
    print_table(
        "Integer programs, as a multiple of the rational ones",
        ["Set", "Edge loss", "Triangle loss"],
        rows,
    )


def threads() -> None:
    rows = []
    for label, emit in [("Edge loss", ""), ("Triangle loss", "--loss triangle")]:
        pipelines = [
            pipeline(plain_text("dragon2000"), emit, f"--threads {count}")
            for count in (1, 2)
        ]
        one, two = race(pipelines, most_runs=31)
        rows.append([label, seconds(one), seconds(two), f"{one.wall / two.wall:.2f}"])
    print_table(
        "Threads, on dragon2000",
        ["Pipeline", "One thread, s", "Two, s", "Speed-up"],
        rows,
    )


def sparse() -> None:
    peer, ours = race([ripser("clifford"), pipeline(source("clifford"))])
    times = [seconds(peer), seconds(ours), f"{ours.wall / peer.wall:.3f}"]
    header = ["H1 bars", "Ripser, s", "Pipeline, s", "× Ripser", "Peak MB"]
    print_table(
        "50,000 points on a torus",
        header,
        [[str(len(report(ours))), *times, f"{max(ours.megabytes):.0f}"]],
    )


def plane_pipeline(count: int, folder: str) -> list[str]:
    """The edge pipeline on uniform points of density 1, without the bars that span half the square."""
    generator, side, path = (
        random.Random(count),
        math.sqrt(count),
        Path(folder, f"plane-{count}"),
    )
    points = [
        (generator.uniform(0, side), generator.uniform(0, side)) for _ in range(count)
    ]
    path.write_text("".join(f"{x},{y}\n" for x, y in points))
    build, table = (
        f"--threshold 2.5 {shlex.quote(str(path))}",
        shlex.quote(f"{path}.csv"),
    )
    run([*pipeline(build)[:2], f"cycle-cat --table initial -o {table}"])
    local = []
    with open(f"{path}.csv") as initial:
        for bar, terms in itertools.groupby(
            csv.DictReader(initial), key=lambda term: term["bar"]
        ):
            corners = [points[int(term["simplex"].split()[0])] for term in terms]
            if all(
                max(axis) - min(axis) < side / 2 for axis in zip(*corners, strict=True)
            ):
                local.append(bar)
    # One argument may not be very long.
    return pipeline(
        build,
        " ".join(
            f"--bar {','.join(local[at : at + 9999])}"
            for at in range(0, len(local), 9999)
        ),
    )


def scaling() -> None:
    counts = [20_000, 200_000]
    # A child's peak memory starts from its parent's, so the points are held in another process.
    with ProcessPoolExecutor(1) as worker:
        pipelines = list(
            worker.map(plane_pipeline, counts, itertools.repeat(SCRATCH.name))
        )
    small, large = usages = race(pipelines, patience=20)
    rows = [
        [
            f"{count:,}",
            str(usage.output.count("\n") - 1),
            seconds(usage),
            f"{max(usage.megabytes):.0f}",
        ]
        for count, usage in zip(counts, usages, strict=True)
    ]
    growth = f"Time grows {large.wall / small.wall:.1f} times, memory {max(large.megabytes) / max(small.megabytes):.1f}."
    print_table(
        "Ten times the points, at one density",
        ["Points", "H1 bars", "Wall, s", "Peak MB"],
        rows,
        growth,
    )


TABLES: list[Callable[[], None]] = [
    edge,
    triangle,
    oat,
    integer,
    threads,
    sparse,
    scaling,
]
