"""The licence notices of all that is compiled into the wheel, gathered from the sources that cargo has fetched."""

import json
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

# The packages whose products the wheel holds.
ROOTS = ("mincycle-python", "mincycle-commands")

NOTICE_NAME = re.compile(
    r"(un)?licen[cs]e|copying|copyright|(third.party.)?notice", re.IGNORECASE
)

PREFACE = """\
The module and the commands of mincycle contain the software below, under the licences given here.
HiGHS comes with the crate highs-sys, and mimalloc with libmimalloc-sys.

They also contain parts of Rust's standard library (MIT OR Apache-2.0; copyright The Rust Project
Contributors), and of GCC's libstdc++ (GPL-3.0-or-later WITH GCC-exception-3.1).
"""

RULE = "=" * 100

Package = dict[str, Any]


def linked_packages(cargo: str) -> list[Package]:
    """The crates that the roots depend on at run time, on this platform."""
    version = subprocess.check_output([cargo, "--version", "--verbose"], text=True)
    (host,) = re.findall(r"^host: (\S+)", version, re.MULTILINE)
    command = [cargo, "metadata", "--locked", "--format-version=1"]
    found = json.loads(subprocess.check_output([*command, "--filter-platform", host]))
    packages = {package["id"]: package for package in found["packages"]}
    needs = {node["id"]: node["deps"] for node in found["resolve"]["nodes"]}
    waiting = [key for key, package in packages.items() if package["name"] in ROOTS]
    linked = set()
    while waiting:
        key = waiting.pop()
        is_macro = any("proc-macro" in it["kind"] for it in packages[key]["targets"])
        if key in linked or is_macro:
            continue
        linked.add(key)
        for need in needs[key]:
            if any(kind["kind"] is None for kind in need["dep_kinds"]):
                waiting.append(need["pkg"])
    others = [packages[key] for key in linked - set(found["workspace_members"])]
    return sorted(others, key=lambda package: (package["name"], package["version"]))


def notice_files(package: Package) -> Iterator[tuple[str, str]]:
    """The name and the text of each notice in a crate. Those of the libraries that it bundles lie in its folders."""
    folder = Path(package["manifest_path"]).parent
    for path in sorted(folder.rglob("*")):
        if NOTICE_NAME.match(path.name) and path.is_file() and path.suffix != ".rs":
            text = path.read_text(encoding="utf-8", errors="replace")
            yield str(path.relative_to(folder)), text.strip()


def third_party_notices(cargo: str) -> str:
    """A list of the crates, and then each distinct notice, under the names of the files that have it."""
    listing = []
    holders: dict[str, list[str]] = {}
    for package in linked_packages(cargo):
        name = f"{package['name']} {package['version']}"
        facts = [package["license"], *package["authors"], package["repository"]]
        listing.append(f"{name}: {'; '.join(fact for fact in facts if fact)}")
        for file, text in notice_files(package):
            holders.setdefault(text, []).append(f"{name}: {file}")
    notices = [
        "\n".join([RULE, *files, RULE, "", text, ""]) for text, files in holders.items()
    ]
    return "\n".join([PREFACE, *listing, "", *notices])
