"""Radio-frequency pulses."""

import math
from collections.abc import Sequence

from .._core import checks
from .._core.checks import suggests_keywords
from .actions import Steady
from .model import Chosen, read_spins
from .operators import total_spin
from .phases import Phase, axis_of, read_phases
from .segments import Drawing, Segment, Setting
from .steps import Step


class Pulse(Step):
    """A right-handed rotation: Pulse(90, "x") takes Iz to -Iy.

    Args:
        angle: In degrees.
        phase: "x", "y", "-x", "-y" or degrees from x; also "z" or "-z". A list is a phase cycle.
        spins: The spins or nuclei that it acts on. By default, all.
        amplitude: The nutation frequency in Hz. By default the pulse is ideal and takes no time.
        isolated: Neglect offsets, couplings and relaxation during a pulse of finite amplitude.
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
    ) -> None:
        self.angle = checks.real("angle", angle)
        self.phases = read_phases("phase", phase, allow_z=True)
        self.spins = read_spins(spins)
        self.amplitude = (
            None if amplitude is None else checks.real("amplitude", amplitude, positive=True)
        )
        self.isolated = bool(isolated)
        if self.amplitude is not None:
            self.duration = abs(self.angle) / 360 / self.amplitude

    @property
    def _cycles(self) -> list[int]:
        return [len(self.phases)]

    def _segment(self, setting: Setting) -> Segment:
        model, phase = setting.model, self.phases[setting.scan % len(self.phases)]
        spin = total_spin(axis_of(phase), model.positions(self.spins), model.dims)
        generator = math.radians(self.angle) * spin
        if not self.isolated:
            generator = generator + model.hamiltonian * self.duration
        action = Steady(generator, self.duration, None if self.isolated else setting.relaxation)
        name = phase.replace("-", "−") if isinstance(phase, str) else f"φ={phase:g}°"
        detail = " ".join(filter(None, [model.on(self.spins), self._length]))
        return Segment(action, Drawing("pulse", f"{self.angle:.4g}° {name}", detail))
