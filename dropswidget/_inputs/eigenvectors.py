"""The pairs (values, vectors) that eigensolvers return, which look like a series of two frames."""

import numbers
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from .._core.arrays import dagger, peak
from .._core.errors import DropsError
from .adapters import adapter_of
from .reading import Reading
from .sources import Kets, Matrices

_REMARK = "eigenvectors, one in each frame"
_TOLERANCE = 1e-4


def read_eigenvectors(x: Any, read: Callable[[Any], Reading]) -> Reading | None:
    """The vectors, if x is such a pair."""
    if getattr(x, "_fields", None) in (("U", "S", "Vh"), ("Q", "R")):
        raise DropsError(f"This is a factorisation, with the parts {x._fields}. Pass one of them.")
    if not isinstance(x, tuple | list) or len(x) != 2:
        return None
    values, vectors = x
    if isinstance(values, numbers.Number) and (adapter := adapter_of(vectors)):
        found = None if adapter.is_number(vectors) else read(vectors)
        is_ket = found is not None and isinstance(found.source, Kets)
        return replace(found, remark="an eigenvector") if found and is_ket else None
    if getattr(values, "ndim", None) != 1 or adapter_of(values) or not hasattr(vectors, "shape"):
        return None
    if len(vectors.shape) == 1 and getattr(vectors, "dtype", None) == np.dtype(object):
        found = read(vectors)
        kets = found.source.stack if isinstance(found.source, Kets) else None
        if kets is None or len(kets) != len(values) or len(kets) > kets.shape[1]:
            return None
        are_orthonormal = peak(kets @ dagger(kets) - np.eye(len(kets))) < _TOLERANCE
        return (
            replace(found, remark=_REMARK, eigenvalues=np.array(values))
            if are_orthonormal
            else None
        )
    if len(vectors.shape) != 2 or vectors.shape[1] != len(values):
        return None
    found = _columns(vectors, read)
    return found and replace(found, eigenvalues=np.array(values))


def _columns(vectors: Any, read: Callable[[Any], Reading]) -> Reading | None:
    is_array = adapter_of(vectors) is None and hasattr(vectors, "__array__")
    found = read(np.asarray(vectors).T[:, :, None] if is_array else vectors)
    source = found.source
    if isinstance(source, Matrices):
        source = Kets(source.stack[0].T, source.dims)
    # No state has columns of length 1, so a ket followed by a density matrix stays a series.
    if not isinstance(source, Kets) or peak(np.linalg.norm(source.stack, axis=1) - 1) > _TOLERANCE:
        return None
    return replace(found, source=source, is_series=True, remark=_REMARK, may_be_bloch=False)
