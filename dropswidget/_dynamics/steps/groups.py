"""Steps that are made of other steps."""

import functools
import itertools
import math
import operator
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ..._core import checks, limits
from ..._core.checks import suggests_keywords
from ..._core.errors import DropsError
from ..._inputs.reading import PLAIN
from ..propagation.actions import Action, Steady
from ..propagation.driving import driven
from ..propagation.repeated import Repeated
from ..system.model import Model
from . import writing
from .basic import Delay, Gate, Step, listed_steps
from .drawing import Drawing, Mark
from .phases import Phase
from .pulses import Pulse
from .segments import Segment, Setting

_MOST_DRAWN = 12


class _Group(Step):
    def __init__(self, steps: Iterable[Step]) -> None:
        self.steps = listed_steps(steps)
        if not self.steps:
            raise DropsError(f"{type(self).__name__} needs at least one step.")
        self._bulk = sum(step._bulk for step in self.steps)

    def _fitted(self, model: Model) -> Step:
        steps = tuple(step._fitted(model) for step in self.steps)
        return self if steps == self.steps else self._with(steps=steps)

    @property
    def _cycles(self) -> list[tuple[Phase, ...]]:
        return [phases for step in self.steps for phases in step._cycles]

    @property
    def _largest_area(self) -> float:
        return max(step._largest_area for step in self.steps)

    @property
    def _inner_text(self) -> str:
        return ", ".join(step.to_text() for step in self.steps)

    def _joined(self, action: Action, drawing: Drawing, inner: Iterable[Segment]) -> Segment:
        return Segment(
            action, drawing, functools.reduce(operator.or_, (s.origin for s in inner), PLAIN)
        )


class Repeat(_Group):
    """The steps, `count` times over.

    >>> dw.Repeat([dw.Delay(0.001), dw.Pulse(180)], 8).to_text()
    'repeat 8 (1ms, 180x)'
    """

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
            touched = sorted({position for mark in marks for position in mark.positions})
            marks = [Mark("band", tuple(touched) or setting.model.positions(None))]
        drawing = Drawing("repeat", f"× {self.count:,}", self._length, tuple(marks))
        nothing = Steady(0 * setting.model.hamiltonian, 0.0, None)
        action = Repeated([s.action for s in inner], self.count) if self.count else nothing
        return self._joined(action, drawing, inner)

    def to_text(self) -> str:
        return f"repeat {self.count} ({self._inner_text})"


class Together(_Group):
    """Pulses, gates that take no time, and one delay, all centred on the same moment.

    >>> both = dw.Together([dw.Pulse(90, "x", [1]), dw.Pulse(180, "y", [2])])

    Args:
        starts: When each step begins, in seconds, instead of centring them.
    """

    @suggests_keywords
    def __init__(self, steps: Iterable[Step], *, starts: Sequence[float] | None = None) -> None:
        super().__init__(steps)
        for step in self.steps:
            is_plain = isinstance(step, Delay) or (isinstance(step, Pulse) and not step.spread)
            if not is_plain and not (isinstance(step, Gate) and not step.duration):
                raise DropsError(
                    "Together takes pulses without a spread, delays, and gates that take no time, "
                    f"not {checks.brief(step)}."
                )
        timed = [step for step in self.steps if isinstance(step, Pulse) and step.duration]
        self._delays = [step for step in self.steps if isinstance(step, Delay)]
        if len(self._delays) > 1:
            raise DropsError("Together takes one delay. List all that it decouples in that one.")
        self._is_isolated = any(pulse.isolated for pulse in timed)
        if self._is_isolated and (self._delays or not all(p.isolated for p in timed)):
            raise DropsError("If one of these pulses is isolated, all must be, and with no delay.")
        self.starts = None if starts is None else _read_starts(starts, len(self.steps))
        longest = max(step.duration for step in self.steps)
        centred = [(longest - step.duration) / 2 for step in self.steps]
        self._placed = list(zip(self.steps, self.starts or centred, strict=True))
        self.duration = max(at + s.duration for s, at in self._placed) if self.starts else longest

    @property
    def _arguments(self) -> dict[str, Any]:
        return {"steps": self.steps, "starts": self.starts}

    def _instants(self, setting: Setting) -> dict[float, Action]:
        """The steps that take no time, by the moment at which they act."""
        ideal: dict[float, list[Pulse | Gate]] = {}
        for step, at in self._placed:
            if isinstance(step, Pulse | Gate) and not step.duration:
                ideal.setdefault(at, []).append(step)
        for steps in ideal.values():
            touched = [place for step in steps for place in setting.model.positions(step.spins)]
            if len(set(touched)) < len(touched):
                raise DropsError(
                    "Steps that take no time cannot act on the same spin together. Put them in "
                    "order."
                )
        return {
            at: Steady(np.sum([step._rotation(setting) for step in steps], axis=0), 0.0, None)
            for at, steps in ideal.items()
        }

    def _stretch(self, setting: Setting, start: float, stop: float) -> Action:
        model = setting.model.idle if self._is_isolated else setting.model
        relaxation = None if self._is_isolated else setting.relaxation
        for delay in self._delays:
            if delay.decouple and delay.duration < self.duration * (1 - 1e-9):
                raise DropsError("A decoupling delay must be the longest of the steps together.")
            model = model.decoupled(delay.decouple)
        fields = [
            step._field(setting)._replace(start=at)
            for step, at in self._placed
            if isinstance(step, Pulse) and step.duration
        ]
        action: Action = Steady(model.hamiltonian * (stop - start), stop - start, relaxation)
        if fields:
            action = driven(fields, model, (start, stop), relaxation)
        return self._delays[0]._around(action, model) if self._delays else action

    def _action(self, setting: Setting) -> Action:
        instants, actions = self._instants(setting), []
        for before, at in itertools.pairwise([None, *sorted({0.0, *instants, self.duration})]):
            assert at is not None
            actions += [] if before is None else [self._stretch(setting, before, at)]
            actions += [instants[at]] if at in instants else []
        actions = actions or [self._stretch(setting, 0, 0)]
        return Repeated(actions, 1) if len(actions) > 1 else actions[0]

    def _segment(self, setting: Setting) -> Segment:
        # A pulse's own action would be costly, and is not needed.
        inner = {s: s._segment(setting) for s in self.steps if not isinstance(s, Pulse)}
        drawings = [
            s._drawing(setting) if isinstance(s, Pulse) else inner[s].drawing for s in self.steps
        ]
        whole, marks = self.duration, []
        for (step, at), own in zip(self._placed, drawings, strict=True):
            width = max(step.duration / whole, 0.3) if whole else 1.0
            middle = (at + step.duration / 2) / whole if whole else 0.5
            left = min(max(middle - width / 2, 0), 1 - width)
            marks += [mark.within(left, left + width) for mark in own.marks]
        label = ", ".join(dict.fromkeys(drawing.label for drawing in drawings))
        detail = "; ".join(writing.words(drawing.label, drawing.detail) for drawing in drawings)
        drawing = Drawing("pulse", label, detail, tuple(marks))
        return self._joined(self._action(setting), drawing, inner.values())

    def to_text(self) -> str:
        at = f"starts=({' '.join(map(writing.time, self.starts))})" if self.starts else ""
        return writing.words("together", at, f"({self._inner_text})")


def _read_starts(given: Any, count: int) -> tuple[float, ...]:
    starts = checks.ordered("starts", given) if isinstance(given, Iterable) else ()
    if len(starts) != count:
        raise DropsError(f"starts lists one time in seconds for each of the {count} steps.")
    return tuple(checks.real("Each start", start, low=0) for start in starts)
