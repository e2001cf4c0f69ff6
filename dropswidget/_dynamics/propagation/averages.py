"""Actions that lose what a real sample would scramble."""

import numpy as np

from ..._core.arrays import Array, Dims, dagger
from .actions import Action, Sample, Steady

_MOST_FRAMES = 96
"""The fast motion of a spin lock has died out after a few turns."""


class Saturating(Action):
    """Another action, during which some spins are fully mixed."""

    why_no_propagator = "Saturation is not unitary, so there is no propagator."

    def __init__(self, inner: Action, positions: tuple[int, ...], dims: Dims) -> None:
        self._inner, self._positions, self._dims = inner, positions, dims
        self.duration, self.why_no_hamiltonian = inner.duration, inner.why_no_hamiltonian

    def _mixed(self, stack: Array) -> Array:
        tensor, count = stack.reshape(-1, *self._dims, *self._dims), len(self._dims)
        for position in self._positions:
            axes, levels = (1 + position, 1 + count + position), self._dims[position]
            rest = np.trace(tensor, axis1=axes[0], axis2=axes[1])
            tensor = np.moveaxis(np.multiply.outer(rest, np.eye(levels) / levels), (-2, -1), axes)
        return tensor.reshape(stack.shape)

    @property
    def wanted_frames(self) -> int:
        return self._inner.wanted_frames

    def after(self, sample: Sample) -> Sample:
        sample = self._inner.after(sample.holding(self._mixed(sample.parts)))
        return sample.holding(self._mixed(sample.parts))

    def states(self, sample: Sample, fractions: Array) -> Array:
        return self._mixed(self._inner.states(sample.holding(self._mixed(sample.parts)), fractions))

    def hamiltonians(self, fractions: Array) -> Array:
        return self._inner.hamiltonians(fractions)


class Inhomogeneous(Action):
    """A long pulse, averaged to first order over a Gaussian spread of its amplitude.

    Args:
        steady: The pulse at its mean amplitude, in the frame of its frequency.
        wobble: What one standard deviation adds to its generator.
        turn: The diagonal of the generator that leads out of that frame.
    """

    why_no_hamiltonian = "Each part of the sample has its own amplitude in this pulse."
    why_no_propagator = "An average over amplitudes is not unitary, so there is no propagator."

    def __init__(self, steady: Steady, wobble: Array, turn: Array) -> None:
        self._steady, self._turn, self.duration = steady, turn, steady.duration
        self._axes = steady.generator.axes
        slopes = np.diag(dagger(self._axes) @ wobble @ self._axes).real
        self._rates = np.subtract.outer(slopes, slopes)

    @property
    def wanted_frames(self) -> int:
        return min(self._steady.wanted_frames, _MOST_FRAMES)

    def _at(self, parts: Array, fraction: float) -> Array:
        kept = np.exp(-np.minimum((self._rates * fraction) ** 2 / 2, 100))
        parts = self._axes @ (dagger(self._axes) @ parts @ self._axes * kept) @ dagger(self._axes)
        phases = np.exp(-1j * fraction * self._turn)
        return np.asarray(self._steady.onward(parts, fraction) * np.outer(phases, phases.conj()))

    def after(self, sample: Sample) -> Sample:
        return sample.holding(self._at(sample.parts, 1.0))

    def states(self, sample: Sample, fractions: Array) -> Array:
        return np.concatenate([self._at(sample.average[None], f) for f in fractions.tolist()])
