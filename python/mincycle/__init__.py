"""A smallest cycle for every bar of a persistence barcode, proved optimal over the rationals.

>>> import mincycle
>>> bars = mincycle.rips([[0, 0], [1, 0], [1, 1], [0, 1]])
>>> cycles = bars.optimize()
>>> cycles[0].vertices.tolist(), cycles[0].cost, cycles[0].status
([0, 1, 2, 3], 4.0, 'optimal')

Options have the names and defaults of the commands', with `_` for `-`. Saved files are their streams.
"""

from ._batch import Batch, Origin
from ._builders import alpha, cubical, rips
from ._chain import Chain
from ._core import __version__
from ._items import Bar, Cycle, Ring
from ._matching import match
from ._report import MincycleWarning
from ._results import Barcode, Cycles, Programs, Rings
from ._rings import rings
from ._runs import load, merge, stats

__all__ = [
    "Bar",
    "Barcode",
    "Batch",
    "Chain",
    "Cycle",
    "Cycles",
    "MincycleWarning",
    "Origin",
    "Programs",
    "Ring",
    "Rings",
    "__version__",
    "alpha",
    "cubical",
    "load",
    "match",
    "merge",
    "rings",
    "rips",
    "stats",
]
