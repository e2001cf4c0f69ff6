"""What every kind of exercise does: state its question, read an answer, judge it and draw it."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import Any, ClassVar, Literal, NamedTuple

from .._core.errors import DropsError
from .._drops.drops import Drops
from .._dynamics.playback import Playback
from .._inputs.text.symbols import Values
from .._view.content import Content
from .case import Case
from .feedback import Standard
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


Answer = Callable[[Values], Attempt]
"""A student's answer, at any values of the parameters. It raises if it cannot be read."""


class Framing(NamedTuple):
    """What the teacher says around the question."""

    name: str
    """Of the variable for its answer."""
    prompt: str
    hints: tuple[str, ...]
    standard: Standard


def remembered(function: Callable[[Values], Any]) -> Callable[[Values], Any]:
    cached = lru_cache(_REMEMBERED)(lambda items: function(dict(items)))
    return lambda values: cached(tuple(values.items()))


def is_blank(answer: Any) -> bool:
    return answer is None or answer is ... or (isinstance(answer, str) and not answer.strip())


class Problem(ABC):
    kind: ClassVar[str]
    entry: ClassVar[Literal["text", "sliders", "steps"]]
    """How it is answered in the view."""
    has_meter: ClassVar[bool] = True
    reveals: ClassVar[bool] = False
    """Whether the pictures show more once it is solved."""

    def __init__(self, cases: Callable[[Values], Case], framing: Framing) -> None:
        self.case: Callable[[Values], Case] = remembered(cases)
        self.framing, self.standard = framing, framing.standard
        self.opening: Values = {}
        """The values that its view opens with."""

    @property
    @abstractmethod
    def _usual_prompt(self) -> str: ...

    def _facts(self) -> list[str]:
        """What the student needs besides the prompt."""
        return []

    @cached_property
    def statement(self) -> str:
        return "\n".join(filter(None, [self.framing.prompt or self._usual_prompt, *self._facts()]))

    @abstractmethod
    def _attempt(self, answer: Any, values: Values) -> Attempt: ...

    @abstractmethod
    def _judge(self, attempt: Attempt, values: Values) -> Verdict: ...

    @abstractmethod
    def content(self, attempt: Attempt | None, values: Values, *, solved: bool = False) -> Content:
        """The pictures."""

    def _distance(self, attempt: Attempt, values: Values) -> float:
        """From the target, for the meter."""
        return 2.0

    def read(self, answer: Any) -> Answer:
        def attempt(values: Values) -> Attempt:
            if is_blank(answer):
                raise DropsError("There is no answer yet.")
            return self._attempt(answer, values)

        return remembered(attempt)

    def grade(self, answer: Answer) -> Grade:
        """An answer that cannot be read is wrong, with the reason as its feedback."""
        try:
            attempt = answer(self.opening)
            verdict = self._judge(attempt, self.opening)
        except DropsError as error:
            return Grade(Verdict(False, str(error)))
        nearness = min(max(1 - self._distance(attempt, self.opening) / 2, 0), 0.99)
        return Grade(verdict, 1.0 if verdict.correct else nearness)
