"""Products of single-spin tensors in one pass, where every spin is 1/2.

Where a spin's row and column differ, the entry already is a multiple of T_1,±1. Where they
agree, its two entries mix into T_00 and T_10: over all such spins, a Hadamard transform.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.linalg import hadamard

from .._core.arrays import Array, real_view

_CACHED = 2**15
_TENSOR_OF_ENTRY = np.array([[0, 3], [1, 2]])
"""The place among T_00, T_1,-1, T_10, T_11 that a spin's row and column lead to."""


class _Plan(NamedTuple):
    entries: Array
    """Matrix entries, group after group."""
    groups: list[tuple[Array, int]]
    """Each group's signed Hadamard matrix, and its number of entries."""
    places: Array
    """Where each row of the Kronecker product ends up."""


@lru_cache(maxsize=16)
def _plan(n_spins: int) -> _Plan:
    row, column = np.divmod(np.arange(4**n_spins), 2**n_spins)
    flipped = row ^ column
    mixing = n_spins - np.bitwise_count(flipped).astype(int)
    negative = np.bitwise_count(flipped & column) % 2  # T_11 is minus the raising operator.
    order = np.lexsort((row, row & flipped, flipped))
    groups = []
    for count in range(n_spins + 1):
        for odd in (0, 1):
            entries = order[((mixing == count) & (negative == odd))[order]]
            if entries.size:
                matrix = (-1) ** odd * hadamard(2**count) / 2 ** (count / 2)
                groups.append((matrix, entries.reshape(-1, 2**count).T))
    gathered = np.concatenate([entries.ravel() for _, entries in groups])
    kronecker = np.zeros_like(row)
    for bit in range(n_spins):
        kronecker += _TENSOR_OF_ENTRY[row >> bit & 1, column >> bit & 1] * 4**bit
    sizes = [(matrix, entries.size) for matrix, entries in groups]
    return _Plan(gathered, sizes, np.argsort(kronecker[gathered]))


def products_of_halves(matrices: Array, n_spins: int, rows: Array) -> Array:
    """(size, frames) products: the given rows of the Kronecker product of single-spin bases."""
    plan, by_frame = _plan(n_spins), matrices.reshape(len(matrices), -1)
    wanted, products = plan.places[rows], np.empty(by_frame.shape, dtype=complex)
    # Both shuffles are random access, so they take few enough frames to stay in the cache.
    step = max(1, _CACHED // len(rows))
    for first in range(0, len(by_frame), step):
        entries = real_view(by_frame[first : first + step].take(plan.entries, 1, mode="wrap"))
        mixed, start = np.empty_like(entries), 0
        for matrix, size in plan.groups:
            part, shape = slice(start, start + 2 * size), (len(entries), len(matrix), -1)
            np.matmul(matrix, entries[:, part].reshape(shape), out=mixed[:, part].reshape(shape))
            start = part.stop
        mixed.view(complex).take(wanted, 1, out=products[first : first + step], mode="wrap")
    return np.ascontiguousarray(products.T)
