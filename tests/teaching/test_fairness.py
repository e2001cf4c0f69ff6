"""Right answers pass however they are written, and the meter agrees with the verdict."""

import numpy as np
import pytest
from qiskit import QuantumCircuit

import dropswidget as dw
from dropswidget import Exercise

CH = dw.SpinSystem(nuclei=["1H", "13C"], offsets=[10_000, 0], couplings={(1, 2): 145})
GHZ = "(|000> + |111>)/sqrt(2)"


@pytest.mark.parametrize(
    ("target", "right", "wrong"),
    [
        ("|+>", "0.71|0> + 0.71|1>", "0.72|0> + 0.72|1>"),
        ("(|0> + |1> + i|2>)/sqrt(3)", "0.58|0> + .58|1> + 0.58i|2>", "0.6|0> + 0.6|1> + 0.6i|2>"),
        ("0.104 Ix", "0.10 Ix", "0.1 Ix"),
        (
            "cos(54°) I1x + sin(54°) 2 I1y I2z",
            "0.588 I1x + 0.809 2I1yI2z",
            "0.588 I1x + 0.809 I1yI2z",
        ),
        ("cos(30°) Iz", "cos 30° Iz", "cos(30) Iz"),
    ],
)
def test_numbers_count_to_the_digits_typed(target, right, wrong):
    exercise = Exercise(target, dims=[3] if "|2>" in target else None)
    assert exercise.check(right)
    assert not exercise.check(wrong)


def test_a_tighter_tolerance_is_meant():
    assert not Exercise("|+>", tolerance=1e-4).check("0.71|0> + 0.71|1>")


def test_a_gates_phase_is_free_unless_the_teacher_says_otherwise():
    strict = Exercise(-np.eye(2), palette="gates", up_to_phase=False)
    assert "global phase, which counts" in strict.check("X, X").feedback
    assert strict.check("Z, X, Z, X")
    assert Exercise(-np.eye(2), palette="gates").check("X, X")


def test_a_delay_as_the_diagram_prints_it_is_within_the_limit():
    puzzle, steps = dw.examples.puzzle("INEPT"), "90x[H], {0}, 180x, {0}, 90y[I], 90x[S]"
    for delay in ("1.786ms", "1.79ms", "1/(4JCH)", "1/(4 J_{HC})", "1/4J(I,S)"):
        assert puzzle.check(steps.format(delay))
    assert "limit" in puzzle.check(steps.format("1.788ms")).feedback
    assert "no coupling between N and H" in puzzle.check("1/(2JNH)").feedback


def test_a_prediction_states_exact_facts_and_has_no_meter():
    exercise = Exercise(CH.run("I1x", "1/(2J), 1.23456789ms"))
    assert "Start: I1x\nSequence: 1/(2J) → 1.23456789 ms" in repr(exercise)
    exercise.widget.answer = "I1y"
    assert [exercise.widget._exercise[key] for key in ("match", "overlap")] == [None, None]


def test_nuclei_name_their_spins():
    exercise = Exercise(CH.run("2 I1z I2z", "90-x[C]"))
    for answer in ("2HzCy", "2 C_y H_{z}", "2IzSy"):
        assert exercise.check(answer)
    assert Exercise("2HzCy", "2HzCz", system=CH).check("90-x[13C]")


@pytest.mark.parametrize(
    ("exercise", "answer", "words"),
    [
        (Exercise("cos(30°) Iz - sin(30°) Iy"), "cos(30) Iz - sin(30) Iy", "take radians"),
        (
            Exercise("I1z + I2z", up_to_scale=True),
            "Id/4 + 1e-5 (I1z + I2z)",
            "Only the multiple of",
        ),
        (Exercise("-Iy", "Iz"), "88x", "You are close: 3.49% off"),
        (Exercise("|+0>"), "|00>", "Not yet. Your ket lacks 1 basis state."),
        (Exercise("|+>"), "0.6|0> + 0.8|1>", "wrong size for |0⟩ and |1⟩"),
        (
            Exercise(GHZ, "|000>", palette="gates"),
            "H[1], CNOT(1,2)",
            "Not yet. |110⟩ should not be there. Your ket lacks |111⟩.",
        ),
        (
            Exercise(GHZ, "|000>", palette="gates"),
            "H[1], CNOT[1,2], CNOT[1,3], S[2]",
            "not the phase of |111⟩ against |000⟩",
        ),
        (Exercise("CZ", n_spins=2, palette="gates"), "CNOT[1,2]", "wrong thing to |10⟩ and |11⟩"),
        (Exercise("CZ", n_spins=2, palette="gates"), "CS[1,2]", "wrong phase for |11⟩"),
    ],
)
def test_feedback_names_the_cause(exercise, answer, words):
    assert words in exercise.check(answer).feedback


def test_a_qiskit_circuit_is_an_answer():
    circuit = QuantumCircuit(3, global_phase=1)
    circuit.ry(np.pi / 2, 0)
    circuit.cx(0, 1)
    assert not dw.examples.puzzle("GHZ").check(circuit)
    circuit.cx(1, 2)
    circuit.measure_all()
    assert dw.examples.puzzle("GHZ").check(circuit)


@pytest.mark.parametrize(
    ("exercise", "near", "right"),
    [
        (Exercise("-Iy", "Iz"), {"rotate_x": 88}, {"rotate_x": 90}),
        (Exercise("2 I1y I2z"), {"answer": "IySz"}, {"answer": "2IySz"}),
        (Exercise("-Iy", "Iz", max_pulses=1), {"answer": "45x, 45x"}, {"answer": "90x"}),
    ],
)
def test_the_meter_is_full_only_for_a_right_answer(exercise, near, right):
    for entered in (near, right):
        exercise.widget.set_state(entered)
        assert (
            (exercise.widget._exercise["match"] == 1)
            == bool(exercise.check())
            == (entered is right)
        )


def test_each_exercise_has_its_own_variable():
    widget = Exercise("Ix", name="q3").widget
    widget.answer = "Iy"
    assert widget._exercise["line"] == 'q3 = "Iy"'
    with pytest.raises(dw.DropsError, match="variable"):
        Exercise("Ix", name="3 q")
