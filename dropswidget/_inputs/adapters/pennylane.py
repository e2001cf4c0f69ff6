"""PennyLane's operators. Wire k is spin k + 1; named wires are numbered in their sorted order."""

import sys
from typing import Any

import numpy as np

from ..._basis.catalogue import check_dimension
from ..._core import checks, limits
from ..local import PauliSum
from ..reading import Request
from .base import Adapter, Converted, superoperator, unreadable


class PennyLane(Adapter):
    package = "pennylane"

    def matches(self, x: Any) -> bool:
        return not isinstance(x, np.ndarray)

    def convert(self, x: Any, request: Request) -> Converted:
        classes = self.classes(x)
        if "Channel" in classes:
            raise superoperator(f"PennyLane's {type(x).__name__}")
        if "QNode" in classes:
            raise unreadable(x, "Let it return qml.state(), and pass what calling it gives.")
        paulis = getattr(x, "pauli_rep", None)
        if paulis is None and not getattr(x, "has_matrix", False):
            raise unreadable(
                x, "Pass qml.matrix(x, wire_order=...), or the array from qml.state()."
            )
        are_numbers = all(checks.is_integer(wire) and wire >= 0 for wire in x.wires)
        if are_numbers:
            count = max(x.wires, default=0) + 1
            wires = list(range(checks.integer("The number of wires", count, 1, limits.SPINS)))
            remark = "PennyLane's wire 0 is spin 1"
        else:
            wires = sorted(x.wires, key=str)
            remark = f"the spins are PennyLane's wires {checks.brief(wires)}"
        if paulis is not None:
            terms = [
                (np.asarray(number).item(), {wires.index(wire): p for wire, p in word.items()})
                for word, number in paulis.items()
            ]
            return Converted(PauliSum(terms, None if are_numbers else len(wires)), remark=remark)
        dims = (2,) * len(wires)
        check_dimension(dims)
        matrix = np.asarray(sys.modules["pennylane"].matrix(x, wire_order=wires))
        if matrix.shape[-1] != 2 ** len(wires):
            return Converted(matrix, (3,) * len(wires), remark=remark)
        return Converted(matrix, dims, grows=are_numbers, remark=remark)


ADAPTER = PennyLane()
