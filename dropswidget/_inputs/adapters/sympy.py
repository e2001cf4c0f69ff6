"""SymPy: numbers and matrices."""

from typing import Any

import numpy as np

from ..reading import Request
from .base import Adapter, Converted, unreadable


class SymPy(Adapter):
    package = "sympy"

    def is_number(self, x: Any) -> bool:
        return "Expr" in self.classes(x) and not x.is_Matrix

    def convert(self, x: Any, request: Request) -> Converted:
        if hasattr(x, "__array__"):
            return Converted(np.asarray(x))
        raise unreadable(x, "Pass a Matrix of numbers.")


ADAPTER = SymPy()
