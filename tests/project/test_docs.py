import re
from pathlib import Path

import pytest
from matplotlib import pyplot

from dropswidget._core import limits

ROOT = Path(__file__).parents[2]
PAGES = {
    path: path.read_text(encoding="utf-8")
    for path in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
}
WITH_CODE = [path for path, text in PAGES.items() if "```python" in text]


@pytest.mark.parametrize("path", WITH_CODE, ids=lambda path: path.name)
def test_the_examples_run(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    scope = {}
    for block in re.findall(r"```python\n(.*?)```", PAGES[path], re.DOTALL):
        exec(compile(block, path.name, "exec"), scope)  # noqa: S102
    pyplot.close("all")
    assert "dw" in scope


def test_links_lead_somewhere():
    for path, text in PAGES.items():
        for target, anchor in re.findall(r'(?:\]\(|src=")([^)#"]*)#?([^)"]*)', text):
            linked = (path.parent / target).resolve() if target else path
            assert linked.exists(), f"{path.name}: {target}"
            if anchor:
                assert f"# {anchor.replace('-', ' ')}\n" in PAGES[linked].lower(), (
                    f"{path.name}: {anchor}"
                )


def test_the_limits_are_those_of_the_code():
    stated = re.findall(
        r"^\| `(\w+)` \| (\S+) \|", PAGES[ROOT / "docs" / "limits.md"], re.MULTILINE
    )
    actual = {name: value for name, value in vars(limits).items() if name.isupper()}
    assert {name: float(value.replace(",", "")) for name, value in stated} == actual
