"""What users hold in Python, as sources for the engine. No other package is imported to recognise its types."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._core import Source
from ._options import Options, plain
from ._report import warn

# Any of these says that a table is a matrix.
MATRIX_OPTIONS = ("symmetrize", "diagonal", "similarity", "missing")


def is_a(data: object, module: str, name: str) -> bool:
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and isinstance(data, kind)


def is_sparse(data: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(data))


def path_or_content(data: Any) -> str | bytes | None:
    """The name of a file that is given by its path, or the content of one that is open."""
    if isinstance(data, str | os.PathLike):
        return os.fsdecode(data)
    if isinstance(data, io.IOBase):
        content = data.read()
        return content.encode() if isinstance(content, str) else bytes(content)
    return None


def file_of(data: Any) -> Source | None:
    """The source for a path or an open file."""
    file = path_or_content(data)
    if file is None:
        return None
    return Source.file(file) if isinstance(file, str) else Source.content(file)


def table_file(table: Any, option: str) -> str | bytes | None:
    """A table to import, if one is given: a path, an open file or a DataFrame."""
    if is_a(table, "pandas", "DataFrame"):
        return str(table.to_csv(index=False)).encode()
    file = path_or_content(table)
    if file is None and table is not None:
        found = type(table).__name__
        raise TypeError(f"{option} takes a path, a file or a DataFrame, not {found}")
    return file


def real(data: Any, what: str = "the array") -> NDArray[Any]:
    """An array of booleans, integers or floats of up to 64 bits. What is masked or missing becomes NaN."""
    if is_a(data, "numpy.ma", "MaskedArray"):
        return np.where(np.ma.getmaskarray(data), np.nan, real(data.data, what))
    try:
        array = np.asarray(data)
        if array.dtype.kind == "O":
            if any(isinstance(item, str | bytes | complex) for item in array.flat):
                raise ValueError("some items are text or complex")
            missing = getattr(sys.modules.get("pandas"), "NA", None)
            items = [np.nan if item is missing else item for item in array.flat]
            return np.array(items, np.float64).reshape(array.shape)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{what} is no table of real numbers: {error}") from None
    if array.dtype.kind not in "biuf":
        raise ValueError(f"{what} has the type {array.dtype}, and needs real numbers")
    return array if array.dtype.itemsize <= 8 else array.astype(np.float64)


def floats(data: Any, what: str = "the array") -> NDArray[np.float64]:
    return real(data, what).astype(np.float64, copy=False)


def image_source(data: Any) -> Source:
    """An array goes as a NumPy file, which keeps it as small as it is."""
    if source := file_of(data):
        return source
    content = io.BytesIO()
    np.save(content, real(data), allow_pickle=False)
    return Source.content(content.getvalue())


def point_source(data: Any, options: Options, distances: bool | None) -> Source:
    """Data for `rips`, or with `distances` None for `alpha`. Takes out of `options` those that it has obeyed."""
    if distances and options.get("format") is None and is_file_or_table(data):
        options["format"] = "distance"
    if source := file_of(data):
        return source
    if is_sparse(data):
        return sparse_source(data)
    if is_a(data, "ase", "Atoms"):
        return atom_source(data, options, bool(distances))
    if is_simplex_tree(data):
        return simplex_source(data)
    is_matrix = distances or any(options.get(name) for name in MATRIX_OPTIONS)
    labels = None
    if is_a(data, "pandas", "DataFrame"):
        data, labels = frame_values(data, options, bool(is_matrix))
    elif is_a(data, "pandas", "Series") and not is_matrix:
        labels = data.index
    array = floats(data)
    if options.get("format") is None and not is_matrix:
        options["format"] = "point-cloud"
        if distances is not None:
            doubt_points(array)
    source = Source.array(array.tobytes(), array.shape)
    return source if labels is None else source.with_labels(names(labels))


def is_simplex_tree(data: object) -> bool:
    return hasattr(data, "get_simplices") and hasattr(data, "num_vertices")


def is_file_or_table(data: object) -> bool:
    return not (is_sparse(data) or is_simplex_tree(data))


def names(labels: Iterable[object]) -> list[str]:
    return [str(label) for label in labels]


def doubt_points(array: NDArray[np.float64]) -> None:
    if array.ndim == 1 and array.size > 2:
        found = "the vector is read as points on a line"
        warn(f"{found}; for SciPy's condensed distances, give distances=True")
    elif array.ndim == 2 and 2 < len(array) == array.shape[1]:
        diagonal = array.diagonal()
        if (diagonal == diagonal[0]).all() and np.allclose(array[0], array[:, 0]):
            found = "the array is read as points, but looks like a matrix"
            remedy = "give distances=True or a similarity, or format='point-cloud'"
            warn(f"{found}; {remedy}")


def place_of(wish: object, frame: Any, option: str) -> int:
    """The place of a column that is named, or else numbered from 1."""
    spelt, known = str(wish).strip(), names(frame.columns)
    if spelt in known:
        return known.index(spelt)
    if spelt.isdecimal() and 1 <= int(spelt) <= len(known):
        return int(spelt) - 1
    raise ValueError(f"{option} asks for {wish!r}, which the table lacks")


def frame_values(frame: Any, options: Options, is_matrix: bool) -> tuple[Any, Any]:
    """The numbers of a DataFrame, and the labels of its points."""
    places = list(range(frame.shape[1]))
    if (chosen := options.pop("columns", None)) is not None:
        wishes = plain(chosen)
        if not isinstance(wishes, list):
            wishes = str(wishes).split(",")
        places = [place_of(wish, frame, "columns") for wish in wishes]
    is_transposed = options.get("transpose") and not is_matrix
    if options.get("radius_column") is not None and not is_transposed:
        place = place_of(options["radius_column"], frame, "radius_column")
        places += [] if place in places else [place]
        options["radius_column"] = places.index(place) + 1
    frame = frame.iloc[:, places]
    rows, columns = frame.index, frame.columns
    if is_matrix and rows.is_unique and set(rows) == set(columns):
        frame = frame.iloc[:, rows.get_indexer(columns).argsort()]
    values = [floats(column, f"the column {name!r}") for name, column in frame.items()]
    return np.array(values).T, columns if is_transposed else rows


def sparse_source(matrix: Any) -> Source:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(
            f"a sparse matrix holds distances and must be square, but has the shape {matrix.shape}; "
            "for points, use .toarray()"
        )
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    rows, columns = (at.astype(np.uintp).tobytes() for at in (entries.row, entries.col))
    values = floats(entries.data, "the matrix").tobytes()
    return Source.sparse(matrix.shape[0], rows, columns, values)


def simplex_source(tree: Any) -> Source:
    simplices = list(tree.get_simplices())
    if any(vertex < 0 for simplex, _ in simplices for vertex in simplex):
        raise ValueError("the simplex tree has a negative vertex; number them from 0")
    return Source.simplices(simplices)


def atom_source(atoms: Any, options: Options, distances: bool) -> Source:
    if distances:
        raise ValueError("atoms are points; leave out distances=True")
    is_settled = any(options.get(n) is not None for n in ("periodic", "period", "box"))
    if atoms.pbc.any() and atoms.cell.rank and not is_settled:
        warn(
            "the atoms have a periodic cell, in which nothing wraps without periodic=True; "
            "periodic=False says that this is meant"
        )
    source = Source.atoms(
        atoms.get_chemical_symbols(),
        floats(atoms.positions).tobytes(),
        atoms.cell.array.tolist(),
        atoms.pbc.tolist(),
    )
    if (name := options.pop("radius_column", None)) is None:
        return source
    if name not in atoms.arrays:
        raise ValueError(f"radius_column asks for {name!r}, which the atoms lack")
    return source.with_radii(floats(atoms.arrays[name], repr(name)).tobytes())
