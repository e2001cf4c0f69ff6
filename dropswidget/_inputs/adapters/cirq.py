"""Cirq. LineQubit(k) is spin k + 1; other qubits are numbered in their sorted order."""

import sys
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ..._basis.catalogue import check_dimension
from ..._core import checks, limits
from ..circuits import PlainCircuit, refusal, unbound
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


def _label(operation: Any) -> str:
    info = sys.modules["cirq"].circuit_diagram_info(operation, default=None)
    if info is None or "\n" in (symbol := info.wire_symbols[-1]):
        return "U"
    power = f"^{info.exponent:.2g}" if info.exponent != 1 else ""
    return str(symbol.replace("@", "Z").partition("(")[0] + power)


def _circuit(x: Any) -> PlainCircuit:
    cirq, qubits = sys.modules["cirq"], sorted(x.all_qubits())
    if names := cirq.parameter_names(x):
        raise unbound(names, "cirq.resolve_parameters")
    if (
        on_a_line := bool(qubits)
        and _are_on_a_line(qubits)
        and qubits[-1].x < limits.SIMULATED_SPINS
    ):
        named = {qubit.x: qubit for qubit in qubits}
        qubits = [named.get(k, cirq.LineQubit(k)) for k in range(max(named) + 1)]
    circuit = PlainCircuit(cirq.qid_shape(qubits), _ON_A_LINE if on_a_line else _in_order(qubits))
    for operation in cirq.unroll_circuit_op(x, deep=True, tags_to_check=None).all_operations():
        places = [qubits.index(qubit) for qubit in operation.qubits]
        if isinstance(operation.gate, cirq.MeasurementGate):
            circuit.measured.update(places)
        elif isinstance(operation.gate, cirq.ResetChannel):
            circuit.reset(places)
        elif cirq.control_keys(operation):
            raise refusal(f"{operation}, which depends on a mid-circuit measurement")
        elif not cirq.has_unitary(operation):
            raise refusal(f"{operation}, which has no unitary")
        else:
            gate = getattr(operation.gate, "sub_gate", operation.gate)
            angles = (
                [np.pi * gate.exponent] if isinstance(gate, cirq.Rx | cirq.Ry | cirq.Rz) else []
            )
            circuit.add(_label(operation), cirq.unitary(operation), places, angles)
    return circuit


class Cirq(Adapter):
    package = "cirq"

    def circuit(self, x: Any) -> PlainCircuit | None:
        return _circuit(x) if "AbstractCircuit" in self.classes(x) else None

    def free_names(self, x: Any) -> list[str]:
        return sorted(sys.modules["cirq"].parameter_names(x))

    def bound(self, x: Any, values: Mapping[str, float]) -> Any:
        return sys.modules["cirq"].resolve_parameters(x, dict(values))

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
            raise unreadable(
                x, "DropsWidget plays it. Here, pass cirq.Simulator().simulate(circuit)."
            )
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
