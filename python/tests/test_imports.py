"""The modules of the package import each other in no circle."""

import ast
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "mincycle"


def imported(source: str, modules: set[str]) -> set[str]:
    """The modules that a source imports, also within functions and for types alone."""
    names: list[str] = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            parts = ["mincycle" if node.level else None, node.module]
            origin = ".".join(part for part in parts if part)
            names += [f"{origin}.{alias.name}" for alias in node.names]
    found = set()
    for name in names:
        package, _, rest = name.partition(".")
        module = rest.partition(".")[0]
        if package == "mincycle":
            found.add(module if module in modules else "__init__")
    return found


def require_no_circle(sources: dict[str, str]) -> None:
    graph = {name: imported(text, set(sources)) for name, text in sources.items()}
    TopologicalSorter(graph).prepare()


def test_no_modules_import_each_other_in_a_circle() -> None:
    files = [*PACKAGE.glob("*.py"), *PACKAGE.glob("*.pyi")]
    assert len(files) > 1
    require_no_circle({path.stem: path.read_text() for path in files})


@pytest.mark.parametrize(
    "source",
    [
        "from ._a import A",
        "from . import _a",
        "from . import A",
        "import mincycle._a",
        "def f():\n    from mincycle._a import A",
        "if TYPE_CHECKING:\n    from ._a import A",
    ],
)
def test_a_circle_is_found_however_it_is_written(source: str) -> None:
    sources = {"__init__": "from ._a import A", "_a": "from ._b import B"}
    require_no_circle({**sources, "_b": "import numpy"})
    with pytest.raises(CycleError):
        require_no_circle({**sources, "_b": source})
