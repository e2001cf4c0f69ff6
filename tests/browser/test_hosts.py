"""The same short tour in Voilà and marimo. test_work.py has Notebook 7."""

from playwright.sync_api import expect
from support import servers
from support.lab import write_notebook
from support.views import View

CODE = "import dropswidget as dw\ndw.DropsWidget(['I1z + I2z', 'I1x'])"
MARIMO = """import marimo
app = marimo.App()

@app.cell
def _():
    import dropswidget as dw
    dw.DropsWidget(['I1z + I2z', 'I1x'])
    return (dw,)

@app.cell
def _(dw):
    dw.Exercise('I1x')
"""


def tour(page):
    view = View(page)
    assert view.droplet("1").points_along("red", (0, 0, 1))
    view.button("Next frame").click()
    view.control("Rotation about z").fill("90")
    assert view.droplet("1").points_along("red", (0, 1, 0))
    view.unfold().control("Basis").select_option("multipole")
    expect(view.root).to_contain_text("2 spins ½, multipole")
    assert view.droplet("1 -> 0").share() > 0.05
    expect(view.root).to_contain_text("frame 1")


def test_voila(new_page, tmp_path):
    write_notebook(tmp_path / "a.ipynb", CODE)
    command = ["voila", "a.ipynb", "--no-browser", "--Voila.ip=127.0.0.1", "--port={port}"]
    with servers.serve(tmp_path, *command) as address:
        page = new_page()
        page.goto(address)
        tour(page)


def test_marimo(new_page, tmp_path):
    (tmp_path / "app.py").write_text(MARIMO)
    command = ["marimo", "run", "app.py", "--headless", "--host=127.0.0.1", "--port={port}"]
    with servers.serve(tmp_path, *command) as address:
        page = new_page()
        page.goto(address)
        tour(page)
        assert (
            page.evaluate("document.querySelectorAll('.dw-root').length") == 0
        )  # In a shadow root.
        exercise = View(page, 1)
        expect(exercise.root.get_by_text("Work in this view is not saved here")).to_be_visible()
        exercise.root.get_by_label("Your answer").fill("I1x")
        exercise.button("Check").click()
        expect(exercise.root).to_contain_text("Correct.")
