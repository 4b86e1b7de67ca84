"""Matching two runs beside the barcode of their joint filtration, and resamples on one thread and on all."""

import shlex
from collections.abc import Callable

import numpy as np
from measure import print_table, race, run
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter  # type: ignore[import-untyped]
from scipy.spatial.distance import pdist  # type: ignore[import-untyped]
from sets import scratch

Array = NDArray[np.float64]


def saved(name: str, array: Array) -> str:
    path = scratch(f"{name}.npy")
    np.save(shlex.split(path)[0], array)
    return path


def noisy_ring(seed: int, count: int, columns: int) -> Array:
    rng = np.random.default_rng(seed)
    points, angles = rng.normal(0, 0.1, (count, columns)), rng.uniform(0, 7, count)
    points[:, :2] += np.column_stack([np.cos(angles), np.sin(angles)])
    return points


def pairs() -> list[tuple[str, str, list[Array]]]:
    """A name, the builder, and the data of two runs and of their joint filtration."""
    rng = np.random.default_rng(0)
    cases: list[tuple[str, str, list[Array]]] = []

    clouds: list[tuple[str, str, Callable[[int], Array]]] = [
        ("A ring in 10 dimensions, 1,000 points", "", lambda it: noisy_ring(it, 1000, 10)),
        ("The same, 3,000 points", "", lambda it: noisy_ring(it, 3000, 10)),
        ("A cube, 300 points, H2", "--dim 2", lambda _: rng.random((300, 3))),
        ("A cube, 10,000 points", "--threshold 0.08", lambda _: rng.random((10_000, 3))),
        ("The same, 100,000 points", "--threshold 0.0371", lambda _: rng.random((100_000, 3))),
    ]  # fmt: skip
    for name, builder, make in clouds:
        both = [make(1), make(2)]
        cases.append((name, f"rips-build {builder}", [*both, np.vstack(both)]))
    ring = noisy_ring(0, 2000, 10)
    both = [pdist(ring + rng.normal(0, 0.02, ring.shape)) for _ in range(2)]
    builder = "rips-build --format upper-distance"
    cases.append(("Distances of 2,000 points", builder, [*both, np.minimum(*both)]))
    for shape in [(512, 512), (1620, 1620), (64, 64, 64), (138, 138, 138)]:
        field = rng.normal(size=shape)
        both = [gaussian_filter(field + rng.normal(0, 0.3, shape), 2) for _ in range(2)]
        name = f"Smoothed noise, {' × '.join(map(str, shape))}"
        cases.append((name, "cube-build", [*both, np.minimum(*both)]))
    return cases


def match() -> None:
    rows = []
    for name, builder, arrays in pairs():
        first, second, joint = (saved(f"run-{at}", it) for at, it in enumerate(arrays))
        for path in (first, second):
            run([f"{builder} {path}", f"persist -o {path}.barcode"])
        barcode, matched = race(
            [
                [f"{builder} {joint}", "persist --to csv"],
                [f"cycle-match {first}.barcode {second}.barcode"],
            ],
            most_runs=5,
            patience=5,
        )
        bars = f"{len(matched.output.splitlines()) - 1:,}"
        times = [f"{usage.wall:.2f}" for usage in (barcode, matched)]
        ratio = f"{matched.wall / barcode.wall:.2f}"
        rows.append([name, bars, *times, ratio, f"{matched.together:.0f}"])
    header = ["Each run", "Bars", "Joint barcode, s", "Matching, s", "× barcode"]
    print_table("Matching two runs", [*header, "Sampled MB"], rows)


def resamples() -> None:
    build = f"rips-build {saved('ring', noisy_ring(0, 20_000, 10))} --sample 1000"
    reference, rows = scratch("reference.barcode"), []
    run([build, f"persist -o {reference}"])
    for count in (10, 100):
        samples = scratch(f"{count}.barcodes")
        run([f"{build} --resample {count}", f"persist -o {samples}"])
        command = f"cycle-match {reference} {samples} --summary"
        one, every = race([[f"{command} --threads 1"], [command]], most_runs=3)
        times = [f"{one.wall:.2f}", f"{every.wall:.2f}", f"{one.wall / every.wall:.2f}"]
        rows.append([str(count), *times, f"{every.together:.0f}"])
    header = ["Resamples", "One thread, s", "All, s", "Speed-up", "Sampled MB"]
    print_table("Resamples of 1,000 points", header, rows)


TABLES: list[Callable[[], None]] = [match, resamples]
