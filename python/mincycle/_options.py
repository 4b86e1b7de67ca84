"""Keywords, as the flags that the commands' own parsers take."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, TypedDict

import numpy as np


class RunOptions(TypedDict, total=False):
    """What every long call takes."""

    threads: int | None
    quiet: bool
    verbose: bool


class TextOptions(RunOptions, total=False):
    """How every builder reads a file."""

    format: str | None
    header: Literal["auto", "yes", "no"] | None
    columns: Sequence[str | int] | str | None
    skip_lines: int | None
    decimal: Literal["point", "comma"] | None
    encoding: str | None
    max_decompressed: int | None


class PointOptions(TextOptions, total=False):
    """The rarer options of `rips` and `alpha`."""

    transpose: bool
    frame: int | None
    max_points: float | None
    max_edges: float | None
    dim_limit: int | None
    max_line: int | str | None


class ImageOptions(TextOptions, total=False):
    """The rarer options of `cubical`."""

    channel: int | None
    max_voxels: float | None


# The options that take no value.
SWITCHES = {"transpose", "periodic", "superlevel"}


def require_known(options: Mapping[str, object], known: type, function: str) -> None:
    for name in options.keys() - known.__annotations__.keys():
        raise TypeError(f"{function}() got an unexpected keyword argument {name!r}")


def words(value: object) -> list[str]:
    """The items of an option. A float is spelt so that it reads back exactly."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return [f"{name}={''.join(words(item))}" for name, item in value.items()]
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return [word for item in value for word in words(item)]
    return [str(value)]


def flags(options: Mapping[str, object]) -> list[str]:
    found = []
    for name, value in options.items():
        if value is None:
            continue
        flag = "--" + name.replace("_", "-")
        if name in SWITCHES and isinstance(value, int | np.bool_):
            found += [flag] if value else []
        elif items := words(value):
            found.append(f"{flag}={','.join(items)}")
    return found


def selection(
    dim: int | None,
    bar: int | Iterable[int] | None,
    top: int | None,
    min_persistence: float | None,
) -> list[str]:
    """The flags that choose bars. An empty `bar` chooses none, where no flag would choose all."""
    numbers = None if bar is None else words(bar)
    top = 0 if numbers == [] else top
    return flags(
        {"dim": dim, "bar": numbers, "top": top, "min_persistence": min_persistence}
    )
