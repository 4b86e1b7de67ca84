"""The data of `rips` and `alpha`, as sources for the engine. No other package is imported to recognise its types."""

from __future__ import annotations

import sys
from typing import Any

import numpy as np

from ._core import Source
from ._files import file_of
from ._frames import columns_source, frame_source, is_frame, is_series, matrix_source
from ._numbers import array_source, floats, is_a, names
from ._options import Options


def is_sparse(data: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(data))


def is_simplex_tree(data: object) -> bool:
    return hasattr(data, "get_simplices") and hasattr(data, "num_vertices")


def point_source(data: Any, options: Options, distances: bool | None) -> Source:
    """`distances` is None if the engine is to tell. Takes out of `options` those that it has obeyed."""
    if is_a(data, "ase", "Atoms"):
        return atom_source(data, options, bool(distances))
    if is_simplex_tree(data):
        return simplex_source(data)
    if is_sparse(data) or is_a(data, "networkx", "Graph"):
        if distances is False:
            raise ValueError(
                "a graph or a sparse matrix holds distances; "
                "leave out distances=False, or for points give a dense array"
            )
        return sparse_source(data) if is_sparse(data) else graph_source(data)
    if distances is not None and options.get("format") is None:
        options["format"] = "distance" if distances else "point-cloud"
    return file_of(data) or table_source(data, options, distances)


def length_source(lengths: Any, options: Options) -> Source:
    """Puts the `options` that choose the columns of the lengths in the engine's terms."""
    if is_a(lengths, "networkx", "Graph"):
        for attribute in ("length", "weight"):
            if any(attribute in known for *_, known in lengths.edges(data=True)):
                return graph_source(lengths, attribute)
        raise ValueError(
            "no edge of the graph of lengths has a length or a weight; give each one"
        )
    own = {"columns": options.get("lengths_columns")}
    source = point_source(lengths, own, None)
    options["lengths_columns"] = own["columns"]
    if (size := options.get("max_decompressed")) is not None:
        source = source.with_max_decompressed(int(size))
    return source


def table_source(data: Any, options: Options, distances: bool | None) -> Source:
    has_columns = options.get("columns") is not None
    if is_series(data) and not distances:
        data = data.to_frame()
    if is_frame(data):
        chooses = has_columns or options.get("radius_column") is not None
        if chooses or distances is False:
            return frame_source(data, options)
        return matrix_source(data, distances) or frame_source(data, options)
    if has_columns:
        return columns_source(data)
    return array_source(data)


def graph_source(graph: Any, attribute: str = "weight") -> Source:
    """A networkx graph, whose edges have this attribute for a distance, or 1 if none has it."""
    nodes = list(graph)
    if set(nodes) == set(range(len(nodes))):
        nodes.sort()
    number = {node: place for place, node in enumerate(nodes)}
    edges = list(graph.edges(data=attribute))
    weights = [weight for *_, weight in edges]
    if all(weight is None for weight in weights):
        weights = [1] * len(edges)
    rows, columns = (
        np.array([number[edge[end]] for edge in edges], np.uintp).tobytes()
        for end in (0, 1)
    )
    values = floats(weights, "the list of weights").tobytes()
    return Source.sparse(len(nodes), rows, columns, values).with_labels(names(nodes))


def sparse_source(matrix: Any) -> Source:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(
            f"a sparse matrix holds distances and must be square, but has the shape {matrix.shape}; "
            "for points, use .toarray()"
        )
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    # These formats store whole blocks or diagonals, and pad them with zeros.
    if matrix.format in ("bsr", "dia"):
        entries.eliminate_zeros()
    rows, columns = (at.astype(np.uintp).tobytes() for at in (entries.row, entries.col))
    values = floats(entries.data, "the matrix").tobytes()
    return Source.sparse(matrix.shape[0], rows, columns, values)


def simplex_source(tree: Any) -> Source:
    simplices = list(tree.get_simplices())
    if any(vertex < 0 for simplex, _ in simplices for vertex in simplex):
        raise ValueError("the simplex tree has a negative vertex; number them from 0")
    return Source.simplices(simplices)


def wrapping_sides(periodic: Any) -> list[bool]:
    """Whether each side of a cell wraps, from such as `atoms.pbc`."""
    sides = np.asarray(periodic)
    if sides.shape != (3,) or not np.isin(sides, (0, 1)).all():
        raise ValueError("periodic is True, False, or a boolean for each of 3 sides")
    return [bool(side) for side in sides]


def settle_periodic(options: Options) -> None:
    """Turns the keyword `periodic` into the switches `--periodic` and `--no-periodic`."""
    periodic = options.pop("periodic", None)
    if periodic is None:
        return
    if np.ndim(periodic) > 0:
        periodic, *others = set(wrapping_sides(periodic))
        if others:
            raise ValueError(
                "periodic can choose sides only for ASE's Atoms; "
                "give box, with zeros for a side that does not wrap"
            )
    if periodic in (False, 0):
        options["no_periodic"] = True
    else:
        options["periodic"] = periodic


def atom_source(atoms: Any, options: Options, distances: bool) -> Source:
    if distances:
        raise ValueError("atoms are points; leave out distances=True")
    wraps = atoms.pbc.tolist()
    if np.ndim(options.get("periodic", False)) > 0:
        wraps = wrapping_sides(options.pop("periodic"))
    source = Source.atoms(
        atoms.get_chemical_symbols(),
        floats(atoms.positions).tobytes(),
        atoms.cell.array.tolist(),
        wraps,
    )
    if (name := options.pop("radius_column", None)) is None:
        return source
    if name not in atoms.arrays:
        raise ValueError(f"radius_column asks for {name!r:.40}, which the atoms lack")
    return source.with_radii(floats(atoms.arrays[name], repr(name)).tobytes())
