"""What a step does: its state, Hamiltonian and propagator at any fraction of the way."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..._core.arrays import Array, dagger, peak, without_noise
from ..system.relaxation import Flow, Relaxation
from .unitary import Generator
from .windings import Windings

FEWEST_FRAMES = 24
FRAMES_PER_TURN = 16
WHOLE = np.ones(1)
RELAXES = "Relaxation is not unitary, so there is no propagator."


class Sample(NamedTuple):
    """The state along the tube: the sum of each part times exp(-i winding z).

    The first winding is exactly 0, and only that part recovers by T1.
    """

    parts: Array
    windings: Windings

    @classmethod
    def of(cls, state: Array) -> "Sample":
        return cls(state[None], Windings.none(1))

    @property
    def average(self) -> Array:
        return np.asarray(self.parts[self.windings.is_unwound].sum(axis=0))

    def holding(self, parts: Array) -> "Sample":
        return self._replace(parts=parts)

    def turned(self, unitary: Array) -> "Sample":
        return self.holding(unitary @ self.parts @ dagger(unitary))

    def mapped(self, affine: Array) -> "Sample":
        rows = np.column_stack(
            [self.parts.reshape(len(self.parts), -1), np.eye(len(self.parts), 1)]
        )
        return self.holding((rows @ affine.T)[:, :-1].reshape(self.parts.shape))


def affine_of(change: Callable[[Sample], Sample], levels: int) -> Array:
    """Its matrix, on a state's entries and a last one that is held at 1."""
    units = np.eye(levels**2 + 1, levels**2, -1, dtype=complex).reshape(-1, levels, levels)
    unwound = Windings.none(len(units))
    recovered, *columns = change(Sample(units, unwound)).parts.reshape(len(units), -1)
    return np.vstack([np.column_stack([*columns, recovered]), np.eye(len(units))[-1]])


def frames_for(radians: float) -> int:
    turns = min(radians / (2 * np.pi), 1e9)
    return max(FEWEST_FRAMES, math.ceil(turns * FRAMES_PER_TURN - 1e-9))


class Action(ABC):
    """Fractions rise, from above 0 to at most 1."""

    duration = 0.0
    why_no_hamiltonian = ""
    why_no_propagator = ""
    winds = False
    """Whether it changes the windings of a sample."""

    @property
    def notice(self) -> str:
        """What the reader should know of its frames."""
        return ""

    @property
    def wanted_frames(self) -> int:
        """The number of frames that resolves the fastest motion."""
        return 1

    def fractions(self, count: int) -> Array:
        """How far through the step each frame is, for at most so many frames."""
        return np.arange(1, count + 1) / count

    def elapsed(self, fractions: Array) -> Array:
        return fractions * self.duration

    @abstractmethod
    def after(self, sample: Sample) -> Sample: ...

    def states(self, sample: Sample, fractions: Array) -> Array:
        """The sample's average at each fraction."""
        return np.repeat(self.after(sample).average[None], len(fractions), axis=0)

    def hamiltonians(self, fractions: Array) -> Array:
        raise NotImplementedError(self.why_no_hamiltonian)

    def propagators(self, fractions: Array) -> Array:
        raise NotImplementedError(self.why_no_propagator)

    @cached_property
    def propagator(self) -> Array:
        return np.asarray(self.propagators(WHOLE)[0])


class Steady(Action):
    """U = exp(-i G) for one Hermitian G, with any relaxation beside it."""

    def __init__(self, generator: Array, duration: float, relaxation: Relaxation | None) -> None:
        self._matrix, self.duration = generator, duration
        self._relaxation, self._flows = relaxation if duration else None, dict[float, Flow]()
        if not duration:
            self.why_no_hamiltonian = "This step takes no time, so it has no Hamiltonian."
        if self._relaxation:
            self.why_no_propagator = RELAXES

    @cached_property
    def generator(self) -> Generator:
        return Generator(self._matrix)

    @property
    def wanted_frames(self) -> int:
        decay = self._relaxation.rate * self.duration if self._relaxation else 0.0
        return frames_for(max(self.generator.spread, decay))

    def _flow(self, fraction: float) -> Flow:
        """Evenly spaced frames share one flow, so the fraction is rounded for the key."""
        assert self._relaxation is not None
        key = float(f"{fraction:.11g}")
        if key not in self._flows:
            time = fraction * self.duration
            self._flows[key] = Flow(self._relaxation, self._matrix / self.duration, time)
        return self._flows[key]

    def onward(self, parts: Array, fraction: float) -> Array:
        if self._relaxation:
            return self._flow(fraction).applied(parts)
        unitary = self.generator.propagator(fraction)
        return np.asarray(unitary @ parts @ dagger(unitary))

    def after(self, sample: Sample) -> Sample:
        if self._relaxation:
            return sample.holding(self._flow(1.0).applied(sample.parts))
        return sample.turned(self.propagator)

    def states(self, sample: Sample, fractions: Array) -> Array:
        if not self._relaxation:
            return self.generator.evolved(sample.average, fractions)
        found = [sample.average[None]]
        for step in np.diff(fractions, prepend=0).tolist():
            found.append(self._flow(step).applied(found[-1]))
        return np.concatenate(found[1:])

    def hamiltonians(self, fractions: Array) -> Array:
        return np.broadcast_to(self._matrix / self.duration, (len(fractions), *self._matrix.shape))

    def propagators(self, fractions: Array) -> Array:
        return np.array([self.generator.propagator(fraction) for fraction in fractions])


class Masking(Action):
    why_no_hamiltonian = "A filter has no Hamiltonian."
    why_no_propagator = "A filter is not unitary, so there is no propagator."

    def __init__(self, mask: Array) -> None:
        self._mask = mask

    def after(self, sample: Sample) -> Sample:
        return sample.holding(without_noise(sample.parts * self._mask, peak(sample.parts)))
