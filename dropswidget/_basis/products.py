"""Products of single-spin tensors: the form that every basis converts to and from.

A sector holds the products on one set of spins with one rank for each. Sectors with the
same ranks form a family and lie together, so that one map serves them all at once.
"""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from .._core.arrays import Array, Dims, real_view
from .angular import rank_rotation, transition_tensors
from .halves import products_of_halves


class Family(NamedTuple):
    ranks: tuple[int, ...]
    members: Array
    """(sectors, linearity): the positions of the spins, rising."""
    start: int

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(2 * rank + 1 for rank in self.ranks)

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def stop(self) -> int:
        return self.start + len(self.members) * self.size

    def of(self, values: Array) -> Array:
        """This family's rows, as a (sectors, size, frames) view."""
        return values[self.start : self.stop].reshape(len(self.members), self.size, -1)


def count_products(dims: Dims, max_linearity: int) -> int:
    counts = [1] + [0] * max_linearity
    for levels in dims:
        for linearity in range(max_linearity, 0, -1):
            counts[linearity] += counts[linearity - 1] * (levels**2 - 1)
    return sum(counts)


def _families(dims: Dims, max_linearity: int) -> Iterator[Family]:
    start = 0
    for linearity in range(max_linearity + 1):
        by_dims = defaultdict(list)
        for spins in itertools.combinations(range(len(dims)), linearity):
            by_dims[tuple(dims[spin] for spin in spins)].append(spins)
        by_ranks: dict[tuple[int, ...], list[tuple[int, ...]]] = defaultdict(list)
        for local, subsystems in by_dims.items():
            for ranks in itertools.product(*(range(1, levels) for levels in local)):
                by_ranks[ranks] += subsystems
        for ranks in sorted(by_ranks):
            family = Family(ranks, np.array(sorted(by_ranks[ranks]), dtype=int), start)
            start = family.stop
            yield family


class Products:
    """The index of all sectors on up to `max_linearity` spins. Arrays are (size, frames)."""

    def __init__(self, dims: Dims, max_linearity: int) -> None:
        self.dims = dims
        self.max_linearity = max_linearity
        self.families = list(_families(dims, max_linearity))
        self.size = self.families[-1].stop

    @cached_property
    def sectors(self) -> dict[tuple[int, ...], dict[tuple[int, ...], int]]:
        """The first row of each sector, by spin positions and then by ranks."""
        starts: dict[tuple[int, ...], dict[tuple[int, ...], int]] = defaultdict(dict)
        for family in self.families:
            rows = range(family.start, family.stop, family.size)
            for spins, start in zip(family.members.tolist(), rows, strict=True):
                starts[tuple(spins)][family.ranks] = start
        return dict(starts)

    def rows_of(self, spins: tuple[int, ...], ranks: tuple[int, ...]) -> Array:
        """The rows of a sector, running through its spins in the order given."""
        order = sorted(range(len(spins)), key=spins.__getitem__)
        rising = tuple(ranks[i] for i in order)
        shape = [2 * rank + 1 for rank in rising]
        start = self.sectors[tuple(sorted(spins))][rising]
        rows = np.arange(start, start + math.prod(shape)).reshape(shape)
        return rows.transpose([order.index(i) for i in range(len(order))]).ravel()

    def from_matrices(self, matrices: Array) -> Array:
        return self._in_own_order(matrices)

    @cached_property
    def _in_own_order(self) -> Callable[[Array], Array]:
        return self.in_order(np.arange(self.size))

    def in_order(self, order: Array) -> Callable[[Array], Array]:
        """A function like `from_matrices`, whose rows come in this order at no further cost."""
        rows = self._tensor_rows[order]
        if len(self.dims) > 4 and set(self.dims) == {2}:  # Fewer spins need only two passes.
            return products_of_halves(len(self.dims), rows)

        def by_spins(matrices: Array) -> Array:
            entries = matrices.reshape(len(matrices), -1).T[self._interleaved]
            return self._spin_by_spin(entries, backwards=False).take(rows, axis=0)

        return by_spins

    def to_matrices(self, products: Array) -> Array:
        tensor = np.empty(products.shape, dtype=complex)
        tensor[self._tensor_rows] = products
        matrices = np.empty(products.shape[::-1], dtype=complex)
        matrices[:, self._interleaved] = self._spin_by_spin(tensor, backwards=True).T
        return matrices.reshape(-1, math.prod(self.dims), math.prod(self.dims))

    def rotated(self, products: Array, rotation_vector: Array, spins: tuple[int, ...]) -> Array:
        """Turn the spins at the given positions, and leave the others."""
        turned = np.array(products, order="C")
        wigner = {k: rank_rotation(k, rotation_vector) for k in range(1, max(self.dims))}
        for family in self.families:
            block = family.of(turned)
            for axis, rank in enumerate(family.ranks):
                chosen = np.flatnonzero(np.isin(family.members[:, axis], spins))
                if chosen.size:
                    before = len(chosen) * math.prod(family.shape[:axis])
                    moved = wigner[rank] @ block[chosen].reshape(before, 2 * rank + 1, -1)
                    block[chosen] = moved.reshape(len(chosen), family.size, -1)
        return turned

    @cached_property
    def _interleaved(self) -> Array:
        """Matrix entries, reordered so that each spin's row and column are neighbours."""
        n = len(self.dims)
        axes = [axis for spin in range(n) for axis in (spin, n + spin)]
        return np.arange(self.size).reshape(self.dims * 2).transpose(axes).ravel()

    @cached_property
    def _tensor_rows(self) -> Array:
        """Where each of our rows stands in the Kronecker product of single-spin bases."""
        squares = [math.prod(self.dims[i + 1 :]) ** 2 for i in range(len(self.dims))]
        strides = np.array(squares, dtype=int)
        parts = []
        for family in self.families:
            within = np.indices(family.shape).reshape(len(family.ranks), family.size)
            single = within + np.array(family.ranks, dtype=int)[:, None] ** 2
            parts.append((strides[family.members] @ single).ravel())
        return np.concatenate(parts)

    def _spin_by_spin(self, entries: Array, *, backwards: bool) -> Array:
        values, before = real_view(entries), 1
        for factor in _factors(self.dims):
            matrix = factor.T if backwards else factor
            slabs = values.reshape(before, matrix.shape[0], -1)
            is_dense = isinstance(matrix, np.ndarray)
            values = matrix @ slabs if is_dense else np.array([matrix @ slab for slab in slabs])
            before *= matrix.shape[0]
        return values.reshape(len(entries), -1).view(complex)


@lru_cache(maxsize=64)
def _factors(dims: Dims) -> list[Any]:
    """The single-spin changes of basis. Two spins 1/2 share a pass; large spins stay sparse."""
    factors: list[Any] = []
    for levels in dims:
        single: sparse.csr_array = transition_tensors(levels, levels)
        if levels == 2 and factors and factors[-1].shape[0] == 4:
            factors[-1] = np.kron(factors[-1], single.toarray())
        else:
            factors.append(single.toarray() if levels <= 8 else single)
    return factors


@lru_cache(maxsize=16)
def products_of(dims: Dims, max_linearity: int) -> Products:
    return Products(dims, max_linearity)
