"""Hold the cycles and masks of random NIfTI and MRC volumes to the one bright voxel of each."""

import io
import subprocess

import gemmi
import meshio
import mrcfile
import nibabel
import numpy as np
import tifffile
from numpy.typing import NDArray

random = np.random.default_rng(2)


def draw(file: str, mask: str, place: NDArray[np.float64]) -> None:
    script = f"""cube-build {file} | persist | lp-emit --loss triangle | lp-solve -o cycles
        cycle-plot cycles -o a.vtk
        for name in {mask} mask.tif mask.npy; do cycle-plot cycles --mask inside -o $name; done"""
    subprocess.run(["bash", "-ec", script], check=True, capture_output=True)
    mesh = meshio.read("a.vtk")
    assert {cells.type for cells in mesh.cells} in (
        {"quad", "hexahedron"},
        {"line", "quad"},
    )
    np.testing.assert_allclose(mesh.points.mean(0), place, atol=1e-3)


def spot(is_flat: bool) -> tuple[NDArray[np.float32], NDArray[np.int64]]:
    shape = random.integers(3, 7, 3)
    index = random.integers(1, shape - 1)
    if is_flat:
        axis = random.integers(3)
        shape[axis], index[axis] = 1, 0
    volume = np.zeros(shape, np.float32)
    volume[tuple(index)] = 1
    return volume, index


def nifti(case: int) -> None:
    volume, index = spot(case % 3 == 0)
    affine = np.eye(4)
    affine[:3, :3] = (
        np.linalg.qr(random.normal(size=(3, 3)))[0]
        * random.uniform(0.5, 3, 3)
        * random.choice([-1, 1])
    )
    affine[:3, 3] = random.normal(size=3) * 50
    image = (nibabel.Nifti2Image if case % 4 == 0 else nibabel.Nifti1Image)(
        volume, affine
    )
    if case % 2:
        image.set_qform(affine, 1)
        image.set_sform(None, 0)
    nibabel.save(image, "a.nii")
    given = nibabel.load("a.nii")
    draw("a.nii", "mask.nii.gz", nibabel.affines.apply_affine(given.affine, index))
    mask = nibabel.load("mask.nii.gz")
    np.testing.assert_array_equal(mask.get_fdata(), volume)
    np.testing.assert_array_equal(mask.affine, given.affine)
    assert mask.header.get_zooms() == given.header.get_zooms()
    np.testing.assert_array_equal(np.load("mask.npy"), volume)
    np.testing.assert_array_equal(
        tifffile.imread("mask.tif").reshape(volume.T.shape), volume.T
    )


def mrc(case: int) -> None:
    volume, index = spot(case % 3 == 0)
    axes, start = random.permutation(3), random.integers(-9, 9, 3)
    cell = [
        *random.uniform(10, 30, 3),
        *(random.uniform(75, 105, 3) if case % 2 else [90] * 3),
    ]
    with mrcfile.new("a.mrc", volume, overwrite=True) as file:
        header = file.header
        header.mapc, header.mapr, header.maps = axes + 1
        header.nxstart, header.nystart, header.nzstart = start
        header.mx = header.my = header.mz = 10
        header.cella, header.cellb = tuple(cell[:3]), tuple(cell[3:])
    fractions = ((index[::-1] + start) / 10)[np.argsort(axes)]
    place = gemmi.UnitCell(*cell).orthogonalize(gemmi.Fractional(*fractions))
    draw("a.mrc", "mask.mrc", np.array(place.tolist()))
    said = io.StringIO()
    assert mrcfile.validate("mask.mrc", said), said.getvalue()
    with mrcfile.open("a.mrc") as given, mrcfile.open("mask.mrc") as mask:
        np.testing.assert_array_equal(mask.data, volume)
        assert mask.header.tobytes()[16:76] == given.header.tobytes()[16:76]


for case in range(12):
    nifti(case)
    mrc(case)
print("24 volumes agree")
