"""What a student does in a view is stored, and comes back."""

import json
from pathlib import Path

import pytest
from support.editing import edit

import dropswidget as dw
from dropswidget._exercises.work import key_of

SAVED = Path(__file__).parents[1] / "data" / "work-version-1.ipynb"
MAKERS = {
    "name": (lambda: dw.Exercise("Ix", hints=["?"]), {"answer": "X/2", "hints_shown": 1}),
    "rotate": (lambda: dw.Exercise("I1z - I2y", "Fz"), {"rotate_x": 90, "rotate_spins": [2]}),
    "number": (lambda: dw.Exercise(number=0.025, unit="s"), {"answer": "25 ms"}),
    "choice": (lambda: dw.Exercise("Ix", choices=["Iy", "Ix"]), {"answer": "B"}),
    "symbols": (
        lambda: dw.Exercise("a Ix", parameters={"a": 1}),
        {"answer": "Ix a", "values": {"a": 2}},
    ),
    "steps": (lambda: dw.examples.puzzle("GHZ"), {"answer": "H[1], CNOT[1,2], CNOT[2,3]"}),
}


def tell(widget, **report):
    widget._take_report(widget, json.loads(json.dumps(report)), [])


@pytest.mark.parametrize("kind", MAKERS)
def test_work_comes_back_with_its_verdict(kind):
    make, entered = MAKERS[kind]
    first, second = make().widget, make()
    assert first._work is None
    first.set_state(entered | {"_checks": 1})
    tell(second.widget, work=first._work)
    assert second.widget._exercise == first._exercise
    assert second.widget._exercise["feedback"] == "Correct."
    assert second.widget._work == first._work
    assert second.check()


def test_the_work_in_a_saved_notebook_of_version_1_is_found_and_right():
    for cell in json.loads(SAVED.read_text(encoding="utf-8"))["cells"][1:]:
        exercise = eval("".join(cell["source"]), {"dw": dw})  # noqa: S307
        tell(exercise.widget, work=cell["metadata"]["dropswidget"][key_of(exercise._problem)])
        assert exercise.check()


def test_a_changed_exercise_has_another_key_but_a_reworded_one_keeps_it():
    def key(*arguments, **more):
        return key_of(dw.Exercise(*arguments, **{"name": "q1"} | more)._problem)

    keys = [key("Ix"), key("-Ix"), key("2 Ix"), key("Ix", "Iz"), key("Ix", name="q2")]
    keys += [key(number=1), key(number=2), key("Ix", "Iz", system=dw.SpinSystem([5]))]
    assert len(set(keys)) == len(keys)
    assert key("X/2", prompt="Name it.", hints=["Red."]) == keys[0]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"version": 2}, "newer"),
        ({"version": "1"}, "damaged"),
        ({"angles": [1]}, "damaged"),
        ({"values": 3}, "damaged"),
        ({"answer": "<step 1>"}, "damaged"),
    ],
)
def test_damaged_or_newer_work_is_left_alone(change, words):
    first, second = dw.examples.puzzle(1).widget, dw.examples.puzzle(1).widget
    edit(first, "add", "90x")
    tell(second, work=first._work | change)
    edit(second, "add", "90y")
    assert words in second._keeping["notice"]
    assert second._work is None


def test_an_answer_from_code_does_not_destroy_work():
    exercise = dw.examples.puzzle(1)
    widget = exercise.widget
    edit(widget, "add", "90y")
    assert widget._keeping["inCode"] == "none"
    exercise.check("90 x")
    widget.set_state({"hints_shown": 1})
    assert (widget._keeping["inCode"], widget._keeping["canReturn"]) == ("same", True)
    assert widget._work["answer"] == "90y"
    widget.set_state({"_returns": 1})
    assert (widget._keeping["inCode"], widget._keeping["canReturn"]) == ("other", False)
    for code, standing in [('"90° y"  # mine', "same"), ("'90x'", "other"), ("...", "none")]:
        tell(widget, code=code)
        assert widget._keeping["inCode"] == standing
