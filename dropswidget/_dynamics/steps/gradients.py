"""Pulsed field gradients."""

from typing import Any

import numpy as np

from ..._core import checks
from ..._core.arrays import peak
from ..._core.checks import suggests_keywords
from ..._core.errors import DropsError
from ..propagation.actions import Action, Steady
from ..propagation.dephasing import Dephasing
from ..system.operators import along_z
from . import writing
from .basic import Step
from .drawing import Drawing, Mark
from .segments import Segment, Setting

NOMINAL = 1e-3
"""Seconds, for the area of a gradient that takes no time."""


class Gradient(Step):
    """A gradient along z. Only the ratios of strength × duration between gradients matter.

    >>> dw.Gradient(80, 0.001).to_text()
    'grad 80 for 1ms'

    Args:
        strength: With its sign, such as the percentage on a spectrometer.
        duration: In seconds; the spins evolve meanwhile. By default it takes no time, and winds
            as if it took 1 ms.
    """

    @suggests_keywords
    def __init__(self, strength: float, duration: float = 0.0) -> None:
        self.strength = checks.real("strength", strength)
        self.duration = checks.real("duration", duration, low=0)

    @property
    def _arguments(self) -> dict[str, Any]:
        return {"strength": self.strength, "duration": self.duration}

    @property
    def _area(self) -> float:
        return self.strength * (self.duration or NOMINAL)

    @property
    def _largest_area(self) -> float:
        return abs(self._area)

    def _action(self, setting: Setting) -> Action:
        model, gammas = setting.model, setting.model.gammas
        free = model.hamiltonian * self.duration
        by_nucleus = np.array(
            [along_z(np.equal(gammas, own) * own, model.dims) for own in dict.fromkeys(gammas)]
        )
        by_nucleus *= self._area / (setting.largest_area or 1)
        winding = by_nucleus.sum(axis=0)
        if model.position is not None:
            turn = 2 * np.pi * model.position / max(map(abs, gammas))
            return Steady(free + turn * np.diag(winding), self.duration, setting.relaxation)
        if peak(free * np.subtract.outer(winding, winding)) > 1e-9 * peak(free):
            raise DropsError(
                "In a gradient, unlike nuclei must couple weakly. Leave coupling= out."
            )
        return Dephasing(Steady(free, self.duration, setting.relaxation), by_nucleus)

    def _segment(self, setting: Setting) -> Segment:
        height = self._area / (setting.largest_area or 1)
        height = float(np.sign(height)) * max(abs(height), 0.3)
        lobe = tuple((height * np.sin(np.linspace(0, np.pi, 13))).round(2).tolist())
        label = f"G {self.strength:g}".replace("-", "−")
        mark = Mark("envelope", (), "", lobe, 0.25, 0.75)
        return Segment(self._action(setting), Drawing("gradient", label, self._length, (mark,)))

    def to_text(self) -> str:
        return writing.words("grad", writing.number(self.strength), writing.lasting(self.duration))
