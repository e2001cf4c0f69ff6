"""A problem as data, and how an answer to it is read and graded."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from .._core.errors import DropsError
from .._core.units import with_prefix
from .._drops.decompose import decompose, drops_from
from .._drops.drops import Drops
from .._dynamics.pulses import Pulse
from .._dynamics.run import Run, playback_of
from .._dynamics.steps import Delay, Filter, Step, listed_steps
from .._dynamics.system import SpinSystem, model_of
from .._inputs.operands import Operand, matrix_of
from .._inputs.reading import Reading
from .._inputs.sources import Matrices
from .feedback import Standard, judge
from .statement import sequence_in_words, system_in_words
from .verdict import Verdict

_TIME_DIGITS = 6
"""A student who types the stated limit must be within it."""

PROMPTS = {
    "name": "Which operator is this?",
    "rotate": "Rotate your operator into the target.",
    "sequence": "Find a pulse sequence that takes the start to the target.",
    "predict": "Predict the operator at the end of this sequence.",
}
Attempt = tuple[Drops, Run | None]
"""The operator that an answer stands for, and the run that led there."""


def as_drops(reading: Reading) -> Drops:
    source = Matrices(matrix_of(reading)[None], reading.source.dims)
    return drops_from(Reading(source, origin=reading.origin), "lisa")


def is_sequence(answer: Any) -> bool:
    items = answer if isinstance(answer, list | tuple) else [answer]
    return not items or any(isinstance(item, Step) for item in items)


@dataclass(frozen=True)
class Problem:
    kind: str
    target: Drops
    start: Drops | None
    system: SpinSystem | None
    run: Run | None
    """The sequence whose result is to be predicted."""
    standard: Standard
    max_pulses: int | None
    max_duration: float | None
    prompt: str
    hints: tuple[str, ...]

    @cached_property
    def statement(self) -> str:
        """The prompt, with the facts that the student needs."""
        lines = [self.prompt or PROMPTS[self.kind]]
        if self.run:
            lines.append(sequence_in_words(playback_of(self.run)))
            lines.append(system_in_words(playback_of(self.run).model))
        elif self.system:
            lines.append(system_in_words(model_of(self.system)))
        limits = []
        if self.max_pulses is not None:
            limits.append(f"{self.max_pulses} pulse{'s' * (self.max_pulses != 1)}")
        if self.max_duration is not None:
            limits.append(with_prefix(self.max_duration, "s", _TIME_DIGITS))
        return "\n".join(lines + [f"Use at most {' and '.join(limits)}."] * bool(limits))

    def attempt(self, answer: Any) -> Attempt:
        if answer is None or answer is ... or (isinstance(answer, str) and not answer.strip()):
            raise DropsError("There is no answer yet.")
        # A run is played again from our own start, in our own system.
        steps = answer.steps if isinstance(answer, Run) else answer
        if is_sequence(steps):
            run = self._play(listed_steps(steps))
            return decompose(run.final_state, dims=run.dims), run
        if self.kind == "sequence":
            raise DropsError(
                "Answer with a list of steps, such as [dw.Pulse(90, 'x'), dw.Delay(0.01)]."
            )
        operand = Operand("your answer", answer)
        return as_drops(operand.single(self.target.dims, self.target._origin)), None

    def _play(self, steps: tuple[Step, ...]) -> Run:
        if self.kind not in ("rotate", "sequence") or self.start is None:
            raise DropsError("Answer with an operator, such as '2 I1x I2z', not with steps.")
        allowed = (Pulse,) if self.kind == "rotate" else (Pulse, Delay, Filter)
        for step in steps:
            if not isinstance(step, allowed):
                names = ", ".join(kind.__name__ for kind in allowed)
                raise DropsError(f"{type(step).__name__} is not allowed here. Use only: {names}.")
            if isinstance(step, Pulse) and step.shape is not None:
                raise DropsError("A shape is not allowed here: it could hold many pulses.")
            if isinstance(step, Pulse) and len(step.phases) > 1:
                raise DropsError("A phase cycle is not allowed here. Give each pulse one phase.")
        return (self.system or SpinSystem([0] * len(self.start.dims))).run(self.start, steps)

    def grade(self, read: Callable[[], Attempt]) -> Verdict:
        """An answer that cannot be read is wrong, with the reason as its feedback."""
        try:
            attempt, run = read()
        except DropsError as error:
            return Verdict(False, str(error))
        verdict = judge(attempt, self.target, self.standard)
        broken = []
        if run is not None:
            pulses = sum(isinstance(step, Pulse) for step in run.steps)
            if self.max_pulses is not None and pulses > self.max_pulses:
                broken.append(f"You use {pulses} pulses; the limit is {self.max_pulses}.")
            if self.max_duration is not None and run.duration > self.max_duration * (
                1 + 10 ** (1 - _TIME_DIGITS)
            ):
                taken, limit = (
                    with_prefix(time, "s", _TIME_DIGITS)
                    for time in (run.duration, self.max_duration)
                )
                broken.append(f"Your sequence takes {taken}; the limit is {limit}.")
        if not broken:
            return verdict
        lead = (
            "Not yet. You reach the target, but not within the limits."
            if verdict.correct
            else verdict.feedback
        )
        return Verdict(False, " ".join([lead, *broken]), verdict.overlap)
