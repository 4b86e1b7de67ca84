"""The peer: HomCloud's alpha barcode, and its stable volumes.

Usage: homcloud_alpha.py FILE [SIDE EPS COUNT]. FILE is a NumPy array of points in space. With the rest, they have a
column of radii and lie in a periodic cube, and the COUNT longest loops get their stable volumes. Prints the seconds
for the barcode, and the mean for one volume.
"""

import sys
import tempfile
import time

import homcloud.interface as hc  # type: ignore[import-untyped]
import numpy as np


def main() -> None:
    data, options = np.load(sys.argv[1]), {}
    side, slack, count = map(float, sys.argv[2:] or ["0", "0", "0"])
    if side:
        data = np.column_stack([data[:, :3] % side, data[:, 3] ** 2])
        options = {"weight": True, "periodicity": [(0, side)] * 3}
    with tempfile.NamedTemporaryFile(suffix=".pdgm") as file:
        start = time.perf_counter()
        diagrams = hc.PDList.from_alpha_filtration(
            data, save_to=file.name, save_boundary_map=count > 0, **options
        )
        loops = diagrams.dth_diagram(1)
        barcode = time.perf_counter() - start
        longest = np.argsort(loops.births - loops.deaths)[: int(count)]
        start = time.perf_counter()
        for at in longest:
            loops.pair(at).stable_volume(slack)
        print(barcode, (time.perf_counter() - start) / max(count, 1))


if __name__ == "__main__":
    main()
