"""Products of single-spin tensors in one pass, where every spin is 1/2.

Where a spin's row and column differ, the entry already is a multiple of T_1,±1. Where they
agree, its two entries mix into T_00 and T_10: over all such spins, a Hadamard transform.
"""

from functools import lru_cache

import numpy as np
from scipy.linalg import hadamard

from .._core.arrays import Array, real_view

_TENSOR_OF_ENTRY = np.array([[0, 3], [1, 2]])
"""The place among T_00, T_1,-1, T_10, T_11 that a spin's row and column lead to."""


@lru_cache(maxsize=16)
def _plan(n_spins: int) -> tuple[list[tuple[Array, Array]], Array]:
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
                groups.append((matrix, entries.reshape(-1, 2**count).T.copy()))
    kronecker = np.zeros_like(row)
    for bit in range(n_spins):
        kronecker += _TENSOR_OF_ENTRY[row >> bit & 1, column >> bit & 1] * 4**bit
    return groups, np.argsort(kronecker[np.concatenate([e.ravel() for _, e in groups])])


def shuffled_products(matrices: Array, n_spins: int) -> tuple[Array, Array]:
    """The (size, frames) products, and the row of each in the order of the Kronecker product."""
    groups, places = _plan(n_spins)
    by_frame = matrices.reshape(len(matrices), -1)
    by_entry = np.empty(by_frame.shape[::-1], dtype=complex)
    # A transpose in strips stays in the cache.
    strip = max(64, 2**14 // len(matrices))
    for start in range(0, len(by_entry), strip):
        by_entry[start : start + strip] = by_frame[:, start : start + strip].T
    products, start = np.empty_like(by_entry), 0
    for matrix, entries in groups:
        target = real_view(products[start : start + entries.size]).reshape(len(matrix), -1)
        np.matmul(matrix, real_view(by_entry.take(entries, 0)).reshape(target.shape), out=target)
        start += entries.size
    return products, places
