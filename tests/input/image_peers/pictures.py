"""PNG and TIFF, as Pillow and tifffile write and read them."""

import itertools
import struct
import zlib

import numpy as np
from agreement import agree, grey, random, refuse, sample


def interlaced(array):
    """An 8-bit PNG in Adam7's seven passes, which Pillow reads and does not write."""
    passes = [
        (0, 0, 8, 8),
        (0, 4, 8, 8),
        (4, 0, 8, 4),
        (0, 2, 4, 4),
        (2, 0, 4, 2),
        (0, 1, 2, 2),
        (1, 0, 2, 1),
    ]
    rows = [
        b"\0" + row.tobytes()
        for top, left, down, across in passes
        for row in array[top::down, left::across]
    ]
    return png_file(array.shape, 8, 1, rows)


def png_file(shape, bits, interlace, rows):
    header = struct.pack(">IIBBBBB", shape[1], shape[0], bits, 0, 0, 0, interlace)
    chunks = [b"IHDR" + header, b"IDAT" + zlib.compress(b"".join(rows)), b"IEND"]
    framed = (
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks
    )
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)


def pillow():
    from PIL import Image

    for dtype in ["?", "u1", "u2"]:
        array = sample((9, 13), dtype)
        Image.fromarray(array).save("a.png")
        agree("a.png", array)
    packed = [
        png_file((5, 24 // bits), bits, 0, [b"\0" + random.bytes(3) for _ in range(5)])
        for bits in (2, 4)
    ]
    for content in [interlaced(sample((11, 13), "u1")), *packed]:
        with open("a.png", "wb") as file:
            file.write(content)
        agree("a.png", np.array(Image.open("a.png")))
    colours = sample((9, 13, 4), "u1")
    for file in ["a.png", "a.tif"]:
        Image.fromarray(colours[..., :3]).save(file)
        agree(file, grey(colours), says="colour becomes grey")
        agree(file, colours[..., 1], "--channel 1")
        assert abs(grey(colours) - np.array(Image.open(file).convert("L"))).max() < 0.51
        Image.fromarray(colours).save(file)
        refuse(file, "opacity varies", "--channel 3")
        agree(file, grey(colours), "--opacity ignore")
        Image.fromarray(colours[..., :2]).save(file)
        agree(file, colours[..., 0], "--opacity ignore")
        agree(file, colours[..., 1], "--channel 1")
        for count in [2, 11, 100]:
            indexed = Image.fromarray(colours[..., :3]).quantize(count)
            indexed.save(file)
            agree(file, grey(np.array(indexed.convert("RGB"))))
    for dtype, compression in itertools.product(
        ["?", "u1", "u2", "i4", "f4"],
        ["raw", "tiff_lzw", "tiff_adobe_deflate", "packbits"],
    ):
        array = sample((3, 40, 21), dtype)
        first, *others = map(Image.fromarray, array)
        first.save(
            "a.tif",
            save_all=True,
            append_images=others,
            compression=compression,
            dpi=(300, 300),
        )
        agree("a.tif", array)
    for levels in range(2, 200, 9):
        array = random.integers(levels, size=random.integers(50, 130, 2), dtype="u1")
        Image.fromarray(array).save("a.tif", compression="tiff_lzw")
        agree("a.tif", array, "--dim 0")
    for dtype, predictor in [("u2", 2), ("f4", 3)]:
        array = sample((9, 13), dtype)
        Image.fromarray(array).save(
            "a.tif", compression="tiff_lzw", tiffinfo={317: predictor}
        )
        agree("a.tif", array)
    array = sample((20, 37), "?")
    Image.fromarray(array).save("a.tif", compression="group4")
    agree("a.tif", array)
    Image.fromarray(colours[..., 0]).save("a.tif", compression="jpeg")
    refuse("a.tif", "JPEG", "LZW")
    Image.fromarray(colours[..., 0]).save("a.jpg")
    refuse("a.jpg", "JPEG", "convert it to PNG")


def tifffile():
    from tifffile import TiffWriter, imread, imwrite

    def check(
        array, flags="", spacing=None, says="", pick=lambda array: array, **options
    ):
        imwrite("a.tif", array, **options)
        agree("a.tif", pick(imread("a.tif")), flags, spacing, says)

    ways = [
        {},
        {"bigtiff": True, "rowsperstrip": 4},
        {"compression": "zlib", "tile": (16, 16)},
    ]
    for dtype, order, way in itertools.product(
        ["?", "i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f2", "f4", "f8"],
        "<>",
        ways,
    ):
        check(sample((2, 18, 21), dtype), byteorder=order, **way)
    volume, colours = sample((5, 6, 7), "u2"), sample((2, 6, 7, 3), "u1")
    for order, big in itertools.product("<>", [False, True]):
        check(volume, byteorder=order, bigtiff=big, compression="zlib", predictor=True)
        check(
            volume,
            byteorder=order,
            bigtiff=big,
            photometric="miniswhite",
            says="0 as white",
        )
        check(volume, byteorder=order, bigtiff=big, truncate=True)
    check(volume[0, 0])
    check(colours, pick=grey, photometric="rgb")
    check(
        np.moveaxis(colours, 3, 1),
        "--channel 2",
        pick=lambda array: array[:, 2],
        photometric="rgb",
        planarconfig="separate",
    )
    imwrite("a.tif", volume, resolution=(400, 2000), resolutionunit="centimeter")
    refuse("a.tif", "only ? × 0.0005 × 0.0025 cm", "--spacing")
    check(
        volume[0],
        resolution=(400, 2000),
        resolutionunit="centimeter",
        spacing="0.0005 × 0.0025 cm",
    )
    check(volume[0], resolution=(28.35, 28.35), resolutionunit="centimeter")

    imagej = {
        "imagej": True,
        "resolution": (1 / 0.3, 4),
        "metadata": {"axes": "ZYX", "spacing": 2.5, "unit": "um"},
    }
    for order, truncate in itertools.product("<>", [False, True]):
        check(
            volume,
            spacing="2.5 × 0.25 × 0.3 µm",
            byteorder=order,
            truncate=truncate,
            **imagej,
        )
    check(
        colours[..., 0],
        spacing="2.5 × 0.25 × 0.3 µm",
        says="lookup table",
        colormap=sample((3, 256), "u2"),
        **imagej,
    )
    stained = sample((5, 2, 6, 7), "u2")
    check(
        stained,
        "--channel 1",
        pick=lambda array: array[:, 1],
        imagej=True,
        metadata={"axes": "ZCYX"},
    )
    refuse("a.tif", "2 channels", "--channel")
    sizes = {
        "PhysicalSizeX": 0.1,
        "PhysicalSizeY": 0.2,
        "PhysicalSizeZ": 700,
        "PhysicalSizeZUnit": "nm",
    }
    check(
        volume,
        spacing="0.7 × 0.2 × 0.1 µm",
        ome=True,
        metadata={"axes": "ZYX", **sizes},
    )
    check(
        stained,
        "--channel 3",
        pick=lambda array: array[3],
        ome=True,
        metadata={"axes": "CZYX"},
    )
    check(colours, pick=grey, ome=True, photometric="rgb", metadata={"axes": "ZYXS"})
    imwrite("a.tif", stained)
    refuse("a.tif", "4 axes")

    for kind in [1, 0]:
        with TiffWriter("a.tif") as file:
            file.write(volume, metadata=None)
            file.write(volume[0, ::2, ::2], subfiletype=kind, metadata=None)
        if kind:
            agree("a.tif", volume)
    refuse("a.tif", "2 images, of 5 × 6 × 7, 3 × 4", "--series")
    agree("a.tif", imread("a.tif", series=1), "--series 1")
    for _ in range(80):
        random_tiff()


def random_tiff():
    """Several series of any axes, stored in any way. The last is held to what tifffile reads back."""
    from tifffile import TiffFile, TiffWriter

    def pick(*choices):
        return choices[random.integers(len(choices))]

    flavour = pick("shaped", "ome", "imagej")
    count = 1 if flavour == "imagej" else pick(1, 2)
    axes = pick("YX", "ZYX", "TYX", "CYX", "ZCYX", "YXS", "ZYXS")
    options = {"compression": pick(None, "zlib"), "tile": pick(None, (16, 32))}
    if flavour != "imagej":
        axes = pick(axes, axes, "CZYX", "SYX", "ZSYX")
    if "S" in axes:
        options["planarconfig"] = "contig" if axes[-1] == "S" else "separate"
    dtype = "u1" if "S" in axes else pick("u1", "u2", "f4")
    options["predictor"] = (
        bool(options["compression"]) and dtype != "f4" and pick(True, False)
    )
    sides = {"S": 3, "Y": random.integers(2, 40), "X": random.integers(2, 40)}
    shape = [sides.get(axis, random.integers(2, 4)) for axis in axes]
    kind = {"ome": flavour == "ome", "imagej": flavour == "imagej"}
    with TiffWriter("a.tif", byteorder=pick("<", ">"), **kind) as file:
        for _ in range(count):
            photometric = "rgb" if "S" in axes else "minisblack"
            file.write(
                sample(shape, dtype),
                photometric=photometric,
                metadata={"axes": axes},
                **options,
            )
    with TiffFile("a.tif") as file:
        array, axes = file.series[-1].asarray(), file.series[-1].axes
    flags = f"--dim 0 --series {count - 1}"
    for letter in set("CS") & set(axes):
        array, flags = array.take(1, axes.index(letter)), flags + " --channel 1"
    agree("a.tif", array, flags)
