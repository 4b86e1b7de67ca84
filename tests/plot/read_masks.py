"""Hold the masks in the current folder to the holes that their images were made with."""

import numpy as np
import tifffile
from PIL import Image

cavity, sieve = np.load("cavity.npy"), np.load("sieve.npy")
expected = np.zeros((6, 7, 8), np.uint16)
expected[2:4, 2:5, 1:5] = 1
np.testing.assert_array_equal(cavity, expected, strict=True)
assert sieve.dtype == np.uint32
assert np.count_nonzero(sieve) == len(np.unique(sieve[-2, 1::2])) == 258

for name, mask in [("cavity", cavity), ("sieve", sieve)]:
    np.testing.assert_array_equal(tifffile.imread(f"{name}.tif"), mask, strict=True)
with Image.open("cavity.tif") as stack:
    stack.seek(2)
    np.testing.assert_array_equal(np.array(stack), cavity[2])
with tifffile.TiffFile("cavity.tif") as file:
    assert (file.series[0].axes, file.imagej_metadata["spacing"]) == ("ZYX", 2)
    assert (file.imagej_metadata["min"], file.imagej_metadata["max"]) == (0, 1)
    np.testing.assert_allclose(file.pages[0].resolution, [1 / 5, 1 / 0.3])
print("the masks agree")
