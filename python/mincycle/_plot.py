"""Diagrams and cycles on matplotlib axes. Nothing else imports matplotlib."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib import pyplot, rcParams
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import ListedColormap, to_rgba_array
from mpl_toolkits.mplot3d.art3d import (  # type: ignore[import-untyped]
    Line3DCollection,
    Poly3DCollection,
)
from numpy.typing import NDArray

from ._chain import Numbers
from ._core import PHASE_COLOURS, Stream
from ._options import Options, keywords
from ._report import Reporter

Floats = NDArray[np.float64]

# More marks than this make a vector figure slow to open.
MOST_MARKS = 10_000

# Matplotlib takes a millisecond or more for each collection, so more cycles than this share theirs.
MOST_APART = 500


@dataclass
class Layer:
    """Cells of one kind, from one cycle or from many.

    Attributes:
        role: "cycle", or "volume" for what fills a loop.
        corners: The number of a point, by cell and corner.
        owners: For each cell, the place of its cycle among those drawn.
        label: What a legend calls it.
    """

    role: str
    corners: Numbers
    owners: Numbers
    label: str


@dataclass
class Drawing:
    """The places of points, with x first, and the layers between them.

    Attributes:
        data: The vertices of the first points, which are the data.
        shape: The sides of an image, with x first.
    """

    places: Floats
    data: Numbers
    layers: list[Layer]
    shape: list[int] | None
    is_solid: bool

    def cells(self, layer: Layer) -> Floats:
        """By cell, corner and coordinate."""
        cells = self.places[layer.corners]
        if self.shape is None:
            return cells
        # A cell that wraps reaches from the last pixel to one past it.
        wraps = cells.max(1, keepdims=True) - cells > 1
        whole: Floats = cells + self.shape * wraps
        return whole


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


def layers_of(
    chains: Sequence[tuple[int, str, int, bytearray]], noun: str
) -> list[Layer]:
    """The cycles of a mesh and the volumes of its loops, with volumes beneath."""
    widths = {bar: width for bar, role, width, _ in chains if role == "cycle"}
    owners = {bar: at for at, bar in enumerate(widths)}
    are_apart = len(owners) <= MOST_APART
    groups: dict[tuple[int, str, int], list[tuple[int, bytearray]]] = {}
    for bar, role, width, corners in chains:
        if role == "cycle" or (role == "volume" and widths[bar] == 2):
            key = (owners[bar] if are_apart else 0, role, width)
            groups.setdefault(key, []).append((bar, corners))
    layers = []
    for key in sorted(groups, key=lambda key: (key[0], key[1] == "cycle", -key[2])):
        (_, role, width), members = key, groups[key]
        joined = np.frombuffer(b"".join(it for _, it in members), np.int64)
        counts = [len(it) // (joined.itemsize * width) for _, it in members]
        of_cells = np.repeat([owners[bar] for bar, _ in members], counts)
        shared = "loops" if width == 2 else "voids"
        label = f"{noun} {members[0][0]}" if are_apart else shared
        layers.append(Layer(role, joined.reshape(-1, width), of_cells, label))
    return layers


def pixel_places(stream: Stream, vertices: Numbers) -> Floats:
    """Where some vertices of an image are, with its last axis as x."""
    axes = len(stream.image_shape() or ())
    positions = np.frombuffer(stream.coordinates(vertices.tolist()) or b"")
    places = np.zeros((len(vertices), 3))
    places[:, :axes] = positions.reshape(-1, axes)[:, ::-1]
    return places


def drawing_of(stream: Stream, bars: Sequence[int], has_all_points: bool) -> Drawing:
    """Points are as `cycle-plot` lays them out, which also places distances, and makes whole a cycle that crosses a
    wall. An image has its last axis as x, as `imshow` has it.
    """
    with Reporter(quiet=True) as reporter:
        points, numbers, data, chains = stream.mesh(bars, has_all_points, reporter)
    noun = "ring" if stream.kind() == "rings" else "bar"
    vertices, layers = np.frombuffer(numbers, np.int64), layers_of(chains, noun)
    if shape := stream.image_shape():
        places = pixel_places(stream, vertices)
        return Drawing(
            places, vertices[:0], layers, [*shape[::-1], 1, 1][:3], len(shape) == 3
        )
    laid_out = np.frombuffer(points).reshape(-1, 3)
    varies = np.ptp(laid_out, axis=0) > 0
    own = len(stream.coordinates(vertices[:1].tolist()) or b"") // 8
    if own == 3:
        laid_out = laid_out[:, np.argsort(~varies, kind="stable")]
    has_voids = any(it.role == "cycle" and it.corners.shape[1] > 2 for it in layers)
    is_solid = bool(varies.all()) and (own == 3 or has_voids)
    return Drawing(laid_out, vertices[:data], layers, None, is_solid)


def style_of(layer: Layer, given: Mapping[str, Any]) -> dict[str, Any]:
    """Lines, or faces that can be seen through. Each cycle has the next colour of matplotlib's own."""
    is_shared = layer.owners[0] != layer.owners[-1]
    colour: Any = f"C{layer.owners[0]}"
    if is_shared:
        count = len(rcParams["axes.prop_cycle"])
        palette = to_rgba_array([f"C{at}" for at in range(count)])
        colour = palette[layer.owners % count]
    usual = {
        "color": given.get("color", colour),
        "rasterized": len(layer.owners) > MOST_MARKS,
    }
    if layer.role == "volume":
        return usual | {"alpha": 0.25, "linewidth": 0}
    if layer.corners.shape[1] == 2:
        usual["linewidth"] = 0.6 if is_shared else 2
    else:
        usual |= {"alpha": 0.25, "linewidth": 0 if is_shared else 0.4}
    usual["label"] = layer.label
    return usual | normalize_kwargs(dict(given), LineCollection)


def add(ax: Any, cells: Floats, style: Mapping[str, Any]) -> None:
    are_lines = cells.shape[1] == 2
    if ax.name == "3d":
        kind = Line3DCollection if are_lines else Poly3DCollection
        had_data = ax.has_data()
        ax.add_collection(kind(cells, **style), autolim=False)
        ax.auto_scale_xyz(*cells.reshape(-1, 3).T, had_data)
    else:
        kind = LineCollection if are_lines else PolyCollection
        ax.add_collection(kind(list(cells[..., :2]), **style))


def draw_background(ax: Any, stream: Stream, drawing: Drawing) -> None:
    if drawing.shape is None:
        points = drawing.places[: len(drawing.data)]
        style = {"s": 6, "color": "0.6", "rasterized": len(points) > MOST_MARKS}
        ax.scatter(*points.T[: 3 if ax.name == "3d" else 2], linewidths=0, **style)
    elif ax.name == "3d":
        limits = ([-0.5, side - 0.5] for side in drawing.shape)
        ax.auto_scale_xyz(*limits, ax.has_data())
    else:
        values = np.frombuffer(stream.image_values()).reshape(drawing.shape[::-1])
        ax.imshow(values[len(values) // 2], cmap="gray", interpolation="nearest")


def phase_of(stream: Stream, colouring: Options | None) -> tuple[int, Floats] | None:
    """The bar and the phases that the keywords `phase` and `at` ask for, if they do."""
    if colouring is None or all(value is None for value in colouring.values()):
        return None
    if colouring["phase"] is None:
        raise ValueError("at needs phase")
    with Reporter() as reporter:
        bar, phases = stream.phase(keywords("plot", colouring), reporter)
    return bar, np.frombuffer(phases)


def draw_phase(
    ax: Any,
    stream: Stream,
    drawing: Drawing,
    phase: tuple[int, Floats],
    style: Mapping[str, Any],
) -> None:
    """Colours the points, or the pixels of a flat image, that have a phase. The key is a colour bar beside the axes."""
    bar, phases = phase
    usual: dict[str, Any] = {
        "cmap": ListedColormap(PHASE_COLOURS),
        "vmin": 0,
        "vmax": 1,
    }
    if drawing.shape is None:
        has_phase = np.isfinite(phases[drawing.data])
        vertices = drawing.data[has_phase]
        places = drawing.places[: len(drawing.data)][has_phase]
    else:
        vertices = np.flatnonzero(np.isfinite(phases))
        places = pixel_places(stream, vertices)
    if drawing.shape is not None and ax.name != "3d" and not drawing.is_solid:
        width, height = drawing.shape[:2]
        pixels = np.full((height, width), np.nan)
        # Where pixels are cells, each vertex colours the pixel that it is the first corner of.
        x, y = np.ceil(places[:, :2]).astype(int).T
        inside = (x < width) & (y < height)
        pixels[y[inside], x[inside]] = phases[vertices[inside]]
        marks = ax.imshow(pixels, interpolation="nearest", **usual)
    else:
        usual |= {"s": 12, "linewidths": 0, "rasterized": len(places) > MOST_MARKS}
        columns = places.T[: 3 if ax.name == "3d" else 2]
        marks = ax.scatter(*columns, c=phases[vertices], **{**usual, **style})
    ax.figure.colorbar(marks, ax=ax, label=f"phase along bar {bar}", shrink=0.8)


def draw_cycles(
    stream: Stream,
    bars: Sequence[int],
    ax: Axes | None,
    background: bool,
    style: Mapping[str, Any],
    colouring: Options | None = None,
) -> Axes:
    """Draws the cycles of the bars with these numbers, the longest first, or these rings.

    `colouring` has the keywords `phase` and `at`. If there are no cycles, `style` goes to the points that it colours.
    """
    phase = phase_of(stream, colouring)
    drawing = drawing_of(stream, bars, phase is not None)
    ax = ax or pyplot.figure().add_subplot(
        projection="3d" if drawing.is_solid else None
    )
    if background:
        draw_background(ax, stream, drawing)
    if phase is not None:
        draw_phase(ax, stream, drawing, phase, {} if bars else style)
    for layer in drawing.layers:
        add(ax, drawing.cells(layer), style_of(layer, style))
    ax.autoscale_view()
    ax.set_aspect("equal")
    return ax
