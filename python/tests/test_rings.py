"""Rings from Python, against the commands."""

import io
import pickle
from pathlib import Path

import ase.build
import ase.io
import numpy as np
import pandas
import pytest
from matplotlib import pyplot

import mincycle


def diamond():
    return ase.build.bulk("C", "diamond", a=3.56)


def test_a_small_cell_has_its_rings_in_one_piece():
    rings = mincycle.rings(diamond(), {"C-C": 1.7})
    assert rings.sizes == {6: 4} and len(rings) == 4
    for number, ring in enumerate(rings):
        assert (ring.ring, ring.size, ring.labels) == (number, 6, ["C"] * 6)
        assert ring.vertices.tolist() == [0, 1] * 3
        assert ring.cycle_birth is None and ring.bar is None
        steps = ring.coordinates - np.roll(ring.coordinates, 1, axis=0)
        assert np.allclose(np.linalg.norm(steps, axis=1), ring.length / 6)
    assert mincycle.rings(diamond(), at=1.7, kind="king", repeat=2).sizes == {6: 32}
    assert list(pickle.loads(pickle.dumps(rings))) == list(rings)
    lines = rings.plot(ring=[1, 2], background=False).collections
    assert [line.get_label() for line in lines] == ["ring 1", "ring 2"]
    pyplot.close("all")


def test_the_rings_are_those_of_the_commands(shell):
    diamond().write("diamond.xyz")
    rings = mincycle.alpha("diamond.xyz").rings("C-C=1.7", max_size=8)
    shell(
        "alpha-build diamond.xyz | persist | cycle-rings --bonds C-C=1.7 --max-size 8 -o x"
    )
    assert rings.export() == Path("x").read_bytes()
    assert list(mincycle.load("x")) == list(rings)
    assert rings[0].cycle_birth < rings[0].cycle_death and rings[0].bar is not None
    for keywords, flags in [
        ({}, ""),
        ({"per": "edge", "top": 5}, "--per edge --top 5"),
    ]:
        expected = pandas.read_csv(io.StringIO(shell(f"cycle-stats x {flags}")))
        pandas.testing.assert_frame_equal(
            rings.to_pandas(**keywords), expected, check_dtype=False
        )
    assert rings.picture(size=6).decode() == shell("cycle-plot x --size 6")


def test_rings_without_a_barcode_are_loaded(shell):
    diamond().write("diamond.xyz")
    shell("rips-build diamond.xyz --threshold 1.7 | cycle-rings -o x")
    rings = mincycle.load("x")
    assert repr(rings) == "<Rings: 4 of size 6>"
    assert "ring-3" in rings._repr_svg_() and "ring-2" in rings[2]._repr_svg_()
    assert rings.rings(kind="guttman").info()["ring_kind"] == "guttman"
    with pytest.raises(ValueError, match="needs lifespans"):
        rings.picture(bar=[3])


def test_a_trajectory_gives_lifetimes():
    sheet = ase.build.graphene(size=(4, 4, 1), vacuum=5)
    torn = sheet.copy()
    torn.positions[0, 2] += 3
    ase.io.write("run.extxyz", [sheet, torn, sheet, sheet])
    for data, many in [
        ("run.extxyz", {"frames": "all"}),
        (ase.io.iread("run.extxyz"), {"batch": True}),
    ]:
        batch = mincycle.rings(data, {"C-C": 1.6}, max_size=8, **many)
        assert [rings.sizes for rings in batch] == [{6: 16}, {6: 13}, {6: 16}, {6: 16}]
        lives = batch.to_pandas(per="ring")
        assert lives.longest_run.value_counts().to_dict() == {4: 13, 2: 3}


def test_mistakes_are_named():
    with pytest.raises(ValueError, match="no atom has the element"):
        mincycle.rings(diamond(), {"Si-O": 2})
    with pytest.raises(ValueError, match="give bonds"):
        mincycle.rings(diamond())
    with pytest.raises(ValueError, match="more than 3 rings"):
        mincycle.rings(diamond(), at=1.7, max_rings=3)
