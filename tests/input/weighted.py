"""Print GUDHI's barcode of balls whose last column is the radius: weighted.py BALLS."""

import sys

import gudhi
import numpy as np

balls = np.loadtxt(sys.argv[1], delimiter=",")
alpha = gudhi.AlphaComplex(
    points=balls[:, :-1], weights=balls[:, -1] ** 2, precision="exact"
)
print("dim,birth,death")
for dim, (birth, death) in alpha.create_simplex_tree().persistence():
    print(dim, birth, death, sep=",")
