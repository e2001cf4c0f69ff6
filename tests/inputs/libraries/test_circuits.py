"""Circuits, against each library's own simulator."""

import numpy as np
import pytest
from support.truth import close

import dropswidget as dw


def end_of(circuit):
    return dw.DropsWidget(circuit, frame=-1).drops.to_matrix()


def projector(ket):
    return np.outer(ket, np.conj(ket))


@pytest.mark.parametrize("seed", range(4))
def test_random_qiskit_circuits(seed):
    pytest.importorskip("qiskit")
    from qiskit.circuit.random import random_circuit
    from qiskit.quantum_info import Statevector, random_clifford

    circuit = random_circuit(4, 4, seed=seed)
    circuit.append(random_circuit(2, 2, seed=seed).to_instruction(), [3, 1])
    circuit.append(random_clifford(2, seed=seed), [2, 0])
    close(end_of(circuit), projector(Statevector(circuit).reverse_qargs().data), 1e-10)


@pytest.mark.parametrize("seed", range(4))
def test_random_cirq_circuits(seed):
    cirq = pytest.importorskip("cirq")
    qubits = cirq.LineQubit.range(4)
    circuit = cirq.testing.random_circuit(qubits, 8, 0.9, random_state=seed)
    circuit.append([cirq.H(qubits[2]), cirq.ry(0.4)(qubits[0]).controlled_by(qubits[3], qubits[2])])
    ket = cirq.Simulator(dtype=np.complex128).simulate(circuit, qubit_order=qubits)
    close(end_of(circuit), projector(ket.final_state_vector), 1e-10)


def test_a_random_qutip_qip_circuit(qutip, rng):
    circuit = pytest.importorskip("qutip_qip.circuit").QubitCircuit(4)
    for _ in range(6):
        a, b, c = rng.permutation(4)[:3].tolist()
        circuit.add_gate("RY", targets=a, arg_value=rng.normal())
        circuit.add_gate("CRX", controls=a, targets=b, arg_value=rng.normal())
        circuit.add_gate("TOFFOLI", controls=[a, b], targets=c)
        circuit.add_gate("SWAP", targets=[c, a])
    close(end_of(circuit), projector(circuit.run(qutip.basis([2] * 4)).full()[:, 0]), 1e-10)
    circuit.add_measurement("M", targets=[1])
    assert "final measurement" in dw.DropsWidget(circuit)._view.scene.notices[-1]
    circuit.add_gate("X", targets=1)
    with pytest.raises(dw.DropsError, match="mid-circuit measurement"):
        dw.DropsWidget(circuit)


def test_ten_qubits_with_barriers_and_measurements():
    circuit = pytest.importorskip("qiskit").QuantumCircuit(10)
    circuit.h(0)
    for qubit in range(9):
        circuit.cx(qubit, qubit + 1)
    circuit.measure_all()
    widget = dw.DropsWidget(circuit, frame=-1)
    assert "1 barrier and the final measurement of 10 qubits" in widget._view.scene.notices[-1]
    close(widget._view.scene.layout.bars[1].values[[0, 10, 20], -1], [0.25, 0.5, 0.25])
    marks = widget._scene["timeline"]["segments"][1]["marks"]
    assert [(m["glyph"], m["lanes"]) for m in marks] == [
        ("link", [0, 1]),
        ("control", [0]),
        ("target", [1]),
    ]


@pytest.mark.parametrize("start", ["+1", 2, [0.6, 0, 0.48j, 0.64]])
def test_qubits_may_be_initialised_before_their_first_gate(start):
    qiskit = pytest.importorskip("qiskit")
    circuit = qiskit.QuantumCircuit(3)
    circuit.reset([0, 1])
    circuit.h(1)
    circuit.initialize(start, [2, 0])
    circuit.cx(0, 1)
    close(end_of(circuit), projector(qiskit.quantum_info.Statevector(circuit).reverse_qargs().data))
    circuit.initialize("0", 1)
    with pytest.raises(dw.DropsError, match="initialize of qubit 1"):
        dw.DropsWidget(circuit)


def test_a_cirq_circuit_may_begin_with_a_reset():
    cirq = pytest.importorskip("cirq")
    q = cirq.LineQubit(0)
    close(end_of(cirq.Circuit(cirq.reset(q), cirq.X(q))), projector([0, 1]))


def test_fixed_loops_and_boxes_are_unrolled():
    qiskit = pytest.importorskip("qiskit", "2.0")
    circuit, flat = qiskit.QuantumCircuit(3), qiskit.QuantumCircuit(3)
    with circuit.for_loop(range(1, 4)) as k:
        circuit.rx(0.3 * k, 2)
        with circuit.box(), circuit.for_loop([2, 5]) as n:
            circuit.cry(0.1 * n * k, 2, 1)
    circuit.append(qiskit.circuit.Instruction("save_statevector", 3, 0, []), [0, 1, 2])
    for k in range(1, 4):
        flat.rx(0.3 * k, 2)
        flat.cry(0.7 * k, 2, 1)
    close(end_of(circuit), projector(qiskit.quantum_info.Statevector(flat).reverse_qargs().data))
    with circuit.for_loop(range(2)):
        circuit.break_loop()
    with pytest.raises(dw.DropsError, match="break_loop"):
        dw.DropsWidget(circuit)


def test_what_has_no_single_state_is_refused_by_name():
    qiskit, cirq = pytest.importorskip("qiskit"), pytest.importorskip("cirq")
    second, third = (qiskit.QuantumCircuit(1, 1) for _ in range(2))
    second.h(0)
    second.reset(0)
    third.measure(0, 0)
    third.h(0)
    q = cirq.LineQubit(0)
    for circuit, words in [
        (second, "reset"),
        (third, "mid-circuit measurement"),
        (cirq.Circuit(cirq.H(q), cirq.reset(q)), "reset"),
        (cirq.Circuit(cirq.measure(q), cirq.H(q)), "mid-circuit measurement"),
        (cirq.Circuit(cirq.depolarize(0.1)(q)), "depolarize"),
    ]:
        with pytest.raises(dw.DropsError, match=words):
            dw.DropsWidget(circuit)


def test_the_propagator_of_a_circuit_has_its_global_phase():
    qiskit = pytest.importorskip("qiskit")
    from qiskit import QuantumCircuit
    from qiskit.circuit.library import GlobalPhaseGate

    inner, circuit = QuantumCircuit(1, global_phase=0.2), QuantumCircuit(3, global_phase=0.7)
    inner.rz(0.4, 0)
    circuit.h(2)
    circuit.cx(2, 0)
    circuit.append(inner.to_instruction(), [1])
    circuit.append(GlobalPhaseGate(0.3))
    expected = qiskit.quantum_info.Operator(circuit).reverse_qargs().data
    widget = dw.DropsWidget(circuit, showing="propagator", frame=-1)
    close(widget.drops.to_matrix(), expected)
    close(dw.SpinSystem([0] * 3).run("|000>", widget.steps).propagator, expected)
    widget.showing = "state"
    close(widget.drops.to_matrix(), np.outer(expected[:, 0], expected[:, 0].conj()))
    with pytest.raises(dw.DropsError, match="propagator"):
        widget.showing = "hamiltonian"
    prepared = QuantumCircuit(1)
    prepared.initialize([0, 1], 0)
    with pytest.raises(dw.DropsError, match="not unitary"):
        dw.DropsWidget(prepared, showing="propagator")


def test_the_propagator_of_a_cirq_circuit_has_its_global_phase():
    cirq = pytest.importorskip("cirq")
    a, b = cirq.LineQubit.range(2)
    circuit = cirq.Circuit(cirq.H(a), cirq.CNOT(a, b), cirq.global_phase_operation(1j))
    widget = dw.DropsWidget(circuit, showing="propagator", frame=-1)
    close(widget.drops.to_matrix(), circuit.unitary())
