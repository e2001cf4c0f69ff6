"""Qiskit. Its qubit 0 is the rightmost factor, and becomes our spin 1, the leftmost."""

import math
import sys
from typing import Any

import numpy as np

from ..._basis.catalogue import check_dimension
from ..._core import limits
from ..circuits import PlainCircuit, refusal, unbound
from ..local import PauliSum
from ..reading import Request
from .base import Adapter, Converted, superoperator, unreadable

_REMARK = "Qiskit's qubit 0 is spin 1"
_COUNTS = 'For measured counts, use dw.tomography(counts_by_setting, first_spin="right").'
_LABELS = {"sdg": "S†", "tdg": "T†", "sx": "√X", "unitary": "U", "rx": "Rx", "ry": "Ry", "rz": "Rz"}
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


def _play(x: Any, places: list[int], circuit: PlainCircuit) -> None:
    qiskit = sys.modules["qiskit"]
    for instruction in x.data:
        operation = instruction.operation
        name, qubits = operation.name, [places[x.find_bit(q).index] for q in instruction.qubits]
        if name == "measure":
            circuit.measured.update(qubits)
        elif name == "barrier":
            circuit.barriers += 1
        elif name in ("reset", "initialize"):
            raise refusal(
                "a reset"
                if name == "reset"
                else "initialize, which is a reset (prepare_state is not)"
            )
        elif hasattr(operation, "blocks") or getattr(operation, "condition", None):
            raise refusal(f"{name}, which depends on a mid-circuit measurement or is control flow")
        elif (
            not isinstance(operation, qiskit.circuit.Gate)
            and getattr(operation, "definition", None) is not None
        ):
            _play(operation.definition, qubits, circuit)
        elif name != "delay" and qubits:
            try:
                operator = qiskit.quantum_info.Operator(operation)
            except qiskit.QiskitError:
                raise refusal(f"{name}, which has no unitary") from None
            circuit.add(_label(operation), operator.reverse_qargs().data, qubits)


class Qiskit(Adapter):
    package = "qiskit"

    def circuit(self, x: Any) -> PlainCircuit | None:
        if "QuantumCircuit" not in self.classes(x):
            return None
        if x.parameters:
            raise unbound(x.parameters, "assign_parameters")
        circuit = PlainCircuit((2,) * x.num_qubits, _REMARK)
        _play(x, list(range(x.num_qubits)), circuit)
        return circuit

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
