"""The jobs that take several runs at once, or that may give a batch."""

from __future__ import annotations

from collections.abc import Iterable
from typing import IO, TYPE_CHECKING, Any

from . import _core
from ._batch import Batch, batch_or_result
from ._files import file_of, is_file
from ._options import RunOptions, gather, keywords, only_reporter, take_reporter
from ._results import Path, Result
from ._selection import numbering_bars
from ._tables import frame_of

if TYPE_CHECKING:
    from pandas import DataFrame
    from typing_extensions import Unpack

    from ._keywords import StatsKeywords

Run = Result | Batch | Path | IO[bytes]


def sources_of(runs: Iterable[Run], function: str) -> list[_core.Source]:
    if isinstance(runs, Result | Batch) or is_file(runs):
        raise TypeError(f"{function}() takes a list of results or files, not one alone")
    sources = []
    for run in runs:
        if isinstance(run, Result):
            sources.append(_core.Source.stream(run._stream))
        elif isinstance(run, Batch):
            sources.append(run._batch.source())
        elif source := file_of(run):
            sources.append(source)
        else:
            found = type(run).__name__
            raise TypeError(f"{function}() takes results or files, and not {found}")
    return sources


def load(path: Path | IO[bytes], **options: Unpack[RunOptions]) -> Any:
    """Reads what `save` or a command wrote, plain or gzipped.

    Returns `Cycles`, `Programs`, a `Barcode` or a `Batch`, as the file has them. For a filtration it computes the barcode.
    """
    source = file_of(path)
    if source is None:
        raise TypeError(f"load() takes a path or a file, and not {type(path).__name__}")
    with only_reporter("load", options) as reporter:
        return batch_or_result(_core.load(source, reporter))


def merge(
    shards: Iterable[Run], *, batch: bool = False, **options: Unpack[RunOptions]
) -> Any:
    """Joins all the shards of one run, as `cycle-cat` does. They are results or their files, in any order.

    Returns the `Cycles`, the `Programs` or the `Batch` that the whole run would have given. With `batch=True` it joins
    any results and batches into one `Batch`, in their order, as `cycle-cat --batch` does.
    """
    with only_reporter("merge", options) as reporter:
        return batch_or_result(
            _core.merge(sources_of(shards, "merge"), batch, reporter)
        )


def stats(runs: Iterable[Run], **options: Unpack[StatsKeywords]) -> DataFrame:
    """The table of `cycle-stats` for several barcodes, cycles or batches, which are results or their files.

    There is a row for each bar of each run. `summary=True` pools the runs, `compare=True` sets them against each other,
    and `by_bar=True` does that for each bar. Rows name a file by its path, and a result by its place, as in "input 2".
    """
    given = gather(locals(), "runs")
    with take_reporter(given) as reporter:
        sources = sources_of(runs, "stats")
        known = keywords("stats", numbering_bars(given, None))
        return frame_of(_core.stats(sources, known, reporter))
