"""Every cycle of an alpha complex of uniform points, drawn and saved as a PNG, by mincycle or by matplotlib alone.

Usage: plot_cycles.py mincycle|matplotlib POINTS COORDINATES. Prints the seconds taken, and the number of cycles.
Matplotlib alone is handed the cells as two arrays, and draws each in one colour.
"""

import io
import sys
import time
from typing import Any

import numpy as np
from matplotlib import pyplot
from matplotlib.collections import LineCollection
from mpl_toolkits.mplot3d.art3d import (  # type: ignore[import-untyped]
    Line3DCollection,
    Poly3DCollection,
)
from numpy.typing import NDArray

import mincycle

Floats = NDArray[np.float64]


def draw_alone(points: Floats, cells: list[Floats]) -> None:
    is_solid = points.shape[1] == 3
    ax: Any = pyplot.figure().add_subplot(projection="3d" if is_solid else None)
    ax.scatter(*points.T, s=6, linewidths=0)
    if is_solid:
        ax.add_collection(Poly3DCollection(cells[1], alpha=0.25, linewidth=0))
        ax.add_collection(Line3DCollection(cells[0], linewidth=0.6))
    else:
        ax.add_collection(LineCollection(list(cells[0]), linewidth=0.6))


def main() -> None:
    pyplot.switch_backend("agg")
    count, columns = map(int, sys.argv[2:])
    points = np.random.default_rng(0).random((count, columns))
    cycles = mincycle.alpha(points).optimize()
    if sys.argv[1] == "mincycle":
        start = time.perf_counter()
        cycles.plot()
    else:
        cells = [
            points[np.concatenate([it.cells for it in cycles if it.dim == dim])]
            for dim in range(1, columns)
        ]
        start = time.perf_counter()
        draw_alone(points, cells)
    pyplot.savefig(io.BytesIO(), format="png")
    print(time.perf_counter() - start, len(cycles))


if __name__ == "__main__":
    main()
