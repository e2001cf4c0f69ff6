"""Linear maps that mix a few rows at a time, and put the results where those rows were.

Fresh memory costs as much as a pass over it, so a long series is decomposed in one array.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from .._core.arrays import Array

_CACHED, _STRIP = 2**16, 2**14
"""Numbers that are mixed or transposed at once, so that they stay in the processor's cache."""


class Mixer(NamedTuple):
    matrix: Array
    """Real and square."""
    rows: Array
    """Each column lists the rows of one use of the matrix."""
    imaginary: int = 0
    """So many of its first results are then multiplied by i."""


def _whole_rows(values: Array) -> Array:
    """With a row as one element, NumPy copies rows instead of looping over their frames."""
    return values.view(f"V{values.shape[1] * values.itemsize}")[:, 0]


def mix(mixers: Iterable[Mixer], values: Array) -> None:
    """Apply them one after the other to contiguous complex values of the shape (rows, frames)."""
    whole = _whole_rows(values)
    for matrix, rows, imaginary in mixers:
        step = _CACHED // (len(matrix) * values.shape[1]) + 1
        for first in range(0, rows.shape[1], step):
            some = rows[:, first : first + step].copy()
            mixed = matrix @ whole.take(some).view(float)
            if imaginary:
                mixed.view(complex)[:imaginary] *= 1j
            whole.put(some, mixed.view(whole.dtype))


def transposed(by_frame: Array, rows: Array) -> Array:
    """Each column as the row that `rows` names. In strips, which takes half of NumPy's time."""
    values = np.empty(by_frame.shape[::-1], dtype=complex)
    whole, step = _whole_rows(values), (_STRIP // len(by_frame)) | 1
    for first in range(0, len(rows), step):
        strip = slice(first, first + step)
        # The first copy keeps rows that lie a power of two apart from competing for the cache.
        turned = np.array(by_frame[:, strip].copy().T, dtype=complex, order="C")
        whole.put(rows[strip], _whole_rows(turned))
    return values
