"""Diagrams and cycles on matplotlib axes. Nothing else imports matplotlib."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.collections import LineCollection, PolyCollection
from mpl_toolkits.mplot3d.art3d import (  # type: ignore[import-untyped]
    Line3DCollection,
    Poly3DCollection,
)
from numpy.typing import NDArray

from ._chain import Chain
from ._core import Stream
from ._report import Reporter

Floats = NDArray[np.float64]

# More marks than this make a vector figure slow to open.
MOST_MARKS = 10_000

# The order round a square of its ascending corners.
ROUND = [0, 1, 3, 2]


class DrawnCycle(Protocol):
    """What is drawn of a `Cycle`."""

    bar: int
    dim: int

    @property
    def chain(self) -> Chain: ...
    @property
    def volume(self) -> Chain | None: ...


@dataclass
class Drawing:
    """Places, with x first. A chain is an array by cell, corner and coordinate."""

    points: Floats
    cycles: list[Floats]
    volumes: dict[int, Floats]
    is_solid: bool


def draw_diagram(
    diagrams: Sequence[Floats], ax: Axes | None, style: Mapping[str, Any]
) -> Axes:
    ax = ax or pyplot.subplots()[1]
    ends = np.concatenate(diagrams)
    low, high = ends.min(), ends[np.isfinite(ends)].max()
    never = high + 0.1 * ((high - low) or 1.0)
    ax.plot([low, never], [low, never], color="0.6", linewidth=0.8)
    if np.isinf(ends).any():
        ax.axhline(never, color="0.6", linewidth=0.8, linestyle="--")
        ax.annotate("∞", (never, never), ha="right", va="bottom", color="0.4")
    for dim, bars in enumerate(diagrams):
        usual = {"s": 16, "label": f"H{dim}", "rasterized": len(bars) > MOST_MARKS}
        ax.scatter(bars[:, 0], np.minimum(bars[:, 1], never), **{**usual, **style})
    ax.set(xlabel="birth", ylabel="death", aspect="equal")
    ax.legend(loc="lower right")
    return ax


def of_points(stream: Stream, cycles: Sequence[DrawnCycle]) -> Drawing:
    """As `cycle-plot` lays them out, which also places distances, and makes whole a cycle that crosses a wall."""
    with Reporter(quiet=True) as reporter:
        points, data, chains = stream.mesh([it.bar for it in cycles], reporter)
    places, vertices = (
        np.frombuffer(points).reshape(-1, 3),
        np.frombuffer(data, np.int64),
    )
    cells = {
        (bar, role): np.frombuffer(corners, np.int64).reshape(-1, width)
        for bar, role, width, corners in chains
    }
    varies = np.ptp(places, axis=0) > 0
    own = len(stream.coordinates(vertices[:1].tolist()) or b"") // 8
    places = places[:, np.argsort(~varies, kind="stable")] if own == 3 else places
    volumes = {at: cells.get((it.bar, "volume")) for at, it in enumerate(cycles)}
    return Drawing(
        places[: len(vertices)],
        [places[cells[cycle.bar, "cycle"]] for cycle in cycles],
        {at: places[it] for at, it in volumes.items() if it is not None},
        bool(varies.all()) and (own == 3 or any(it.dim > 1 for it in cycles)),
    )


def of_image(stream: Stream, cycles: Sequence[DrawnCycle], shape: list[int]) -> Drawing:
    """With the last axis as x, as `imshow` has it."""

    def placed(chain: Chain) -> Floats:
        cells = chain.cells[:, ROUND] if chain.cells.shape[1] == 4 else chain.cells
        flat = stream.coordinates(cells.ravel().tolist()) or b""
        corners = np.frombuffer(flat).reshape(*cells.shape, len(shape))
        # A cell that wraps reaches from the last pixel to one past it.
        corners = corners + shape * (corners.max(1, keepdims=True) - corners > 1)
        return np.pad(corners[..., ::-1], [(0, 0), (0, 0), (0, 3 - len(shape))])

    filled = {at: it.volume for at, it in enumerate(cycles) if it.dim == 1}
    volumes = {at: placed(volume) for at, volume in filled.items() if volume}
    chains = [placed(cycle.chain) for cycle in cycles]
    return Drawing(np.empty((0, 3)), chains, volumes, len(shape) == 3)


def add(ax: Any, cells: Floats, style: Mapping[str, Any]) -> None:
    """Adds lines, or faces that can be seen through."""
    are_lines = cells.shape[1] == 2
    usual = {"linewidth": 2} if are_lines else {"alpha": 0.25, "linewidth": 0.4}
    style = usual | normalize_kwargs(dict(style), LineCollection)
    if ax.name == "3d":
        kind = Line3DCollection if are_lines else Poly3DCollection
        had_data = ax.has_data()
        ax.add_collection(kind(cells, **style), autolim=False)
        ax.auto_scale_xyz(*cells.reshape(-1, 3).T, had_data)
    else:
        kind = LineCollection if are_lines else PolyCollection
        ax.add_collection(kind(list(cells[..., :2]), **style))


def draw_background(ax: Any, stream: Stream, points: Floats) -> None:
    shape = stream.image_shape()
    if shape is None:
        style = {"s": 6, "color": "0.6", "rasterized": len(points) > MOST_MARKS}
        ax.scatter(*points.T[: 3 if ax.name == "3d" else 2], linewidths=0, **style)
    elif ax.name == "3d":
        sides = [*shape[::-1], 1, 1][:3]
        ax.auto_scale_xyz(*([-0.5, side - 0.5] for side in sides), ax.has_data())
    else:
        values = np.frombuffer(stream.image_values()).reshape([1, 1, *shape][-3:])
        ax.imshow(values[len(values) // 2], cmap="gray", interpolation="nearest")


def draw_cycles(
    stream: Stream,
    cycles: Sequence[DrawnCycle],
    ax: Axes | None,
    background: bool,
    style: Mapping[str, Any],
) -> Axes:
    shape = stream.image_shape()
    drawing = of_image(stream, cycles, shape) if shape else of_points(stream, cycles)
    ax = ax or pyplot.figure().add_subplot(
        projection="3d" if drawing.is_solid else None
    )
    if background:
        draw_background(ax, stream, drawing.points)
    for at, (cycle, cells) in enumerate(zip(cycles, drawing.cycles, strict=True)):
        colour = style.get("color", f"C{at}")
        if cycle.dim == 1 and at in drawing.volumes:
            add(ax, drawing.volumes[at], {"color": colour, "linewidth": 0})
        add(ax, cells, {"color": colour, "label": f"bar {cycle.bar}", **style})
    ax.autoscale_view()
    ax.set_aspect("equal")
    return ax
