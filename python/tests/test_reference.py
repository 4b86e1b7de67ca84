"""Python and the commands give the same cycles on the reference data."""

import ase.io
import numpy as np
import pandas as pd
import pytest
from matplotlib.image import imread

import mincycle

pytestmark = pytest.mark.data


@pytest.mark.parametrize(
    "name", ["senate", "house", "klein", "vicsek", "fractal-r", "dragon1000"]
)
def test_the_sets_of_the_paper(name, reference, agree):
    path = reference / "paper" / f"{name}.txt"
    data = (
        pd.read_csv(path, sep="\t", float_precision="round_trip")
        if name == "vicsek"
        else np.loadtxt(path)
    )
    if name == "vicsek":
        data.index = data.columns
    bars = mincycle.rips(data, distances=name != "dragon1000")
    agree(bars.optimize(), f"rips-build {path}")
    top = bars.optimize("triangle", bar=[it.bar for it in bars if it.dim][:5])
    chosen = ",".join(str(cycle.bar) for cycle in top)
    agree(top, f"rips-build {path}", f"--loss triangle --bar {chosen}")


def test_the_synthetic_clouds(reference, agree):
    paths = sorted((reference / "synthetic").glob("*-1.csv"))
    assert len(paths) == 36
    for path in paths:
        cloud = np.loadtxt(path).T
        agree(mincycle.rips(cloud).optimize(), f"rips-build --transpose {path}")


def test_atoms(reference, agree):
    path = reference / "atoms" / "triclinic.extxyz"
    bars = mincycle.alpha(ase.io.read(path), periodic=True)
    agree(bars.optimize(), f"alpha-build --periodic {path}")
    path = reference / "atoms" / "silica.pdb.gz"
    bars = mincycle.alpha(path, periodic=True, radii={"Si": 0.375, "O": 1.275})
    command = f"alpha-build --periodic --radii Si=0.375,O=1.275 {path}"
    agree(bars.optimize(stable=0.1, top=500), command, "--stable 0.1 --top 500")


def test_images(reference, agree):
    for name in ["field-2d.npy", "field-3d.npy"]:
        path = reference / "images" / name
        agree(mincycle.cubical(np.load(path)).optimize(), f"cube-build {path}")
    path = reference / "images" / "gravel.png"
    grey = np.round(255 * imread(path))
    agree(mincycle.cubical(grey).optimize(top=200), f"cube-build {path}", "--top 200")
