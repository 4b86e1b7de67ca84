"""The circular coordinate of the longest loop with DREiMac: dreimac_phase.py FILE LANDMARKS.

Prints the seconds that the barcode and the coordinate took together, once Numba has compiled its code.
"""

import sys
import time

from dreimac import CircularCoords  # type: ignore[import-untyped]
from loading import load


def main() -> None:
    points, landmarks = load(sys.argv[1]), int(sys.argv[2])
    CircularCoords(points[:1000], n_landmarks=50).get_coordinates()
    start = time.perf_counter()
    CircularCoords(points, n_landmarks=landmarks).get_coordinates()
    print(time.perf_counter() - start)


if __name__ == "__main__":
    main()
