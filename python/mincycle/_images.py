"""Arrays, frames and Pillow's images, as sources for `cubical`."""

from __future__ import annotations

import io
import os
import sys
from pathlib import Path
from typing import Any

import numpy as np

from ._core import Source
from ._files import file_of
from ._frames import columns_source, frame_source, is_frame
from ._numbers import is_a, real
from ._options import Options

# Pillow's modes that PNG holds as they are, and those that have one number for a pixel and no palette.
PNG_MODES = ("1", "L", "LA", "P", "RGB", "RGBA")
NUMBER_MODES = ("I", "I;16", "I;16L", "I;16B", "I;16N", "F")


def image_source(data: Any, options: Options) -> Source:
    if source := file_of(data):
        return source
    if is_a(data, "PIL.Image", "Image"):
        return Source.content(pillow_content(data))
    has_columns = options.get("columns") is not None
    if is_frame(data) and (has_columns or data.columns.dtype.kind not in "iuf"):
        return frame_source(data, options)
    if has_columns:
        return columns_source(real(data, masked=np.inf))
    return Source.content(npy_content(data))


def npy_content(data: Any) -> bytes:
    """An array goes as a NumPy file, which keeps it as small as it is. A masked pixel never enters."""
    content = io.BytesIO()
    np.save(content, real(data, masked=np.inf), allow_pickle=False)
    return content.getvalue()


def pillow_content(image: Any) -> bytes:
    """The image's own file, which also has its spacing and its channels; or else a file with its pixels."""
    if image.tell() > 0:
        raise ValueError(
            f"the image stands at page {image.tell()} of several; "
            "give image.copy() for that page, or call image.seek(0) for all"
        )
    if content := unchanged_file(image):
        return content
    if getattr(image, "n_frames", 1) > 1:
        if image.format in ("PNG", "TIFF"):
            raise ValueError(
                "the image has several pages, and the first differs from its file; "
                "give image.copy() for that page, or an array of all"
            )
        raise ValueError(
            f"the {image.format} image has {image.n_frames} frames; "
            "give image.copy() for the first, or save a volume as a TIFF stack"
        )
    if image.mode in NUMBER_MODES:
        return npy_content(image)
    if image.mode not in PNG_MODES:
        image = image.convert("RGBA")
    saved = io.BytesIO()
    image.save(saved, "PNG", compress_level=0)
    return saved.getvalue()


def unchanged_file(image: Any) -> bytes | None:
    """The PNG or TIFF file that an image was opened from, if that is at hand and still has the same pixels."""
    if image.format not in ("PNG", "TIFF"):
        return None
    file = getattr(image, "fp", None)
    if file is not None and not file.closed:
        place = file.tell()
        file.seek(0)
        content: bytes = file.read()
        file.seek(place)
    elif os.path.isfile(getattr(image, "filename", "")):
        content = Path(os.fsdecode(image.filename)).read_bytes()
    else:
        return None
    with sys.modules["PIL.Image"].open(io.BytesIO(content)) as stored:
        return content if pixels_of(stored) == pixels_of(image) else None


def pixels_of(image: Any) -> tuple[object, ...]:
    return image.tobytes(), image.mode, image.size, image.getpalette()
