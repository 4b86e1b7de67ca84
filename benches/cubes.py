"""Images and volumes beside Cubical Ripser: smoothed noise, as floats, in 8 bits and in 1."""

import os
import shlex
from collections.abc import Callable
from pathlib import Path

import numpy as np
from measure import print_table, race, run
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter  # type: ignore[import-untyped]
from sets import SCRATCH, count_optimal, own_time, pipeline, python_peer, scratch

# The standard deviation of the smoothing, in pixels.
WIDTH = 2
DEPTHS = ["floats", "8 bits", "1 bit"]


def noise(shape: tuple[int, ...], depth: str, width: int = WIDTH) -> str:
    field = gaussian_filter(np.random.default_rng(1).normal(size=shape), width)
    images: dict[str, NDArray[np.generic]] = {
        "floats": field,
        "8 bits": np.round(255 * (field - field.min()) / np.ptp(field)).astype("u1"),
        "1 bit": field > 0,
    }
    np.save(Path(SCRATCH.name, "noise.npy"), images[depth])
    return scratch("noise.npy")


def cubes() -> None:
    rows = []
    for depth in DEPTHS:
        file = noise((128, 128, 128), depth)
        stages = pipeline(file, "--top 100", builder="cube-build")
        peer, barcode, whole = race(
            [
                python_peer("cripser_barcode.py", file),
                [stages[0], "persist --quiet -o /dev/null"],
                stages,
            ]
        )
        row = [depth, peer.output.split()[-1], f"{own_time(peer):.2f}"]
        for usage in (barcode, whole):
            row += [f"{usage.wall:.2f}", f"{usage.wall / own_time(peer):.2f}"]
        rows.append([*row, count_optimal(whole), f"{whole.together:.0f}"])
    times = ["Cubical Ripser, s", "Barcode, s", "× peer", "Pipeline, s", "× peer"]
    header = ["Values", "Bars", *times, "Optimal", "All at once, MB"]
    print_table("Noise of 128³, and its 100 longest bars", header, rows)


def images() -> None:
    gravel = Path(os.environ["MINCYCLE_DATA"], "data/images/gravel.png")
    cases: list[tuple[str, Callable[[], str], str]] = [
        ("gravel.png, 512²", lambda: shlex.quote(str(gravel)), ""),
        ("1024², floats", lambda: noise((1024, 1024), "floats"), ""),
        ("1024², 8 bits", lambda: noise((1024, 1024), "8 bits"), ""),
        ("1024², 1 bit", lambda: noise((1024, 1024), "1 bit"), ""),
        (
            "1024², 8 bits, periodic",
            lambda: noise((1024, 1024), "8 bits") + " --periodic",
            "",
        ),
        ("128³, 8 bits", lambda: noise((128,) * 3, "8 bits"), ""),
        ("128³, 1 bit", lambda: noise((128,) * 3, "1 bit"), ""),
        ("32³, 8 bits, not smoothed", lambda: noise((32,) * 3, "8 bits", 0), ""),
        ("32³, 1 bit, not smoothed", lambda: noise((32,) * 3, "1 bit", 0), ""),
        ("40³, 1 bit, not smoothed", lambda: noise((40,) * 3, "1 bit", 0), ""),
        ("64³, 8 bits", lambda: noise((64,) * 3, "8 bits"), "--loss triangle --top 30"),
        ("256³, floats", lambda: noise((256,) * 3, "floats"), "--top 100"),
        ("256³, 8 bits", lambda: noise((256,) * 3, "8 bits"), "--top 100"),
    ]
    rows = []
    for name, make, emit in cases:
        solve = "--time-limit 10" if "triangle" in emit else "--strict"
        usage = run(pipeline(make(), emit, solve=solve, builder="cube-build"))
        figures = [count_optimal(usage), f"{usage.wall:.1f}", f"{usage.together:.0f}"]
        rows.append([name, f"`{emit}`" if emit else "", *figures])
    header = ["Image", "`lp-emit`", "Optimal", "Seconds", "All at once, MB"]
    print_table("Images", header, rows)


TABLES: list[Callable[[], None]] = [cubes, images]
