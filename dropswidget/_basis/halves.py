"""Products of single-spin tensors in one pass, where every spin is 1/2.

Where a spin's row and column differ, the entry already is a multiple of T_1,±1. Where they
agree, its two entries mix into T_00 and T_10: over all such spins, a Hadamard transform.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.linalg import hadamard

from .._core.arrays import Array

_CACHED, _STRIP = 2**15, 2**13
_TENSOR_OF_ENTRY = np.array([[0, 3], [1, 2]])
"""The place among T_00, T_1,-1, T_10, T_11 that a spin's row and column lead to."""


class _Plan(NamedTuple):
    entries: Array
    """The matrix entries come group after group."""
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


def _transposed(by_frame: Array) -> Array:
    """In strips that stay in the cache, which takes half of NumPy's time."""
    by_row, step = np.empty(by_frame.shape[::-1], dtype=complex), _STRIP // len(by_frame) + 1
    for first in range(0, len(by_row), step):
        by_row[first : first + step] = by_frame[:, first : first + step].T
    return by_row


def products_of_halves(matrices: Array, n_spins: int, rows: Array, spare: Array | None) -> Array:
    """(size, frames) products: the given rows of the Kronecker product of single-spin bases."""
    plan, by_frame = _plan(n_spins), matrices.reshape(len(matrices), -1)
    wanted, shape = plan.places[rows], by_frame.shape
    # Fresh memory costs as much as a pass over it.
    if spare is None or not spare.flags.c_contiguous:
        spare = np.empty(shape, dtype=complex)
    products = spare.reshape(shape)
    # Both shuffles are random access, so they take few enough frames to stay in the cache.
    step = max(1, _CACHED // len(rows))
    buffers = np.empty((2, min(step, len(by_frame)), len(rows)), dtype=complex)
    for first in range(0, len(by_frame), step):
        frames = by_frame[first : first + step]
        mixed, gathered = buffers[:, : len(frames)]
        mixed[:] = frames
        mixed.take(plan.entries, 1, out=gathered, mode="wrap")
        start, before, after = 0, gathered.view(float), mixed.view(float)
        for matrix, size in plan.groups:
            part, blocks = slice(start, start + 2 * size), (len(frames), len(matrix), -1)
            np.matmul(matrix, before[:, part].reshape(blocks), out=after[:, part].reshape(blocks))
            start = part.stop
        mixed.take(wanted, 1, out=products[first : first + step], mode="wrap")
    return _transposed(products)
