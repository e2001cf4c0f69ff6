"""Matrices of several spins. Spins are named by position, from 0."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from ..._basis.angular import spin_matrices
from ..._core.arrays import Array, Dims

COUPLINGS = {"weak": (0, 1), "isotropic": (1, 1), "planar": (1, 0), "dipolar": (1, -2)}
"""The weights a and b in a (IxIx + IyIy) + b IzIz, as in the paper."""

RAISING = (1, 1j, 0)
Z = (0, 0, 1)


def embedded(matrix: Array, positions: Sequence[int], dims: Dims) -> Array:
    """An operator on the given spins, in that order, as one on all of them."""
    spins = [*positions, *(spin for spin in range(len(dims)) if spin not in positions)]
    order, size = np.argsort(spins), math.prod(dims)
    tensor = np.kron(matrix, np.eye(size // len(matrix))).reshape(
        [dims[spin] for spin in spins] * 2
    )
    return tensor.transpose(*order, *order + len(dims)).reshape(size, size)


def total_spin(axis: Sequence[complex], positions: Iterable[int], dims: Dims) -> Array:
    singles = ((np.tensordot(np.array(axis), spin_matrices(dims[p]), 1), p) for p in positions)
    return np.asarray(sum(embedded(single, [position], dims) for single, position in singles))


def pair_coupling(kind: str, dims: Dims = (2, 2)) -> Array:
    transverse, longitudinal = COUPLINGS[kind]
    x, y, z = map(np.kron, spin_matrices(dims[0]), spin_matrices(dims[1]))
    return np.asarray(transverse * (x + y) + longitudinal * z)


def along_z(weights: Iterable[float], dims: Dims) -> Array:
    """The diagonal of the sum of each spin's Iz times its weight."""
    m = (np.array(dims)[:, None] - 1) / 2 - np.indices(dims).reshape(len(dims), -1)
    return np.asarray(np.array(list(weights)) @ m)


def coherence_orders(dims: Dims) -> Array:
    """The coherence order of each matrix entry."""
    total = along_z([1] * len(dims), dims)
    return np.asarray(np.subtract.outer(total, total).round().astype(int))
