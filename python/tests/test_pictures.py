"""Pictures in a notebook, in files and on matplotlib axes."""

from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib import pyplot
from scipy.spatial.distance import pdist

import mincycle


@pytest.fixture(autouse=True)
def figures():
    """Every figure must survive being drawn."""
    yield
    for number in pyplot.get_fignums():
        pyplot.figure(number).canvas.draw()
    pyplot.close("all")


def lines(ax, cycle):
    (found,) = [it for it in ax.collections if it.get_label() == f"bar {cycle.bar}"]
    return np.array(found.get_segments())


def length(segments):
    return np.linalg.norm(segments[:, 0] - segments[:, 1], axis=1).sum()


def test_a_notebook_gets_the_picture_of_the_command(cloud, field, shell):
    for bars in [mincycle.rips(cloud), mincycle.cubical(field)]:
        for result in [bars, bars.optimize()]:
            result.save("x")
            assert result._repr_svg_() == shell("cycle-plot x")
        assert ElementTree.fromstring(result[0]._repr_svg_()).tag.endswith("svg")


def test_files(square):
    cycles = mincycle.rips(square).optimize()
    cycles.picture("x.html")
    assert Path("x.html").read_bytes() == cycles.picture(to="html")
    cycles.picture("x.pdf")
    assert Path("x.pdf").read_bytes().startswith(b"%PDF-")
    cycles.picture("x.png", dpi=48)
    assert pyplot.imread("x.png").shape[1:] == (480, 3)
    with pytest.raises(ValueError, match="possible values: svg"):
        cycles.picture(to="gif")


def test_the_diagram(cloud):
    bars, ax = mincycle.rips(cloud), pyplot.gca()
    assert bars.plot(ax, marker="x") is ax
    assert np.array_equal(ax.collections[1].get_offsets(), bars.diagrams[1])


def test_loops_lie_on_their_points(cloud):
    cycles = mincycle.rips(cloud).optimize("triangle")
    ax = cycles.plot(top=3, lw=1)
    longest = max(cycles, key=lambda cycle: cycle.persistence)
    assert len(ax.collections) == 1 + 2 * 3
    assert np.array_equal(ax.collections[0].get_offsets(), cloud)
    drawn = {frozenset(map(tuple, line)) for line in lines(ax, longest)}
    assert drawn == {frozenset(map(tuple, line)) for line in cloud[longest.cells]}
    with pytest.raises(ValueError, match="bar 0 has dimension 0"):
        cycles.plot(bar=0)
    first, second = cycles[:2]
    with pytest.raises(ValueError, match=f"bar {second.bar} is not among"):
        cycles.barcode.optimize(bar=first.bar).plot(bar=second.bar)


def test_many_cycles_share_their_collections():
    rng = np.random.default_rng(0)
    cycles = mincycle.alpha(rng.random((900, 2))).optimize()
    ax = cycles.plot(background=False)
    (loops,) = ax.collections
    assert len(cycles) > 500 and len(np.unique(loops.get_colors(), axis=0)) == 10
    total = sum(cycle.cost for cycle in cycles)
    assert length(np.array(loops.get_segments())) == pytest.approx(total)
    assert len(cycles.plot(top=500, background=False).collections) == 500
    solid = mincycle.alpha(rng.random((300, 3))).optimize().plot(color="red")
    assert [it.get_label() for it in solid.collections[1:]] == ["voids", "loops"]


def test_panels(cloud):
    bars = mincycle.rips(cloud)
    for panels, ids in [
        ("diagram", ["diagram"]),
        (["barcode", "cycles"], ["barcode", "points"]),
    ]:
        figure = ElementTree.fromstring(bars.picture(panels=panels))
        assert [part.get("id") for part in figure if part.get("id")] == ids


def test_a_loop_through_a_wall_is_whole(cloud, field):
    for bars in [
        mincycle.alpha(cloud, period=1),
        mincycle.cubical(field, periodic=True),
    ]:
        cycles = bars.optimize()
        ax = cycles.plot()
        for cycle in cycles:
            assert length(lines(ax, cycle)) == pytest.approx(cycle.cost)


def test_loops_lie_on_their_pixels(field):
    cycle = mincycle.cubical(field, superlevel=True).optimize(top=1)[0]
    ax = cycle.plot()
    assert np.array_equal(ax.images[0].get_array(), field)
    ends = lines(ax, cycle).reshape(-1, 2)[:, ::-1]
    assert set(map(tuple, ends)) == set(map(tuple, cycle.pixels))


def test_space_and_distances(cloud):
    rng = np.random.default_rng(0)
    for bars in [
        mincycle.alpha(rng.random((60, 3))),
        mincycle.cubical(rng.random((6, 6, 6))),
    ]:
        cycles = bars.optimize("triangle")
        assert {cycle.dim for cycle in cycles} == {1, 2}
        assert cycles.plot().name == "3d"
        assert cycles.plot(pyplot.figure().gca()).name == "rectilinear"
    cycle = mincycle.rips(pdist(cloud), distances=True).optimize(top=1)[0]
    assert length(lines(cycle.plot(), cycle)) == pytest.approx(cycle.cost, rel=0.2)
