"""Every view of every lesson and homework sheet draws in JupyterLab."""

import shutil
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect
from support import servers
from support.lab import PANEL, Notebook, write_notebook

FOLDER = Path(__file__).parents[2] / "notebooks"
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
HAS_COLOUR = """canvases => canvases.every(canvas => {
    const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width - 116, canvas.height);
    return data.some((red, i) => i % 4 === 0 && Math.abs(red - data[i + 1]) > 80);
})"""


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    """It runs the cells of each notebook in turn, and draws those out of sight too."""
    home = shutil.copytree(FOLDER, tmp_path_factory.mktemp("course") / "notebooks")
    settings = {"@jupyterlab/notebook-extension:tracker": {"windowingMode": "none"}}
    servers.write_settings(home, settings)
    write_notebook(home / "homework" / "all.ipynb", "")
    with servers.jupyter(home) as address, browser.new_context() as context:
        yield Notebook(context.new_page(), address, "homework/all.ipynb")


@pytest.mark.parametrize("path", sorted(FOLDER.rglob("*.ipynb")), ids=lambda p: p.stem)
def test_it_is_stored_without_outputs(path):
    notebook = nbformat.read(path, 4)
    assert "widgets" not in notebook.metadata
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells)


@pytest.mark.parametrize(
    "path",
    sorted([*FOLDER.glob("*.ipynb"), *FOLDER.glob("homework/*.ipynb")]),
    ids=lambda p: p.stem,
)
def test_every_view_draws(path, lab):
    cells = nbformat.read(path, 4).cells
    lab.replace_cells("%reset -f", *(cell.source for cell in cells if cell.cell_type == "code"))
    lab.command("notebook:run-all-cells")
    cells = lab.page.evaluate(f"{PANEL}.model.toJSON().cells")
    outputs = [output for cell in cells for output in cell["outputs"]]
    assert [o for o in outputs if "ename" in o or "Warning" in str(o.get("text"))] == []
    count = sum({WIDGET_VIEW, "image/png"} <= output.get("data", {}).keys() for output in outputs)
    assert count >= 4
    expect(lab.page.locator(".dw-targets button:first-child[style]")).to_have_count(
        count, timeout=60_000
    )
    assert lab.page.locator(".dw-root:not([data-bare]) .dw-stage > canvas").evaluate_all(HAS_COLOUR)
