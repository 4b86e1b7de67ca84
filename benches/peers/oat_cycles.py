"""The peer: OAT's barcode and optimised H1 cycles of a distance matrix, for a limited time.

Usage: oat_cycles.py MATRIX SECONDS. The last line printed is the seconds taken, without Python's
start and imports, the bars optimised, and the bars in all.
"""

import sys
import time

import numpy as np
import oat_python as oat  # type: ignore[import-untyped]


def main() -> None:
    start, cap = time.perf_counter(), float(sys.argv[2])
    lower = np.tril(np.loadtxt(sys.argv[1]), -1)
    distances = lower + lower.T
    radius = distances.max(axis=1).min()
    matrix = oat.dissimilarity.sparse_matrix_for_dense(distances, radius)
    decomposition = oat.core.vietoris_rips.BoundaryMatrixDecomposition(matrix, 1)
    bars = decomposition.persistent_homology_dataframe(True, False)
    births = list(bars[bars["dimension"] == 1]["birth_simplex"])
    done = 0
    while done < len(births) and time.perf_counter() - start < cap:
        decomposition.optimize_cycle(births[done], "preserve PH basis", False)
        done += 1
    print(f"\n{time.perf_counter() - start} {done} {len(births)}")


if __name__ == "__main__":
    main()
