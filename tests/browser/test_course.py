"""Every view of every lesson and homework sheet draws in JupyterLab."""

import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect
from support import servers
from support.lab import PANEL, Notebook

FOLDER = Path(__file__).parents[2] / "notebooks"
HAS_COLOUR = """canvases => canvases.every(canvas => {
    const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width - 116, canvas.height);
    return data.some((red, i) => i % 4 === 0 && Math.abs(red - data[i + 1]) > 80);
})"""


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    home = shutil.copytree(FOLDER, tmp_path_factory.mktemp("course") / "notebooks")
    servers.write_settings(
        home, {"@jupyterlab/notebook-extension:tracker": {"windowingMode": "none"}}
    )
    with servers.jupyter(home) as address:
        yield address


@pytest.mark.parametrize(
    "path",
    sorted([*FOLDER.glob("*.ipynb"), *FOLDER.glob("homework/*.ipynb")]),
    ids=lambda p: p.stem,
)
def test_every_view_draws(path, course, new_page):
    lab = Notebook(new_page(), course, path.relative_to(FOLDER).as_posix())
    lab.command("notebook:run-all-cells")
    # The command returns at a sheet's first unanswered exercise, while the other cells run on.
    lab.execute("")
    saved = lab.page.evaluate(f"JSON.stringify({PANEL}.model.toJSON().cells)")
    count = saved.count("application/vnd.jupyter.widget-view+json")
    assert count >= 4
    expect(lab.page.locator(".dw-targets button:first-child[style]")).to_have_count(
        count, timeout=60_000
    )
    assert lab.page.locator(".dw-stage > canvas").evaluate_all(HAS_COLOUR)
