"""Qiskit. Its qubit 0 is the rightmost factor, and becomes our spin 1, the leftmost."""

import math
import sys
from typing import Any

import numpy as np

from ..._basis.catalogue import check_dimension
from ..._core import limits
from ..local import PauliSum
from ..reading import Request
from .base import Adapter, Converted, superoperator, unreadable

_REMARK = "Qiskit's qubit 0 is spin 1"
_COUNTS = 'For measured counts, use dw.tomography(counts_by_setting, first_spin="right").'
_CURES = {
    "QuantumCircuit": "Pass Statevector(circuit) for its state, or Operator(circuit).",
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


class Qiskit(Adapter):
    package = "qiskit"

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
