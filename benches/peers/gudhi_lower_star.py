"""The peer: GUDHI's lower-star barcode of a mesh.

Usage: gudhi_lower_star.py FACES VALUES, two NumPy arrays. Prints the seconds taken from the numbers in memory to the
diagrams, and the number of bars.
"""

import sys
import time

import gudhi  # type: ignore[import-untyped]
import numpy as np


def main() -> None:
    faces, values = np.load(sys.argv[1]), np.load(sys.argv[2])
    start = time.perf_counter()
    tree = gudhi.SimplexTree()
    # A simplex that is inserted again keeps the lesser of its values.
    tree.insert_batch(np.arange(len(values))[None], values)
    for corners in ([0, 1], [0, 2], [1, 2], [0, 1, 2]):
        simplices = faces[:, corners]
        tree.insert_batch(simplices.T, values[simplices].max(axis=1))
    tree.compute_persistence(persistence_dim_max=True)
    count = sum(len(tree.persistence_intervals_in_dimension(dim)) for dim in range(3))
    print(time.perf_counter() - start, count)


if __name__ == "__main__":
    main()
