"""QuSpin's Hamiltonians. Its site 0 is spin 1, and its levels run from the highest down."""

from collections.abc import Callable
from functools import partial
from typing import Any

from ..reading import Request
from .base import Adapter, Converted, unreadable


def _at(x: Any, time: float) -> Converted:
    basis, matrix = getattr(x, "basis", None), x.tocsr(time)
    if basis is None:
        return Converted(matrix)
    if hasattr(basis, "basis_left"):
        raise unreadable(x, "It is on a tensor_basis. Pass H.tocsr() with dims=.")
    if basis.Ns != basis.sps**basis.N:
        raise unreadable(
            x,
            "It is restricted to a symmetry sector. Build it on the full basis, or pass "
            "P @ H.tocsr() @ P.conj().T with P = H.basis.get_proj(numpy.complex128).",
        )
    return Converted(matrix, (int(basis.sps),) * basis.N, remark="QuSpin's site 0 is spin 1")


class QuSpin(Adapter):
    package = "quspin"

    def convert(self, x: Any, request: Request) -> Converted:
        if "quantum_operator" in self.classes(x):
            raise unreadable(x, "Give its parameters values with .tohamiltonian(pars).")
        if "hamiltonian" not in self.classes(x):
            raise unreadable(x, "Pass a hamiltonian, or an array.")
        return _at(x, 0.0)

    def function_of_time(self, x: Any) -> Callable[[float], Any] | None:
        return partial(_at, x) if "hamiltonian" in self.classes(x) and x.dynamic else None


ADAPTER = QuSpin()
