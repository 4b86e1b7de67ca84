"""What a bar and its cycle both give: the bar's cocycle, the phase of each point along it, and the turns of that phase."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._chain import Chain, chain_of
from ._core import Source, Stream
from ._options import Options, RunOptions, keywords, only_reporter
from ._report import Reporter
from ._tables import frame_of

if TYPE_CHECKING:
    from pandas import DataFrame
    from typing_extensions import Unpack


class OfBarcode:
    """A bar, or its cycle, that knows its barcode."""

    # A slot is no field of a dataclass, so a bar still compares, prints and converts as its plain values.
    __slots__ = ("_source",)

    _source: Stream
    bar: int
    dim: int
    birth: float
    death: float

    def _barcode(self) -> Stream:
        if not hasattr(self, "_source"):
            raise ValueError(
                f"this copy of bar {self.bar} has no barcode; take the bar as barcode[{self.bar}]"
            )
        return self._source

    @property
    def cocycle(self) -> Chain:
        """The bar's stored cocycle: 1 on its birth cell, 0 on all earlier cells, and a cocycle until its death.

        A bar of dimension 0 has none, and raises ValueError.
        """
        with Reporter() as reporter:
            return chain_of(*self._barcode().cocycle(self.bar, reporter))

    def phase(
        self, at: float | None = None, **options: Unpack[RunOptions]
    ) -> NDArray[np.float64]:
        """The place of each point along this loop, in [0, 1), as `cycle-stats --phase` gives it.

        It is NaN for a point that is not connected to the loop. In an image it has an entry for each vertex, in row-major
        order.

        Args:
            at: The value at which the loop is measured; by default a tenth of the way through the bar.
            **options: `threads`, `quiet` and `verbose`.
        """
        with only_reporter("phase", options) as reporter:
            known = keywords("phase", {"phase": self.bar, "at": at})
            return np.frombuffer(self._barcode().phase(known, reporter)[1])

    def turns(
        self, at: float | None = None, **options: Unpack[RunOptions]
    ) -> DataFrame:
        """Where the points are moments of a signal: a row for each full turn of `phase`, as `cycle-stats --turns` gives.

        A turn runs from the row `first` to the row `last`, at which the next begins. Its `period` is their difference.
        """
        with only_reporter("turns", options) as reporter:
            known = keywords("turns", {"turns": self.bar, "at": at})
            sources = [Source.stream(self._barcode())]
            return frame_of(_core.stats(sources, known, reporter))


def number_of(bar: OfBarcode, stream: Stream | None) -> int:
    interval = (bar.bar, bar.dim, bar.birth, bar.death)
    try:
        is_own = stream is None or stream.bar(bar.bar)[:4] == interval
    except IndexError:
        is_own = False
    if not is_own:
        raise ValueError(
            f"bar {bar.bar}, [{bar.birth}, {bar.death}), is of another barcode"
        )
    return bar.bar


def numbering_loops(given: Options, stream: Stream | None) -> Options:
    """The same keywords, with a number where `phase` or `turns` is a bar or a cycle."""
    numbers = {
        name: number_of(given[name], stream)
        for name in ("phase", "turns")
        if isinstance(given.get(name), OfBarcode)
    }
    return {**given, **numbers}
