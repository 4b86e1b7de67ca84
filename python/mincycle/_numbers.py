"""Whatever holds numbers, as NumPy arrays. No other package is imported to recognise its types."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._core import Source, require_exact

# Every integer up to this size equals a 64-bit float.
LARGEST_SAFE = 2**53

# How many floats go to the engine at a time: few enough to stay in the cache.
PIECE = 2**13


def is_a(data: object, module: str, name: str) -> bool:
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and isinstance(data, kind)


def names(labels: Iterable[object]) -> list[str]:
    return [str(label) for label in labels]


def real(data: Any, what: str = "the array", masked: float = np.nan) -> NDArray[Any]:
    """An array of booleans, integers or floats of up to 64 bits. What is missing becomes NaN."""
    if is_a(data, "numpy.ma", "MaskedArray"):
        return np.where(np.ma.getmaskarray(data), masked, floats(data.filled(0), what))
    try:
        array = np.asarray(data)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{what} is no table of real numbers: {error}") from None
    if array.dtype.kind == "O":
        return floats_of_objects(array, what)
    if array.dtype.kind not in "biuf":
        kind = array.dtype.name
        raise ValueError(f"{what} has the type {kind}, and needs real numbers")
    return array if array.dtype.itemsize <= 8 else array.astype(np.float64)


def floats_of_objects(array: NDArray[Any], what: str) -> NDArray[np.float64]:
    try:
        if any(isinstance(item, str | bytes | complex) for item in array.flat):
            raise ValueError("some items are text or complex")
        missing = getattr(sys.modules.get("pandas"), "NA", None)
        items = [np.nan if item is missing else item for item in array.flat]
        values = np.array(items, np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{what} is no table of real numbers: {error}") from None
    large = (items[at] for at in np.flatnonzero(abs(values) >= LARGEST_SAFE))
    require_exact(
        [it for it in large if isinstance(it, Integral) and abs(int(it)) < 2**127]
    )
    return values.reshape(array.shape)


def floats(data: Any, what: str = "the array") -> NDArray[np.float64]:
    """The same as floats. Integers that this would round are refused."""
    array = real(data, what)
    values = array.astype(np.float64, copy=False)
    if array.dtype.kind in "iu" and array.dtype.itemsize == 8:
        require_exact(array[abs(values) >= LARGEST_SAFE].tolist())
    return values


def array_source(data: Any) -> Source:
    """The floats as a source for the engine, which copies them a piece at a time."""
    array = floats(data)
    rows = np.atleast_1d(array)
    step = max(1, PIECE * len(rows) // max(1, rows.size))
    pieces = (rows[at : at + step].tobytes() for at in range(0, len(rows), step))
    return Source.array(pieces, array.shape)
