"""Work that runs out of memory raises MemoryError, and the interpreter goes on."""

import subprocess
import sys

import pytest

SCRIPT = """
import re, resource, sys
import numpy as np
import mincycle

def square():
    bars = mincycle.rips([[0, 0], [1, 0], [1, 1], [0, 1]], threads=2)
    return bars.optimize(threads=2)[0].cost

random = np.random.default_rng(1)
points = random.random((20_000, 3))
work = eval("lambda: " + sys.argv[1])
square()
size = int(re.search(r"VmSize:\\s*(\\d+)", open("/proc/self/status").read())[1]) << 10
resource.setrlimit(resource.RLIMIT_AS, (size + (200 << 20),) * 2)
for _ in range(2):
    try:
        work()
    except MemoryError as error:
        print(error)
    print(len(bytearray(16 << 20)), square())
"""


@pytest.mark.parametrize(
    "work",
    [
        "mincycle.rips(points, max_edges=1e9, threads=2)",
        "mincycle.rips(points[:9], threads=500)",
    ],
)
def test_the_interpreter_survives_and_can_work_again(work):
    run = subprocess.run(
        [sys.executable, "-c", SCRIPT, work], capture_output=True, text=True, check=True
    )
    lines = run.stdout.splitlines()
    assert lines[1::2] == [f"{16 << 20} 4.0"] * 2 and run.stderr == ""
    for line in lines[::2]:
        assert line.startswith("out of memory: ulimit -v allows") and "threads" in line
