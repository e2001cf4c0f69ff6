"""Array types, and the few array helpers that NumPy lacks."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Dims: TypeAlias = tuple[int, ...]

NOISE = 1e-13
"""Values below this share of the largest one are rounding errors."""


def frozen(array: Array) -> Array:
    array.flags.writeable = False
    return array


def peak(array: Array) -> float:
    return float(np.abs(array).max(initial=0.0))


def norm(array: Array) -> float:
    """The Frobenius norm, safe for entries whose squares overflow or underflow."""
    top = peak(array)
    return top * float(np.linalg.norm(np.abs(array) / top)) if top else 0.0


def norms(array: Array, axis: int = 0) -> Any:
    """The same along one axis: by default, of each frame."""
    return np.hypot.reduce(np.abs(array), axis=axis, initial=0.0)


def real_view(array: Array) -> Array:
    """Complex numbers as pairs on the last axis, so that real maps run as real products."""
    return np.ascontiguousarray(array, dtype=complex).view(float)


def without_noise(values: Array, scale: float | None = None) -> Array:
    """Zero for each part that is a rounding error of numbers as large as `scale`."""
    return zero_below(values, NOISE * (peak(values) if scale is None else scale))


def zero_below(values: Array, floor: float | Array) -> Array:
    real, imaginary = (np.where(abs(v) > floor, v, 0.0) for v in (values.real, values.imag))
    return np.asarray(real + 1j * imaginary)


def dagger(matrices: Array) -> Array:
    return np.swapaxes(matrices, -1, -2).conj()


def is_hermitian(matrix: Array) -> bool:
    # Loose enough for input that was once single precision.
    return peak(matrix - dagger(matrix)) <= 1e-6 * peak(matrix)
