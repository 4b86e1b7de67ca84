"""The peer: RedZeD's barcode.

Usage: redzed_barcode.py FILE FORM DIM, where FORM is Ripser's name for the file's. Prints the seconds
taken from the numbers in memory to the diagrams, and the number of bars in dimension DIM.
"""

import sys
import time
from pathlib import Path

import numpy as np
import redzed_tda


def main() -> None:
    lines = Path(sys.argv[1]).read_text().replace(",", " ").splitlines()
    form, dim = sys.argv[2], int(sys.argv[3])
    rows = [np.array(line.split(), dtype=float) for line in lines if line.strip()]
    if form == "lower-distance":
        data = np.zeros((len(rows) + 1, len(rows) + 1))
        data[np.tril_indices(len(rows) + 1, -1)] = np.concatenate(rows)
    else:
        data = np.array(rows)
    start = time.perf_counter()
    distances = redzed_tda.pairwise_distances(data) if form == "point-cloud" else data
    diagrams = redzed_tda.rips(distances, maxdim=dim)
    print(time.perf_counter() - start, len(diagrams[dim]))


if __name__ == "__main__":
    main()
