"""Other solvers, MPS files, shards, and tables to and from other tools: all as the commands have them."""

import io
import json
import os
import runpy
import signal
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest

import mincycle

Shell = Callable[[str], str]

GLPK = "glpsol --freemps {mps} -w {sol}"


@pytest.fixture
def bars(cloud: Any) -> mincycle.Barcode:
    """A barcode, which is also in the file `bars`."""
    barcode = mincycle.rips(cloud)
    barcode.save("bars")
    return barcode


def assert_same(result: Any, script: str, shell: Shell) -> None:
    """The result is the very stream that the script writes, history and all."""
    result.save("ours")
    shell(f"({script}) > theirs; cmp ours theirs")


@pytest.mark.data
@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({"solver": "glpk"}, "--solver glpk"),
        ({"solver": "cbc", "proofs": True}, "--solver cbc --proofs"),
        ({"solver_cmd": GLPK}, f"--solver-cmd '{GLPK}'"),
    ],
)
def test_another_solver(
    options: Any, flags: str, bars: mincycle.Barcode, shell: Shell
) -> None:
    cycles = bars.optimize(top=3, **options)
    assert [cycle.status for cycle in cycles] == ["optimal"] * 3
    assert_same(cycles, f"lp-emit bars --top 3 | lp-solve {flags}", shell)
    assert list(bars.programs(top=3).solve(**options)) == list(cycles)


@pytest.mark.data
def test_the_files_of_twins_are_solved_elsewhere(shell: Shell) -> None:
    grid = [(x, y) for x in range(3) for y in range(4)]
    programs = mincycle.rips(grid).programs(form="paper")
    programs.save_mps(Path("models"))
    with pytest.warns(mincycle.MincycleWarning, match="6 of 6 bars are unsolved"):
        programs.solve(solutions="models")
    shell("for mps in models/*.mps; do glpsol --freemps $mps -w ${mps%.mps}.sol; done")
    cycles = programs.solve(solutions=Path("models"))
    assert [(cycle.cost, cycle.status) for cycle in cycles] == [(4, "optimal")] * 6
    assert cycles.check().startswith("ok: 6 cycles")


def test_mps_texts(bars: mincycle.Barcode, shell: Shell) -> None:
    ((bar, text),) = bars.programs("triangle", top=1).mps(rescale=True).items()
    assert text == shell(f"lp-emit bars --loss triangle --bar {bar} --rescale --to mps")
    with pytest.raises(ValueError, match="--max-listed"):
        bars.programs().save_mps("models", max_listed=1)


def test_a_solver_that_fails(bars: mincycle.Barcode) -> None:
    with pytest.raises(RuntimeError, match="last printed: no licence"):
        bars.optimize(solver_cmd=": {mps} {sol}; echo no licence")
    with pytest.raises(ValueError, match="only one of --solver"):
        bars.optimize(solver="cbc", solutions="models")
    with pytest.raises(FileNotFoundError, match="absent"):
        bars.optimize(solutions="absent")


def test_ctrl_c_ends_the_other_solver(bars: mincycle.Barcode) -> None:
    # The solver's stand-in holds a pipe open, so that the pipe's end shows the solver's.
    script = """if True:
        import signal, sys, mincycle
        signal.signal(signal.SIGINT, signal.default_int_handler)
        solver = ": {mps} {sol}; (echo started; sleep 1000) > pipe"
        try:
            mincycle.load("bars").optimize(top=1, solver_cmd=solver, time_limit=1000)
        except KeyboardInterrupt:
            sys.stdin.read()
    """
    os.mkfifo("pipe")
    command = [sys.executable, "-c", script]
    with (
        subprocess.Popen(command, stdin=subprocess.PIPE) as python,
        open("pipe") as pipe,
    ):
        assert pipe.readline() == "started\n"
        python.send_signal(signal.SIGINT)
        subprocess.run("cat", stdin=pipe, timeout=100, check=True)
        assert python.poll() is None
    assert python.returncode == 0


def test_shards(bars: mincycle.Barcode, shell: Shell) -> None:
    shell("lp-emit bars --shard 2/3 | lp-solve -o second")
    first, third = bars.optimize(shard="1/3"), bars.programs(shard=(3, 3)).solve()
    assert_same(
        mincycle.merge([third, "second", first]), "lp-emit bars | lp-solve", shell
    )
    halves = (bars.programs(shard=(part, 2)) for part in [1, 2])
    assert_same(mincycle.merge(halves), "lp-emit bars", shell)
    with pytest.raises(ValueError, match="a shard is missing: 2/3"):
        mincycle.merge([first, third])
    with pytest.raises(ValueError, match="a shard is I/N"):
        bars.programs(shard=(4, 3))
    with pytest.raises(TypeError, match="not one alone"):
        mincycle.merge("second")


def test_the_tables_of_another_tool(bars: mincycle.Barcode, shell: Shell) -> None:
    shell("lp-emit bars --top 2 | lp-solve --to csv > cycles.csv")
    script = "lp-emit bars --basis homologous --cycles cycles.csv | lp-solve"
    table = pd.read_csv("cycles.csv")
    for cycles in ["cycles.csv", table, io.BytesIO(Path("cycles.csv").read_bytes())]:
        assert_same(bars.optimize(basis="homologous", cycles=cycles), script, shell)
    with pytest.raises(ValueError, match="this is no cycle"):
        bars.programs(cycles=table[1:])
    listed = bars.to_pandas()[["dim", "birth", "death"]].tail(2)
    assert [it.bar for it in bars.optimize(barcode=listed)] == list(listed.index)


def test_exports(bars: mincycle.Barcode, shell: Shell) -> None:
    assert bars.export(table="initial").decode() == shell(
        "cycle-cat bars --table initial"
    )
    bars.export("matrix.mtx", boundary=1, to="mtx")
    assert Path("matrix.mtx").read_text() == shell(
        "cycle-cat bars --boundary 1 --to mtx"
    )
    facts = json.loads(shell("cycle-cat bars --info --to json"))
    assert {"file": "bars", **bars.info()} == facts
    rows = np.loadtxt(io.StringIO(bars.diagram_text("gudhi")))
    assert rows.tolist() == [[bar.dim, bar.birth, bar.death] for bar in bars]


@pytest.mark.parametrize(
    "options", [[], ["summary"], ["compare"], ["compare", "by_bar"]]
)
def test_several_runs(options: list[str], bars: mincycle.Barcode, shell: Shell) -> None:
    runs = [bars.optimize(), bars.optimize(weight="uniform")]
    for place, run in enumerate(runs, 1):
        run.save(f"input {place}")
    flags = " ".join("--" + name.replace("_", "-") for name in options)
    text = shell(f"cycle-stats 'input 1' 'input 2' {flags}")
    theirs = pd.read_csv(io.StringIO(text), float_precision="round_trip")
    keywords: Any = dict.fromkeys(options, True)
    ours = mincycle.stats(runs, **keywords)
    assert list(ours.columns) == list(theirs.columns) and len(ours) > 1
    numbers = ours.select_dtypes("number").columns
    pd.testing.assert_frame_equal(ours[numbers], theirs[numbers], check_dtype=False)
    pd.testing.assert_frame_equal(
        ours, mincycle.stats(["input 1", "input 2"], **keywords)
    )


def test_an_unknown_keyword_is_refused_everywhere(bars: mincycle.Barcode) -> None:
    cycles, programs = bars.optimize(top=1), bars.programs(top=1)
    methods: list[Any] = [
        bars.optimize,
        bars.programs,
        bars.picture,
        bars.export,
        programs.mps,
    ]
    methods += [cycles.solve, cycles.check, cycles.to_pandas]
    for method in methods:
        with pytest.raises(TypeError, match=rf"{method.__name__}\(\) got .* 'colour'"):
            method(colour=None)


def test_the_types_of_the_keywords_follow_the_declarations() -> None:
    writer = runpy.run_path(str(Path(__file__).parents[1] / "backend" / "keywords.py"))
    stored = writer["MODULE"].read_text(encoding="utf-8")
    assert stored == writer["module_text"](), "run python/backend/keywords.py"
