"""Lower-star filtrations of meshes beside GUDHI: a torus, with smoothed noise on its vertices."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from measure import print_table, race
from scipy.ndimage import gaussian_filter  # type: ignore[import-untyped]
from sets import SCRATCH, count_optimal, own_time, pipeline, python_peer, save, scratch

# The standard deviation of the smoothing, in edges.
WIDTH = 4


def torus(side: int) -> tuple[str, str]:
    """A binary PLY file of side² vertices, and its faces as an array."""
    i, j = np.divmod(np.arange(side * side), side)
    u, v = 2 * np.pi * i / side, 2 * np.pi * j / side
    points = np.c_[(2 + np.cos(v)) * np.cos(u), (2 + np.cos(v)) * np.sin(u), np.sin(v)]
    a, b, c, d = (
        (i + down) % side * side + (j + right) % side
        for down, right in [(0, 0), (0, 1), (1, 1), (1, 0)]
    )
    triangles = np.r_[np.c_[a, b, c], np.c_[a, c, d]]
    faces = np.zeros(len(triangles), [("count", "u1"), ("corners", "<i4", 3)])
    faces["count"], faces["corners"] = 3, triangles
    header = [
        "ply",
        "format binary_little_endian 1.0",
        f"element vertex {len(points)}",
        *(f"property float {axis}" for axis in "xyz"),
        f"element face {len(faces)}",
        "property list uchar int vertex_indices",
        "end_header\n",
    ]
    body = points.astype("<f4").tobytes() + faces.tobytes()
    Path(SCRATCH.name, "torus.ply").write_bytes("\n".join(header).encode() + body)
    np.save(Path(SCRATCH.name, "faces.npy"), triangles)
    return scratch("torus.ply"), scratch("faces.npy")


def lower_star() -> None:
    rows = []
    for side, levels in [(224, 0), (708, 0), (708, 16)]:
        mesh, faces = torus(side)
        noise = np.random.default_rng(1).normal(size=(side, side))
        field = gaussian_filter(noise, WIDTH, mode="wrap").ravel()
        if levels:
            field = np.round((levels - 1) * (field - field.min()) / np.ptp(field))
        values = save("values.npy", field)
        stages = pipeline(f"{mesh} --vertex-values {values}")
        peer, barcode, whole = race(
            [
                python_peer("gudhi_lower_star.py", f"{faces} {values}"),
                [stages[0], "persist --quiet -o /dev/null"],
                stages,
            ],
            patience=5,
        )
        row = [f"{2 * side**2:,}", f"{levels} levels" if levels else "floats"]
        row += [peer.output.split()[-1], f"{own_time(peer):.2f}"]
        for usage in (barcode, whole):
            row += [f"{usage.wall:.2f}", f"{usage.wall / own_time(peer):.2f}"]
        rows.append([*row, count_optimal(whole), f"{whole.together:.0f}"])
    times = ["GUDHI, s", "Barcode, s", "× peer", "Pipeline, s", "× peer"]
    header = ["Triangles", "Values", "Bars", *times, "Optimal", "All at once, MB"]
    print_table("Lower-star filtrations of a torus, and all their cycles", header, rows)


TABLES: list[Callable[[], None]] = [lower_star]
