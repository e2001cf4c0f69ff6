"""Qiskit. Its qubit 0 is the rightmost factor, and becomes our spin 1, the leftmost."""

import math
import sys
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ..._basis.catalogue import check_dimension
from ..._core import checks, limits
from ..._core.errors import DropsError
from ..circuits import PlainCircuit, refusal, unbound
from ..local import PauliSum
from ..reading import Request
from .base import Adapter, Converted, superoperator, unreadable

_REMARK = "Qiskit's qubit 0 is spin 1"
_COUNTS = 'For measured counts, use dw.tomography(counts_by_setting, first_spin="right").'
_LABELS = {
    "state_preparation": "prepare",
    "sdg": "S†",
    "tdg": "T†",
    "sx": "√X",
    "unitary": "U",
    "rx": "Rx",
    "ry": "Ry",
    "rz": "Rz",
}
_CURES = {
    "QuantumCircuit": "DropsWidget plays it. Here, pass Statevector(circuit) or Operator(circuit).",
    "Counts": _COUNTS,
    "BitArray": _COUNTS,
    "Result": f"Pass result.get_statevector(). {_COUNTS}",
    "PauliList": "Pass SparsePauliOp(paulis) for their sum, or list(paulis) for a series.",
}


def _reordered(x: Any, dims: tuple[int, ...]) -> Converted:
    data = np.asarray(x.data)
    if set(data.shape) != {math.prod(dims)}:
        return Converted(data)
    axes = np.arange(data.ndim * len(dims)).reshape(data.ndim, -1)[:, ::-1].ravel()
    data = data.reshape(dims[::-1] * data.ndim).transpose(axes).reshape(data.shape)
    return Converted(data, dims, counts_from_right=True, remark=_REMARK)


def _pauli_sum(x: Any) -> Converted:
    terms = [
        (number, dict(zip(qubits, letters, strict=True)))
        for letters, qubits, number in x.to_sparse_list()
    ]
    return Converted(PauliSum(terms, x.num_qubits), counts_from_right=True, remark=_REMARK)


def _label(operation: Any) -> str:
    name = getattr(operation, "label", None) or getattr(operation, "base_gate", operation).name
    return str(_LABELS.get(name, name.upper() if len(name) <= 2 else name))


def _passes(block: Any) -> Iterator[Any]:
    """What a box or a for_loop runs, in order."""
    if block.name == "box":
        yield block.body
        return
    values, variable, body = block.params
    checks.integer("The number of a loop's passes", len(values), 0, limits.STEPS)
    for value in values:
        is_used = variable is not None and variable in body.parameters
        yield body.assign_parameters({variable: value}) if is_used else body


def _play(x: Any, places: list[int], circuit: PlainCircuit) -> None:
    qiskit = sys.modules["qiskit"]
    circuit.phase *= np.exp(1j * float(x.global_phase))
    for instruction in x.data:
        operation = instruction.operation
        name, qubits = operation.name, [places[x.find_bit(q).index] for q in instruction.qubits]
        if name == "measure":
            circuit.measured.update(qubits)
        elif name == "barrier":
            circuit.barriers += 1
        elif name == "reset":
            circuit.reset(qubits)
        elif name.startswith("save_") and not isinstance(operation, qiskit.circuit.Gate):  # Aer's.
            circuit.snapshots += 1
        elif name in ("box", "for_loop"):
            for body in _passes(operation):
                _play(body, qubits, circuit)
        elif name in ("break_loop", "continue_loop"):
            raise DropsError(f"This circuit has {name}. Give its loop a fixed range instead.")
        elif hasattr(operation, "blocks") or getattr(operation, "condition", None):
            raise refusal(f"{name}, which depends on a mid-circuit measurement or is control flow")
        elif (
            not isinstance(operation, qiskit.circuit.Gate)
            and getattr(operation, "definition", None) is not None
        ):
            _play(operation.definition, qubits, circuit)
        elif name != "delay":
            try:
                operator = qiskit.quantum_info.Operator(operation)
            except qiskit.QiskitError:
                raise refusal(f"{name}, which has no unitary") from None
            given = getattr(operation, "params", ())
            angles = (float(p) if hasattr(p, "parameters") else p for p in given)
            circuit.add(_label(operation), operator.reverse_qargs().data, qubits, angles)


def _loop_variables(x: Any) -> set[Any]:
    operations = [instruction.operation for instruction in x.data]
    own = {operation.params[1] for operation in operations if operation.name == "for_loop"}
    bodies = (body for operation in operations for body in getattr(operation, "blocks", ()))
    return own.union(*map(_loop_variables, bodies))


class Qiskit(Adapter):
    package = "qiskit"

    def circuit(self, x: Any) -> PlainCircuit | None:
        if "QuantumCircuit" not in self.classes(x):
            return None
        if free := self.free_names(x):
            raise unbound(free, "assign_parameters")
        circuit = PlainCircuit((2,) * x.num_qubits, _REMARK)
        _play(x, list(range(x.num_qubits)), circuit)
        return circuit

    def _parameters(self, x: Any) -> list[Any]:
        if "QuantumCircuit" in self.classes(x):
            counters = _loop_variables(x)
            return [parameter for parameter in x.parameters if parameter not in counters]
        return list(x.parameters) if "SparsePauliOp" in self.classes(x) else []

    def free_names(self, x: Any) -> list[str]:
        return [parameter.name for parameter in self._parameters(x)]

    def bound(self, x: Any, values: Mapping[str, float]) -> Any:
        own = {p: values[p.name] for p in self._parameters(x) if p.name in values}
        return x.assign_parameters(own)

    def convert(self, x: Any, request: Request) -> Converted:
        classes, info = self.classes(x), sys.modules["qiskit.quantum_info"]
        if "QuantumChannel" in classes:
            raise superoperator(f"Qiskit's {type(x).__name__}")
        if classes & {"Statevector", "DensityMatrix"}:
            return _reordered(x, tuple(x.dims()))
        if "Operator" in classes:
            return _reordered(x, tuple(x.output_dims()))
        if classes & {"Pauli", "SparsePauliOp"}:
            return _pauli_sum(info.SparsePauliOp(x))
        if "SparseObservable" in classes:
            return _pauli_sum(x.as_paulis())
        if "StabilizerState" in classes:
            limits.check_series_size(1, 2**x.num_qubits)
            return self.convert(info.Statevector(x.clifford.to_circuit()), request)
        if classes & {"Gate", "Clifford", "CNOTDihedral", "ScalarOp"}:
            check_dimension((2,) * (x.num_qubits or 0))
            return self.convert(info.Operator(x), request)
        cure = next((_CURES[name] for name in _CURES if name in classes), None)
        raise unreadable(
            x, cure or "Pass a Statevector, DensityMatrix, Operator, Pauli sum or gate."
        )


ADAPTER = Qiskit()
