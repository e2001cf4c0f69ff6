import numpy as np
import pytest
from support.truth import close, word

import dropswidget as dw

info = pytest.importorskip("qiskit.quantum_info")


def test_qubit_0_is_spin_1():
    state = info.Statevector.from_label("+01")
    for form in (state, info.DensityMatrix(state)):
        close(dw.decompose(form).to_matrix(), dw.operator("|10+>"))
    close(dw.decompose(info.Operator.from_label("ZIY")).to_matrix(), 4 * word("yez"))
    mixed = dw.decompose(info.Statevector.from_int(1, dims=(3, 2)))
    close(mixed.to_matrix(), dw.operator("|10>", dims=[3, 2]))
    with pytest.raises(dw.DropsError, match="superoperator"):
        dw.decompose(info.SuperOp(np.eye(4)))


def test_dims_are_checked_as_for_any_library():
    state, other = info.Statevector.from_int(1, (2, 3)), info.Operator(np.eye(6), (3, 2), (3, 2))
    for call in (lambda: dw.evolve(state, other, [1]), lambda: dw.decompose(state).expect(other)):
        with pytest.raises(dw.DropsError, match="same order"):
            call()


def test_a_bare_array_beside_a_qiskit_object_may_be_in_either_order():
    state, array = info.Statevector.from_label("01"), 2 * word("ze")
    for call in (
        lambda: dw.decompose(state).expect(array),
        lambda: dw.decompose(dw.evolve(state, "I1z", [0])).expect(array)[0],
        lambda: dw.decompose(dw.evolve(state, array, [0])).expect("2 I1z")[0],
        lambda: dw.SpinSystem([0, 0]).run(state, [dw.Gate(array)]).final_state[2, 2] * -1,
    ):
        with pytest.warns(dw.DropsWarning, match=r"Qiskit's order, wrap it in Operator"):
            close(call(), -1)
    with pytest.warns(dw.DropsWarning) as caught:
        series = dw.evolve([0, 1, 0, 0], info.Operator(array), [0, 1])
    assert caught[0].filename == __file__
    assert dw.DropsWidget(series)._scene["notices"] == [str(caught[0].message)]


def test_no_warning_where_the_order_is_stated_or_makes_no_difference():
    drops, array = dw.decompose(info.Statevector.from_label("01")), 2 * word("ze")
    close(drops.expect(info.Operator(array)), 1)
    close(drops.expect(dw.decompose(array)), -1)
    close(drops.expect(4 * word("zz")), -1)


def test_pauli_sums():
    operator = info.SparsePauliOp(["XZI", "-iYII", "III"], [0.5, 2, 3])
    close(dw.decompose(operator).to_matrix(), 2 * word("ezx") - 4j * word("eey") + 3 * np.eye(8))
    close(dw.decompose(info.Pauli("-iIY")).to_matrix(), -2j * word("ye"))
    close(dw.decompose(info.SparseObservable("X1")).to_matrix(), 2 * word("bx"))


def test_a_pauli_sum_of_a_hundred_qubits_stays_a_sum():
    bonds = [("XZ", [k, k + 1], 0.25) for k in range(99)]
    drops = dw.decompose(info.SparsePauliOp.from_sparse_list(bonds, 100), max_linearity=2)
    assert drops.terms() == pytest.approx({f"I{k}x*I{k + 1}z": 1 for k in range(1, 100)})


def test_gates_and_cliffords():
    from qiskit.circuit import Parameter, library

    close(dw.decompose(library.HGate()).to_matrix(), np.sqrt(2) * (word("x") + word("z")))
    for cnot in (library.CXGate(), info.Clifford(library.CXGate())):
        close(dw.decompose(cnot).to_matrix(), word("ae") + 2 * word("bx"))
    run = dw.SpinSystem([0, 0]).run("|01>", [dw.Gate(library.CXGate(), [2, 1])])
    close(run.final_state, word("bb"))
    for x in (library.RXGate(Parameter("t")), info.SparsePauliOp("X", np.array([Parameter("t")]))):
        with pytest.raises(dw.DropsError, match="values"):
            dw.decompose(x)


def test_a_stabilizer_state_is_a_state_and_a_circuit_is_named():
    from qiskit import QuantumCircuit

    circuit = QuantumCircuit(2)
    circuit.h(0)
    circuit.s(0)
    circuit.x(1)
    close(dw.decompose(info.StabilizerState(circuit)).to_matrix(), word("eb") / 2 + word("yb"))
    with pytest.raises(dw.DropsError, match=r"qiskit's QuantumCircuit.*Statevector\(circuit\)"):
        dw.decompose(circuit)
