"""Barcodes, programs, cycles and rings. Each holds one of the commands' streams."""

from __future__ import annotations

import json
import operator
import os
from abc import abstractmethod
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import IO, TYPE_CHECKING, Any, Literal, TypeVar, cast, overload

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._core import Source, Stream
from ._files import table_file
from ._items import Bar, Cycle, Ring, bar_of
from ._options import (
    gather,
    keywords,
    take_reporter,
)
from ._report import Reporter
from ._selection import Bars, Loop, diagram_of, diagram_order, numbering_bars
from ._tables import frame_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame
    from typing_extensions import Unpack

    from ._keywords import (
        CheckKeywords,
        ExportKeywords,
        MpsKeywords,
        OptimizeKeywords,
        PictureKeywords,
        ProgramsKeywords,
        RingsKeywords,
        SolveKeywords,
        TableKeywords,
    )

Path = str | os.PathLike[str]
# A table from another tool: a path, an open file or a DataFrame.
Table = Any
Item = TypeVar("Item", Bar, Cycle, Ring)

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

    def export(
        self, path: Path | None = None, **options: Unpack[ExportKeywords]
    ) -> bytes:
        """What `cycle-cat` makes, with its options. It is written to `path`, or else returned.

        `to` is "csv", "json" or any other of its formats, `table` names one of the stream's tables, and `boundary=K`
        asks for the boundary matrix of dimension K.
        """
        given = gather(locals(), "path")
        with take_reporter(given) as reporter:
            return self._stream.export(path, keywords("export", given), reporter)

    def rings(
        self,
        bonds: str | Mapping[str, float] | None = None,
        *,
        at: float | None = None,
        kind: Literal["primitive", "guttman", "king"] = "primitive",
        count: str | int | Sequence[str | int] | None = None,
        max_size: int = 12,
        **options: Unpack[RingsKeywords],
    ) -> Rings:
        """Every ring of a network of bonds, with its lifespan in the barcode, as `cycle-rings` lists them.

        Args:
            bonds: The greatest length of each kind of bond, by elements or LAMMPS types, as in {"Si-O": 2.0}.
            at: In place of `bonds`, the edges of the filtration up to this value. With neither, the network has the
                edges of a Rips filtration up to its threshold.
            kind: The definition of a ring.
            count: The atoms that a ring's size counts; by default all.
            max_size: The greatest size. A ring also has at most three times as many atoms in all.
            **options: `threads`, `quiet`, `verbose` and `max_rings`.
        """
        given = gather(locals())
        with take_reporter(given) as reporter:
            return Rings(self._stream.rings(keywords("rings", given), reporter))

    def info(self) -> dict[str, Any]:
        """What the result holds and how it was made, as `cycle-cat --info` says it."""
        facts: dict[str, Any] = json.loads(self._stream.info(Reporter(quiet=True)))
        del facts["file"]
        return facts


class Drawable(Result, Sequence[Item]):
    """What a barcode, cycles and rings have in common."""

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
        bar: Bars | None = None,
        top: int | None = None,
        min_persistence: float | None = None,
        **options: Unpack[PictureKeywords],
    ) -> bytes:
        """What `cycle-plot` makes, with its options. It is written to `path`, or else returned.

        `to` is "svg", "png", "pdf", "html", "vtk" or any other of its formats; by default what `path` ends in, or "svg".
        """
        given = numbering_bars(gather(locals(), "path", "to"), self._stream)
        with take_reporter(given) as reporter:
            return self._stream.picture(path, to, keywords("picture", given), reporter)

    def _repr_svg_(self) -> str:
        return self.picture().decode()


class Barcode(Drawable[Bar]):
    """The bars of a filtration: a sequence of `Bar`, by dimension, birth and death."""

    __module__ = "mincycle"

    def _item(self, place: int) -> Bar:
        return bar_of(self._stream, place)

    @cached_property
    def diagrams(self) -> list[NDArray[np.float64]]:
        """For each dimension from 0, an (n, 2) array of births and deaths, as persim takes them.

        The rows are in the order of the bars, except that those that never die come last.
        """
        diagrams = []
        for dim in range(self._stream.dim() + 1):
            bars = diagram_of(self._stream, dim)
            diagrams.append(bars[diagram_order(bars)])
        return diagrams

    def longest_loop(self) -> Bar:
        """The longest bar of dimension 1, which `cycle-stats --phase longest` takes. Raises ValueError if there is none."""
        chosen = self._stream.select(keywords("longest_loop", {"dim": 1, "top": 1}))
        if not chosen:
            raise ValueError("the barcode has no loop")
        return self[chosen[0]]

    def optimize(
        self,
        loss: Literal["edge", "triangle"] = "edge",
        *,
        weight: Literal["uniform", "length", "area"] | None = None,
        basis: Literal["shortest", "persistent", "filtered", "homologous"]
        | None = None,
        coefficients: Literal["rational", "integer", "unit"] | None = None,
        ties: Literal["ordered", "any"] = "ordered",
        stable: float | None = None,
        dim: int | None = None,
        bar: Bars | None = None,
        top: int | None = None,
        min_persistence: float | None = None,
        time_limit: float = TIME_LIMIT,
        total_time: float | None = None,
        proofs: bool = False,
        cycles: Table = None,
        barcode: Table = None,
        **options: Unpack[OptimizeKeywords],
    ) -> Cycles:
        """A smallest cycle for each chosen bar above dimension 0, as `lp-emit | lp-solve` gives them.

        Args:
            loss: Whether to make the cycle itself small, or the volume that it bounds.
            weight: What a cell costs; by default "length" for edge loss, and "uniform" for triangle loss.
            basis: Which other bars' cycles edge loss may add. By default "shortest", the shortest basis in whole
                numbers; but with `coefficients`, `cycles` or `form`, "persistent", the paper's linear program.
            coefficients: The numbers that a solution of a linear program may use; by default "rational".
            ties: Whether the order of equal values restricts triangle loss.
            stable: Lets each cycle be born this much after its bar, and leaves out the bars that are no longer.
            dim, min_persistence: Only the bars of this dimension, or at least this long.
            bar: Only these bars: their numbers, the `Bar` objects, or a mask with a boolean for each bar.
            top: Only so many of those, the longest. Of bars with one interval, a shortest basis keeps the costliest.
            time_limit, total_time: The seconds for each bar, and for all. One out of time keeps its best cycle.
            proofs: Whether to store the proof of each bound, for `Cycles.check` to verify.
            cycles, barcode: Tables from another tool, as in `programs`.
            **options: `threads`, `quiet`, `verbose`, and the other options of `lp-emit` and `lp-solve`, such as
                `finite=True`, `birth=(None, 0.5)`, `solver="gurobi"` or `shard="2/8"`.
        """
        given = gather(locals(), "cycles", "barcode")
        tables = table_file(barcode, "barcode"), table_file(cycles, "cycles")
        with take_reporter(given) as reporter:
            known = keywords("optimize", numbering_bars(given, self._stream))
            return solved(*self._stream.optimize(tables, known, reporter))

    def programs(
        self,
        loss: Literal["edge", "triangle"] = "edge",
        *,
        shard: str | tuple[int, int] | None = None,
        cycles: Table = None,
        barcode: Table = None,
        **options: Unpack[ProgramsKeywords],
    ) -> Programs:
        """States a program for each chosen bar and solves none, as `lp-emit` does.

        Args:
            loss: As in `optimize`.
            shard: Only part I of N, from 1, as (I, N) or "I/N". `merge` joins the parts.
            cycles: Initial cycles from another tool, with the columns bar, coefficient and simplex: a DataFrame, or a
                file of CSV.
            barcode: Another tool's barcode of the same filtration, in the same way. Only its bars can be chosen.
            **options: `threads`, `quiet`, `verbose`, and the other options of `lp-emit`, as in `optimize`.
        """
        given = gather(locals(), "cycles", "barcode")
        tables = table_file(barcode, "barcode"), table_file(cycles, "cycles")
        with take_reporter(given) as reporter:
            known = keywords("programs", numbering_bars(given, self._stream))
            return Programs(self._stream.emit(tables, known, reporter))

    def diagram_text(self, to: Literal["ripser", "gudhi"]) -> str:
        """The intervals as Ripser prints them or as GUDHI reads them, which `persist --to` also gives."""
        return self._stream.diagram_text(to, Reporter(quiet=True)).decode()

    def to_pandas(self) -> DataFrame:
        """The table of `persist --to csv`: a row for each bar."""
        with Reporter() as reporter:
            return frame_of(self._stream.table(reporter))

    def plot(
        self,
        ax: Axes | None = None,
        *,
        phase: Loop | None = None,
        at: float | None = None,
        **style: Any,
    ) -> Axes:
        """Draws the diagram on matplotlib axes, by default new ones. `style` goes to `scatter`.

        With `phase`, it draws the points instead, in the colours of their phase along that loop, measured `at` a value.
        """
        from ._plot import draw_cycles, draw_diagram

        if phase is None and at is None:
            return draw_diagram(self.diagrams, ax, style)
        colouring = numbering_bars({"phase": phase, "at": at}, self._stream)
        return draw_cycles(self._stream, [], ax, True, style, colouring)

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
        **options: Unpack[SolveKeywords],
    ) -> Cycles:
        """Solves the bars that are not proved yet, as `lp-solve` does. Every answer is made exact and checked.

        Args:
            time_limit, total_time, proofs: As in `Barcode.optimize`.
            **options: `threads`, `quiet`, `verbose` and the other options of `lp-solve`. `solver` is "gurobi", "glpk",
                "cbc" or "scip"; `solver_cmd` is a shell command that reads {mps} and writes {sol}; and `solutions` is
                a folder with any solver's answers to the files of `Programs.save_mps`.
        """
        given = gather(locals())
        with take_reporter(given) as reporter:
            return solved(*self._stream.solve(keywords("solve", given), reporter))


class Programs(Solvable):
    """The programs that `lp-emit` has stated for some bars."""

    __module__ = "mincycle"

    def save_mps(self, folder: Path, **options: Unpack[MpsKeywords]) -> None:
        """Writes `folder/bar-ID.mps` for each program, as `lp-emit --mps` does, with its `rescale` and `max_listed`.

        The programs of a shortest basis are restated as "persistent", since the files hold linear programs.
        Bars that share an interval are solved here first, and these programs keep the solutions. So call
        `solve(solutions=folder)` on this very object, or save it afterwards.
        """
        given = gather(locals(), "folder")
        with take_reporter(given) as reporter:
            known = keywords("save_mps", given)
            self._stream = self._stream.save_mps(folder, known, reporter)

    def mps(self, **options: Unpack[MpsKeywords]) -> dict[int, str]:
        """As `save_mps`, but returns the text of each file by the number of its bar."""
        given = gather(locals())
        with take_reporter(given) as reporter:
            self._stream, texts = self._stream.mps(keywords("mps", given), reporter)
        return texts


class Measurable(Drawable[Item]):
    """What cycles and rings have in common."""

    def to_pandas(
        self, summary: bool = False, **options: Unpack[TableKeywords]
    ) -> DataFrame:
        """The table of `cycle-stats`, with a row for each cycle or ring; or that of its `--summary`.

        `options` are its selections, such as `top=5`; `per`; `phase` or `turns`; and `probe`, the radius for the column `free_volume`.
        """
        given = gather(locals())
        with take_reporter(given) as reporter:
            known = keywords("to_pandas", numbering_bars(given, self._stream))
            return frame_of(_core.stats([Source.stream(self._stream)], known, reporter))

    def plot(
        self,
        ax: Axes | None = None,
        *,
        dim: int | None = None,
        bar: Bars | None = None,
        top: int | None = None,
        min_persistence: float | None = None,
        background: bool = True,
        phase: Loop | None = None,
        at: float | None = None,
        **style: Any,
    ) -> Axes:
        """Draws the chosen cycles or rings, by default all, on flat or 3D matplotlib axes, by default new ones.

        `background` adds the points or the image, and `phase` colours them by their phase along a loop, measured `at` a
        value. `style` goes to each cycle's collection of lines or faces.
        More than 500 cycles share one collection of lines and one of faces, which are rasterized if they are large.
        """
        selection = gather(locals(), "ax", "background", "phase", "at", "style")
        for name, *_ in _core.keywords("select") + _core.keywords("select_rings"):
            if name in style:
                selection[name] = style.pop(name)
        from ._plot import draw_cycles

        known = keywords("plot", numbering_bars(selection, self._stream))
        bars = self._stream.select(known)
        colouring = numbering_bars({"phase": phase, "at": at}, self._stream)
        return draw_cycles(self._stream, bars, ax, background, style, colouring)


class Cycles(Measurable[Cycle], Solvable):
    """The result for each chosen bar: a sequence of `Cycle`, by the number of the bar."""

    __module__ = "mincycle"

    def _item(self, place: int) -> Cycle:
        return Cycle(self, place)

    def check(self, proofs: bool = False, **options: Unpack[CheckKeywords]) -> str:
        """Verifies the cycles exactly, as `cycle-check` does, and says what is verified and what is left on trust.

        Raises ValueError with the faults if there are any. With `proofs`, an optimal bar without a proof is one.
        """
        given = gather(locals())
        with take_reporter(given) as reporter:
            known = keywords("check", given)
            is_accepted, verdict = self._stream.check(known, reporter)
        if not is_accepted:
            raise ValueError(verdict)
        return verdict

    def __repr__(self) -> str:
        counts = Counter(cycle.status for cycle in self)
        head = ", ".join(f"{count} {status}" for status, count in counts.items())
        lines = [f"<Cycles: {head or 'none'}>", *map(repr, self[:MOST_LISTED])]
        return "\n  ".join(lines + ["..."] * (len(self) > MOST_LISTED))


class Rings(Measurable[Ring]):
    """All the rings of a network up to some size: a sequence of `Ring`, by ascending size.

    `to_pandas`, `plot` and `picture` choose among them by `size` and `ring`, and by their lifespans as among bars.
    """

    __module__ = "mincycle"

    def _item(self, place: int) -> Ring:
        return Ring(self, place)

    @property
    def sizes(self) -> dict[int, int]:
        """How many rings there are of each size."""
        return self._stream.ring_sizes()

    def __repr__(self) -> str:
        counts = (f"{count} of size {size}" for size, count in self.sizes.items())
        return f"<Rings: {', '.join(counts) or 'none'}>"


def solved(stream: Stream, interrupt: KeyboardInterrupt | None) -> Cycles:
    """The cycles of a solver. If Ctrl-C cut it short, that is raised, with the cycles so far as its `cycles`."""
    if interrupt is None:
        return Cycles(stream)
    vars(interrupt)["cycles"] = Cycles(stream)
    raise interrupt


def result_of(stream: Stream) -> Result:
    kinds = {"barcode": Barcode, "programs": Programs, "cycles": Cycles, "rings": Rings}
    return kinds[stream.kind()](stream)


def unpickle(content: bytes) -> Result:
    stream = _core.load(Source.content(content), Reporter(quiet=True))
    return result_of(cast(Stream, stream))
