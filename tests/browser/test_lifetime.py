"""Memory is given back when a view has gone, and never before."""

from playwright.sync_api import expect
from support.lab import PANEL, SETUP, eventually
from support.views import View

COUNT = "sum(type(x).__name__ == '{}' for x in gc.get_objects())"
GRACE_MS = 2200


def count(lab, name):
    return lab.execute("import gc; freed = gc.collect()", COUNT.format(name))


def rerun(lab, code, times):
    for _ in range(times):
        lab.run(f"{SETUP}\n{code}")
        View(lab.page)


def is_live(view):
    view.unfold().control("Basis").select_option("multipole")
    expect(view.root).to_contain_text("multipole", use_inner_text=True)
    eventually(lambda: "1/2 -> 1/2" in view.target_keys(), True)
    return True


def test_replaced_views_are_freed_and_out_is_left_alone(tab):
    rerun(tab, "display(dw.DropsWidget('I1z'))", 5)
    eventually(lambda: count(tab, "DropsWidget"), 1)
    rerun(tab, "dw.DropsWidget(['I1z', 'I1y'], frame=1)", 5)
    eventually(lambda: count(tab, "Scene"), 1)
    assert tab.value("[type(w).__name__ for w in Out.values()]") == ["DropsWidget"] * 5
    assert tab.value("Out[min(Out)].drops.to_text()") == "I1y"
    tab.run("Out[sorted(Out)[1]]")
    view = View(tab.page)
    assert view.droplet("1").points_along("red", (0, 1, 0))
    assert is_live(view)


def test_a_widget_in_a_variable_or_a_box_outlives_its_view(tab):
    tab.run(
        f"{SETUP}\nimport ipywidgets as ui\nbox = ui.HBox([dw.DropsWidget('I1y')])\ndisplay(box)"
    )
    View(tab.page)
    tab.run("")
    eventually(lambda: count(tab, "Scene"), 0)
    tab.run("display(box)")
    view = View(tab.page)
    assert view.droplet("1").points_along("red", (0, 1, 0))
    assert is_live(view)


def test_views_that_gather_in_an_output_all_stay(tab):
    tab.run(f"{SETUP}\nimport ipywidgets as ui\nout = ui.Output()\ndisplay(out)")
    for _ in range(3):
        tab.run("with out: display(dw.DropsWidget('I1z', height=150))", cell=1)
    expect(tab.page.locator(".dw-root")).to_have_count(3)
    tab.run("")
    eventually(lambda: count(tab, "Scene"), 0)
    tab.run("display(out)")
    expect(tab.page.locator(".dw-root")).to_have_count(3)
    assert is_live(View(tab.page))


def test_a_copied_cell_keeps_its_view(tab):
    code = "display(dw.DropsWidget('I1z'))"
    rerun(tab, code, 1)
    tab.command("notebook:duplicate-below")
    expect(tab.page.locator(".dw-root")).to_have_count(2)
    rerun(tab, code, 1)
    tab.page.wait_for_timeout(GRACE_MS)
    assert count(tab, "DropsWidget") == 2
    assert is_live(View(tab.page, 1))


def test_closing_and_reloading_the_notebook_keep_its_views_live(notebook):
    lab = notebook("")
    rerun(lab, "display(dw.DropsWidget('I1z'))", 1)
    lab.command("docmanager:save")
    lab.page.evaluate(f"{PANEL}.close()")
    lab.page.wait_for_timeout(GRACE_MS)
    lab.command("docmanager:open", path=lab.path.name)
    lab.wait_for_kernel()
    assert count(lab, "DropsWidget") == 1
    View(lab.page)
    lab.page.reload()
    assert is_live(View(lab.page))
