"""Cirq. LineQubit(k) is spin k + 1; other qubits are numbered in their sorted order."""

import sys
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..._basis.catalogue import check_dimension
from ..._core import checks, limits
from ..local import PauliSum
from ..reading import Request
from .base import Adapter, Converted, superoperator, unreadable

_ON_A_LINE = "Cirq's LineQubit(0) is spin 1"


def _are_on_a_line(qubits: Iterable[Any]) -> bool:
    cirq = sys.modules["cirq"]
    return all(isinstance(q, cirq.LineQubit | cirq.LineQid) and q.x >= 0 for q in qubits)


def _in_order(qubits: Iterable[Any]) -> str:
    return f"the spins are Cirq's {checks.brief([str(qubit) for qubit in qubits])}"


def _pauli_sum(x: Any) -> Converted:
    qubits = sorted(x.qubits)
    on_a_line = _are_on_a_line(qubits)
    places = {qubit: qubit.x if on_a_line else place for place, qubit in enumerate(qubits)}
    terms = [(term.coefficient, {places[q]: str(p) for q, p in term.items()}) for term in x]
    if on_a_line:
        return Converted(PauliSum(terms), remark=_ON_A_LINE)
    return Converted(PauliSum(terms, len(qubits)), remark=_in_order(qubits))


def _operation(x: Any) -> Converted:
    cirq, qubits = sys.modules["cirq"], sorted(x.qubits)
    if on_a_line := _are_on_a_line(qubits):
        named = {qubit.x: qubit for qubit in qubits}
        count = checks.integer("The number of qubits", max(named) + 1, 1, limits.SPINS)
        qubits = [named.get(k, cirq.LineQubit(k)) for k in range(count)]
    dims = cirq.qid_shape(qubits)
    check_dimension(dims)
    matrix = cirq.Circuit(x).unitary(qubit_order=qubits)
    remark = _ON_A_LINE if on_a_line else _in_order(qubits)
    return Converted(matrix, dims, grows=on_a_line, remark=remark)


def _state(x: Any, qubits: list[Any]) -> Converted:
    dims = tuple(qubit.dimension for qubit in qubits)
    limits.check_series_size(1, int(np.prod(dims, dtype=float)))
    if hasattr(x, "final_density_matrix"):
        data = x.final_density_matrix
    else:
        data = getattr(x, "final_state", x).state_vector()
    # Sorted as operators are, whatever qubit_order the simulator had.
    order = sorted(range(len(qubits)), key=qubits.__getitem__)
    axes = [side * len(dims) + place for side in range(data.ndim) for place in order]
    # A copy, since a simulator may go on to fill the same array for its next step.
    data = data.reshape(dims * data.ndim).transpose(axes).copy().reshape(data.shape)
    qubits, dims = sorted(qubits), tuple(dims[place] for place in order)
    if _are_on_a_line(qubits):
        return Converted(data, dims, tuple(qubit.x + 1 for qubit in qubits), remark=_ON_A_LINE)
    return Converted(data, dims, remark=_in_order(qubits))


class Cirq(Adapter):
    package = "cirq"

    def convert(self, x: Any, request: Request) -> Converted:
        classes, cirq = self.classes(x), sys.modules["cirq"]
        if classes & {"PauliSum", "PauliString"}:
            return _pauli_sum(cirq.PauliSum.wrap(x))
        if "BaseDensePauliString" in classes:
            letters = {k: "IXYZ"[code] for k, code in enumerate(x.pauli_mask) if code}
            return Converted(PauliSum([(x.coefficient, letters)], len(x)))
        if "DensityMatrixStepResult" in classes:  # It does not say which qubits it is on.
            return Converted(x.density_matrix())
        if classes & {"SimulationTrialResult", "StepResult"}:
            return _state(x, sorted(x.qubit_map, key=x.qubit_map.get))
        if "ProductState" in classes:
            return _state(x, list(x.qubits))
        if "QuantumState" in classes:
            return Converted(x.state_vector_or_density_matrix(), x.qid_shape)
        if hasattr(x, "state_vector"):
            return Converted(x.state_vector())
        if "LinearCombinationOfGates" in classes:
            return Converted(x.matrix(), (2,) * x.num_qubits())
        if "AbstractCircuit" in classes:
            raise unreadable(x, "Pass cirq.Simulator().simulate(circuit), or circuit.unitary().")
        if "Result" in classes:
            raise unreadable(x, "It holds samples: use simulate(), or dw.tomography on the counts.")
        if not classes & {"Gate", "Operation", "Moment"}:
            raise unreadable(x, "Pass a gate, a Pauli sum, or the result of simulate().")
        if cirq.is_parameterized(x):
            raise unreadable(x, "Give its symbols values with cirq.resolve_parameters first.")
        if not cirq.has_unitary(x):
            raise superoperator(f"Cirq's {type(x).__name__}")
        if "Gate" in classes:
            check_dimension(cirq.qid_shape(x))
            return Converted(cirq.unitary(x), cirq.qid_shape(x))
        return _operation(x)


ADAPTER = Cirq()
