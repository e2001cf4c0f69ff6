"""Pictures and pages, beside QuTiP's."""

import io
from functools import partial

import matplotlib
import numpy as np
import qutip
from matplotlib import pyplot
from support.models import cat, on

import dropswidget as dw
from dropswidget._drops.phase_space import wigner_terms, wigner_values
from dropswidget._export.bundle import built
from dropswidget._scene.chart import chart_of
from dropswidget._view.curves import KINDS, chosen
from dropswidget._view.encode_chart import chart_to_wire

from .maths import random_stack
from .timing import medians, ms, row, seconds, table

matplotlib.use("agg")


def random_result(n_spins: int) -> qutip.Result:
    hamiltonian = qutip.rand_herm([2] * n_spins, seed=1)
    start = qutip.rand_dm([2] * n_spins, seed=2)
    return qutip.mesolve(hamiltonian, start, np.linspace(0, 5, 100))


def page() -> None:
    table("3 spins × 100 steps to HTML", "Ours", "anim_hinton + to_jshtml", "Ratio", "Target")
    result, theirs = random_result(3), []
    matplotlib.rcParams["animation.embed_limit"] = 100
    peer = seconds(lambda: theirs.append(qutip.anim_hinton(result)[1].to_jshtml()))
    (ours,) = medians(lambda: dw.DropsWidget(result).to_html())
    row("Time", ms(ours), ms(peer), f"{peer / ours:.0f}", 100)
    sizes = [len(text.encode()) for text in (dw.DropsWidget(result).to_html(), theirs[0])]
    row("Size", *(f"{size / 1000:,.0f} kB" for size in sizes), f"{sizes[1] / sizes[0]:.1f}", 10)


def oscillator() -> None:
    table("A cat state, 20 levels × 100 frames", "Ours", "QuTiP", "Ratio", "Target")
    result, grid, theirs = cat(), np.linspace(-5, 5, 100), []

    def wigner() -> None:
        terms = wigner_terms(np.array([state.full() for state in result.states]))
        wigner_values(terms, grid, grid)

    ours, peer = medians(
        wigner, lambda: [qutip.wigner(s, grid, grid) for s in result.states], rounds=5
    )
    row("Wigner functions on 100 × 100 points", ms(ours), ms(peer), f"{peer / ours:.0f}", 10)
    matplotlib.rcParams["animation.embed_limit"] = 100
    peer = seconds(lambda: theirs.append(qutip.anim_wigner(result, grid, grid)[1].to_jshtml()))
    (ours,) = medians(lambda: dw.DropsWidget(result).to_html())
    row("Time to a page", ms(ours), ms(peer), f"{peer / ours:.0f}", 50)
    sizes = [len(text.encode()) for text in (dw.DropsWidget(result).to_html(), theirs[0])]
    row("Its size", *(f"{size / 1000:,.0f} kB" for size in sizes), f"{sizes[1] / sizes[0]:.1f}", 5)


def preview() -> None:
    table("PNG of 3 spins", "Ours", "11 sphereplot panels", "Ratio", "Target")
    drops = dw.decompose(random_stack(3, 1)[0])
    theta, phi = np.linspace(0, np.pi, 30), np.linspace(0, 2 * np.pi, 60)

    def panels() -> None:
        figure = pyplot.figure()
        for index, label in enumerate(drops):
            ax = figure.add_subplot(3, 4, index + 1, projection="3d")
            qutip.sphereplot(drops[label](theta, phi[:, None]), theta, phi, colorbar=False, ax=ax)
        figure.savefig(io.BytesIO(), format="png")
        pyplot.close(figure)

    ours, peer = medians(lambda: dw.DropsWidget(drops)._repr_mimebundle_(), panels, rounds=5)
    row("Time", ms(ours), ms(peer), f"{peer / ours:.1f}", 5)


def display() -> None:
    table(
        "A widget of 100 frames, with its PNG and chart",
        "Ours",
        "hinton of 3 spins",
        "Ratio",
        "Target",
    )
    state = qutip.rand_dm([2] * 3, seed=2)

    def hinton() -> None:
        figure, _ = qutip.hinton(state)
        figure.savefig(io.BytesIO(), format="png")
        pyplot.close(figure)

    def show(result: qutip.Result) -> None:
        widget = dw.DropsWidget(result)
        widget._repr_mimebundle_()
        widget.close()

    for n_spins, target in ((3, 4), (6, 2)):
        ours, peer = medians(partial(show, random_result(n_spins)), hinton)
        row(f"{n_spins} spins", ms(ours), ms(peer), f"{peer / ours:.1f}", target)


def curves() -> None:
    table("Default curves of 12 qubits × 100 kets", "Ours", "qutip.expect", "Ratio", "Target")
    kets = np.random.default_rng(0).normal(size=(100, 2**12, 2)) @ [1, 1j]
    states = [qutip.Qobj(ket, [[2] * 12, [1]]).unit() for ket in kets]
    operators = [on(qutip.sigmaz(), spin, 12).to("csr") for spin in range(1, 13)]
    _, content, scene, _ = dw.DropsWidget(states)._view.draft

    def chart() -> None:
        kind = KINDS[chosen(None, content)]
        assert scene.timeline is not None
        chart_to_wire(
            chart_of(kind.title, kind.plot(content, scene), scene.timeline), np.arange(100)
        )

    ours, peer = medians(chart, lambda: qutip.expect(operators, states))
    row("Time", ms(ours), ms(peer), f"{peer / ours:.1f}", "above 1")


def viewer() -> None:
    table("The viewer, as a notebook stores it", "Size", "Target")
    row("Packed", f"{len(built('viewer.txt').encode()) / 1000:.0f} kB", "310 kB")
