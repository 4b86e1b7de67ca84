"""Paths and open files, as sources for the engine."""

from __future__ import annotations

import io
import os
from typing import Any

from ._core import Source
from ._numbers import is_a


def is_file(data: object) -> bool:
    """Whether this is a path or an open file. The wrappers of `tempfile` are files only by their methods."""
    return isinstance(data, str | os.PathLike) or callable(getattr(data, "read", None))


def path_or_content(data: Any) -> str | bytes | None:
    """The name of a file that is given by its path, or the content of one that is open."""
    if not is_file(data):
        return None
    if isinstance(data, str | os.PathLike):
        return os.fsdecode(data)
    try:
        content = data.read()
        # A file that has just been written stands at its end.
        if not content and hasattr(data, "seekable") and data.seekable():
            data.seek(0)
            content = data.read()
    except io.UnsupportedOperation:
        raise ValueError("the file is open only for writing; give its name") from None
    return content.encode() if isinstance(content, str) else bytes(content)


def file_of(data: Any) -> Source | None:
    """The source for a path or an open file."""
    file = path_or_content(data)
    if file is None:
        return None
    return Source.file(file) if isinstance(file, str) else Source.content(file)


def table_file(table: Any, option: str) -> str | bytes | None:
    """A table to import, if one is given: a path, an open file or a DataFrame."""
    if is_a(table, "pandas", "DataFrame"):
        return str(table.to_csv(index=False)).encode()
    file = path_or_content(table)
    if file is None and table is not None:
        found = type(table).__name__
        raise TypeError(f"{option} takes a path, a file or a DataFrame, not {found}")
    return file
