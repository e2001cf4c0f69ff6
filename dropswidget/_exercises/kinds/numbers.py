"""An exercise whose answer is a number, a formula or a set of numbers."""

import math
import re
from collections.abc import Callable, Iterator
from typing import Any

from ..._core.errors import DropsError
from ..._core.units import count_of, in_a_sentence
from ..._inputs.text.symbols import Values
from ..._view.content import Content
from ..case import Case
from ..problem import Attempt, Framing, Problem, remembered
from ..quantities import Quantity, quantities_in
from ..verdict import Verdict
from .operators import panel

_TURN = 2 * math.pi
_HERTZ = "Mind hertz and radians: an angular frequency is 2π times the frequency."
_FACTORS = {
    -1: "The sign is wrong.",
    **dict.fromkeys((_TURN, 1 / _TURN), f"It is off by a factor of 2π. {_HERTZ}"),
    **dict.fromkeys((math.pi, 1 / math.pi), f"It is off by a factor of π. {_HERTZ}"),
    **dict.fromkeys((180 / math.pi, math.pi / 180), "Mind degrees and radians."),
    **dict.fromkeys((2, 1 / 2), "It is off by a factor of 2."),
    **{
        10.0**power: "It is off by a power of ten. Mind the unit."
        for power in (-9, -6, -3, -2, 2, 3, 6, 9)
    },
}


class Counting(Problem):
    """Any operator that comes with it is a picture to ask about."""

    kind, entry, has_meter = "number", "text", False
    _usual_prompt = "What is the value?"

    def __init__(
        self,
        cases: Callable[[Values], Case] | None,
        framing: Framing,
        number: Callable[[Values], Any],
        unit: str,
    ) -> None:
        super().__init__(cases, framing)
        self._unit = unit
        self._wanted: Callable[[Values], list[Quantity]] = remembered(
            lambda values: quantities_in(number(values), unit, values)
        )
        found = [self._wanted(values) for values in self.samples]
        given = number(self.opening)
        self._is_set = max(map(len, found)) > 1 or isinstance(given, list | tuple | set | frozenset)
        has_twins = all(len({one.value for one in own}) < len(own) for own in found)
        is_bracketed = isinstance(given, str) and bool(
            re.fullmatch(r"\s*\([^()]*,[^()]*\)\s*", given)
        )
        self._is_ordered = has_twins or is_bracketed
        """A set has no value twice, and a vector stands in round brackets."""

    @property
    def placeholder(self) -> str:
        return "numbers, with commas between" if self._is_set else "a number or a formula"

    def _facts(self, values: Values) -> list[str]:
        unit = f"A number without a unit is in {self._unit}." if self._unit else ""
        count = "List them in order." if self._is_ordered else "List all of them." * self._is_set
        return [f"{count} {unit}".strip()]

    def essence(self, values: Values) -> list[Any]:
        return [self._unit, [quantity.value for quantity in self._wanted(values)]]

    def typed(self, answer: Any) -> str:
        if isinstance(answer, list | tuple | set | frozenset):
            return ", ".join(map(str, answer))
        return "" if callable(answer) else str(answer)

    def _attempt(self, answer: Any, values: Values) -> Attempt:
        found = quantities_in(answer, self._unit, values)
        if not self._is_set and len(found) != 1:
            raise DropsError("One number is asked for. Decimals take a point, not a comma.")
        return Attempt(said=found)

    def _agree(self, mine: Quantity, theirs: complex, largest: float, factor: float = 1) -> bool:
        allowed = self.standard.tolerance * abs(theirs) + 1e-9 * largest
        rounding = mine.rounding if self.standard.counts_digits else 0.0
        return abs(mine.value - factor * theirs) <= max(abs(factor) * allowed, rounding)

    def _faults(self, given: list[Quantity], wanted: list[complex]) -> Iterator[str]:
        largest = max(map(abs, wanted), default=0.0) or 1.0

        def misses(factor: float = 1) -> tuple[list[Quantity], int]:
            fits = [[self._agree(mine, one, largest, factor) for one in wanted] for mine in given]
            stray = [mine for mine, row in zip(given, fits, strict=True) if not any(row)]
            return stray, sum(not any(row[k] for row in fits) for k in range(len(wanted)))

        stray, missing = misses()
        if not stray and not missing:
            return
        yield "Not yet."
        if words := next((w for factor, w in _FACTORS.items() if misses(factor) == ([], 0)), ""):
            yield words
        elif self._is_set:
            if stray:
                yield f"Not among them: {in_a_sentence(mine.text for mine in stray)}."
            if missing:
                yield f"You lack {count_of(missing, 'value')}. Signs count."
        elif abs(given[0].value * wanted[0] - 1) <= self.standard.tolerance:
            yield "That is its reciprocal."
        elif abs(given[0].value - wanted[0]) <= 0.1 * abs(wanted[0]):
            yield "You are close. Keep more digits."
        else:
            yield "That is not the value."

    def _faults_in_order(self, given: list[Quantity], wanted: list[complex]) -> Iterator[str]:
        if len(given) != len(wanted):
            yield f"Not yet. Give {len(wanted)} numbers."
            return
        largest, pairs = max(map(abs, wanted)) or 1.0, enumerate(zip(given, wanted, strict=True), 1)
        if wrong := [str(place) for place, pair in pairs if not self._agree(*pair, largest)]:
            yield f"Not yet. Look again at number {in_a_sentence(wrong)}."

    def _judge(self, attempt: Attempt, values: Values) -> Verdict:
        wanted = [quantity.value for quantity in self._wanted(values)]
        faults = self._faults_in_order if self._is_ordered else self._faults
        words = " ".join(faults(attempt.said, wanted))
        return Verdict(not words, words or "Correct.")

    def content(self, attempt: Attempt | None, values: Values, *, solved: bool = False) -> Content:
        return Content((panel("", self.case(values).target),) if self.has_operator else ())
