"""Arrays, volumes and Perseus's grids as their libraries read them, and SciPy's distances."""

import itertools

import numpy as np
from agreement import agree, grey, random, refuse, sample


def numpy():
    types = [
        "?",
        "i1",
        "u1",
        *(
            order + name
            for order in "<>"
            for name in ["i2", "i4", "i8", "u2", "u4", "u8", "f2", "f4", "f8"]
        ),
    ]
    for dtype, shape, order in itertools.product(
        types, [(7,), (4, 5), (11, 4, 5)], "CF"
    ):
        array = np.asarray(sample(shape, dtype), order=order)
        np.save("a.npy", array)
        agree("a.npy", array)
    array = np.asfortranarray(sample((9, 1, 4, 5, 3), "f4"))
    np.save("a.npy", array)
    agree("a.npy", array[..., 2], "--channel 2")
    refuse("a.npy", "4 axes")
    np.save("a.npy", np.ones((3, 3), complex))
    refuse("a.npy", "<c16", "abs()")


def nibabel():
    import nibabel as nib

    versions = [
        (nib.Nifti1Image, nib.Nifti1Header),
        (nib.Nifti2Image, nib.Nifti2Header),
    ]
    for (kind, header), order in itertools.product(versions, "<>"):

        def save(file, array, dtype, kind=kind, header=header, order=order):
            image = kind(
                array, np.diag([0.1, -2, 3.5, 1]), header(endianness=order), dtype=dtype
            )
            image.header.set_xyzt_units("mm", "sec")
            image.header.extensions.append(
                nib.nifti1.Nifti1Extension("comment", b"after the header")
            )
            nib.save(image, file)
            return nib.load(file)

        for dtype in ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f4", "f8"]:
            agree(
                "a.nii",
                save("a.nii", sample((9, 4, 5), dtype), dtype).get_fdata(),
                spacing="0.1 × 2 × 3.5 mm",
            )
        scaled = save("a.nii.gz", sample((3, 4, 5, 1), "f8") + 1000, "i2")
        assert scaled.dataobj.slope != 1 and scaled.dataobj.inter != 0
        agree("a.nii.gz", scaled.get_fdata(), spacing="0.1 × 2 × 3.5 mm")
        agree(
            "a.nii",
            save("a.nii", sample((3, 1, 5), "u1"), "u1").get_fdata(),
            spacing="0.1 × 3.5 mm",
        )
        colours, rgb = (
            sample((3, 4, 5, 3), "u1"),
            np.dtype([(name, "u1") for name in "RGB"]),
        )
        save("a.nii", colours.view(rgb)[..., 0], rgb)
        agree("a.nii", grey(colours), spacing="0.1 × 2 × 3.5 mm")
        save("a.nii", sample((3, 4, 5, 2), "u1"), "u1")
        refuse("a.nii", "4 axes")
    nib.save(nib.Nifti1Pair(sample((3, 4, 5), "u1"), np.eye(4)), "a.img")
    refuse("a.hdr", "NIfTI pair", "one .nii")


def mrcfile():
    import mrcfile as mrc

    def save(array, change=lambda file: None):
        with mrc.new("a.mrc", array, overwrite=True) as file:
            file.voxel_size = (1.1, 2, 3)
            change(file)
        return mrc.read("a.mrc")

    for name, order in itertools.product(["i1", "u1", "i2", "u2", "f2", "f4"], "<>"):
        agree("a.mrc", save(sample((3, 4, 5), order + name)), spacing="3 × 2 × 1.1 Å")
        agree("a.mrc", save(sample((4, 5), order + name)), spacing="2 × 1.1 Å")
    volume = sample((3, 4, 5), "f4")
    agree(
        "a.mrc",
        save(volume, lambda file: file.set_extended_header(np.ones(75, "u1"))),
        spacing="3 × 2 × 1.1 Å",
    )

    def permute(file):
        file.header.mapc, file.header.mapr, file.header.maps = 3, 1, 2

    agree("a.mrc", save(volume, permute), spacing="2 × 1.1 × 3 Å")
    agree("a.mrc", save(volume, lambda file: setattr(file, "voxel_size", 0)))
    save(sample((2, 3, 4, 5), "f4"))
    refuse("a.mrc", "2 volumes")
    save(volume.astype("c8"))
    refuse("a.mrc", "complex")


def gudhi():
    from gudhi import CubicalComplex

    for shape in [(4, 5), (3, 4, 5)]:
        np.savetxt(
            "a.txt",
            [len(shape), *shape, *sample(np.prod(shape), "i1").astype(int) * 3],
            "%d",
        )
        cells = CubicalComplex(perseus_file="a.txt").top_dimensional_cells()
        agree("a.txt", cells, "--pixels vertices")


def scipy():
    from scipy.ndimage import distance_transform_edt, gaussian_filter

    def signed(mask, sampling=None):
        return distance_transform_edt(~mask, sampling) - distance_transform_edt(
            mask, sampling
        )

    for shape, share in itertools.product(
        [(90,), (37, 50), (12, 19, 17)], [0.02, 0.5, 0.97]
    ):
        image = gaussian_filter(random.random(shape), 1)
        level = float(np.quantile(image, share))
        mask, flags, steps = (
            image > level,
            f"--distance-transform {level!r}",
            [0.3, 1.7, 1][: len(shape)],
        )
        np.save("a.npy", image)
        agree("a.npy", signed(mask), flags)
        agree(
            "a.npy",
            -signed(mask),
            f"{flags} --superlevel",
            says="distances are then negated",
        )
        agree(
            "a.npy",
            signed(mask, steps),
            f"{flags} --spacing {','.join(map(str, steps))}",
            tolerance=1e-15,
        )
        agree(
            "a.npy",
            np.split(signed(np.concatenate([mask] * 3)), 3)[1],
            f"{flags} --periodic=0",
        )
