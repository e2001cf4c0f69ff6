"""The map from products of single-spin tensors to the droplets of one subsystem."""

import math
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from scipy import sparse

from .._core.arrays import Array, real_view
from .angular import clebsch_gordan
from .dense_blocks import InPlaceMap, Map, blocks_after, blocks_of
from .in_place import Mixer, mix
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

    A `head` is the coupling of the leading spins, which is quicker to apply on its own.
    """

    def __init__(
        self,
        ranks: tuple[int, ...],
        slots: Sequence[Slot],
        mixing: Sequence[Block] = (),
        head: "Coupling | None" = None,
    ) -> None:
        self.ranks = ranks
        self.slots = slots
        self.size = math.prod(2 * rank + 1 for rank in ranks)
        self.component_ranks, self.component_orders = components(slot.ranks for slot in slots)
        self._mixing, self._head = mixing, head
        self._is_fused = self.size <= _LARGEST_FUSED and set(ranks) == {1}
        # The tensors carry (-i)^(k1 + ... + kg - j), which makes T_j0 Hermitian.
        self.phases = np.array([1, 1j, -1, -1j])[(sum(ranks) - self.component_ranks) % 4, None]

    @property
    def intake(self) -> Array:
        """The order in which `forward` takes a subsystem's products."""
        return self._fused.intake if self._is_fused else np.arange(self.size)

    def forward(self, values: Array) -> None:
        """Turn products into coefficients, in place. The rows run subsystem after subsystem."""
        if self._is_fused:
            starts = np.arange(0, len(values), self.size)[:, None]
            for matrix, rows, imaginary in self._fused.mixers:
                everywhere = (rows[:, None] + starts).reshape(len(rows), -1)
                mix([Mixer(matrix, everywhere, imaginary)], values)
            return
        by_subsystem = values.reshape(-1, self.size, values.shape[1]).swapaxes(0, 1)
        mixed = self.rotate(real_view(by_subsystem).reshape(self.size, -1)).view(complex)
        np.multiply(mixed.reshape(by_subsystem.shape), self.phases[:, None], out=by_subsystem)

    def inverse(self, coefficients: Array) -> Array:
        """From (subsystems, size, frames) coefficients to products of the same shape."""
        values = real_view((coefficients * self.phases.conj()).swapaxes(0, 1))
        columns = _within_ranks(values.reshape(self.size, -1), self._mixing, backwards=True)
        for count in range(len(self.ranks), 1, -1):
            step = _last_step(self.ranks[:count])
            columns = step.T @ columns.reshape(step.shape[0], -1)
        return np.asarray(columns.reshape(values.shape).view(complex).swapaxes(0, 1))

    def rotate(self, columns: Array) -> Array:
        """The real, orthogonal part of the map, on a (size, anything) array."""
        for count in range(2, len(self.ranks) + 1):
            step = _last_step(self.ranks[:count])
            columns = step @ columns.reshape(step.shape[0], -1)
        return _within_ranks(columns.reshape(self.size, -1), self._mixing)

    @property
    def as_map(self) -> Map:
        orders = product_orders(self.ranks), self.component_orders
        return Map(self.rotate, self.phases[:, 0], *orders)

    @cached_property
    def _fused(self) -> InPlaceMap:
        return (
            blocks_after(self._head.as_map, self.as_map) if self._head else blocks_of(self.as_map)
        )


def _within_ranks(columns: Array, blocks: Sequence[Block], *, backwards: bool = False) -> Array:
    if not blocks:
        return columns
    mixed = np.empty_like(columns)
    for matrix, sources, targets in blocks:
        if backwards:
            matrix, sources, targets = matrix.T, targets, sources
        product = matrix @ columns[sources].reshape(len(matrix), -1)
        mixed[targets] = product.reshape(*targets.shape, -1)
    return mixed
