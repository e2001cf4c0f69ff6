"""The multipole basis: one droplet for each transition between two multiplets."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np
from scipy import sparse

from .._core.arrays import Array, Dims, real_view
from .angular import clebsch_gordan, coupled_levels, transition_tensors
from .base import Basis, Space, starts_of
from .labels import Tag, components, joined, spin_number


def _coupled_states(dims: Dims) -> tuple[list[tuple[int, ...]], Array]:
    """The multiplets, as their levels after each step, and their states as rows."""
    paths: list[tuple[int, ...]] = [(dims[0],)]
    states = np.eye(dims[0])
    for levels in dims[1:]:
        # Reversing both axes puts the largest total spin and the largest m first.
        blocks = [clebsch_gordan(path[-1], levels)[::-1, ::-1] for path in paths]
        states = sparse.csr_array(sparse.block_diag(blocks)) @ np.kron(states, np.eye(levels))
        paths = [(*p, total) for p in paths for total in coupled_levels(p[-1], levels)[::-1]]
    order = sorted(range(len(paths)), key=lambda index: -paths[index][-1])
    starts = starts_of(path[-1] for path in paths)
    rows = np.concatenate([np.arange(starts[index], starts[index + 1]) for index in order])
    return [paths[index] for index in order], states[rows]


def _transition_ranks(source: int, target: int) -> list[int]:
    return [levels // 2 for levels in coupled_levels(source, target)]


class MultipoleBasis(Basis):
    name = "multipole"

    def __init__(self, space: Space) -> None:
        self.space = space
        paths, self._states = _coupled_states(space.dims)
        self.multiplets = [joined(map(spin_number, path[1:] or path)) for path in paths]
        self._levels = np.array([path[-1] for path in paths])
        self.starts = starts_of(np.outer(self._levels, self._levels).ravel())
        self.component_ranks = np.empty(self.size, dtype=np.int32)
        self.component_orders = np.empty(self.size, dtype=np.int32)
        for source, target, _, rows in self._transitions:
            ranks, orders = components([_transition_ranks(source, target)])
            self.component_ranks[rows] = ranks[:, None]
            self.component_orders[rows] = orders[:, None]

    @cached_property
    def _transitions(self) -> list[tuple[int, int, Array, Array]]:
        """For each pair of multiplet sizes: its matrix entries, and its coefficient rows."""
        firsts, dimension = starts_of(self._levels), len(self._states)
        found = []
        for source in np.unique(self._levels).tolist():
            for target in np.unique(self._levels).tolist():
                pairs = np.outer(self._levels == source, self._levels == target)
                a, b = np.nonzero(pairs)
                within = np.arange(source * target)[:, None]
                entries = (firsts[b] + within // source) * dimension + firsts[a] + within % source
                found.append((source, target, entries, self.starts[:-1][pairs.ravel()] + within))
        return found

    def tag(self, index: int) -> Tag:
        source, target = divmod(index, len(self.multiplets))
        ranks = _transition_ranks(self._levels[source], self._levels[target])
        key = f"{self.multiplets[source]} -> {self.multiplets[target]}"
        return Tag(key, self.space.spins, tuple(ranks), transition=(source, target))

    def candidates(self, key: str) -> Iterable[int]:
        source, _, target = key.partition("->")
        if source in self.multiplets and target in self.multiplets:
            count = len(self.multiplets)
            yield self.multiplets.index(source) * count + self.multiplets.index(target)

    def from_matrices(self, matrices: Array) -> Array:
        out = np.empty((self.size, len(matrices)), dtype=complex)
        coupled = _conjugated(self._states, matrices).reshape(len(matrices), -1)
        values = real_view(coupled.T)
        for source, target, entries, rows in self._transitions:
            block = transition_tensors(source, target) @ values[entries].reshape(len(rows), -1)
            out[rows] = block.view(complex).reshape(*rows.shape, -1)
        return out

    def to_matrices(self, coefficients: Array) -> Array:
        values = real_view(coefficients)
        coupled = np.empty_like(values)
        for source, target, entries, rows in self._transitions:
            block = transition_tensors(source, target).T @ values[rows].reshape(len(rows), -1)
            coupled[entries] = block.reshape(*rows.shape, -1)
        matrices = coupled.view(complex).T.reshape(-1, *self._states.shape)
        return _conjugated(self._states.T, matrices)

    def from_products(self, products: Array) -> Array:
        return self.from_matrices(self.products.to_matrices(products))

    def to_products(self, coefficients: Array) -> Array:
        return self.products.from_matrices(self.to_matrices(coefficients))


def _conjugated(orthogonal: Array, matrices: Array) -> Array:
    """O A O^T for each matrix A, in real products."""
    for _ in range(2):
        matrices = (orthogonal @ real_view(matrices)).view(complex).swapaxes(1, 2)
    return np.ascontiguousarray(matrices)
