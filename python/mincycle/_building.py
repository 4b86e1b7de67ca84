"""What the builders share: the way from one data set to its barcode, and from many to a batch."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from typing import Any, Literal, ParamSpec, Protocol, cast, overload

from . import _core
from ._batch import Batch
from ._core import Source
from ._files import is_file
from ._frames import is_frame
from ._numbers import is_a, names
from ._options import Frames, Options, keywords, take_reporter
from ._report import Reporter
from ._results import Barcode

Parameters = ParamSpec("Parameters")

# Makes the source of some data. It takes out of the options those that it has obeyed, and adds those that the data implies.
Reader = Callable[[Any, Options], Source]


class Builder(Protocol[Parameters]):
    """A function that gives a `Batch` when it is asked for one, and otherwise a `Barcode`."""

    @overload
    def __call__(
        self, data: Any, dim: int | None = None, /, *, frames: Frames, **options: Any
    ) -> Batch: ...
    @overload
    def __call__(
        self, data: Any, dim: int | None = None, /, *, resample: int, **options: Any
    ) -> Batch: ...
    @overload
    def __call__(
        self,
        data: Iterable[Any],
        dim: int | None = None,
        /,
        *,
        batch: Literal[True],
        **options: Any,
    ) -> Batch: ...
    @overload
    def __call__(
        self, *args: Parameters.args, **kwargs: Parameters.kwargs
    ) -> Barcode: ...


def builder(function: Callable[Parameters, Any]) -> Builder[Parameters]:
    """Tells type checkers what a builder returns. The function itself stays as it is."""
    return cast("Builder[Parameters]", function)


def build(name: str, read: Reader, data: Any, options: Options) -> Barcode | Batch:
    """Runs the engine's builder of this `name`."""
    has_many = bool(options.pop("batch", False)) or is_list_of_paths(data)
    for_batch = {"keep_going": options.pop("keep_going", None)}
    if name != "cubical":
        for_batch["frames"] = spelt(options.pop("frames", None))
        for_batch["resample"] = options.pop("resample", None)
    with take_reporter(options) as reporter:
        is_one = not any(for_batch.values()) and for_batch.get("resample") is None
        if is_one and not has_many:
            source = source_of(read, data, options)
            return Barcode(getattr(source, name)(keywords(name, options), reporter))
        if has_many and (is_file(data) or is_frame(data) or is_a(data, "ase", "Atoms")):
            raise TypeError("with batch=True, give a list or an iterator of data sets")
        keeps_going = bool(for_batch["keep_going"])
        items = each(name, read, data if has_many else [data], options, keeps_going)
        known = keywords(name, for_batch)
        return Batch(_core.Batch.build(name, items, known, reporter))


def each(
    name: str, read: Reader, many: Iterable[Any], options: Options, keeps_going: bool
) -> Iterator[tuple[Source, tuple[str, Options]]]:
    """The source of each data set, with its keywords. The engine asks for them as it needs them."""
    # An iterator of labels would serve only the first.
    if isinstance(options.get("labels"), Iterator):
        options["labels"] = list(options["labels"])
    for place, data in enumerate(many, 1):
        own = dict(options)
        try:
            source = source_of(read, data, own)
        except ValueError as error:
            if not keeps_going:
                raise ValueError(f"input {place}: {error}") from None
            Reporter().warn(f"left out input {place}: {error}")
            continue
        if not isinstance(data, str | os.PathLike):
            source = source.with_name(f"input {place}")
        yield source, keywords(name, own)


def source_of(read: Reader, data: Any, options: Options) -> Source:
    source = read(data, options)
    if (labels := options.pop("labels", None)) is not None:
        source = source.with_labels(names(labels))
    if (size := options.pop("max_decompressed", None)) is not None:
        source = source.with_max_decompressed(int(size))
    return source


def is_list_of_paths(data: object) -> bool:
    if not isinstance(data, list | tuple) or not data:
        return False
    return all(isinstance(item, str | os.PathLike) for item in data)


def spelt(frames: Frames | None) -> str | None:
    """The frames as `--frames` takes them."""
    if frames is None or isinstance(frames, str):
        return frames
    if isinstance(frames, range):
        frames = (frames.start, frames.stop - 1, frames.step)
    if not isinstance(frames, tuple):
        raise TypeError('frames is "all", a range, or a tuple (first, last, step)')
    return ":".join("" if number is None else str(number) for number in frames)
