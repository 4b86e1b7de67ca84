"""Writes a bumpy torus with a hole, and prints GUDHI's lower-star barcode of it.

Usage: lower_star.py SEED LEVELS SIGN. It writes torus.off and values.npy, whose values are rounded to LEVELS steps
unless that is 0. The barcode is that of SIGN times the values.
"""

import sys

import gudhi
import numpy as np

seed, levels, sign = map(int, sys.argv[1:])
random = np.random.default_rng(seed)
rows, columns = random.integers(20, 50, 2)
i, j = np.divmod(np.arange(rows * columns), columns)
u, v = 2 * np.pi * i / rows, 2 * np.pi * j / columns
points = np.c_[(3 + np.cos(v)) * np.cos(u), (3 + np.cos(v)) * np.sin(u), np.sin(v)]
a, b, c, d = (
    (i + down) % rows * columns + (j + right) % columns
    for down, right in [(0, 0), (0, 1), (1, 1), (1, 0)]
)
faces = np.r_[np.c_[a, b, c], np.c_[a, c, d]][seed % 2 :]
values = np.sin(3 * u) * np.cos(2 * v) + random.normal(0, 0.3, len(u))
values = np.round(values * levels) if levels else values

with open("torus.off", "w") as file:
    print("OFF", len(points), len(faces), 0, file=file)
    np.savetxt(file, points)
    np.savetxt(file, faces, fmt="3 %d %d %d")
np.save("values.npy", values)

tree = gudhi.SimplexTree()
tree.insert_batch(faces.T, np.full(len(faces), -np.inf))
for vertex, value in enumerate(sign * values):
    tree.assign_filtration([vertex], value)
tree.make_filtration_non_decreasing()
print("dim,birth,death")
for dim, (birth, death) in tree.persistence(persistence_dim_max=True):
    print(f"{dim},{birth!r},{death!r}")
