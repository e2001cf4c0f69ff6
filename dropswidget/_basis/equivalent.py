"""Bases for operators that do not change when equivalent spins are exchanged.

Sectors that such exchanges map onto each other share droplets, named after the first of
them. Within that sector, each droplet is projected on the symmetric tensors in turn.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

import numpy as np
from scipy import sparse

from .._core.arrays import Array
from .._core.progress import progress
from .base import Basis, Space, starts_of
from .coupling import Coupling, product_orders
from .labels import Tag, components, width
from .subsystems import SubsystemBasis
from .symmetrise import ordered_orthonormal

Sector = tuple[tuple[int, ...], tuple[int, ...]]
"""Spin positions, and the rank on each."""


def _orbit_sums(coupling: Coupling, alike: tuple[int, ...]) -> sparse.csc_array:
    """Orthonormal columns that span the symmetric products with m = 0."""
    rows = np.flatnonzero(product_orders(coupling.ranks) == 0)
    digits = np.array(np.unravel_index(rows, [2 * rank + 1 for rank in coupling.ranks]))
    for kind in set(alike):
        axes = np.flatnonzero(np.array(alike) == kind)
        digits[axes] = np.sort(digits[axes], axis=0)
    _, orbit, counts = np.unique(digits, axis=1, return_inverse=True, return_counts=True)
    orbit = orbit.ravel()
    return sparse.csc_array(
        (counts[orbit] ** -0.5, (rows, orbit)), shape=(coupling.size, len(counts))
    )


@lru_cache(maxsize=256)
def _symmetric_part(
    coupling: Coupling, alike: tuple[int, ...]
) -> tuple[dict[int, tuple[int, ...]], sparse.csr_array]:
    """The ranks that each slot keeps, and the kept tensors as rows.

    Equal numbers in `alike` mark the factors that may be exchanged.
    """
    if len(set(alike)) == len(alike):
        everything = {index: slot.ranks for index, slot in enumerate(coupling.slots)}
        return everything, sparse.csr_array(sparse.eye_array(coupling.size))
    sums = _orbit_sums(coupling, alike)
    centres = np.flatnonzero(coupling.component_orders == 0)
    chunks = range(0, sums.shape[1], 128)
    images = np.hstack(
        [
            coupling.rotate(sums[:, start : start + 128].toarray())[centres]
            for start in progress(chunks, len(chunks), "Symmetrising")
        ]
    )
    tensors = []
    for rank in np.unique(coupling.component_ranks).tolist():
        has_rank = coupling.component_ranks[centres] == rank
        slots = [index for index, slot in enumerate(coupling.slots) if rank in slot.ranks]
        vectors, leaders = ordered_orthonormal(images[has_rank])
        for vector, leader in zip(vectors.T, leaders, strict=True):
            used = np.abs(vector) > 1e-14
            tensors.append((slots[leader], rank, centres[has_rank][used], vector[used]))
    kept: dict[int, tuple[int, ...]] = {}
    columns, values = [], []
    for slot, rank, places, vector in sorted(tensors, key=lambda tensor: tensor[:2]):
        kept[slot] = (*kept.get(slot, ()), rank)
        columns += [places + order for order in range(-rank, rank + 1)]
        values += [vector] * (2 * rank + 1)
    parts = (np.concatenate(values), np.concatenate(columns), starts_of(map(len, columns)))
    return kept, sparse.csr_array(parts, shape=(len(columns), coupling.size))


class EquivalentBasis(Basis):
    def __init__(self, full: SubsystemBasis, space: Space) -> None:
        self.name, self.space, self._full = full.name, space, full
        self._groups: list[tuple[int, ...]] = [(position,) for position in range(len(space.dims))]
        for group in space.equivalent:
            positions = tuple(sorted(space.spins.index(spin) for spin in group))
            for position in positions:
                self._groups[position] = positions
        couplings = {coupling.ranks: coupling for coupling in full.couplings}
        self._droplets: list[tuple[int, tuple[int, ...], int]] = []
        sources, targets, weights, blocks = [], [], [], []
        orbits = self._orbits()
        for (spins, ranks), images in progress(orbits.items(), len(orbits), "Symmetrising"):
            rows = full.products.rows_of(spins, ranks)
            sources += [full.products.rows_of(image, ranks) for image in images]
            targets += [rows] * len(images)
            weights.append(np.full(len(rows) * len(images), len(images) ** -0.5))
            kinds = [(self._groups[spin], rank) for spin, rank in zip(spins, ranks, strict=True)]
            kept, block = _symmetric_part(couplings[ranks], tuple(map(kinds.index, kinds)))
            first = int(np.searchsorted(full.starts, rows[0]))
            self._droplets += [(first + slot, held, len(images)) for slot, held in kept.items()]
            parts = (block.data, block.indices + rows[0], block.indptr)
            blocks.append(sparse.csr_array(parts, shape=(block.shape[0], full.size)))
        places = (np.concatenate(targets), np.concatenate(sources))
        self._gather = sparse.csr_array((np.concatenate(weights), places), shape=(full.size,) * 2)
        self._project = sparse.csr_array(sparse.vstack(blocks))
        self._index = {droplet[0]: index for index, droplet in enumerate(self._droplets)}
        self.starts = starts_of(width(held) for _, held, _ in self._droplets)
        self.component_ranks, self.component_orders = components(d[1] for d in self._droplets)

    def _orbits(self) -> dict[Sector, list[tuple[int, ...]]]:
        """For each leading sector: where its spins go in each of its images."""
        orbits = defaultdict(list)
        for family in self._full.families:
            for spins in family.members.tolist():
                taken: dict[tuple[int, ...], int] = defaultdict(int)
                moves = []
                for rank, spin in sorted(zip(family.ranks, spins, strict=True)):
                    group = self._groups[spin]
                    moves.append((group[taken[group]], rank, spin))
                    taken[group] += 1
                leader, ranks, image = zip(*sorted(moves), strict=True) if moves else ((), (), ())
                orbits[leader, ranks].append(image)
        return orbits

    def tag(self, index: int) -> Tag:
        droplet, ranks, copies = self._droplets[index]
        return self._full.tag(droplet)._replace(ranks=ranks, copies=copies)

    def candidates(self, key: str) -> Iterable[int]:
        return (self._index[i] for i in self._full.candidates(key) if i in self._index)

    def from_products(self, products: Array) -> Array:
        return np.asarray(self._project @ self._full.from_products(self._gather @ products))

    def to_products(self, coefficients: Array) -> Array:
        return np.asarray(self._gather.T @ self._full.to_products(self._project.T @ coefficients))
