"""A file's numbers as an array, read alike for mincycle and for its peer."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray


def load(path: str) -> NDArray[np.float64]:
    """A NumPy file, or a table of text. A lower triangle of distances becomes the whole matrix."""
    if path.endswith(".npy"):
        return np.asarray(np.load(path))
    lines = Path(path).read_text().replace(",", " ").splitlines()
    rows = [np.array(line.split(), dtype=float) for line in lines if line.strip()]
    if len(rows[0]) == len(rows[-1]):
        return np.array(rows)
    lower = np.zeros((len(rows) + 1, len(rows) + 1))
    lower[np.tril_indices(len(lower), -1)] = np.concatenate(rows)
    return lower + lower.T
