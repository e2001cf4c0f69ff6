"""The squared norm by number of spins and by coherence order, with or without the droplets."""

import math
from typing import NamedTuple

import numpy as np
from scipy import sparse

from .._basis.base import Space
from .._basis.products import count_products, products_of
from .._basis.qubit_shares import shares_of_qubits
from .._core.arrays import Array, dagger, peak
from .._core.progress import progress
from .._inputs.sources import Kets, Source
from .expansion import Expansion

_CHUNK = 2**20
_MANY_QUBITS = 7
"""From here on, one frame is work enough for a turn of the loop."""


class Shares(NamedTuple):
    """Squared norms on one arbitrary scale, each as (bars, frames)."""

    by_linearity: Array
    by_order: Array
    """These shares run from the lowest coherence order to the highest."""


def _highest_order(dims: tuple[int, ...]) -> int:
    return sum(dims) - len(dims)


def _shares_of_products(products: Array, space: Space, scale: float) -> Shares:
    squares, top = (
        np.abs(products / (scale or 1)) ** 2,
        _highest_order(space.dims),
    )
    shares = Shares(*(np.zeros((n, products.shape[1])) for n in (len(space.dims) + 1, 2 * top + 1)))
    for family in products_of(space.dims, space.linearity).families:
        by_product = family.of(squares).sum(axis=0)
        orders = np.indices(family.shape).sum(axis=0).reshape(-1) - sum(family.ranks)
        shares.by_linearity[len(family.ranks)] += by_product.sum(axis=0)
        shares.by_order[:] += (orders == np.arange(-top, top + 1)[:, None]) @ by_product
    return shares


def shares_of_drops(drops: Expansion) -> Shares:
    """In a basis whose droplets each act on one set of spins."""
    basis, top = drops.basis, _highest_order(drops.space.dims)
    squares = np.abs(drops.values / (peak(drops.values) or 1)) ** 2
    starts = [
        0,
        *(count_products(drops.space.dims, count) for count in range(len(drops.space.dims))),
    ]
    rows = np.arange(basis.size)
    by_order = sparse.csr_array(
        (np.ones(basis.size), (basis.component_orders + top, rows)), (2 * top + 1, basis.size)
    )
    return Shares(np.add.reduceat(squares, starts), by_order @ squares)


def _shares_of_kets(kets: Kets) -> Shares:
    """From purities, which both sides of a cut through a pure state have in common."""
    dims, n = kets.dims, len(kets.dims)
    stack = kets.stack / (peak(kets.stack) or 1)
    tensor, within = stack.reshape(-1, *dims), np.zeros((n + 1, kets.frames))
    for mask in progress(range(2 ** (n - 1)), 2 ** (n - 1), "Weighing"):
        sides = [[k for k in range(n) if (mask >> k & 1) == bit] for bit in (0, 1)]
        small, large = sorted(sides, key=lambda side: math.prod(dims[k] for k in side))
        rows = math.prod(dims[k] for k in small)
        halves = tensor.transpose(0, *(k + 1 for k in small + large)).reshape(kets.frames, rows, -1)
        reduced = (halves @ dagger(halves)).reshape(kets.frames, -1).view(float)
        purity = np.einsum("fk,fk->f", reduced, reduced)
        # All droplets within some spins have the squared norm of their reduced state, diluted.
        within[len(small)] += purity * rows / kets.size
        within[len(large)] += purity / rows
    inversion = [
        [(-1) ** (k - j) * math.comb(n - j, k - j) if j <= k else 0 for j in range(n + 1)]
        for k in range(n + 1)
    ]
    down = np.indices(dims).sum(axis=0).reshape(-1)
    weights = np.abs(stack) ** 2 @ (down[:, None] == np.arange(_highest_order(dims) + 1))
    by_order = np.array([np.correlate(row, row, "full") for row in weights]).T
    return Shares(np.maximum(inversion @ within, 0), by_order)


def _shares_of_qubits(source: Source, kept: tuple[int, ...]) -> Shares:
    bars, scale = [], 0.0
    for frame in progress(range(source.frames), source.frames, "Weighing"):
        matrix = source.during(slice(frame, frame + 1)).reduced(kept)[0]
        scale = scale or peak(matrix)
        can_be_squared = 1e-50 < scale < 1e50 or not scale
        bars.append(shares_of_qubits(matrix if can_be_squared else matrix / scale))
    return Shares(*(np.transpose(rows) for rows in zip(*bars, strict=True)))


def shares_of(source: Source, kept: tuple[int, ...]) -> Shares:
    """Work out the shares of the kept spins, a few frames at a time."""
    if isinstance(source, Kets) and len(kept) == len(source.dims):
        return _shares_of_kets(source)
    space = Space(tuple(source.dims[position] for position in kept), kept)
    if set(space.dims) == {2} and len(kept) >= _MANY_QUBITS:
        return _shares_of_qubits(source, kept)
    index, scale = products_of(space.dims, len(kept)), source.norm()
    starts = range(0, source.frames, step := max(1, _CHUNK // index.size))
    parts = [
        _shares_of_products(
            index.from_matrices(source.during(slice(s, s + step)).reduced(kept)), space, scale
        )
        for s in progress(starts, len(starts), "Weighing")
    ]
    return Shares(*(np.hstack(bars) for bars in zip(*parts, strict=True)))
