"""The Wigner function of an oscillator, in QuTiP's convention: a = (x + ip) / √2.

Turning the two arguments of ρ(q, q') by 45° makes W(x, p) = Σ C_ab ψ_a(√2 x) ψ_b(√2 p), with the
oscillator's own eigenfunctions ψ. So a grid of any size costs two small matrix products. The terms
C_ab stand in one row, by rising a + b and then by rising a.
"""

import math
from collections.abc import Iterator

import numpy as np

from .._core.arrays import Array


def eigenfunctions(count: int, x: Array) -> Array:
    """ψ_a(√2 x), with one row for each a."""
    found = np.zeros((count + 1, len(x)))
    found[0] = np.exp(-(x**2)) / np.pi**0.25
    for a in range(1, count):
        found[a] = 2 / math.sqrt(a) * x * found[a - 1] - math.sqrt(1 - 1 / a) * found[a - 2]
    return found[:count]


def _beam_splitters(count: int) -> Iterator[Array]:
    """For each number of quanta: the matrix that turns two modes by 45°.

    Each follows from the one before by adding a quantum to either mode. One mode alone would do,
    but loses digits.
    """
    yield (matrix := np.ones((1, 1)))
    for quanta in range(1, count):
        rising = np.sqrt(np.arange(1, quanta + 1))
        first, second = np.zeros((2, quanta + 1, quanta))
        first[1:], second[:-1] = rising[:, None] * matrix, rising[::-1, None] * matrix
        matrix = np.zeros((quanta + 1, quanta + 1))
        matrix[:, 1:] = (first + second) * rising
        matrix[:, :-1] += (first - second) * rising[::-1]
        matrix /= quanta * math.sqrt(2)
        yield matrix


def wigner_terms(matrices: Array) -> Array:
    """(frames, terms), of Hermitian matrices in the Fock basis."""
    levels, parts = matrices.shape[-1], []
    for quanta, splitter in enumerate(_beam_splitters(2 * levels - 1)):
        rows = np.arange(max(0, quanta - levels + 1), min(quanta, levels - 1) + 1)
        factors = (-1j) ** (np.arange(quanta, -1, -1) % 4) / math.sqrt(np.pi)
        parts.append((matrices[:, rows, quanta - rows] @ (splitter[:, rows].T * factors)).real)
    return np.hstack(parts)


def as_squares(terms: Array) -> Array:
    """Unpack each frame's terms into a square, with the quanta of p in rows and of x in columns."""
    count = math.isqrt(2 * terms.shape[1])
    quanta, a = np.tril_indices(count)
    squares = np.zeros((len(terms), count, count))
    squares[:, quanta - a, a] = terms
    return squares


def wigner_values(terms: Array, x: Array, p: Array) -> Array:
    """The Wigner function on a grid, with the shape (frames, p, x)."""
    squares = as_squares(terms)
    count = squares.shape[1]
    return np.asarray(eigenfunctions(count, p).T @ squares @ eigenfunctions(count, x))


def mean_positions(matrices: Array) -> Array:
    """⟨x⟩ and ⟨p⟩ of each frame, with the shape (frames, 2)."""
    lowering = np.diagonal(matrices, -1, 1, 2) @ np.sqrt(np.arange(1, matrices.shape[-1]))
    return np.asarray(math.sqrt(2) * np.column_stack([lowering.real, lowering.imag]))
