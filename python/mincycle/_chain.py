"""A sum of cells with exact coefficients."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Chain:
    """A sum of cells, in filtration order. It iterates as pairs of a cell and its coefficient, so `dict` takes it.

    Attributes:
        cells: A row of ascending vertices for each simplex, or of corners for each cube. That order orients it.
        coefficients: The exact multiple of each.
    """

    cells: Numbers
    coefficients: tuple[Fraction, ...]

    def __len__(self) -> int:
        return len(self.coefficients)

    def __iter__(self) -> Iterator[tuple[tuple[int, ...], Fraction]]:
        return zip(map(tuple, self.cells.tolist()), self.coefficients, strict=True)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Chain) and list(self) == list(other)


def chain_of(vertices: list[int], coefficients: list[str]) -> Chain:
    exact = {text: Fraction(text) for text in set(coefficients)}
    cells = np.array(vertices, np.int64).reshape(len(coefficients), -1)
    return Chain(cells, tuple(exact[text] for text in coefficients))
