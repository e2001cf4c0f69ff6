import numpy as np
import pennylane as qml
import pytest
from support.truth import close, word

import dropswidget as dw


@pytest.mark.parametrize(
    "x",
    [
        qml.X(2) @ qml.Y(0),
        qml.Hamiltonian([0.5, 2], [qml.Y(1), qml.Z(2) @ qml.X(0)]),
        qml.CNOT([2, 0]),
        qml.RY(0.3, 2),
        qml.Hermitian(word("yz"), [2, 1]) + qml.Hadamard(0),
        (qml.Y(2) + qml.Identity(0)).pauli_rep,
    ],
    ids=lambda x: type(x).__name__,
)
def test_wire_k_is_spin_k_plus_1(x):
    close(dw.decompose(x).to_matrix(), qml.matrix(x, wire_order=range(3)))


def test_named_wires_large_sums_and_arrays():
    close(dw.decompose(qml.X("b") @ qml.Z("a")).to_matrix(), 4 * word("zx"))
    assert dw.decompose(qml.Z(0) @ qml.X(99), max_linearity=2).to_text() == "4*I1z*I100x"
    close(dw.decompose(qml.numpy.array([0.0, 1.0])).to_matrix(), word("b"))
    assert dw.decompose(qml.TShift(0)).dims == (3,)
    close(dw.evolve("|00>", qml.X(0), [np.pi / 2])[0], [0, 0, -1j, 0])


def test_what_is_no_operator_is_named():
    node = qml.QNode(qml.state, qml.device("default.qubit", wires=1))
    for x, message in [(qml.BitFlip(0.1, 0), "superoperator"), (node, r"QNode.*qml\.state")]:
        with pytest.raises(dw.DropsError, match=message):
            dw.decompose(x)
