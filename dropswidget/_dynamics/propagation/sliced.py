"""A Hamiltonian that is constant in each of many slices."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from ..._core.arrays import Array, dagger
from ..system.relaxation import Relaxation
from .actions import RELAXES, WHOLE, Action, Sample, affine_of, frames_for

_BATCH = 2**18
"""Matrix entries that are diagonalised at once."""
_SPLIT = 0.02
"""Radians of driven motion between two doses of relaxation, in a pulse as long as T2.

The error grows with its square and with the pulse's length, so a short pulse takes more.
"""
_SMALL_STATE = 64
"""Entries, up to which a relaxing pulse is worked out once for all states."""


class Sliced(Action):
    """The slices hold in a frame that turns about z, so that a pulse's offset is exact too.

    Args:
        edges: In seconds, from 0.
        slices: Gives the Hamiltonians of some slices, in that frame.
        frame: The diagonal of the Hamiltonian that turns the frame.
        speeds: For each slice in rad/s: of all motion, and of that which is not about z.
    """

    def __init__(
        self,
        edges: Array,
        slices: Callable[[Array], Array],
        frame: Array,
        speeds: tuple[Array, Array],
        relaxation: Relaxation | None,
    ) -> None:
        self.duration, self._edges, self._slices = float(edges[-1]), edges, slices
        self._frame, self._speeds, self._relaxation = frame, speeds, relaxation
        self.why_no_propagator = RELAXES if relaxation else ""

    @property
    def wanted_frames(self) -> int:
        decay = self._relaxation.rate * self.duration if self._relaxation else 0.0
        return frames_for(max(float(self._speeds[0] @ np.diff(self._edges)), decay))

    @cached_property
    def _split(self) -> float:
        assert self._relaxation is not None
        return _SPLIT / math.sqrt(np.clip(self._relaxation.rate * self.duration, 0.005, 1))

    def _slices_before(self, times: Array) -> Array:
        places = np.searchsorted(self._edges, times - 1e-12 * self.duration) - 1
        return np.asarray(places.clip(0, len(self._edges) - 2))

    def _legs(self, fractions: Array) -> Iterator[tuple[Array, int, float, float, int]]:
        """Between edges and frames: U, its count, time and angle, and how many frames it ends."""
        times = fractions * self.duration
        cuts = np.union1d(self._edges[self._edges < times[-1]], times)
        lengths, places = np.diff(cuts), self._slices_before(cuts[1:])
        ends = np.bincount(np.searchsorted(cuts[1:], times), minlength=len(lengths))
        counts, angles = np.ones(len(lengths), dtype=int), np.zeros(len(lengths))
        if self._relaxation:
            angles = (self._speeds[1][places] + 4 * self._relaxation.rate) * lengths
            counts = np.ceil(angles / self._split).astype(int).clip(1)
        size = math.ceil(_BATCH / len(self._frame) ** 2)
        for batch in (slice(first, first + size) for first in range(0, len(lengths), size)):
            rates, axes = np.linalg.eigh(self._slices(places[batch]))
            steps = lengths[batch] / counts[batch]
            unitaries = (axes * np.exp(-1j * rates * steps[:, None])[:, None, :]) @ dagger(axes)
            columns = (counts[batch], steps, angles[batch] / counts[batch], ends[batch])
            yield from zip(unitaries, *(column.tolist() for column in columns), strict=True)

    def _turns(self, fractions: Array) -> Array:
        """The diagonal of the way out of the frame, as a column for each fraction."""
        return np.asarray(np.exp(-1j * np.outer(fractions * self.duration, self._frame))[..., None])

    def propagators(self, fractions: Array) -> Array:
        total, found = np.eye(len(self._frame), dtype=complex), []
        for unitary, _, _, _, ends in self._legs(fractions):
            total = unitary @ total
            found += [total] * ends
        return np.asarray(self._turns(fractions) * np.array(found))

    def _relaxed(self, parts: Array, fractions: Array, relaxation: Relaxation) -> Array:
        found, total, elapsed, turned = [], np.eye(len(self._frame)), 0.0, 0.0
        for unitary, count, time, angle, ends in self._legs(fractions):
            for done in range(1, count + 1):
                total, elapsed, turned = unitary @ total, elapsed + time, turned + angle
                if turned + angle > self._split or (ends and done == count):
                    parts = total @ relaxation.briefly(parts, elapsed / 2) @ dagger(total)
                    parts = relaxation.briefly(parts, elapsed / 2)
                    total, elapsed, turned = np.eye(len(self._frame)), 0.0, 0.0
            found += [parts] * ends
        turns = self._turns(fractions)[:, None]
        return np.asarray(turns * np.array(found) * dagger(turns))

    def _relaxed_whole(self, sample: Sample) -> Sample:
        assert self._relaxation is not None
        return sample.holding(self._relaxed(sample.parts, WHOLE, self._relaxation)[0])

    @cached_property
    def _affine(self) -> Array:
        return affine_of(self._relaxed_whole, len(self._frame))

    def after(self, sample: Sample) -> Sample:
        if not self._relaxation:
            return sample.turned(self.propagator)
        if sample.parts[0].size <= max(_SMALL_STATE, len(sample.parts)):
            return sample.mapped(self._affine)
        return self._relaxed_whole(sample)

    def states(self, sample: Sample, fractions: Array) -> Array:
        if self._relaxation:
            return self._relaxed(sample.average[None], fractions, self._relaxation)[:, 0]
        unitaries = self.propagators(fractions)
        return np.asarray(unitaries @ sample.average @ dagger(unitaries))

    def hamiltonians(self, fractions: Array) -> Array:
        turns, inside = self._turns(fractions), self._slices_before(fractions * self.duration)
        return np.asarray(turns * self._slices(inside) * dagger(turns) + np.diag(self._frame))
