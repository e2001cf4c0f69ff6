"""Products of single-spin tensors in one pass, where every spin is 1/2.

Where a spin's row and column differ, the entry already is a multiple of T_1,±1. Where they
agree, its two entries mix into T_00 and T_10: over all such spins, a Hadamard transform.
"""

from collections.abc import Callable

import numpy as np
from scipy.linalg import hadamard

from .._core.arrays import Array
from .in_place import Mixer, mix, transposed

_TENSOR_OF_ENTRY = np.array([[0, 3], [1, 2]])
"""The place among T_00, T_1,-1, T_10, T_11 that a spin's row and column lead to."""


def products_of_halves(n_spins: int, rows: Array) -> Callable[[Array], Array]:
    """A function from matrices to these rows of the Kronecker product of single-spin bases."""
    row, column = np.divmod(np.arange(4**n_spins), 2**n_spins)
    kronecker = np.zeros_like(row)
    for bit in range(n_spins):
        kronecker += _TENSOR_OF_ENTRY[row >> bit & 1, column >> bit & 1] * 4**bit
    places = np.argsort(rows)[kronecker]
    flipped = row ^ column
    mixing = n_spins - np.bitwise_count(flipped).astype(int)
    negative = np.bitwise_count(flipped & column) % 2  # T_11 is minus the raising operator.
    order = np.lexsort((row, row & flipped, flipped))
    mixers = []
    for count in range(n_spins + 1):
        for odd in (0, 1):
            entries = order[((mixing == count) & (negative == odd))[order]]
            if entries.size:
                matrix = (-1) ** odd * hadamard(2**count) / 2 ** (count / 2)
                mixers.append(Mixer(matrix, places[entries].reshape(-1, 2**count).T))

    def products(matrices: Array) -> Array:
        values = transposed(matrices.reshape(len(matrices), -1), places)
        mix(mixers, values)
        return values

    return products
