"""Calls from Python beside the pipeline and RedZeD, many small clouds beside ripser.py, and plots beside matplotlib."""

import json
import shlex
from collections.abc import Callable

import numpy as np
from measure import Usage, geometric_mean, print_table, race
from sets import (
    PAPER,
    SETS,
    count_optimal,
    own_time,
    pipeline,
    plain_text,
    python_peer,
    redzed,
    scratch,
)

Keywords = dict[str, object]

COMMANDS = {"rips": "rips-build", "alpha": "alpha-build", "cubical": "cube-build"}


def flags(keywords: Keywords) -> str:
    return " ".join(f"--{n} {it}" for n, it in keywords.items() if n != "distances")


def count(usage: Usage) -> str:
    return usage.output.split()[-1]


def python() -> None:
    def table(name: str, delimiter: str | None = ",") -> object:
        return np.loadtxt(shlex.split(plain_text(name))[0], delimiter=delimiter)

    rng = np.random.default_rng(0)
    cases: list[tuple[str, object, str, Keywords, Keywords]] = [
        ("100 points", rng.random((100, 3)), "rips", {}, {}),
        ("klein", table("klein", None), "rips", {"distances": True}, {}),
        ("dragon2000", table("dragon2000", None), "rips", {}, {}),
        ("circle-3000", table("circle-3000"), "rips", {}, {}),
        ("100,000 points", rng.random((100_000, 3)), "alpha", {}, {"top": 1000}),
        ("Noise of 512²", rng.random((512, 512)), "cubical", {}, {"top": 1000}),
    ]
    rows, path = [], scratch("array.npy")
    for name, array, builder, build, emit in cases:
        np.save(shlex.split(path)[0], np.asarray(array))
        keywords = " ".join(shlex.quote(json.dumps(it)) for it in (build, emit))
        stages = pipeline(
            f"{flags(build)} {path}", flags(emit), builder=COMMANDS[builder]
        )
        call = python_peer("mincycle_call.py", f"{path} {builder} {keywords}")
        piped, called = race([stages, call], patience=22)
        if not count_optimal(piped).startswith(f"{count(called)} of"):
            raise RuntimeError(f"Python and the pipeline differ on {name}")
        times = [f"{piped.wall:.3f}", f"{own_time(called):.3f}"]
        ratio = f"{own_time(called) / piped.wall:.2f}"
        rows.append([name, f"`{builder}`", count_optimal(piped), *times, ratio])
    header = ["Data", "Function", "Optimal", "Pipeline, s", "Python, s", "× pipeline"]
    print_table("A call from Python", header, rows)


def arrays() -> None:
    rows, ratios = [], []
    for name in PAPER:
        keywords = json.dumps({"distances": SETS[name].form != "point-cloud"})
        arguments = f"{plain_text(name)} rips {shlex.quote(keywords)} {{}}"
        call = python_peer("mincycle_call.py", arguments)
        peer, ours = race([redzed(name), call], key=own_time)
        ratios.append(own_time(ours) / own_time(peer))
        times = [f"{1000 * own_time(usage):.1f}" for usage in (peer, ours)]
        rows.append([name, count(peer), count(ours), *times, f"{ratios[-1]:.2f}"])
    header = ["Set", "H1 bars", "Optimal", "RedZeD, ms", "mincycle, ms", "× RedZeD"]
    footer = f"Geometric mean: {geometric_mean(ratios)}."
    print_table("The paper's sets from Python", header, rows, footer)


def clouds() -> None:
    rows = []
    for name, shape in [
        ("Uniform in a square", "uniform-2"),
        ("Uniform in a cube", "uniform-3"),
        ("Normal in space", "normal-3"),
        ("Normal in 10 coordinates", "normal-10"),
        ("A noisy circle", "circle"),
    ]:
        tools = ("ripser", "mincycle")
        peer, ours = race(
            [python_peer("small_clouds.py", f"{it} {shape}") for it in tools]
        )
        times = [f"{own_time(usage):.2f}" for usage in (peer, ours)]
        ratio = f"{own_time(ours) / own_time(peer):.2f}"
        rows.append([name, count(peer), count(ours), *times, ratio])
    header = ["Clouds", "Bars", "Optimal", "ripser.py, s", "mincycle, s", "× ripser.py"]
    print_table("1,000 clouds of 100 points", header, rows)


def plots() -> None:
    rows = []
    for points, columns in [(1000, 3), (10_000, 3), (10_000, 2), (100_000, 2)]:
        tools = ("matplotlib", "mincycle")
        calls = [
            python_peer("plot_cycles.py", f"{it} {points} {columns}") for it in tools
        ]
        peer, ours = race(calls, most_runs=3, patience=5)
        times = [f"{own_time(usage):.2f}" for usage in (peer, ours)]
        ratio = f"{own_time(ours) / own_time(peer):.2f}"
        rows.append([f"{points:,} in {columns}D", count(ours), *times, ratio])
    header = ["Points", "Cycles", "matplotlib, s", "mincycle, s", "× matplotlib"]
    print_table("Every cycle of an alpha complex, plotted and saved", header, rows)


TABLES: list[Callable[[], None]] = [python, arrays, clouds, plots]
