"""Prints the cycles of a stream from lp-solve as CSV, with the standard library alone.

It follows formats/streams.md. usage: read_cycles.py FILE
"""

import gzip
import math
import struct
import sys
import zlib
from collections.abc import Iterator
from fractions import Fraction
from io import BytesIO
from pathlib import Path

Sections = dict[tuple[str, int], BytesIO]
Chain = dict[tuple[int, ...], Fraction]

KNOWN = (
    "FILT HIST VALS SIMP GEOM CORD LABL BARS CYCL COCY VOLU PROG ANCH RSLT OCYC OVOL"
    " CELL OFFS LAZY STAB KEEP GRID PIXL"
)


def take(source: BytesIO, size: int) -> bytes:
    if size > len(source.getbuffer()) - source.tell():
        raise ValueError("the stream is cut short")
    return source.read(size)


def integers(source: BytesIO, count: int, size: int) -> list[int]:
    return [int.from_bytes(take(source, size), "little") for _ in range(count)]


def items(source: BytesIO, size: int) -> list[int]:
    """A list of integers, or with size 1 the bytes of a string."""
    return integers(source, integers(source, 1, 8)[0], size)


def read_sections(data: bytes) -> Sections:
    source = BytesIO(gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data)
    outline, sections = take(source, 16), Sections()
    if outline != b"\x89MCY\r\n\x1a\n" + struct.pack("<II", 1, 4):
        raise ValueError("this is no stream of cycles in format version 1")
    while True:
        head = take(source, 24)
        tag, index, length, payload_sum, head_sum = struct.unpack("<4sIQII", head)
        payload = take(source, length)
        if (zlib.crc32(head[:20]), zlib.crc32(payload)) != (
            head_sum,
            payload_sum,
        ) or any(take(source, -length % 8)):
            raise ValueError("a checksum fails")
        if tag == b"DONE":
            if payload != struct.pack("<I", zlib.crc32(outline)) or source.read(1):
                raise ValueError("the trailer does not fit the stream")
            return sections
        if tag.decode() not in KNOWN.split() and not tag[:1].islower():
            raise ValueError(f"the section {tag.decode()} is unknown")
        sections[tag.decode(), index] = BytesIO(payload)
        outline += head[:20]


def read_chains(section: BytesIO, corners: int) -> Iterator[Chain]:
    count, _ = integers(section, 2, 8)
    chains = [
        [integers(section, corners + 2, 4) for _ in range(length)]
        for length in integers(section, count, 8)
    ]
    coefficients = [Fraction(line) for line in section.read().decode().split()]
    return (
        {tuple(vertices): coefficients[line] for line, _, *vertices in chain}
        for chain in chains
    )


def read_cycles(sections: Sections) -> Iterator[tuple[int, int, float, float, Chain]]:
    """The number, dimension, birth, death and cycle of each solved bar."""
    _, _, top = struct.unpack("<QII", take(sections["FILT", 0], 16))
    values = [
        value for (value,) in struct.iter_unpack("<d", sections["VALS", 0].read())
    ]
    corners = [2**k if ("GRID", 0) in sections else k + 1 for k in range(top + 2)]
    bars = [
        (dim, values[birth], math.inf if death == 0xFFFFFFFF else values[death])
        for dim in range(top + 1)
        for birth, death in struct.iter_unpack(
            f"<I{4 * corners[dim]}xI{4 * corners[dim + 1]}x",
            sections["BARS", dim].read(),
        )
    ]
    programs = sections["PROG", 0]
    for _ in range(6):
        items(programs, 1)  # the words of the formulation
    take(programs, 8 * take(programs, 1)[0])  # the shard, if any
    items(programs, 8)  # the bars selected before sharding
    chains = (
        chain
        for dim in range(1, top + 1)
        for chain in read_chains(sections["OCYC", dim], corners[dim])
    )
    return (
        (bar, *bars[bar], chain)
        for bar, chain in zip(items(programs, 8), chains, strict=True)
    )


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit("usage: read_cycles.py FILE")
    try:
        cycles = list(read_cycles(read_sections(Path(sys.argv[1]).read_bytes())))
    except (OSError, EOFError, ValueError) as error:
        sys.exit(f"{sys.argv[1]}: {error}")
    print("bar,dim,birth,death,coefficient,simplex")
    for *bar, chain in cycles:
        for simplex, coefficient in chain.items():
            print(*bar, coefficient, " ".join(map(str, simplex)), sep=",")


if __name__ == "__main__":
    main()
