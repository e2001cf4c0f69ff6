"""T1 and T2: dρ/dt = -i[H, ρ] + D(ρ - equilibrium), solved by exponentials in Liouville space."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import expm
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import expm_multiply

from ..._core import limits
from ..._core.arrays import Array, dagger
from ..._core.errors import DropsError

_SMALL = 64
"""Rows of a block that is not worth splitting."""
_LARGE = 1024
"""Rows of a block whose dense exponential would take too long."""


def _product(left: Array, right: Array) -> Any:
    """ρ -> left ρ right, on the rows of ρ laid end to end."""
    if left.size <= _SMALL:
        return np.kron(left, right.T)
    return sparse.kron(sparse.csr_array(left), sparse.csr_array(right.T), format="csr")


class Relaxation:
    def __init__(self, collapse: Sequence[Array], equilibrium: Array, rate: float) -> None:
        self.rate, one = rate, np.eye(len(equilibrium))
        drain = np.sum([dagger(jump) @ jump for jump in collapse], axis=0) / 2
        self.losses = -_product(drain, one) - _product(one, drain)
        for jump in collapse:
            self.losses = self.losses + _product(jump, dagger(jump))
        self.recovery = -(self.losses @ equilibrium.ravel())

    def briefly(self, parts: Array, time: float) -> Array:
        """Relaxation alone, for a time much shorter than T2. Only the first part recovers."""
        change = self.losses @ parts.reshape(len(parts), -1).T
        change[:, 0] += self.recovery
        change = time * (change + time / 2 * (self.losses @ change))
        return np.asarray(parts + change.T.reshape(parts.shape))


class _Block:
    """Entries of ρ that mix only with each other. One more entry, held at 1, drives recovery."""

    def __init__(self, places: Array, generator: Any, recovery: Array) -> None:
        self.places, self._generator, self._recovery = places, generator, recovery[places]
        self.recovers = bool(self._recovery.any())

    @cached_property
    def _affine(self) -> Any:
        inner = self._generator[self.places][:, self.places]
        if len(self.places) > _LARGE:
            return sparse.block_array([[inner, self._recovery[:, None]], [None, [[0]]]]).tocsr()
        matrix = np.zeros((len(self.places) + 1,) * 2, dtype=complex)
        matrix[:-1, :-1] = inner.toarray() if sparse.issparse(inner) else inner
        matrix[:-1, -1] = self._recovery
        return matrix

    @cached_property
    def exponential(self) -> Array:
        affine = self._affine
        return np.asarray(expm(affine.toarray() if sparse.issparse(affine) else affine))

    def applied(self, columns: Array) -> Array:
        if len(self.places) <= _LARGE:
            moved = self.exponential[:-1, :-1] @ columns
            moved[:, 0] += self.exponential[:-1, -1]
            return np.asarray(moved)
        if (radians := abs(self._affine).sum(axis=1).max()) > limits.SOLVER_RADIANS:
            raise DropsError(
                f"A long pulse on so many relaxing spins covers {radians:.2g} radians, and the "
                f"limit is {limits.SOLVER_RADIANS:,}. Shorten it, or leave out t1 and t2."
            )
        held = np.vstack([columns, np.eye(1, columns.shape[1])])
        return np.asarray(expm_multiply(self._affine, held)[:-1])


def _blocks_of(generator: Any) -> list[Array]:
    """Free evolution keeps each coherence order to itself, which makes large systems affordable."""
    if not sparse.issparse(generator):
        return [np.arange(len(generator))]
    labels = connected_components(generator != 0, directed=False)[1]
    order, sizes = np.argsort(labels, kind="stable"), np.bincount(labels)
    found: list[Array] = []
    for places in np.split(order, np.cumsum(sizes)[:-1]):
        is_joined = bool(found) and len(found[-1]) + len(places) <= _SMALL
        found.append(np.append(found.pop(), places) if is_joined else places)
    return found


class Flow:
    """Evolution with relaxation, through one stretch of time."""

    def __init__(self, relaxation: Relaxation, hamiltonian: Array, time: float) -> None:
        one = np.eye(len(hamiltonian))
        coherent = -1j * (_product(hamiltonian, one) - _product(one, hamiltonian))
        generator, recovery = (coherent + relaxation.losses) * time, relaxation.recovery * time
        self._blocks = [_Block(places, generator, recovery) for places in _blocks_of(generator)]

    def applied(self, parts: Array) -> Array:
        """Apply the flow to a stack of operators, of which only the first recovers."""
        columns = parts.reshape(len(parts), -1).T
        moved = np.zeros(columns.shape, dtype=complex)
        for block in self._blocks:
            own = columns[block.places]
            if block.recovers or own.any():
                moved[block.places] = block.applied(own)
        return moved.T.reshape(parts.shape)

    def watched(self, state: Array, observable: Array, count: int) -> Array:
        """Tr(observable ρ) after 0, 1, 2, ... stretches."""
        values, side = np.zeros(count, dtype=complex), math.isqrt(count - 1) + 1
        for block in self._blocks:
            if not (probe := observable.T.ravel()[block.places]).any():
                continue
            # The state takes short steps and the observable long ones, and all pairs meet.
            step, stride = block.exponential, np.linalg.matrix_power(block.exponential, side)
            states, probes = [np.append(state.ravel()[block.places], 1)], [np.append(probe, 0)]
            for _ in range(side - 1):
                states.append(step @ states[-1])
                probes.append(probes[-1] @ stride)
            values += (np.array(probes) @ np.array(states).T).ravel()[:count]
        return values
