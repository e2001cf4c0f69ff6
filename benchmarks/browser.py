"""The live view, in headless Chromium."""

import itertools
import statistics
import tempfile
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser, Page, sync_playwright
from support import chromium, models, servers
from support.lab import SETUP, Notebook, write_notebook
from support.views import View

import dropswidget as dw

from .maths import random_stack
from .timing import ms, row, table

_LONG = np.linspace(0, 100, 10_000)
# Rasterising happens when the WebGL canvas is copied, so that time is taken out.
_CLOCKS = """window.script = 0; window.draws = 0;
const [copy, request] = [CanvasRenderingContext2D.prototype.drawImage, requestAnimationFrame];
CanvasRenderingContext2D.prototype.drawImage = function (...args) {
    const start = performance.now(); copy.apply(this, args);
    script -= performance.now() - start; draws++;
};
window.requestAnimationFrame = f => request(now => {
    const start = performance.now(); f(now); script += performance.now() - start;
});"""
_STEPS = """async input => {
    const [scripts, wholes] = [[], []];
    for (let frame = 1; frame < 60; frame++) {
        const start = performance.now();
        input.value = frame * Math.round(input.max / 59); input.dispatchEvent(new Event("input"));
        script = performance.now() - start;
        await new Promise(done => requestAnimationFrame(() => setTimeout(done)));
        scripts.push(script); wholes.push(performance.now() - start);
    }
    return [scripts.slice(20), wholes.slice(20)];
}"""
_LATENCY = """async ([canvas, slider]) => {
    const probe = new OffscreenCanvas(96, 96).getContext("2d", {willReadFrequently: true});
    const look = () => {
        probe.clearRect(0, 0, 96, 96); probe.drawImage(canvas, 0, 0, 96, 96);
        return probe.getImageData(0, 0, 96, 96).data.join();
    };
    const [before, start] = [look(), performance.now()];
    if (slider.type === "range") {
        slider.value = Number(slider.value) + 10; slider.dispatchEvent(new Event("input"));
    } else slider.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowRight", bubbles: true}));
    while (look() === before && performance.now() - start < 10000)
        await new Promise(done => requestAnimationFrame(() => setTimeout(done)));
    return performance.now() - start;
}"""
_OPERATOR = f"{SETUP}\nx = dw.decompose(np.random.default_rng(0).normal(size=(8, 8)))\n"
_PYTHREEJS = """
import ipywidgets, pythreejs as three
from dropswidget._export.meshes.surface import surface
from dropswidget._scene.palettes import phase_colours

view = dw.DropsWidget(x)
group, glyphs = view.to_pythreejs(), view._view.scene.glyphs
camera = three.PerspectiveCamera(position=(14, 0, 0), up=(0, 0, 1))
camera.lookAt((0, 0, 0))
scene = three.Scene(children=[group, camera, three.AmbientLight()])
renderer = three.Renderer(camera=camera, scene=scene, width=600, height=450)

def recompute(change):
    turned = x.rotated("x", np.radians(change.new))
    with renderer.hold():
        for glyph, mesh in zip(glyphs, group.children):
            arrays = mesh.geometry.attributes
            rings = int((len(arrays["position"].array) / 2) ** 0.5)
            new = surface(glyph.ranks, turned[glyph.key].coefficients / glyph.unit, rings)
            colours = phase_colours(np.angle(new.values), "paper")
            fresh = {"position": new.points, "normal": new.normals, "color": colours}
            for name, array in fresh.items():
                arrays[name].array = array.astype("float32")

slider = ipywidgets.IntSlider(max=180, step=10)
slider.observe(recompute, "value")
display(renderer, slider)
"""


def _kets(n_spins: int, frames: int) -> np.ndarray:
    kets = np.random.default_rng(0).normal(size=(frames, 2**n_spins, 2)) @ [1, 1j]
    return kets / np.linalg.norm(kets, axis=1, keepdims=True)


def _many_curves() -> dw.DropsWidget:
    # Of different sizes, or they would be one heat map with a single value to update.
    letters = list(itertools.product("XYZ", repeat=3))[:20]
    words = [f"{1 + k / 20} {''.join(word)}" for k, word in enumerate(letters)]
    series = dw.evolve("|0+1>", "X1 X2 + Y2 Z3 + 0.7 Z1 + 0.4 X3", _LONG)
    return dw.DropsWidget(series, observables=words)


def _slide(browser: Browser, widget: dw.DropsWidget, path: Path, tab: str = "") -> list[float]:
    """Seconds for one step of the time slider: of script alone, and until it is drawn."""
    widget.to_html(path)
    page = browser.new_page(viewport={"width": 1280, "height": 1000})
    page.add_init_script(_CLOCKS)
    page.goto(path.as_uri())
    view = View(page).tab(tab) if tab else View(page)
    steps = view.control("Time").evaluate(_STEPS)
    page.close()
    return [statistics.median(times) / 1000 for times in steps]


def frames() -> None:
    table("Time slider", "Script time a frame", "Target", "With software rasterising")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser, path = chromium.launch(playwright), Path(folder) / "view.html"
        for name, widget, target in [
            ("3 spins", dw.DropsWidget(random_stack(3, 60)), 3),
            ("3 spins, 20 curves × 10,000 frames", _many_curves(), 3),
            ("A trail of 10,000 frames", dw.DropsWidget(dw.evolve("|0>", "Ix + Iz", _LONG)), 4),
            ("Overview of 16 spins", dw.DropsWidget(_kets(16, 60), times=range(60)), 4),
            ("6 spins, 423 droplets", dw.DropsWidget(random_stack(6, 60), max_droplets=423), 8),
        ]:
            script, whole = _slide(browser, widget, path)
            row(name, ms(script), f"{target} ms", ms(whole))
        script, whole = _slide(browser, dw.DropsWidget(random_stack(3, 60)), path, "Matrix")
        row("3 spins, formula and matrix open", ms(script), "4 ms", ms(whole))


def subsystems() -> None:
    table("Time slider, until drawn", "Time", "Against 3 spins ½", "Target")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser, path = chromium.launch(playwright), Path(folder) / "view.html"
        _, usual = _slide(browser, dw.DropsWidget(random_stack(3, 60)), path)
        row("3 spins ½", ms(usual), 1, "")
        for name, widget in [
            ("Spin 20, squeezed", dw.DropsWidget(models.squeezing(20, 60))),
            ("Spin 20, random kets", dw.DropsWidget(_kets(6, 60)[:, :41], times=range(60))),
            (
                "An oscillator of 30 levels",
                dw.DropsWidget(_kets(5, 60)[:, :30], times=range(60), subsystems=["oscillator"]),
            ),
        ]:
            _, whole = _slide(browser, widget, path)
            row(name, ms(whole), f"{whole / usual:.1f}", 3)


def _slider_steps(page: Page, name: str, slider: str, traffic: list[int]) -> None:
    handles = [page.wait_for_selector(s) for s in (".jp-OutputArea canvas", slider)]
    page.wait_for_timeout(3000)
    traffic.clear()
    latencies = []
    for _ in range(12):
        latencies.append(page.evaluate(_LATENCY, handles) / 1000)
        page.wait_for_timeout(1500)
    row(name, ms(statistics.median(latencies)), f"{sum(traffic) / 12 / 1000:,.1f} kB")


def latency() -> None:
    table("One step of the x slider, 3 spins", "Slider to pixels", "Bytes, both ways")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        home, traffic = Path(folder), list[int]()
        write_notebook(home / "a.ipynb", "")
        with servers.jupyter(home) as address:
            page = chromium.launch(playwright).new_page(viewport={"width": 1280, "height": 1400})
            for event in ("framesent", "framereceived"):
                page.on("websocket", lambda ws, e=event: ws.on(e, lambda f: traffic.append(len(f))))
            lab = Notebook(page, address, "a.ipynb")
            lab.run(f"{_OPERATOR}dw.DropsWidget(x)")
            _slider_steps(page, "dropswidget", "[aria-label='Rotation about x']", traffic)
            lab.run(_OPERATOR + _PYTHREEJS)
            _slider_steps(page, "pythreejs, meshes from the kernel", ".noUi-handle", traffic)


_RERUNS = {
    "The plain result, as the cell's value": "solve(rng.random())",
    "display(DropsWidget(a new result))": "display(dw.DropsWidget(solve(rng.random())))",
    "DropsWidget(the same result)": "dw.DropsWidget(result)",
    "DropsWidget(a new result)": "dw.DropsWidget(solve(rng.random()))",
}
_SOLVER = f"""{SETUP}
import psutil, qutip
rng, start = np.random.default_rng(0), qutip.rand_dm([2] * 6, seed=1)
field = qutip.expand_operator(qutip.sigmax(), [2] * 6, 0)
def solve(strength):
    return qutip.mesolve(strength * field, start, np.linspace(0, 1, 100))
result = solve(1)
"""


def reruns() -> None:
    table("100 runs of a cell: 6 spins × 100 density matrices", "Growth of the kernel")
    resident = "psutil.Process().memory_info().rss"
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = chromium.launch(playwright)
        with servers.jupyter(Path(folder)) as address:
            for number, (name, code) in enumerate(_RERUNS.items()):
                write_notebook(Path(folder) / f"{number}.ipynb", "")
                lab = Notebook(browser.new_page(), address, f"{number}.ipynb")
                lab.execute(_SOLVER)
                sizes = []
                for count in (1, 100):
                    for _ in range(count):
                        lab.run(code)
                        if "Widget" in code:
                            View(lab.page)
                    lab.page.wait_for_timeout(3000)
                    sizes.append(lab.value(resident))
                row(name, f"{(sizes[1] - sizes[0]) / 1e6:,.0f} MB")
                lab.page.close()
