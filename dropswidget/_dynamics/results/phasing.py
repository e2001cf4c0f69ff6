"""The phase correction that makes a spectrum's lines absorptive and upright."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..._core.arrays import Array
from ..._core.units import short

_LONGEST_DEAD_TIME = 2e-4
"""Seconds. Phases that run apart for longer are the experiment, and not a flaw of it."""
_GOOD_ENOUGH = 1e-3


class Correction(NamedTuple):
    radians: float = 0.0
    dead_time: float = 0.0
    """In seconds: how long the lines have already turned when the signal starts."""

    def factors(self, hertz: Array) -> Array:
        return np.asarray(np.exp(1j * (self.radians - 2 * np.pi * self.dead_time * hertz)))

    def __str__(self) -> str:
        words = f"Phase correction: {short(round(np.degrees(self.radians), 1), 4)}°"
        slope = f", and {short(-360e3 * self.dead_time)}° for each kHz from the carrier"
        return f"{words}{slope if self.dead_time else ''}."


def _dispersive_share(amplitudes: Array) -> float:
    """The share of the power that stays dispersive after the best constant phase."""
    return float(1 - abs((amplitudes**2).sum()) / np.vdot(amplitudes, amplitudes).real) / 2


def _upright(amplitudes: Array) -> float:
    """Where as much points down as up, the smaller of the two corrections is taken."""
    radians = float(-np.angle((amplitudes**2).sum().round(12)) / 2)
    heights = (amplitudes * np.exp(1j * radians)).real
    if heights @ np.abs(heights) < -1e-3 * heights @ heights:
        return radians + (np.pi if radians <= 0 else -np.pi)
    return radians


def best_correction(hertz: Array, amplitudes: Array, dead_time: Callable[[], float]) -> Correction:
    """A slope that was fitted could turn a line over, so it comes from the sequence's dead time."""
    if not amplitudes.any():
        return Correction()
    amplitudes, time = amplitudes / np.abs(amplitudes).max(), 0.0
    if (before := _dispersive_share(amplitudes)) > _GOOD_ENOUGH:
        time = dead_time()
        after = _dispersive_share(amplitudes * Correction(0, time).factors(hertz))
        time = time if abs(time) < _LONGEST_DEAD_TIME and after < 0.9 * before else 0.0
    return Correction(_upright(amplitudes * Correction(0, time).factors(hertz)), time)
