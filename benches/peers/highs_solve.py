"""The peer: HiGHS with its defaults, on an exported program.

Usage: highs_solve.py FILE.mps SECONDS. Prints the seconds taken once the file is read, and whether
that was enough.
"""

import sys
import time

import highspy


def main() -> None:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    if highs.readModel(sys.argv[1]) != highspy.HighsStatus.kOk:
        sys.exit(f"HiGHS cannot read {sys.argv[1]}")
    # Set earlier, the limit would cut the reading short.
    highs.setOptionValue("time_limit", float(sys.argv[2]))
    start = time.perf_counter()
    highs.run()
    is_solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    print(time.perf_counter() - start, is_solved)


if __name__ == "__main__":
    main()
