"""Problems as real sheets set them: right spellings, and usual mistakes with their feedback."""

import numpy as np
import pytest
import sympy
from qiskit import QuantumCircuit
from qiskit.circuit import Parameter
from support.editing import edit
from support.truth import close

import dropswidget as dw
from dropswidget import Exercise

THETA = sympy.Symbol("theta")
ANGLE = {"θ": (0, 2 * np.pi)}
ANTIPHASE = ["2 I1z I2y", "2 I1y I2z", "I1y", "2 I1x I2z", "-2 I1y I2z"]


def turn():
    return Exercise(
        lambda θ: dw.SpinSystem([0]).run("Iz", [dw.Pulse(np.degrees(θ), "x")]), parameters=ANGLE
    )


def coupling():
    return Exercise(
        lambda J, τ: dw.SpinSystem([0, 0], {(1, 2): J}).run("I1x", [dw.Delay(τ)]),
        parameters={"J": (5, 20), "τ": (0, 0.1)},
    )


def echo():
    ranges = {"Ω": (-50, 50), "τ": (0.01, 0.1)}
    return Exercise(
        "Ix", "Ix", system=lambda Ω: dw.SpinSystem([Ω]), parameters=ranges, min_duration="2τ"
    )


def rotation_circuit():
    circuit = QuantumCircuit(1)
    circuit.ry(2 * Parameter("θ"), 0)
    return circuit


PROBLEMS = {
    "turn": (
        turn(),
        [
            "cos θ Iz − sin θ Iy",
            r"I_z\cos(\theta) + I_y\cos(\theta + \pi/2)",
            "exp(-i theta Ix) Iz exp(i theta Ix)",
            lambda θ: np.cos(θ) * dw.operator("Iz") - np.sin(θ) * dw.operator("Iy"),
            sympy.Matrix([[1, 0], [0, -1]]) * sympy.cos(THETA) / 2
            + sympy.Matrix([[0, 1], [-1, 0]]) * sympy.I * sympy.sin(THETA) / 2,
        ],
        {"cos θ Iz + sin θ Iy": "At θ = ", "-Iy": "At θ = ", "cos φ Iz": "The symbols here: θ"},
    ),
    "coupling": (
        coupling(),
        [
            "I1x cos(πJτ) + 2 I1y I2z sin(πJτ)",
            "cos(pi*J*tau)*Ix + sin(pi*J*tau)*2*Iy*Sz",
            "Ix cos πJτ + 2IySz sin πJτ",
        ],
        {
            "I1x sin(πJτ) + 2 I1y I2z cos(πJτ)": "At J = ",
            "I1x cos(2πJτ) + 2 I1y I2z sin(2πJτ)": "τ = ",
        },
    ),
    "echo": (
        echo(),
        ["τ, 180x, τ", "tau → 180-x → tau", "τ/2, 180y, τ, 180y, τ/2", "100ms, 180x, 100ms"],
        {
            "2τ": "At Ω = ",
            "180x": "must take",
            "τ, 180y, τ": "sign is wrong",
            "τ, 180x, 2τ": "At Ω",
        },
    ),
    "null": (
        Exercise(number="1/(4τ)", unit="Hz", parameters={"τ": (0.001, 0.1)}),
        ["1/(4τ)", "0.25/tau Hz", r"\frac{1}{4\tau}", "π/(2τ) rad/s", "ν = 1/(4000τ) kHz"],
        {"π/(2τ)": "hertz and radians", "1/(2τ)": "factor of 2", "4τ": "reciprocal", "25": "At τ"},
    ),
    "delay": (
        Exercise(number=1 / 290, unit="s"),
        ["3.448 ms", "3.4ms", "1/(2*145)", 0.00345, "3448 µs", sympy.Rational(1, 290), "3.45e-3 s"],
        {"3.448": "power of ten", "290 Hz": "is a time", "3,4 ms": "point", "3.2 ms": "close"},
    ),
    "angle": (
        Exercise(number=90, unit="°"),
        ["90", "90°", "pi/2 rad", "90 deg"],
        {"pi/2": "degrees and radians", "-90": "sign"},
    ),
    "orders": (
        Exercise("2 I1x I2y", number=[0, 2, -2]),
        ["0, ±2", "{-2, 0, 2}", "p = 0 and p = +/-2", {0, 2, -2}, "2 0 −2", np.array([2, -2, 0])],
        {
            "0, 2": "lack 1 value",
            "±1": "Not among them: 1 and -1",
            "0, ±2, 1": "Not among them: 1.",
        },
    ),
    "vector": (
        Exercise(number="0, 0, 1"),
        ["(0, 0, 1)", [0, 0, 1.0], "0:0:|-1|"],
        {"(1, 0, 0)": "number 1 and 3", "0, 1": "Give 3 numbers"},
    ),
    "which gate": (Exercise(np.diag([1, 1j])), ["S", "P(pi/2)", "T, T"], {"S†": "Not yet"}),
    "offset": (
        Exercise(
            lambda Ω, t: dw.SpinSystem([Ω / 2 / np.pi]).run("Ix", [dw.Delay(t)]),
            parameters={"Ω": (1, 50), "t": (0.01, 0.2)},
        ),
        ["cos(Ωt) Ix + sin(Ωt) Iy", "Ix cos Ωt + Iy sin Ωt", "(e^(-iΩt) Ip + e^(iΩt) Im)/2"],
        {"cos(Ωt) Ix - sin(Ωt) Iy": "sense of rotation", "cos(Ω+0)t Ix": "Add brackets"},
    ),
    "picture": (
        Exercise("2 I1y I2z", choices=ANTIPHASE),
        ["B", "(b)", "2IySz"],
        {"A": "A is that of 2 I1z I2y. This is the right operator on the wrong spins", 1: "letter"},
    ),
    "spectrum": (
        Exercise("2 I1y I2z", choices=ANTIPHASE, shown_as="spectra"),
        ["B", "b", dw.operator("2 I1y I2z")],
        {"A": "another spin", "C": "antiphase", "E": "upside down", "H": "A to E"},
    ),
    "swap": (
        Exercise("β|0> + α|1>", "α|0> + β|1>", palette="gates", parameters={"α": 0.6, "β": 0.8}),
        ["X", "H, Z, H", "RX(pi)"],
        {"Y": "phase", "H": "wrong size"},
    ),
    "any ket": (
        Exercise("cos θ|0> + sin θ|1>", "|0>", palette="RY", parameters=ANGLE),
        ["RY(2θ)", "ry(theta), ry(theta)", rotation_circuit()],
        {"RY(θ)": "At θ", "RX(2θ)": "not allowed"},
    ),
    "three terms": (
        Exercise("(|00> + |01> + |10>)/sqrt(3)", "|00>", palette=["RY", "X", "CH"]),
        [
            "RY(2 acos(1/sqrt(3)))[1], CH[1,2], X[1]",
            "Ry(1.231)[2], X[2], CH(2,1), X[2]",
            "RY(109.5°)[1], CH[1,2], X[1]",
        ],
        {"RY(pi/2)[1], CH[1,2], X[1]": "wrong size", "RY(1.91)[1], CH[1,2]": "|11⟩ should not"},
    ),
    "Fredkin": (
        Exercise("Fredkin[1,2,3]", n_spins=3, palette=["CNOT", "Toffoli"]),
        [
            "CNOT[3,2], Toffoli[1,2,3], CNOT[3,2]",
            "CX(2,3), CCX(1,3,2), CX(2,3)",
            "CCX, CCX[1,3,2], CCX",
        ],
        {"Fredkin": "not allowed", "CNOT[3,2], Toffoli": "wrong thing to"},
    ),
    "minus one": (
        Exercise(-np.eye(2), palette=["X", "Y", "Z"], up_to_phase=False),
        ["Z, X, Z, X", "X, Y, X, Y", "z; y; z; y"],
        {"X, X": "global phase", "Z": "wrong phase"},
    ),
}


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_problem(name):
    exercise, rights, mistakes = PROBLEMS[name]
    for _ in ("without its view", "with it"):
        for answer in rights:
            exercise.require(answer)
        for answer, words in mistakes.items():
            verdict = exercise.check(answer)
            assert not verdict
            assert words in verdict.feedback
        assert not exercise.check(...)
        exercise._repr_mimebundle_()


def test_the_facts_are_stated_with_their_symbols():
    assert "Offsets: Ω/(2π) Hz" in repr(PROBLEMS["offset"][0])
    assert "Sequence: (θ)x" in repr(turn())
    assert "Sequence: τ\nOffsets: 0, 0 Hz. J1,2 = J Hz" in repr(coupling())
    assert "Offsets: Ω Hz. Take at least 2 τ.\nIt must work for every value of Ω and τ." in repr(
        echo()
    )


def test_both_pictures_follow_the_slider_which_goes_to_where_they_differ():
    widget = Exercise("cos θ Iz + sin θ Ix", parameters=ANGLE).widget
    widget.set_state({"answer": "sin θ Iz + cos θ Ix", "values": {"θ": "pi/4"}})
    for drops in widget._view.on_screen().values():
        close(drops.to_matrix(), dw.operator("(Iz + Ix)/sqrt(2)"))
    assert widget._exercise["match"] < 0.2
    widget.set_state({"_checks": 1})
    assert f"At θ = {widget.values['θ']:.4g}:" in widget._exercise["feedback"]


def test_a_sequence_from_the_editor_holds_for_every_value():
    exercise = Exercise(
        "2 I1y I2z",
        "I1x",
        system=lambda k: dw.SpinSystem([0, 0], {(1, 2): k}),
        parameters={"k": (5, 20)},
    )
    edit(exercise.widget, "add", "1/(2J)")
    exercise.widget.values = {"k": 10}
    assert exercise.widget.steps[0].duration == 0.05
    assert exercise.check()
    assert not exercise.check("50ms")


def test_choices_give_nothing_away():
    for shown_as in ("droplets", "formulas"):
        widget = Exercise("2 I1y I2z", choices=ANTIPHASE, shown_as=shown_as).widget
        assert all(panel["formula"] is None for panel in widget._scene["panels"])
    assert "I1y" not in widget._exercise["prompt"]


def test_a_spectrum_has_the_lines_of_the_closed_form():
    system = dw.SpinSystem([30, -10], {(1, 2): 8})
    exercise = Exercise(
        "2 I1x I2z", choices=["2 I1x I2z", "I1x"], shown_as="spectra", system=system
    )
    choice = exercise.widget._exercise["choices"][0]
    x = np.linspace(*choice["ends"], len(choice["spectrum"]))
    close(x[[np.argmax(choice["spectrum"]), np.argmin(choice["spectrum"])]], [34, 26], 0.1)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({}, "needs a target"),
        ({"target": "Ix", "choices": ["Iy", "Iz"]}, "0 are"),
        ({"target": "Ix", "choices": ["Ix", "X/2"]}, "2 are"),
        ({"target": "Iz", "choices": ["Iz", "-Iz"], "shown_as": "spectra"}, "same spectrum"),
        ({"target": "Ix", "unit": "s"}, "goes with number"),
        ({"number": "1/J"}, "parameters="),
        ({"number": "2 Hz", "unit": "s"}, "is a time"),
        ({"number": 1, "start": "Iz"}, "nor with a start"),
    ],
)
def test_what_is_no_exercise_is_refused(arguments, words):
    with pytest.raises(dw.DropsError, match=words):
        Exercise(**arguments)
