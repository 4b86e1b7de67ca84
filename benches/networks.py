"""Networks from correlations to their scaffolds, with lengths of their own and without, beside Ripser's barcode."""

from collections.abc import Callable

import numpy as np
from measure import print_table, race
from sets import count_optimal, pipeline, save, scratch

# The usual size of a brain atlas, and sizes with ten and a hundred times its edges.
REGIONS = [180, 570, 1800]


def network(count: int) -> tuple[str, str]:
    """The files of 1 - correlation and of places, for regions in a cube that each hear the sources near them."""
    random = np.random.default_rng(0)
    places = random.random((count, 3)) * count ** (1 / 3)
    apart = np.linalg.norm(places[:, None] - places, axis=2)
    activity = random.normal(size=(1000, count)) @ np.exp(-(apart**2) / 2)
    distances = 1 - np.corrcoef(activity.T)
    np.fill_diagonal(distances, 0)
    np.savetxt(scratch("network.csv"), distances, "%.6f", ",")
    return scratch("network.csv"), save("places.npy", places)


def networks() -> None:
    rows = []
    for count in REGIONS:
        matrix, places = network(count)
        plain, given, peer = race(
            [
                pipeline(matrix),
                pipeline(f"{matrix} --lengths {places}"),
                [f"ripser --format distance {matrix}"],
            ],
            patience=5,
        )
        times = [f"{usage.wall:.3f}" for usage in (plain, given, peer)]
        ratio = f"{given.wall / peer.wall:.2f}"
        rows.append([f"{count:,}", count_optimal(given), *times, ratio])
    times = ["Without, s", "With lengths, s", "Ripser, s"]
    header = ["Regions", "Optimal", *times, "× peer"]
    print_table("Networks with lengths of their own", header, rows)


TABLES: list[Callable[[], None]] = [networks]
