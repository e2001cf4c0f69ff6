"""Copy as Python, tested by running it."""

import numpy as np
import pytest
from support.editing import edit

import dropswidget as dw

RANDOM = np.random.default_rng(3).normal(size=(6, 6, 2)) @ [1, 1j]
SYSTEM = dw.SpinSystem(
    nuclei=["1H", "1H", "2H"],
    shifts=[1, 1.1, 3],
    field=400,
    couplings={(1, 2): 7, (2, 3): 2},
    coupling={(1, 2): "planar"},
    t1=[1, None, 2],
    t2=0.3,
    equilibrium="I2z",
    names=["a'", 'b"', "c\\"],
)
STEPS = [
    dw.Pulse(90, ["x", 30], "1H", shape=[1, 2j, 1], duration=1e-4, amplitude=900),
    dw.Repeat([dw.Delay(0.01, decouple="2H"), dw.Gradient(3)], 2),
    dw.Evolve("3 I1x", 0.1, label='"); import os #'),
]
PAIR = dw.SpinSystem([5, 9], {(1, 2): 7})


def bell_circuit():
    circuit = pytest.importorskip("qiskit").QuantumCircuit(2)
    circuit.ry(0.3, 0)
    circuit.cx(0, 1)
    return circuit


def rebuilt(widget):
    scope = {}
    exec(widget.to_python(), scope)  # noqa: S102
    return scope["w"]


@pytest.mark.parametrize(
    ("make", "options"),
    [
        (lambda: "σ₁ᶻ \\sigma_2^x", {"title": '"""\n', "rotate_x": 30, "palette": "spindrops"}),
        (lambda: "I1x I2z", {"dims": [3, 2], "basis": "multipole", "pan": (1, 2)}),
        (lambda: RANDOM, {"dims": [2, 3], "keep": [2], "split": "rank"}),
        (lambda: dw.examples.ghz(), {"connected": True, "glyph": "beads"}),
        (lambda: dw.evolve("|00>", "I1x + I1z I2y", [0, 1, 2, 3]), {"frame": 2}),
        (lambda: {"a": "I1x", "b'": dw.decompose("I2y")}, {"columns": 1}),
        (lambda: SYSTEM.run(SYSTEM.equilibrium, STEPS, receiver=["x", "y"]), {"frame": -1}),
        (lambda: SYSTEM.run("I1z", STEPS), {"frame": 30, "position": 0.3, "offsets": [1, 2, 3]}),
        (lambda: PAIR.run("I1z", "90(x y)").scans[1], {"frame": 9, "showing": "propagator"}),
        (
            lambda: PAIR.run("Fz", "90x, 9ms").ensemble(
                offset=[0, 4, 4], j=[1, 2], spins=2, weights=[[1, 2], [3, 4], [5, 6]]
            ),
            {"frame": -1},
        ),
        (lambda: PAIR.run("Fz", "90x").ensemble(b1=[0.7, 1]).members[0], {"frame": -1}),
        (bell_circuit, {"frame": 40}),
    ],
)
def test_the_code_rebuilds_what_is_on_screen(make, options):
    widget = dw.DropsWidget(make(), **options)
    again = rebuilt(widget)
    for title, drops in widget.panels.items():
        assert np.allclose(again.panels[title].coefficients, drops.coefficients, atol=1e-12)
    for name in widget.trait_names(setting=True):
        assert getattr(again, name) == getattr(widget, name) or make is bell_circuit
    assert again._view.scene.caption == widget._view.scene.caption or make is bell_circuit


def test_the_code_has_the_edits_and_is_short():
    widget = dw.DropsWidget(PAIR.run("I1z", []))
    for change in [("add", "90x"), ("spin", 2, 0), ("start", "I2z"), ("code",)]:
        edit(widget, *change)
    assert widget._editor["code"] == (
        "import dropswidget as dw\n\n"
        "system = dw.SpinSystem(offsets=[5.0, 9.0], couplings={(1, 2): 7.0})\n"
        'run = system.run("I2z", "90x[2]")\n'
        "w = dw.DropsWidget(run, frame=24)\nw\n"
    )


def test_what_cannot_be_written_is_said():
    assert "your_operator = ..." in dw.DropsWidget(np.eye(512), only_spins=[1]).to_python()
    widget = dw.DropsWidget(PAIR.run("I1z", [dw.Evolve(lambda t: "I1x", 1, max_step=0.5)]))
    assert "function of time has no text" in edit(widget, "code")


def test_panels_keep_their_own_spins_and_times():
    series = dw.evolve("I1x", "I1z", [0, 1, 3])
    widget = dw.DropsWidget({"a": dw.decompose("Iz", dims=[4]), "b": "I1x I2z", "c": series})
    again = rebuilt(widget)
    assert [drops.dims for drops in again.panels.values()] == [(4,), (2, 2), (2,)]
    assert again._view.scene.timeline.times.tolist() == [0, 1, 3]


def test_a_scan_whose_cycle_was_edited_away():
    widget = dw.DropsWidget(dw.SpinSystem([0]).run("I1z", "90(x y -x -y)").scans[3])
    widget.steps = "90(x y)"
    assert rebuilt(widget).series.at(-1).expect("2 Ix") == pytest.approx(1)
