"""Lists of delays, pulses, counts, gradients, frequencies and powers."""

import re
from collections.abc import Mapping

from .._core import checks
from .._core.errors import DropsError, prefixed
from .expressions import evaluated, parse_expression
from .folders import Folders, data_of
from .quantities import MICRO, Quantity
from .trains import FREQUENCY_UNIT
from .values import List, MissingError, Values

_UNITS = rf"(?i)\s*({FREQUENCY_UNIT}|watt|db)\b"
_OWN_KINDS = {"vdlist": "delay", "vplist": "pulse", "vclist": "loopcounter"}


class Lists:
    """`sources` has what stands after the = of each list's declaration."""

    def __init__(self, sources: Mapping[str, str], folders: Folders) -> None:
        self._sources, self._folders, self._loading = sources, folders, set[str]()

    def _source(self, name: str) -> str:
        return self._sources.get(name, "<EA>" if name == "EA" else f"<${name}>")

    def _given(self, name: str, values: Values) -> list[float] | None:
        source = self._source(name)
        names = [name, source[2:-1].lower()] if source.startswith("<$") else [name]
        return next((x for x in map(values.setting, names) if isinstance(x, list)), None)

    def _text(self, name: str, values: Values) -> str:
        source = self._source(name)
        if source.startswith("{"):
            return source[1:-1]
        if source == "<EA>":
            return "1 -1"
        files = [source[1:-1]]
        if source.startswith("<$"):
            name = source[2:-1].lower()
            files = [name, str(values.setting(name) or "")]
        if (path := next(filter(None, map(self._folders.find, files)), None)) is None:
            raise MissingError(
                f"The list {checks.brief(files[0])} was not found. Add its folder to folders=, or "
                f"give its values: parameters={{{name!r}: [...]}}."
            )
        return data_of(path)

    def load(self, name: str, values: Values) -> List:
        kind = _OWN_KINDS.get(name) or values.kind(name).partition(" ")[2]
        is_time, given = kind in ("delay", "pulse"), self._given(name, values)
        try:
            text = self._text(name, values)
        except MissingError:
            if given is None:
                raise
            text = ""
        # Values given in Python keep the unit that the list declares.
        head = re.match(_UNITS, text)
        unit = " ".join(head[1].lower().split()) if head else ""
        if name in self._loading:
            raise DropsError(f"The list {name} is made of itself.")
        if given is not None:
            items = [Quantity(value, int(is_time)) for value in given]
        else:
            words = checks.listed(name, text[head.end() if head else 0 :].replace(",", " ").split())
            self._loading.add(name)
            try:
                with prefixed(f"In the list {name}"):
                    items = [
                        evaluated(parse_expression(word), values.in_relation) for word in words
                    ]
            finally:
                self._loading.remove(name)
            size = MICRO if kind == "pulse" else 1
            items = [Quantity(x.value * size, 1) if is_time and not x.power else x for x in items]
        if not items:
            raise DropsError(f"The list {name} is empty.")
        return List(items, unit)
