"""The checks of settings. Each takes a name and a value, and gives the value in its plain form."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any, TypeVar

import numpy as np

from .._core import checks, limits
from .._core.errors import DropsError
from .._inputs.parameters import name_of, read_value
from .kinds import MOST_LEVELS

T = TypeVar("T")
Check = Callable[[str, Any], T]


def one_of(known: Iterable[str]) -> Check[str]:
    return partial(checks.choice, known=tuple(known))


def between(low: float, high: float) -> Check[float]:
    def check(name: str, value: Any) -> float:
        if not low <= (number := checks.real(name, value)) <= high:
            raise DropsError(f"{name} must be from {low:g} to {high:g}, not {number:g}.")
        return number

    return check


def flag(name: str, value: Any) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise DropsError(f"{name} must be True or False, not {checks.brief(value)}.")
    return bool(value)


def text(name: str, value: Any) -> str:
    if not isinstance(value, str) or len(value) > limits.TEXT_LENGTH:
        raise DropsError(f"{name} must be text of a sensible length, not {checks.brief(value)}.")
    return str(value)


def numbers(name: str, value: Any) -> list[int]:
    return sorted(checks.integers(name, value))


def _listed(name: str, value: Any, example: str) -> list[Any]:
    if isinstance(value, Mapping):
        return [value[spin] for spin in sorted(checks.integers(f"The keys of {name}", value))]
    if isinstance(value, str) or not isinstance(value, Iterable):
        raise DropsError(f"{name} must be a list such as {example}, not {checks.brief(value)}.")
    return list(checks.listed(name, value))


def point(name: str, value: Any) -> tuple[float, float]:
    parts = [between(-1e12, 1e12)(name, part) for part in _listed(name, value, "(0, 1)")]
    if len(parts) != 2:
        raise DropsError(f"A point in {name} has two coordinates, not {len(parts)}.")
    return parts[0], parts[1]


def part_of_an_axis(name: str, value: Any) -> tuple[float, float]:
    start, stop = point(name, value)
    if not 0 <= start < stop - 1e-9 < 1:
        raise DropsError(f"{name} must rise from 0 or more to 1 or less.")
    return start, stop


def points(name: str, value: Any) -> list[tuple[float, float]]:
    points = [point(name, given) for given in _listed(name, value, "[(0, 0), (1, 0)]")]
    if len({(round(x, 100), round(y, 100)) for x, y in points}) < len(points):
        raise DropsError(f"Two spins in {name} are at the same point. Move one of them.")
    return points


def names(name: str, value: Any) -> list[str]:
    return [text(f"Each of {name}", entry) for entry in _listed(name, value, '["¹H", "¹³C"]')]


def kinds(name: str, value: Any) -> list[str]:
    given = _listed(name, [value] if isinstance(value, str) else value, '["oscillator", "spin"]')
    return [checks.choice(f"Each of {name}", kind, MOST_LEVELS) for kind in given]


def couplings(name: str, value: Any) -> dict[tuple[int, ...], float]:
    if not isinstance(value, Mapping):
        raise DropsError(f"{name} is a dict such as {{(1, 2): 10.0}}, not {checks.brief(value)}.")
    return {tuple(numbers(name, k)): checks.real(f"Each of {name}", v) for k, v in value.items()}


def offsets(name: str, value: Any) -> list[float]:
    return [checks.real(f"Each of {name}", entry) for entry in _listed(name, value, "[0, 50]")]


def couplings_to_json(value: Any, _: Any) -> Any:
    return None if value is None else [[*pair, hertz] for pair, hertz in value.items()]


def couplings_from_json(value: Any, _: Any) -> Any:
    try:
        return {(a, b): hertz for a, b, hertz in value}
    except (TypeError, ValueError):
        return value  # The check refuses it.


def values(name: str, value: Any) -> dict[str, float]:
    if not isinstance(value, Mapping):
        raise DropsError(f'{name} is a dict such as {{"θ": 1.0}}, not {checks.brief(value)}.')
    return {name_of(key): read_value(name_of(key), number) for key, number in value.items()}


angle = between(-1e6, 1e6)
