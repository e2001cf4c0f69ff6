"""Sliders for parameters."""

import time

import numpy as np
import pytest
from support.editing import edit
from support.truth import close

import dropswidget as dw

qutip = pytest.importorskip("qutip")

TIMES = np.linspace(0, 5, 51)
TURN = "cos(θ) Iz - sin(θ) Iy"


def shown(widget):
    return widget.drops.to_matrix()


def turned(angle):
    return dw.operator(f"{np.cos(angle)} Iz - ({np.sin(angle)}) Iy")


def rabi(Δ, Ω=1.0):
    return qutip.sesolve(Δ / 2 * qutip.sigmaz() + Ω / 2 * qutip.sigmax(), qutip.basis(2, 0), TIMES)


def rebuilt(widget):
    names = {}
    exec(widget.to_python(), names)  # noqa: S102
    return names["w"]


def test_one_parameter_takes_the_place_of_time():
    bell = "cos(θ)|00> + sin(θ)|11>"
    widget = dw.DropsWidget(bell, parameters={"θ": (0, np.pi)}, curves="concurrence")
    close(widget.plotted["concurrence"], np.abs(np.sin(2 * np.linspace(0, np.pi, 101))), 1e-7)
    assert widget._view.scene.chart.axis.label == "θ"


@pytest.mark.parametrize("angle", [1.0, 1e-4, 2 * np.pi - 1e-4, np.pi, "pi/3"])
def test_values_are_exact_and_follow_the_frame(angle):
    widget, heard = dw.DropsWidget(TURN, parameters={"θ": (0, 2 * np.pi)}), []
    widget.observe(lambda change: heard.append(change.new), "values")
    widget.values = {"theta": angle}
    value = np.pi / 3 if angle == "pi/3" else angle
    assert heard == [{"θ": value}]
    close(shown(widget), turned(value))
    widget.frame = 25
    assert widget.values == {"θ": pytest.approx(np.pi / 2)}
    close(shown(widget), turned(np.pi / 2))


def test_all_else_stays_while_a_slider_moves():
    settings = {"frame": 30, "azimuth": 70, "selected": "1", "curves": "populations", "rotate_z": 5}
    widget = dw.DropsWidget(rabi, parameters={"Δ": (-2, 2, 0), "Ω": 1}, **settings)
    widget.set_state({"_hidden": ["|0⟩"], "_window": [0.2, 0.8]})
    widget.set_state({"values": {"Δ": "3/2"}, "_ticket": 1})
    assert widget.values == {"Δ": 1.5, "Ω": 1}
    assert {name: getattr(widget, name) for name in settings} == settings
    assert (widget._hidden, widget._window) == (["|0⟩"], (0.2, 0.8))
    rate = np.hypot(1.5, 1)
    close(widget.plotted["|1⟩"], np.sin(rate * TIMES / 2) ** 2 / rate**2, 1e-4)


def test_an_avoided_crossing_opens_with_its_levels():
    widget = dw.DropsWidget("Δ Z + g X", parameters={"Δ": (-2, 2, 1), "g": (0, 1)})
    widget.values = {"g": 0.25}
    assert (widget.curves, widget.values) == ("energies", {"Δ": 1, "g": 0.25})
    close(widget.plotted["E1"], np.hypot(np.linspace(-2, 2, 101), 0.25))
    assert dw.DropsWidget(TURN, parameters={"θ": 1}).curves == "terms"


def test_a_function_that_raises_leaves_the_view_as_it_was():
    widget = dw.DropsWidget(lambda a: f"{1 / (a - 0.5)} Iz", parameters={"a": (0, 1)})
    assert "a cannot be played. At a = 0.5" in widget._view.scene.notices[0]
    scene = widget._scene
    with pytest.raises(dw.DropsError, match="raised ZeroDivisionError") as caught:
        widget.values = {"a": 0.5}
    assert isinstance(caught.value.__cause__, ZeroDivisionError)
    widget.set_state({"values": {"a": 0.5}, "_ticket": 1})
    assert "ZeroDivisionError" in widget._reply["problem"]
    assert widget.values == {"a": 0}
    assert widget._scene is scene
    widget.values = {"a": 1}
    close(shown(widget), dw.operator("2 Iz"))


def test_a_function_is_called_once_for_each_value():
    calls = []
    widget = dw.DropsWidget(lambda a: calls.append(a) or turned(a), parameters={"a": (0, 1)})
    widget.values = {"a": 0.123}
    widget.frame, widget.basis = 70, "multipole"
    assert len(calls) == len(set(calls)) == 102


def test_a_slow_function_is_not_swept():
    widget = dw.DropsWidget(lambda a: time.sleep(0.3) or turned(a), parameters={"a": (0, 1)})
    assert "Each value takes" in widget._view.scene.notices[0]


def test_a_function_may_return_a_dict_or_take_the_time():
    pair = dw.DropsWidget(lambda a: {"one": turned(a), "two": "a Ix"}, parameters={"a": (0, 2, 1)})
    close(pair.panels["one"].to_matrix(), turned(1))
    close(pair.panels["two"].to_matrix(), dw.operator("Ix"))
    timed = dw.DropsWidget(lambda t, w: turned(w * t), times=TIMES, parameters={"w": 2}, frame=-1)
    close(shown(timed), turned(10))


def test_a_sympy_matrix_has_its_symbols_as_angles():
    sympy = pytest.importorskip("sympy")
    a, theta = sympy.symbols("a theta")
    matrix = sympy.Matrix([[a, sympy.exp(-sympy.I * theta)], [sympy.exp(sympy.I * theta), -a]])
    widget = dw.DropsWidget(matrix, parameters={a: (-1, 1)}, values={"θ": sympy.pi / 2})
    assert widget._sliders[1] == {"name": "theta", "low": 0, "high": 2 * np.pi, "isTime": False}
    close(shown(widget), dw.operator("Y - Z"))


def test_a_qiskit_circuit_opens_at_its_end():
    pytest.importorskip("qiskit")
    from qiskit import QuantumCircuit
    from qiskit.circuit import ParameterVector
    from qiskit.quantum_info import Statevector

    angles, circuit = ParameterVector("θ", 2), QuantumCircuit(2)
    circuit.ry(angles[0], 0)
    circuit.crx(2 * angles[1], 0, 1)
    widget = dw.DropsWidget(circuit)
    widget.values = {"θ[0]": 1, "θ[1]": 2.5}
    ket = Statevector(circuit.assign_parameters([1, 2.5])).reverse_qargs().data
    close(shown(widget), np.outer(ket, ket.conj()))
    assert widget._view.scene.timeline.segments[1]["label"] == "CRX(5)"
    close(shown(rebuilt(widget)), shown(widget))


def test_a_cirq_circuit():
    cirq, sympy = pytest.importorskip("cirq"), pytest.importorskip("sympy")
    circuit = cirq.Circuit(cirq.rx(sympy.Symbol("t"))(cirq.LineQubit(0)))
    widget = dw.DropsWidget(circuit, values={"t": 1})
    close(shown(widget), turned(1) + np.eye(2) / 2)


@pytest.mark.parametrize(
    ("steps", "plain"),
    [
        ("RX(θ)[1], CRY(2θ + pi/2)[1,2]", f"RX(0.5)[1], CRY({1 + np.pi / 2})[1,2]"),
        ("90x, τ/2, 180y, τ/2", "90x, 10ms, 180y, 10ms"),
        ("θx, (θ/2)-y[2], θ°y", f"{np.degrees(0.5)}x, {np.degrees(0.25)}-y[2], 0.5y"),
        ("90x, τ + 5 ms, (τ - 2ms), 1/2J", "90x, 25ms, 18ms, 125ms"),
        ("90(θ), 90x for τ", f"90({np.degrees(0.5)}), 90x for 20ms"),
        ("90y, 1/(2J), 1/(2J12), T", "90y, 125ms, 50ms, 2s"),
        ("90y, θ ms decouple[2], 2 τ, 5ms, T[1]", "90y, 0.5ms decouple[2], 40ms, 5ms, T[1]"),
        ("repeat 3 (θ x, 1ms), pi/2 x", f"repeat 3 ({np.degrees(0.5)}x, 1ms), 90x"),
        ('evolve "θ I1x" for T', 'evolve "0.5 I1x" for 2s'),
    ],
)
def test_angles_and_delays_use_the_parameters(steps, plain):
    system = dw.SpinSystem([7, -3], {(1, 2): 10})
    ranges = {"θ": (0, 3, 1), "τ": (0, 1, 0.5), "J": 4, "T": 2, "x": 1, "s": 1, "m": 1}
    widget = dw.DropsWidget(system.run("I1z + I2z", []), steps=steps, parameters=ranges)
    widget.values = {"θ": 0.5, "τ": 0.02}
    truth = system.run("I1z + I2z", plain).final_state
    close(shown(widget), truth)
    close(system.run("I1z + I2z", widget.run.to_text()).final_state, truth)
    copy = rebuilt(widget)
    copy.values = widget.values = {"θ": 2, "τ": 0.1}
    close(shown(copy), shown(widget))


def test_steps_that_could_be_misread():
    blank, ranges = dw.SpinSystem([10]).run("Iz", []), {"τ": 0.01, "θ": (0, 360, 90)}
    with pytest.raises(dw.DropsError, match=r"Write \(τ - 2ms\) for a difference"):
        dw.DropsWidget(blank, steps="90x - τ - 2ms", parameters=ranges)
    for steps in ("θx", "(90 τ)x", "RX(90)"):
        with pytest.warns(dw.DropsWarning, match="radians"):
            dw.DropsWidget(blank, steps=steps, parameters=ranges)


def test_other_changes_may_come_with_the_values():
    widget = dw.DropsWidget(dw.SpinSystem([10]).run("Ix", []), steps="τ", parameters={"τ": 0.1})
    widget.set_state({"offsets": [25], "values": {"τ": 0.01}})
    close(shown(widget), dw.operator("Iy"))
    widget.parameters = {"τ": (0, 1, 0.02)}
    close(shown(widget), dw.operator("-Ix"))
    assert widget.parameters == {"τ": (0, 1, 0.02)}


def test_lists_of_formulas_are_kets_and_matrices():
    ranges = {"θ": (0, 3, 1)}
    close(shown(dw.DropsWidget([["θ", 2], [2, "-θ"]], parameters=ranges)), dw.operator("Z + 2 X"))
    ket = dw.DropsWidget(["cos(θ/2)", "-i sin(θ/2)"], parameters=ranges)
    close(shown(ket), turned(1) + np.eye(2) / 2)
    with pytest.raises(dw.DropsError):
        dw.DropsWidget({"XX": "θ", "ZI": "2θ"}, parameters=ranges)


def test_the_editor_keeps_a_formula():
    blank = dw.SpinSystem([0, 0]).run("|00>", "RY(1)[1]")
    widget = dw.DropsWidget(blank, parameters={"θ": (0, 4)})
    for change in [("choose", 0), ("number", "2θ", "radians"), ("spin", 2, 0), ("add", "H[1]")]:
        assert edit(widget, *change) == ""
    widget.values = {"θ": np.pi / 2}
    edit(widget, "undo")
    assert widget._editor["sequence"]["script"] == "RY(2θ)[2]"
    close(shown(widget), dw.operator("|01>"))


def test_the_editor_adds_controls():
    widget = dw.DropsWidget(dw.SpinSystem([0] * 3).run("|000>", "H[2]"))
    edit(widget, "choose", 0)
    edit(widget, "number", 2, "controls")
    assert widget.run.to_text() == "CCH[1,3,2]"


def test_text_reads_back_and_new_text_keeps_the_sliders():
    widget = dw.DropsWidget(f"a ({TURN})", parameters={"θ": (0, 3, 1.234), "a": 2})
    assert rebuilt(widget).values == {"θ": 1.234, "a": 2}
    widget.operator = "Iz"
    assert (widget.values, widget._sliders) == ({}, [])
    widget.operator = "a Ix"
    close(shown(widget), dw.operator("2 Ix"))
    widget.update(lambda b: turned(b), parameters={"b": 1})
    close(shown(widget), turned(1))


def test_stills_films_and_pages_have_the_values(tmp_path):
    widget = dw.DropsWidget("Δ Z + g X", parameters={"Δ": (-2, 2), "g": 0.25})
    assert widget._view.look.values == "g = 0.25"
    widget.save(tmp_path / "a.gif", seconds=0.2)
    widget.save(tmp_path / "a.png", frames=[0, 50, -1], dpi=40)
    assert dw.plot(TURN, parameters={"θ": (0, 3)}, values={"θ": 1}).figure


@pytest.mark.parametrize(
    ("x", "options", "words"),
    [
        (TURN, {}, "parameters="),
        ("α|0> + β|1>", {}, "parameters="),
        (TURN, {"parameters": {"θ": (1, 1)}}, "must rise"),
        (TURN, {"parameters": {"θ": (0, 1, 0.1, 2)}}, "not 4 numbers"),
        (TURN, {"parameters": {"θ": (0, 1, 2)}}, "outside its range"),
        (TURN, {"parameters": ["θ"]}, "is a dict"),
        (TURN, {"parameters": {"θ": 1, "theta": 2}}, "spellings of one"),
        (TURN, {"parameters": {"θ": 1, "φ": 2}}, "no parameter 'φ'"),
        (TURN, {"parameters": {"θ": 1}, "values": {"θ": 3}}, "runs from 0 to 2"),
        (TURN, {"parameters": {"θ": np.nan}}, "finite"),
        (TURN, {"parameters": {"θ": "__import__('os')"}}, "no number"),
        ("Iz", {"values": {"θ": 3}}, "no parameter"),
        (np.eye(2), {"parameters": {"θ": 1}}, "no parameter"),
        (rabi, {"parameters": {"Ω": 1}}, "also takes Δ"),
        (rabi, {"parameters": {"d": 1}}, "by name"),
    ],
)
def test_bad_parameters_are_refused(x, options, words):
    with pytest.raises(dw.DropsError, match=words):
        dw.DropsWidget(x, **options)


@pytest.mark.parametrize(
    "step",
    [dw.Pulse, lambda θ: dw.Pulse(90, θ), lambda θ: dw.Repeat([dw.Pulse(θ / 2)], 2)],
)
def test_radians_that_a_pulse_reads_as_degrees_are_noticed(step):
    def run(θ):
        return dw.SpinSystem([0]).run("Iz", [step(θ)])

    view = dw.DropsWidget(run, parameters={"θ": (0, 6.28, 1.2)})._view
    assert "math.degrees(θ)" in " ".join(view.scene.notices)
    with pytest.warns(dw.DropsWarning, match="range in radians"):
        dw.Exercise(run, parameters={"θ": (0, np.pi)})
    for function, span in [(run, (0, 360, 1.2)), (lambda θ: run(np.degrees(θ)), (0, np.pi, 1.2))]:
        assert dw.DropsWidget(function, parameters={"θ": span})._view.scene.notices == []


def test_errors_say_how_to_use_a_parameter():
    with pytest.raises(dw.DropsError, match="a function that returns the run"):
        dw.SpinSystem([0]).run("Iz", "(theta)x")
    with pytest.raises(dw.DropsError, match="return the state"):
        dw.DropsWidget(lambda Δ: np.float64(Δ), parameters={"Δ": 1})
    with pytest.raises(dw.DropsError, match="Cannot read 'theta'"):
        dw.DropsWidget("cos(theta) Iz")


def test_axis_cannot_pass_the_time_off_as_a_parameter():
    run, spans = dw.SpinSystem([0]).run("Iz", []), {"θ": (0, np.pi)}
    widget = dw.DropsWidget(run, steps="RY(θ)[1]", parameters=spans)
    for ask in (
        lambda: setattr(widget, "axis", "θ"),
        lambda: dw.DropsWidget(run, parameters=spans, axis="θ"),
    ):
        with pytest.raises(dw.DropsError, match="returns the final state"):
            ask()
    assert dw.DropsWidget("θ Iz", parameters=spans, axis="θ").axis == "θ"
