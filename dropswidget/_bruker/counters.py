"""What a program steps as it goes: phase pointers, phase shifts, delays, counters and lists."""

import re
from collections.abc import Mapping

from .._core.errors import DropsError
from .cycles import Cycle
from .expressions import Assignment, Call, Name, Tree
from .quantities import Quantity
from .source import Line
from .trains import Action
from .values import Values

_SIGNS = {"i": 1, "d": -1, "r": 0}
_STEPPED = {"d": ("d", "in"), "pu": ("p", "inp"), "u": ("l", "")}


class Counters:
    def __init__(self, cycles: Mapping[str, Cycle], values: Values) -> None:
        self._cycles, self._values, self._first = cycles, values, dict(values.live)
        self.pointers = dict.fromkeys(cycles, 0)
        self.shifts = dict.fromkeys(cycles, 0.0)
        self.used: set[str] = set()
        self.stepped_by_hand: set[str] = set()
        """The phase programs whose pointers move within a scan, and are never reset."""
        self._were_reset: set[str] = set()
        self.increment = 0

    @property
    def state(self) -> tuple[object, ...]:
        return (*self._values.live.items(), *self.pointers.values(), *self.shifts.values())

    def _cycle(self, name: str) -> Cycle:
        if name not in self._cycles:
            raise DropsError(f"The phase program {name} is not defined after exit.")
        return self._cycles[name]

    def degrees(self, action: Action) -> float:
        if action.tree is not None:
            return self._values.used(action.tree).value % 360
        name = action.name
        self.used.add(name)
        phase = self._cycle(name).degrees[self.pointers[name]] + self.shifts[name]
        correction = self._values.number(f"phcor{name[2:]}") if ":r" in action.value else 0
        return (phase + correction) % 360

    def _point(self, names: list[str], step: int) -> None:
        for name in names:
            length = len(self._cycle(name).degrees)
            self.pointers[name] = (self.pointers[name] + step) % length if step else 0

    def _point_by_hand(self, names: list[str], step: int) -> None:
        self._point(names, step)
        self._were_reset.update([] if step else names)
        self.stepped_by_hand = (self.stepped_by_hand | set(names)) - self._were_reset

    def _add(self, name: str, step: Tree, line: Line) -> None:
        self._values.relate((Assignment(name, Call("+", (Name(name), step))),), line)

    def _step(self, name: str, sign: int, size: Tree, line: Line) -> None:
        if sign:
            self._add(name, Call("*", (Quantity(sign), size)), line)
        elif name in self._first:
            self._values.live[name] = self._first[name]
        else:
            self._values.live.pop(name, None)

    def _list(self, name: str) -> str:
        name = f"{name}list" if name in ("vd", "vp", "vc") else name
        if not self._values.kind(name).startswith("list"):
            raise DropsError(f"{name} is no list.")
        return f"{name}.idx"

    def _shift(self, name: str, action: Action) -> None:
        unit, tree = self._cycle(name).unit, action.tree
        amount = 1.0 if tree is None else self._values.used(tree).value
        if action.kind == "step_phase":
            sign = _SIGNS[action.value]
            amount = self.shifts[name] + sign * amount * unit if sign else 0
        elif action.kind == "turn_phase":
            amount += self.shifts[name]
        self.shifts[name] = amount % 360

    def obey(self, action: Action, line: Line) -> None:
        kind, name, value, tree, _ = action
        if kind == "phase" and "^" in value:
            self._point_by_hand([name], 1)
        elif kind == "pointer":
            self._point_by_hand(
                list(self._cycles) if name == "all" else [f"ph{name}"], _SIGNS[value]
            )
        elif kind == "next_scan":
            self._point(list(self._cycles), 1)
        elif kind in ("step_phase", "set_phase", "turn_phase"):
            self._shift(name if kind == "turn_phase" else f"ph{name}", action)
        elif kind == "step_value":
            letters, number = re.findall(r"\D+|\d+", name)
            own, by = _STEPPED[letters]
            self._step(own + number, _SIGNS[value], Name(by + number) if by else Quantity(1), line)
        elif kind in ("step_list", "move_list"):
            self._step(self._list(name), _SIGNS[value[0]], Quantity(1), line)
        elif kind == "set_list":
            index = Assignment(self._list(name), tree or Quantity(self.increment))
            self._values.relate((index,), line)
        elif kind in ("add", "add_index") and tree is not None:
            self._add(name if kind == "add" else self._list(name), tree, line)
