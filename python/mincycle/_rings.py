"""From atoms to their rings in one call."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from . import _core
from ._batch import Batch
from ._builders import rips
from ._options import RunOptions
from ._results import Result


def rings(
    data: Any,
    bonds: str | Mapping[str, float] | None = None,
    *,
    at: float | None = None,
    **options: Any,
) -> Any:
    """Every ring of some atoms or points, as `rips-build | cycle-rings` lists them.

    Returns `Rings`, or for many frames or data sets a `Batch` of them. For lifespans in an alpha complex, write
    `alpha(data).rings(bonds)`.

    Args:
        data: Anything that `rips` takes, such as a file or ASE `Atoms`; or a result, as for its own `rings`.
        bonds: The greatest length of each kind of bond, as in {"Si-O": 2.0}.
        at: In place of `bonds`, the greatest distance at which any two points are joined.
        **options: Those of `Barcode.rings`, such as `count="Si"` or `kind="king"`, and those of `rips`, such as
            `frames="all"` or `periodic=True`.
    """
    if not isinstance(data, Result | Batch):
        own = {name for name, *_ in _core.keywords("rings")}
        building = {name: it for name, it in options.items() if name not in own}
        kept = own | set(RunOptions.__annotations__)
        options = {name: it for name, it in options.items() if name in kept}
        # Bonds need only the atoms and their cell.
        if building.get("threshold") is None:
            building["threshold"] = 0 if at is None else at
            if not bonds and at is None:
                raise ValueError('give bonds, as in bonds={"Si-O": 2.0}, or at')
        data = rips(data, **building)
    return data.rings(bonds, at=at, **options)
