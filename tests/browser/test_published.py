"""Exported pages under the rules of other sites, and static sites with the network off."""

import html
import subprocess
import sys

import nbformat
import pytest
from playwright.sync_api import expect
from support import servers
from support.lab import SETUP, write_notebook
from support.pixels import Picture
from support.views import View

import dropswidget as dw


def served(page, text, policy=""):
    headers = {"Content-Type": "text/html", "Content-Security-Policy": policy}
    page.route("**/*", lambda route: route.fulfill(body=text, headers=headers))
    page.goto("http://127.0.0.1/view.html")
    return page


def shows_spin_up(locator):
    picture = Picture(locator.screenshot())
    left = Picture(picture.rgb[:, : int(0.7 * picture.width)])
    return left.share("red") > 0.02 and left.direction("red")[1] > left.direction("cyan")[1]


@pytest.mark.parametrize("policy", ["default-src 'none'", "script-src 'self'", "sandbox"])
def test_a_page_shows_its_picture_where_scripts_are_forbidden(new_page, policy):
    page = served(new_page(), dw.DropsWidget("I1z").to_html(), policy)
    assert shows_spin_up(page.get_by_role("img"))
    expect(page.get_by_text("needs scripts")).to_be_visible()


def test_a_page_whose_script_fails_keeps_its_picture(new_page):
    page = new_page()
    page.add_init_script("delete window.DecompressionStream")
    assert shows_spin_up(served(page, dw.DropsWidget("I1z").to_html()).get_by_role("img"))


def test_a_page_is_live_with_inline_scripts_alone(new_page):
    policy = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'"
    page = served(new_page(), dw.DropsWidget("I1y").to_html(), policy)
    assert View(page).droplet("1").points_along("red", (0, 1, 0))
    expect(page.locator("figure")).to_have_count(0)


def test_a_page_works_in_a_sandboxed_iframe(new_page):
    inner = html.escape(dw.DropsWidget(["I1z", "I1y"]).to_html())
    frame = f'<iframe sandbox="allow-scripts" width=1000 height=620 srcdoc="{inner}"></iframe>'
    view = View(served(new_page(), frame).frames[1])
    view.button("Next frame").click()
    view.control("Rotation about x").fill("90")
    assert view.droplet("1").points_along("red", (0, 0, 1))
    view.button("Full screen").click()
    expect(view.root).to_have_css("position", "fixed")


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    """One notebook with widget state, and one without."""
    home = tmp_path_factory.mktemp("book")
    write_notebook(home / "stateful.ipynb", f"{SETUP}\ndw.DropsWidget('I1z')")

    def run(command):
        words, environment = command.split(), servers.isolated_environment(home)
        subprocess.run([sys.executable, "-m", *words], cwd=home, env=environment, check=True)

    run("nbconvert --execute --inplace stateful.ipynb")
    notebook = nbformat.read(home / "stateful.ipynb", 4)
    del notebook.metadata["widgets"]
    nbformat.write(notebook, home / "stateless.ipynb")
    (home / "conf.py").write_text(
        "extensions = ['myst_nb']; nb_execution_mode = 'off'; root_doc = 'stateful'\n"
        "exclude_patterns = ['.*']"
    )
    run("sphinx -q . myst")
    run("nbconvert --to html --output-dir plain stateless.ipynb")
    run("nbconvert --to html --output-dir own --template dropswidget stateful.ipynb")
    return home


@pytest.mark.parametrize(
    "name", ["myst/stateful", "myst/stateless", "plain/stateless", "own/stateful"]
)
def test_a_static_site_shows_the_picture(book, new_page, name):
    page = new_page(offline=True)
    page.goto((book / f"{name}.html").as_uri())
    assert shows_spin_up(page.locator(".cell_output img, .jp-OutputArea img"))
