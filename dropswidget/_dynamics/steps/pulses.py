"""Radio-frequency pulses."""

import cmath
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._core import checks
from ..._core.arrays import Array, peak
from ..._core.checks import suggests_keywords
from ..._core.errors import DropsError
from ..propagation.actions import Action, Steady
from ..propagation.averages import Inhomogeneous
from ..propagation.driving import Field, driven
from ..system.model import Chosen, Model, read_spins
from ..system.operators import total_spin
from ..system.relaxation import Relaxation
from . import writing
from .basic import Step
from .drawing import Drawing, Mark
from .phases import Phase, axis_of, radians, read_phases, warn_of_radians
from .segments import Segment, Setting
from .shapes import Shape, chirp, outline, peak_turns, read_shape

_RECTANGLE = Shape("", np.ones(1, dtype=complex))
_Z = {"z", "-z"}


def _optional(name: str, value: Any) -> float | None:
    return None if value is None else checks.real(name, value, positive=True)


class Pulse(Step):
    """A right-handed rotation: Pulse(90, "x") takes Iz to -Iy.

    >>> dw.Pulse(90, "y", spins=[2]).to_text()
    '90y[2]'

    Args:
        angle: In degrees.
        phase: "x", "y", "-x", "-y" or degrees from x; also "z" or "-z". A list is a phase cycle.
        spins: The spins or nuclei that it acts on. By default, all.
        amplitude: The nutation frequency in Hz, at a shape's peak.
        isolated: Neglect offsets, couplings and relaxation during a pulse that takes time.
        duration: In seconds. With neither this nor an amplitude, the pulse is ideal and takes no
            time. A shape may have both, and its angle is then only a label.
        offset: Of its frequency from the carrier, in Hz. Its phase is that at its start.
        shape: "gaussian", "sinc", "eburp2", "iburp2", "reburp", "g4", "q3", "q5" or "chirp";
            complex samples; or the Path of a Bruker or Varian file.
        sweep: A chirp's width in Hz; negative sweeps downwards. By default, 30 / duration.
        spread: Average over amplitudes with this relative standard deviation, such as 0.05. A
            long rectangular pulse then purges or saturates, as it does in a real coil.
    """

    @suggests_keywords
    def __init__(
        self,
        angle: float,
        phase: Phase | Sequence[Phase] = "x",
        spins: Chosen = None,
        *,
        amplitude: float | None = None,
        isolated: bool = False,
        duration: float | None = None,
        offset: float | None = None,
        shape: Any = None,
        sweep: float | None = None,
        spread: float | None = None,
    ) -> None:
        self.angle = checks.real("angle", angle)
        warn_of_radians("angle", self.angle)
        self.phases = read_phases("phase", phase, allow_z=True)
        self.spins = read_spins(spins)
        self.amplitude = _optional("amplitude", amplitude)
        self.isolated = bool(isolated)
        self.offset = None if offset is None else checks.real("offset", offset)
        self.sweep = None if sweep is None else checks.real("sweep", sweep)
        self._shape = _RECTANGLE if shape is None else read_shape(shape)
        self.shape = None if shape is None else self._shape.name or self._shape.samples
        length = None if duration is None else checks.real("duration", duration, low=0) or None
        if self.sweep is not None:
            if self._shape.name != "chirp" or not length:
                raise DropsError('sweep= belongs to shape="chirp" with a duration.')
            self._shape = chirp(self.sweep * length)
        # Samples do not say that they sweep, so their text states both duration and amplitude.
        is_own_sweep = self._shape.is_swept and not self._shape.name
        self._is_timed = length is not None or is_own_sweep
        self._is_scaled = self.amplitude is not None or is_own_sweep
        self._bulk = 0 if self._shape.name else len(self._shape.samples)
        self._settle(length)
        self.spread = _optional("spread", spread)
        if self.spread and (shape is not None or not self.duration or _Z & set(self.phases)):
            raise DropsError("spread= is for a rectangular pulse in the plane that takes time.")

    def _settle(self, duration: float | None) -> None:
        """Work out the duration from the amplitude, or the reverse."""
        if self.shape is not None or self.offset:
            if (duration, self.amplitude) == (None, None):
                raise DropsError(
                    "A shape or an offset needs a pulse that takes time. Give duration=."
                )
            if _Z & set(self.phases):
                raise DropsError("A pulse about z has no shape and no offset. Leave them out.")
        if duration is not None and self.amplitude is not None:
            if self.shape is None:
                raise DropsError(
                    "The angle and the duration set the amplitude. Leave one of the two out."
                )
            self.duration = duration
        elif duration is not None:
            self.duration, self.amplitude = duration, peak_turns(self._shape, self.angle) / duration
        elif self.amplitude is not None:
            self.duration = peak_turns(self._shape, self.angle) / self.amplitude

    @property
    def _arguments(self) -> dict[str, Any]:
        return {
            "angle": self.angle,
            "phase": self.phases,
            "spins": self.spins,
            "duration": self.duration if self._is_timed or not self._is_scaled else None,
            "amplitude": self.amplitude if self._is_scaled else None,
            "offset": self.offset,
            "sweep": self.sweep,
            "spread": self.spread,
            "shape": self.shape,
            "isolated": self.isolated,
        }

    def _fitted(self, model: Model) -> Step:
        matters = self._shape.has_bruker_phases and peak(self._shape.samples.imag) > 1e-9
        if matters and model.is_mirrored(self.spins):
            return self._with(shape=self._shape.samples.conj())
        return self

    @property
    def _cycles(self) -> list[tuple[Phase, ...]]:
        return [self.phases]

    def _phase(self, setting: Setting) -> Phase:
        return self.phases[setting.scan % len(self.phases)]

    def _rotation(self, setting: Setting) -> Array:
        """The G for which the pulse alone would be exp(-i G)."""
        model, axis = setting.model, axis_of(self._phase(setting))
        angle = math.radians(self.angle) * (1 if axis[2] else model.b1)
        return angle * total_spin(axis, model.positions(self.spins), model.dims)

    def _field(self, setting: Setting) -> Field:
        if (phase := self._phase(setting)) in ("z", "-z"):
            raise DropsError("A pulse about z that takes time cannot be together with others.")
        strength = math.copysign(2 * np.pi * (self.amplitude or 0), self.angle) * setting.model.b1
        samples = strength * cmath.exp(1j * radians(phase)) * self._shape.samples
        return Field(setting.model.positions(self.spins), samples, self.duration, self.offset or 0)

    def _averaged(self, rotation: Array, model: Model, relaxation: Relaxation | None) -> Action:
        positions, free = model.positions(self.spins), model.hamiltonian * self.duration
        frame = total_spin((0, 0, 1), positions, model.dims)
        frame = frame * 2 * np.pi * (self.offset or 0) * self.duration
        if peak(frame @ free - free @ frame) > 1e-9 * peak(frame) * peak(free):
            raise DropsError("With spread= and an offset, pulse all strongly coupled spins alike.")
        steady = Steady(rotation + free - frame, self.duration, relaxation)
        return Inhomogeneous(steady, rotation * (self.spread or 0), np.diag(frame).real)

    def _action(self, setting: Setting) -> Action:
        model = setting.model.idle if self.isolated else setting.model
        relaxation = None if self.isolated else setting.relaxation
        if self.spread:
            return self._averaged(self._rotation(setting), model, relaxation)
        if self.duration and (self.shape is not None or self.offset):
            return driven([self._field(setting)], model, (0, self.duration), relaxation)
        generator = self._rotation(setting) + model.hamiltonian * self.duration
        return Steady(generator, self.duration, relaxation)

    def _drawing(self, setting: Setting) -> Drawing:
        model, phase = setting.model, self._phase(setting)
        name = phase.replace("-", "−") if isinstance(phase, str) else f"φ={phase:g}°"
        shape = "" if self.shape is None else self._shape.name or "shaped"
        offset = f"at {self.offset:+g} Hz".replace("-", "−") if self.offset else ""
        values = outline(self._shape) if shape else (abs(self.angle),)
        mark = Mark("envelope" if shape else "pulse", model.positions(self.spins), "", values)
        detail = writing.words(model.on(self.spins), shape, self._length, offset)
        return Drawing("pulse", f"{self.angle:.4g}° {name}", detail, (mark,))

    def _segment(self, setting: Setting) -> Segment:
        return Segment(self._action(setting), self._drawing(setting))

    def to_text(self) -> str:
        phases = " ".join(p if isinstance(p, str) else writing.number(p) for p in self.phases)
        is_name = len(self.phases) == 1 and isinstance(self.phases[0], str)
        shape = self._shape.name or f"({' '.join(map(writing.number, self._shape.samples))})"
        return writing.words(
            writing.number(self.angle)
            + (phases if is_name else f"({phases})")
            + writing.spins(self.spins),
            writing.lasting(self.duration) if self._is_timed else "",
            f"amplitude={writing.number(self.amplitude or 0)}Hz" if self._is_scaled else "",
            f"offset={writing.number(self.offset)}Hz" if self.offset else "",
            "" if self.sweep is None else f"sweep={writing.number(self.sweep)}Hz",
            "" if self.shape is None else f"shape={shape}",
            "" if self.spread is None else f"spread={writing.number(self.spread)}",
            "isolated" if self.isolated else "",
        )
