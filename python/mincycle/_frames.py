"""DataFrames and Series, as sources for the engine, which reads them by the rules for a table in a file."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ._core import Source
from ._numbers import array_source, is_a, names, real
from ._options import Options, plain

if TYPE_CHECKING:
    from ._core import _DataColumn


def is_frame(data: object) -> bool:
    return is_a(data, "pandas", "DataFrame")


def is_series(data: object) -> bool:
    return is_a(data, "pandas", "Series")


def has_only_numbers(frame: Any) -> bool:
    kinds = {dtype.kind for dtype in frame.dtypes}
    return kinds <= set("iuf") or kinds == {"b"}


def is_numbered(index: Any) -> bool:
    """Whether an index only counts from 0, as it does where none was given."""
    return bool(index.dtype.kind in "iu" and (index == np.arange(len(index))).all())


def number_column(values: Any, what: str) -> _DataColumn:
    array = real(values, what)
    kind = {"f": "float64", "u": "uint64"}.get(array.dtype.kind, "int64")
    return kind, array.astype(kind, copy=False).tobytes()


def frame_column(column: Any, what: str) -> _DataColumn:
    """Numbers stay numbers. All else, booleans and dates too, is the text that a file would have."""
    if column.dtype.kind in "iufc":
        return number_column(column, what)
    missing = column.isna().tolist()
    cells = zip(column.tolist(), missing, strict=True)
    return "text", ["" if is_missing else str(cell) for cell, is_missing in cells]


def by_heading(wish: object, headings: list[str]) -> object:
    """To the engine a number counts the columns from 1, but a frame may have it for a heading."""
    spelt = str(wish).strip()
    return headings.index(spelt) + 1 if spelt in headings else wish


def frame_source(frame: Any, options: Options) -> Source:
    """Puts the `options` that choose columns in the engine's terms."""
    headings = names(frame.columns)
    if (wishes := plain(options.get("columns"))) is not None:
        if not isinstance(wishes, list):
            wishes = str(wishes).split(",")
        options["columns"] = [by_heading(wish, headings) for wish in wishes]
    if (wish := options.get("radius_column")) is not None:
        among = names(frame.index) if options.get("transpose") else headings
        options["radius_column"] = by_heading(wish, among)
    if all(dtype.kind == "b" for dtype in frame.dtypes):
        frame = frame.astype(float)
    columns = [
        frame_column(it, f"the column {name!r:.40}") for name, it in frame.items()
    ]
    return Source.data_frame(headings, columns, names(frame.index))


def columns_source(data: Any) -> Source:
    """An array as a table without headings, so that `columns` can choose among them."""
    array = real(data)
    if array.ndim not in (1, 2):
        raise ValueError(
            f"columns applies to a table, and the array has {array.ndim} axes"
        )
    columns = [number_column(column, "the array") for column in np.atleast_2d(array.T)]
    return Source.data_frame([], columns, [])


def matrix_source(frame: Any, distances: bool | None) -> Source | None:
    """A square whose columns are named as its rows, or that is said to be distances, goes as an array. That is quicker."""
    rows, columns = frame.index, frame.columns
    if len(rows) != len(columns) or not has_only_numbers(frame):
        return None
    if rows.is_unique and set(rows) == set(columns):
        frame = frame.iloc[:, columns.get_indexer(rows)]
    elif not distances or set(names(rows)) == set(names(columns)):
        return None
    elif is_numbered(rows):
        rows = columns
    return array_source(frame).with_labels(names(rows))


def aligned(values: Any, index: Any, option: str) -> Any:
    """A Series in the order of the points' `index`. Anything else, or with no index to go by, is taken by position."""
    if not is_series(values) or index is None or values.index.equals(index):
        return values
    if not values.index.is_unique:
        cause = f"{option} is matched to the points by its index, which repeats a label"
    elif len(absent := index.difference(values.index, sort=False)):
        cause = f"{option} is matched to the points by its index, which lacks {absent.tolist()[0]!r:.40}"
    else:
        return values.reindex(index)
    raise ValueError(f"{cause}; .to_numpy() matches it by position")
