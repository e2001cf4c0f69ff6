"""Qiskit. Its qubit 0 is the rightmost factor, and becomes our spin 1, the leftmost."""

import math
from typing import Any

import numpy as np

from ..reading import Request
from .base import Adapter, Converted, superoperator, unreadable

_REMARK = "Qiskit's qubit 0 is spin 1"


def _reordered(x: Any, dims: tuple[int, ...]) -> Converted:
    data = np.asarray(x.data)
    if set(data.shape) != {math.prod(dims)}:
        return Converted(data)
    axes = np.arange(data.ndim * len(dims)).reshape(data.ndim, -1)[:, ::-1].ravel()
    data = data.reshape(dims[::-1] * data.ndim).transpose(axes).reshape(data.shape)
    return Converted(data, dims, counts_from_right=True, remark=_REMARK)


class Qiskit(Adapter):
    package = "qiskit"

    def convert(self, x: Any, request: Request) -> Converted:
        classes = self.classes(x)
        if "QuantumChannel" in classes:
            raise superoperator(f"Qiskit's {type(x).__name__}")
        if classes & {"Statevector", "DensityMatrix"}:
            return _reordered(x, tuple(x.dims()))
        if "Operator" in classes:
            return _reordered(x, tuple(x.output_dims()))
        raise unreadable(x, "Wrap it in Operator(...), Statevector(...) or DensityMatrix(...).")


ADAPTER = Qiskit()
