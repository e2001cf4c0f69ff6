"""OpenFermion's operators on qubits. Its qubit 0 is spin 1."""

from typing import Any

from ..local import PauliSum
from ..reading import Request
from .base import Adapter, Converted, unreadable


class OpenFermion(Adapter):
    package = "openfermion"

    def convert(self, x: Any, request: Request) -> Converted:
        if not self.classes(x) & {"QubitOperator", "IsingOperator"}:
            raise unreadable(x, "Map it to qubits first, as with openfermion.jordan_wigner(x).")
        terms = [(number, dict(word)) for word, number in x.terms.items()]
        return Converted(PauliSum(terms), remark="OpenFermion's qubit 0 is spin 1")


ADAPTER = OpenFermion()
