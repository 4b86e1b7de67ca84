"""What barcodes and cycles give, and their files."""

import copy
import doctest
import io
import logging
import pickle
from collections import Counter
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import mincycle

# Seven points whose shortest cycle has halves, as the rows below the diagonal.
SEVEN = [3, 2, 3, 4, 2, 3, 4, 4, 2, 3, 3, 4, 4, 2, 3, 3, 2, 4, 4, 2, 3]


def boundary(chain):
    sums = Counter()
    for cell, coefficient in chain:
        for at in range(len(cell)):
            sums[cell[:at] + cell[at + 1 :]] += (-1) ** at * coefficient
    return {face: total for face, total in sums.items() if total}


def test_the_example_of_the_package():
    assert doctest.testmod(mincycle) == (0, 4)


def test_bars(square):
    bars = mincycle.rips(square, dim=2)
    assert [diagram.shape for diagram in bars.diagrams] == [(4, 2), (1, 2), (0, 2)]
    assert bars[-1] == mincycle.Bar(4, 1, 1.0, 2**0.5, (2, 3), (0, 2, 3))
    assert [bar.persistence for bar in bars[2:4]] == [1, np.inf]
    assert bars.to_pandas().death.tolist() == [bar.death for bar in bars]
    assert repr(bars) == "<Barcode: 4 in H0, 1 in H1, 0 in H2>"
    with pytest.raises(IndexError):
        bars[5]


@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({"top": 5, "stable": 0.02}, "--top 5 --stable 0.02"),
        ({"loss": "triangle", "weight": "area"}, "--loss triangle --weight area"),
        ({"loss": "triangle", "ties": "any"}, "--loss triangle --ties any"),
        ({"basis": "filtered", "dim": 1}, "--basis filtered --dim 1"),
        ({"coefficients": "unit", "bar": [60, 62]}, "--coefficients unit --bar 60,62"),
        ({"min_persistence": 0.03, "threads": 1}, "--min-persistence 0.03"),
        ({"finite": True, "birth": (None, 0.2)}, "--finite --birth :0.2"),
        ({"death": np.array([0.2, 0.3]), "birth": "-1:"}, "--death 0.2:0.3"),
    ],
)
def test_programs(options, flags, cloud, agree):
    np.save("x.npy", cloud)
    agree(mincycle.rips(cloud).optimize(**options), "rips-build x.npy", flags)


def test_bars_are_chosen_by_a_mask_or_a_list(cloud):
    # With the threshold some loops never die, and so have other rows in `diagrams`.
    bars = mincycle.rips(cloud, threshold=0.22)
    table, loops = bars.to_pandas(), bars.diagrams[1]
    wanted = [bar.bar for bar in bars if bar.dim == 1 and bar.death > 0.2]
    assert 1 < len(wanted) < len(loops) and np.isinf(loops).any()
    cycles = bars.optimize()
    shuffled = cycles.to_pandas().sort_values("length")
    for chosen in [
        bars.optimize(bar=(table.death > 0.2).to_numpy()),
        bars.optimize(bar=table.sort_values("death").death > 0.2),
        bars.optimize(bar=table[table.dim == 1].death > 0.2),
        bars.optimize(dim=1, bar=loops[:, 1] > 0.2),
        bars.programs(bar=(bar for bar in bars if bar.death > 0.2)).solve(),
        bars.optimize(bar=[cycle for cycle in cycles if cycle.death > 0.2]),
    ]:
        assert [cycle.bar for cycle in chosen] == wanted
    for mask in [shuffled.death > 0.2, shuffled.set_index("bar").death > 0.2]:
        assert cycles.to_pandas(bar=mask).bar.tolist() == wanted
        assert cycles.picture(bar=mask) == cycles.picture(bar=wanted)
    assert mincycle.stats([bars], bar=bars[-1]).bar.tolist() == [len(bars) - 1]
    assert len(bars.optimize(bar=table.death < 0)) == 0
    with pytest.raises(ValueError, match="needs dim=K"):
        bars.optimize(bar=loops[:, 1] > 0.2)
    with pytest.raises(ValueError, match="another barcode"):
        mincycle.rips(2 * cloud).optimize(bar=[bars[-1]])
    with pytest.raises(ValueError, match="lower end first"):
        bars.optimize(birth=(2, 1))


def test_a_cycle_has_its_row_of_the_table(cloud, shell):
    cycles = mincycle.rips(cloud).optimize("triangle")
    cycles.save("x.cycles")
    text = io.StringIO(shell("cycle-stats x.cycles"))
    theirs = pd.read_csv(text, float_precision="round_trip", dtype={"children": str})
    table = cycles.to_pandas()
    pd.testing.assert_frame_equal(table, theirs, check_dtype=False)
    for cycle, row in zip(cycles, table.itertuples(), strict=True):
        for name in ["bar", "birth", "death", "status", "cost", "lower_bound"]:
            assert getattr(cycle, name) == getattr(row, name)
        assert " ".join(map(str, cycle.vertices)) == row.vertices
        assert np.array_equal(cycle.coordinates, cloud[cycle.vertices])
        assert (len(cycle.cells), len(cycle.volume)) == (row.edges, row.triangles)
        assert boundary(cycle.volume) == dict(cycle.chain)
    assert cycles.to_pandas(summary=True).bars.tolist() == [len(cycles)]


def test_the_type_of_a_column_does_not_depend_on_its_values(square):
    table = mincycle.rips(square).optimize(weight="uniform").to_pandas()
    assert (table.birth.tolist(), table.cost.tolist()) == ([1], [4])
    assert (table.birth.dtype, table.cost.dtype) == (np.float64, np.float64)
    assert table.edges.dtype == np.int64 and table.triangles.isna().all()
    bars = mincycle.rips(square, dim=0).to_pandas()
    assert sorted(bars.birth_simplex) == ["0", "1", "2", "3"]
    assert bars.death_simplex.isna().tolist() == [False, False, False, True]


def test_coefficients_are_exact():
    matrix = np.zeros((7, 7))
    matrix[np.tril_indices(7, -1)] = SEVEN
    bars = mincycle.rips(matrix + matrix.T, distances=True)
    assert [
        bars.optimize()[0].cost,
        bars.optimize(coefficients="rational")[0].cost,
    ] == [9, 7.5]
    with pytest.raises(ValueError, match="--basis persistent"):
        bars.optimize(basis="shortest", coefficients="rational")
    (cycle,) = bars.optimize(basis="persistent")
    assert {abs(it) for it in cycle.coefficients} == {Fraction(1, 2)}
    assert (cycle.cost, boundary(cycle.chain)) == (7.5, {})
    assert sorted(cycle.vertices) == sorted(set(cycle.cells.ravel()))
    assert (cycle.volume, cycle.coordinates, cycle.labels) == (None, None, None)


def test_top_keeps_the_longest_loops_of_a_mask():
    mask = np.zeros((3, 10))
    mask[1] = [0, 1, 0, 1, 1, 1, 0, 1, 1, 0]
    bars = mincycle.cubical(mask)
    assert [cycle.cost for cycle in bars.optimize(top=2)] == [12, 10]
    assert [cycle.cost for cycle in bars.optimize(top=2, basis="persistent")] == [8, 12]
    longest = bars.optimize(top=1).picture(to="obj")
    assert bars.optimize().picture(to="obj", top=1) == longest


def test_a_void():
    corners = np.r_[np.eye(3), -np.eye(3)]
    (void,) = mincycle.rips(corners, dim=2).optimize()
    assert (void.vertices.tolist(), void.cells.shape) == (list(range(6)), (8, 3))
    assert void.loops == [] and void.pixels is None


def test_pixels():
    crater = np.ones((5, 6))
    crater[1, 3] = 7
    (rim,) = mincycle.cubical(crater).optimize()
    assert np.array_equal(np.ravel_multi_index(rim.pixels.T, (5, 6)), rim.vertices)
    assert np.abs(rim.pixels - [1, 3]).max(axis=1).tolist() == [1] * 8
    (rim,) = mincycle.cubical(crater, pixels="cells").optimize()
    assert np.abs(rim.coordinates - [1, 3]).tolist() == [[0.5, 0.5]] * 4
    assert rim.pixels is None


def test_nothing_chosen(square):
    for cycles in [
        mincycle.rips(square).optimize(bar=[]),
        mincycle.rips([[1, 2]]).optimize(),
    ]:
        assert list(cycles) == [] and cycles.to_pandas().empty
        assert cycles.check().startswith("ok: 0 cycles")


def test_the_check_and_proofs(cloud):
    cycles = mincycle.alpha(cloud).optimize()
    assert "with no stored proof" in cycles.check()
    with pytest.raises(ValueError, match="it has no proof"):
        cycles.check(proofs=True)
    assert cycles.solve(proofs=True).check(proofs=True).endswith("on trust: nothing")


def test_a_run_out_of_time_warns_and_goes_on(cloud):
    bars = mincycle.rips(cloud)
    with pytest.warns(mincycle.MincycleWarning, match="hit the time limit"):
        hurried = bars.optimize(total_time=0)
    assert {cycle.status for cycle in hurried} == {"time-limit"}
    assert list(hurried.solve()) == list(bars.optimize())


@pytest.mark.parametrize(
    ("options", "phrase"),
    [
        ({"loss": "vertex"}, "possible values: edge, triangle"),
        ({"stable": -1}, "--stable takes a finite number"),
        ({"ties": "any"}, "--ties applies to triangle loss only"),
        ({"bar": 99}, "bar 99 does not exist"),
        ({"top": -1}, "invalid value '-1' for '--top"),
        ({"time_limit": np.nan}, "number of seconds"),
    ],
)
def test_bad_options(options, phrase, square):
    with pytest.raises(ValueError, match=phrase):
        mincycle.rips(square).optimize(**options)


def test_notes_are_logged(square, caplog, capsys):
    with caplog.at_level(logging.INFO, "mincycle"):
        mincycle.rips(square).optimize(stable=1)
    assert "left out 1 bar" in caplog.text and capsys.readouterr().err == ""
    mincycle.rips(square, verbose=True)
    assert "mincycle: read a point cloud" in capsys.readouterr().err


def test_each_reads_the_files_of_the_other(cloud, shell):
    np.save("x.npy", cloud)
    shell("alpha-build x.npy -o a; persist a -o b; lp-emit b -o c; lp-solve c -o d.gz")
    bars = mincycle.alpha(cloud)
    cycles = list(bars.optimize())
    assert list(mincycle.load("a")) == list(mincycle.load("c").barcode) == list(bars)
    assert list(mincycle.load(Path("b")).optimize()) == cycles
    assert list(mincycle.load("c").solve()) == list(mincycle.load("d.gz")) == cycles
    bars.save("e.gz")
    assert Path("e.gz").read_bytes()[:2] == b"\x1f\x8b"
    assert shell("lp-emit e.gz | lp-solve | cycle-stats") == shell("cycle-stats d.gz")


def test_bad_files(square):
    content = io.BytesIO()
    mincycle.rips(square).save(content)
    with pytest.raises(ValueError, match="cut short"):
        mincycle.load(io.BytesIO(content.getvalue()[:-9]))
    with pytest.raises(FileNotFoundError, match="cannot write"):
        mincycle.rips(square).save("absent/x.bars")
    assert list(Path().iterdir()) == []


def test_pickles(cloud, field):
    for bars in [mincycle.rips(pd.DataFrame(cloud)), mincycle.cubical(field)]:
        cycles = bars.optimize(top=3)
        again = pickle.loads(pickle.dumps((bars, cycles, cycles[0], cycles[0].chain)))
        assert list(again[0].optimize(top=3)) == list(again[1]) == list(cycles)
        assert (again[2], again[3]) == (cycles[0], cycles[0].chain)
        assert again[2].labels == copy.deepcopy(cycles)[0].labels
