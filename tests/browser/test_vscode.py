"""VS Code's own widget manager, behind a stand-in for the editor."""

from importlib import resources
from pathlib import Path

from playwright.sync_api import expect
from support.views import View

TESTS = Path(__file__).parents[1]
MANAGER = TESTS.parent / "js/node_modules/.vscode/package/dist/ipywidgets.js"


def open_host(page, address, kernel=None):
    """Like VS Code after a reload, it asks the kernel for none of the widgets that exist."""
    page.goto(f"{address}/lab/workspaces/vscode?token=test")
    page.wait_for_function("window.jupyterapp?.serviceManager.isReady")
    page.add_script_tag(path=TESTS / "support/vscode.js")
    anywidget = resources.files("anywidget") / "nbextension/index.js"
    scripts = {"bundle": MANAGER.read_text("utf-8"), "anywidget": anywidget.read_text("utf-8")}
    return page.evaluate("options => startHost(options)", scripts | {"kernelId": kernel})


def test_it_draws_and_syncs_before_and_after_a_reload(new_page, server):
    page, kernel = new_page(), None
    for _ in range(2):
        kernel = open_host(page, server[1], kernel)
        code = (
            "import dropswidget as dw\nw = dw.DropsWidget('I1y')\ndisplay(dw.DropsWidget('Iz'), w)"
        )
        page.evaluate("code => runCell(code)", code)
        view = View(page, 1)
        assert view.droplet("1").points_along("red", (0, 1, 0))
        view.unfold().control("Basis").select_option("multipole")
        expect(view.root).to_contain_text("spin ½, multipole")
        page.evaluate("code => runCell(code)", "assert w.basis == 'multipole'; w.title = 'Synced'")
        expect(view.root).to_contain_text("Synced")
