"""Steps that are made of other steps."""

import functools
import math
import operator
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from .._core import checks, limits
from .._core.checks import suggests_keywords
from .._core.errors import DropsError
from . import writing
from .actions import Action, Steady
from .drawing import Drawing, Mark
from .driving import driven
from .pulses import Pulse
from .repeated import Repeated
from .segments import Segment, Setting
from .steps import Delay, Gate, Step, listed_steps

_MOST_DRAWN = 12


class _Group(Step):
    def __init__(self, steps: Iterable[Step]) -> None:
        self.steps = listed_steps(steps)
        if not self.steps:
            raise DropsError(f"{type(self).__name__} needs at least one step.")
        self._bulk = sum(step._bulk for step in self.steps)

    @property
    def _arguments(self) -> dict[str, Any]:
        return {"steps": self.steps}

    @property
    def _cycles(self) -> list[int]:
        return [length for step in self.steps for length in step._cycles]

    @property
    def _largest_area(self) -> float:
        return max(step._largest_area for step in self.steps)

    @property
    def _inner_text(self) -> str:
        return ", ".join(step.to_text() for step in self.steps)

    def _joined(self, action: Action, drawing: Drawing, inner: Sequence[Segment]) -> Segment:
        return Segment(action, drawing, functools.reduce(operator.or_, (s.origin for s in inner)))


class Repeat(_Group):
    """The steps, `count` times over."""

    @suggests_keywords
    def __init__(self, steps: Iterable[Step], count: int) -> None:
        super().__init__(steps)
        self.count = checks.integer("count", count, 0, limits.REPEATED_STEPS)
        self._size = max(self.count, 1) * sum(step._size for step in self.steps)
        checks.integer(
            "The number of steps that this repeats", self._size, 0, limits.REPEATED_STEPS
        )
        self.duration = self.count * math.fsum(step.duration for step in self.steps)

    @property
    def _arguments(self) -> dict[str, Any]:
        return {"steps": self.steps, "count": self.count}

    def _segment(self, setting: Setting) -> Segment:
        inner = [step._segment(setting) for step in self.steps]
        edges = np.linspace(0.05, 0.95, len(inner) + 1).tolist()
        marks = [m.within(*edges[k : k + 2]) for k, s in enumerate(inner) for m in s.drawing.marks]
        if len(inner) > _MOST_DRAWN:
            marks = [Mark("band", setting.model.positions(None))]
        drawing = Drawing("repeat", f"× {self.count:,}", self._length, tuple(marks))
        nothing = Steady(0 * setting.model.hamiltonian, 0.0, None)
        action = Repeated([s.action for s in inner], self.count) if self.count else nothing
        return self._joined(action, drawing, inner)

    def to_text(self) -> str:
        return f"repeat {self.count} ({self._inner_text})"


class Together(_Group):
    """Pulses, gates that take no time, and one delay, all centred on the same moment."""

    @suggests_keywords
    def __init__(self, steps: Iterable[Step]) -> None:
        super().__init__(steps)
        for step in self.steps:
            if not isinstance(step, Pulse | Delay | Gate) or (
                isinstance(step, Gate) and step.duration
            ):
                raise DropsError(
                    "Together takes pulses, delays and gates that take no time, not "
                    f"{checks.brief(step)}."
                )
        self._timed = [step for step in self.steps if isinstance(step, Pulse) and step.duration]
        self._delays = [step for step in self.steps if isinstance(step, Delay)]
        if len(self._delays) > 1:
            raise DropsError("Together takes one delay. List all that it decouples in that one.")
        self._is_isolated = any(pulse.isolated for pulse in self._timed)
        if self._is_isolated and (self._delays or not all(p.isolated for p in self._timed)):
            raise DropsError("If one of these pulses is isolated, all must be, and with no delay.")
        self.duration = max(step.duration for step in self.steps)

    def _instant(self, setting: Setting) -> Action | None:
        ideal = [s for s in self.steps if isinstance(s, Pulse | Gate) and not s.duration]
        touched = [position for step in ideal for position in setting.model.positions(step.spins)]
        if len(set(touched)) < len(touched):
            raise DropsError(
                "Steps that take no time cannot act on the same spin together. Put them in order."
            )
        rotations = [step._rotation(setting) for step in ideal]
        return Steady(np.sum(rotations, axis=0), 0.0, None) if ideal else None

    def _stretch(self, setting: Setting, start: float, stop: float) -> Action:
        model = setting.model.idle if self._is_isolated else setting.model
        relaxation = None if self._is_isolated else setting.relaxation
        for delay in self._delays:
            if delay.decouple and delay.duration < self.duration:
                raise DropsError("A decoupling delay must be the longest of the steps together.")
            model = model.decoupled(delay.decouple)
        fields = [
            pulse._field(setting)._replace(start=(self.duration - pulse.duration) / 2)
            for pulse in self._timed
        ]
        if not fields:
            return Steady(model.hamiltonian * (stop - start), stop - start, relaxation)
        return driven(fields, model, (start, stop), relaxation)

    def _segment(self, setting: Setting) -> Segment:
        inner, instant = [step._segment(setting) for step in self.steps], self._instant(setting)
        whole, half = self.duration, self.duration / 2
        if instant is None:
            action = self._stretch(setting, 0, whole)
        elif whole:
            action = Repeated(
                [self._stretch(setting, 0, half), instant, self._stretch(setting, half, whole)], 1
            )
        else:
            action = instant
        marks: list[Mark] = []
        for step, segment in zip(self.steps, inner, strict=True):
            margin = (1 - max(step.duration / whole, 0.3)) / 2 if whole else 0.0
            marks += [mark.within(margin, 1 - margin) for mark in segment.drawing.marks]
        drawings = [segment.drawing for segment in inner]
        label = ", ".join(dict.fromkeys(drawing.label for drawing in drawings))
        detail = "; ".join(writing.words(drawing.label, drawing.detail) for drawing in drawings)
        return self._joined(action, Drawing("pulse", label, detail, tuple(marks)), inner)

    def to_text(self) -> str:
        return f"together ({self._inner_text})"
