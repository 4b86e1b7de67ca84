"""Maps a matrix from `cycle-cat --boundary K` into SciPy, as formats/boundary.md specifies it.

usage: map_boundary.py FILE
"""

import struct
import sys
import zlib

import numpy as np
from scipy.sparse import csc_array  # type: ignore[import-untyped, unused-ignore]


def map_boundary(path: str) -> csc_array:
    data = np.memmap(path, np.uint8, "r")
    magic, version, dim, rows, columns, entries = struct.unpack_from(
        "<8sIIQQQ", data.data
    )
    if magic != b"\x89MCB\r\n\x1a\n" or version not in (1, 2):
        raise ValueError(f"{path} is no boundary matrix of version 1 or 2")
    if zlib.crc32(data[:-4].data) != int.from_bytes(data[-4:].tobytes(), "little"):
        raise ValueError(f"{path} is cut short or damaged")
    below, above = (dim, dim + 1) if version == 1 else (2 ** (dim - 1), 2**dim)
    at = 48 + 8 * (columns + 1) + (8 + 4 * below) * rows + (8 + 4 * above) * columns
    starts = np.frombuffer(data.data, "<i8", columns + 1, 48)
    indices = np.frombuffer(data.data, "<i4", entries, at)
    signs = np.frombuffer(data.data, "i1", entries, at + 4 * entries)
    return csc_array((signs, indices, starts), shape=(rows, columns))


if __name__ == "__main__":
    print(repr(map_boundary(sys.argv[1])))
