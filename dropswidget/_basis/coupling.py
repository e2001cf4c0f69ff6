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
    """Clebsch-Gordan steps, then an optional mixing within each rank, then a phase."""

    def __init__(
        self, ranks: tuple[int, ...], slots: Sequence[Slot], mixing: Sequence[Block] = ()
    ) -> None:
        self.ranks = ranks
        self.slots = slots
        self.size = math.prod(2 * rank + 1 for rank in ranks)
        self.component_ranks, self.component_orders = components(slot.ranks for slot in slots)
        self._mixing = mixing
        self._is_fused = self.size <= _LARGEST_FUSED and set(ranks) == {1}
        # The tensors carry (-i)^(k1 + ... + kg - j), which makes T_j0 Hermitian.
        self.phases = np.array([1, 1j, -1, -1j])[(sum(ranks) - self.component_ranks) % 4, None]

    @property
    def intake(self) -> Array:
        """The order in which `forward` takes a subsystem's products."""
        if not self._is_fused:
            return np.arange(self.size)
        return np.concatenate([block.sources for block, _ in self._fused])

    def forward(self, products: Array, out: Array) -> None:
        """Map many subsystems at once. Both arrays have frames as columns.

        The rows of `products` run through the subsystems for each entry of `intake`. Those of
        `out` run through the coefficients for each subsystem.
        """
        values = real_view(products).reshape(self.size, -1)
        if not self._is_fused:
            mixed = self.rotate(values).view(complex).reshape(self.size, -1, out.shape[1])
            by_subsystem = out.reshape(-1, self.size, out.shape[1]).swapaxes(0, 1)
            np.multiply(mixed, self.phases[:, None], out=by_subsystem)
            return
        # With a row as one element, scattering copies rows instead of looping over their frames.
        whole_rows = out.view(f"V{out.shape[1] * out.itemsize}")[:, 0]
        starts, first = np.arange(0, len(out), self.size), 0
        scratch = np.empty((max(len(block.matrix) for block, _ in self._fused), values.shape[1]))
        for (matrix, _, targets), real_rows in self._fused:
            count = len(matrix)
            mixed = np.matmul(matrix, values[first : first + count], out=scratch[:count])
            mixed.view(complex)[real_rows:] *= 1j
            whole_rows[targets[:, None] + starts] = mixed.view(whole_rows.dtype)
            first += count

    def inverse(self, coefficients: Array) -> Array:
        """From (subsystems, size, frames) coefficients to products of the same shape."""
        values = real_view((coefficients * self.phases.conj()).swapaxes(0, 1))
        columns = _mix(values.reshape(self.size, -1), self._mixing, backwards=True)
        for count in range(len(self.ranks), 1, -1):
            step = _last_step(self.ranks[:count])
            columns = step.T @ columns.reshape(step.shape[0], -1)
        return np.asarray(columns.reshape(values.shape).view(complex).swapaxes(0, 1))

    def rotate(self, columns: Array) -> Array:
        """The real, orthogonal part of the map, on a (size, anything) array."""
        for count in range(2, len(self.ranks) + 1):
            step = _last_step(self.ranks[:count])
            columns = step @ columns.reshape(step.shape[0], -1)
        return _mix(columns.reshape(self.size, -1), self._mixing)

    @cached_property
    def _fused(self) -> list[tuple[Block, int]]:
        """With the signs of the phases. Each has so many rows, and then those that still need i."""
        # The map keeps m, so the unit vectors of different m can share columns.
        orders = product_orders(self.ranks)
        sources = {m: np.flatnonzero(orders == m) for m in np.unique(orders)}
        units = np.zeros((self.size, len(sources[0])))
        for rows in sources.values():
            units[rows, np.arange(len(rows))] = 1
        images = self.rotate(units)
        blocks = []
        for m, rows in sources.items():
            targets = np.flatnonzero(self.component_orders == m)
            targets = targets[np.argsort(self.phases[targets, 0].imag != 0, kind="stable")]
            phases = self.phases[targets]
            matrix = images[targets, : len(rows)] * (phases.real + phases.imag)
            blocks.append((Block(matrix, rows, targets), int(np.count_nonzero(phases.real))))
        return blocks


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
