"""The values at which an answer with symbols is tried, and those symbols in a question's facts."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

import numpy as np

from .._core.arrays import Array
from .._inputs.parameters import Parameters
from .._inputs.text.symbols import Values
from .dice import Dice

_COUNT, _EDGE = 10, 0.03
_QUANTITY = re.compile(
    r"(-?\d+\.?\d*(?:e[+-]?\d+)?)( ?(?:[muµn]s|s)\b)?(?=(-?[xyz]\b|\((?![^()]*,))?)"
)
_SECONDS = {"ms": 1e-3, "us": 1e-6, "µs": 1e-6, "ns": 1e-9}


def samples_of(parameters: Parameters) -> list[Values]:
    """One in each tenth of every range, and none at its ends. Every machine gets the same."""
    columns = {}
    for name, (low, high, _) in parameters.items():
        dice, tenths, span = Dice(name), list(range(_COUNT)), high - low
        places = [
            (tenths.pop(dice.pick(range(left))) + dice.pick(range(1, 997)) / 997) / _COUNT
            for left in range(_COUNT, 0, -1)
        ]
        digits = 3 - math.floor(math.log10(span))
        shares = (_EDGE + (1 - 2 * _EDGE) * place for place in places)
        columns[name] = [round(low + span * share, digits) for share in shares]
    rows = zip(*columns.values(), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows] or [{}]


def _fraction(ratios: Array) -> Fraction | None:
    """The simple fraction that all of them are."""
    found = Fraction(float(ratios[0])).limit_denominator(1000)
    low, high = sorted([abs(found.numerator), found.denominator])
    is_simple = (low == 1 and high <= 1000) or 0 < low <= high <= 12
    return found if is_simple and np.allclose(ratios, float(found), rtol=2e-5, atol=0) else None


def _formulas(numbers: Array, samples: Sequence[Values]) -> Iterator[str]:
    for name in samples[0]:
        values = np.array([sample[name] for sample in samples])
        for word, factor in ((name, 1.0), (f"π {name}", math.pi)):
            if k := _fraction(numbers / (factor * values + 1e-300)):
                above = {1: "", -1: "-"}.get(k.numerator, f"{k.numerator} ")
                yield f"{above}{word}" + f"/{k.denominator}" * (k.denominator > 1)
        if (k := _fraction(numbers * math.pi / (values + 1e-300))) and abs(k.numerator) == 1:
            yield f"{'-' * (k < 0)}{name}/({k.denominator}π)".replace("(1π)", "π")
        if k := _fraction(numbers * values):
            yield f"{k.numerator}/" + (f"({k.denominator}{name})" if k.denominator > 1 else name)


def _quantity(matches: Sequence[re.Match[str]], samples: Sequence[Values]) -> str:
    if len({match[0] for match in matches}) == 1:
        return matches[0][0]
    numbers = np.array([float(m[1]) * _SECONDS.get((m[2] or "").strip(), 1) for m in matches])
    plain = next(_formulas(numbers, samples), None)
    if matches[0][3]:  # A pulse's text has degrees.
        angle = next(_formulas(np.radians(numbers), samples), plain and f"{plain}°")
        return f"({angle})" if angle else f"f({', '.join(samples[0])})"
    return plain or f"f({', '.join(samples[0])})"


def with_symbols(facts_at: Callable[[Values], list[str]], samples: Sequence[Values]) -> list[str]:
    """A number that differs between the samples becomes the formula that gives it, if it is simple.

    A fact that differs in more than its numbers is left out.
    """
    samples, found = samples[:4], []
    for lines in zip(*map(facts_at, samples), strict=False):
        between = {tuple(_QUANTITY.split(line)[::4]) for line in lines}
        if len(between) == 1:
            columns = zip(*(_QUANTITY.finditer(line) for line in lines), strict=True)
            numbers = [*(_quantity(matches, samples) for matches in columns), ""]
            found.append("".join(a + b for a, b in zip(between.pop(), numbers, strict=True)))
    return found
