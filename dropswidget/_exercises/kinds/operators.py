"""Exercises whose answer is an operator."""

import re
from typing import Any

from ..._core.errors import DropsError
from ..._drops.drops import Drops, expansion_of
from ..._dynamics.steps import Gate
from ..._inputs.operands import Operand
from ..._inputs.text.symbols import Values
from ..._view.content import Content
from ..._view.plan import Entry
from ..._view.subject import Subject
from ..case import as_drops
from ..feedback import judge
from ..playing import are_steps, outcome, play, steps_in
from ..problem import Attempt, Problem
from ..statement import sequence_in_words, system_in_words
from ..verdict import Verdict

_PAULI_TERM = r"\s*[-−+]?(?:\d(?:\.\d*)?|\.\d+)\s*[XYZ]\s*"
"""Such as 0.5 X, which is no pulse of half a degree."""
_STARTS_WITH_PULSE = r"\s*[-−]?[\d.]+°?\s*[-−]?[xyz]\s*[,;\[]"


def panel(title: str, drops: Drops, *, turns: bool = False, secret: bool = False) -> Entry:
    return Entry(title, Subject.of(expansion_of(drops)), turns=turns, secret=secret)


class OperatorProblem(Problem):
    def _attempt(self, answer: Any, values: Values) -> Attempt:
        if are_steps(answer):
            raise DropsError("Answer with an operator, such as '2 I1x I2z', not with steps.")
        target = self.case(values).target
        reading = Operand("your answer", answer).single(target.dims, expansion_of(target).origin)
        return Attempt(as_drops(reading))

    def _judge(self, attempt: Attempt, values: Values) -> Verdict:
        assert attempt.drops is not None
        return judge(attempt.drops, self.case(values).target, self.standard)

    def _yours(self, attempt: Attempt | None, values: Values) -> Entry:
        drops = None if attempt is None else attempt.drops
        return panel("Yours", 0 * self.case(values).target if drops is None else drops)


class Naming(OperatorProblem):
    kind, entry = "name", "text"
    _usual_prompt = "Which operator is this?"

    def content(self, attempt: Attempt | None, values: Values, *, solved: bool = False) -> Content:
        target = panel("Target", self.case(values).target, secret=True)
        return Content((self._yours(attempt, values), target))


class Predicting(OperatorProblem):
    kind, entry, reveals = "predict", "text", True
    _usual_prompt = "Predict the operator at the end of this sequence."

    def _facts(self) -> list[str]:
        run = self.case(self.opening).run
        assert run is not None
        has_effect = run.duration or run.model.b1 != 1
        return [sequence_in_words(run), system_in_words(run.model) if has_effect else ""]

    def content(self, attempt: Attempt | None, values: Values, *, solved: bool = False) -> Content:
        case = self.case(values)
        assert case.start is not None
        target = [panel("Target", case.target)] if solved else []
        return Content((panel("Start", case.start), self._yours(attempt, values), *target))


class Rotating(OperatorProblem):
    """In code, pulses may stand for the sliders."""

    kind, entry = "rotate", "sliders"
    _usual_prompt = "Rotate your operator into the target."

    def _attempt(self, answer: Any, values: Values) -> Attempt:
        case, is_text = self.case(values), isinstance(answer, str)
        may_be_steps = not re.fullmatch(_PAULI_TERM, answer) if is_text else are_steps(answer)
        if case.rules is None or not may_be_steps:
            return super()._attempt(answer, values)
        try:
            steps = steps_in(answer, case, values)
        except DropsError:
            # As an operator, "90x, 90q" would fail too, but with a less helpful reason.
            if not is_text or re.match(_STARTS_WITH_PULSE, answer):
                raise
            return super()._attempt(answer, values)
        if is_text and all(isinstance(step, Gate) for step in steps):  # "X" is also an operator.
            return super()._attempt(answer, values)
        return outcome(play(steps, case), case)

    def content(self, attempt: Attempt | None, values: Values, *, solved: bool = False) -> Content:
        case = self.case(values)
        yours = case.start if attempt is None else attempt.drops
        assert yours is not None
        return Content((panel("Yours", yours, turns=True), panel("Target", case.target)))
