"""From data to its barcode: each function is a builder, followed by `persist`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from ._core import Source, Stream
from ._data import floats, image_source, names, point_source
from ._options import Options, gather, keywords, take_reporter
from ._report import Reporter
from ._results import Barcode

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from typing_extensions import Unpack

    from ._keywords import AlphaKeywords, CubicalKeywords, RipsKeywords

Builder = Callable[[Source, tuple[str, Options], Reporter], Stream]


def rips(
    data: Any,
    dim: int | None = None,
    *,
    distances: bool = False,
    threshold: float | None = None,
    metric: str | None = None,
    landmarks: int | None = None,
    symmetrize: Literal["lower", "upper", "min", "max", "mean"] | None = None,
    diagonal: Literal["birth", "ignore"] | None = None,
    similarity: str | None = None,
    missing: Literal["inf"] | float | None = None,
    points: Any = None,
    period: ArrayLike | None = None,
    box: ArrayLike | None = None,
    periodic: bool | None = None,
    repeat: int | Sequence[int] | None = None,
    atoms: str | Sequence[str] | None = None,
    labels: Iterable[object] | None = None,
    **options: Unpack[RipsKeywords],
) -> Barcode:
    """The barcode of a Vietoris-Rips filtration, or of a listed one, as `rips-build | persist` gives it.

    Args:
        data: An array or a DataFrame with a row for each point, a SciPy sparse matrix of distances, ASE
            `Atoms`, a GUDHI simplex tree, or any file that `rips-build` reads.
        dim: The top dimension of homology; by default 1, or 2 for a mesh.
        distances: Whether the data is a square matrix of distances, or a vector from SciPy's `pdist`.
        threshold: The longest edge to keep.
        metric: "euclidean", "manhattan", "chebyshev", "cosine" or "hamming".
        landmarks: How many points to keep, by farthest-point sampling. They keep their row numbers.
        symmetrize: Which to take where the halves of a matrix differ.
        diagonal: What a diagonal that is not zero means.
        similarity: For correlations or strengths: "one-minus", "one-minus-abs", "reciprocal" or "neg-log".
        missing: "inf" if NaN in a matrix is no edge.
        points: Coordinates for a matrix or a simplex tree. They serve pictures, and give a tree its lengths.
        period: The lengths after which coordinates wrap: one for all, or one each.
        box: The sides of a cell to wrap in, a row for each.
        periodic: Whether to wrap in the cell of the atoms.
        repeat: How often to tile the cell first.
        atoms: The elements or names to keep. Those atoms are then numbered from 0.
        labels: A name for each point; by default the index of a DataFrame, or the names in a file.
        **options: `threads`, `quiet`, `verbose` and the other options of `rips-build`.
    """
    given = gather(locals(), "data")
    source = point_source(data, given, bool(given.pop("distances")))
    if given.pop("points") is not None:
        source = source.with_points(point_source(points, {"periodic": False}, None))
    return build(Source.rips, source, given)


def alpha(
    data: Any,
    dim: int | None = None,
    *,
    radii: ArrayLike | Mapping[str, float] | None = None,
    radius_column: str | int | None = None,
    values: Literal["squared", "radius"] = "squared",
    threshold: float | None = None,
    periodic: bool | None = None,
    box: ArrayLike | None = None,
    period: ArrayLike | None = None,
    atoms: str | Sequence[str] | None = None,
    repeat: int | Sequence[int] | None = None,
    labels: Iterable[object] | None = None,
    **options: Unpack[AlphaKeywords],
) -> Barcode:
    """The barcode of an alpha filtration, as `alpha-build | persist` gives it.

    Args:
        data: An array or a DataFrame with two or three coordinates in a row, ASE `Atoms`, or any file that
            `alpha-build` reads.
        dim: The top dimension of homology; by default one less than the number of coordinates.
        radii: A radius for each point; or for atoms, "vdw" or one for each element, as in {"Si": 0.375, "O": 1.275}.
        radius_column: The column, or the array of the atoms, that has the radii.
        values: Whether bars are in squared radii, as in GUDHI, or in radii.
        threshold: The greatest value to keep.
        periodic, box, period, atoms, repeat, labels: As in `rips`.
        **options: `threads`, `quiet`, `verbose` and the other options of `alpha-build`.
    """
    given = gather(locals(), "data")
    source = point_source(data, given, None)
    if radii is not None and not isinstance(radii, str | Mapping):
        sizes = floats(given.pop("radii"), "radii")
        if sizes.ndim != 1 or not sizes.size:
            raise ValueError(f"radii has the shape {sizes.shape}; give one a point")
        source = source.with_radii(sizes.tobytes())
    return build(Source.alpha, source, given)


def cubical(
    image: Any,
    dim: int | None = None,
    *,
    pixels: Literal["vertices", "cells"] = "vertices",
    superlevel: bool = False,
    distance_transform: float | None = None,
    spacing: ArrayLike | None = None,
    periodic: bool | int | Sequence[int] = False,
    threshold: float | None = None,
    **options: Unpack[CubicalKeywords],
) -> Barcode:
    """The barcode of an image, a volume or a time series, as `cube-build | persist` gives it.

    Args:
        image: An array of up to three axes, or any file that `cube-build` reads. A pixel of +inf never enters.
        dim: The top dimension of homology; by default one less than the number of axes.
        pixels: Whether a pixel is a vertex of the grid, or a top cell.
        superlevel: Whether bright pixels enter first. Bars and `threshold` are then in the negated values.
        distance_transform: A level. Each value first becomes its distance to the other side, negative above it.
        spacing: The step along each axis, or one for all.
        periodic: True to wrap all axes, or the axes that wrap, or a boolean for each.
        threshold: The greatest value to keep.
        **options: `threads`, `quiet`, `verbose` and the other options of `cube-build`.
    """
    given = gather(locals(), "image")
    axes = np.asarray(periodic)
    if axes.dtype != bool:
        given["periodic"] = np.atleast_1d(axes)
    elif axes.ndim:
        given["periodic"] = np.flatnonzero(axes)
    return build(Source.cubical, image_source(image), given)


def build(builder: Builder, source: Source, options: Options) -> Barcode:
    if (labels := options.pop("labels", None)) is not None:
        source = source.with_labels(names(labels))
    if (size := options.pop("max_decompressed", None)) is not None:
        source = source.with_max_decompressed(int(size))
    with take_reporter(options) as reporter:
        return Barcode(builder(source, keywords(builder.__name__, options), reporter))
