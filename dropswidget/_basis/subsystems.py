"""The LISA and coupled bases, whose droplets each act on one set of spins."""

import itertools
import math
import re
from collections.abc import Callable, Iterable
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from .._core.arrays import Array
from .._core.progress import progress
from .base import Basis, Space, starts_of
from .coupling import Block, Coupling, coupled_paths
from .labels import Slot, Tag, components, tensor_tag, width
from .symmetrise import paths_to, symmetrised
from .tableaux import standard_tableaux

_LARGEST_DENSE = 81
"""Coefficients, up to which one product with the whole basis is the faster way."""


@lru_cache(maxsize=1024)
def plain_coupling(ranks: tuple[int, ...]) -> Coupling:
    """One droplet for each path up to the last spin; it holds all ranks that follow."""
    slots = [
        Slot(tuple(path[-1] for path in paths), via=parent[1:])
        for parent, paths in itertools.groupby(coupled_paths(ranks), key=lambda path: path[:-1])
    ]
    return Coupling(ranks, slots)


@lru_cache(maxsize=16)
def lisa_coupling(linearity: int) -> Coupling:
    """One droplet for each tableau, and one more wherever a rank repeats in its shape."""
    tensors = [symmetrised(linearity, rank) for rank in range(linearity + 1)]
    slots = []
    for tau, tableau in enumerate(standard_tableaux(linearity), start=1):
        copies = [t[tableau].shape[1] if tableau in t else 0 for t in tensors]
        for copy in range(1, max(copies) + 1):
            ranks = tuple(rank for rank, count in enumerate(copies) if count >= copy)
            slots.append(Slot(ranks, tau, tableau, copy))
    plain = plain_coupling((1,) * linearity)
    target_ranks = components(slot.ranks for slot in slots)[0]
    mixing = []
    for rank, found in enumerate(tensors):
        rows = [found[slot.tableau][:, slot.copy - 1] for slot in slots if rank in slot.ranks]
        shape = (len(paths_to(linearity, rank)), 2 * rank + 1)
        sources = np.flatnonzero(plain.component_ranks == rank).reshape(shape)
        targets = np.flatnonzero(target_ranks == rank).reshape(shape)
        mixing.append(Block(np.array(rows), sources, targets))
    head = lisa_coupling(4) if linearity > 6 else None
    return Coupling(plain.ranks, slots, mixing, head)


class SubsystemBasis(Basis):
    def __init__(self, name: str, space: Space) -> None:
        self.name, self.space = name, space
        self.families = self.products.families
        self.couplings = [
            lisa_coupling(len(ranks))
            if name == "lisa" and len(ranks) > 2 and set(ranks) == {1}
            else plain_coupling(ranks)
            for ranks, *_ in progress(self.families, len(self.families), "Building the basis")
        ]
        self.starts = starts_of(
            self._for_all_sectors([[width(s.ranks) for s in c.slots] for c in self.couplings])
        )
        self.component_ranks = self._for_all_sectors([c.component_ranks for c in self.couplings])
        self.component_orders = self._for_all_sectors([c.component_orders for c in self.couplings])
        self._first_droplets = np.searchsorted(self.starts, [f.start for f in self.families])

    def _for_all_sectors(self, values: list[Any]) -> Array:
        pairs = zip(values, self.families, strict=True)
        return np.concatenate([np.tile(v, len(f.members)) for v, f in pairs]).astype(np.int32)

    def tag(self, index: int) -> Tag:
        which = int(np.searchsorted(self._first_droplets, index, side="right")) - 1
        family, slots = self.families[which], self.couplings[which].slots
        member, slot = divmod(index - int(self._first_droplets[which]), len(slots))
        spins = [self.space.spins[position] for position in family.members[member]]
        return tensor_tag(spins, family.ranks, slots[slot])

    def candidates(self, key: str) -> Iterable[int]:
        numbers = re.split(r"[a-z]", key, maxsplit=1)[0].split(",") if key != "id" else []
        positions = tuple(self._positions.get(number, -1) for number in numbers)
        for ranks, start in self.products.sectors.get(positions, {}).items():
            stop = start + plain_coupling(ranks).size
            yield from range(*np.searchsorted(self.starts, [start, stop]).tolist())

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {str(spin): position for position, spin in enumerate(self.space.spins)}

    @cached_property
    def _feed(self) -> Array:
        """The rows of the products in the order in which the couplings take them."""
        rows, pairs = np.arange(self.size), zip(self.families, self.couplings, strict=True)
        return np.concatenate([family.of(rows)[:, c.intake, 0].ravel() for family, c in pairs])

    @cached_property
    def _dense(self) -> Array:
        units, side = np.eye(self.size, dtype=complex), math.prod(self.space.dims)
        return self.from_products(self.products.from_matrices(units.reshape(-1, side, side)))

    @cached_property
    def _fed_products(self) -> Callable[[Array], Array]:
        return self.products.in_order(self._feed)

    def from_matrices(self, matrices: Array) -> Array:
        if self.size <= _LARGEST_DENSE:
            return np.asarray(self._dense @ matrices.reshape(len(matrices), -1).T)
        return self._coupled(self._fed_products(matrices))

    def from_products(self, products: Array) -> Array:
        return self._coupled(products.take(self._feed, axis=0))

    def _coupled(self, fed: Array) -> Array:
        values = np.ascontiguousarray(fed, dtype=complex)
        for family, coupling in zip(self.families, self.couplings, strict=True):
            coupling.forward(values[family.start : family.stop])
        return values

    def to_products(self, coefficients: Array) -> Array:
        products = np.empty(coefficients.shape, dtype=complex)
        for family, coupling in zip(self.families, self.couplings, strict=True):
            family.of(products)[:] = coupling.inverse(family.of(coefficients))
        return products
