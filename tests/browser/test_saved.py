"""Notebooks that are saved and opened again, with and without widget state and our extension."""

import json
import shutil
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect
from support import servers
from support.lab import PANEL, SETUP, Notebook, write_notebook
from support.pixels import Picture
from support.views import View

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def saving(tmp_path_factory):
    home = tmp_path_factory.mktemp("saving")
    settings = {"@jupyter-widgets/jupyterlab-manager:plugin": {"saveState": True}}
    servers.write_settings(home, settings)
    with servers.jupyter(home) as address:
        yield home, address


def save_and_leave(lab):
    lab.command("docmanager:save")
    lab.page.evaluate(f"{PANEL}.sessionContext.shutdown()")
    lab.page.close()


def test_with_no_saved_state_the_picture_shows_and_says_how_to_go_on(tab, server, new_page):
    tab.show("dw.Exercise('I1y', prompt='<b>Name it.')")
    tab.command("docmanager:save")
    name = shutil.copy(tab.path, server[0] / "stateless.ipynb").name
    lab = Notebook(new_page(), server[1], name)
    expect(lab.page.locator(".dw-still")).to_contain_text("<b>Name it.")
    expect(lab.page.get_by_text("Run the cell to make it live")).to_be_visible()
    assert Picture(lab.page.locator(".dw-still img").screenshot()).share("red") > 0.005
    expect(lab.page.locator(".jp-OutputArea").first).not_to_contain_text("Error")
    lab.command("notebook:run-all-cells")
    assert View(lab.page).droplet("1", 1).points_along("red", (0, 1, 0))
    expect(lab.page.locator(".dw-still")).to_have_count(0)


def test_with_saved_state_it_is_live_and_knows_that_it_has_no_kernel(saving, new_page):
    home, address = saving
    write_notebook(home / "a.ipynb", "")
    lab = Notebook(new_page(), address, "a.ipynb")
    lab.show("dw.DropsWidget('I1y')")
    save_and_leave(lab)
    lab = Notebook(new_page(), address, "a.ipynb")
    view = View(lab.page)
    view.control("Rotation about x").fill("90")
    assert view.droplet("1").points_along("red", (0, 0, 1))
    expect(view.unfold().control("Basis")).to_be_disabled()
    expect(view.root).to_contain_text("need a Python kernel")

    # Someone else's notebook is not trusted, so it keeps to its pictures.
    saved = nbformat.read(home / "a.ipynb", 4)
    saved.cells[0].source += " "
    (home / "theirs.ipynb").write_text(json.dumps(saved))
    lab.discard()
    lab.open("theirs.ipynb")
    expect(lab.page.get_by_text("Run the cell to make it live")).to_be_visible()
    expect(lab.page.locator(".dw-root")).to_have_count(0)


def test_eight_exercises_run_three_times_store_one_viewer(saving, new_page):
    home, address = saving
    kinds = ["name", "rotate", "predict", "sequence"] * 2
    cells = [f"dw.Exercise.random({kind!r}, {seed})" for seed, kind in enumerate(kinds)]
    write_notebook(home / "sheet.ipynb", SETUP, *cells)
    lab = Notebook(new_page(), address, "sheet.ipynb")
    for _ in range(3):
        lab.command("notebook:run-all-cells")
        expect(lab.page.locator(".dw-root")).to_have_count(8, timeout=60_000)
    save_and_leave(lab)
    text = (home / "sheet.ipynb").read_text()
    assert text.count("It includes three.js") == 1
    # The sixteen replaced exercises may not yet be freed when it is saved.
    assert len(text.encode()) < 1_500_000


def test_a_notebook_of_the_first_release_opens_live(server, new_page):
    home, address = server
    path = shutil.copy(ROOT / "tests" / "data" / "saved-with-0.1.0.ipynb", home)
    saved = nbformat.read(path, 4)
    for output in saved.cells[0].outputs:
        assert "application/vnd.dropswidget.view+json" not in output.data
    lab = Notebook(new_page(), address, Path(path).name)
    lab.page.evaluate("void window.jupyterapp.commands.execute('notebook:trust')")
    lab.page.get_by_role("button", name="Confirm Trusting this notebook").click()
    view = View(lab.page)
    before = view.picture()
    view.control("Rotation about x").fill("90")
    assert before.share("red") > 0.005
    assert view.picture().difference(before) > 0.005


def test_a_notebook_of_the_second_release_opens_live(server, new_page):
    home, address = server
    path = shutil.copy(ROOT / "tests" / "data" / "saved-with-0.2.0.ipynb", home)
    page = Notebook(new_page(), address, Path(path).name).page
    expect(page.locator(".dw-still img")).to_have_count(2)
    page.evaluate("void window.jupyterapp.commands.execute('notebook:trust')")
    page.get_by_role("button", name="Confirm Trusting this notebook").click()
    expect(page.locator(".dw-root")).to_have_count(2)
    view = View(page)
    before = view.picture()
    view.control("Time").fill("0")
    assert before.share("red") > 0.002
    assert view.picture().difference(before) > 0.002


def test_without_the_extension_a_view_is_live_as_any_widget(new_page, tmp_path):
    config = tmp_path / ".jupyter_config_dir" / "labconfig" / "page_config.json"
    config.parent.mkdir(parents=True)
    config.write_text(json.dumps({"disabledExtensions": {"dropswidget": True}}))
    write_notebook(tmp_path / "a.ipynb", "")
    with servers.jupyter(tmp_path) as address:
        lab = Notebook(new_page(), address, "a.ipynb")
        view = lab.show("dw.DropsWidget('I1y')")
        assert view.droplet("1").points_along("red", (0, 1, 0))
        lab.command("docmanager:save")
        lab.page.evaluate(f"{PANEL}.sessionContext.shutdown()")
        page = Notebook(new_page(), address, "a.ipynb").page
        expect(page.get_by_text("model not found")).to_be_visible()
