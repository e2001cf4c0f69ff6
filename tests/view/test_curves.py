"""Which curves a series opens with, and their values against QuTiP."""

import numpy as np
import pytest
from support.truth import close

import dropswidget as dw

qutip = pytest.importorskip("qutip")
from support.models import on, rabi, random_hamiltonian  # noqa: E402

TIMES = np.linspace(0, 2, 21)
X, Y, Z = qutip.sigmax(), qutip.sigmay(), qutip.sigmaz()


def solved(dims, *, decay=0.0):
    hamiltonian, start = random_hamiltonian(dims), qutip.rand_ket(dims, seed=2)
    jumps = [decay * qutip.rand_unitary(dims, seed=3)] if decay else []
    return qutip.mesolve(hamiltonian, start, TIMES, jumps)


def agrees(widget, truths, tolerance=1e-10):
    assert list(widget.plotted) == list(truths)
    close(list(widget.plotted.values()), list(truths.values()), tolerance)


def test_one_spin_opens_with_its_bloch_components():
    result = solved([2], decay=0.5)
    truths = {
        f"⟨σ{a}⟩": qutip.expect(op, result.states) for a, op in zip("xyz", (X, Y, Z), strict=True)
    }
    agrees(dw.DropsWidget(result), truths)
    tilted = qutip.sesolve(qutip.jmat(10, "z"), qutip.spin_coherent(10, 0.5, 0), TIMES)
    truths = {f"⟨J{a}⟩": qutip.expect(qutip.jmat(10, a), tilted.states) for a in "xyz"}
    agrees(dw.DropsWidget(tilted), truths)


@pytest.mark.parametrize("decay", [0, 0.5])
def test_few_levels_open_with_their_populations(decay):
    result = solved([3, 2], decay=decay)
    truths = {
        f"|{a}{b}⟩": qutip.expect(qutip.basis([3, 2], [a, b]).proj(), result.states)
        for a, b in np.ndindex(3, 2)
    }
    agrees(dw.DropsWidget(result), truths)
    agrees(dw.DropsWidget(dw.decompose(result, "multipole")), truths)


@pytest.mark.parametrize("decay", [0, 0.5])
def test_more_qubits_open_with_the_polarization_of_each(decay):
    result = solved([2] * 5, decay=decay)
    truths = {f"⟨σz⟩ of spin {k}": qutip.expect(on(Z, k, 5), result.states) for k in range(1, 6)}
    for x in (result, dw.decompose(result, max_linearity=1)):
        agrees(dw.DropsWidget(x), truths)


def test_an_oscillator_opens_with_its_number_of_quanta():
    result = qutip.mesolve(qutip.num(20), qutip.coherent(20, 2), TIMES, [qutip.destroy(20)])
    truths = {"⟨n⟩": qutip.num(20)} | {f"P({n})": qutip.fock_dm(20, n) for n in range(12)}
    agrees(dw.DropsWidget(result), {k: qutip.expect(v, result.states) for k, v in truths.items()})
    widget = dw.DropsWidget(rabi(10, 20))
    assert [strip.is_heat for strip in widget._view.scene.chart.strips] == [False, False, True]
    widget.keep = [2]
    assert widget.curves == "bloch"


def test_a_run_opens_with_its_product_operators_and_their_signs():
    run = dw.SpinSystem([0, 0], {(1, 2): 10}).run("-I1x", "1/(2J)")
    angles = 10 * np.pi * run.times
    agrees(dw.DropsWidget(run), {"I1x": -np.cos(angles), "2 I1y I2z": -np.sin(angles)})
    widget = dw.DropsWidget(run, showing="hamiltonian")
    agrees(widget, {"2 I1z I2z": np.full(len(run), 10 * np.pi)})
    raising = dw.DropsWidget(dw.evolve("Ip", "Iz", TIMES))
    agrees(raising, {"I1x": np.exp(-1j * TIMES), "I1y": 1j * np.exp(-1j * TIMES)})
    (strip,) = raising._view.scene.chart.strips
    assert [line.name for line in strip.lines] == ["Re I1x", "Im I1x", "Re I1y", "Im I1y"]


def test_what_is_left_out_is_said():
    chart = dw.DropsWidget(solved([2, 2]), curves="terms")._view.scene.chart
    assert chart.notes == ["The 8 largest of 15 terms.", "Without the constant Id."]
    ghz = dw.DropsWidget(dw.SpinSystem([0] * 3).run("|000>", "H[1], CNOT[1,2], CNOT[2,3]"))
    assert len(ghz.plotted) == 8
    assert ghz._view.scene.chart.notes == ["Always 0: |001⟩, |010⟩, |011⟩, |101⟩."]
    mixed = dw.DropsWidget({"a": ["|0>", "|1>"], "b": ["Iz", "Ix"]}, curves="purity")
    assert mixed._view.scene.chart.notes == ["None for b."]


@pytest.mark.parametrize("decay", [0, 0.2])
def test_purity_entropy_and_concurrence(decay):
    result = solved([2, 3, 2], decay=decay)
    widget, pairs = dw.DropsWidget(result, keep=[1, 3]), [s.ptrace([0, 2]) for s in result.states]
    widget.curves = "purity"
    agrees(widget, {"purity": [pair.purity() for pair in pairs]})
    widget.curves = "entropy"
    parts = {"entropy": [0, 1], "entropy of spin 1": 0, "entropy of spin 3": 1}
    agrees(widget, {n: [qutip.entropy_vn(p.ptrace(k), 2) for p in pairs] for n, k in parts.items()})
    widget.curves = "concurrence"
    agrees(widget, {"concurrence of spins 1,3": list(map(qutip.concurrence, pairs))}, 1e-7)


@pytest.mark.parametrize(
    ("x", "kind", "cause"),
    [
        (["Iz", "Ix"], "purity", "trace is 0"),
        ("|0>", "bloch", "needs a series"),
        (["|0>", "|1>"], "concurrence", "2 spins 1/2"),
        (["|0>", "|1>"], "expectations", "e_ops"),
        (dw.decompose(["|00>", "|11>"], max_linearity=1), "populations", "max_linearity=1"),
        (dw.decompose(["|00>", "|11>"]).connected(), "entropy", "Connected"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_curves_that_cannot_be_had_are_refused_with_the_cause(x, kind, cause):
    widget = dw.DropsWidget(x)
    before = widget.get_state()
    for ask in (lambda: setattr(widget, "curves", kind), lambda: dw.DropsWidget(x, curves=kind)):
        with pytest.raises(dw.DropsError, match=cause):
            ask()
    assert widget.get_state() == before


def test_chosen_curves_stay_while_they_can_and_others_follow_the_operator():
    widget = dw.DropsWidget("Iz")
    assert (widget.curves, widget.plotted, widget._scene["chart"]) == ("norms", {}, None)
    widget.operator = ["|0>", "|1>"]
    assert widget.curves == "bloch"
    widget.operator = dw.SpinSystem([0, 0]).run("|00>", "H[1]")
    assert widget.curves == "populations"
    widget.curves = "purity"
    widget.showing = "propagator"
    assert widget.curves == "terms"
    widget.set_state({"showing": "state"})
    widget.operator = ["|0>", "|1>"]
    assert (widget.curves, list(widget.plotted)) == ("purity", ["purity"])


def test_results_side_by_side_differ_in_line_style():
    widget = dw.DropsWidget({"closed": solved([2]), "open": solved([2], decay=0.5)})
    (strip,) = widget._view.scene.chart.strips
    assert [(line.name, line.colour, line.dash) for line in strip.lines[2::3]] == [
        ("closed · ⟨σz⟩", 2, 0),
        ("open · ⟨σz⟩", 2, 1),
    ]


def test_a_thinned_series_keeps_every_peak_of_its_chart():
    kets = np.zeros((90_001, 8))
    kets[:, 0] = 1
    kets[12_346] = np.eye(8)[5]
    scene = dw.DropsWidget(kets, times=range(len(kets)))._scene
    assert 12_346 not in np.frombuffer(scene["timeline"]["frames"])
    places = np.frombuffer(scene["chart"]["places"])
    lines = np.frombuffer(scene["chart"]["strips"][0]["values"], "<f4").reshape(8, -1)
    assert len(places) < 30_000
    assert (lines[5].max(), round(90_000 * places[lines[5].argmax()])) == (1, 12_346)


def test_a_few_levels_are_a_spin_only_if_something_says_so():
    atom = qutip.sesolve(random_hamiltonian([3]), qutip.basis(3, 0), TIMES)
    assert list(dw.DropsWidget(atom).plotted) == ["|0⟩", "|1⟩", "|2⟩"]
    spin = qutip.sesolve(qutip.jmat(1, "z"), qutip.spin_coherent(1, 1, 0), TIMES)
    assert dw.DropsWidget(spin).curves == "bloch"


@pytest.mark.parametrize(
    ("times", "label", "ends"),
    [([0, 2e-12], "t / 10⁻¹²", (0, 2)), ([3, -1], "t", (3, -1)), ([0, 2, 1], "t", None)],
)
def test_the_time_axis(times, label, ends):
    axis = dw.DropsWidget(["Iz"] * len(times), times=times)._view.scene.chart.axis
    assert (axis.label, axis.ends) == (label, ends)
    assert ends or axis.ticks == ((0, "0"), (2 / 3, "2"), (1, "1"))


def test_equal_terms_share_a_line():
    widget = dw.DropsWidget(dw.examples.triple_quantum_sequence())
    names = [line.name for line in widget._view.scene.chart.strips[0].lines]
    assert {"I1z, I2z, I3z", "I1y, I2y, I3y", "4 I1x I2x I3y and 2 alike"} <= set(names)
    close(widget.plotted["4 I1y I2x I3x"], widget.series.terms()["I1y*I2x*I3x"] / 4)


@pytest.mark.parametrize(
    ("steps", "label"),
    [("90x, 5 ms", "t (ms), not to scale"), ("5 ms", "t (ms)"), ("5 ms, 5 ms", "t (ms)")],
)
def test_the_time_axis_of_a_sequence_says_when_it_is_not_linear(steps, label):
    run = dw.SpinSystem([10]).run("Ix", steps)
    assert dw.DropsWidget(run)._view.scene.chart.axis.label == label
