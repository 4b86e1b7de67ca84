"""Barcodes, programs and cycles. Each holds one of the commands' streams."""

from __future__ import annotations

import operator
import os
from abc import abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import IO, TYPE_CHECKING, Any, Literal, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from ._core import Source, Stream
from ._data import file_of
from ._items import Bar, Cycle, bar_fields
from ._options import RunOptions, flags, require_known, selection, words
from ._report import Reporter

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame
    from typing_extensions import Unpack

Path = str | os.PathLike[str]
Item = TypeVar("Item", Bar, Cycle)

# The default of `lp-solve --time-limit`.
TIME_LIMIT = 120.0

# How many cycles a result lists as text.
MOST_LISTED = 10


class Result:
    def __init__(self, stream: Stream) -> None:
        self._stream = stream

    def save(self, path: Path | IO[bytes]) -> None:
        """Writes the stream that the commands and `load` read: whole or not at all, and gzipped if it ends in .gz."""
        with Reporter() as reporter:
            if isinstance(path, str | os.PathLike):
                self._stream.write(path, reporter)
            else:
                path.write(self._stream.write(None, reporter))

    def __reduce__(self) -> tuple[Callable[[bytes], Result], tuple[bytes]]:
        return unpickle, (self._stream.write(None, Reporter(quiet=True)),)

    def _solve(
        self,
        given: list[str],
        effort: tuple[float, float | None, bool],
        run: RunOptions,
    ) -> Cycles:
        with Reporter(**run) as reporter:
            each, total, proofs = effort
            return Cycles(
                self._stream.solve(given, (each, total, bool(proofs)), reporter)
            )


class Drawable(Result, Sequence[Item]):
    """What a barcode and cycles have in common."""

    @abstractmethod
    def _item(self, place: int) -> Item: ...

    def __len__(self) -> int:
        return self._stream.count()

    @overload
    def __getitem__(self, place: int) -> Item: ...
    @overload
    def __getitem__(self, place: slice) -> list[Item]: ...
    def __getitem__(self, place: int | slice) -> Item | list[Item]:
        places = range(len(self))
        if isinstance(place, slice):
            return [self._item(at) for at in places[place]]
        if not -len(places) <= operator.index(place) < len(places):
            raise IndexError(f"there is no item {place} among {len(places)}")
        return self._item(places[place])

    def __iter__(self) -> Iterator[Item]:
        return map(self._item, range(len(self)))

    def picture(
        self,
        path: Path | None = None,
        *,
        to: str | None = None,
        dim: int | None = None,
        bar: int | Iterable[int] | None = None,
        top: int | None = None,
        min_persistence: float | None = None,
    ) -> bytes:
        """What `cycle-plot` makes, with its options. It is written to `path`, or else returned.

        `to` is "svg", "html", "vtk" or any other of its formats; by default what `path` ends in, or "svg".
        """
        chosen = selection(dim, bar, top, min_persistence)
        with Reporter() as reporter:
            return self._stream.picture(path, to, chosen, reporter)

    def _repr_svg_(self) -> str:
        return self.picture().decode()

    def _table(self, which: Literal["barcode", "stats", "summary"]) -> DataFrame:
        import pandas

        with Reporter() as reporter:
            columns = self._stream.table(which, reporter)
        arrays = {
            name: np.array(it, kind)
            if isinstance(it, list)
            else np.frombuffer(it, kind)
            for name, kind, it in columns
        }
        return pandas.DataFrame(arrays)


class Barcode(Drawable[Bar]):
    """The bars of a filtration: a sequence of `Bar`, by dimension, birth and death."""

    __module__ = "mincycle"

    def _item(self, place: int) -> Bar:
        return Bar(*bar_fields(self._stream.bar(place)))

    @cached_property
    def diagrams(self) -> list[NDArray[np.float64]]:
        """For each dimension from 0, an (n, 2) array of births and deaths, as persim takes them."""
        dims = range(self._stream.dim() + 1)
        return [np.frombuffer(self._stream.diagram(dim)).reshape(-1, 2) for dim in dims]

    def optimize(
        self,
        loss: Literal["edge", "triangle"] = "edge",
        *,
        weight: Literal["uniform", "length", "area"] | None = None,
        basis: Literal["persistent", "filtered", "homologous"] = "persistent",
        coefficients: Literal["rational", "integer", "unit"] = "rational",
        ties: Literal["ordered", "any"] = "ordered",
        stable: float | None = None,
        dim: int | None = None,
        bar: int | Iterable[int] | None = None,
        top: int | None = None,
        min_persistence: float | None = None,
        time_limit: float = TIME_LIMIT,
        total_time: float | None = None,
        proofs: bool = False,
        **options: Unpack[RunOptions],
    ) -> Cycles:
        """A smallest cycle for each chosen bar above dimension 0, as `lp-emit | lp-solve` gives them.

        Args:
            loss: Whether to make the cycle itself small, or the volume that it bounds.
            weight: What a cell costs; by default "length" for edge loss, and "uniform" for triangle loss.
            basis: Which other bars' cycles edge loss may add.
            coefficients: The numbers that a solution may use.
            ties: Whether the order of equal values restricts triangle loss.
            stable: Lets each cycle be born this much after its bar, and leaves out the bars that are no longer.
            dim, bar, min_persistence: Only the bars of this dimension, with these numbers, or at least this long.
            top: Only so many of those, the longest.
            time_limit, total_time: The seconds for each bar, and for all. One out of time keeps its best cycle.
            proofs: Whether to store the proof of each bound, for `Cycles.check` to verify.
            **options: `threads`, `quiet` and `verbose`.
        """
        require_known(options, RunOptions, "optimize")
        program = {"loss": loss, "weight": weight, "basis": basis, "ties": ties}
        given = flags({**program, "coefficients": coefficients, "stable": stable})
        given += selection(dim, bar, top, min_persistence)
        return self._solve(given, (time_limit, total_time, proofs), options)

    def to_pandas(self) -> DataFrame:
        """The table of `persist --to csv`: a row for each bar."""
        return self._table("barcode")

    def plot(self, ax: Axes | None = None, **style: Any) -> Axes:
        """Draws the diagram on matplotlib axes, by default new ones. `style` goes to `scatter`."""
        from ._plot import draw_diagram

        return draw_diagram(self.diagrams, ax, style)

    def __repr__(self) -> str:
        counts = (f"{len(bars)} in H{dim}" for dim, bars in enumerate(self.diagrams))
        return f"<Barcode: {', '.join(counts)}>"


class Solvable(Result):
    """What programs and cycles have in common."""

    @cached_property
    def barcode(self) -> Barcode:
        """The barcode that the bars were chosen from."""
        return Barcode(self._stream.barcode())

    def solve(
        self,
        *,
        time_limit: float = TIME_LIMIT,
        total_time: float | None = None,
        proofs: bool = False,
        **options: Unpack[RunOptions],
    ) -> Cycles:
        """Solves the bars that are not proved yet, as `lp-solve` does, with the options of `Barcode.optimize`."""
        require_known(options, RunOptions, "solve")
        return self._solve([], (time_limit, total_time, proofs), options)


class Programs(Solvable):
    """The programs that `lp-emit` has stated for some bars."""

    __module__ = "mincycle"


class Cycles(Drawable[Cycle], Solvable):
    """The result for each chosen bar: a sequence of `Cycle`, by the number of the bar."""

    __module__ = "mincycle"

    def _item(self, place: int) -> Cycle:
        return Cycle(self, place)

    def check(self, proofs: bool = False, **options: Unpack[RunOptions]) -> str:
        """Verifies the cycles exactly, as `cycle-check` does, and says what is verified and what is left on trust.

        Raises ValueError with the faults if there are any. With `proofs`, an optimal bar without a proof is one.
        """
        require_known(options, RunOptions, "check")
        with Reporter(**options) as reporter:
            is_accepted, verdict = self._stream.check(bool(proofs), reporter)
        if not is_accepted:
            raise ValueError(verdict)
        return verdict

    def to_pandas(self, summary: bool = False) -> DataFrame:
        """The table of `cycle-stats`, with a row for each cycle; or that of its `--summary`."""
        return self._table("summary" if summary else "stats")

    def plot(
        self,
        ax: Axes | None = None,
        *,
        dim: int | None = None,
        bar: int | Iterable[int] | None = None,
        top: int | None = None,
        min_persistence: float | None = None,
        background: bool = True,
        **style: Any,
    ) -> Axes:
        """Draws the chosen cycles, by default all, on flat or 3D matplotlib axes, by default new ones.

        `background` adds the points or the image. `style` goes to each cycle's collection of lines or faces.
        """
        from ._plot import draw_cycles

        chosen = self._longest(dim, bar, min_persistence)[:top]
        return draw_cycles(self._stream, chosen, ax, background, style)

    def _longest(
        self, dim: int | None, bar: int | Iterable[int] | None, least: float | None
    ) -> list[Cycle]:
        numbers = None if bar is None else set(map(int, words(bar)))
        found = [it for it in self if numbers is None or it.bar in numbers]
        for number in (numbers or set()) - {it.bar for it in found}:
            raise ValueError(f"bar {number} is not among these cycles")
        found = [
            it
            for it in found
            if dim in (None, it.dim) and it.persistence >= (least or 0)
        ]
        return sorted(found, key=lambda it: -it.persistence)

    def __repr__(self) -> str:
        counts = Counter(cycle.status for cycle in self)
        head = ", ".join(f"{count} {status}" for status, count in counts.items())
        lines = [f"<Cycles: {head or 'none'}>", *map(repr, self[:MOST_LISTED])]
        return "\n  ".join(lines + ["..."] * (len(self) > MOST_LISTED))


def load(path: Path | IO[bytes], **options: Unpack[RunOptions]) -> Any:
    """Reads what `save` or a command wrote, plain or gzipped.

    Returns `Cycles`, `Programs` or a `Barcode`, as the file has them. For a filtration it computes the barcode.
    """
    require_known(options, RunOptions, "load")
    source = file_of(path)
    if source is None:
        raise TypeError(f"load() takes a path or a file, and not {type(path).__name__}")
    with Reporter(**options) as reporter:
        return result_of(source.load(reporter))


def result_of(stream: Stream) -> Result:
    kinds = {"barcode": Barcode, "programs": Programs, "cycles": Cycles}
    return kinds[stream.kind()](stream)


def unpickle(content: bytes) -> Result:
    return result_of(Source.content(content).load(Reporter(quiet=True)))
