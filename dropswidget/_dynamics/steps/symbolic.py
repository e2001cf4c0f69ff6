"""A step's text with numbers in the place of its parameters. Angles are in radians."""

import json
import math
import re

from ..._core.errors import DropsError, warn
from ..._inputs.text.read import read_real
from ..._inputs.text.symbols import Values, names_in, substituted
from . import gates

_MANY_TURNS = 40.0
SECONDS = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "μs": 1e-6, "ns": 1e-9}
_OPTIONS = r"(?=\s+(?:for|decouple|saturate|isolated|\w+\s*=)|\s*$)"
_LENGTH = rf"(?P<formula>.+?)(?:(?<=[\s)])(?P<unit>[muμn]?s))?{_OPTIONS}"
_PHASE = rf"(?P<phase>[+-]?[xyz]|\((?:[^()]|\([^()]*\))*\))(?=\s*\[|{_OPTIONS})"


def _number(formula: str, values: Values) -> float | None:
    """The value of a formula that uses a parameter, and None for any other text."""
    try:
        return read_real(substituted(formula, values)) if names_in(formula, values) else None
    except DropsError:
        return None


def doubt_radians(formula: str, radians: float) -> None:
    has_degrees = re.search(r"(?<![\d.])(?:30|45|60|90|120|180|270|360)(?:\.0)?(?![\d.])", formula)
    if (has_degrees or abs(radians) > _MANY_TURNS) and not re.search("°|deg|pi|π", formula):
        warn(["An angle was read in radians. For degrees, write ° after it, as in 90° or θ°."])


def _degrees(formula: str, values: Values) -> str | None:
    radians = _number(formula, values)
    if radians is not None:
        doubt_radians(formula, radians)
    return None if radians is None else repr(math.degrees(radians))


def _length(text: str, values: Values) -> str | None:
    text = re.sub(r"([\d.]+)\s*([muμn]?s)\b", lambda m: f"({m[1]}*{SECONDS[m[2]]})", text)
    text = re.sub(r"^([\d.]+)\s*/\s*([\d.]+\s*J\d*)(?!\S)", r"\1/(\2)", text)
    match = re.match(_LENGTH, text)
    if match is None or (number := _number(match["formula"], values)) is None:
        return None
    return f"{number!r}{match['unit'] or 's'}{text[match.end() :]}"


def _pulse(item: str, values: Values) -> str | None:
    if (match := re.match(rf"(?P<angle>.*?[^\s*/+^(-])\s*_?{_PHASE}", item)) is None:
        return None
    angle, phase = _degrees(match["angle"], values), match["phase"]
    if angle is None and not re.fullmatch(r"[-\d.\s()/°]*(?:pi|π)?[\d\s()/]*", match["angle"]):
        return None
    if phase[0] == "(" and (degrees := _degrees(phase, values)):
        phase = f"({degrees})"
    elif angle is None:
        return item
    return f"{angle or match['angle']}{phase}{item[match.end() :]}"


def _gate(item: str, values: Values) -> str | None:
    match = re.match(rf"(?i)({gates.NAME})\s*(?=[(\[])(\(.*\))?", item)
    if match is None or (gate := gates.named(match[1])) is None:
        return None
    if not gate.n_angles or not match[2]:
        return item
    return match[1] + substituted(match[2], values) + item[match.end() :]


def with_numbers(item: str, values: Values) -> str:
    """Text that has no parameter comes back as it is."""
    if not values or re.match(r"(?i)repeat|together|filter|[\d.]+\s*[muμn]?s\b", item):
        return item
    if quote := re.match(r'(?i)((?:evolve|gate)\s*)("(?:[^"\\]|\\.)*")', item):
        try:
            operator = str(json.loads(quote[2], strict=False))
        except ValueError:
            return item
        if names_in(operator, values):
            item = quote[1] + json.dumps(substituted(operator, values)) + item[quote.end() :]
    if (length := re.search(r'\sfor\s+(?![^"]*"$)', item)) and not re.match(
        r"[\d.]+\s*[muμn]?s\b", rest := item[length.end() :]
    ):
        item = item[: length.end()] + (_length(rest, values) or rest)
    if strength := re.match(r"(?i)grad(?:ient)?\s+(.+?)" + _OPTIONS, item):
        number = _number(strength[1], values)
        return item if number is None else f"grad {number!r}{item[strength.end() :]}"
    return _gate(item, values) or _pulse(item, values) or _length(item, values) or item
