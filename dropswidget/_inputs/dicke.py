"""The matrices of QuTiP's piqs: one block for each total spin of N spins 1/2, the largest first."""

import itertools
import math

import numpy as np

from .._core.arrays import Array, peak

_ZERO = 1e-9
"""Of the largest entry. A solver keeps what lies outside the blocks at exactly zero."""


def blocks_for(size: int) -> list[slice]:
    """The rows of each total spin. There are none if no N ≥ 2 gives this size."""
    first = math.isqrt(4 * size + 1) - 1
    edges = [0, *itertools.accumulate(range(first, 0, -2))]
    is_right = edges[-1] == size and first > 2
    return [slice(*ends) for ends in itertools.pairwise(edges)] if is_right else []


def has_dicke_form(matrices: Array) -> bool:
    blocks = blocks_for(matrices.shape[-1])
    outside = (matrices[:, rows, rows.stop :] for rows in blocks)
    least = _ZERO * peak(np.diagonal(matrices, 0, 1, 2))
    return bool(blocks) and all(peak(part) <= least for part in outside)


def looks_like_dicke(matrices: Array) -> bool:
    """Coherences among the first few levels prove nothing, since an oscillator often has them."""
    if not has_dicke_form(matrices):
        return False
    last_of_first = blocks_for(matrices.shape[-1])[0].stop - 1
    sizes = np.abs(matrices).max(axis=0)
    return peak(np.triu(sizes, 1)[:, last_of_first:]) > 1000 * _ZERO * peak(sizes)
