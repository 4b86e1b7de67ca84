"""Times whole pipelines beside their peers, and prints the tables of docs/benchmarks.md.

Usage: bench.py [TABLE ...]. The commands and `ripser` must be on PATH, and MINCYCLE_DATA must name
the folder of reference data for all but `scaling`, `atoms`, `landmarks`, `alpha`, `million`, `cubes`, `lower-star`, `networks`, `crystal`, `phase`, `match`,
`resamples`, `frames`, `clouds` and `plots`.
"""

import multiprocessing
import sys

import alpha
import atoms
import batches
import calls
import cubes
import densest
import growth
import matching
import meshes
import networks
import page
import paper
import phases
import proofs
import rings
import shapes
import stalls
import twins
from measure import hardware


def main() -> None:
    tables = {
        table.__name__.replace("lower_star", "lower-star"): table
        for module in (
            paper,
            shapes,
            proofs,
            atoms,
            densest,
            rings,
            phases,
            alpha,
            cubes,
            meshes,
            networks,
            twins,
            stalls,
            growth,
            calls,
            batches,
            matching,
            page,
        )
        for table in module.TABLES
    }
    if not set(sys.argv[1:]) <= set(tables):
        sys.exit(f"the tables are: {' '.join(tables)}")
    print(f"Hardware: {hardware()}.", flush=True)
    for name in sys.argv[1:] or tables:
        # A child's peak memory counts its parent's, so no table may inherit what another has used.
        table = multiprocessing.get_context("fork").Process(target=tables[name])
        table.start()
        table.join()
        if table.exitcode != 0:
            sys.exit(f"the table {name} failed")


if __name__ == "__main__":
    main()
