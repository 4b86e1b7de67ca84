"""The same feature in several runs, and the bars that make up cycles of one's own."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _core
from ._batch import Batch
from ._chain import Chain
from ._files import is_file, table_file
from ._items import Cycle, Ring
from ._numbers import is_a
from ._options import gather, keywords, take_reporter
from ._results import Result
from ._runs import Run, sources_of
from ._selection import numbering_bars
from ._tables import frame_of

if TYPE_CHECKING:
    from pandas import DataFrame
    from typing_extensions import Unpack

    from ._keywords import MatchKeywords


def match(
    reference: Run,
    others: Run | Iterable[Run] | None = None,
    *,
    cycles: Any = None,
    **options: Unpack[MatchKeywords],
) -> DataFrame:
    """The table of `cycle-match`: which bar of each other run is the same feature as each bar of the reference.

    Args:
        reference: Cycles or a barcode, as a result or a file.
        others: A result, a `Batch` such as `rips(points, sample=500, resample=10)`, a file, or a list of those.
        cycles: In place of `others`, cycles of your own to place in the reference. Each is a loop's vertices in walking
            order, a `Cycle`, a `Chain`, or a dict from cells to coefficients. Give a list of them, a dict of them by name,
            or the command's table as a DataFrame or a file.
        **options: `summary=True` gives each bar's prevalence. `method` is "union" or "rows". A selection such as `top=5`
            chooses among the reference's bars. There are also `threads`, `quiet`, `verbose` and `max_edges`.
    """
    given = gather(locals(), "reference", "others", "cycles")
    if others is None and cycles is None:
        raise TypeError("match() needs other runs to look in, or cycles to place")
    is_one = isinstance(others, Result | Batch) or is_file(others)
    listed: Any = [others] if is_one else others
    with take_reporter(given) as reporter:
        (source,) = sources_of([reference], "match")
        runs = [] if others is None else sources_of(listed, "match")
        stream = reference._stream if isinstance(reference, Result) else None
        known = keywords("match", numbering_bars(given, stream))
        table = None if cycles is None else table_of(cycles)
        return frame_of(_core.match_runs(source, runs, table, known, reporter))


def table_of(cycles: Any) -> _core.Source:
    """The table that the command would read."""
    if is_a(cycles, "pandas", "DataFrame"):
        # pandas would write a long array with some of it left out.
        cycles = cycles.map(lambda it: it.tolist() if hasattr(it, "tolist") else it)
    elif not is_file(cycles):
        cycles = io.StringIO(text_of(cycles))
    file = table_file(cycles, "cycles")
    if isinstance(file, str):
        return _core.Source.file(file)
    return _core.Source.content(file or b"")


def text_of(cycles: Any) -> str:
    """A row for each cell of each cycle. Without names they are numbered from 0, and a `Cycle` by its bar."""
    if isinstance(cycles, Cycle | Ring | Chain):
        cycles = [cycles]
    if not isinstance(cycles, Iterable):
        raise TypeError(f"cycles takes cycles or a table, not {type(cycles).__name__}")
    named = list(cycles.items() if hasattr(cycles, "items") else enumerate(cycles))
    if named and all(np.isscalar(cycle) for _, cycle in named):
        named = [(0, cycles)]
    elif isinstance(cycles, Result) and all(isinstance(it, Cycle) for _, it in named):
        named = [(cycle.bar, cycle) for _, cycle in named]
    text = io.StringIO()
    rows = csv.writer(text, quoting=csv.QUOTE_ALL)
    rows.writerow(["cycle", "coefficient", "simplex"])
    for name, cycle in named:
        terms = terms_of(cycle)
        if not terms:
            raise ValueError(f"cycle {name!r} is empty, or has only one vertex")
        rows.writerows((name, it, " ".join(map(str, cell))) for cell, it in terms)
    return text.getvalue()


def terms_of(cycle: Any) -> list[tuple[Iterable[object], object]]:
    if isinstance(cycle, Cycle):
        cycle = cycle.chain
    if isinstance(cycle, Chain | Mapping):
        return list(dict(cycle).items())
    walk = np.asarray(cycle.vertices if isinstance(cycle, Ring) else cycle)
    if walk.ndim != 1:
        raise ValueError("a loop is a flat list of its vertices, in walking order")
    steps = zip(walk.tolist(), np.roll(walk, -1).tolist(), strict=True)
    return [(step, 1) for step in steps if step[0] != step[1]]
