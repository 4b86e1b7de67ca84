"""The engine's columns as a DataFrame. pandas is imported only here, when one is asked for."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from pandas import DataFrame

    from ._core import _Column


def frame_of(columns: list[_Column]) -> DataFrame:
    import pandas

    arrays = {
        name: np.array(it, kind) if isinstance(it, list) else np.frombuffer(it, kind)
        for name, kind, it in columns
    }
    return pandas.DataFrame(arrays)
