"""Angular momentum: spin matrices, Clebsch-Gordan coefficients, rotations.

A multiplet is named by its number of levels, d = 2j + 1. States run from m = j down,
as in QuTiP. Tensor components run from m = -j up.
"""

from functools import lru_cache

import numpy as np
from scipy import linalg, sparse

from .._core.arrays import Array, frozen


def _ladder(levels: int) -> Array:
    """The elements between neighbouring levels of J+ and J-."""
    step = np.arange(1, levels)
    return np.asarray(np.sqrt(step * (levels - step)))


@lru_cache(maxsize=256)
def spin_matrices(levels: int) -> Array:
    """Jx, Jy and Jz, stacked."""
    raising = np.diag(_ladder(levels), 1)
    z = np.diag((levels - 1) / 2 - np.arange(levels))
    return frozen(np.array([(raising + raising.T) / 2, (raising - raising.T) / 2j, z]))


def rank_rotation(rank: int, rotation_vector: Array) -> Array:
    """The Wigner matrix that turns the coefficients c_jm of one rank."""
    generator = np.tensordot(rotation_vector, spin_matrices(2 * rank + 1), 1)
    angles, axes = np.linalg.eigh(generator[::-1, ::-1])
    return np.asarray((axes * np.exp(-1j * angles)) @ axes.conj().T)


def coupled_levels(first: int, second: int) -> range:
    """The multiplets in the product of two, smallest first."""
    return range(abs(first - second) + 1, first + second, 2)


@lru_cache(maxsize=1024)
def clebsch_gordan(first: int, second: int) -> sparse.csr_array:
    """<J M | j1 m1; j2 m2>, with rows (J, M) and columns (m1, m2), all rising.

    The vectors of one M diagonalise J^2. Lowering alone would give them too, but loses
    digits for large spins, so it only supplies the Condon-Shortley signs.
    """
    totals = np.array(coupled_levels(first, second))
    last_rows = np.cumsum(totals) - 1
    lower1, lower2 = np.append(0.0, _ladder(first)), np.append(0.0, _ladder(second))
    top = first + second - 2
    above = np.zeros((first + 1, len(totals)))
    rows, columns, values = [], [], []
    for height in range(top, -1, -1):
        a = np.arange(max(0, height - second + 1), min(first - 1, height) + 1)
        b = height - a
        diagonal = 2 * (a - (first - 1) / 2) * (b - (second - 1) / 2)
        vectors = linalg.eigh_tridiagonal(diagonal, lower1[a[1:]] * lower2[b[:-1]])[1]
        present = slice(len(totals) - len(a), None)
        guide = np.append(lower1, 0.0)[a + 1, None] * above[a + 1, present]
        guide += np.append(lower2, 0.0)[b + 1, None] * above[a, present]
        depth = (totals[present] - 1 + top) // 2 - height
        if depth[0] == 0:
            guide[:, 0] = (-1.0) ** (a[-1] - a)
        vectors *= np.sign((vectors * guide).sum(axis=0))
        above = np.zeros_like(above)
        above[a, present] = vectors
        rows.append(np.tile(last_rows[present] - depth, len(a)))
        columns.append(np.repeat(a * second + b, len(a)))
        values.append(vectors.ravel())
    places = (np.concatenate(rows), np.concatenate(columns))
    return sparse.csr_array((np.concatenate(values), places), shape=(first * second,) * 2)


@lru_cache(maxsize=256)
def transition_tensors(source: int, target: int) -> sparse.csr_array:
    """Row (j, m) is the flattened target x source matrix of T_jm(source -> target)."""
    row, column = np.divmod(np.arange(target * source), source)
    coefficients = clebsch_gordan(target, source)[:, (target - 1 - row) * source + column]
    return sparse.csr_array(coefficients @ sparse.diags_array((-1.0) ** column))


def spin_tensor(levels: int, rank: int, order: int) -> Array:
    """T_jm of one spin, with unit norm."""
    row = transition_tensors(levels, levels)[[rank * rank + rank + order], :]
    return np.asarray(row.toarray().reshape(levels, levels))
