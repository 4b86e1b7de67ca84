"""Reads a file of atoms with ASE, and prints the seconds that this took: ase_read.py FILE."""

import sys
import time
from pathlib import Path

import ase.io

# ASE's reader of extended XYZ is also its quicker one for a plain file.
FORMATS = {".xyz": "extxyz", ".lammpstrj": "lammps-dump-text"}


def main() -> None:
    path = Path(sys.argv[1])
    start = time.perf_counter()
    ase.io.read(path, format=FORMATS.get(path.suffix))
    print(time.perf_counter() - start)


if __name__ == "__main__":
    main()
