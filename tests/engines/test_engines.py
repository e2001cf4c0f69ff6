"""Firefox and WebKit draw, orbit and play: on an exported page, and in JupyterLab."""

import base64
import json

import numpy as np
import pytest
from support import engines, servers
from support.lab import SETUP, eventually, write_notebook
from support.pixels import Picture

import dropswidget as dw

TEXT = "document.querySelector('.dw-root').innerText"


@pytest.fixture(scope="module", params=["firefox", "webkit"])
def engine(request, tmp_path_factory):
    with getattr(engines, request.param)(tmp_path_factory.mktemp(request.param)) as started:
        yield started


@pytest.fixture
def show(engine, tmp_path):
    def open_page(widget):
        widget.to_html(tmp_path / "view.html")
        engine.open((tmp_path / "view.html").as_uri())
        wait_for_view(engine)

    return open_page


def wait_for_view(engine):
    eventually(lambda: engine.value("!!document.querySelector('.dw-targets [style]')"), True, 90)


def box(engine, selector):
    found = engine.value(
        f"document.querySelector({json.dumps(selector)}).getBoundingClientRect().toJSON()"
    )
    return np.array([found["x"], found["y"]]), np.array([found["width"], found["height"]])


def click(engine, selector):
    corner, size = box(engine, selector)
    engine.drag(corner + size / 2, corner + size / 2)


def points_along(engine, key, vector, **camera):
    url = engine.value("document.querySelector('canvas[role=img]').toDataURL()")
    corner, size = box(engine, f"[data-key='{key}']")
    centre = corner + size / 2 - box(engine, "canvas[role=img]")[0]
    droplet = Picture(base64.b64decode(url.partition(",")[2])).around(*centre, size[0] / 2)
    return droplet.share("red") > 0.02 and droplet.points_along("red", vector, **camera)


def test_it_draws_with_webgl_and_orbits(engine, show):
    show(dw.DropsWidget("I1x + I2z"))
    eventually(lambda: points_along(engine, "1", (1, 0, 0)), True)
    assert points_along(engine, "2", (0, 0, 1))
    assert "WebGL" not in engine.value(TEXT)
    corner, _ = box(engine, "canvas[role=img]")
    engine.drag(corner + np.array([50, 80]), corner + np.array([170, 40]))
    eventually(lambda: points_along(engine, "1", (1, 0, 0), azimuth=-30, elevation=0), True)


def test_it_plays(engine, show):
    show(
        dw.DropsWidget(dw.evolve("I1x", "I1z", np.linspace(0, np.pi / 2, 30)), loop=False, speed=4)
    )
    click(engine, "[aria-label=Play]")
    eventually(lambda: "t = 1.571" in engine.value(TEXT), True)
    eventually(lambda: points_along(engine, "1", (0, 1, 0)), True)


@pytest.mark.parametrize("glyph", ["droplets", "beads"])
def test_an_overview_fits_one_screen(engine, show, glyph):
    show(dw.DropsWidget(["|000000>", dw.examples.ghz(6)], glyph=glyph, title="Six spins"))
    eventually(lambda: points_along(engine, "3", (0, 0, 1)), True)
    assert box(engine, ".dw-root")[1][1] <= 560


def test_in_jupyterlab(engine, tmp_path):
    write_notebook(tmp_path / "a.ipynb", f"{SETUP}\ndw.DropsWidget('I1y')")
    with servers.jupyter(tmp_path) as address:
        engine.open(f"{address}/lab/tree/a.ipynb?token=test")
        panel = "[...(window.jupyterapp?.shell.widgets('main') ?? [])][0]"
        kernel = f"{panel}?.sessionContext?.session?.kernel"
        eventually(lambda: engine.value(f"{kernel}?.status ?? null"), "idle", 90)
        engine.value("void window.jupyterapp.commands.execute('notebook:run-all-cells')")
        wait_for_view(engine)
        eventually(lambda: points_along(engine, "1", (0, 1, 0)), True)
        engine.open("about:blank")
