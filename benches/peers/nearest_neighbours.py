"""Finds the densest half of a cloud, and prints the seconds that this took and the distance at the cut.

Usage: nearest_neighbours.py scipy|sklearn FILE
"""

import sys
import time

import numpy as np
from scipy.spatial import cKDTree  # type: ignore[import-untyped]
from sklearn.neighbors import NearestNeighbors  # type: ignore[import-untyped]

NEIGHBOURS = 15


def main() -> None:
    peer, points = sys.argv[1], np.load(sys.argv[2])
    start = time.perf_counter()
    if peer == "scipy":
        distances, _ = cKDTree(points).query(points, k=[NEIGHBOURS + 1], workers=-1)
    else:
        # Its trees are left to SciPy's, which is the same kind of search.
        index = NearestNeighbors(algorithm="brute", n_jobs=-1).fit(points)
        distances, _ = index.kneighbors(points, NEIGHBOURS + 1)
    last = (len(points) - 1) // 2
    cut = np.partition(distances[:, -1], last)[last]
    print(time.perf_counter() - start, cut)


if __name__ == "__main__":
    main()
