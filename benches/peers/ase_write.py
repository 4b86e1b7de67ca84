"""Writes seeded random silica in the format of the file's ending: ase_write.py COUNT FILE."""

import sys
from pathlib import Path

import ase.io
import numpy as np


def write_dump(path: Path, atoms: ase.Atoms, side: float) -> None:
    """ASE reads the dumps of LAMMPS, but writes none."""
    head = f"ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n{len(atoms)}\n"
    head += "ITEM: BOX BOUNDS pp pp pp\n" + f"0 {side}\n" * 3
    ids = np.random.default_rng(2).permutation(len(atoms)) + 1
    np.savetxt(
        path,
        np.column_stack([ids, 1 + (atoms.numbers == 8), atoms.positions]),
        fmt="%d %d %g %g %g",
        header=head + "ITEM: ATOMS id type x y z",
        comments="",
    )


def main() -> None:
    count, path = int(sys.argv[1]), Path(sys.argv[2])
    side = 2.5 * count ** (1 / 3)
    positions = side * np.random.default_rng(1).random((count, 3))
    numbers = np.resize([14, 8, 8], count)
    atoms = ase.Atoms(numbers, positions, cell=[side] * 3, pbc=True)
    if path.suffix == ".npy":
        np.save(path, positions)
    elif path.suffix == ".lammpstrj":
        write_dump(path, atoms, side)
    else:
        ase.io.write(path, atoms, format="xyz" if path.suffix == ".xyz" else None)


if __name__ == "__main__":
    main()
