"""Known ways for notebook widgets to fail."""

import json

import nbformat
from playwright.sync_api import expect
from support import servers
from support.lab import PANEL, SETUP, Notebook, eventually, write_notebook
from support.views import View

import dropswidget as dw

WATCH_CONTEXTS = """window.contexts = [];
const get = HTMLCanvasElement.prototype.getContext;
HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
    if (kind === "webgl2" && window.refusals-- > 0) return null;
    const context = get.call(this, kind, ...rest);
    if (kind === "webgl2" && !contexts.includes(context)) contexts.push(context);
    return context;
};"""


def test_fifty_widgets_share_one_context(notebook):
    lab = notebook("", script=WATCH_CONTEXTS)
    lab.run(
        f"{SETUP}\nfor n in range(50): display(dw.DropsWidget('I1z', preview=False, height=130))"
    )
    expect(lab.page.locator(".dw-root")).to_have_count(50, timeout=120_000)
    for index in (49, 16, 0):
        assert View(lab.page, index).droplet("1").points_along("red", (0, 0, 1))
    pictures = lab.page.locator(".dw-stage > canvas").evaluate_all(
        "all => all.map(c => c.toDataURL().length)"
    )
    assert min(pictures) > 0.7 * max(pictures)
    assert lab.page.evaluate("contexts.length") == 1


def test_a_lost_context_is_replaced(exported):
    view = exported(dw.DropsWidget("I1z"), WATCH_CONTEXTS)
    view.page.evaluate("contexts[0].getExtension('WEBGL_lose_context').loseContext()")
    view.control("Rotation about x").fill("90")
    assert view.droplet("1").points_along("red", (0, -1, 0))
    assert view.page.evaluate("contexts.length") == 2


def test_a_failed_attempt_to_restore_webgl_is_not_final(exported):
    view = exported(dw.DropsWidget("I1z"), WATCH_CONTEXTS)
    view.page.evaluate("refusals = 2; contexts[0].getExtension('WEBGL_lose_context').loseContext()")
    expect(view.root).to_contain_text("WebGL is not available")
    expect(view.root).not_to_contain_text("WebGL is not available")
    assert view.page.evaluate("contexts.length") == 2


def test_rerunning_a_cell_leaks_neither_contexts_nor_arrays(notebook):
    lab = notebook("", script=WATCH_CONTEXTS)
    lab.run(f"{SETUP}\ndw.DropsWidget(np.ones((20, 8, 8)), preview=False)")
    for _ in range(99):
        lab.command("notebook:run-cell")
    assert View(lab.page).picture().share("red") > 0.005
    assert lab.page.evaluate("[contexts.length, document.querySelectorAll('.dw-root').length]") == [
        1,
        1,
    ]
    count = "sum(isinstance(x, dw.Drops) for x in gc.get_objects())"
    eventually(lambda: lab.execute("import gc; gc.collect()", f"{count} <= 3"), True)


def test_a_widget_in_a_variable_outlives_its_cell(notebook):
    lab = notebook("")
    lab.show("dw.DropsWidget('I1z')")
    lab.run("import gc; gc.collect()")
    lab.run("w.rotate_x = 90\nw")
    assert View(lab.page).droplet("1").points_along("red", (0, -1, 0))


def test_a_hidden_view_comes_back(exported):
    view = exported(dw.DropsWidget("I1z"))
    view.root.evaluate("root => root.style.display = 'none'")
    view.root.get_by_label("Rotation about x", exact=True).evaluate(
        "input => { input.value = 90; input.dispatchEvent(new Event('input')); }"
    )
    view.page.wait_for_timeout(300)
    view.root.evaluate("root => root.style.display = ''")
    assert view.droplet("1").points_along("red", (0, -1, 0))


def test_a_dark_editor_that_forces_a_white_background(exported):
    view = exported(dw.DropsWidget("I1z"), color_scheme="dark")
    view.page.evaluate("document.body.style.cssText = 'background: white; color: white'")
    expect(view.root).to_have_css("background-color", "rgb(255, 255, 255)")
    expect(view.root).to_have_css("color", "rgb(31, 35, 40)")


def test_playing_sends_few_messages_and_needs_no_kernel(notebook):
    lab = notebook("")
    view = lab.show(
        "dw.DropsWidget(dw.evolve('I1z', 'I1x', np.linspace(0, np.pi, 2000)), loop=False, speed=4)"
    )
    lab.execute(
        "import time; seen = []; w.observe(lambda change: seen.append(time.time()), 'frame')"
    )
    view.button("Play").click()
    eventually(lambda: lab.value("w.frame"), 1999)
    assert lab.value("len(seen) <= 3 + 6 * (seen[-1] - seen[0])")

    lab.page.evaluate(f"{PANEL}.sessionContext.shutdown()")
    view.control("Rotation about x").fill("90")
    assert view.droplet("1").points_along("red", (0, 1, 0))
    view.control("Basis").select_option("multipole")
    expect(view.root).to_contain_text("Python has not answered")
    view.control("Time").press("Home")
    assert view.droplet("1").points_along("red", (0, -1, 0))


def test_a_restarted_kernel_leaves_the_view_usable(notebook):
    lab = notebook("")
    view = lab.show("dw.DropsWidget('I1z')")
    lab.page.evaluate(f"{PANEL}.sessionContext.restartKernel()")
    lab.wait_for_kernel()
    view.control("Rotation about x").fill("90")
    assert view.droplet("1").points_along("red", (0, -1, 0))


def test_a_saved_notebook(new_page, tmp_path):
    """Its picture is always saved; with JupyterLab's setting on, so is the live view."""
    write_notebook(tmp_path / "a.ipynb", "")
    servers.write_settings(
        tmp_path, {"@jupyter-widgets/jupyterlab-manager:plugin": {"saveState": True}}
    )
    with servers.jupyter(tmp_path) as address:
        lab = Notebook(new_page(), address, "a.ipynb")
        lab.show("dw.DropsWidget('I1y')")
        lab.command("docmanager:save")
        lab.page.evaluate(f"{PANEL}.sessionContext.shutdown()")
        lab.page.close()
        saved = nbformat.read(tmp_path / "a.ipynb", 4)
        assert saved.cells[0].outputs[0].data.keys() >= {"image/png", "text/plain"}

        view = View(Notebook(new_page(), address, "a.ipynb").page)
        view.control("Rotation about x").fill("90")
        assert view.droplet("1").points_along("red", (0, 0, 1))

        # Someone else's notebook is not trusted, so JupyterLab falls back to the picture.
        del saved.metadata["widgets"]
        (tmp_path / "b.ipynb").write_text(json.dumps(saved))
        page = Notebook(new_page(), address, "b.ipynb").page
        expect(page.locator(".jp-OutputArea img")).to_be_visible()
