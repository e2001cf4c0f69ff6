from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

FOLDER = Path(__file__).parents[2] / "notebooks"
NOTEBOOKS = sorted(
    path for path in FOLDER.rglob("*.ipynb") if ".ipynb_checkpoints" not in path.parts
)


def code_cells(path):
    return [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: str(path.relative_to(FOLDER)))
def test_it_is_stored_without_outputs_and_runs(path):
    notebook = nbformat.read(path, 4)
    assert "widgets" not in notebook.metadata
    assert not any(cell.outputs or cell.execution_count for cell in code_cells(path))
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": path.parent}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output.get("data", {}) for output in outputs) >= 4
    assert [output.text for output in outputs if "Warning" in output.get("text", "")] == []


@pytest.mark.parametrize("name", ["nmr.ipynb", "quantum-information.ipynb"])
def test_each_exercise_has_a_solution_that_passes_and_a_mistake_that_fails(name):
    """The solution notebooks assert both when they run; here, that none is missing."""
    sheet, solutions = (
        [cell.source for cell in code_cells(FOLDER / "homework" / folder / name)]
        for folder in (".", "solutions")
    )
    assert len(sheet) == len(solutions) >= 1 + 2 * 8
    assert [sheet[0], *sheet[1::2]] == [solutions[0], *solutions[1::2]]
    for number, source in enumerate(solutions[2::2], start=1):
        assert f"exercise_{number}.require(" in source
        assert f"mistake = exercise_{number}.check(" in source
        assert "assert not mistake" in source
        assert sheet[2 * number].endswith(f"exercise_{number}.require(answer)")
