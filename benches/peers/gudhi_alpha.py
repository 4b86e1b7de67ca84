"""The peer: GUDHI's alpha barcode.

Usage: gudhi_alpha.py FILE, a NumPy array of points in space, perhaps with a column of radii. Prints the
seconds taken from the numbers in memory to the diagrams, and the number of bars.
"""

import sys
import time

import gudhi  # type: ignore[import-untyped]
import numpy as np


def main() -> None:
    data = np.load(sys.argv[1])
    weights = data[:, 3] ** 2 if data.shape[1] > 3 else None
    start = time.perf_counter()
    tree = gudhi.AlphaComplex(points=data[:, :3], weights=weights).create_simplex_tree()
    tree.compute_persistence()
    count = sum(len(tree.persistence_intervals_in_dimension(dim)) for dim in range(3))
    print(time.perf_counter() - start, count)


if __name__ == "__main__":
    main()
