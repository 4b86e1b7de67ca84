"""Random arrays, and the comparison of one with what cube-build reads."""

import csv
import re
import shutil
import subprocess
import sys

import numpy as np

random = np.random.default_rng(1)
agreed = 0


def sample(shape, dtype):
    dtype = np.dtype(dtype)
    if dtype.kind == "b":
        return random.random(shape) < 0.5
    if dtype.kind == "f":
        return (random.normal(size=shape) * 100).astype(dtype)
    limits = np.iinfo(dtype)
    return random.integers(
        max(limits.min, -(2**53)), min(limits.max, 2**53), shape, endpoint=True
    ).astype(dtype)


def grey(colours):
    red, green, blue = (colours[..., channel].astype(float) for channel in range(3))
    return (299 * red + 587 * green + 114 * blue) / 1000


def run(file, flags):
    return subprocess.run(
        ["cube-build", file, "--to", "csv", *flags.split()],
        capture_output=True,
        text=True,
        check=False,
    )


def agree(file, expected, flags="", spacing=None, says="", tolerance=0.0):
    global agreed
    done = run(file, flags)
    context = f"file {agreed}, {file} {flags}: {done.stderr}"
    assert done.returncode == 0 and says in done.stderr, context
    shape = re.findall(r"(?:read [^:]+:|those of) ([\d ×]+)", done.stderr)[-1]
    assert tuple(map(int, shape.split("×"))) == np.squeeze(expected).shape, context
    stated = re.search(r"spacing is (?!only)(.*);", done.stderr)
    assert (stated and stated[1]) == spacing, context
    values = np.full(expected.size, np.inf)
    for row in csv.DictReader(
        line for line in done.stdout.splitlines() if not line.startswith("#")
    ):
        if row["dim"] == "0":
            values[int(row["simplex"])] = float(row["value"])
    np.testing.assert_allclose(
        values, expected.astype(float).ravel(), tolerance, 0, err_msg=context
    )
    if "--keep" in sys.argv:
        shutil.copy(file, f"{sys.argv[1]}-{agreed}-{file}")
    agreed += 1


def refuse(file, *phrases):
    done = run(file, "")
    assert done.returncode == 1 and all(phrase in done.stderr for phrase in phrases), (
        done.stderr
    )
