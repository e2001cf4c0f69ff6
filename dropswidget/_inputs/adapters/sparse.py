"""The arrays of PyData's `sparse`, which refuse to become dense unasked."""

from typing import Any

from ..._core import limits
from ..reading import Request
from .base import Adapter, Converted


class Sparse(Adapter):
    package = "sparse"

    def convert(self, x: Any, request: Request) -> Converted:
        if x.ndim == 2 and x.shape[0] == x.shape[1] and x.fill_value == 0:
            return Converted(x.asformat("coo").to_scipy_sparse())
        limits.check_series_size(1, x.size)
        return Converted(x.todense())


ADAPTER = Sparse()
