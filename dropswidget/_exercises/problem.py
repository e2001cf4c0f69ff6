"""A problem as data, and how an answer to it is read and graded."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from .._core.arrays import peak, without_noise
from .._core.errors import DropsError, warn
from .._drops.decompose import decompose, expanded
from .._drops.drops import Drops, expansion_of
from .._dynamics.notation import read_steps
from .._dynamics.playback import Experiment, Playback, Start
from .._dynamics.run import Run
from .._dynamics.steps import Gate, Step, listed_steps
from .._dynamics.targets import identity_start
from .._inputs.operands import Operand, matrix_of
from .._inputs.reading import PLAIN, Reading
from .._inputs.sources import Matrices
from .feedback import Standard, judge
from .rules import Rules
from .statement import sequence_in_words, system_in_words
from .verdict import Verdict

PROMPTS = {
    "name": "Which operator is this?",
    "rotate": "Rotate your operator into the target.",
    "sequence": "Find a pulse sequence that takes the start to the target.",
    "predict": "Predict the operator at the end of this sequence.",
    "gate": "Find a sequence that performs this gate, up to a global phase.",
}
FROM_WIDGET: Any = object()
_CIRCUIT = "Find a circuit that takes the start to the target."
_PAULI_TERM = r"\s*[-−+]?(?:\d(?:\.\d*)?|\.\d+)\s*[XYZ]\s*"
"""Such as 0.5 X, which is no pulse of half a degree."""
_STEPS = "Answer with a list of steps, or with text such as '90x, 10ms'."


class Attempt(NamedTuple):
    drops: Drops
    """The operator that an answer stands for."""
    playback: Playback | None = None


def as_drops(reading: Reading) -> Drops:
    source = Matrices(matrix_of(reading)[None], reading.source.dims)
    return Drops(expanded(Reading(source, origin=reading.origin), "lisa"))


def is_blank(answer: Any) -> bool:
    return answer is None or answer is ... or (isinstance(answer, str) and not answer.strip())


def _has_steps(answer: Any) -> bool:
    items = answer if isinstance(answer, list | tuple) else [answer]
    return not items or any(isinstance(item, Step) for item in items)


@dataclass(frozen=True)
class Problem:
    kind: str
    target: Drops
    start: Drops | None
    run: Playback | None
    """The sequence whose result is to be predicted."""
    rules: Rules | None
    """For an answer in steps."""
    has_system: bool
    standard: Standard
    prompt: str
    hints: tuple[str, ...]

    @property
    def wants_steps(self) -> bool:
        return self.kind in ("sequence", "gate")

    @cached_property
    def statement(self) -> str:
        """The prompt, with the facts that the student needs."""
        rows = {offer["row"] for offer in self.rules.offers} if self.rules else set()
        usual = (
            _CIRCUIT
            if self.kind == "sequence" and rows <= {"Gate", "Turn", "Link"} and rows
            else PROMPTS[self.kind]
        )
        lines = [self.prompt or usual]
        if self.run:
            has_effect = self.run.duration or self.run.model.b1 != 1
            system = system_in_words(self.run.model) if has_effect else ""
            lines += [sequence_in_words(self.run), system]
        if self.rules:
            system = system_in_words(self.rules.model) if self.has_system else ""
            lines.append(f"{system} {self.rules.in_words}".strip())
        return "\n".join(filter(None, lines))

    @cached_property
    def blank(self) -> Playback:
        """Our own start in our own system, with no step yet."""
        assert self.rules is not None
        model = self.rules.model
        start = Start(self.start.to_matrix(), PLAIN) if self.start else identity_start(model)
        return Playback(Experiment(model, start, ()))

    def _steps_in(self, answer: Any) -> tuple[Step, ...] | None:
        """None if the answer is an operator."""
        if isinstance(answer, Run):
            return answer.steps
        if _has_steps(answer) or (self.wants_steps and isinstance(answer, list | tuple)):
            return read_steps(answer, self.rules.model) if self.rules else listed_steps(answer)
        if not isinstance(answer, str) or self.rules is None:
            return None
        if not self.wants_steps and re.fullmatch(_PAULI_TERM, answer):
            return None
        try:
            steps = read_steps(answer, self.rules.model)
        except DropsError as error:
            # As an operator, "90x, 90q" would fail too, but with a less helpful reason.
            if self.wants_steps or re.match(r"\s*[-−]?[\d.]+°?\s*[-−]?[xyz]\s*[,;\[]", answer):
                raise DropsError(f"{error} {_STEPS}") from None
            return None
        # "X" is also an operator.
        return steps if self.wants_steps or not all(isinstance(s, Gate) for s in steps) else None

    def attempt(self, answer: Any) -> Attempt:
        if is_blank(answer):
            raise DropsError("There is no answer yet.")
        if (steps := self._steps_in(answer)) is not None:
            return self.outcome(self.play(steps))
        if self.wants_steps:
            raise DropsError(_STEPS)
        operand = Operand("your answer", answer)
        return Attempt(as_drops(operand.single(self.target.dims, expansion_of(self.target).origin)))

    def from_code(self, answer: Any) -> Attempt:
        given = self.attempt(None if answer is FROM_WIDGET else answer)
        warn(expansion_of(given.drops).origin.doubts)
        return given

    def play(self, steps: tuple[Step, ...], earlier: Playback | None = None) -> Playback:
        if self.rules is None:
            raise DropsError("Answer with an operator, such as '2 I1x I2z', not with steps.")
        self.rules.check(steps)
        model, start = self.rules.model, self.blank.experiment.start
        return Playback(Experiment(model, start, steps), earlier)

    def outcome(self, playback: Playback) -> Attempt:
        result = playback.propagator if self.kind == "gate" else playback.final_state
        result = without_noise(result, peak(playback.start))
        return Attempt(decompose(result, dims=self.target.dims), playback)

    def grade(self, read: Callable[[], Attempt]) -> Verdict:
        """An answer that cannot be read is wrong, with the reason as its feedback."""
        try:
            attempt, playback = read()
        except DropsError as error:
            return Verdict(False, str(error))
        verdict = judge(attempt, self.target, self.standard)
        usage = self.rules.usage(playback.steps) if self.rules and playback else []
        if not (broken := [limit["fault"] for limit in usage if limit["fault"]]):
            return verdict
        lead = (
            "Not yet. You reach the target, but not within the limits."
            if verdict.correct
            else verdict.feedback
        )
        return Verdict(False, " ".join([lead, *broken]), verdict.overlap)
