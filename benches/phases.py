"""The phase of every point of a ring, beside the ring's barcode and beside DREiMac."""

from collections.abc import Callable

import numpy as np
from measure import print_table, race, run
from sets import own_time, python_peer, save, scratch, seconds


def ring(count: int, noise: float) -> str:
    """Points about the unit circle, of which most crowd on one side."""
    rng = np.random.default_rng(0)
    crowded, even = rng.vonmises(0, 3, count), rng.uniform(-np.pi, np.pi, count)
    angles = np.where(rng.random(count) < 0.7, crowded, even)
    points = np.column_stack([np.cos(angles), np.sin(angles)])
    return save(f"ring-{count}-{noise}.npy", points + rng.normal(0, noise, (count, 2)))


def phase() -> None:
    thick, thin, large = ring(20_000, 0.08), ring(20_000, 0.001), ring(200_000, 0.08)
    builds = {
        "20,000 points, alpha": f"alpha-build {thick}",
        "A thin ring, alpha": f"alpha-build {thin}",
        "20,000 points, Rips up to 0.1": f"rips-build {thick} --threshold 0.1",
        "A thin ring, Rips up to 0.02": f"rips-build {thin} --threshold 0.02",
        "20,000 points, 200 landmarks": f"rips-build {thick} --landmarks 200",
        "20,000 points, 1,000 landmarks": f"rips-build {thick} --landmarks 1000",
        "200,000 points, alpha": f"alpha-build {large}",
        "200,000 points, 200 landmarks": f"rips-build {large} --landmarks 200",
    }
    bars, rows = scratch("ring.bars"), []
    for name, build in builds.items():
        barcode = [f"{build} --quiet", f"persist --quiet -o {bars}"]
        run(barcode)
        stats = [f"cycle-stats {bars} --phase longest --quiet"]
        before, after = race([barcode, stats], patience=2)
        ratio, beside = f"{after.wall / before.wall:.2f}", ["", ""]
        if "--landmarks" in build:
            arguments = build.removeprefix("rips-build").replace("--landmarks", "")
            peer = own_time(run(python_peer("dreimac_phase.py", arguments)))
            beside = [f"{peer:.3f}", f"{(before.wall + after.wall) / peer:.3f}"]
        rows.append([name, seconds(before), seconds(after), ratio, *beside])
    header = ["Ring", "Barcode, s", "Phase, s", "× the barcode"]
    print_table("The phase of a ring", [*header, "DREiMac, s", "Both × DREiMac"], rows)


TABLES: list[Callable[[], None]] = [phase]
