import itertools

import numpy as np
import pytest
from support.truth import word

import dropswidget as dw
from dropswidget import Delay, Exercise, Pulse

PAIR = dw.SpinSystem([0, 0], {(1, 2): 10})


@pytest.mark.parametrize(
    ("answer", "feedback"),
    [
        ("2 I1x I2z", "Correct."),
        (2.01 * word("xz"), "Correct."),
        (dw.decompose("2 I1x I2z", "multipole"), "Correct."),
        ("-2 I1x I2z", "Not yet. The shape is right, but the sign is wrong."),
        ("2i I1x I2z", "Not yet. The shape is right, but the phase (the colour) is wrong."),
        ("I1x I2z", "Not yet. The shape is right, but the size is too small."),
        (
            "-4 I1x I2z",
            "Not yet. The shape is right, but the sign is wrong and the size is too large.",
        ),
        ("2 I1z I2x", "Not yet. This is the right operator on the wrong spins."),
        ("I1x", "Not yet. Should be empty: droplet {1}. Should not be empty: droplet {1,2}."),
        (
            "2 I1x I2x",
            "Not yet. Different from the target: droplet {1,2}. "
            "Your operator has coherence order 0 and ±2, which should not be there.",
        ),
        ("0", "Not yet. Your operator is zero."),
        (None, "There is no answer yet."),
    ],
)
def test_feedback(answer, feedback):
    verdict = Exercise("2 I1x I2z").check(answer)
    assert (verdict.feedback, bool(verdict)) == (feedback, feedback == "Correct.")


@pytest.mark.parametrize("answer", ["I1q", "I3z", np.eye(8), ["I1z", "I2z"], [Pulse(90)], 5, ...])
def test_an_unreadable_answer_is_wrong_with_the_reason(answer):
    verdict = Exercise("2 I1x I2z").check(answer)
    assert (verdict.correct, verdict.overlap) == (False, None)
    assert len(verdict.feedback) > 20


def test_the_teacher_decides_what_matters():
    for scale, phase in itertools.product([False, True], repeat=2):
        exercise = Exercise("I1x", up_to_scale=scale, up_to_phase=phase)
        verdicts = [
            bool(exercise.check(answer)) for answer in ("3 I1x", "-i I1x", "-3 I1x", "0", "I1y")
        ]
        assert verdicts == [scale, phase, scale and phase, False, False]
    assert Exercise("I1x", tolerance=0.2).check("I1x + 0.1 I1y")
    assert not Exercise("Id/2 + 1e-5 I1z").check("Id/2 - 1e-5 I1z")


def test_rotations_and_sequences_with_limits():
    assert Exercise("-I1y", "I1z").check([Pulse(90, "x")])
    assert not Exercise("-I1y", "I1z").check(Pulse(90, "-x"))
    exercise = Exercise("2 I1y I2z", "I1z", system=PAIR, max_pulses=1, max_duration=0.05)
    assert exercise.check([Pulse(90, "y"), Delay(0.05)])
    for answer, words in [
        (
            [Pulse(45, "y"), Pulse(45, "y"), Delay(0.05)],
            "reach the target, but.*2 pulses; the limit is 1",
        ),
        ([Pulse(90, "y"), Delay(0.25)], "takes 250 ms; the limit is 50 ms"),
        ([Pulse(90, "y"), dw.Evolve("pi I1z I2z", 1)], "Evolve is not allowed"),
        ("2 I1y I2z", "list of steps"),
        (PAIR.run("2 I1y I2z", []), "Should be empty"),
    ]:
        with pytest.raises(AssertionError, match=words):
            assert exercise.check(answer)


def test_a_bare_assert_fails_with_the_feedback_and_nothing_else_raises():
    scope = {"exercise": Exercise("I1x")}

    def run(source):
        # Compiled here, because pytest rewrites the asserts of this file.
        exec(compile(source, "cell", "exec"), scope)  # noqa: S102

    with pytest.raises(
        AssertionError, match=r"^Not yet\. The shape is right, but the sign is wrong\.$"
    ):
        run("assert exercise.check('-I1x')")
    with pytest.raises(AssertionError, match="^mine$"):
        run("assert exercise.check('-I1x'), 'mine'")
    run("v = exercise.check('-I1x')\nassert not v\nassert v or True\nseen = 1 if v else 2")
    assert scope["seen"] == 2


def titles(exercise):
    return [panel["title"] for panel in exercise.widget._scene["panels"]]


def test_a_prediction_hides_its_target_until_it_is_solved():
    exercise = Exercise(PAIR.run("I1x", [Delay(0.05)]))
    assert "50 ms" in exercise.widget._exercise["prompt"]
    assert not exercise.check("2 I1x I2z")
    assert titles(exercise) == ["Start", "Yours"]
    assert exercise.check("2 I1y I2z")
    assert titles(exercise) == ["Start", "Yours", "Target"]


def test_the_widget_withholds_terms_and_unopened_hints():
    exercise = Exercise("I1x", hints=["first", "second"])
    widget = exercise.widget
    widget.set_state({"show_terms": True, "hints_shown": 1, "answer": "I1x + I1y"})
    assert [panel["sectors"] is None for panel in widget._scene["panels"]] == [False, True]
    assert (widget._exercise["hints"], widget._exercise["hintsLeft"]) == (["first"], 1)
    assert widget._exercise["overlap"] == pytest.approx(0.5**0.5)
    assert not exercise.check()
    widget.answer = "I1x"
    assert exercise.check()


def test_variants_are_pinned_to_their_seed():
    kinds = ["name", "rotate", "sequence", "predict"]
    targets = [
        Exercise.random(kind, seed).target.to_text() for kind in kinds for seed in (1, "Ada")
    ]
    assert targets == [
        "-I2x",
        "I1x",
        "-I1y",
        "-I2x",
        "-2*I1x*I2y",
        "-2*I1z*I2x",
        "-2*I1x*I2y",
        "-2*I1z*I2x",
    ]
    assert (
        len({Exercise.random("name", seed, n_spins=3).target.to_text() for seed in range(30)}) > 20
    )


@pytest.mark.parametrize("seed", range(8))
def test_every_random_sequence_has_a_solution_within_its_limits(seed):
    exercise = Exercise.random("sequence", seed)
    delay = Delay(exercise._case.rules.max_duration)
    assert not exercise.check([])
    phases = itertools.product(["x", "y", "-x", "-y"], repeat=2)
    assert any(exercise.check([Pulse(90, a), delay, Pulse(90, b)]) for a, b in phases)


def test_targets_that_are_zero_or_the_identity():
    nothing = Exercise(PAIR.run("I1z", [Pulse(90), dw.Filter(2)]), up_to_scale=True)
    assert nothing.check("0")
    assert not nothing.check("I1x")
    assert Exercise(PAIR.run("Id/2", [Pulse(90)])).check("0.501 Id")


def test_a_receiver_or_a_cycle_gets_round_no_limit():
    flipped = dw.SpinSystem([0]).run("I1z", [], receiver="-x")
    assert not Exercise("-I1z", "I1z", max_pulses=0).check(flipped)
    assert not Exercise("I1z", "I1z + I2z").check([Pulse(180, ["x", "z"], spins=2)])


def test_the_statement_has_what_decides_the_answer():
    steps = [Pulse(90, ["x", "y"]), dw.Evolve("3 I1z", 1)]
    statement = repr(Exercise(PAIR.run("I1z", steps, receiver=[0, 90])))
    for fact in ("phases x, y", "3*I1z rad/s", "receiver 0°, 90°", "J1,2 = 10 Hz"):
        assert fact in statement
    assert Exercise("I1x", "I1x", max_duration=1 / 60).check([Delay(0.0166667)])


def test_answers_in_code_and_in_the_widget_take_turns():
    rotate = Exercise("-I1y", "I1z")
    widget = rotate.widget
    rotate.check("I1x")
    widget.set_state({"rotate_x": 90, "_checks": 1})
    widget.set_state({"show_terms": True})
    assert widget._exercise["feedback"] == "Correct."
    name = Exercise("I1x")
    name.widget.set_state({"answer": "I1x"})
    name.check("I1y")
    assert name.widget.answer == "I1y"
    name.check(word("x"))
    assert name.check()


@pytest.mark.parametrize(("name", "value"), [("connected", True), ("keep", [1])])
def test_how_an_answer_is_looked_at_does_not_change_its_verdict(name, value):
    exercise = dw.Exercise("|++>", "|00>")
    setattr(exercise.widget, name, value)
    assert not exercise.check().correct
    exercise.widget.rotate_y = 90
    assert exercise.check().correct
