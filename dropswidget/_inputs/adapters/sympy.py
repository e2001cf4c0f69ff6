"""SymPy: numbers, matrices, and the kets of sympy.physics.quantum, read as they are printed."""

import sys
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ..._core import checks, limits
from ..._core.arrays import Dims
from ..reading import Request
from .base import Adapter, Converted, unreadable

_REPRESENT = "Pass sympy.physics.quantum.represent(x), with nqubits= for a gate, and dims=."


class SymPy(Adapter):
    package = "sympy"

    def is_number(self, x: Any) -> bool:
        # A Qubit claims `is_number` too, but does not commute.
        return "Expr" in self.classes(x) and not x.is_Matrix and bool(x.is_commutative)

    def function_of_time(self, x: Any) -> Callable[[float], Any] | None:
        return x if "Lambda" in self.classes(x) else None

    def _symbols(self, x: Any) -> list[Any]:
        """A ket counts as a free symbol too, but does not commute."""
        return [s for s in getattr(x, "free_symbols", ()) if s.is_Symbol and s.is_commutative]

    def free_names(self, x: Any) -> list[str]:
        return sorted({symbol.name for symbol in self._symbols(x)})

    def bound(self, x: Any, values: Mapping[str, float]) -> Any:
        number = sys.modules["sympy"].Float
        return x.xreplace({s: number(values[s.name]) for s in self._symbols(x) if s.name in values})

    def convert(self, x: Any, request: Request) -> Converted:
        if hasattr(x, "__array__"):
            return Converted(np.asarray(x))
        if "NDimArray" in self.classes(x):
            return Converted(x.tolist())
        if "Expr" not in self.classes(x) or self.is_number(x):
            raise unreadable(x, "Pass a Matrix, or kets such as Qubit('01').")
        quantum = sys.modules.get("sympy.physics.quantum")
        if quantum is None:
            raise unreadable(x, "Substitute matrices for its symbols, and pass .doit().")
        # `represent` gives each spin ket in its own basis, where |+x> is (1, 0).
        x = quantum.qapply(x.replace(self._is_tilted, self._along_z))
        dims = self._dims(x)
        limits.check_series_size(1, int(np.prod(dims, dtype=float)))
        matrix = quantum.represent(x)
        is_bra = matrix.shape[0] == 1
        return Converted(np.asarray(matrix.H if is_bra else matrix), dims)

    def _is_tilted(self, x: Any) -> bool:
        return bool(self.classes(x) & {"JxKet", "JyKet", "JxBra", "JyBra"})

    def _along_z(self, x: Any) -> Any:
        if "KetBase" in self.classes(x):
            return x.rewrite("Jz")
        return sys.modules["sympy.physics.quantum"].Dagger(x.dual.rewrite("Jz"))

    def _dims(self, x: Any) -> Dims:
        """Refuses what `represent` would give on other spins than were meant."""
        classes = self.classes(x)
        if "QubitState" in classes:
            return (2,) * len(x.qubit_values)
        if classes & {"JzKet", "JzBra"}:
            return (int(2 * x.j + 1),)
        if "SigmaOpBase" in classes and not x.use_name:
            return (2,)
        parts = [self._dims(part) for part in x.args if not part.is_commutative]
        if "TensorProduct" in classes:
            return tuple(levels for part in parts for levels in part)
        if classes & {"Add", "Mul", "Pow", "OuterProduct"} and len(set(parts)) == 1:
            return parts[0]
        raise unreadable(x, f"It is not clear which spins {checks.brief(x)} is on. {_REPRESENT}")


ADAPTER = SymPy()
