"""Many results that go through each step together, as a batch of the commands does."""

from __future__ import annotations

import operator
import os
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import IO, TYPE_CHECKING, Any, NamedTuple, overload

from . import _core
from ._options import Options, keywords, take_reporter
from ._report import Reporter
from ._results import Barcode, Path, Result, result_of
from ._selection import numbering_bars
from ._tables import frame_of

if TYPE_CHECKING:
    from pandas import DataFrame


class Origin(NamedTuple):
    """What an item of a batch was built from. Tables have these as columns.

    Attributes:
        source: The file as it was named, or for data in memory its place, as in "input 2".
        frame: The frame of that file, from 1.
        sample: The random sample of it, from 1.
    """

    source: str
    frame: int | None
    sample: int | None


class Batch(Sequence[Any]):
    """A result for each of many files, frames or arrays: a sequence of `Barcode`, `Programs`, `Cycles` or `Rings`.

    Its methods take the options of its items' methods, and work on all items, several at once. The items are kept in a
    temporary file, and each is read when it is asked for, so a batch takes next to no memory.
    """

    __module__ = "mincycle"

    def __init__(self, batch: _core.Batch) -> None:
        self._batch = batch

    @cached_property
    def origins(self) -> list[Origin]:
        """The `source`, `frame` and `sample` of each item."""
        return [Origin(*origin) for origin in self._batch.origins()]

    def __len__(self) -> int:
        return len(self.origins)

    @overload
    def __getitem__(self, place: int) -> Any: ...
    @overload
    def __getitem__(self, place: slice) -> list[Any]: ...
    def __getitem__(self, place: int | slice) -> Any:
        places = range(len(self))
        if isinstance(place, slice):
            return [self[at] for at in places[place]]
        if not -len(places) <= operator.index(place) < len(places):
            raise IndexError(f"there is no item {place} among {len(places)}")
        return result_of(self._batch.item(places[place], Reporter(quiet=True)))

    def __iter__(self) -> Iterator[Any]:
        return (self[place] for place in range(len(self)))

    def optimize(self, loss: str = "edge", **options: Any) -> Batch:
        """The cycles of each barcode, as `Barcode.optimize` gives them.

        Bars are chosen in each item. `total_time` is for all items together, and `shard` deals out whole items.
        """
        return solved(*run(self._batch.optimize, {"loss": loss, **options}))

    def programs(self, loss: str = "edge", **options: Any) -> Batch:
        """The programs of each barcode, as `Barcode.programs` gives them."""
        return Batch(run(self._batch.emit, {"loss": loss, **options}, name="programs"))

    def solve(self, **options: Any) -> Batch:
        """Solves the programs of each item, or goes on with its cycles, as `Programs.solve` does."""
        return solved(*run(self._batch.solve, options))

    def rings(self, bonds: object = None, **options: Any) -> Batch:
        """The rings of each item, as `Barcode.rings` gives them. `to_pandas(per="ring")` then has their lifetimes."""
        return Batch(run(self._batch.rings, {"bonds": bonds, **options}))

    def save_mps(self, folder: Path, **options: Any) -> None:
        """As `Programs.save_mps`, with a folder `item-N` for each item, from 1."""
        self._batch = run(self._batch.save_mps, options, folder)

    def check(self, proofs: bool = False, **options: Any) -> str:
        """Verifies each item, as `Cycles.check` does. Raises ValueError with the verdicts if any has a fault."""
        is_accepted, verdicts = run(self._batch.check, {"proofs": proofs, **options})
        if not is_accepted:
            raise ValueError(verdicts)
        return str(verdicts)

    def to_pandas(self, summary: bool = False, **options: Any) -> DataFrame:
        """The rows of the items' own tables, with the columns `source`, `frame` and `sample`.

        With `summary`, or any other option of `cycle-stats`, it is that command's table, which may pool the items.
        """
        if not (summary or options) and self and isinstance(self[0], Barcode):
            return self._barcode_table()
        sources, given = [self._batch.source()], {"summary": summary, **options}
        return frame_of(run(_core.stats, given, sources, name="to_pandas"))

    def _barcode_table(self) -> DataFrame:
        import pandas

        pairs = zip(self, self.origins, strict=True)
        tables = [bars.to_pandas().assign(**origin._asdict()) for bars, origin in pairs]
        table: DataFrame = pandas.concat(tables, ignore_index=True)
        return table.astype({n: float for n in Origin._fields if table[n].isna().any()})

    def picture(
        self, path: Path | None = None, *, to: str | None = None, **options: Any
    ) -> bytes:
        """An XYZ file or a PyMOL script with a frame for each item. For any other picture, take one item."""
        return bytes(run(self._batch.picture, options, path, to))

    def export(self, path: Path | None = None, **options: Any) -> bytes:
        """What `cycle-cat` makes of the batch: one table for all items, or an array of JSON."""
        return bytes(run(self._batch.export, options, path))

    def save(self, path: Path | IO[bytes]) -> None:
        """Writes the batch that the commands and `load` read, as the `save` of an item does."""
        with Reporter() as reporter:
            if isinstance(path, str | os.PathLike):
                self._batch.write(path, reporter)
            else:
                path.write(self._batch.write(None, reporter))

    def __reduce__(self) -> tuple[Callable[[bytes], Batch | Result], tuple[bytes]]:
        return unpickle, (self._batch.write(None, Reporter(quiet=True)),)

    def __repr__(self) -> str:
        kind = f" of {type(self[0]).__name__}" if self else ""
        return f"<Batch{kind}: {len(self)} item{'s' * (len(self) != 1)}>"


def run(
    job: Callable[..., Any], options: Options, *arguments: object, name: str = ""
) -> Any:
    """Calls a job of the engine for the method of this `name`, which by default is the job's own."""
    given = numbering_bars(dict(options), None)
    with take_reporter(given) as reporter:
        return job(*arguments, keywords(name or job.__name__, given), reporter)


def solved(batch: _core.Batch, interrupt: KeyboardInterrupt | None) -> Batch:
    """The batch of a solver. If Ctrl-C cut it short, that is raised, with the batch so far as its `cycles`."""
    if interrupt is None:
        return Batch(batch)
    vars(interrupt)["cycles"] = Batch(batch)
    raise interrupt


def batch_or_result(loaded: _core.Batch | _core.Stream) -> Batch | Result:
    return Batch(loaded) if isinstance(loaded, _core.Batch) else result_of(loaded)


def unpickle(content: bytes) -> Batch | Result:
    source = _core.Source.content(content)
    return batch_or_result(_core.load(source, Reporter(quiet=True)))
