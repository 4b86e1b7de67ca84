"""Hold the frames that ASE reads to the structure and to the report of its rings."""

import csv
import sys

import ase.io
import numpy as np

structure, frames = ase.io.read(sys.argv[1]), ase.io.read(sys.argv[2], ":")
with open(sys.argv[3], newline="") as file:
    rows = {int(row["bar"]): row for row in csv.DictReader(file)}

assert sorted(frame.info["bar"] for frame in frames) == list(rows)
whole = 0
for frame in frames:
    row, atoms = rows[frame.info["bar"]], structure[frame.arrays["vertex"]]
    assert float(frame.info["death"]) == float(row["death"])
    assert frame.info["status"] == row["status"]
    assert frame.pbc.all() and np.allclose(frame.cell, structure.cell)
    assert list(frame.symbols) == list(atoms.symbols)
    moves = structure.cell.scaled_positions(frame.positions - atoms.positions)
    assert np.allclose(moves, moves.round())
    if row["death"] != "inf" and row["loops"] == "1":
        bonds = frame.positions - np.roll(frame.positions, 1, axis=0)
        assert np.isclose(np.linalg.norm(bonds, axis=1).sum(), float(row["length"]))
        centre = [float(word) for word in row["centre"].split()]
        assert np.allclose(frame.positions.mean(axis=0), centre)
        whole += bool(moves.round().any())
assert whole > 3, "rings through a wall are among them"
print(len(frames), "frames")
