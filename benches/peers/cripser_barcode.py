"""The peer: Cubical Ripser's barcode, with pixels for vertices.

Usage: cripser_barcode.py FILE, a NumPy array. Prints the seconds taken from the numbers in memory to the diagram, and
the number of bars.
"""

import sys
import time

import cripser  # type: ignore[import-not-found, import-untyped, unused-ignore]
import numpy as np


def main() -> None:
    image = np.load(sys.argv[1]).astype(np.float64)
    start = time.perf_counter()
    bars = cripser.computePH(image, maxdim=image.ndim - 1)
    print(time.perf_counter() - start, len(bars))


if __name__ == "__main__":
    main()
