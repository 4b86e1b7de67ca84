"""An array, a frame or a graph gives what the same table gives in a file."""

import networkx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from scipy.spatial.distance import pdist, squareform

import mincycle

RANDOM = np.random.default_rng(3)
POINTS = pd.DataFrame(RANDOM.random((30, 2)), columns=["x", "y"])
NAMES = [f'#{row}, "p"' for row in range(30)]
MATRIX = squareform(pdist(POINTS))
KARATE = networkx.karate_club_graph()
EDGES = networkx.to_pandas_edgelist(KARATE)


def outcome(builder, data, **options):
    """The diagrams, or the cause of a refusal without its place."""
    try:
        return [bars.tolist() for bars in builder(data, **options).diagrams]
    except ValueError as error:
        return str(error).rpartition(": ")[2]


FRAMES = {
    "id": POINTS.assign(id=100 + 7 * np.arange(30))[["id", "x", "y"]],
    "huge-id": POINTS.assign(cell_id=2**62 + np.arange(30)),
    "words": POINTS.assign(kind="a", good=True, day=pd.Timestamp("2020-01-02")),
    "names": POINTS.set_axis(NAMES),
    "filtered": POINTS[POINTS.x > 0.1],
    "intensity": POINTS.assign(intensity=1000 * RANDOM.random(30)),
    "distances": pd.DataFrame(MATRIX, NAMES, NAMES),
    "headed-distances": pd.DataFrame(MATRIX, columns=NAMES),
    "names-in-a-column": pd.DataFrame(MATRIX, NAMES, NAMES).reset_index(),
    "correlations": pd.DataFrame(RANDOM.random((6, 9))).add_prefix("g").corr(),
    "adjacency": networkx.to_pandas_adjacency(networkx.cycle_graph(list("abcdef"))),
    "edges": EDGES,
    "named-edges": EDGES.assign(
        source="n" + EDGES.source.astype(str), target="n" + EDGES.target.astype(str)
    ),
    "few-points": pd.DataFrame(RANDOM.random((5, 40)), list("abcde")).add_prefix("g"),
}


@pytest.mark.parametrize("frame", FRAMES.values(), ids=FRAMES)
def test_a_frame_is_read_as_its_file(frame):
    frame.to_csv("x.csv", index=not isinstance(frame.index, pd.RangeIndex))
    assert outcome(mincycle.rips, frame) == outcome(mincycle.rips, "x.csv")


def test_an_id_is_no_coordinate_and_names_the_points():
    frame = FRAMES["id"]
    for builder in (mincycle.rips, mincycle.alpha):
        assert outcome(builder, frame) == outcome(builder, POINTS.to_numpy())
        cycle = builder(frame).optimize()[0]
        assert cycle.labels == [str(it) for it in frame.id[cycle.vertices]]


def test_the_index_names_the_points():
    for name in ["names", "filtered", "distances"]:
        cycle = mincycle.rips(FRAMES[name]).optimize()[0]
        assert cycle.labels == [str(it) for it in FRAMES[name].index[cycle.vertices]]
    cycle = mincycle.rips(FRAMES["names"].T, transpose=True).optimize()[0]
    assert cycle.labels == [NAMES[vertex] for vertex in cycle.vertices]


def test_a_message_counts_the_rows_of_a_frame_from_1():
    with pytest.raises(ValueError, match="line 5, column 2"):
        mincycle.rips(POINTS.assign(y=POINTS.y.mask(POINTS.index == 4)))


def test_correlations_are_not_taken_for_points():
    for data in [FRAMES["correlations"], FRAMES["correlations"].to_numpy()]:
        with pytest.raises(ValueError, match="--similarity"):
            mincycle.rips(data)


def test_the_karate_club_has_34_members():
    assert len(mincycle.rips(EDGES).diagrams[0]) == 34
    assert outcome(mincycle.rips, KARATE) == outcome(mincycle.rips, EDGES)


def test_a_graph_keeps_its_names_and_lone_nodes():
    graph = networkx.cycle_graph(list("abcde"))
    graph.add_node("alone")
    bars = mincycle.rips(graph)
    assert np.isinf(bars.diagrams[0]).sum() == 2
    (cycle,) = bars.optimize()
    assert (cycle.cost, sorted(cycle.labels)) == (5, list("abcde"))
    graph.edges["a", "b"]["weight"] = 2
    with pytest.raises(ValueError, match="missing"):
        mincycle.rips(graph)


def test_the_padding_of_blocks_is_no_edge():
    ring = np.roll(np.eye(6), 1, axis=1)
    blocks = scipy.sparse.bsr_matrix(ring + ring.T, blocksize=(3, 3))
    assert mincycle.rips(blocks).diagrams[1].tolist() == [[1, np.inf]]


def test_columns_of_an_array():
    wide = np.c_[RANDOM.random(30), POINTS, POINTS.x / 20]
    for columns in ([2, 3], "2-3"):
        found = outcome(mincycle.rips, wide, columns=columns)
        assert found == outcome(mincycle.rips, POINTS)
    np.save("x.npy", wide)
    assert outcome(mincycle.rips, "x.npy", columns="2-3") == found
    balls = outcome(mincycle.alpha, wide, columns=[2, 3], radius_column=4)
    assert balls == outcome(mincycle.alpha, POINTS, radii=wide[:, 3])
    signal = outcome(mincycle.cubical, wide[:, 1])
    assert outcome(mincycle.cubical, wide, columns=2) == signal
    assert outcome(mincycle.cubical, POINTS, columns="x") == signal
    # A heading comes before a number.
    assert outcome(mincycle.rips, pd.DataFrame(wide), columns=[1, 2]) == found


def test_a_series_is_matched_by_its_index():
    for frame in [POINTS, FRAMES["names"]]:
        radii = frame.x / 10
        right = outcome(mincycle.alpha, frame, radii=radii.to_numpy())
        assert outcome(mincycle.alpha, frame, radii=radii.sort_values()) == right
        with pytest.raises(ValueError, match="its index, which lacks"):
            mincycle.alpha(frame, radii=radii.iloc[1:])
    cycle = mincycle.rips(POINTS, labels=pd.Series(NAMES)[::-1]).optimize()[0]
    assert cycle.labels == [NAMES[vertex] for vertex in cycle.vertices]


HUGE = 2**53 + np.array([[0, 0], [1, 0], [1, 1], [0, 1], [9, 9]])


@pytest.mark.parametrize(
    "holder",
    [
        np.array,
        np.ma.masked_array,
        np.ndarray.tolist,
        pd.DataFrame,
        lambda x: x.astype("O"),
    ],
)
def test_integers_that_would_merge_are_refused(holder):
    for builder in (mincycle.rips, mincycle.alpha, mincycle.cubical):
        with pytest.raises(ValueError, match="9007199254740993 has no equal"):
            builder(holder(HUGE))
    assert len(mincycle.rips(holder(HUGE % 2 * 2**60)).diagrams[1]) == 1


def test_a_report_has_floats_and_the_labels_as_given(square):
    labels = ["=a", "-b", "+c", "@d"]
    table = mincycle.rips(square, labels=labels).optimize().to_pandas()
    assert table.labels[0] == "; ".join(labels)
    assert table.birth.dtype == table.cost.dtype == np.float64
