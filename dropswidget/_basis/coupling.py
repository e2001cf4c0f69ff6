"""The map from products of single-spin tensors to the droplets of one subsystem."""

import math
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from scipy import sparse

from .._core.arrays import Array, real_view
from .angular import clebsch_gordan
from .labels import Slot, components

_LARGEST_FUSED = 3**7
"""Up to this size, one dense block for each m is faster than a chain of sparse steps."""


class Block(NamedTuple):
    """An orthogonal matrix between two sets of rows."""

    matrix: Array
    sources: Array
    targets: Array


@lru_cache(maxsize=4096)
def coupled_paths(ranks: tuple[int, ...]) -> tuple[tuple[int, ...], ...]:
    """Every list of total ranks that coupling left to right passes through, in rising order."""
    if len(ranks) <= 1:
        return (ranks or (0,),)
    return tuple(
        (*path, total)
        for path in coupled_paths(ranks[:-1])
        for total in range(abs(path[-1] - ranks[-1]), path[-1] + ranks[-1] + 1)
    )


@lru_cache(maxsize=1024)
def _last_step(ranks: tuple[int, ...]) -> sparse.csr_array:
    blocks = [clebsch_gordan(2 * p[-1] + 1, 2 * ranks[-1] + 1) for p in coupled_paths(ranks[:-1])]
    return sparse.csr_array(sparse.block_diag(blocks))


def product_orders(ranks: tuple[int, ...]) -> Array:
    """The total m of each product of single-spin tensors."""
    orders = np.zeros(1, dtype=int)
    for rank in ranks:
        orders = np.add.outer(orders, np.arange(-rank, rank + 1)).ravel()
    return orders


class Coupling:
    """Clebsch-Gordan steps, then an optional mixing within each rank, then a phase.

    It acts on arrays of shape (subsystems, size, frames).
    """

    def __init__(
        self, ranks: tuple[int, ...], slots: Sequence[Slot], mixing: Sequence[Block] = ()
    ) -> None:
        self.ranks = ranks
        self.slots = slots
        self.size = math.prod(2 * rank + 1 for rank in ranks)
        self.component_ranks, self.component_orders = components(slot.ranks for slot in slots)
        self._mixing = mixing
        # The tensors carry (-i)^(k1 + ... + kg - j), which makes T_j0 Hermitian.
        self.phases = np.array([1, 1j, -1, -1j])[(sum(ranks) - self.component_ranks) % 4, None]

    def forward(self, products: Array, out: Array) -> None:
        if self.size > _LARGEST_FUSED or len(self.ranks) < 3:
            np.multiply(self.rotate(real_view(products)).view(complex), self.phases, out=out)
            return
        for block in self._fused:
            mixed = (block.matrix @ real_view(products.take(block.sources, axis=1))).view(complex)
            mixed *= self.phases[block.targets]
            out[:, block.targets] = mixed

    def inverse(self, coefficients: Array) -> Array:
        values = real_view(coefficients * self.phases.conj())
        columns = _mix(_as_columns(values), self._mixing, backwards=True)
        for count in range(len(self.ranks), 1, -1):
            step = _last_step(self.ranks[:count])
            columns = step.T @ columns.reshape(step.shape[0], -1)
        return _as_batch(columns, values.shape).view(complex)

    def rotate(self, values: Array) -> Array:
        """The real, orthogonal part of `forward`: everything but the phases."""
        columns = _as_columns(values)
        for count in range(2, len(self.ranks) + 1):
            step = _last_step(self.ranks[:count])
            columns = step @ columns.reshape(step.shape[0], -1)
        return _as_batch(_mix(columns.reshape(self.size, -1), self._mixing), values.shape)

    @cached_property
    def _fused(self) -> list[Block]:
        # The map keeps m, so the unit vectors of different m can share columns.
        orders = product_orders(self.ranks)
        sources = {m: np.flatnonzero(orders == m) for m in np.unique(orders)}
        units = np.zeros((1, self.size, len(sources[0])))
        for rows in sources.values():
            units[0, rows, np.arange(len(rows))] = 1
        images = self.rotate(units)[0]
        blocks = []
        for m, rows in sources.items():
            targets = np.flatnonzero(self.component_orders == m)
            blocks.append(Block(images[targets, : len(rows)], rows, targets))
        return blocks


def _as_columns(values: Array) -> Array:
    return values.swapaxes(0, 1).reshape(values.shape[1], -1)


def _as_batch(columns: Array, shape: tuple[int, ...]) -> Array:
    return np.ascontiguousarray(columns.reshape(shape[1], shape[0], shape[2]).swapaxes(0, 1))


def _mix(columns: Array, blocks: Sequence[Block], *, backwards: bool = False) -> Array:
    if not blocks:
        return columns
    mixed = np.empty_like(columns)
    for matrix, sources, targets in blocks:
        if backwards:
            matrix, sources, targets = matrix.T, targets, sources
        product = matrix @ columns[sources].reshape(len(matrix), -1)
        mixed[targets] = product.reshape(*targets.shape, -1)
    return mixed
