"""Matrices of several spins 1/2. Spins are named by position, from 0."""

from collections.abc import Iterable, Sequence

import numpy as np

from .._basis.angular import spin_matrices
from .._core.arrays import Array

COUPLINGS = {"weak": (0, 1), "isotropic": (1, 1), "planar": (1, 0), "dipolar": (1, -2)}
"""The weights a and b in a (IxIx + IyIy) + b IzIz, as in the paper."""

RAISING = (1, 1j, 0)
Z = (0, 0, 1)


def embedded(matrix: Array, positions: Sequence[int], n_spins: int) -> Array:
    """An operator on the given spins, in that order, as one on all of them."""
    others = [spin for spin in range(n_spins) if spin not in positions]
    order = np.argsort([*positions, *others])
    tensor = np.kron(matrix, np.eye(2 ** len(others))).reshape((2,) * 2 * n_spins)
    return tensor.transpose(*order, *order + n_spins).reshape(2**n_spins, -1)


def total_spin(axis: Sequence[complex], positions: Iterable[int], n_spins: int) -> Array:
    single = np.tensordot(np.array(axis), spin_matrices(2), 1)
    return np.asarray(sum(embedded(single, [spin], n_spins) for spin in positions))


def pair_coupling(kind: str) -> Array:
    transverse, longitudinal = COUPLINGS[kind]
    x, y, z = (np.kron(matrix, matrix) for matrix in spin_matrices(2))
    return np.asarray(transverse * (x + y) + longitudinal * z)


def coherence_orders(n_spins: int) -> Array:
    """The coherence order of each matrix entry."""
    down = np.bitwise_count(np.arange(2**n_spins)).astype(int)
    return np.asarray(down[None, :] - down[:, None])
