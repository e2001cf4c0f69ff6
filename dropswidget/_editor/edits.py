"""What an edit does to a sequence, and the way back. Nothing here plays it."""

from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._core import checks
from .._core.errors import DropsError
from .._dynamics.results.playback import Start, read_start
from .._dynamics.steps.basic import Step, listed_steps
from .._dynamics.steps.notation import read_steps
from .._dynamics.system.model import Model
from .._inputs.text.symbols import Values
from .._view.wire import Edit
from .numbers import with_number
from .script import read_script
from .slots import on_spins_of, with_spin

_MOST_UNDONE = 200


class Version(NamedTuple):
    start: Start
    steps: tuple[Step, ...]
    chosen: int | None
    """The step that edits apply to. New steps go after it, or else to the end."""


def _whole(text: str) -> int:
    if not text.isdecimal() or len(text) > 9:
        raise DropsError(f"{checks.brief(text)} is no place in the sequence.")
    return int(text)


def _spliced(now: Version, start: int, stop: int, new: Sequence[Step]) -> Version:
    steps = listed_steps([*now.steps[:start], *new, *now.steps[stop:]])
    return Version(now.start, steps, max(start + len(new) - 1, 0) if steps else None)


def edited(now: Version, edit: Edit, model: Model, values: Values) -> Version:
    action, value, at = edit["action"], edit["value"], now.chosen
    if action == "choose":
        return now._replace(chosen=index if (index := _whole(value)) < len(now.steps) else None)
    if action == "start":
        return now._replace(start=read_start(value, model))
    if action == "script":
        return Version(now.start, read_script(value, now.steps, model, values), None)
    if action == "add":
        place = len(now.steps) if at is None else at + 1
        return _spliced(now, place, place, read_steps(value, model, None, values))
    if at is None:
        raise DropsError("Pick a step in the diagram first.")
    step, others = now.steps[at], now._replace(steps=now.steps[:at] + now.steps[at + 1 :])
    if action in ("move", "earlier", "later"):
        place = _whole(value) if action == "move" else at + (1 if action == "later" else -1)
        place = min(max(place, 0), len(others.steps))
        return _spliced(others, place, place, [step])
    if action == "number":
        new = [with_number(step, edit["name"], value, model, values)]
    elif action == "spin":
        new = [with_spin(step, _whole(edit["name"]), _whole(value), model)]
        if step._symbolic:
            new = list(read_steps(on_spins_of(new[0], step._symbolic), model, None, values))
    elif action in ("copy", "delete"):
        new = [step, step] if action == "copy" else []
    else:
        raise DropsError(f"{checks.brief(action)} is no edit.")
    return _spliced(others, at, at, new)


class History:
    def __init__(self) -> None:
        self.past, self.future = deque[Version](maxlen=_MOST_UNDONE), deque[Version]()
        self._gesture = ""

    def record(self, before: Version, gesture: str = "") -> None:
        """All the edits of one drag are undone together."""
        if not gesture or gesture != self._gesture:
            self.past.append(before)
        self.future.clear()
        self._gesture = gesture

    def sides(self, action: str) -> tuple[deque[Version], deque[Version]]:
        """Where "undo" or "redo" takes a version from, and where it leaves the present one."""
        self._gesture = ""
        return (self.past, self.future) if action == "undo" else (self.future, self.past)


def kept_frame(
    frame: int, old: Sequence[Step], new: Sequence[Step], counts: tuple[list[int], list[int]]
) -> int:
    """The frame at the same point of the same step. `counts` are both sequences' frames."""
    was, now = (np.cumsum([0, *count]) for count in counts)
    if frame == 0:
        return 0
    index = int(np.searchsorted(was, frame)) - 1
    if index >= len(old):  # The sum of a phase cycle.
        return int(now[-1])
    head, tail = (
        next((k for k, (a, b) in enumerate(pairs) if a is not b), min(len(old), len(new)))
        for pairs in (zip(old, new, strict=False), zip(old[::-1], new[::-1], strict=False))
    )
    tail = min(tail, len(old) - head, len(new) - head)
    share = (frame - was[index]) / counts[0][index]
    if index >= len(old) - tail:
        index += len(new) - len(old)
    elif index >= head and old[index] in new[head : len(new) - tail]:
        index = new.index(old[index], head)
    elif index >= len(new) - tail:  # Its step has gone.
        return int(now[len(new) - tail])
    return int(now[index] + max(1, round(share * counts[1][index])))
