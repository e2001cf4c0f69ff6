"""A student's work outlives the cell's run, the kernel and the window."""

import nbformat
from playwright.sync_api import expect
from support import servers
from support.lab import PANEL, SETUP, Notebook, eventually
from support.views import View

CELLS = [
    SETUP,
    "dw.examples.puzzle('A Bell state')",
    "dw.Exercise('-Iy', 'Iz', name='q2')",
    "dw.Exercise('cos θ Iz', parameters={'θ': (0, 3)}, name='q3')",
    "dw.Exercise('Ix', choices=['Iy', 'Ix'], shown_as='spectra', name='q4')",
]
LINES = ['puzzle_17 = "H[1], CNOT[1,2]"', 'q2 = "90x"', 'q3 = "Iz cos(theta)"', 'q4 = "B"']
TALL = {"viewport": {"width": 1280, "height": 3000}}


def run_all(lab):
    lab.command("notebook:run-all-cells")
    expect(lab.page.locator(".dw-exercise")).to_have_count(len(LINES), timeout=60_000)


def lines(lab):
    return lab.page.get_by_label("For your cell").evaluate_all("all => all.map(box => box.value)")


def stored(lab):
    return lab.page.evaluate(f"{PANEL}.model.toJSON().cells.map(c => c.metadata.dropswidget)")


def test_work_is_there_after_a_new_run_and_in_notebook_7(notebook, new_page, tmp_path):
    lab = notebook(*CELLS, "q2 = ...", **TALL)
    run_all(lab)
    expect(lab.page.locator(".dw-unkept:visible")).to_have_count(0)
    circuit, turn, formula, choice = (View(lab.page, index) for index in range(4))
    for name in ("Add H", "Add CNOT"):
        circuit.button(name).click()
    turn.control("Rotation about x").fill("90")
    formula.control("Your answer").fill("Iz cos(theta)")
    choice.root.locator(".dw-choices button").last.click()
    eventually(lambda: lines(lab), LINES)
    assert choice.serious_violations() == []

    expect(turn.root).to_contain_text("Not in your code")
    lab.page.evaluate(f"{PANEL}.model.cells.get(5).sharedModel.setSource('q2 = \"90 x\"')")
    expect(turn.root).to_contain_text("This is the answer in your code")

    run_all(lab)
    eventually(lambda: lines(lab), LINES)
    lab.command("docmanager:save")
    lab.page.evaluate(f"{PANEL}.sessionContext.shutdown()")
    lab.page.close()

    saved = nbformat.read(lab.path, 4)
    for work in saved.cells[3].metadata.dropswidget.values():
        work["version"] = 2
    saved.cells[4].source = CELLS[4].replace("'Ix', c", "'Iy', c")
    nbformat.write(saved, tmp_path / "a.ipynb")
    with servers.jupyter(tmp_path, "notebook") as address:
        go_on(Notebook(new_page(**TALL), address, "a.ipynb", route="notebooks"))


def go_on(lab):
    """The third exercise's work is from a later version, and the fourth exercise has changed."""
    before = stored(lab)
    run_all(lab)
    eventually(lambda: lines(lab), [*LINES[:2], "", ""])
    expect(View(lab.page, 2).root).to_contain_text("stored by a newer dropswidget")
    View(lab.page, 2).control("Your answer").fill("Ix")
    eventually(lambda: lines(lab)[2], 'q3 = "Ix"')
    assert stored(lab) == before
    View(lab.page, 1).control("Rotation about x").fill("45")
    eventually(lambda: [work["angles"] for work in stored(lab)[2].values()], [[45, 0, 0]])


def test_where_work_cannot_be_kept_the_view_says_so(lab):
    view = lab.show("__import__('ipywidgets').VBox([dw.Exercise('Ix').widget])")
    expect(view.root.get_by_text("Work in this view is not saved here")).to_be_visible()
