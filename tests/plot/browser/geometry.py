"""What a picture should show, worked out apart from the page."""

from itertools import combinations

import numpy as np


def turning(a, b, c):
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def crossings(lines):
    def parts(line, other):
        return turning(*line, other[0]) * turning(*line, other[1]) < -1e-6

    return sum(parts(a, b) and parts(b, a) for a, b in combinations(lines, 2))


def overlap(a, b):
    return (a[:2] < b[2:]).all() and (b[:2] < a[2:]).all()


def loops_of(row):
    """The pixels of each loop of a row of a report."""
    return [
        np.array([it.split() for it in loop.split(";")], float)
        for loop in row["pixels"].split("|")
    ]


def meets(loops, pixel):
    """Whether some loops pass through or round a pixel, by their winding numbers."""
    spokes = [(loop - pixel) @ [1, 1j] for loop in loops]
    if any((it == 0).any() for it in spokes):
        return True
    return (
        sum(round(np.angle(np.roll(it, 1) / it).sum() / (2 * np.pi)) for it in spokes)
        % 2
        == 1
    )


def difference(a, b):
    """How much two pictures differ where they differ most, from 0 to 255, in blocks of about 12 pixels of the first."""
    size = (a.width // 12, a.height // 12)
    return np.abs(
        np.subtract(
            *[np.asarray(it.convert("RGB").resize(size), float) for it in (a, b)]
        )
    ).max()
