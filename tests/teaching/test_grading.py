"""The students' sheets through nbgrader and otter-grader: right answers, and none."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from support.servers import isolated_environment

api = pytest.importorskip("nbgrader.api")

FOLDER = Path(__file__).parents[2] / "notebooks" / "homework"
SHEETS = {"nmr": "nmr_exercises", "quantum-information": "quantum_exercises"}
OTTER_TEST = """from otter.test_files import test_case
OK_FORMAT, name, points = False, "q{0}", 1

@test_case()
def test(q{0}):
    from {1} import exercise_{0}
    exercise_{0}.require(q{0})
"""


def run(home, *arguments):
    command, environment = [sys.executable, "-m", *arguments], isolated_environment(home)
    done = subprocess.run(command, cwd=home, env=environment, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()


def solution_cells(notebook):
    return [c for c in notebook.cells if c.metadata.get("nbgrader", {}).get("solution")]


def solutions(sheet):
    cells = solution_cells(nbformat.read(FOLDER / "solutions" / f"{sheet}.ipynb", 4))
    return [cell.source for cell in cells]


def hand_in(sheet, path, *, is_solved):
    """A right one also asserts that each usual mistake fails."""
    notebook = nbformat.read(FOLDER / f"{sheet}.ipynb", 4)
    for cell, source in zip(solution_cells(notebook), solutions(sheet), strict=True):
        cell.source = source if is_solved else cell.source
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)


@pytest.mark.parametrize("sheet", SHEETS)
def test_a_students_sheet_holds_no_answer(sheet):
    text = "\n".join(cell.source for cell in nbformat.read(FOLDER / f"{sheet}.ipynb", 4).cells)
    answers = [re.search(r'(?m)^q\d+ = (".*")', source)[1] for source in solutions(sheet)]
    assert len(answers) == 10
    assert [words for words in [*answers, "Exercise("] if words in text] == []


def test_nbgrader(tmp_path):
    source = tmp_path / "source" / "week"
    source.mkdir(parents=True)
    for sheet, module in SHEETS.items():
        shutil.copy(FOLDER / "solutions" / f"{sheet}.ipynb", source)
        shutil.copy(FOLDER / f"{module}.py", source)
        for student in ("right", "empty"):
            path = tmp_path / "submitted" / student / "week" / f"{sheet}.ipynb"
            hand_in(sheet, path, is_solved=student == "right")
            # A student's own copy of the exercises must not count.
            path.with_name(f"{module}.py").write_text("raise SystemExit")
    for command in ("generate_assignment", "autograde"):
        run(tmp_path, "nbgrader", command, "week", "--CourseDirectory.course_id=spins")
    with api.Gradebook(f"sqlite:///{tmp_path / 'gradebook.db'}") as book:
        assert [book.find_submission("week", name).score for name in ("right", "empty")] == [20, 0]
    for sheet in SHEETS:
        graded = nbformat.read(tmp_path / "autograded" / "right" / "week" / f"{sheet}.ipynb", 4)
        outputs = [output for cell in graded.cells for output in cell.get("outputs", [])]
        assert [o for o in outputs if o.output_type in ("error", "stream")] == []
        assert "SOLUTION" not in (tmp_path / "release" / "week" / f"{sheet}.ipynb").read_text()


@pytest.mark.parametrize(("sheet", "is_solved"), [("nmr", True), ("quantum-information", False)])
def test_otter(tmp_path, sheet, is_solved):
    module = SHEETS[sheet]
    (tmp_path / "tests").mkdir()
    shutil.copy(FOLDER / f"{module}.py", tmp_path)
    for number in range(1, 11):
        (tmp_path / "tests" / f"q{number}.py").write_text(OTTER_TEST.format(number, module))
    hand_in(sheet, tmp_path / "sheet.ipynb", is_solved=is_solved)
    run(tmp_path, "otter", "generate", f"{module}.py")
    run(tmp_path, "otter", "run", "sheet.ipynb")
    tests = json.loads((tmp_path / "results.json").read_text())["tests"]
    assert [test["score"] for test in tests if "score" in test] == [is_solved] * 10
