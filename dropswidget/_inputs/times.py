"""The times of a series."""

from collections.abc import Sized
from typing import Any

import numpy as np

from .._core import checks, limits
from .._core.arrays import Array, frozen
from .._core.errors import DropsError


def read_times(times: Any) -> Array:
    if isinstance(times, Sized) and getattr(times, "ndim", None) != 0:
        limits.check_series_size(times.size if isinstance(times, np.ndarray) else len(times), 1)
    try:
        values = np.array(times)
    except ValueError:
        values = np.empty(0)
    if values.ndim == 2 and 1 in values.shape:  # MATLAB has no flat arrays.
        values = values.ravel()
    if values.ndim != 1 or not values.size or values.dtype.kind not in "iuf":
        raise DropsError(
            f"times must be a flat list of real numbers, not {checks.brief(times)}. "
            "Try numpy.linspace(0, 1, 101)."
        )
    if not np.isfinite(values).all():
        raise DropsError("times holds NaN or an infinite value. Every time must be finite.")
    return frozen(values.astype(float))
