"""Times whole pipelines beside their peers, and prints the tables of docs/benchmarks.md.

Usage: bench.py [TABLE ...]. The commands and `ripser` must be on PATH, and MINCYCLE_DATA must name
the folder of reference data for all but `scaling`, `atoms` and `landmarks`.
"""

import sys

import atoms
import paper
import proofs
import shapes
from measure import hardware


def main() -> None:
    tables = {
        table.__name__: table
        for table in [*paper.TABLES, *shapes.TABLES, *proofs.TABLES, *atoms.TABLES]
    }
    if not set(sys.argv[1:]) <= set(tables):
        sys.exit(f"the tables are: {' '.join(tables)}")
    print(f"Hardware: {hardware()}.")
    for name in sys.argv[1:] or tables:
        tables[name]()


if __name__ == "__main__":
    main()
