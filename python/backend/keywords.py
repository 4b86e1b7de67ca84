"""Writes `mincycle/_keywords.py`, which gives type checkers the keywords that no signature names.

The keywords work without it, since the engine reads them by their declarations in Rust. After a change to those, run

    python python/backend/keywords.py

with the new module importable. A test fails until that is done.
"""

import inspect
from collections.abc import Callable
from pathlib import Path

import mincycle
from mincycle import _core

MODULE = Path(__file__).parents[1] / "mincycle" / "_keywords.py"

HEAD = '''\
"""The types of the keywords that no signature names. `python/backend/keywords.py` writes this file."""
# fmt: off

from collections.abc import Iterable
from os import PathLike
from typing import Literal

from ._options import AtomOptions, RunOptions, SourceOptions
from ._selection import Bars, Loop'''

# The name of each type, its base, the function whose `**options` it describes, and the engine's jobs that take them.
TYPES: list[tuple[str, str, Callable[..., object], list[str]]] = [
    ("RipsKeywords", "AtomOptions", mincycle.rips, ["rips"]),
    ("AlphaKeywords", "AtomOptions", mincycle.alpha, ["alpha"]),
    ("CubicalKeywords", "SourceOptions", mincycle.cubical, ["cubical"]),
    ("OptimizeKeywords", "RunOptions", mincycle.Barcode.optimize, ["emit", "solve"]),
    ("ProgramsKeywords", "RunOptions", mincycle.Barcode.programs, ["emit"]),
    ("MpsKeywords", "RunOptions", mincycle.Programs.save_mps, ["mps"]),
    ("SolveKeywords", "RunOptions", mincycle.Programs.solve, ["solve"]),
    ("RingsKeywords", "RunOptions", mincycle.Barcode.rings, ["rings"]),
    ("CheckKeywords", "RunOptions", mincycle.Cycles.check, ["check"]),
    ("TableKeywords", "RunOptions", mincycle.Cycles.to_pandas, ["stats"]),
    ("StatsKeywords", "RunOptions", mincycle.stats, ["stats"]),
    ("MatchKeywords", "RunOptions", mincycle.match, ["match"]),
    ("PictureKeywords", "RunOptions", mincycle.Cycles.picture, ["picture"]),
    ("ExportKeywords", "RunOptions", mincycle.Cycles.export, ["export"]),
]


def module_text() -> str:
    lines = [HEAD]
    for name, base, function, jobs in TYPES:
        lines += ["", "", f"class {name}({base}, total=False):"]
        lines.append(f'    """The other keywords of `{function.__name__}`."""')
        named = inspect.signature(function).parameters
        for job in jobs:
            for keyword, annotation, text in _core.keywords(job):
                if keyword not in named:
                    lines += [f"    # {text}", f"    {keyword}: {annotation} | None"]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    MODULE.write_text(module_text(), encoding="utf-8")
