"""Numbers that know whether they are times, and arithmetic on them."""

import math
import operator
import re
from collections.abc import Callable
from typing import NamedTuple

from .._core.errors import DropsError

NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
LITERAL = rf"({NUMBER})(?:([ums])([sp]?))?(?![\w.])"
"""This matches 30m, 4us, or the pulse 2mp."""
_SECONDS = {"u": 1e-6, "m": 1e-3, "s": 1.0}
MICRO = 1e-6


class Quantity(NamedTuple):
    value: float
    """Any time in it counts in seconds."""
    power: float = 0
    """The power of time in its unit: 1 for a delay, -1 for a frequency."""
    doubts: frozenset[str] = frozenset()
    from_hertz: bool = False
    """Whether a spectrometer's frequency went into it, which makes a bare time one in seconds."""

    def doubting(self, doubt: str) -> "Quantity":
        return self._replace(doubts=self.doubts | {doubt})

    @property
    def as_number(self) -> "Quantity":
        if not (self.power and self.value):
            return self._replace(power=0)
        number = Quantity(self.value / MICRO**self.power, 0, self.doubts)
        return number.doubting("its times do not cancel, and were taken in µs")


def literal(text: str) -> Quantity | None:
    if not (match := re.fullmatch(rf"([+-]?){LITERAL}", text)):
        return None
    return Quantity(float(match[1] + match[2]) * _SECONDS.get(match[3], 1), int(bool(match[3])))


_ALIKE: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "-": operator.sub,
    "%": math.fmod,
    "larger": max,
    "max": max,
    "smaller": min,
    "min": min,
}
_COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
    "kronecker_delta": operator.eq,
}
_PLAIN: dict[str, Callable[[float], float]] = {
    **{f.__name__: f for f in (math.sin, math.cos, math.tan, math.asin, math.acos, math.atan)},
    "exp": math.exp,
    "log": math.log10,
    "log10": math.log10,
    "ln": math.log,
    "trunc": lambda x: math.trunc(round(x, 9)),
    "floor": lambda x: math.floor(round(x, 9)),
    "ceil": lambda x: math.ceil(round(x, 9)),
    "!": operator.not_,
}
FUNCTIONS = dict.fromkeys([*_PLAIN, "abs", "sqrt"], 1) | dict.fromkeys(
    [*_ALIKE, "pow", "kronecker_delta"], 2
)
"""Each function takes this many arguments."""


def _of_one(name: str, x: Quantity) -> Quantity:
    if name in ("abs", "-", "+"):
        return x._replace(value={"abs": abs(x.value), "-": -x.value, "+": x.value}[name])
    if name == "sqrt":
        return Quantity(math.sqrt(x.value), x.power / 2, x.doubts)
    return x.as_number._replace(value=float(_PLAIN[name](x.as_number.value)))


def _of_two(name: str, a: Quantity, b: Quantity) -> Quantity:
    doubts = a.doubts | b.doubts
    if name == "*":
        return Quantity(a.value * b.value, a.power + b.power, doubts)
    if name == "/":
        return Quantity(a.value / b.value, a.power - b.power, doubts)
    if name == "pow":
        return Quantity(math.pow(a.value, b.value), a.power * b.value, doubts)
    if a.power != b.power and a.value and b.value:
        doubts |= {"it mixes a time with a plain number, which was taken as seconds"}
    if name in _COMPARISONS:
        # Sums of times that are equal on paper differ in their last digits.
        rounded = (float(f"{x.value:.12g}") for x in (a, b))
        return Quantity(float(_COMPARISONS[name](*rounded)), 0, doubts)
    return Quantity(_ALIKE[name](a.value, b.value), a.power or b.power, doubts)


def applied(name: str, *arguments: Quantity) -> Quantity:
    try:
        result = _of_one(name, *arguments) if len(arguments) == 1 else _of_two(name, *arguments)
        if abs(result.value) < 1e100 and abs(result.power) <= 16:
            return result._replace(from_hertz=any(x.from_hertz for x in arguments))
    except (ArithmeticError, ValueError):
        pass
    values = " and ".join(f"{x.value:g}" for x in arguments)
    raise DropsError(f"{name} of {values} has no finite value. Check the parameters in it.")
