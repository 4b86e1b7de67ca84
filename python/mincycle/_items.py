"""One bar, one cycle, and one ring."""

from __future__ import annotations

from dataclasses import astuple, dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np
from numpy.typing import NDArray

from ._chain import Chain, Numbers, chain_of
from ._core import Stream
from ._phase import OfBarcode, numbering_loops

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ._core import _Bar


@dataclass(frozen=True)
class Bar(OfBarcode):
    """An interval of a barcode.

    Attributes:
        bar: Its number, which `optimize(bar=...)` and the commands take.
        dim: The dimension of its class.
        birth, death: Its ends. The death is infinite if it never dies.
        birth_simplex, death_simplex: The ascending vertices of the cells that create and kill it.
    """

    bar: int
    dim: int
    birth: float
    death: float
    birth_simplex: tuple[int, ...]
    death_simplex: tuple[int, ...] | None

    @property
    def persistence(self) -> float:
        """The death minus the birth."""
        return self.death - self.birth

    def __reduce__(self) -> tuple[type[Bar], tuple[object, ...]]:
        """A pickle leaves the barcode behind, which may be very large."""
        return Bar, astuple(self)

    def __copy__(self) -> Bar:
        return self

    def __deepcopy__(self, _: object) -> Bar:
        return self


def bar_of(stream: Stream, number: int) -> Bar:
    bar = Bar(*bar_fields(stream.bar(number)))
    object.__setattr__(bar, "_source", stream)
    return bar


def bar_fields(
    fields: _Bar,
) -> tuple[int, int, float, float, tuple[int, ...], tuple[int, ...] | None]:
    bar, dim, birth, death, creator, killer = fields
    death_simplex = None if killer is None else tuple(killer)
    return bar, dim, birth, death, tuple(creator), death_simplex


class Owner(Protocol):
    """What a cycle needs of the `Cycles` that it is one of."""

    _stream: Stream

    def picture(self, *, bar: int) -> bytes: ...


class Cycle(OfBarcode):
    """The best cycle found for one bar.

    Attributes:
        bar, dim, birth, death, birth_simplex, death_simplex: Those of its `Bar`.
        status: "optimal", "time-limit", "feasible", "infeasible", "essential" or "unsolved".
        cost: The objective; None if the status is "essential".
        lower_bound: No solution costs less.
        cycle_birth, cycle_death: Where the cycle itself is born and dies.
    """

    __module__ = "mincycle"

    def __init__(self, cycles: Owner, place: int) -> None:
        self._cycles, self._place, self._source = cycles, place, cycles._stream
        bar, standing, lifespan, self._walks = cycles._stream.cycle(place)
        fields = bar_fields(bar)
        self.bar, self.dim, self.birth, self.death = fields[:4]
        self.birth_simplex, self.death_simplex = fields[4:]
        self.status, self.cost, self.lower_bound = standing
        self.cycle_birth, self.cycle_death = lifespan

    @property
    def persistence(self) -> float:
        """The bar's death minus its birth."""
        return self.death - self.birth

    @cached_property
    def vertices(self) -> Numbers:
        """The row number of each point, once: of a loop in walking order, and of a void ascending.

        In an image they number the pixels, or under `pixels="cells"` their corners, in row-major order.
        """
        if len(self._walks) == 1:
            return np.array(self._walks[0], np.int64)
        distinct = dict.fromkeys(vertex for walk in self._walks for vertex in walk)
        return np.array(list(distinct), np.int64)

    @cached_property
    def loops(self) -> list[Numbers]:
        """The simple loops that a cycle of dimension 1 is made of, each in walking order; otherwise empty."""
        return [np.array(walk, np.int64) for walk in self._walks if self.dim == 1]

    @cached_property
    def _chains(self) -> list[tuple[list[int], list[str]]]:
        return self._cycles._stream.chains(self._place)

    @cached_property
    def chain(self) -> Chain:
        """The cycle's cells with their coefficients."""
        return chain_of(*self._chains[0])

    @property
    def cells(self) -> Numbers:
        """A row of vertices for each edge, or for each face of a void."""
        return self.chain.cells

    @property
    def coefficients(self) -> tuple[Fraction, ...]:
        """The exact multiple of each of `cells`."""
        return self.chain.coefficients

    @cached_property
    def volume(self) -> Chain | None:
        """Under triangle loss, the chain that the cycle bounds."""
        return chain_of(*self._chains[1]) if self._chains[1][1] else None

    @property
    def labels(self) -> list[str] | None:
        """The name of each of `vertices`, if the points have names."""
        return self._cycles._stream.labels(self.vertices.tolist())

    @property
    def coordinates(self) -> NDArray[np.float64] | None:
        """A row for each of `vertices`, if they have coordinates. In an image, these count pixels along each axis."""
        found = self._cycles._stream.coordinates(self.vertices.tolist())
        return np.frombuffer(found).reshape(len(self.vertices), -1) if found else None

    @property
    def pixels(self) -> Numbers | None:
        """The index of each pixel, so that `image[tuple(cycle.pixels.T)]` are their values.

        None unless the vertices are the pixels of an image.
        """
        shape = self._cycles._stream.image_input_shape()
        places = self.coordinates
        if shape is None or places is None or (places % 1).any():
            return None
        # The filtration has dropped the axes of length 1.
        indexes = np.zeros((len(places), len(shape)), np.int64)
        indexes[:, np.array(shape) > 1] = places
        return indexes

    def plot(
        self,
        ax: Axes | None = None,
        *,
        background: bool = True,
        phase: bool | int | str | OfBarcode | None = None,
        at: float | None = None,
        **style: Any,
    ) -> Axes:
        """Draws this cycle alone, as `Cycles.plot` does. `phase=True` colours the points by their phase along it."""
        from ._plot import draw_cycles

        if isinstance(phase, bool):
            phase = self if phase else None
        colouring = numbering_loops({"phase": phase, "at": at}, self._source)
        return draw_cycles(self._source, [self.bar], ax, background, style, colouring)

    def _repr_svg_(self) -> str:
        return self._cycles.picture(bar=self.bar).decode()

    def _key(self) -> tuple[object, ...]:
        return self.bar, self.birth, self.death, self.status, self.cost

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Cycle) or self._key() != other._key():
            return False
        return self._chains == other._chains

    def __hash__(self) -> int:
        return hash(self._key())

    def __reduce__(self) -> tuple[type[Cycle], tuple[Owner, int]]:
        return Cycle, (self._cycles, self._place)

    def __repr__(self) -> str:
        cost = "" if self.cost is None else f", cost {self.cost:.6g}"
        span = f"H{self.dim} [{self.birth:.6g}, {self.death:.6g})"
        size = f"{len(self.vertices)} vertices"
        return f"<Cycle of bar {self.bar}, {span}: {size}{cost}, {self.status}>"


class RingOwner(Protocol):
    """What a ring needs of the `Rings` that it is one of."""

    _stream: Stream

    def picture(self, *, ring: int) -> bytes: ...


class Ring:
    """One ring of a network of bonds.

    Attributes:
        ring: Its number, which the keyword `ring` and the commands take.
        size: How many of its atoms are counted.
        vertices: The row number of each atom, in walking order. In a small cell one may come several times.
        coordinates: A row for each of those, with the ring in one piece; None if the points have no coordinates.
        length: The sum of the lengths of its bonds.
        cycle_birth, cycle_death: Its lifespan; None unless each of its bonds is an edge of the barcode's complex.
        bar: The number of the bar that it dies with, if there is one.
    """

    __module__ = "mincycle"

    def __init__(self, rings: RingOwner, number: int) -> None:
        self._rings, self.ring = rings, number
        self._fields = rings._stream.ring(number)
        self.size, vertices, places, self.length, lifespan, self.bar = self._fields
        self.vertices: Numbers = np.array(vertices, np.int64)
        self.coordinates: NDArray[np.float64] | None = None
        if places:
            self.coordinates = np.frombuffer(places).reshape(len(vertices), -1).copy()
        self.cycle_birth = lifespan[0] if lifespan else None
        self.cycle_death = lifespan[1] if lifespan else None

    @property
    def labels(self) -> list[str] | None:
        """The name of each of `vertices`, if the points have names."""
        return self._rings._stream.labels(self.vertices.tolist())

    def plot(
        self, ax: Axes | None = None, *, background: bool = True, **style: Any
    ) -> Axes:
        """Draws this ring alone, as `Rings.plot` does."""
        from ._plot import draw_cycles

        return draw_cycles(self._rings._stream, [self.ring], ax, background, style)

    def _repr_svg_(self) -> str:
        return self._rings.picture(ring=self.ring).decode()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ring) and self._fields == other._fields

    def __hash__(self) -> int:
        return hash(tuple(self._fields[1]))

    def __reduce__(self) -> tuple[type[Ring], tuple[RingOwner, int]]:
        return Ring, (self._rings, self.ring)

    def __repr__(self) -> str:
        return f"<Ring {self.ring} of size {self.size}: {self.vertices.tolist()}>"
