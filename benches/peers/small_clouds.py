"""1,000 clouds of 100 points, one after another, by mincycle or by the peer ripser.py.

Usage: small_clouds.py mincycle|ripser SHAPE. Prints the seconds taken, and the number of bars in H1, which for mincycle
are those with an optimal cycle. Its time includes reading the vertices of each.
"""

import sys
import time

import numpy as np
from numpy.typing import NDArray
from ripser import ripser  # type: ignore[import-untyped]

import mincycle

CLOUDS, POINTS = 1000, 100


def clouds(shape: str) -> NDArray[np.float64]:
    rng = np.random.default_rng(0)
    if shape == "circle":
        angles = rng.uniform(0, 2 * np.pi, (CLOUDS, POINTS))
        noise = rng.normal(0, 0.1, (CLOUDS, POINTS, 2))
        noise += np.stack([np.cos(angles), np.sin(angles)], axis=-1)
        return noise
    law, columns = shape.split("-")
    draw = rng.uniform if law == "uniform" else rng.normal
    return draw(size=(CLOUDS, POINTS, int(columns)))


def ours(cloud: NDArray[np.float64]) -> int:
    cycles = mincycle.rips(cloud).optimize()
    return len([cycle.vertices for cycle in cycles if cycle.status == "optimal"])


def theirs(cloud: NDArray[np.float64]) -> int:
    return len(ripser(cloud)["dgms"][1])


def main() -> None:
    count, batch = ours if sys.argv[1] == "mincycle" else theirs, clouds(sys.argv[2])
    start = time.perf_counter()
    bars = sum(map(count, batch))
    print(time.perf_counter() - start, bars)


if __name__ == "__main__":
    main()
