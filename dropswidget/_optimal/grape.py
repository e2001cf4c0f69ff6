"""The fidelity of a pulse of equal slices, and its exact gradient.

After Khaneja, Reiss, Kehlet, Schulte-Herbrüggen and Glaser, J. Magn. Reson. 172, 296 (2005). Each
slice's derivative comes from its eigenvectors, so it holds however long the slice is.
"""

from dataclasses import dataclass

import numpy as np

from .._core.arrays import Array, dagger
from .goals import Goal


@dataclass(frozen=True)
class Landscape:
    goal: Goal
    drifts: Array
    """For each member of the ensemble, its Hamiltonian times the whole duration."""
    factors: Array
    """On each member's pulse."""
    weights: Array
    controls: Array
    """(channels, 2, n, n): Fx and Fy."""
    limit: float
    """The largest amplitude in rad/s, times the whole duration."""

    def limited(self, free: Array) -> tuple[Array, Array, Array]:
        """Each slice's (x, y) angles; and their slopes across and along their direction.

        The size of a free pair goes through a sine, which reaches the limit and never passes it.
        """
        if not np.isfinite(self.limit):
            return free, np.ones(1), np.ones(1)
        sizes = np.linalg.norm(free, axis=-1, keepdims=True) * len(free) / self.limit
        across = np.sinc(sizes / np.pi)
        return free * across, across, np.cos(sizes)

    def _rated(self, angles: Array) -> tuple[float, Array]:
        count, size = len(angles), self.drifts.shape[-1]
        flat = self.controls.reshape(-1, size**2)
        driven = (angles.reshape(count, -1) @ flat).reshape(count, 1, size, size)
        rates, axes = np.linalg.eigh(self.drifts / count + self.factors[:, None, None] * driven)
        halves, back = np.exp(-0.5j * rates), dagger(axes)
        steps = (axes * halves[..., None, :] ** 2) @ back
        before = np.empty((count + 1, *steps.shape[1:]), dtype=complex)
        before[0] = np.eye(size)
        for index in range(count):
            np.matmul(steps[index], before[index], out=before[index + 1])
        fidelities, slopes = self.goal.rated(before[-1])
        turned = back @ before[:-1]
        inner = turned @ (slopes @ before[-1]) @ dagger(turned)
        inner *= -1j * halves[..., :, None] * halves.conj()[..., None, :]
        inner *= np.sinc((rates[..., :, None] - rates[..., None, :]) / (2 * np.pi))
        summed = np.tensordot(axes @ inner @ back, self.weights * self.factors, (1, 0))
        gradient = (summed.reshape(count, -1) @ flat.conj().T).real
        return float(self.weights @ fidelities), gradient.reshape(angles.shape)

    def rated(self, free: Array) -> tuple[float, Array]:
        """`free` is (slices, channels, 2)."""
        angles, across, along = self.limited(free)
        fidelity, gradient = self._rated(angles)
        if not np.isfinite(self.limit):
            return fidelity, gradient
        unit = free / np.maximum(np.linalg.norm(free, axis=-1, keepdims=True), 1e-300)
        radial = unit * (unit * gradient).sum(axis=-1, keepdims=True)
        return fidelity, across * (gradient - radial) + along * radial
