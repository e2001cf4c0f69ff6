"""What every kind of exercise does: state its question, read an answer, judge it and draw it."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any, ClassVar, Literal, NamedTuple

from .._core.errors import DropsError, prefixed
from .._core.units import in_a_sentence
from .._drops.drops import Drops
from .._dynamics.results.playback import Playback
from .._inputs.parameters import Parameters, binder, in_words
from .._inputs.text.symbols import Values
from .._inputs.text.tokens import SYMBOL_CURE
from .._view.content import Content
from .._view.wire import Choice
from .case import Case
from .feedback import Standard
from .samples import samples_of, with_symbols
from .verdict import Verdict

_REMEMBERED = 32


class Attempt(NamedTuple):
    drops: Drops | None = None
    """The operator that an answer stands for."""
    playback: Playback | None = None
    said: Any = None
    """What else its kind needs to judge it."""


class Grade(NamedTuple):
    verdict: Verdict
    match: float | None = None
    """From 0 to 1, which only a right answer reaches. None if it cannot be read."""
    values: Values | None = None
    """The parameters' values at which the answer was judged."""


Answer = Callable[[Values], Attempt]
"""A student's answer, at any values of the parameters. It raises if it cannot be read."""


class Framing(NamedTuple):
    """What the teacher says around the question."""

    name: str
    """The variable that holds the answer in the student's code."""
    prompt: str
    hints: tuple[str, ...]
    standard: Standard
    parameters: Parameters


def remembered(function: Callable[[Values], Any]) -> Callable[[Values], Any]:
    cached = lru_cache(_REMEMBERED)(lambda items: function(dict(items)))
    return lambda values: cached(tuple(values.items()))


def _no_case(_: Values) -> Case:
    raise DropsError("This exercise has no operator.")


def is_blank(answer: Any) -> bool:
    return answer is None or answer is ... or (isinstance(answer, str) and not answer.strip())


class Problem(ABC):
    kind: ClassVar[str]
    entry: ClassVar[Literal["text", "sliders", "steps", "choice"]]
    """How it is answered in the view."""
    has_meter: ClassVar[bool] = True
    reveals: ClassVar[bool] = False
    """Whether the pictures show more once it is solved."""

    def __init__(self, cases: Callable[[Values], Case] | None, framing: Framing) -> None:
        self.has_operator = cases is not None
        self.case: Callable[[Values], Case] = remembered(cases or _no_case)
        self.framing, self.standard = framing, framing.standard
        self.samples = samples_of(framing.parameters)
        # At the low end of its range, a parameter often does nothing.
        self.opening: Values = {
            name: self.samples[0][name] if span.start == span.low else span.start
            for name, span in framing.parameters.items()
        }
        """The values that its view opens with."""
        for values in [self.opening, *self.samples] if cases else []:
            with prefixed(f"At {in_words(values)}" if values else ""):
                self.case(values)

    @property
    @abstractmethod
    def _usual_prompt(self) -> str: ...

    def _facts(self, values: Values) -> list[str]:
        """What the student needs besides the prompt."""
        return []

    @property
    def _demand(self) -> str:
        """What the parameters mean for an answer."""
        return f"Your answer may use {in_a_sentence(self.framing.parameters)}."

    @cached_property
    def statement(self) -> str:
        facts = with_symbols(self._facts, self.samples) if self.opening else self._facts({})
        demand = self._demand if self.opening else ""
        return "\n".join(filter(None, [self.framing.prompt or self._usual_prompt, *facts, demand]))

    @property
    def placeholder(self) -> str:
        return "such as 2 I1x I2z, or |01>"

    @property
    def settings(self) -> dict[str, Any]:
        """The settings that its view opens with."""
        if not self.has_operator:
            return {"preview": False}
        return {"curves": "none" if self.entry == "steps" else "norms"}

    def choices(self, values: Values) -> list[Choice]:
        return []

    def typed(self, answer: Any) -> str:
        """What the view's box shows for a readable answer from code."""
        return answer if isinstance(answer, str) else ""

    @abstractmethod
    def essence(self, values: Values) -> list[Any]:
        """All that makes it this exercise and no other, as text, numbers and arrays."""

    @abstractmethod
    def _attempt(self, answer: Any, values: Values) -> Attempt: ...

    @abstractmethod
    def _judge(self, attempt: Attempt, values: Values) -> Verdict: ...

    def _distance(self, attempt: Attempt, values: Values) -> float:
        """How far the attempt is from the target, from 0 to 2, for the meter."""
        return 2.0

    @abstractmethod
    def content(self, attempt: Attempt | None, values: Values, *, solved: bool = False) -> Content:
        """The operators that the view draws for this attempt."""

    def bound(self, x: Any, values: Values) -> Any:
        """Text keeps its symbols, as each kind reads them in its own way."""
        is_text = isinstance(x, str) or (isinstance(x, list | tuple) and self.entry == "steps")
        return x if is_text else binder(x, values)(values)

    def read(self, answer: Any) -> Answer:
        def attempt(values: Values) -> Attempt:
            if is_blank(answer):
                raise DropsError("There is no answer yet.")
            try:
                return self._attempt(self.bound(answer, values), values)
            except DropsError as error:  # A student cannot declare a symbol.
                own = f"The symbols here: {', '.join(values)}." if values else "Use no symbols."
                raise DropsError(str(error).replace(SYMBOL_CURE, own)) from None

        return remembered(attempt)

    def _grade_at(self, answer: Answer, values: Values) -> Grade:
        try:
            attempt = answer(values)
            verdict = self._judge(attempt, values)
        except DropsError as error:
            return Grade(Verdict(False, str(error)))
        nearness = min(max(1 - self._distance(attempt, values) / 2, 0), 0.99)
        return Grade(verdict, 1.0 if verdict.correct else nearness, values)

    def grade(self, answer: Answer) -> Grade:
        """That of the worst sample. An answer that cannot be read is wrong, with the reason."""
        grades = [self._grade_at(answer, values) for values in self.samples]
        worst, values = min(
            zip(grades, self.samples, strict=True),
            key=lambda pair: -1 if pair[0].match is None else pair[0].match,
        )
        verdict = worst.verdict
        if verdict.correct or not values or all(grade.match is None for grade in grades):
            return worst
        words = f"Not yet. At {in_words(values)}: {verdict.feedback.removeprefix('Not yet. ')}"
        return worst._replace(verdict=replace(verdict, feedback=words))
