"""The wheel that `make test` has built, and has named in MINCYCLE_WHEEL."""

import os
import re
import subprocess
import sys
import tarfile
import venv
import zipfile
from pathlib import Path

import numpy as np
import pytest

import mincycle

ROOT = Path(__file__).parents[2]
WHEEL = Path(os.environ.get("MINCYCLE_WHEEL", "")).resolve()

pytestmark = pytest.mark.skipif(not WHEEL.is_file(), reason="needs MINCYCLE_WHEEL")


def test_it_is_small_and_holds_native_commands(shell):
    assert WHEEL.stat().st_size < 30e6 and "-abi3-" in WHEEL.name
    with zipfile.ZipFile(WHEEL) as wheel:
        scripts = [name for name in wheel.namelist() if ".data/scripts/" in name]
        commands = {path.stem for path in (ROOT / "bin").glob("*.rs")}
        assert {Path(name).name for name in scripts} == {*commands, "mincycle-commands"}
        assert all(wheel.read(name).startswith(b"\x7fELF") for name in scripts)
    for command in commands:
        assert shell(f"{command} --version") == f"{command} {mincycle.__version__}\n"


def test_it_needs_no_cpp_runtime(shell):
    with zipfile.ZipFile(WHEEL) as wheel:
        names = [
            n for n in wheel.namelist() if n.endswith((".so", "/mincycle-commands"))
        ]
        assert len(names) == 2
        for name in names:
            needs = shell(f"readelf --dynamic {wheel.extract(name)}")
            assert "libc.so" in needs and "libstdc++" not in needs
            assert "arc4random" not in shell(f"readelf --dyn-syms -W {name}")


def test_it_has_the_notices_of_what_is_compiled_into_it():
    with zipfile.ZipFile(WHEEL) as wheel:
        (name,) = (n for n in wheel.namelist() if n.endswith("LICENSE-THIRD-PARTY"))
        notices = wheel.read(name).decode()
    assert ".dist-info/licenses/" in name
    for part in [
        "HiGHS/LICENSE.txt",
        "pdqsort/license.txt",
        "mimalloc",
        "pyo3",
        "resvg",
        "krilla",
        "Bitstream Vera",
        "rayon",
    ]:
        assert part in notices
    assert "proptest" not in notices and not (ROOT / "LICENSE-THIRD-PARTY").exists()


def test_its_tag_is_true_of_the_commands_too(shell):
    said = " ".join(shell(f"{sys.executable} -m auditwheel show {WHEEL}").split())
    oldest = re.search(r'following platform tag: "manylinux_2_(\d+)', said)[1]
    assert int(oldest) <= int(re.search(r"manylinux_2_(\d+)", WHEEL.name)[1])


def test_it_runs_with_only_numpy_and_its_own_folder_on_the_path():
    venv.create("new", symlinks=True)
    pip = [sys.executable, "-m", "pip", "--python", "new/bin/python", "install", "-q"]
    clean = {name: it for name, it in os.environ.items() if name != "PYTHONPATH"}
    subprocess.run([*pip, "--no-index", "--no-deps", WHEEL], env=clean, check=True)
    (site,) = Path("new").glob("lib/*/site-packages")
    for part in Path(np.__file__).parents[1].glob("numpy*"):
        (site / part.name).symlink_to(part)
    script = f"""
        rips-build {ROOT}/examples/data/rings.csv | persist | lp-emit | lp-solve -o x
        python -c 'import mincycle; print(mincycle.load("x").barcode.optimize().check())'
        cycle-check x
    """
    alone = {"PATH": str(Path("new/bin").resolve())}
    said = subprocess.check_output(
        ["/bin/sh", "-e", "-c", script], env=alone, text=True
    )
    assert said.startswith("ok: ") and said == 2 * said[: len(said) // 2]


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="needs a checkout")
def test_the_source_archive_has_what_a_build_needs():
    pack = [sys.executable, "-m", "maturin", "sdist", "--out", Path.cwd()]
    subprocess.run(pack, cwd=ROOT, check=True)
    with tarfile.open(*Path().glob("mincycle-*.tar.gz")) as archive:
        names = {name.partition("/")[2] for name in archive.getnames()}
    parts = [".cargo", "bin", "python", "src", "Cargo.*", "pyproject.toml", "LICENSE"]
    needed = subprocess.check_output(["git", "ls-files", *parts], cwd=ROOT, text=True)
    assert "src/lib.rs" in needed and set(needed.split()) <= names
