"""Threads, signals, progress and other processes. Each script ends by itself, or the test fails at a distant timeout."""

import os
import pty
import subprocess
import sys
import textwrap

import joblib
import pytest

import mincycle

PRELUDE = """
import os, signal, sys, threading, time
import numpy as np
import mincycle

rng = np.random.default_rng(0)

def costs(seed):
    cloud = np.random.default_rng(seed).random((80, 3))
    return [cycle.cost for cycle in mincycle.rips(cloud).optimize("triangle")]

def endless(**options):
    "The volume of a large void takes far longer than any test."
    sphere = rng.normal(size=(400, 3))
    sphere /= np.linalg.norm(sphere, axis=1, keepdims=True)
    bars = mincycle.rips(sphere, dim=2, quiet=True)
    return lambda: bars.optimize("triangle", weight="area", dim=2, top=1, **options)
"""


def run(script, **streams):
    command = [sys.executable, "-c", PRELUDE + textwrap.dedent(script)]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
    done = subprocess.run(command, timeout=100, text=True, check=False, **streams)
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.skipif(not os.path.exists("/proc/self/task"), reason="counts threads")
def test_ctrl_c_stops_the_work_and_leaves_the_module_usable():
    # The timer is a thread of Python's, so it fires only if the GIL is free. A background job starts with SIGINT ignored.
    script = """
        signal.signal(signal.SIGINT, signal.default_int_handler)
        before, work = costs(1), endless(time_limit=np.inf)
        threading.Timer(1.5, os.kill, [os.getpid(), signal.SIGINT]).start()
        try:
            work()
        except KeyboardInterrupt as interrupt:
            assert [cycle.status for cycle in interrupt.cycles] == ["time-limit"]
            while len(os.listdir("/proc/self/task")) > threads:
                time.sleep(0.01)
            print(costs(1) == before)
    """
    count = 'threads = len(os.listdir("/proc/self/task"))\n'
    assert run(count + textwrap.dedent(script)).stdout == "True\n"


def test_progress_shows_on_a_terminal_or_when_asked_for():
    said = run("endless(time_limit=1.5, verbose=True)()").stderr
    assert "mincycle: bars 0/1 after" in said
    assert "after" not in run("endless(time_limit=1)()").stderr
    ours, theirs = pty.openpty()
    run("endless(time_limit=1.5)()", stderr=theirs)
    assert b"\rmincycle: bars [----" in os.read(ours, 1 << 16)


def test_a_forked_worker_does_not_hang():
    script = """
        import multiprocessing
        expected = list(map(costs, range(6)))
        threading.Thread(target=endless(time_limit=2)).start()
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(pool.map(costs, range(6)) == expected)
    """
    assert run(script).stdout == "True\n"


@pytest.mark.parametrize("backend", ["loky", "threading"])
def test_joblib_spreads_a_batch(backend, cloud):
    batch = [mincycle.alpha(cloud[at:]) for at in range(6)]
    jobs = (joblib.delayed(mincycle.Barcode.optimize)(bars) for bars in batch)
    found = joblib.Parallel(2, backend=backend)(jobs)
    assert [list(it) for it in found] == [list(bars.optimize()) for bars in batch]


def test_only_numpy_is_imported():
    others = "{'scipy', 'pandas', 'matplotlib', 'ase', 'gudhi', 'typing_extensions'}"
    assert run(f"costs(0); print({others} & set(sys.modules))").stdout == "set()\n"
