"""The values of a program's names, while it runs."""

import math
import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

from .._core import checks
from .._core.errors import DropsError
from .expressions import Assignment, Relation, Tree, evaluated
from .parameters import Parameters, kind_of
from .quantities import MICRO, Quantity
from .source import Line

_USUAL = {
    "de": 0,
    "ds": 0,
    "nbl": 1,
    "phcor": 0,
    "spoffs": 0,
    "spoal": 0.5,
    "gpx": 0,
    "gpy": 0,
    "PI": math.pi,
}
_OLD_LISTS = {"vd": "vdlist", "vp": "vplist", "vc": "vclist", "c": "vclist"}
_LEVEL = r"(pl|sp)(w|db|)(\d+)"
_MEGAHERTZ = r"(bf|sfo)\d"
OFF = 120.0
"""From this attenuation in dB, a channel counts as off."""


def stored_name(name: str) -> str:
    return re.sub(r"^spoff(?=\d)", "spoffs", name)


class MissingError(DropsError):
    def __init__(self, message: str, name: str = "") -> None:
        super().__init__(message)
        self.name = name


class _Failure(NamedTuple):
    """A relation that cannot be worked out only matters once its result is used."""

    message: str
    missing: str


class List(NamedTuple):
    items: list[Quantity]
    unit: str = ""
    """A unit is text such as "bf ppm" or "watt"."""


class Values:
    """`given` are the user's, which stand in the place of relations before `ze`."""

    def __init__(
        self,
        stored: Parameters,
        given: Parameters,
        declared: Mapping[str, str],
        load_list: Callable[[str, "Values"], List],
        rounds: bool = False,
    ) -> None:
        self._stored, self._given, self._declared = stored, given, declared
        self._load_list, self._lists, self._rounds = load_list, dict[str, List](), rounds
        self.live: dict[str, Quantity | _Failure] = {}
        self.read: set[str] = set()
        self.doubts: dict[str, None] = {}
        for name, value in given.items():
            if isinstance(value, float):
                self.assign(name, self._quantity(name, value))

    def kind(self, name: str) -> str:
        return kind_of(name, self._declared)

    def _quantity(self, name: str, value: float) -> Quantity:
        return Quantity(value, int(self.kind(name) in ("pulse", "delay")))

    def setting(self, name: str) -> object:
        """The value of a parameter that holds text or a list."""
        self.read.add(name)
        return self._given.get(name, self._stored.get(name))

    def is_given(self, name: str) -> bool:
        return name in self._given

    def has_used(self, name: str) -> bool:
        return bool({stored_name(name), re.sub(r"db(?=\d)", "w", name)} & self.read)

    def list_of(self, name: str) -> List:
        if name not in self._lists:
            self._lists[name] = self._load_list(name, self)
        return self._lists[name]

    def _item(self, name: str, part: str, place: Quantity | None) -> Quantity:
        index = self.live.get(f"{name}.idx", Quantity(0)) if place is None else place
        if isinstance(index, _Failure):
            raise MissingError(*index)
        if part == "idx":
            return index
        items = self.list_of(name).items
        if part:
            return Quantity(len(items)) if part == "len" else max(items)
        return items[round(index.value) % len(items)]

    def _derived(self, name: str) -> Quantity | None:
        stem, digits = name.rstrip("0123456789"), re.sub(r"\D", "", name)
        number = self.number
        if name == "dw":
            return Quantity(0.5 / (number("sw_h") or math.nan), 1)
        if name == "aq":
            return Quantity(number("td") * number("dw"), 1)
        if name == "swh":
            return self.get("sw_h")
        if stem == "sfo":
            return Quantity(number(f"bf{digits}") + number(f"o{digits}") / 1e6)
        if stem == "o" and f"{name}p" in self.live:
            return Quantity(number(f"{name}p") * number(f"bf{digits}"))
        if stem in ("pldb", "spdb"):
            watts = number(f"{stem[:2]}w{digits}")
            return Quantity(-10 * math.log10(watts) if watts > 0 else 1000)
        return None

    def get(self, name: str, place: Quantity | None = None) -> Quantity:
        self.read.add(name := stored_name(name))
        stem, _, part = name.partition(".")
        if self.kind(stem := _OLD_LISTS.get(stem, stem)).startswith("list"):
            return self._item(stem, part, place)
        if place is not None or part:
            raise DropsError(f"{stem} is no list.")
        found = self.live.get(name) or self._derived(name)
        if isinstance(found, _Failure):
            raise MissingError(*found)
        if found is not None and math.isfinite(found.value):
            return found
        value = self._stored.get(name, _USUAL.get(name.rstrip("0123456789")))
        if not isinstance(value, int | float):
            raise MissingError(f"{checks.brief(name)} has no value. Give it in parameters=.", name)
        return self._quantity(name, value)

    def in_relation(self, name: str, place: Quantity | None = None) -> Quantity:
        """A program sees bf and sfo in Hz, although they are stored in MHz."""
        found = self.get(name, place)
        if re.fullmatch(_MEGAHERTZ, name):
            return found._replace(value=found.value * 1e6, from_hertz=True)
        level = re.fullmatch(r"(pl|sp)(\d+)", name)
        if level and found.value >= OFF and (self.maybe(f"{level[1]}w{level[2]}") or 0) > 0:
            raise DropsError(f"{name} is read in dB, but is only known in watts. Give {name}.")
        level = re.fullmatch(r"(pl|sp)w(\d+)", name)
        decibels = self.maybe(level[1] + level[2]) if level and found.value <= 0 else None
        if decibels is not None and decibels < OFF:
            raise DropsError(f"{name} is read in watts, but is only known in dB. Give {name}.")
        return found

    def used(self, tree: Tree) -> Quantity:
        """Evaluate an expression whose value decides what is played."""
        return self._heeded(evaluated(tree, self.in_relation))

    def _heeded(self, quantity: Quantity) -> Quantity:
        self.doubts |= dict.fromkeys(sorted(quantity.doubts))
        return quantity

    def number(self, name: str) -> float:
        return self._heeded(self.get(name)).value

    def maybe(self, name: str) -> float | None:
        """None if nothing states it. A relation for it that fails is still an error."""
        try:
            return self.number(name)
        except MissingError:
            if name in self.live:
                raise
            return None

    def assign(self, name: str, value: Quantity) -> None:
        name = stored_name(name)
        if re.fullmatch(r"o\dp?", name):  # The carrier, in Hz or in ppm: the later one holds.
            self.live.pop(name[:2] if name.endswith("p") else f"{name}p", None)
        if level := re.fullmatch(_LEVEL, name):
            # A power is stated on one scale, which must not be left beside an older other one.
            stem, scale, digits = level.groups()
            other, unset = (f"{stem}{digits}", OFF) if scale else (f"{stem}w{digits}", -1)
            self.live[other] = Quantity(unset)
            if scale == "db":
                name, value = f"{stem}w{digits}", Quantity(10 ** min(-value.value / 10, 9))
        self.live[name] = value

    def _fitted(self, name: str, value: Quantity) -> Quantity:
        kind = self.kind(name)
        if re.fullmatch(_MEGAHERTZ, name):
            raise DropsError("the field is not changed by a relation. Set the offset instead.")
        if kind in ("pulse", "delay"):
            is_in_seconds = not value.power and (kind == "delay" or value.from_hertz)
            if value.power == 1 or not value.value or is_in_seconds:
                return value._replace(power=1)
            if value.power:
                return value._replace(power=1).doubting("its unit is no time, and was taken as s")
            pulse = Quantity(value.value * MICRO, 1, value.doubts)
            return pulse.doubting("it has no unit, and was taken in µs")
        if kind == "loopcounter" or name.endswith(".idx"):
            whole = math.trunc(round(value.as_number.value, 9) + 0.5 * self._rounds)
            return value.as_number._replace(value=whole)
        return value.as_number if kind else value

    def _attempted(self, statement: Assignment, line: Line) -> Quantity | _Failure:
        try:
            value = self._fitted(statement.name, evaluated(statement.value, self.in_relation))
        except DropsError as error:
            message = f"{statement.name} comes from {line}, where {error}"
            return _Failure(message[-600:], getattr(error, "name", ""))
        placed = (
            d if d.startswith("In ") else f"In {line}, {statement.name}: {d}." for d in value.doubts
        )
        return value._replace(doubts=frozenset(placed))

    def relate(self, relation: Relation, line: Line, *, is_header: bool = False) -> None:
        for statement in relation:
            if not isinstance(statement, Assignment):
                holds = self.used(statement.condition).value
                branch = statement.then if holds else statement.otherwise
                self.relate(branch, line, is_header=is_header)
            elif not (is_header and self.is_given(statement.name)):
                result = self._attempted(statement, line)
                if isinstance(result, Quantity):
                    self.assign(statement.name, result)
                else:
                    self.live[statement.name] = result
