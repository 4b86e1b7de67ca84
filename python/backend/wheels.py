"""The build backend: maturin's, with the commands and the licence notices of the dependencies added to each wheel.

maturin builds either a module or programs. So the commands are built first, and left where it looks for a wheel's data.
"""

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import maturin  # type: ignore[import-untyped]
from maturin import (
    build_sdist,
    get_requires_for_build_editable,
    get_requires_for_build_sdist,
    get_requires_for_build_wheel,
)
from notices import third_party_notices

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_editable",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
    "prepare_metadata_for_build_editable",
    "prepare_metadata_for_build_wheel",
]

DATA = Path("mincycle._core.data")
NOTICES = Path("LICENSE-THIRD-PARTY")

Settings = Mapping[str, object] | None


def find_cargo() -> str:
    cargo = os.environ.get("CARGO", "cargo")
    if not shutil.which(cargo):
        sys.exit("building mincycle needs Rust 1.89 or later; see https://rustup.rs")
    return cargo


@contextmanager
def notices() -> Iterator[None]:
    """maturin takes the file for one of the project's `license-files`."""
    NOTICES.write_text(third_party_notices(find_cargo()), encoding="utf-8")
    try:
        yield
    finally:
        NOTICES.unlink()


def build_commands(cargo_options: Sequence[str]) -> dict[str, str]:
    command = [
        find_cargo(),
        "build",
        "--release",
        "--locked",
        "--examples",
        *cargo_options,
    ]
    command += [
        "--package=mincycle-commands",
        "--message-format=json-render-diagnostics",
    ]
    lines = subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout
    messages = map(json.loads, lines.splitlines())
    return {
        it["target"]["name"]: it["executable"]
        for it in messages
        if it.get("executable")
    }


@contextmanager
def commands(cargo_options: Sequence[str] = ()) -> Iterator[None]:
    """An installer puts a wheel's `scripts` on the path as they are."""
    built, scripts = build_commands(cargo_options), DATA / "scripts"
    shutil.rmtree(DATA, ignore_errors=True)
    scripts.mkdir(parents=True)
    try:
        shutil.copy(built["mincycle-commands"], scripts)
        for command in Path("bin").glob("*.rs"):
            shutil.copy(built["launcher"], scripts / command.stem)
        subprocess.run(["strip", *scripts.iterdir()], check=True)
        yield
    finally:
        shutil.rmtree(DATA)


def prepare_metadata_for_build_wheel(
    metadata_directory: str, config_settings: Settings = None
) -> str:
    with notices():
        prepare = maturin.prepare_metadata_for_build_wheel
        return str(prepare(metadata_directory, config_settings))


prepare_metadata_for_build_editable = prepare_metadata_for_build_wheel


def build_wheel(
    wheel_directory: str,
    config_settings: Settings = None,
    metadata_directory: str | None = None,
) -> str:
    with commands(), notices():
        return str(
            maturin.build_wheel(wheel_directory, config_settings, metadata_directory)
        )


def build_editable(
    wheel_directory: str,
    config_settings: Settings = None,
    metadata_directory: str | None = None,
) -> str:
    with commands(), notices():
        return str(
            maturin.build_editable(wheel_directory, config_settings, metadata_directory)
        )


# Otherwise maturin warns that it is not the backend.
os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"

if __name__ == "__main__":
    # A wheel for other machines, under the oldest manylinux tag that is true of it.
    # The arguments are its folder, and then any options for cargo.
    folder, *extra = sys.argv[1:]
    with commands(extra), notices():
        options = ["--release", "--auditwheel", "check", "--out", folder, *extra]
        subprocess.run([sys.executable, "-m", "maturin", "build", *options], check=True)
