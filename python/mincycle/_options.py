"""Keywords, on their way to the engine, which knows each option's name, type and default."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from typing import Any, TypedDict

from ._report import Reporter

Options = dict[str, Any]

# "all" or "A:B:STEP"; the first, the last and perhaps the step; or a range. Frames count from 1.
Frames = str | tuple[int | None, ...] | range


class RunOptions(TypedDict, total=False):
    """What every long call takes."""

    threads: int | None
    quiet: bool
    verbose: bool


class SourceOptions(RunOptions, total=False):
    """What every builder takes."""

    max_decompressed: int | None
    # Whether the data is an iterable of data sets, as a list of paths always is.
    batch: bool
    # Warn of a bad data set or frame, and leave it out of the batch.
    keep_going: bool


class AtomOptions(SourceOptions, total=False):
    """What the builders of points and atoms take."""

    # Make a batch of these frames.
    frames: Frames | None


def gather(arguments: Mapping[str, Any], *others: str) -> Options:
    """The keywords of a call, from its `locals()`: those that it names, without `others`, and its `**options`."""
    left_out = ("self", "options", *others)
    named = {name: it for name, it in arguments.items() if name not in left_out}
    return {**named, **arguments.get("options", {})}


def take_reporter(options: Options) -> Reporter:
    """The reporter for the `RunOptions`, which are taken out."""
    names = RunOptions.__annotations__
    return Reporter(**{name: options.pop(name) for name in names if name in options})


def plain(value: Any) -> Any:
    """A value in the types that the engine reads: bool, int, float, str, a path, a list, or a dict of numbers."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if value is None or isinstance(value, bool | int | float | str | os.PathLike):
        return value
    if isinstance(value, Mapping):
        return {str(name): float(number) for name, number in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return [plain(item) for item in value]
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else float(value)
    return str(value)


def keywords(function: str, options: Mapping[str, object]) -> tuple[str, Options]:
    """What the engine takes for the options of a function. It raises TypeError for one that it does not know."""
    given = {name: plain(value) for name, value in options.items()}
    # To the engine, a list with no bars or rings in it is no selection, and would choose all.
    if any(given.get(name) == [] for name in ("bar", "ring", "size")):
        given["top"] = 0
    return function, {name: None if it == [] else it for name, it in given.items()}


def only_reporter(function: str, options: Mapping[str, object]) -> Reporter:
    """The reporter of a function that has no options but the `RunOptions`."""
    rest = dict(options)
    reporter = take_reporter(rest)
    for name in rest:
        raise TypeError(f"{function}() got an unexpected keyword argument {name!r}")
    return reporter
