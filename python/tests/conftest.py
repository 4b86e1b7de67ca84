"""The tests run the installed package, and the commands that came in its wheel."""

import os
import subprocess
from pathlib import Path

import matplotlib
import numpy as np
import pytest

matplotlib.use("agg")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each test works in a folder of its own."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def shell():
    def run(script, status=0):
        command = ["bash", "-e", "-o", "pipefail", "-c", script]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        assert done.returncode == status, done.stderr
        return done.stderr if status else done.stdout

    return run


@pytest.fixture
def agree(shell):
    """Asserts that cycles are those of a pipeline: in each cell, coefficient and measure."""

    def compare(cycles, build, emit=""):
        shell(f"{build} | persist | lp-emit {emit} | lp-solve -o theirs.cycles")
        cycles.save("ours.cycles")
        assert len(cycles) > 0
        for reader in ["cycle-cat --to csv", "cycle-stats --to csv"]:
            assert shell(f"{reader} ours.cycles") == shell(f"{reader} theirs.cycles")

    return compare


@pytest.fixture
def cloud():
    return np.random.default_rng(1).random((60, 2))


@pytest.fixture
def square():
    return np.array([[0, 0], [1, 0], [1, 1], [0, 1]])


@pytest.fixture
def field():
    return np.random.default_rng(2).integers(0, 30, (14, 17)).astype(np.uint8)


def pytest_configure(config):
    # Resolved before any test leaves the present folder.
    config.reference = Path(os.environ.get("MINCYCLE_DATA", "../shared")).resolve()


@pytest.fixture
def reference(pytestconfig):
    return pytestconfig.reference / "data"
