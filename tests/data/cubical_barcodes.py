"""Hold the barcodes of cube-build and persist to GUDHI's, on these images and on random arrays with ties.

Usage: cubical_barcodes.py FILE ... Prints the numbers of barcodes and of bars that agreed.
"""

import itertools
import subprocess
import sys

import gudhi
import numpy as np
from PIL import Image

random = np.random.default_rng(2)


def theirs(image, pixels, wraps):
    name = {"vertices": "vertices", "cells": "top_dimensional_cells"}[pixels]
    cubes = gudhi.PeriodicCubicalComplex(**{name: image}, periodic_dimensions=wraps)
    bars = cubes.persistence(min_persistence=0)
    return sorted((dim, *life) for dim, life in bars if life[0] < life[1])


def ours(file, flags):
    script = f"cube-build '{file}' {flags} | persist --to gudhi"
    lines = subprocess.check_output(script, shell=True, text=True).splitlines()
    return sorted(tuple(map(float, line.split())) for line in lines if line[0] != "#")


def cases():
    for file in sys.argv[1:]:
        yield file, np.load(file) if file.endswith(".npy") else Image.open(file)
    shapes = [(40,), (3, 3), (23, 31), (3, 4, 3), (9, 12, 11), (4, 20, 17)]
    for shape, levels in itertools.product(shapes, [2, 5, 256]):
        image = random.integers(levels, size=shape).astype(float)
        image[random.random(shape) < (levels == 5) / 10] = np.inf
        np.save("a.npy", image)
        yield "a.npy", image


counts = []
for file, image in cases():
    image = np.asarray(image, float)
    options = itertools.product(["vertices", "cells"], [1, -1], [0, 1, image.ndim])
    for pixels, sign, count in options:
        axes = sorted(random.choice(image.ndim, count, replace=False))
        flags = f"--pixels {pixels} --dim {image.ndim} --quiet"
        flags += " --superlevel" if sign < 0 else ""
        flags += f" --periodic={','.join(map(str, axes))}" if axes else ""
        values = np.where(np.isinf(image), np.inf, sign * image)
        expected = theirs(values, pixels, [axis in axes for axis in range(image.ndim)])
        assert ours(file, flags) == expected, (file, image.shape, flags)
        counts.append(len(expected))
print(len(counts), sum(counts))
