"""Parameters by the names that programs use, with every time in seconds."""

import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from .._core import checks, limits
from .._core.errors import DropsError, prefixed
from .folders import Folders, text_of
from .quantities import MICRO, literal

_KINDS = {
    "pulse": r"(?:p|pcpd|inp|inf)\d+|de|dw|vp",
    "delay": r"(?:d|in)\d+|aq|vd|(?:DELTA|TAU|INCR)\d*|CEN_\w+",
    "loopcounter": r"l\d+|td\d?|tdav|ns|ds|nbl|vc|c|COUNTER|SCALEF|FACTOR\d*",
    "number": r"(?:cnst|pl|plw|pldb|sp|spw|spdb|spoffs?|spoal|gp[xyz]|phcor|bf|sfo|o)\d+|o\dp"
    r"|sw_h|swh?|fnmode",
    "text": r"(?:nuc|spnam|gpnam|cpdprg)\d+|zgoptns|pulprog",
    "list": r"v[dpca]list|fq\dlist",
}
"""The names that need no declaration. Those in capitals come from Delay.incl."""
_KIND = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _KINDS.items()))
_FOLLOW_FROM = {"sfo": "the channel's bf and o", "vd": "vdlist", "vp": "vplist", "vc": "vclist"}
_ITEM = r"<[^>]*>|\S+"

Parameters = dict[str, Any]


def kind_of(name: str, declared: Mapping[str, str] | None = None) -> str:
    """`declared` has the kinds of a program's own names, which come first."""
    if declared and name in declared:
        return declared[name]
    return str(match.lastgroup) if (match := _KIND.fullmatch(name)) else ""


def _records(text: str) -> Iterable[tuple[str, str]]:
    """Those of an array come one by one, as p1."""
    text = re.sub(r"\$\$.*", "", text)
    for record in re.split(r"(?m)^##", text):
        name, _, value = record.partition("=")
        if not name.startswith("$"):
            continue
        name, array = name[1:].strip().lower(), re.match(r"\s*\((\d{1,4})\.\.\d+\)", value)
        if not array:
            yield name, value.strip()
        elif kind_of(f"{name}1"):
            items = re.findall(_ITEM, value[array.end() :])
            yield from ((f"{name}{k}", item) for k, item in enumerate(items, int(array[1])))


def read_acqus(path: Path) -> Parameters:
    found: Parameters = {}
    for name, text in _records(text_of(path)):
        if (kind := kind_of(name)) in ("text", "list"):
            found.setdefault(name, text.removeprefix("<").removesuffix(">").strip())
        elif kind and name not in found:
            if (number := literal(text)) is None or number.power:
                raise DropsError(
                    f"In {path.name}: {name} should be a number, not {checks.brief(text)}."
                )
            found[name] = number.value * (MICRO if kind == "pulse" else 1)
    return found


def read_data_set(folder: Path, folders: Folders) -> Parameters:
    if (path := folders.find("acqus")) is None or not (found := read_acqus(path)):
        raise DropsError(
            f"{folder} has no acqus with parameters. Pass the experiment's own folder, which is "
            "named by its number, or a program's file."
        )
    found.pop("fnmode", None)
    files = [path for k in (2, 3, 4) if (path := folders.find(f"acqu{k}s"))]
    # The first of these files is for the last indirect dimension.
    for dimension, path in enumerate(reversed(files), 1):
        own = read_acqus(path)
        found |= {f"td{dimension}": own["td"]} if "td" in own else {}
        found |= {"fnmode": own["fnmode"]} if "fnmode" in own else {}
    return found


def _given_number(name: str, kind: str, value: Any) -> float:
    quantity = literal(value.strip()) if isinstance(value, str) else None
    if quantity and quantity.power and kind in ("number", "loopcounter"):
        raise DropsError("This is no time. Leave the unit out.")
    number = checks.real(name, quantity.value if quantity else value)
    if kind == "pulse" and number > 1 and not (quantity and quantity.power):
        raise DropsError(f'Times are in seconds. For µs, write {number:g}e-6 or "{number:g}u".')
    if kind == "loopcounter" and number != int(number):
        raise DropsError(f"This is a whole number, not {number:g}.")
    return number


def read_given(given: Any, declared: Mapping[str, str]) -> Parameters:
    """`declared` has the kinds of the program's own names."""
    if not isinstance(given, Mapping) or not all(isinstance(name, str) for name in given):
        raise DropsError('parameters is a dict such as {"p1": 10e-6, "cnst2": 145}.')
    found: Parameters = {}
    for typed, value in given.items():
        name = typed if kind_of(typed, declared) else typed.lower()
        kind = kind_of(name, declared)
        with prefixed(f"In the parameter {checks.brief(typed)}"):
            if not kind:
                raise DropsError("The program has no such name. Names look like p1, d4 or plw2.")
            if instead := _FOLLOW_FROM.get(name.rstrip("12345678")):
                raise DropsError(f"This follows from {instead}. Give that instead.")
            if kind == "text":
                if not isinstance(value, str | os.PathLike):
                    raise DropsError(f"This is text, not {checks.brief(value)}.")
                found[name] = value
            elif kind.startswith("list"):
                if isinstance(value, str) or not isinstance(value, Iterable):
                    raise DropsError("Give the list's values, such as [0.1, 0.2].")
                items = checks.listed(name, value, limits.STEPS)
                of = "pulse" if name == "vplist" else kind.partition(" ")[2]
                found[name] = [_given_number(name, of, item) for item in items]
            else:
                found[name] = _given_number(name, kind, value)
    return found
