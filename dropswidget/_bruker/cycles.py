"""Phase programs, such as ph2 = (12) {0 2}^1^2."""

import math
import re
from collections.abc import Mapping
from typing import NamedTuple

from .._core import checks, limits
from .._core.errors import DropsError
from .quantities import NUMBER

_LONGEST = 16 * limits.SCANS


class Cycle(NamedTuple):
    degrees: tuple[float, ...]
    unit: float
    """What ip adds."""


def _checked(values: list[float]) -> list[float]:
    checks.integer("The length of a phase program", len(values), 1, _LONGEST)
    return values


def _braced(text: str) -> list[float]:
    open_lists: list[list[float]] = [[]]
    for match in re.finditer(rf"({NUMBER})|\{{|\}}((?:\s*[*^]\s*\d{{1,4}})*)|\S", text):
        if match[1]:
            open_lists[-1].append(checks.real("A phase", float(match[1])))
        elif match[0] == "{":
            open_lists.append([])
        elif match[2] is None or len(open_lists) == 1:
            raise DropsError(f"{match[0]!r} is not understood in a phase program.")
        else:
            inner, chain = _checked(open_lists.pop()), re.findall(r"([*^])\s*(\d+)", match[2])
            if len(chain) > 1 and "*" in match[2]:
                raise DropsError("A chain with * could be read two ways. Add braces.")
            shifts = [0, *(int(number) for _, number in chain)]
            shifts = [0] * shifts[1] if "*" in match[2] else shifts
            checks.integer("The length of a phase program", len(inner) * len(shifts), 1, _LONGEST)
            open_lists[-1] = _checked(open_lists[-1] + [x + k for k in shifts for x in inner])
    if len(open_lists) > 1:
        raise DropsError("A brace is never closed.")
    return _checked(open_lists[0])


def _combined(text: str, known: Mapping[str, Cycle]) -> Cycle:
    term = r"([+-]?)(ph\d+)(?:\*(\d{1,4}))?"
    if not re.fullmatch(rf"ph\d+(?:\*\d{{1,4}})?(?:(?=[+-]){term})*", text):
        raise DropsError("Phase programs are combined as in ph3 = ph1*2 + ph2.")
    parts = []
    for sign, name, factor in re.findall(term, text):
        if name not in known:
            raise DropsError(f"{name} must be defined above this line.")
        parts.append((int(f"{sign}{factor or 1}"), known[name]))
    if len({cycle.unit for _, cycle in parts}) > 1:
        raise DropsError("These phase programs have different divisors. Write the result out.")
    length = math.lcm(*(len(cycle.degrees) for _, cycle in parts))
    checks.integer("The length of a phase program", length, 1, _LONGEST)
    sums = (sum(k * c.degrees[i % len(c.degrees)] for k, c in parts) for i in range(length))
    return Cycle(tuple(value % 360 for value in sums), parts[0][1].unit)


def read_cycle(text: str, known: Mapping[str, Cycle]) -> Cycle:
    if "ph" in text:
        return _combined("".join(text.split()), known)
    size = unit = 90.0
    if head := re.match(rf"\s*\(\s*(?:(\d{{1,6}})|float\s*,\s*({NUMBER}))\s*\)", text):
        unit = 360 / checks.integer("The divisor", int(head[1]), 1) if head[1] else float(head[2])
        size, text = unit if head[1] else 1, text[head.end() :]
        if head[2] and "^" in text:
            raise DropsError("^ is not understood among phases in degrees. Write them out.")
    return Cycle(
        tuple(value * size % 360 for value in _braced(text)), checks.real("The step", unit)
    )
