"""Whatever holds the data, the result is that of the commands."""

import io
from fractions import Fraction
from pathlib import Path

import ase.build
import ase.io
import gudhi
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from scipy.spatial.distance import pdist, squareform

import mincycle


def same_bars(ours, theirs):
    pairs = zip(ours.diagrams, theirs.diagrams, strict=True)
    return all(np.array_equal(a, b) for a, b in pairs)


LAYOUTS = {
    **{
        name: lambda x, name=name: x.astype(name)
        for name in ["i1", "u2", ">i4", "u8", "f2", "f4", ">f8", "longdouble", "O"]
    },
    "fortran": np.asfortranarray,
    "strided": lambda x: np.repeat(np.repeat(x, 2, 0), 3, 1)[::2, ::3],
    "backwards": lambda x: x[::-1, ::-1].copy()[::-1, ::-1],
    "masked": np.ma.masked_array,
    "lists": np.ndarray.tolist,
    "fractions": lambda x: [[Fraction(int(it)) for it in row] for row in x],
    "nullable": lambda x: pd.DataFrame(x).astype("Int64"),
}


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
def test_type_order_and_stride_do_not_matter(layout, cloud, field):
    points = (100 * cloud).astype(int)
    assert same_bars(mincycle.rips(layout(points)), mincycle.rips(points))
    assert same_bars(mincycle.alpha(layout(points)), mincycle.alpha(points))
    assert same_bars(mincycle.cubical(layout(field)), mincycle.cubical(field))


@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({"dim": 2, "threshold": 0.4}, "--dim 2 --threshold 0.4"),
        ({"metric": "manhattan"}, "--metric manhattan"),
        ({"landmarks": np.int64(30)}, "--landmarks 30"),
        ({"period": [1, np.inf]}, "--period 1,inf"),
        ({"box": np.array([[1, 0], [-0.2, 1]])}, "--box 1,0,-0.2,1"),
        ({"period": 1, "repeat": (1, 2)}, "--period 1 --repeat 1,2"),
    ],
)
def test_points(options, flags, cloud, agree):
    np.save("x.npy", cloud)
    agree(mincycle.rips(cloud, **options).optimize(), f"rips-build x.npy {flags}")


def test_balls(cloud, agree):
    table = pd.DataFrame(np.c_[cloud, cloud[::-1, 0] / 20], columns=["x", "y", "r"])
    table.index = [f"ball{row}" for row in table.index]
    table.to_csv("x.csv")
    command = "alpha-build x.csv --radius-column r --values radius --period 1"
    options = {"values": "radius", "period": 1}
    agree(mincycle.alpha(table, radius_column="r", **options).optimize(), command)
    by_row = mincycle.alpha(cloud, radii=table.r, labels=table.index, **options)
    agree(by_row.optimize(), command)


@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({}, ""),
        ({"pixels": "cells", "superlevel": True}, "--pixels cells --superlevel"),
        ({"periodic": True, "spacing": (2, 0.5)}, "--periodic --spacing 2,0.5"),
        ({"periodic": 0}, "--periodic=0"),
        ({"periodic": [False, True], "threshold": 20}, "--periodic=1 --threshold 20"),
        ({"distance_transform": 8}, "--distance-transform 8"),
    ],
)
def test_images(options, flags, field, agree):
    np.save("x.npy", field)
    agree(mincycle.cubical(field, **options).optimize(), f"cube-build x.npy {flags}")


def test_distances(cloud, agree):
    matrix = squareform(pdist(cloud))
    np.save("x.npy", matrix)
    for data in [matrix, pdist(cloud), "x.npy"]:
        agree(mincycle.rips(data, distances=True).optimize(), "rips-build x.npy")
        assert same_bars(mincycle.rips(data), mincycle.rips(data, distances=True))
    for data in [matrix, pd.DataFrame(matrix), "x.npy"]:
        cycle = mincycle.rips(data, distances=False).optimize()[0]
        assert cycle.coordinates.shape[1] == len(matrix)


def test_a_frame_of_correlations_is_matched_by_its_names(agree):
    table = (
        pd.DataFrame(np.random.default_rng(0).random((6, 25))).add_prefix("g").corr()
    )
    table.to_csv("x.csv")
    shuffled = table.sample(frac=1, axis=1, random_state=0)
    cycles = mincycle.rips(shuffled, similarity="one-minus").optimize()
    agree(cycles, "rips-build x.csv --similarity one-minus")
    assert cycles[0].labels == list(table.index[cycles[0].vertices])


def test_columns_of_a_frame(square):
    table = pd.DataFrame(square, index=list("abcd"), columns=["x", "y"]).assign(
        kind="p"
    )
    assert mincycle.rips(table, columns=["x", "y"]).optimize()[0].labels == list("abcd")
    assert mincycle.rips(table).optimize()[0].labels == list("abcd")
    with pytest.raises(ValueError, match='asks for "z"'):
        mincycle.rips(table, columns=["x", "z"])


@pytest.mark.parametrize("kind", ["csr_matrix", "csc_array", "lil_matrix", "dok_array"])
def test_sparse_matrices(kind, cloud, agree):
    matrix = squareform(pdist(cloud))
    matrix[matrix > 0.25] = 0
    scipy.io.mmwrite("x.mtx", scipy.sparse.coo_matrix(matrix), precision=17)
    for half in [matrix, np.triu(matrix)]:
        sparse = getattr(scipy.sparse, kind)(half)
        agree(mincycle.rips(sparse).optimize(), "rips-build x.mtx")


def test_a_stored_zero_is_an_edge_and_repeated_entries_add_up():
    entries = ([0.0, 1, 2], ([0, 1, 1], [1, 2, 2]))
    bars = mincycle.rips(scipy.sparse.coo_matrix(entries, shape=(4, 4)))
    assert bars.diagrams[0].tolist() == [[0, 3], [0, np.inf], [0, np.inf]]


def test_atoms(agree):
    atoms = ase.build.bulk("SiC", "zincblende", 4.36).repeat(3)
    atoms.rattle(0.05)
    ase.io.write("x.extxyz", atoms)
    atoms = ase.io.read("x.extxyz")
    bars = mincycle.alpha(atoms, periodic=True, radii={"Si": 1.1, "C": 0.7})
    agree(bars.optimize(), "alpha-build x.extxyz --periodic --radii Si=1.1,C=0.7")
    bars = mincycle.rips(atoms, periodic=False, atoms="Si", threshold=4)
    agree(bars.optimize(), "rips-build x.extxyz --no-periodic --atoms Si --threshold 4")


def test_atoms_wrap_as_they_declare():
    def essential(atoms, **options):
        diagrams = mincycle.alpha(atoms, **options).diagrams
        return [int(np.isinf(bars[:, 1]).sum()) for bars in diagrams]

    atoms = ase.build.bulk("Si", cubic=True)
    assert essential(atoms) == essential(atoms, periodic=atoms.pbc) == [1, 3, 3]
    assert essential(atoms, radii=[0.5] * 8, labels="abcdefgh") == [1, 3, 3]
    assert essential(atoms, periodic=True, repeat="auto") == [1, 3, 3]
    assert essential(atoms, periodic=(True, True, False)) == [1, 2, 1]
    assert essential(atoms, periodic=False) == [1, 0, 0]


def test_a_simplex_tree(cloud):
    tree = gudhi.AlphaComplex(points=cloud).create_simplex_tree()
    tree.compute_persistence()
    theirs = sorted(tree.persistence_intervals_in_dimension(1).tolist())
    bars = mincycle.rips(tree, points=cloud)
    assert bars.diagrams[1].tolist() == theirs
    costs = [cycle.cost for cycle in mincycle.alpha(cloud).optimize()]
    assert [cycle.cost for cycle in bars.optimize()] == pytest.approx(costs)


def test_files():
    text = "name;x;y\na;0;0\nb;1,5;0\nc;1,5;1,5\nd;0;1,5\n"
    Path("x.csv").write_text(text)
    for file in ["x.csv", Path("x.csv"), io.StringIO(text), io.BytesIO(text.encode())]:
        cycle = mincycle.rips(file).optimize()[0]
        assert (cycle.cost, cycle.labels) == (6, list("abcd"))


@pytest.mark.parametrize(
    ("builder", "data", "options", "flags"),
    [
        ("rips", [[0, 1], [np.nan, 2], [1, 1]], {}, ""),
        ("rips", [[0, 1], [2, 0]], {"distances": True}, "--format distance"),
        ("rips", [[0, -1], [-1, 0]], {"distances": True}, "--format distance"),
        ("rips", np.ones((3, 2, 2)), {}, ""),
        ("rips", np.ones((0, 2)), {}, ""),
        ("rips", np.ones((3, 2)), {"dim": 30}, "--dim 30"),
        ("rips", np.ones((3, 2)), {"max_points": 2}, "--max-points 2"),
        ("rips", np.ones((3, 2)), {"metric": "taxi"}, "--metric taxi"),
        ("rips", np.ones((3, 2)), {"threshold": np.nan}, "--threshold nan"),
        ("rips", [[0, 1], [2**62 + 1, 2], [5, 5]], {}, ""),
        ("rips", np.corrcoef(np.random.default_rng(0).random((9, 4))), {}, ""),
        ("alpha", np.ones((5, 4)), {}, ""),
        ("cubical", np.ones((3, 3, 3)), {"periodic": [1, 1, 1]}, "--periodic=1,1,1"),
        ("alpha", np.ones((5, 2)), {"period": [1, 1, 1]}, "--period 1,1,1"),
        ("cubical", [[0, 1], [np.nan, 2]], {}, ""),
        ("cubical", [[0, 1], [2**62 + 1, 2]], {}, ""),
        ("cubical", np.ones((2, 2, 2, 2)), {}, ""),
    ],
)
def test_bad_input_has_the_message_of_the_command(builder, data, options, flags, shell):
    with pytest.raises(ValueError) as caught:
        getattr(mincycle, builder)(data, **options)
    np.save("x.npy", data)
    command = f"{builder.replace('cubical', 'cube')}-build x.npy -o out {flags}"
    said = shell(f"{command} || exit 1", 1)
    assert len(str(caught.value)) > 15 and str(caught.value) in " ".join(said.split())


@pytest.mark.parametrize(
    ("data", "options", "phrase"),
    [
        (np.ones((3, 2), complex), {}, "complex128"),
        ([["1", "2"]], {}, "real numbers"),
        ([[1, 2], [3]], {}, "real numbers"),
        (None, {}, "0 axes"),
        (np.ma.masked_equal([[1, 2], [3, 4], [5, 6]], 3), {}, "missing"),
        (scipy.sparse.eye(3, 4), {}, "must be square"),
        (scipy.sparse.eye(3), {}, "--diagonal"),
        (scipy.sparse.csr_matrix([[0, 1], [2, 0]]), {}, r"d\(1, 0\) is 2;"),
        (np.ones((3, 2)), {"labels": "ab"}, "3 points cannot have 2 labels"),
        (np.ones((3, 2)), {"skip_lines": 1}, "only to a file"),
        (np.ones((3, 2)), {"threads": 0}, "1 or more"),
    ],
)
def test_what_only_python_can_hold_is_refused_too(data, options, phrase):
    with pytest.raises(ValueError, match=phrase):
        mincycle.rips(data, **options)


def test_other_mistakes_have_their_usual_exceptions(square):
    with pytest.raises(FileNotFoundError, match="absent.csv"):
        mincycle.rips("absent.csv")
    with pytest.raises(TypeError, match="maxdim"):
        mincycle.rips(square, maxdim=2)
    with pytest.raises(ValueError, match="4 points cannot have 3 radii"):
        mincycle.alpha(square, radii=[1, 1, 1])


def test_a_large_array_is_read_alike_in_any_layout():
    points = np.random.default_rng(0).random((150, 2))
    square = np.linalg.norm(points[:, None] - points, axis=-1)
    nearly = square + np.triu(square) * 1e-13
    condensed = square[np.triu_indices(len(square), 1)]
    expected = list(mincycle.rips(condensed, distances=True))
    for matrix in square, square.T, square.repeat(2, axis=1)[:, ::2], nearly:
        assert list(mincycle.rips(matrix, distances=True)) == expected
