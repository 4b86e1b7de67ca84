"""Notes, warnings and progress, which the engine hands to the thread that waits for it."""

from __future__ import annotations

import logging
import operator
import os
import sys
import time
import warnings
from types import FrameType

LOGGER = logging.getLogger("mincycle")

# Work that ends sooner than this many seconds shows no progress.
PATIENCE = 0.5

# The pause between plain lines of progress doubles up to this.
LONGEST_PAUSE = 60.0

# The pause between two drawings of the bar. A notebook keeps every one.
REDRAW = 0.2

BAR_WIDTH = 20

# A phase's name, its steps done and, if known, in all, and the number, cost and bound of a bar that takes long.
Phase = tuple[str, int, int | None, tuple[int, float, float] | None]


class MincycleWarning(UserWarning):
    """The data may be misread, or the result is less than what was asked for."""

    __module__ = "mincycle"


def warn(message: str) -> None:
    """Warns at the first line outside this package."""
    package, level = os.path.dirname(__file__), 1
    frame: FrameType | None = sys._getframe()
    while frame and os.path.dirname(frame.f_code.co_filename) == package:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, MincycleWarning, stacklevel=level)


def is_watched() -> bool:
    """Whether standard error is a terminal or a notebook."""
    stream = sys.stderr
    if type(stream).__module__.startswith("ipykernel"):
        return True
    return hasattr(stream, "isatty") and stream.isatty()


def say(text: str) -> None:
    if sys.stderr is not None:
        print(text, end="", file=sys.stderr, flush=True)


class Reporter:
    """Serves one call. As a context, it takes its progress bar down at the end."""

    def __init__(
        self, threads: int | None = None, quiet: bool = False, verbose: bool = False
    ) -> None:
        if threads is not None and operator.index(threads) < 1:
            raise ValueError(f"threads is {threads}, and must be 1 or more")
        if quiet and verbose:
            raise ValueError("quiet cannot be used with verbose")
        self.threads, self.quiet, self.verbose = threads, quiet, verbose
        self.start, self.due, self.drawn = time.monotonic(), PATIENCE, 0

    def __enter__(self) -> Reporter:  # noqa: PYI034
        return self

    def __exit__(self, *_: object) -> None:
        self.erase()

    def erase(self) -> None:
        if self.drawn:
            say(f"\r{'':{self.drawn}}\r")
            self.drawn = 0

    def note(self, message: str) -> None:
        if self.verbose:
            say(f"mincycle: {message}\n")
        elif not self.quiet:
            LOGGER.info(message)

    def warn(self, message: str) -> None:
        self.erase()
        warn(message)

    def show(self, phase: Phase | None) -> None:
        elapsed = time.monotonic() - self.start
        if elapsed < self.due or self.quiet:
            return
        if self.verbose:
            say(f"mincycle: {describe(phase, elapsed, 0)}\n")
            self.due = elapsed + min(elapsed, LONGEST_PAUSE)
        elif is_watched():
            line = f"mincycle: {describe(phase, elapsed, BAR_WIDTH)}"
            say(f"\r{line:{self.drawn}}")
            self.due, self.drawn = elapsed + REDRAW, len(line)


def describe(phase: Phase | None, elapsed: float, width: int) -> str:
    """Where the work is, with a bar of `width` characters."""
    name, done, total, hard = phase or ("", 0, 0, None)
    if total is None:
        return f"{name} {done} after {elapsed:.1f} s"
    if done >= total:
        return f"working, after {elapsed:.1f} s"
    bar = f" [{'#' * (width * done // total):-<{width}}]" if width else ""
    detail = ", bar {}: cost {:.6g}, bound {:.6g}".format(*hard) if hard else ""
    return f"{name}{bar} {done}/{total} after {elapsed:.1f} s{detail}"
