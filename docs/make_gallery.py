"""Draw the gallery and the README's animation. Run with `make gallery`."""

import io
import re
import tempfile
from pathlib import Path

import numpy as np
import qutip
from PIL import Image, ImageOps
from playwright.sync_api import sync_playwright
from support import chromium, servers
from support.lab import Notebook, write_notebook
from support.views import View

import dropswidget as dw

DOCS = Path(__file__).parent
HEAD = """# Gallery

`make gallery` draws these pictures and writes this page.

```python
import numpy as np
import qutip

import dropswidget as dw
from dropswidget import examples
```
"""
ENTRIES = {
    "Any matrix": """rng = np.random.default_rng(1)
w = dw.DropsWidget(rng.normal(size=(8, 8)) + 1j * rng.normal(size=(8, 8)))""",
    "Product operators": """texts = ["I1z", "I1p", "2 I1z I2z", "2 I1x I2y"]
w = dw.DropsWidget({text: text for text in texts}, hide_empty=True, n_spins=2, columns=4)""",
    "Entangled states": """w = dw.DropsWidget({"W": examples.w_state(), "GHZ": examples.ghz()})""",
    "The multipole basis": """w = dw.DropsWidget("|01+>", basis="multipole")""",
    "Six spins": """w = dw.DropsWidget(examples.ghz(6))""",
    "The light cone of a quench": """terms = [f"X{k} X{k + 1} + Z{k}" for k in range(1, 10)]
series = dw.evolve("|0000000000>", " + ".join([*terms, "Z10"]), [0.8])
w = dw.DropsWidget(series, connected=True)""",
    "A qubit and its trail": """times = np.linspace(0, 4, 161)
w = dw.DropsWidget(dw.evolve("|0>", "6 Ix + 2 Iz", times, c_ops=["0.6 Im"]), frame=70)""",
    "A spin wave": """hops = " + ".join(f"X{k} X{k + 1} + Y{k} Y{k + 1}" for k in range(1, 9))
series = dw.evolve("|100000000>", hops, np.linspace(0, 5, 101))
w = dw.DropsWidget(series, connected=True, frame=25)""",
    "A cat loses its fringes": """cat = (qutip.coherent(20, 2) + qutip.coherent(20, -2)).unit()
loss = [0.5 * qutip.destroy(20)]
result = qutip.mesolve(qutip.num(20), cat, np.linspace(0, 3, 101), c_ops=loss)
w = dw.DropsWidget(result, frame=8)""",
    "Collapse and revival in a cavity": """absorb = qutip.tensor(qutip.destroy(30), qutip.sigmap())
start = qutip.tensor(qutip.coherent(30, 3), qutip.basis(2, 0))
result = qutip.sesolve(absorb + absorb.dag(), start, np.linspace(0, 30, 401))
w = dw.DropsWidget(result, frame=125)""",
    "A spin 10 is squeezed": """start = qutip.spin_coherent(10, np.pi / 2, 0)
result = qutip.sesolve(qutip.jmat(10, "z") ** 2, start, np.linspace(0, 0.25, 76))
w = dw.DropsWidget(result, frame=25)""",
    "Leakage under a fast pulse": """a = qutip.destroy(3)
drive = np.pi / 2 * (a + a.dag()) - 3 * a.dag() ** 2 * a**2
result = qutip.sesolve(drive, qutip.basis(3, 0), np.linspace(0, 1, 81))
w = dw.DropsWidget(result, subsystems=["qubit"], frame=60)""",
    "A superradiant burst": """from qutip import piqs

atoms = piqs.Dicke(8, collective_emission=1, emission=0.5)
result = qutip.mesolve(atoms.liouvillian(), piqs.excited(8), np.linspace(0, 1, 81))
w = dw.DropsWidget(result, subsystems=["dicke"], frame=12)""",
    "Beads": """states = {"Bell": examples.bell(), "product": "|0+>"}
w = dw.DropsWidget(states, glyph="beads", connected=True)""",
    "A cat state of a spin 5": """cat = np.eye(11)[0] + np.eye(11)[10]
w = dw.DropsWidget(cat / np.sqrt(2), basis="multipole", palette="colorblind", elevation=35)""",
    "The Kitaev honeycomb": """text, positions = examples.kitaev_honeycomb()
w = dw.DropsWidget(text, max_linearity=2, positions=positions)""",
}
README = (DOCS.parent / "README.md").read_text(encoding="utf-8")
SCENES = re.findall(r"```python\n(.*?)```", README, re.DOTALL)[:2]
FRAMES_A_SCENE = 48


def gallery() -> None:
    sections = [HEAD]
    for title, code in ENTRIES.items():
        scope = {"np": np, "qutip": qutip, "dw": dw, "examples": dw.examples}
        exec(code, scope)  # noqa: S102 - the page shows exactly the code that drew each picture
        image = f"images/{title.lower().replace(' ', '-')}.png"
        scope["w"].save(DOCS / image, dpi=110)
        sections.append(f"## {title}\n\n![{title}]({image})\n\n```python\n{code}\n```\n")
    (DOCS / "gallery.md").write_text("\n".join(sections), encoding="utf-8")


def played(view: View) -> list[Image.Image]:
    """Screenshots along the time slider, with a rest at its end."""
    slider, shots = view.control("Time"), []
    for frame in np.linspace(0, float(slider.get_attribute("max")), FRAMES_A_SCENE):
        slider.fill(str(round(frame)))
        slider.blur()
        view.picture()
        shots.append(Image.open(io.BytesIO(view.root.screenshot())).convert("RGB"))
    return shots + shots[-1:] * 8


def animation() -> None:
    """The README's own examples, played in JupyterLab."""
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        write_notebook(Path(folder) / "a.ipynb", "")
        with servers.jupyter(Path(folder)) as address:
            # Narrow enough for both views to fill the cell.
            page = chromium.launch(playwright).new_page(viewport={"width": 1292, "height": 790})
            notebook, shots = Notebook(page, address, "a.ipynb"), []
            for scene in SCENES:
                notebook.run(scene)
                shots += played(View(page))
    size = np.max([shot.size for shot in shots], axis=0).tolist()
    first, *rest = (ImageOps.pad(shot, tuple(size), color="white") for shot in shots)
    path = DOCS / "images" / "widget.webp"
    first.save(path, save_all=True, append_images=rest, duration=100, quality=85, method=6)


if __name__ == "__main__":
    (DOCS / "images").mkdir(exist_ok=True)
    gallery()
    animation()
