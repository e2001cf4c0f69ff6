import numpy as np
import pytest
from support.truth import close, word

import dropswidget as dw

cirq = pytest.importorskip("cirq")

A, B, C = cirq.LineQubit.range(3)
CNOT = word("ae") + 2 * word("bx")


@pytest.mark.parametrize(
    ("x", "matrix"),
    [
        (cirq.X(A) * cirq.Z(C) + 0.5j * cirq.Y(B), 4 * word("xez") + 1j * word("eye")),
        (-cirq.Y(B), -2 * word("ey")),
        (cirq.DensePauliString("XI", coefficient=2), 4 * word("xe")),
        (cirq.X(cirq.NamedQubit("b")) * cirq.Z(cirq.NamedQubit("a")), 4 * word("zx")),
        (cirq.Y, 2 * word("y")),
        (cirq.CNOT, CNOT),
        (cirq.CNOT(C, A), word("eea") + 2 * word("xeb")),
        (cirq.Moment(cirq.X(B), cirq.Z(A)), 4 * word("zx")),
        (cirq.X + cirq.Z, 2 * word("x") + 2 * word("z")),
        (cirq.KET_ONE(B) * cirq.KET_ZERO(A), word("ab")),
        (cirq.KET_IMAG, word("e") / 2 + word("y")),
        (cirq.quantum_state([0, 1], qid_shape=(2,)), word("b")),
    ],
    ids=lambda x: type(x).__name__,
)
def test_operators_gates_and_states(x, matrix):
    close(dw.decompose(x).to_matrix(), matrix, 1e-7)


@pytest.mark.parametrize("simulator", ["Simulator", "DensityMatrixSimulator", "CliffordSimulator"])
def test_results_and_steps_keep_their_qubits_numbers(simulator):
    circuit = cirq.Circuit(cirq.H(B), cirq.X(C), cirq.S(B))
    drops = dw.decompose(getattr(cirq, simulator)().simulate(circuit))
    assert list(drops.terms()) == ["Id", "I2y", "I3z", "I2y*I3z"]
    close(drops.expect(cirq.Y(B) * cirq.Z(C)), -1, 1e-6)
    if simulator != "CliffordSimulator":
        steps = dw.decompose(getattr(cirq, simulator)().simulate_moment_steps(circuit))
        close(steps.bloch_vector(steps.spins[0]), [[1, 0, 0], [0, 1, 0]], 1e-6)


def test_operators_grow_to_the_system_that_they_meet():
    close(dw.evolve("|000>", np.pi / 2 * cirq.X(B), [1])[0], -1j * np.eye(8)[2])
    run = dw.SpinSystem([0, 0, 0]).run("|100>", [dw.Gate(cirq.CNOT(A, B))])
    close(run.final_state, word("bba"))
    close(dw.evolve("|10>", cirq.CNOT, [np.pi / 2])[0], [0, 0, 0, -1j])
    with pytest.raises(dw.DropsError, match="no such spin"):
        dw.decompose("I1z").expect(cirq.Z(B))


def test_a_hundred_qubits_and_a_qutrit():
    far = cirq.Z(A) * cirq.X(cirq.LineQubit(99)) + cirq.Y(B)
    assert dw.decompose(far, max_linearity=2).to_text() == "2*I2y + 4*I1z*I100x"
    assert dw.decompose(cirq.XPowGate(dimension=4)).dims == (4,)


def test_what_is_no_operator_is_named():
    import sympy

    circuit = cirq.Circuit(cirq.measure(A))
    for x, message in [
        (circuit, r"cirq's Circuit.*simulate"),
        (cirq.Simulator().run(circuit), "tomography"),
        (cirq.depolarize(0.1), "superoperator"),
        (cirq.X ** sympy.Symbol("t"), "resolve_parameters"),
    ]:
        with pytest.raises(dw.DropsError, match=message):
            dw.decompose(x)


@pytest.mark.parametrize("simulator", [cirq.Simulator, cirq.DensityMatrixSimulator])
def test_a_simulators_qubit_order_does_not_renumber_the_spins(simulator):
    circuit = cirq.Circuit(cirq.X(A), cirq.I(B), cirq.I(C))
    drops = dw.decompose(simulator().simulate(circuit, qubit_order=[B, C, A]))
    close(drops.to_matrix(), word("baa"))
    close(drops.expect(cirq.Z(A)), -1)


def test_a_class_is_told_from_its_objects():
    with pytest.raises(dw.DropsError, match="Rx is a class"):
        dw.decompose(cirq.Rx)
