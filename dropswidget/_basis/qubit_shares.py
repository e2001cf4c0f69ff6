"""The squared norm of an operator on many qubits, by number of spins and by coherence order.

The entries (r, r XOR f) belong to the Pauli words with X or Y on the bits of f. A Hadamard
transform over r tells those words apart: its entry z acts on the bits of f OR z. The spins are
split into outer and inner ones, so that each pass is small enough for the processor's cache.
"""

from functools import cache

import numpy as np
from scipy.linalg import hadamard

from .._core.arrays import Array

_INNER = 5
"""Spins. A block of the matrix has their rows and columns."""


@cache
def _hadamard(size: int) -> Array:
    return np.asarray(hadamard(size) / np.sqrt(size))


def _ones(numbers: Array) -> Array:
    return np.asarray(np.bitwise_count(numbers), dtype=int)


@cache
def _within_a_block() -> tuple[Array, Array, Array]:
    """Where (r, r XOR f) stands, and matrices that sum real and imaginary parts into bars."""
    row, other = np.divmod(np.arange(4**_INNER), 2**_INNER)
    bars = (_ones(row | other), _ones(other) - _ones(row) + _INNER)
    by_spins, by_order = (np.eye(bar.max() + 1)[bar.repeat(2)] for bar in bars)
    return row * 2**_INNER + (row ^ other), by_spins, by_order


def _summed(squares: Array, first_bars: Array) -> Array:
    """Add up the bars of all blocks, each of which begins at a bar of its own."""
    bars = first_bars[..., None] + np.arange(squares.shape[-1])
    return np.bincount(bars.ravel(), squares.ravel())


def shares_of_qubits(matrix: Array) -> tuple[Array, Array]:
    """For five or more qubits: from 0 spins up, and from the lowest coherence order up."""
    side = 2**_INNER
    count = len(matrix) // side
    shear, by_spins, by_order = _within_a_block()
    flips = np.arange(count)[:, None]
    # Only the outer spins that are not flipped need the transform, so they run fastest.
    rows = np.argsort(flips & flips.T, kind="stable")
    lines = (rows * side * count + (rows ^ flips))[..., None] + np.arange(side) * count
    all_lines = np.ascontiguousarray(matrix, dtype=complex).reshape(-1, side)
    blocks, sheared = np.empty((2, count, side * side), dtype=complex)
    one, other = blocks.view(float), sheared.view(float)
    linearities, orders = [], []
    for flipped in range(count):
        all_lines.take(lines[flipped], 0, out=blocks.reshape(count, side, side), mode="wrap")
        blocks.take(shear, 1, out=sheared, mode="wrap")
        orders.append(np.square(one, out=one) @ by_order)
        mixed = count >> flipped.bit_count()
        outer, inner = (count // mixed, mixed, -1), (count, side, -1)
        np.matmul(_hadamard(mixed), other.reshape(outer), out=one.reshape(outer))
        np.matmul(_hadamard(side), one.reshape(inner), out=other.reshape(inner))
        linearities.append(np.square(other, out=other) @ by_spins)
    steps = _ones(rows ^ flips) - _ones(rows)
    return (
        _summed(np.array(linearities), _ones(rows | flips)),
        _summed(np.array(orders), steps - steps.min()),
    )
