"""The peer: RedZeD's barcode.

Usage: redzed_barcode.py FILE FORM DIM, where FORM is Ripser's name for the file's. Prints the seconds
taken from the numbers in memory to the diagrams, and the number of bars in dimension DIM.
"""

import sys
import time

import redzed_tda
from loading import load


def main() -> None:
    data, form, dim = load(sys.argv[1]), sys.argv[2], int(sys.argv[3])
    start = time.perf_counter()
    distances = redzed_tda.pairwise_distances(data) if form == "point-cloud" else data
    diagrams = redzed_tda.rips(distances, maxdim=dim)
    print(time.perf_counter() - start, len(diagrams[dim]))


if __name__ == "__main__":
    main()
