"""Runs the Python of the manual, and the tutorials whole. A `text` block after a `python` one is what that prints."""

import re
import shutil
from pathlib import Path

import pytest
from matplotlib import pyplot

ROOT = Path(__file__).parents[2]
TUTORIALS = sorted(ROOT.glob("docs/tutorials/*.md"))


@pytest.mark.parametrize(
    "page",
    [ROOT / "README.md", ROOT / "docs/python.md", *TUTORIALS],
    ids=lambda page: page.stem,
)
def test_the_page_does_what_it_says(page, shell, capsys):
    shutil.copytree(ROOT / "examples/data", "examples/data")
    text, names, printed = page.read_text(), {"__name__": "__main__"}, None
    blocks = re.findall(r"^```(\w+)\n(.*?)^```$", text, re.MULTILINE | re.DOTALL)
    for language, code in blocks:
        if language == "text" and printed is not None:
            assert printed == code
        printed = None
        if language == "python":
            exec(compile(code, str(page), "exec"), names)  # noqa: S102
            printed = capsys.readouterr().out
        elif language == "sh":
            shell(code)
    pyplot.close("all")
    assert "mincycle" in names
    if page in TUTORIALS:
        assert Path(f"{page.stem}.png").exists() and f"/{page.stem}.png)" in text
