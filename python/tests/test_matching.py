"""`mincycle.match`, against the command."""

import io

import numpy as np
import pandas as pd
import pytest

import mincycle

DOMINO = [[0, 0], [1, 0], [2, 0], [0, 1], [1, 1], [2, 1]]


def ring(seed, count):
    rng = np.random.default_rng(seed)
    angles = rng.uniform(0, 2 * np.pi, count)
    return np.c_[np.cos(angles), np.sin(angles)] + rng.normal(0, 0.1, (count, 2))


def test_the_table_is_the_commands(shell):
    reference = mincycle.rips(ring(0, 60)).optimize(top=3)
    reference.save("reference")
    others = mincycle.rips(ring(1, 400), sample=60, resample=4)
    others.save("others")
    for options, flags in [
        ({}, ""),
        ({"summary": True, "top": 1}, "--summary --top 1"),
    ]:
        shell(f"cycle-match reference others {flags} -o table.csv")
        expected = pd.read_csv("table.csv", float_precision="round_trip")
        found = mincycle.match(reference, others, **options)
        pd.testing.assert_frame_equal(found, expected, check_dtype=False)
        pd.testing.assert_frame_equal(
            mincycle.match("reference", ["others"], **options), found
        )
    assert found.matched.tolist() == [4]


def test_a_bar_can_be_chosen_by_itself():
    bars = mincycle.rips(ring(0, 60))
    longest = max(
        (bar for bar in bars if bar.dim == 1), key=lambda bar: bar.persistence
    )
    table = mincycle.match(bars, [bars, mincycle.rips(ring(1, 60) + 9)], bar=longest)
    assert table.affinity.tolist() == [1, 0]
    assert table.other_bar[0] == longest.bar and np.isnan(table.other_bar[1])


def test_cycles_are_placed_in_any_form():
    cycles = mincycle.rips(DOMINO).optimize()
    rim = [0, 1, 2, 5, 4, 3]
    steps = {(a, b): 1 for a, b in zip(rim, rim[1:] + rim[:1])}
    for given in [
        rim,
        np.array(rim),
        [rim],
        np.array([rim]),
        {'rim, "outer"': rim},
        {"rim": steps},
        pd.DataFrame({"cycle": ["rim"], "vertices": [np.array(rim)]}),
        io.StringIO("cycle,vertices\nrim,0 1 2 5 4 3\n"),
    ]:
        table = mincycle.match(cycles, cycles=given)
        assert table[["cycle_birth", "bars"]].values.tolist() == [[1, "6 7"]]
    own = mincycle.match(cycles, cycles=cycles)
    assert own[["cycle", "bars", "coefficients"]].values.tolist() == [
        ["6", "6", "1"],
        ["7", "7", "1"],
    ]
    assert mincycle.match(cycles, cycles=cycles.to_pandas()).bar.tolist() == [6, 7]
    assert mincycle.match(cycles, cycles=cycles[1]).bar.tolist() == [7]


def test_mistakes_are_named():
    bars = mincycle.rips(DOMINO)
    with pytest.raises(TypeError, match="other runs"):
        mincycle.match(bars)
    with pytest.raises(TypeError, match="results or files"):
        mincycle.match(bars, np.array(DOMINO))
    with pytest.raises(ValueError, match="no cycle"):
        mincycle.match(bars, cycles={"path": {(0, 1): 1}})
    with pytest.raises(ValueError, match="second run"):
        mincycle.match(bars, bars, cycles=[0, 1, 4, 3])
    with pytest.raises(ValueError, match="alpha complex"):
        mincycle.match(bars, mincycle.alpha(DOMINO))
