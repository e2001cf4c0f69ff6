"""The result of SciPy's `solve_ivp`, which does not say what its numbers are."""

from typing import Any

from ..reading import Request
from .base import Adapter, Converted, unreadable


class SciPy(Adapter):
    package = "scipy"

    def matches(self, x: Any) -> bool:
        return "OdeResult" in self.classes(x)

    def convert(self, x: Any, request: Request) -> Converted:
        raise unreadable(
            x,
            "Transpose its .y: pass sol.y.T[:, :, None] for kets, or sol.y.T.reshape(-1, n, n) for "
            "flattened matrices, with times=sol.t.",
        )


ADAPTER = SciPy()
