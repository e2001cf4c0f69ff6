"""Fixtures for real browsers and servers. Where one cannot start, tests fail; none skips."""

import copy
import uuid

import pytest
from playwright.sync_api import expect, sync_playwright
from support import chromium, servers
from support.lab import PANEL, Notebook, write_notebook
from support.views import View

expect.set_options(timeout=20_000)
WINDOW = {"width": 1280, "height": 1200}


@pytest.fixture(scope="package")
def playwright():
    with sync_playwright() as started:
        yield started


@pytest.fixture(scope="package")
def browser(playwright):
    with chromium.launch(playwright) as launched:
        yield launched


@pytest.fixture
def new_page(browser):
    """Make pages, and fail the test if our script throws in one."""
    contexts, errors = [], []

    def make(on=browser, **options):
        contexts.append(on.new_context(**{"viewport": WINDOW} | options))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: errors.append(error.stack or error.message))
        return page

    yield make
    for context in contexts:
        context.close()
    assert [error for error in errors if "blob:" in error] == []


@pytest.fixture
def exported(new_page, tmp_path):
    """Open a widget's exported page with the network off."""

    def open_page(widget, script=None, **options):
        path = tmp_path / f"{uuid.uuid4().hex}.html"
        widget.to_html(path)
        page = new_page(offline=True, **options)
        if script:
            page.add_init_script(script)
        page.goto(path.as_uri())
        return View(page)

    return open_page


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    home = tmp_path_factory.mktemp("lab")
    with servers.jupyter(home) as address:
        yield home, address


@pytest.fixture(scope="package")
def shared_notebook(browser, server):
    """Opening a notebook takes longer than most tests."""
    home, address = server
    name = f"{uuid.uuid4().hex}.ipynb"
    write_notebook(home / name, "")
    with browser.new_context(viewport=WINDOW) as context:
        yield Notebook(context.new_page(), address, name)


@pytest.fixture(scope="module")
def lab(shared_notebook):
    """One notebook for the tests of a file, with one empty cell and no variables at first."""
    shared_notebook.page.set_viewport_size(WINDOW)
    shared_notebook.replace_cells("")
    shared_notebook.execute("%reset -f")
    return shared_notebook


@pytest.fixture
def tab(shared_notebook, server):
    """A new notebook with two empty cells and its own kernel, in the page that tests share."""
    lab, errors = copy.copy(shared_notebook), []
    lab.path = server[0] / f"{uuid.uuid4().hex}.ipynb"
    write_notebook(lab.path, "", "")
    lab.page.set_viewport_size(WINDOW)
    lab.replace_cells("")
    before = lab.page.evaluate(f"{PANEL}.context.path")

    def note(error):
        errors.append(error.stack or error.message)

    lab.page.on("pageerror", note)
    lab.open(lab.path.name)
    yield lab
    lab.page.remove_listener("pageerror", note)
    lab.discard()
    lab.open(before)
    assert [error for error in errors if "blob:" in error] == []


@pytest.fixture
def notebook(new_page, server):
    """Open a notebook with the given cells in a new page, which takes several seconds."""
    home, address = server

    def open_notebook(*cells, script=None, **options):
        path = home / f"{uuid.uuid4().hex}.ipynb"
        write_notebook(path, *cells)
        page = new_page(**options)
        if script:
            page.add_init_script(script)
        opened = Notebook(page, address, path.name)
        opened.path = path
        return opened

    return open_notebook
