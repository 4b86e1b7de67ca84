"""Signals, and the values of vertices."""

import gudhi
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import mincycle

SIGNAL = np.sin(np.arange(105) / 4) + np.random.default_rng(3).normal(3, 0.05, 105)


def test_a_signal_gives_the_bars_of_its_delays(agree):
    expected = list(mincycle.rips(np.c_[SIGNAL[:-12], SIGNAL[6:-6], SIGNAL[12:]]))
    for signal in [SIGNAL, SIGNAL.tolist(), SIGNAL[None], pd.Series(SIGNAL)]:
        for delays in [(3, 6), "3:6", np.array([3, 6])]:
            assert list(mincycle.rips(signal, delays=delays)) == expected
    frame = pd.DataFrame({"time": np.arange(105) / 10, "volts": SIGNAL})
    assert list(mincycle.rips(frame, delays=(3, 6), columns="volts")) == expected
    np.save("signal.npy", SIGNAL)
    cycles = mincycle.alpha(SIGNAL, delays=2).optimize()
    agree(cycles, "alpha-build signal.npy --delays 2")


def test_the_points_of_a_signal_have_the_names_of_their_first_values():
    days = pd.date_range("2020-01-01", periods=105)
    names = [str(day) for day in days]
    for signal, labels in [(pd.Series(SIGNAL, days), None), (SIGNAL, names)]:
        (loop,) = mincycle.rips(signal, delays=2, labels=labels).optimize(top=1)
        assert list(loop.labels) == [names[vertex] for vertex in loop.vertices]


def test_a_signal_needs_delays_and_no_gap():
    # This is also the length of the distances among 15 points.
    for signal in [SIGNAL, SIGNAL - 3, SIGNAL[1:], pd.Series(SIGNAL)]:
        with pytest.raises(ValueError, match="delays"):
            mincycle.rips(signal)
    with pytest.raises(ValueError, match=r"line 3\b.*fill the gap"):
        mincycle.rips(pd.Series([1, 2, np.nan, 1, 3]), delays=2)
    with pytest.raises(ValueError, match="N:LAG"):
        mincycle.rips(SIGNAL, delays=0)


def test_the_nodes_of_a_graph_find_their_values():
    graph = nx.cycle_graph("abcd")
    nx.set_edge_attributes(graph, 2.5, "weight")
    loads = {"d": 4.0, "b": -2.0, "a": -3.0, "c": 1.0}
    nx.set_node_attributes(graph, loads, "load")
    table = pd.DataFrame({"rank": [1, 2, 3, 4], "load": loads.values()}, list(loads))
    table.to_csv("loads.csv")
    for options in [
        {"vertex_values": [-3, -2, 1, 4]},
        {"vertex_values": loads},
        {"vertex_values": pd.Series(loads)},
        {"vertex_values": pd.Series([-3, -2, 1, 4])},
        {"vertex_values": table, "value_column": "load"},
        {"vertex_values": "loads.csv", "value_column": "load"},
        {"value_column": "load"},
    ]:
        bars = mincycle.rips(graph, **options)
        assert [it.tolist() for it in bars.diagrams] == [[[-3, np.inf]], [[4, np.inf]]]
        assert bars.optimize()[0].cost == 10
    bars = mincycle.rips(graph, vertex_values=loads, superlevel=True, threshold=2)
    assert [it.tolist() for it in bars.diagrams] == [[[-4, np.inf]], []]
    with pytest.raises(ValueError, match="4 vertices, but 3 values"):
        mincycle.rips(graph, vertex_values=[1, 2, 3])
    with pytest.raises(ValueError, match="'mass'.*'load'"):
        mincycle.rips(graph, value_column="mass")


def test_a_simplex_tree_takes_values_and_points(square):
    tree = gudhi.SimplexTree()
    for side in range(4):
        tree.insert([side, (side + 1) % 4, 4])
    points = np.r_[square, [[0.5, 0.5]]]
    heights = pd.Series([9, 0, 0, 1, 0], [4, 0, 1, 2, 3])
    (loop,) = mincycle.rips(tree, vertex_values=heights, points=points).optimize()
    assert (loop.birth, loop.death, loop.cost) == (1, 9, 4)
