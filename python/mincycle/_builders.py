"""From data to its barcode: each function is a builder, followed by `persist`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from ._batch import Batch
from ._building import build, builder
from ._core import Source
from ._data import length_source, point_source, settle_periodic
from ._files import is_file
from ._frames import aligned, is_frame, is_series
from ._images import image_source
from ._numbers import floats, is_a
from ._options import Options, gather
from ._results import Barcode
from ._values import value_source

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from typing_extensions import Unpack

    from ._keywords import AlphaKeywords, CubicalKeywords, RipsKeywords


@builder
def rips(
    data: Any,
    dim: int | None = None,
    *,
    distances: bool | None = None,
    delays: int | tuple[int, int] | str | None = None,
    threshold: float | None = None,
    metric: str | None = None,
    densest: float | None = None,
    neighbours: int | None = None,
    sample: int | None = None,
    seed: int | None = None,
    resample: int | None = None,
    landmarks: int | None = None,
    symmetrize: Literal["lower", "upper", "min", "max", "mean"] | None = None,
    diagonal: Literal["birth", "ignore"] | None = None,
    similarity: str | None = None,
    missing: Literal["inf"] | float | None = None,
    points: Any = None,
    lengths: Any = None,
    vertex_values: Any = None,
    value_column: str | int | None = None,
    superlevel: bool = False,
    period: ArrayLike | None = None,
    box: ArrayLike | None = None,
    periodic: bool | ArrayLike | None = None,
    repeat: int | Sequence[int] | Literal["auto"] | None = None,
    atoms: str | Sequence[str] | None = None,
    labels: Iterable[object] | None = None,
    **options: Unpack[RipsKeywords],
) -> Barcode | Batch:
    """The barcode of a Vietoris-Rips filtration, or of a listed one, as `rips-build | persist` gives it.

    Args:
        data: Any file that `rips-build` reads; an array or a DataFrame, which is read as the same table in a file; a
            SciPy sparse matrix of distances, a networkx graph, ASE `Atoms`, or a GUDHI simplex tree.
            With `batch=True`, an iterable of such data sets, which gives a `Batch`. So does a list of paths.
        dim: The top dimension of homology; by default 1, or 2 for a mesh.
        distances: True if a table is a square matrix of distances or a vector from SciPy's `pdist`, and False if it
            has a row for each point. By default its shape, headings and values tell.
        delays: For a signal, the number of its values that make a point, or (number, lag). Point i starts at value i.
            By default the lag is the first at which the autocorrelation is below 1/e.
        threshold: The longest edge to keep, or the greatest value of a vertex.
        metric: "euclidean", "manhattan", "chebyshev", "cosine" or "hamming".
        densest: The share of the points to keep, such as 0.5: those nearest to their K-th neighbour.
        neighbours: That K; by default 15.
        sample: How many of those points to keep at random.
        seed: The seed of the sample; by default 0.
        resample: How many such samples to draw, which gives a `Batch`. None of them is the plain sample.
        landmarks: How many points to keep after that, by farthest-point sampling. All keep their row numbers.
        symmetrize: Which to take where the halves of a matrix differ.
        diagonal: What a diagonal that is not zero means.
        similarity: For correlations or strengths: "one-minus", "one-minus-abs", "reciprocal" or "neg-log".
        missing: "inf" if NaN in a matrix is no edge.
        points: Coordinates for a matrix or a simplex tree. They serve pictures, and give a tree its lengths.
        lengths: The lengths of the edges, apart from their values: points, a matrix, a list of edges or a graph, in any
            form that `data` can have. They are matched to the data by label if both have labels, and else by row. The
            edges of a networkx graph give their `length`, or else their `weight`.
        vertex_values: A value for each vertex of a mesh, a graph or a simplex tree; a simplex then enters at the greatest
            of its own. A path or an array; or a Series, a dict or a DataFrame, which are matched by their index or keys.
        value_column: The column or PLY property that has those values. Without `vertex_values`, a property of the mesh
            itself, "x", "y" or "z", or an attribute of the nodes of a networkx graph.
        superlevel: Whether high values enter first. Bars and `threshold` are then in the negated values.
        period: The lengths after which coordinates wrap: one for all, or one each.
        box: The sides of a cell to wrap in, a row for each.
        periodic: Whether to wrap in the cell of the atoms, or for `Atoms` a boolean for each side. By default
            they wrap as they declare.
        repeat: How often to tile the cell first, or "auto" for as often as is needed.
        atoms: The elements or names to keep. Those atoms are then numbered from 0.
        labels: A name for each point; by default the index of a DataFrame, or the names in a file.
        **options: `threads`, `quiet`, `verbose` and the other options of `rips-build`. `frames` gives a `Batch` of a
            file's frames: "all", a range, or (first, last, step), from 1 and with both ends included.
    """
    return build("rips", rips_source, data, gather(locals(), "data"))


def rips_source(data: Any, given: Options) -> Source:
    distances, points = given.pop("distances"), given.pop("points")
    index = index_of(data, given)
    given["labels"] = aligned(given["labels"], index, "labels")
    source = point_source(data, given, None if distances is None else bool(distances))
    if points is not None:
        source = source.with_points(point_source(points, {}, None))
    if (lengths := given.pop("lengths")) is not None:
        source = source.with_lengths(length_source(lengths, given))
    if (values := value_source(data, given)) is not None:
        source = source.with_vertex_values(values)
    settle_periodic(given)
    return source


@builder
def alpha(
    data: Any,
    dim: int | None = None,
    *,
    radii: ArrayLike | Mapping[str, float] | None = None,
    radius_column: str | int | None = None,
    delays: int | tuple[int, int] | str | None = None,
    values: Literal["squared", "radius"] = "squared",
    threshold: float | None = None,
    densest: float | None = None,
    neighbours: int | None = None,
    sample: int | None = None,
    seed: int | None = None,
    resample: int | None = None,
    periodic: bool | ArrayLike | None = None,
    box: ArrayLike | None = None,
    period: ArrayLike | None = None,
    atoms: str | Sequence[str] | None = None,
    repeat: int | Sequence[int] | Literal["auto"] | None = None,
    labels: Iterable[object] | None = None,
    **options: Unpack[AlphaKeywords],
) -> Barcode | Batch:
    """The barcode of an alpha filtration, as `alpha-build | persist` gives it.

    Args:
        data: An array or a DataFrame with two or three coordinates in a row, ASE `Atoms`, or any file that
            `alpha-build` reads.
            With `batch=True`, an iterable of such data sets, which gives a `Batch`. So does a list of paths.
        dim: The top dimension of homology; by default one less than the number of coordinates.
        radii: A radius for each point, in a Series by the index of the DataFrame; or for atoms,
            "vdw" or one for each element, as in {"Si": 0.375, "O": 1.275}.
        radius_column: The column, or the array of the atoms, that has the radii.
        values: Whether bars are in squared radii, as in GUDHI, or in radii.
        threshold: The greatest value to keep.
        densest, neighbours, sample, seed, resample: As in `rips`.
        delays, periodic, box, period, atoms, repeat, labels: As in `rips`.
        **options: `threads`, `quiet`, `verbose` and the other options of `alpha-build`, such as `frames`.
    """
    return build("alpha", alpha_source, data, gather(locals(), "data"))


def alpha_source(data: Any, given: Options) -> Source:
    index, radii = index_of(data, given), given["radii"]
    given["labels"] = aligned(given["labels"], index, "labels")
    source = point_source(data, given, None)
    if (is_file(data) or is_a(data, "ase", "Atoms")) and is_by_name(radii):
        given["radii"] = dict(given["radii"].items())
    elif radii is not None and not isinstance(radii, str | Mapping):
        sizes = floats(aligned(given.pop("radii"), index, "radii"), "radii")
        if sizes.ndim != 1 or not sizes.size:
            raise ValueError(f"radii has the shape {sizes.shape}; give one a point")
        source = source.with_radii(sizes.tobytes())
    settle_periodic(given)
    return source


@builder
def cubical(
    image: Any,
    dim: int | None = None,
    *,
    pixels: Literal["auto", "vertices", "cells"] = "auto",
    superlevel: bool = False,
    distance_transform: float | None = None,
    spacing: ArrayLike | None = None,
    periodic: bool | int | Sequence[int] = False,
    threshold: float | None = None,
    **options: Unpack[CubicalKeywords],
) -> Barcode | Batch:
    """The barcode of an image, a volume or a time series, as `cube-build | persist` gives it.

    Args:
        image: An array of up to three axes, a Pillow image, or any file that `cube-build` reads. A pixel that is
            +inf or masked never enters.
            With `batch=True`, an iterable of such data sets, which gives a `Batch`. So does a list of paths.
        dim: The top dimension of homology; by default one less than the number of axes.
        pixels: Whether a pixel is a vertex of the grid, or a top cell. By default a vertex, unless the file is Perseus's.
        superlevel: Whether bright pixels enter first. Bars and `threshold` are then in the negated values.
        distance_transform: A level. Each value first becomes its distance to the other side, negative above it.
        spacing: The step along each axis, or one for all.
        periodic: True to wrap all axes, or the axes that wrap, or a boolean for each.
        threshold: The greatest value to keep.
        **options: `threads`, `quiet`, `verbose` and the other options of `cube-build`.
    """
    given = gather(locals(), "image")
    axes = np.asarray(False if periodic is None else periodic)
    if axes.dtype != bool:
        given["periodic"] = np.atleast_1d(axes)
    elif axes.ndim:
        given["periodic"] = np.flatnonzero(axes)
    return build("cubical", image_source, image, given)


def index_of(data: Any, options: Options) -> Any:
    """The index that pandas has for the points, if any."""
    if is_frame(data) and options.get("transpose"):
        return data.columns
    return data.index if is_frame(data) or is_series(data) else None


def is_by_name(radii: Any) -> bool:
    """Whether this is a Series of radii by element."""
    return is_series(radii) and all(isinstance(name, str) for name in radii.index)
