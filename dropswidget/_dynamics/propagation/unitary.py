"""Exact evolution under a constant Hermitian generator."""

import numpy as np
from scipy.linalg import schur

from ..._core.arrays import Array, dagger, is_hermitian
from ..._core.errors import DropsError


def check_hamiltonian(matrix: Array) -> None:
    if not is_hermitian(matrix):
        raise DropsError(
            "The Hamiltonian is not Hermitian. Add its conjugate, or describe losses with "
            "collapse operators: evolve(..., c_ops=[...])."
        )


class Generator:
    """exp(-i G t) for any t, from one diagonalisation."""

    def __init__(self, matrix: Array) -> None:
        self.rates, self.axes = np.linalg.eigh(matrix)

    @property
    def spread(self) -> float:
        """The angular frequency of the fastest motion."""
        return float(self.rates[-1] - self.rates[0])

    def propagator(self, time: float) -> Array:
        return np.asarray((self.axes * np.exp(-1j * self.rates * time)) @ dagger(self.axes))

    def evolved(self, state: Array, times: Array) -> Array:
        """A ket or an operator at each time."""
        phases = np.exp(-1j * np.outer(times, self.rates))
        if state.ndim == 1:
            return np.asarray((phases * (dagger(self.axes) @ state)) @ self.axes.T)
        diagonal = dagger(self.axes) @ state @ self.axes
        moved = phases[:, :, None] * diagonal * phases.conj()[:, None, :]
        return np.asarray(self.axes @ moved @ dagger(self.axes))


def logarithm(unitary: Array) -> Array:
    """The Hermitian G with exp(-i G) = U, from the principal logarithm."""
    triangle, axes = schur(unitary, output="complex")
    angles = np.angle(np.diag(triangle))
    # Rounding must not split an eigenvalue -1 between the two sides of the branch cut.
    angles[angles < -np.pi + 1e-9] += 2 * np.pi
    return np.asarray((axes * -angles) @ dagger(axes))
