"""Keeping the densest half of a cloud, beside the nearest neighbours of SciPy and scikit-learn."""

import gzip
import os
from collections.abc import Callable
from pathlib import Path

import numpy as np
from measure import print_table, race
from sets import own_time, python_peer, save, seconds

# With a sample of one, next to nothing is built. The file is still read, and every coordinate written.
CHOOSING = "rips-build --quiet --densest 0.5 --sample 1 -o /dev/null"

PEERS = {"scipy": "SciPy", "sklearn": "scikit-learn"}


def densest() -> None:
    random = np.random.default_rng(0)
    cells = Path(os.environ["MINCYCLE_DATA"], "data/real/cell-cycle.npy.gz")
    with gzip.open(cells) as file:
        cell_cycle = np.load(file)
    rows = []
    # A tree in 50 dimensions, and a scan of a million points, would take many minutes.
    for name, points, peers in [
        ("cell-cycle", cell_cycle, ["scipy", "sklearn"]),
        ("Gaussian", random.normal(size=(100_000, 50)), ["sklearn"]),
        ("Uniform", random.random((1_000_000, 3)), ["scipy"]),
    ]:
        path = save("cloud.npy", points)
        theirs = [python_peer("nearest_neighbours.py", f"{it} {path}") for it in peers]
        ours, *others = race([[f"{CHOOSING} {path}"], *theirs], patience=4)
        best, peer = min(zip(map(own_time, others), peers, strict=True))
        size = f"{len(points):,} × {points.shape[1]}"
        times = [f"{best:.3f}", seconds(ours), f"{ours.wall / best:.3f}"]
        rows.append([name, size, PEERS[peer], *times, f"{max(ours.megabytes):.0f}"])
    header = ["Data", "Size", "Fastest peer", "Peer, s", "`rips-build`, s", "× peer"]
    print_table("The densest half", [*header, "Peak MB"], rows)


TABLES: list[Callable[[], None]] = [densest]
