"""The types of the keywords that no signature names. `python/backend/keywords.py` writes this file."""
# fmt: off

from collections.abc import Iterable
from os import PathLike
from typing import Literal

from ._options import AtomOptions, RunOptions, SourceOptions
from ._selection import Bars, Loop


class RipsKeywords(AtomOptions, total=False):
    """The other keywords of `rips`."""
    # What the input is
    format: str | None
    # Each point is a column, and each coordinate a row
    transpose: bool | None
    # Whether the first row of a table of numbers is a header
    header: Literal["auto", "yes", "no"] | None
    # Read only these columns, by name or by number from 1, as in x,y or 2-4
    columns: str | int | Iterable[str | int] | None
    # Do not read the first N lines
    skip_lines: int | None
    # The decimal mark (default: the one that the file shows); the other may mark thousands
    decimal: Literal["point", "comma"] | None
    # The encoding of a file with no byte-order mark, such as shift_jis or windows-1251
    encoding: str | None
    # The frame or model to read, from 1 (default: the first)
    frame: int | None
    # Keep only these chains of a macromolecule
    chains: str | int | Iterable[str | int] | None
    # Leave out the residues with these names, such as waters and ligands, which fill pockets
    drop_residues: str | int | Iterable[str | int] | None
    # Ignore the file's own cell, so that nothing wraps in it
    no_periodic: bool | None
    # What the lengths are, where their shape does not tell
    lengths_format: str | None
    # Read only these columns of the lengths, by name or by number from 1, as in x,y,z
    lengths_columns: str | int | Iterable[str | int] | None
    # Refuse more than N points
    max_points: float | None
    # Refuse more than N edges, or simplices of a listed filtration (default: 2e8, or what memory holds)
    max_edges: float | None
    # Refuse a --dim above K
    dim_limit: int | None
    # Refuse a line of text longer than SIZE
    max_line: float | str | None


class AlphaKeywords(AtomOptions, total=False):
    """The other keywords of `alpha`."""
    # What the input is
    format: str | None
    # Each point is a column, and each coordinate a row
    transpose: bool | None
    # Whether the first row of a table of numbers is a header
    header: Literal["auto", "yes", "no"] | None
    # Read only these columns, by name or by number from 1, as in x,y or 2-4
    columns: str | int | Iterable[str | int] | None
    # Do not read the first N lines
    skip_lines: int | None
    # The decimal mark (default: the one that the file shows); the other may mark thousands
    decimal: Literal["point", "comma"] | None
    # The encoding of a file with no byte-order mark, such as shift_jis or windows-1251
    encoding: str | None
    # The frame or model to read, from 1 (default: the first)
    frame: int | None
    # Keep only these chains of a macromolecule
    chains: str | int | Iterable[str | int] | None
    # Leave out the residues with these names, such as waters and ligands, which fill pockets
    drop_residues: str | int | Iterable[str | int] | None
    # Ignore the file's own cell, so that nothing wraps in it
    no_periodic: bool | None
    # Refuse more than N points
    max_points: float | None
    # Refuse more than N edges, or simplices of a listed filtration (default: 2e8, or what memory holds)
    max_edges: float | None
    # Refuse a --dim above K
    dim_limit: int | None
    # Refuse a line of text longer than SIZE
    max_line: float | str | None


class CubicalKeywords(SourceOptions, total=False):
    """The other keywords of `cubical`."""
    # What the input is
    format: str | None
    # Read only this channel, from 0: of a colour image, a hyperstack, or an array's last axis
    channel: int | None
    # What a picture's opacity means, where it varies
    opacity: Literal["ignore", "mask"] | None
    # Read this image, from 0, of a TIFF file that holds several
    series: int | None
    # Stack the pages of a TIFF file as they are stored, whatever its description says
    raw_pages: bool | None
    # What NaN or an empty cell means: with inf, the pixel never enters
    missing: Literal["inf"] | None
    # Read only these columns of a table, by name or by number from 1, as in pressure or 2-40
    columns: str | int | Iterable[str | int] | None
    # Whether the first row of a table is a header
    header: Literal["auto", "yes", "no"] | None
    # The decimal mark (default: the one that the file shows)
    decimal: Literal["point", "comma"] | None
    # Do not read the first N lines
    skip_lines: int | None
    # The encoding of a file with no byte-order mark, such as shift_jis
    encoding: str | None
    # Refuse more than N voxels (default: 512³, or what memory holds)
    max_voxels: float | None


class OptimizeKeywords(RunOptions, total=False):
    """The other keywords of `optimize`."""
    # Only bars that die
    finite: bool | None
    # Only bars that are born from A to B; either end may be left out
    birth: str | tuple[float | None, float | None] | None
    # Only bars that die from A to B; without B, also those that never die
    death: str | tuple[float | None, float | None] | None
    # Only part I of N, from 1; the parts take about equal work
    shard: str | None
    # How MPS files state edge loss, here and in lp-solve
    form: Literal["auto", "compact", "paper"] | None
    # The solver to run
    solver: Literal["highs", "gurobi", "glpk", "cbc", "scip"] | None
    # Run this shell command for each bar; it reads {mps}, writes {sol}, and has {time} seconds
    solver_cmd: str | None
    # Solve nothing, but check DIR/bar-ID.sol: any solver's answers to the files of lp-emit --mps
    solutions: str | PathLike[str] | None
    # Refuse to list a program of more than N simplices for another solver
    max_listed: int | None
    # Refuse a gzipped file of solutions that expands to more than this many bytes
    max_decompressed: float | str | None


class ProgramsKeywords(RunOptions, total=False):
    """The other keywords of `programs`."""
    # What a simplex costs (default: length for edge loss, uniform for triangle loss)
    weight: Literal["uniform", "length", "area"] | None
    # Which other bars' cycles edge loss may add
    basis: Literal["auto", "shortest", "persistent", "filtered", "homologous"] | None
    # The numbers that a solution of the linear program may use
    coefficients: Literal["auto", "rational", "integer", "unit"] | None
    # Whether the order of equal values restricts triangle loss
    ties: Literal["ordered", "any"] | None
    # Let each cycle be born up to EPS after its bar, and leave out bars no longer than EPS
    stable: float | None
    # Only bars of this dimension (default: all from 1 up)
    dim: int | None
    # Only the bars with these numbers
    bar: Bars | None
    # Only the N longest bars; of those with one interval in a shortest basis, the costliest
    top: int | None
    # Only bars whose death minus birth is at least X
    min_persistence: float | None
    # Only bars that die
    finite: bool | None
    # Only bars that are born from A to B; either end may be left out
    birth: str | tuple[float | None, float | None] | None
    # Only bars that die from A to B; without B, also those that never die
    death: str | tuple[float | None, float | None] | None
    # How MPS files state edge loss, here and in lp-solve
    form: Literal["auto", "compact", "paper"] | None


class MpsKeywords(RunOptions, total=False):
    """The other keywords of `save_mps`."""
    # Multiply each file's costs by a power of two that brings them near 1, even if they are not far from it
    rescale: bool | None
    # Refuse to export a program of more than N simplices
    max_listed: int | None


class SolveKeywords(RunOptions, total=False):
    """The other keywords of `solve`."""
    # The solver to run
    solver: Literal["highs", "gurobi", "glpk", "cbc", "scip"] | None
    # Run this shell command for each bar; it reads {mps}, writes {sol}, and has {time} seconds
    solver_cmd: str | None
    # Solve nothing, but check DIR/bar-ID.sol: any solver's answers to the files of lp-emit --mps
    solutions: str | PathLike[str] | None
    # Refuse to list a program of more than N simplices for another solver
    max_listed: int | None
    # Refuse a gzipped file of solutions that expands to more than this many bytes
    max_decompressed: float | str | None


class RingsKeywords(RunOptions, total=False):
    """The other keywords of `rings`."""
    # Refuse to list more than N rings
    max_rings: float | None


class CheckKeywords(RunOptions, total=False):
    """The other keywords of `check`."""


class TableKeywords(RunOptions, total=False):
    """The other keywords of `to_pandas`."""
    # Set runs on one filtration against each other, pair by pair
    compare: bool | None
    # With --compare: a row for each bar of each pair
    by_bar: bool | None
    # The radius of the ball whose centre free_volume has room for, such as 1.4 for water (default: 0)
    probe: float | None
    # A row for each edge, point or distinct ring, over all the files
    per: Literal["edge", "point", "ring"] | None
    # A row for each point, with its phase from 0 to 1 along this loop: the number of a bar, or longest
    phase: Loop | None
    # Where the points are moments of a signal: a row for each full turn round this loop, with its period
    turns: Loop | None
    # With --phase or --turns: measure the loop in the complex at this value (default: a tenth of the way through its bar)
    at: float | None
    # Only bars of this dimension (default: all from 1 up)
    dim: int | None
    # Only the bars with these numbers
    bar: Bars | None
    # Only the N longest bars; of those with one interval in a shortest basis, the costliest
    top: int | None
    # Only bars whose death minus birth is at least X
    min_persistence: float | None
    # Only bars that die
    finite: bool | None
    # Only bars that are born from A to B; either end may be left out
    birth: str | tuple[float | None, float | None] | None
    # Only bars that die from A to B; without B, also those that never die
    death: str | tuple[float | None, float | None] | None
    # Only the rings with these numbers
    ring: int | Iterable[int] | None
    # Only rings of these sizes
    size: int | Iterable[int] | None


class StatsKeywords(RunOptions, total=False):
    """The other keywords of `stats`."""
    # Means, shares and the counts of rings by size, for each program, solver and dimension, over all the files
    summary: bool | None
    # Set runs on one filtration against each other, pair by pair
    compare: bool | None
    # With --compare: a row for each bar of each pair
    by_bar: bool | None
    # The radius of the ball whose centre free_volume has room for, such as 1.4 for water (default: 0)
    probe: float | None
    # A row for each edge, point or distinct ring, over all the files
    per: Literal["edge", "point", "ring"] | None
    # A row for each point, with its phase from 0 to 1 along this loop: the number of a bar, or longest
    phase: Loop | None
    # Where the points are moments of a signal: a row for each full turn round this loop, with its period
    turns: Loop | None
    # With --phase or --turns: measure the loop in the complex at this value (default: a tenth of the way through its bar)
    at: float | None
    # Only bars of this dimension (default: all from 1 up)
    dim: int | None
    # Only the bars with these numbers
    bar: Bars | None
    # Only the N longest bars; of those with one interval in a shortest basis, the costliest
    top: int | None
    # Only bars whose death minus birth is at least X
    min_persistence: float | None
    # Only bars that die
    finite: bool | None
    # Only bars that are born from A to B; either end may be left out
    birth: str | tuple[float | None, float | None] | None
    # Only bars that die from A to B; without B, also those that never die
    death: str | tuple[float | None, float | None] | None
    # Only the rings with these numbers
    ring: int | Iterable[int] | None
    # Only rings of these sizes
    size: int | Iterable[int] | None


class MatchKeywords(RunOptions, total=False):
    """The other keywords of `match`."""
    # What the runs are compared in (default: union for the Rips filtrations of points, else rows)
    method: Literal["union", "rows"] | None
    # A row for each bar of the reference: in how many runs it is matched, and its mean affinity
    summary: bool | None
    # Only bars of this dimension (default: all from 1 up)
    dim: int | None
    # Only the bars with these numbers
    bar: Bars | None
    # Only the N longest bars; of those with one interval in a shortest basis, the costliest
    top: int | None
    # Only bars whose death minus birth is at least X
    min_persistence: float | None
    # Only bars that die
    finite: bool | None
    # Only bars that are born from A to B; either end may be left out
    birth: str | tuple[float | None, float | None] | None
    # Only bars that die from A to B; without B, also those that never die
    death: str | tuple[float | None, float | None] | None
    # Refuse a joint filtration of more than N edges (default: 2e8, or what memory holds)
    max_edges: float | None


class PictureKeywords(RunOptions, total=False):
    """The other keywords of `picture`."""
    # The parts of the figure (default: all)
    panels: Literal["all", "cycles", "diagram", "barcode", "close-ups", "scaffold"] | Iterable[Literal["all", "cycles", "diagram", "barcode", "close-ups", "scaffold"]] | None
    # The dots per inch of a PNG, whose figure is up to 10 inches wide (default: 300)
    dpi: int | None
    # The pixels that a label mask marks (default: volume under triangle loss, else cycle)
    mask: Literal["cycle", "volume", "inside"] | None
    # What the page calls the data (default: the name of the input file)
    title: str | None
    # Colour the points of a figure or a page by their phase along this loop: the number of a bar, or longest
    phase: Loop | None
    # With --phase: measure the loop in the complex at this value (default: a tenth of the way through its bar)
    at: float | None
    # Only bars that die
    finite: bool | None
    # Only bars that are born from A to B; either end may be left out
    birth: str | tuple[float | None, float | None] | None
    # Only bars that die from A to B; without B, also those that never die
    death: str | tuple[float | None, float | None] | None
    # Only the rings with these numbers
    ring: int | Iterable[int] | None
    # Only rings of these sizes
    size: int | Iterable[int] | None


class ExportKeywords(RunOptions, total=False):
    """The other keywords of `export`."""
    # Write the boundary matrix from dimension K to K - 1
    boundary: int | None
    # The table for --to csv (default: that of the stream's kind)
    table: str | None
    # What to write (default: what the name after -o ends in, else binary, or csv with --table)
    to: Literal["binary", "csv", "json", "mtx", "phat"] | None
    # Refuse a matrix with more than N rows or columns
    max_listed: int | None
