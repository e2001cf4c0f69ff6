"""What was written against a released version keeps working."""

import ast
import itertools
from pathlib import Path

import pytest
from matplotlib import pyplot

DATA = Path(__file__).parents[1] / "data"
EXAMPLES = {
    f"{path.stem}: {name}": code
    for path in sorted(DATA.glob("examples-*.txt"))
    for page in path.read_text(encoding="utf-8").split("\n#: ")[1:]
    for name, code in [page.split("\n", 1)]
}
# Nuclei can stand in for offsets, and decide the coupling: without them it is weak as before.
CHANGED_DEFAULTS = {
    "0.1.0": {
        "SpinSystem.offsets": "None",
        "SpinSystem.coupling": "None",
        "Exercise.up_to_phase": "None",
        "Exercise.target": "None",
    },
    "0.2.0": {"Exercise.up_to_phase": "None", "Exercise.target": "None"},
}


def by_name(path):
    return {line.partition("(")[0]: line for line in path.read_text().splitlines()}


def parameters(line):
    """Those by position and those by keyword, each with its default or None."""
    signature = "(" + line.partition("(")[2].replace("<factory>", "...")
    found = ast.parse(f"def f{signature}: ...").body[0].args
    positional = itertools.zip_longest(found.args[::-1], found.defaults[::-1])
    keywords = zip(found.kwonlyargs, found.kw_defaults, strict=True)
    return [
        {name.arg: default and ast.unparse(default) for name, default in pairs}
        for pairs in (list(positional)[::-1], keywords)
    ]


@pytest.mark.parametrize("version", CHANGED_DEFAULTS)
def test_every_name_is_there_and_signatures_have_only_grown(version):
    old, new = by_name(DATA / f"api-{version}.txt"), by_name(Path(__file__).with_name("api.txt"))
    assert old.keys() <= new.keys()
    changed = {}
    for name in (name for name in old if old[name] != new[name]):
        (old_first, old_rest), (first, rest) = parameters(old[name]), parameters(new[name])
        assert list(first)[: len(old_first)] == list(old_first)
        before, after = old_first | old_rest, first | rest
        assert all(after[added] for added in after.keys() - before.keys())
        changed |= {f"{name}.{key}": after[key] for key in before if after[key] != before[key]}
    assert changed == CHANGED_DEFAULTS[version]


@pytest.mark.parametrize("page", EXAMPLES)
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    scope = {}
    exec(compile(EXAMPLES[page], page, "exec"), scope)  # noqa: S102
    pyplot.close("all")
    assert "dw" in scope
