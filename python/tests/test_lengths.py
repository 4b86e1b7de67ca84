"""`lengths` takes all that `data` does, and gives what `rips-build --lengths` gives."""

import networkx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from scipy.spatial.distance import pdist, squareform

import mincycle

NAMES = [f"region {number}" for number in range(30)]
RANDOM = np.random.default_rng(4)
CORRELATIONS = pd.DataFrame(RANDOM.normal(size=(40, 30)), columns=NAMES).corr()
PLACES = pd.DataFrame(RANDOM.integers(0, 50, (30, 3)), NAMES, ["x", "y", "z"])
MATRIX = pd.DataFrame(squareform(pdist(PLACES)), NAMES, NAMES)
ORDER = RANDOM.permutation(NAMES)
SHUFFLED = MATRIX.loc[ORDER, ORDER]


def graph():
    return networkx.from_pandas_adjacency(SHUFFLED)


def graph_with_both():
    both = graph()
    for *_, known in both.edges(data=True):
        known.update(length=known["weight"], weight=1)
    return both


FORMS = {
    "path": lambda: "places.csv",
    "points": PLACES.to_numpy,
    "named points": lambda: PLACES.loc[ORDER],
    "unnamed points": lambda: PLACES.reset_index(drop=True),
    "matrix": MATRIX.to_numpy,
    "named matrix": lambda: SHUFFLED,
    "condensed": lambda: pdist(PLACES),
    "sparse": lambda: scipy.sparse.triu(MATRIX.to_numpy()),
    "graph": graph,
    "graph with both": graph_with_both,
    "table of edges": lambda: networkx.to_pandas_edgelist(graph()),
    "array of edges": lambda: np.column_stack([*np.triu_indices(30, 1), pdist(PLACES)]),
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_every_form_gives_the_lengths_of_the_commands(form, shell):
    CORRELATIONS.to_csv("correlations.csv")
    PLACES.loc[ORDER].to_csv("places.csv")
    bars = mincycle.rips(CORRELATIONS, similarity="one-minus", lengths=form())
    build = "rips-build correlations.csv --similarity one-minus --lengths places.csv"
    shell(f"{build} | persist | lp-emit | lp-solve | cycle-stats -o theirs.csv")
    ours, theirs = bars.optimize().to_pandas(), pd.read_csv("theirs.csv")
    assert len(ours) > 5 and np.allclose(ours["length"], theirs["length"], rtol=1e-12)


def test_columns_choose_the_coordinates_and_a_batch_shares_the_lengths():
    atlas = PLACES.assign(volume=np.sqrt(np.arange(30))).loc[ORDER]
    options = {"similarity": "one-minus", "lengths_columns": ["x", "y", "z"]}
    batch = mincycle.rips([CORRELATIONS] * 2, batch=True, lengths=atlas, **options)
    alone = mincycle.rips(CORRELATIONS, similarity="one-minus", lengths=MATRIX)
    assert [bars.info()["hash"] for bars in batch] == [alone.info()["hash"]] * 2


def test_a_fault_names_its_edge_or_its_label():
    ring = networkx.cycle_graph(["a", "b", "c", "d"])
    with pytest.raises(ValueError, match="has a length or a weight"):
        mincycle.rips(ring, lengths=ring)
    networkx.set_edge_attributes(ring, 1.0, "length")
    ring.edges["b", "c"]["length"] = -2
    with pytest.raises(ValueError, match='"b" and "c" has the negative length -2'):
        mincycle.rips(ring, lengths=ring)
    del ring.edges["b", "c"]["length"]
    with pytest.raises(ValueError, match='"b" and "c" has no finite length'):
        mincycle.rips(ring, lengths=ring)
    with pytest.raises(ValueError, match='the lengths: the label "region 0" matches'):
        mincycle.rips(ring, lengths=MATRIX)
