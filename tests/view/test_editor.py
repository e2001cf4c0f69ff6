import json
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.editing import edit, message

import dropswidget as dw
from dropswidget import Delay, Pulse

CHAIN = dw.SpinSystem([30, -12, 5], {(1, 2): 10, (2, 3): 25})


def opened(steps="90x, 50ms, 90y[2]", **options):
    return dw.DropsWidget(CHAIN.run("I1z", steps), **options)


def script(widget):
    return widget._editor["sequence"]["script"]


def test_steps_is_a_trait_both_ways():
    widget, seen = opened(), []
    widget.observe(lambda change: seen.append((len(change.old), len(change.new))), "steps")
    widget.steps = "90y, 1/(2J(1,2))"
    assert np.allclose(widget.run.final_state, CHAIN.run("I1z", "90y, 50ms").final_state)
    widget.steps += [Pulse(90)]
    edit(widget, "add", "H[3]")
    edit(widget, "choose", 0)
    assert script(widget) == "90y, 1/(2J(1,2)), 90x, H[3]"
    widget.operator = CHAIN.run("I1x", [])
    assert seen == [(3, 2), (2, 3), (3, 4), (4, 0)]
    assert dw.DropsWidget(CHAIN.run("I1z", []), steps="1ms").steps[0].duration == 0.001
    assert dw.DropsWidget("I1z").steps is None
    with pytest.raises(dw.DropsError, match="needs the result of SpinSystem.run"):
        dw.DropsWidget("I1z").steps = "90x"


@pytest.mark.parametrize(
    ("chosen", "change", "result"),
    [
        (9, ("add", "180-y"), "90x, 2ms, CNOT[1,2], 180-y"),
        (0, ("add", "grad 100"), "90x, grad 100, 2ms, CNOT[1,2]"),
        (0, ("move", 2), "2ms, CNOT[1,2], 90x"),
        (2, ("earlier",), "90x, CNOT[1,2], 2ms"),
        (0, ("later",), "2ms, 90x, CNOT[1,2]"),
        (1, ("copy",), "90x, 2ms, 2ms, CNOT[1,2]"),
        (1, ("delete",), "90x, CNOT[1,2]"),
        (0, ("number", "−45.5°", "angle"), "-45.5x, 2ms, CNOT[1,2]"),
        (0, ("number", "x -x", "phase"), "90(x -x), 2ms, CNOT[1,2]"),
        (0, ("number", "10 µs", "duration"), "90x for 10us, 2ms, CNOT[1,2]"),
        (1, ("number", "1/(8J23)", "duration"), "90x, 5ms, CNOT[1,2]"),
        (0, ("spin", 3, 0), "90x[3], 2ms, CNOT[1,2]"),
        (1, ("spin", 2, 0), "90x, 2ms decouple[2], CNOT[1,2]"),
        (2, ("spin", 2, 0), "90x, 2ms, CNOT[2,1]"),
        (2, ("spin", 3, 1), "90x, 2ms, CNOT[1,3]"),
        (2, ("script", "3ms → 90y"), "3ms, 90y"),
    ],
)
def test_each_edit_and_its_way_back(chosen, change, result):
    widget = opened(before := "90x, 2ms, CNOT[1,2]")
    edit(widget, "choose", chosen)
    for action, text in [(change, result), (["undo"], before), (["redo"], result)]:
        assert edit(widget, *action) == ""
        assert script(widget) == text
        assert np.allclose(widget.run.states, CHAIN.run("I1z", text).states)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (("number", "-3ms", "duration"), "at least 0"),
        (("number", "soon", "duration"), "is no time"),
        (("number", "4,5", "angle"), "decimal point"),
        (("number", "1e999", "angle"), "finite"),
        (("number", "x", "shape"), "has no 'shape'"),
        (("spin", 4, 0), "names spin 4"),
        (("script", "90x, 1/(2J)"), "In step 2.*several couplings"),
        (("script", "__import__('os')"), "no step"),
        (("start", "I1z + I4z"), "at character 7"),
        (("frobnicate",), "is no edit"),
    ],
)
def test_a_rejected_edit_changes_nothing_and_says_why(change, words):
    widget = opened(frame=30)
    edit(widget, "choose", 0)
    before = (widget.run, widget.steps, widget._scene, widget.frame, widget._editor["sequence"])
    assert re.search(words, edit(widget, *change))
    assert before == (
        widget.run,
        widget.steps,
        widget._scene,
        widget.frame,
        widget._editor["sequence"],
    )


def test_a_rejected_assignment_changes_nothing():
    widget = opened()
    for value in ("90x[7]", [Pulse(90), "50"], None, 3):
        with pytest.raises(dw.DropsError):
            widget.steps = value
    assert script(widget) == "90x, 1/(2J(1,2)), 90y[2]"


def test_the_droplets_keep_their_place_in_time():
    widget = opened("90x, 50ms, 90y[2]")
    widget.frame = int(np.abs(widget.run.times - 0.025).argmin())
    state, (first, delay, last) = widget.drops.to_matrix(), widget.steps
    for steps in ([first, delay], [Pulse(360), Delay(0), first, delay, last]):
        widget.steps = steps
        assert np.allclose(widget.drops.to_matrix(), state)
    widget.steps = [*widget.steps[:3], Delay(1.0), last]
    assert widget.run.times[widget.frame] == pytest.approx(0.5, abs=0.03)
    widget.steps = [*widget.steps[:3], last]
    assert widget.frame == len(CHAIN.run("I1z", widget.steps[:3])) - 1


def test_a_new_step_is_played_from_its_first_frame_to_its_last():
    widget = opened("90x, 90y")
    edit(widget, "choose", 0)
    edit(widget, "add", "180x")
    assert (widget._editor["sequence"]["plays"][1:], widget.frame) == ((24, 48), 48)


def test_earlier_steps_are_not_worked_out_again_and_a_function_survives_the_text():
    calls = []
    step = dw.Evolve(lambda t: calls.append(t) or f"{t} I1x", 1, max_step=0.1)
    widget = opened([step, Delay(0.01)])
    calls.clear()
    edit(widget, "add", "90x")
    assert script(widget).startswith("<step 1>, ")
    assert edit(widget, "script", "<step 1>, 20ms") == ""
    assert (widget.steps[0], calls) == (step, [])
    json.dumps(widget.get_state("_editor"))


def test_edits_that_come_twice_are_made_once_and_a_drag_is_undone_whole():
    widget, edits = opened(""), [message("add", "90x"), message("add", "90y")]
    widget.set_state({"_edits": edits[:1]})
    widget.set_state({"_edits": [*edits, None, {"action": "delete"}]})
    for angle in (80, 70):
        edit(widget, "number", angle, "angle", gesture="drag")
    assert script(widget) == "90x, 70y"
    edit(widget, "undo")
    assert script(widget) == "90x, 90y"


def test_the_view_s_settings_outlive_an_edit():
    run = CHAIN.run("I1z", "90x, grad 5").ensemble(b1=[0.5, 1])
    widget = dw.DropsWidget(run, member=0, position=0.5, spin_names=["a", "b", "c"], frame=-1)
    widget.offsets = [0, 0, 0]
    widget.steps = "180x"
    assert (widget.member, widget.position, widget.offsets) == (0, None, [0, 0, 0])
    assert (widget.drops.to_text(digits=6), widget.spin_names) == ("-I1y", ["a", "b", "c"])


def test_the_operator_or_the_start_is_typed():
    widget = dw.DropsWidget(np.eye(2))
    assert edit(widget, "start", "2 I1x I2z") == ""
    assert edit(widget, "start", "σ₁ᶻ + I2q").endswith("(at character 9)")
    assert (widget.operator, widget._editor["refusal"]["at"]) == ("2 I1x I2z", 8)
    widget = opened("90y", frame=-1)
    edit(widget, "start", "I2z")
    assert widget.drops.to_text(digits=6) == "I2x"
    edit(widget, "undo")
    assert (widget.drops.to_text(digits=6), widget._editor["operator"]) == ("I1x", "I1z")


def test_a_library_s_circuit_can_be_edited():
    circuit = pytest.importorskip("qiskit").QuantumCircuit(3)
    circuit.h(0)
    circuit.cx(0, 1)
    widget = dw.DropsWidget(circuit)
    assert script(widget) == "H[1], CNOT[1,2]"
    edit(widget, "add", "CNOT[2,3]")
    assert widget.drops.expect(dw.examples.ghz()) == pytest.approx(1)


ACTIONS = ["add", "choose", "number", "spin", "move", "copy", "delete", "undo", "redo", "script"]
VALUES = ["0", "1", "2", "90x", "7ms", "grad 3", "H[2]", "y", "repeat 2 (90x)", "filter(0)", ""]
NAMES = ["0", "1", "angle", "phase", "duration", "strength", "count", "orders"]


@settings(max_examples=25)
@given(st.lists(st.tuples(*map(st.sampled_from, (ACTIONS, VALUES, NAMES))), max_size=15))
def test_whatever_is_pressed_the_picture_is_that_of_the_text(edits):
    widget = opened()
    widget.set_state({"_edits": [message("choose", 1), *(message(*one) for one in edits)]})
    fresh = CHAIN.run("I1z", script(widget))
    assert np.allclose(widget.drops.to_matrix(), fresh.states[widget.frame])
