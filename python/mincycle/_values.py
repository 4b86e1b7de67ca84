"""The values of vertices, for a lower-star filtration, as a source for the engine."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from ._core import Source
from ._files import file_of
from ._frames import by_heading, frame_source, is_frame, is_series, number_column
from ._numbers import array_source, is_a, names
from ._options import Options


def value_source(data: Any, options: Options) -> Source | None:
    """The source for the keyword `vertex_values`, which is taken out of the `options`. `data` has the vertices."""
    values, wish = options.pop("vertex_values"), options["value_column"]
    if values is None and wish is not None and is_a(data, "networkx", "Graph"):
        values = attribute_of_nodes(data, options.pop("value_column"))
    if values is None:
        return None
    if is_frame(values):
        if wish is not None:
            options["value_column"] = by_heading(wish, names(values.columns))
        return frame_source(values, {})
    if is_series(values):
        return named_source(values.index, values)
    if isinstance(values, Mapping):
        return named_source(values.keys(), list(values.values()))
    if (file := file_of(values)) is None:
        return array_source(values)
    size = options.get("max_decompressed")
    return file if size is None else file.with_max_decompressed(int(size))


def named_source(keys: Iterable[object], values: Any) -> Source:
    column = number_column(values, "vertex_values")
    return Source.data_frame(["value"], [column], names(keys))


def attribute_of_nodes(graph: Any, name: object) -> dict[object, Any]:
    for node, attributes in graph.nodes(data=True):
        if name not in attributes:
            known = ", ".join(f"{it!r:.40}" for it in attributes) or "no attributes"
            raise ValueError(
                f"value_column asks for {name!r:.40}, which the node {node!r:.40} lacks; it has {known}"
            )
    return dict(graph.nodes(data=name))
