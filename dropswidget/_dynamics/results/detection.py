"""The signal Tr(ρ(t) F+) under free evolution, and its spectrum."""

import math
from typing import Any, NamedTuple

import numpy as np

from ..._core import checks, limits
from ..._core.arrays import Array, dagger, peak
from ..._core.errors import DropsError, warn
from ..propagation.unitary import Generator
from ..system.model import Model, Spins, read_spins
from ..system.operators import RAISING, total_spin
from ..system.relaxation import Flow, Relaxation
from ..system.spectrometer import hertz_per_ppm
from ..system.variations import Variation
from .phasing import Correction, best_correction
from .playback import Playback

_DECAY = 7.0
"""A signal that has fallen by e^-7 leaves no visible ripples in the spectrum."""
_USUAL_POINTS = 2**14
_NUDGE = 0.01
"""Hz, by which the offsets move to show how the phases depend on them."""
_UNCORRECTED = Correction()


class Signal(NamedTuple):
    times: Array
    values: Array


class Spectrum(NamedTuple):
    frequencies: Array
    values: Array


class _Source(NamedTuple):
    """A state that gives a signal as it evolves freely."""

    model: Model
    relaxation: Relaxation | None
    state: Array
    raising: Array

    def transitions(self) -> tuple[Array, Array, Array]:
        """Of all that F+ allows: the frequencies, the amplitudes and the strengths."""
        free = Generator(self.model.hamiltonian)
        raising, state = (dagger(free.axes) @ m @ free.axes for m in (self.raising, self.state))
        allowed = np.abs(raising) > 1e-13
        frequencies = np.subtract.outer(free.rates, free.rates) / (2 * np.pi)
        return frequencies[allowed], (raising * state.T)[allowed], np.abs(raising[allowed])


def _listening(run: Playback, spins: Any, decouple: Any) -> tuple[Any, Spins]:
    """A spectrometer's program says what is observed and decoupled, unless the user does."""
    model, experiment = run.model, run.experiment
    spins = experiment.detected if spins is None else spins
    if decouple is None and experiment.decoupled:
        is_heard = set(model.positions(spins)) & set(model.positions(experiment.decoupled))
        decouple = None if is_heard else experiment.decoupled
    return spins, read_spins(decouple, "decouple") or None


class Detector:
    """It sees the sum of some states, each in its own system: one, or those of an ensemble."""

    def __init__(self, run: Playback, spins: Any, decouple: Any, unit: Any) -> None:
        (spins, decouple), found = _listening(run, spins, decouple), run.endings
        self._run = run
        self._model = model = found[0][0].decoupled(decouple)
        self._positions = model.positions(spins)
        if decouple is not None:
            silent = model.positions(decouple, "decouple")
            others = tuple(p for p in self._positions if p not in silent)
            if not others or (spins is not None and others != self._positions):
                raise DropsError("A spin cannot be both detected and decoupled. Name others.")
            self._positions = others
        raising = total_spin(RAISING, self._positions, model.dims)
        self._sources = [_Source(m.decoupled(decouple), r, state, raising) for m, r, state in found]
        parts = zip(*(source.transitions() for source in self._sources), strict=True)
        self._frequencies, self._amplitudes, strengths = map(np.concatenate, parts)
        self._highest = peak(self._frequencies[strengths > 1e-9])
        is_hertz = checks.choice("unit", unit, ("hz", "ppm")) == "hz"
        self._zero, self._per_unit = (0.0, 1.0) if is_hertz else self._ppm_scale()

    def _ppm_scale(self) -> tuple[float, float]:
        model = self._model
        if not model.nuclei or model.megahertz is None:
            raise DropsError("A ppm axis needs a SpinSystem with nuclei= and field=.")
        first, *others = dict.fromkeys(model.nuclei[position] for position in self._positions)
        if others:
            raise DropsError(f'A ppm axis belongs to one nucleus. Say which: spins="{first}".')
        return model.carriers[first], hertz_per_ppm(first, model.megahertz)

    def _in_unit(self, hertz: Array, values: Array) -> Spectrum:
        rising = slice(None, None, 1 if self._per_unit > 0 else -1)
        return Spectrum((self._zero + hertz / self._per_unit)[rising], values[rising])

    def _lines(self) -> tuple[Array, Array]:
        order = np.argsort(self._frequencies)
        frequencies = self._frequencies[order]
        scale = max(peak(source.model.hamiltonian) for source in self._sources) / np.pi
        firsts = np.flatnonzero(np.diff(frequencies, prepend=-np.inf) > 1e-11 * scale)
        merged = np.add.reduceat(self._amplitudes[order], firsts)
        visible = np.abs(merged) > 1e-12 * sum(peak(source.state) for source in self._sources)
        return frequencies[firsts][visible], merged[visible]

    def lines(self, correction: Correction = _UNCORRECTED) -> Spectrum:
        hertz, amplitudes = self._lines()
        return self._in_unit(hertz, amplitudes * correction.factors(hertz))

    def _dead_time(self) -> float:
        """How fast the phases of the lines rise with the offset, from a second run beside it."""
        model = self._run.model
        heard = {model.gammas[position] for position in self._positions}
        moved = tuple(position for position, own in enumerate(model.gammas) if own in heard)
        endings = self._run.on(Variation({"offset": _NUDGE}, moved).of(model)).endings
        pairs = zip(self._sources, endings, strict=True)
        nudged = [source._replace(state=state).transitions()[1] for source, (*_, state) in pairs]
        turn = np.angle(np.vdot(self._amplitudes, np.concatenate(nudged)))
        return float(turn / (2 * np.pi * _NUDGE))

    def correction(self, phase: Any) -> Correction:
        if not isinstance(phase, str):
            return Correction(math.radians(checks.real("phase", phase)))
        if phase.strip().lower() != "auto":
            raise DropsError(f'phase is "auto" or a number of degrees, not {checks.brief(phase)}.')
        return best_correction(*self._lines(), self._dead_time)

    @property
    def _slowest_decay(self) -> float:
        return min(self._model.rates[spin][1] for spin in self._positions)

    @property
    def _span(self) -> float:
        return max(1.3 * self._highest, 5.0)

    @property
    def sharp_duration(self) -> float | None:
        """For lines of about 1 Hz, where they have no width of their own and would be wider."""
        if self._slowest_decay:
            return None
        usual, most = self._times(None, None), _USUAL_POINTS / (2 * self._span)
        return max(float(usual[1]) * len(usual), min(_DECAY / np.pi, most))

    def _times(self, duration: Any, points: Any) -> Array:
        span = self._span
        points = points if points is None else checks.integer("points", points, 2)
        if duration is None:
            gaps = [*self._model.couplings.values(), *np.diff(sorted(self._model.offsets))]
            finest = min(span / 4, *(abs(gap) for gap in gaps if gap), math.inf)
            rate = self._slowest_decay or np.pi * finest / 12
            # A line that has a natural width gets as many points as that takes.
            most = limits.SIGNAL_POINTS - 1 if self._slowest_decay else _USUAL_POINTS
            duration = min(_DECAY / rate, (points or most) / (2 * span))
        duration = checks.real("duration", duration, positive=True)
        points = max(256, math.ceil(duration * 2 * span)) if points is None else points
        points = checks.integer(
            "points (duration times bandwidth)", points, 2, limits.SIGNAL_POINTS
        )
        return np.linspace(0, duration, points, endpoint=False)

    def signal(self, duration: Any, points: Any) -> Signal:
        times = self._times(duration, points)
        if self._sources[0].relaxation:
            each = (
                Flow(relaxation, model.hamiltonian, times[1]).watched(state, raising, len(times))
                for model, relaxation, state, raising in self._sources
                if relaxation
            )
            return Signal(times, np.asarray(sum(each)))
        frequencies, amplitudes = self._lines()
        pieces = np.array_split(times, 1 + len(times) * len(frequencies) // 2**21)
        values = [
            np.exp(2j * np.pi * np.outer(piece, frequencies)) @ amplitudes for piece in pieces
        ]
        return Signal(times, np.concatenate(values))

    def spectrum(
        self, duration: Any, points: Any, linewidth: Any, correction: Correction
    ) -> Spectrum:
        is_natural = self._slowest_decay and (duration, points, linewidth) == (None, None, None)
        if linewidth is not None:
            linewidth = checks.real("linewidth", linewidth, low=0)
            if duration is None and points is None and linewidth:
                duration = _DECAY / (np.pi * linewidth + self._slowest_decay)
        times, values = self.signal(duration, points)
        dwell = times[1]
        if 2 * self._highest * dwell > 1:
            enough = math.ceil(2 * self._highest * dwell * len(times))
            raise DropsError(
                f"A line at {self._highest:.4g} Hz would fold back into this spectrum. "
                f"Pass at least points={enough}, or a shorter duration."
            )
        needed = max(0.0, _DECAY / (dwell * len(times)) - self._slowest_decay)
        if is_natural and needed > 0.05 * self._slowest_decay:
            warn(
                [
                    f"These lines are {needed / np.pi:.2g} Hz too wide: they are too narrow for so "
                    "wide a spectrum. Move the carrier nearer, or use lines()."
                ]
            )
        values = values * np.exp(-(needed if linewidth is None else np.pi * linewidth) * times)
        values[0] /= 2  # The trapezoid rule; without it the baseline is offset.
        size = 4 * len(times)
        spectrum = np.fft.fftshift(np.fft.fft(values, size)) * dwell
        hertz = np.fft.fftshift(np.fft.fftfreq(size, dwell))
        return self._in_unit(hertz, spectrum * correction.factors(hertz))
