"""A real nbgrader round: assign, answer once right and once wrong, grade."""

import subprocess
import sys

import nbformat
import pytest
from support.servers import isolated_environment

api = pytest.importorskip("nbgrader.api")

EXERCISE = """import dropswidget as dw
exercise = dw.Exercise("-I1y", start="I1z")
exercise"""
SOLUTION = """### BEGIN SOLUTION
answer = [dw.Pulse(90, "x")]
### END SOLUTION"""
TEST = """### BEGIN HIDDEN TESTS
dw.Exercise("-I1y", start="I1z").require(answer)
### END HIDDEN TESTS"""


def cell(source, name, **roles):
    grading = {"grade": False, "solution": False, "locked": True, "schema_version": 3}
    return nbformat.v4.new_code_cell(
        source, metadata={"nbgrader": grading | {"grade_id": name} | roles}
    )


def test_a_round_of_grading(tmp_path):
    def nbgrader(*arguments):
        command = [
            sys.executable,
            "-m",
            "nbgrader",
            *arguments,
            "--CourseDirectory.course_id=spins",
        ]
        done = subprocess.run(
            command, cwd=tmp_path, env=isolated_environment(tmp_path), capture_output=True
        )
        assert done.returncode == 0, done.stderr.decode()

    def write(folder, notebook):
        (tmp_path / folder / "sheet").mkdir(parents=True)
        nbformat.write(notebook, tmp_path / folder / "sheet" / "task.ipynb")

    cells = [
        cell(EXERCISE, "exercise"),
        cell(SOLUTION, "answer", solution=True, locked=False),
        cell(TEST, "test", grade=True, points=2),
    ]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    write("source", nbformat.v4.new_notebook(cells=cells, metadata=kernel))
    nbgrader("generate_assignment", "sheet")

    released = nbformat.read(tmp_path / "release" / "sheet" / "task.ipynb", 4)
    assert "Pulse" not in released.cells[1].source
    assert "require" not in released.cells[2].source
    for student, phase in {"right": "x", "wrong": "-x"}.items():
        released.cells[1].source = f"answer = [dw.Pulse(90, {phase!r})]"
        write(f"submitted/{student}", released)
    nbgrader("autograde", "sheet")

    with api.Gradebook(f"sqlite:///{tmp_path / 'gradebook.db'}") as book:
        assert [book.find_submission("sheet", name).score for name in ("right", "wrong")] == [2, 0]
    graded = nbformat.read(tmp_path / "autograded" / "wrong" / "sheet" / "task.ipynb", 4)
    failure = graded.cells[2].outputs[0]
    assert (failure.ename, failure.evalue) == (
        "AssertionError",
        "Not yet. The shape is right, but the sign is wrong.",
    )
