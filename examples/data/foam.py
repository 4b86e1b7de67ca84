"""Write foam.png: 96 by 128 pixels of bright bubbles between dark walls, with noise."""

import math
import random
import struct
import sys
import zlib

ROWS, COLUMNS = 96, 128
# Row, column and radius.
BUBBLES = [(36, 34, 24), (60, 84, 20), (22, 78, 12), (76, 46, 11), (28, 108, 10)]
NOISE = 4.0


def brightness(row: int, column: int) -> float:
    """Dark at the rim of a bubble, and brighter the deeper inside."""
    depth = max(size - math.hypot(row - y, column - x) for y, x, size in BUBBLES)
    return 30 + (
        200 * math.tanh(depth / 12) if depth > 0 else 50 * math.tanh(-depth / 6)
    )


def chunk(content: bytes) -> bytes:
    """Frame a name and its data with their length and checksum."""
    checksum = struct.pack(">I", zlib.crc32(content))
    return struct.pack(">I", len(content) - 4) + content + checksum


def main() -> None:
    """Write the image to standard output."""
    rng = random.Random(7)
    data = bytearray()
    for row in range(ROWS):
        data.append(0)
        for column in range(COLUMNS):
            data.append(round(brightness(row, column) + rng.gauss(0.0, NOISE)))
    header = struct.pack(">IIBBBBB", COLUMNS, ROWS, 8, 0, 0, 0, 0)
    chunks = [b"IHDR" + header, b"IDAT" + zlib.compress(data, 9), b"IEND"]
    sys.stdout.buffer.write(b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, chunks)))


if __name__ == "__main__":
    main()
