import ast

import numpy as np
import pytest
from support.editing import edit

import dropswidget as dw
from dropswidget import Delay, Exercise, Gate, Pulse, Repeat, Together

PAIR = dw.SpinSystem([0, 0], {(1, 2): 10})
BELL, CNOT = dw.examples.bell(), np.eye(4)[[0, 1, 3, 2]]


def antiphase(**options):
    return Exercise("2 I1y I2z", "I1z", system=PAIR, max_pulses=1, max_duration=0.05, **options)


def test_a_sequence_may_be_text():
    assert antiphase().check("90y, 1/(2J)")
    assert antiphase().check("90°y[1] → repeat 2 (25 ms)")
    assert "In step 2, '1/(2K)'" in antiphase().check("90y, 1/(2K)").feedback
    rotate = Exercise("-I1y", "I1z", up_to_scale=True)
    assert [bool(rotate.check(text)) for text in ("90x", "-I1y", "-Y", "X")] == [1, 1, 1, 0]
    assert "In step 2" in rotate.check("90x, 90q").feedback


@pytest.mark.parametrize(
    ("first", "words"),
    [
        (Repeat([Pulse(45, "y")], 2), "2 pulses; the limit is 1"),
        (Repeat([Repeat([Pulse(15, "y")], 3)], 2), "6 pulses; the limit is 1"),
        (Together([Pulse(90, "y", 1), Pulse(90, "y", 2)]), "2 pulses; the limit is 1"),
        (Together([Pulse(90, "y"), Delay(0.2)]), "takes 250 ms"),
        (Gate("X + 0 Z", [1], label="90° y"), "Gate is not allowed"),
        (Repeat([Together([Gate(CNOT)])], 1), "Gate is not allowed"),
        (Repeat([Pulse(90, "y", shape=[1, 1], duration=1e-9)], 1), "shape is not allowed"),
        (Together([Pulse(90, ["y", "y"])]), "phase cycle is not allowed"),
        (Delay(0, decouple=2), "Decoupling is not allowed"),
    ],
)
def test_no_group_gate_or_shape_gets_round_a_limit(first, words):
    assert words in antiphase().check([first, Delay(0.05)]).feedback


def test_a_circuit_takes_the_named_gates_and_counts_them():
    exercise = Exercise(BELL, "|00>", palette="gates", max_pulses=2)
    assert "Find a circuit" in repr(exercise)
    assert exercise.check("H[2], CNOT[2,1]")
    assert exercise.check([Gate(np.array([[1, 1], [1, -1]]) / 2**0.5, 1), Gate(CNOT)])
    assert "4 gates; the limit is 2" in exercise.check("repeat 3 (H[1]), CNOT[1,2]").feedback
    whole = dw.SpinSystem([0, 0]).run("Id", "H[1], CNOT[1,2]").propagator
    assert "not allowed" in exercise.check([Gate(whole, label="CNOT")]).feedback
    assert "Pulse is not allowed" in exercise.check("90y[1], CNOT[1,2]").feedback


def test_the_palette_binds_the_editor_and_the_check_alike():
    exercise = antiphase(palette=["90y[1]", "90x", "1/(2J)"])
    widget = exercise.widget
    assert [o["text"] for o in widget._editor["sequence"]["offers"]] == ["90y[1]", "90x", "1/(2J)"]
    assert "'90y[2]' is not allowed" in edit(widget, "add", "90y[2]")
    assert (edit(widget, "add", "90x"), edit(widget, "spin", 2, name=0)) == ("", "")
    assert widget._editor["sequence"]["card"]["fields"] == []
    assert "not allowed" in edit(widget, "number", 45, name="angle")
    assert "part of the question" in edit(widget, "start", "2 I1y I2z")
    assert exercise.check([Pulse(-90, 270, 1), Delay(0.05)])
    for answer in ("90y, 50ms", "90y[1], 25ms, 25ms", "90y[1], 50ms, grad 1"):
        assert "not allowed" in exercise.check(answer).feedback
    with pytest.raises(dw.DropsError, match="In palette, 'pulse'.*Did you mean 'pulses'"):
        antiphase(palette="pulse")


@pytest.mark.parametrize("target", [CNOT, 1j * CNOT, "CNOT", "cx[1, 2]", Gate(CNOT, [1, 2])])
def test_a_gate_is_reached_up_to_a_global_phase(target):
    exercise = Exercise(target, system=PAIR)
    assert (exercise.kind, exercise.start) == ("gate", None)
    assert exercise.check("90-y[2], 1/(2J), 90-z, 90y[2]")
    assert not exercise.check("90-y[2], 1/(2J), 90y[2]")
    assert "wrong spins" in exercise.check("90-y[1], 1/(2J), 90-z, 90y[1]").feedback
    assert "Filter is not allowed" in exercise.check("filter(0)").feedback


def test_a_gate_s_picture_matches_the_target_when_it_is_right():
    widget = Exercise("CZ", system=PAIR).widget
    widget.steps = "1/(2J), 90-z"
    widget.frame = -1
    yours, target = (drops.to_matrix() for drops in widget._view.on_screen().values())
    assert np.allclose(yours, target)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"target": "I1x", "system": PAIR}, "not unitary.*needs a start"),
        ({"target": "CNOT"}, "system= or n_spins="),
        ({"target": "CNOT", "start": "|00>"}, "leave start out"),
        ({"target": "CZ", "system": dw.SpinSystem([0, 0], t2=1)}, "With relaxation"),
    ],
)
def test_a_gate_that_cannot_be_asked_for(arguments, words):
    with pytest.raises(dw.DropsError, match=words):
        Exercise(**arguments)


def test_the_sequence_plays_with_its_use_of_the_limits():
    exercise = antiphase()
    widget = exercise.widget
    for text in ("90y", "1/(2J)", "1/(4J)"):
        edit(widget, "add", text)
    assert [(u["words"], bool(u["fault"])) for u in widget._exercise["usage"]] == [
        ("1 of 1 pulse", False),
        ("75 ms of 50 ms", True),
    ]
    edit(widget, "delete")
    widget.set_state({"frame": 24, "_checks": 1})
    assert widget._view.on_screen()["Yours"].to_text(digits=6) == "I1x"
    assert widget._exercise["feedback"] == "Correct."
    exercise.check("90x")
    assert [step.to_text() for step in widget.steps] == ["90x"]
    edit(widget, "undo")
    assert exercise.check()
    with pytest.raises(dw.DropsError, match="needs the result"):
        widget.couplings = {(1, 2): 1}


@pytest.mark.parametrize(
    ("make", "entered"),
    [
        (lambda: Exercise("I1x"), {"answer": r"\frac{1}{2} \sigma_x"}),
        (lambda: Exercise(PAIR.run("I1z", "90y")), {"answer": "I1x"}),
        (lambda: Exercise("I1y + I2z", "I1z + I2x"), {"rotate_x": -90, "rotate_y": -90}),
        (lambda: Exercise("I1z + I2x", "I1z + I2z"), {"rotate_y": 90, "rotate_spins": [2]}),
        (lambda: Exercise("I1x", "I1z", dims=[3]), {"rotate_y": 90}),
        (antiphase, {"steps": "90y[1], 50ms"}),
        (lambda: Exercise("CZ", system=PAIR), {"steps": "50ms, 90-z"}),
    ],
)
def test_the_line_to_paste_passes_a_fresh_exercise(make, entered):
    widget = make().widget
    assert widget._exercise["line"] == ""
    for name, value in entered.items():
        setattr(widget, name, value)
    make().require(ast.literal_eval(widget._exercise["line"].removeprefix("answer = ")))


def test_require_raises_with_the_feedback_anywhere():
    exercise = Exercise("I1x")
    assert exercise.require("I1x").correct
    for answer, words in [("-I1x", "the sign is wrong"), (..., "no answer yet")]:
        with pytest.raises(AssertionError, match=words):
            exercise.require(answer)


def test_a_late_start_is_no_way_to_a_delay():
    system = dw.SpinSystem([0, 0], {(1, 2): 10})
    exercise = dw.Exercise("2 I1y I2z", "I1x", system=system, palette=["90z"])
    assert "could hide a delay" in exercise.check("together starts=(50ms) (90z[2])").feedback


def test_a_small_multiple_of_a_pauli_matrix_is_no_pulse():
    exercise = dw.Exercise("0.5 X", "0.5 Z")
    assert exercise.check("0.5 X") and exercise.check("90 Y")


def test_a_target_of_zero():
    exercise = dw.Exercise("0", "I1z", system=dw.SpinSystem([0, 0]))
    assert exercise.check(["90x", "grad 100"])
    assert "Should be empty: droplet {1}. " in exercise.check("90x").feedback


def test_a_circuit_as_the_target():
    exercise = dw.Exercise("H[2], CZ[1,2], H[2]", n_spins=3, palette="CX")
    assert exercise.check("CNOT[1,2]")


def test_a_prediction_is_told_all_that_decides_it():
    system = dw.SpinSystem([0, 0], {(1, 2): 10})
    cycled = system.run("I1z", "90(x y)")
    runs = [cycled, *cycled.scans, cycled.ensemble(b1=[0.5, 1]), cycled.ensemble(b1=[0.5, 2])]
    texts = ['gate "X"[1]', 'gate "Z"[1]', "together (90x[1], 90y[2])"]
    runs += [system.run("I1z", t) for t in [*texts, "together starts=(0s 1s) (90x[1], 90y[2])"]]
    assert len({repr(dw.Exercise(run)) for run in runs}) == len(runs)


def test_a_delay_that_is_lengthened_inside_its_group_counts_in_full():
    pair = dw.SpinSystem([0, 0], {(1, 2): 10})
    exercise = dw.Exercise("2 I1y I2z", "I1x", system=pair, max_duration=0.01)
    delay = dw.Delay(0.001)
    answer = [dw.Repeat([delay], 2)]
    delay.duration = 0.025
    verdict = exercise.check(answer)
    assert not verdict.correct
    assert "takes 50 ms" in verdict.feedback
