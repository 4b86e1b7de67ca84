"""Shortest bases of many twins: a segmented scan beside Cubical Ripser, and a perfect crystal."""

import gzip
import itertools
import os
from collections.abc import Callable
from pathlib import Path

import numpy as np
from measure import print_table, race, run
from sets import count_optimal, own_time, pipeline, python_peer, save

# The cubic cells along each side of the crystal. Each has four atoms.
CELLS = 8


def electrode() -> None:
    path = Path(os.environ["MINCYCLE_DATA"], "data/real/electrode-256.npy.gz")
    with gzip.open(path) as file:
        # One phase, as zeros, so that it enters first for the peer too.
        mask = (np.load(file) == 0).astype("u1")
    rows = []
    for side in (128, 256):
        corner = save("electrode.npy", mask[:side, :side, :side])
        stages = pipeline(corner, "--dim 1", builder="cube-build")
        if side == 128:
            peer, ours = race([python_peer("cripser_barcode.py", corner), stages])
            beside = [f"{own_time(peer):.2f}", f"{ours.wall / own_time(peer):.2f}"]
        else:
            ours, beside = run(stages), ["", ""]
        figures = [count_optimal(ours), f"{ours.wall:.2f}", f"{ours.together:.0f}"]
        rows.append([f"{side}³", *figures, *beside])
    figures = ["Optimal", "Pipeline, s", "All at once, MB"]
    header = ["Voxels", *figures, "Cubical Ripser, s", "× peer"]
    print_table("Every loop of the electrode", header, rows)


def crystal() -> None:
    sites = itertools.product(range(2 * CELLS), repeat=3)
    atoms = save("fcc.npy", [site for site in sites if sum(site) % 2 == 0])
    rows = []
    for place, build in [("None", ""), ("Periodic", f"--period {2 * CELLS}")]:
        [ours] = race([pipeline(f"{build} {atoms}", builder="alpha-build")])
        rows.append([place, count_optimal(ours), f"{ours.wall:.2f}"])
    title = f"A perfect fcc block of {4 * CELLS**3:,} atoms"
    print_table(title, ["Box", "Optimal", "Pipeline, s"], rows)


TABLES: list[Callable[[], None]] = [electrode, crystal]
