"""The keyword `bar`, which takes numbers, bars or a mask. The engine takes only numbers."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ._core import Stream
from ._items import Bar, Cycle
from ._options import Options
from ._phase import number_of, numbering_loops

# The numbers of bars, the bars or their cycles themselves, or a boolean for each.
Bars = int | Bar | Cycle | Iterable[int | Bar | Cycle]

# One bar of dimension 1, for `phase` and `turns`.
Loop = int | Bar | Cycle | Literal["longest"]


def numbering_bars(given: Options, stream: Stream | None) -> Options:
    """The same keywords, with their bars as numbers. `stream` is what they choose from, if that is one result."""
    given = numbering_loops(given, stream)
    chosen = given.get("bar")
    if stream is not None and stream.kind() == "rings":
        # Its items are no bars, so no mask fits them.
        stream = None
    if isinstance(chosen, Bar | Cycle):
        return {**given, "bar": number_of(chosen, stream)}
    if not isinstance(chosen, Iterable) or isinstance(chosen, str | bytes):
        return given
    items = (
        np.array(chosen, ndmin=1).tolist()
        if hasattr(chosen, "tolist")
        else list(chosen)
    )
    if items and all(isinstance(item, bool | np.bool_) for item in items):
        if stream is None:
            raise ValueError(
                "a mask fits one result; here, give the numbers of the bars"
            )
        numbers = masked(
            np.array(items), getattr(chosen, "index", None), stream, given.get("dim")
        )
        # A condition on a barcode may well hold for bars of dimension 0, which have no cycle.
        return {**given, "bar": numbers[numbers >= len(diagram_of(stream, 0))]}
    numbers_given = [
        number_of(item, stream) if isinstance(item, Bar | Cycle) else item
        for item in items
        if not (isinstance(item, Bar) and item.dim == 0)
    ]
    return {**given, "bar": numbers_given}


def diagram_of(stream: Stream, dim: int) -> NDArray[np.float64]:
    """The birth and the death of each bar of one dimension, by number."""
    return np.frombuffer(stream.diagram(dim)).reshape(-1, 2)


def diagram_order(diagram: NDArray[np.float64]) -> NDArray[np.intp]:
    """The order of the rows in `Barcode.diagrams`, where the bars that never die come last."""
    return np.isinf(diagram[:, 1]).argsort(kind="stable")


def masked(
    mask: NDArray[np.bool_], index: Any, stream: Stream, dim: int | None
) -> NDArray[np.intp]:
    """The numbers of the bars that a mask chooses. That of a Series has an `index`, which says what each row is."""
    numbers = np.array(stream.numbers(), np.intp)
    if hasattr(index, "to_numpy"):
        rows: NDArray[np.intp] = index.to_numpy()
        if index.name == "bar":
            return rows[mask]
        if rows.dtype.kind not in "iu" or rows.min() < 0 or rows.max() >= len(numbers):
            raise ValueError(
                "the index of the mask is not that of to_pandas(); give frame.bar[mask] in its place"
            )
        return numbers[rows[mask]]
    if len(mask) == len(numbers):
        return numbers[mask]
    if stream.kind() == "barcode" and dim is not None and 0 <= dim <= stream.dim():
        *lower, diagram = (diagram_of(stream, at) for at in range(dim + 1))
        if len(mask) == len(diagram):
            return diagram_order(diagram)[mask] + sum(map(len, lower))
    items = (
        "bars; one for the rows of diagrams[K] needs dim=K"
        if stream.kind() == "barcode"
        else "cycles"
    )
    raise ValueError(
        f"the mask has {len(mask)} values, and there are {len(numbers)} {items}"
    )
