"""Counts the primitive rings of silica with matscipy: matscipy_rings.py FILE MAX_SIZE.

Prints the counts by silicon atoms as `ring_sizes` has them, and then the seconds that counting took.
"""

import sys
import time

import ase.io
from matscipy.rings import ring_statistics  # type: ignore[import-untyped]


def main() -> None:
    atoms, max_size = ase.io.read(sys.argv[1]), int(sys.argv[2])
    start = time.perf_counter()
    # The length counts oxygen too, and rings of just that length are left out.
    counts = ring_statistics(atoms, {("Si", "O"): 2.0}, maxlength=2 * max_size + 1)
    seconds = time.perf_counter() - start
    print(
        " ".join(f"{size}:{count}" for size, count in enumerate(counts[::2]) if count)
    )
    print(seconds)


if __name__ == "__main__":
    main()
