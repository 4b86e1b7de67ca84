"""The data sets, and the command lines that run mincycle and its peers on them."""

import csv
import gzip
import io
import os
import shlex
import shutil
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from measure import Usage
from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Set:
    """A file of the reference data, Ripser's name for its form, and the options of rips-build."""

    file: str
    form: str = "point-cloud"
    options: str = ""


SHAPES = [
    "circle-300",
    "circle-1000",
    "circle-3000",
    "clean-circle-500",
    "delay-1400",
    "loop-in-30d",
    "lorenz-2000",
    "polygon",
    "sphere-300",
    "torus-500",
    "torus-1000",
    "torus-2000",
]
SETS = {
    "senate": Set("paper/senate.txt", "distance"),
    "house": Set("paper/house.txt", "distance"),
    "klein": Set("paper/klein.txt", "distance"),
    "vicsek": Set("paper/vicsek.txt", "distance"),
    "fractal-r": Set("paper/fractal-r.txt", "distance"),
    "dragon1000": Set("paper/dragon1000.txt"),
    "dragon2000": Set("paper/dragon2000.txt"),
    "hamming-2722": Set("simulated/hamming-2722.lower.txt.gz", "lower-distance"),
    "clifford": Set("ripser/clifford_torus_50000.txt.gz", options="--threshold 0.15"),
    "cyclo-octane": Set("ripser/pointsCycloOctane.csv", options="--threshold 0.8"),
    "o3_1024": Set("ripser/o3_1024.txt", options="--dim 3 --threshold 1.8"),
    "sphere_3_192": Set(
        "ripser/sphere_3_192.lower_distance_matrix", "lower-distance", "--dim 2"
    ),
    "packing": Set("shapes/packing.csv.gz", options="--period 14.42 --threshold 2.2"),
    "erdos-renyi-200": Set("shapes/erdos-renyi-200.csv.gz", "distance"),
    "cloud-40000": Set("shapes/cloud-40000.csv.gz", options="--threshold 0.0495"),
    "cube-surface": Set(
        "shapes/cube-surface.csv.gz", options="--dim 2 --threshold 0.4"
    ),
    "torus-1000, H2": Set("shapes/torus-1000.csv.gz", options="--dim 2"),
    **{name: Set(f"shapes/{name}.csv.gz") for name in SHAPES},
}
PAPER = ["klein", "vicsek", "fractal-r", "dragon1000", "dragon2000", "hamming-2722"]
LONG_LOOPS = ["circle-1000", "circle-3000", "torus-2000", "delay-1400", "loop-in-30d"]
SCRATCH = tempfile.TemporaryDirectory()


def scratch(name: str) -> str:
    return shlex.quote(str(Path(SCRATCH.name, name)))


def save(name: str, array: ArrayLike) -> str:
    np.save(Path(SCRATCH.name, name), array)
    return scratch(name)


def plain_text(name: str) -> str:
    """A copy of a set that every tool reads: not gzipped, and with no header row."""
    copy = Path(SCRATCH.name, name)
    if not copy.exists():
        path = Path(os.environ["MINCYCLE_DATA"], "data", SETS[name].file)
        with (
            gzip.open(path, "rt") if path.suffix == ".gz" else path.open() as text,
            copy.open("w") as out,
        ):
            first = text.readline()
            out.write("" if first.startswith('"') else first)
            shutil.copyfileobj(text, out)
    return scratch(name)


def source(name: str) -> str:
    """The arguments of rips-build for a set."""
    return f"{SETS[name].options} {plain_text(name)}"


def pipeline(
    build: str,
    emit: str = "",
    each: str = "",
    solve: str = "--strict",
    builder: str = "rips-build",
) -> list[str]:
    stages = [
        f"{builder} {build}",
        "persist",
        f"lp-emit {emit}",
        f"lp-solve {solve}",
        "cycle-stats --to csv",
    ]
    return [f"{stage} --quiet {each}" for stage in stages]


def ripser(name: str) -> list[str]:
    return [f"ripser --format {SETS[name].form} {source(name)}"]


def python_peer(script: str, arguments: str) -> list[str]:
    path = Path(__file__).with_name("peers") / script
    return [f"{shlex.quote(sys.executable)} {shlex.quote(str(path))} {arguments}"]


def redzed(name: str, dim: int = 1) -> list[str]:
    return python_peer(
        "redzed_barcode.py", f"{plain_text(name)} {SETS[name].form} {dim}"
    )


def own_time(usage: Usage) -> float:
    """The seconds that a Python peer reports, which leave out its start, imports and reading."""
    return float(usage.output.splitlines()[-1].split()[0])


def report(usage: Usage) -> list[dict[str, str]]:
    csv.field_size_limit(sys.maxsize)
    return list(csv.DictReader(io.StringIO(usage.output)))


def count_optimal(usage: Usage) -> str:
    statuses = [bar["status"] for bar in report(usage) if bar["status"] != "essential"]
    return f"{statuses.count('optimal')} of {len(statuses)}"


def seconds(usage: Usage) -> str:
    return f"{usage.wall:.3f}"
