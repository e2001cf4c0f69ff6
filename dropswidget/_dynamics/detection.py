"""The signal Tr(ρ(t) F+) under free evolution, and its spectrum."""

import math
from typing import Any, NamedTuple

import numpy as np

from .._core import checks, limits
from .._core.arrays import Array, dagger, peak
from .._core.errors import DropsError
from .model import Model
from .operators import RAISING, total_spin
from .relaxation import Flow, Relaxation
from .unitary import Generator

_DECAY = 7.0
"""A signal that has fallen by e^-7 leaves no visible ripples in the spectrum."""
_USUAL_POINTS = 2**14


class Signal(NamedTuple):
    times: Array
    values: Array


class Spectrum(NamedTuple):
    frequencies: Array
    values: Array


class Detector:
    def __init__(self, model: Model, relaxation: Relaxation | None, spins: Any) -> None:
        self._model, self._relaxation = model, relaxation
        self._positions = model.positions(spins)
        self._raising = total_spin(RAISING, self._positions, model.dims)
        self._free = Generator(model.hamiltonian)
        self._transitions = dagger(self._free.axes) @ self._raising @ self._free.axes
        self._frequencies = np.subtract.outer(self._free.rates, self._free.rates) / (2 * np.pi)

    def lines(self, state: Array) -> Spectrum:
        amplitudes = self._transitions * (dagger(self._free.axes) @ state @ self._free.axes).T
        order = np.argsort(self._frequencies, axis=None)
        frequencies = self._frequencies.ravel()[order]
        firsts = np.flatnonzero(np.diff(frequencies, prepend=-np.inf) > 1e-11 * peak(frequencies))
        merged = np.add.reduceat(amplitudes.ravel()[order], firsts)
        visible = np.abs(merged) > 1e-12 * peak(state)
        return Spectrum(frequencies[firsts][visible], merged[visible])

    @property
    def _slowest_decay(self) -> float:
        return min(self._model.rates[spin][1] for spin in self._positions)

    @property
    def _highest(self) -> float:
        return peak(self._frequencies[np.abs(self._transitions) > 1e-9])

    def _times(self, duration: Any, points: Any) -> Array:
        span = max(1.3 * self._highest, 5.0)
        if duration is None:
            gaps = [*self._model.couplings.values(), *np.diff(sorted(self._model.offsets))]
            finest = min(span / 4, *(abs(gap) for gap in gaps if gap), math.inf)
            rate = self._slowest_decay or np.pi * finest / 12
            duration = min(_DECAY / rate, (points or _USUAL_POINTS) / (2 * span))
        duration = checks.real("duration", duration, positive=True)
        points = max(256, math.ceil(duration * 2 * span)) if points is None else points
        points = checks.integer(
            "points (duration times bandwidth)", points, 2, limits.SIGNAL_POINTS
        )
        return np.linspace(0, duration, points, endpoint=False)

    def signal(self, state: Array, duration: Any, points: Any) -> Signal:
        times = self._times(
            duration, points if points is None else checks.integer("points", points, 2)
        )
        if self._relaxation:
            flow = Flow(self._relaxation, self._model.hamiltonian, times[1])
            return Signal(times, flow.watched(state, self._raising, len(times)))
        frequencies, amplitudes = self.lines(state)
        pieces = np.array_split(times, 1 + len(times) * len(frequencies) // 2**21)
        values = [
            np.exp(2j * np.pi * np.outer(piece, frequencies)) @ amplitudes for piece in pieces
        ]
        return Signal(times, np.concatenate(values))

    def spectrum(self, state: Array, duration: Any, points: Any, linewidth: Any) -> Spectrum:
        if linewidth is not None:
            linewidth = checks.real("linewidth", linewidth, low=0)
            if duration is None and points is None and linewidth:
                duration = _DECAY / (np.pi * linewidth + self._slowest_decay)
        times, values = self.signal(state, duration, points)
        dwell = times[1]
        if 2 * self._highest * dwell > 1:
            enough = math.ceil(2 * self._highest * dwell * len(times))
            raise DropsError(
                f"A line at {self._highest:.4g} Hz would fold back into this spectrum. "
                f"Pass at least points={enough}, or a shorter duration."
            )
        needed = max(0.0, _DECAY / (dwell * len(times)) - self._slowest_decay)
        values = values * np.exp(-(needed if linewidth is None else np.pi * linewidth) * times)
        values[0] /= 2  # The trapezoid rule; without it the baseline is offset.
        size = 4 * len(times)
        spectrum = np.fft.fftshift(np.fft.fft(values, size)) * dwell
        return Spectrum(np.fft.fftshift(np.fft.fftfreq(size, dwell)), spectrum)
