"""One call of mincycle from Python, in a new process.

Usage: mincycle_call.py FILE BUILDER BUILD OPTIMIZE, where FILE is a NumPy array or a table of text, and the last two are keywords in JSON.
Prints the seconds from the array in memory to the vertices of every cycle, and the number of optimal cycles.
"""

import json
import sys
import time

from loading import load

import mincycle


def main() -> None:
    data, builder = load(sys.argv[1]), getattr(mincycle, sys.argv[2])
    build, optimize = map(json.loads, sys.argv[3:])
    start = time.perf_counter()
    cycles = builder(data, **build).optimize(**optimize)
    found = [cycle.vertices for cycle in cycles if cycle.status == "optimal"]
    print(time.perf_counter() - start, len(found))


if __name__ == "__main__":
    main()
