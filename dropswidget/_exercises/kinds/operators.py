"""Exercises whose answer is an operator."""

import re
from collections.abc import Iterator
from typing import Any

from ..._core.arrays import Array
from ..._core.errors import DropsError
from ..._drops.drops import Drops, expansion_of
from ..._dynamics.steps.basic import Gate
from ..._dynamics.steps.targets import is_gate, read_gate
from ..._dynamics.system.model import idle_model
from ..._inputs.adapters import circuit_of
from ..._inputs.operands import Operand
from ..._inputs.text.symbols import Values, substituted
from ..._view.content import Content
from ..._view.shown_operator import ShownOperator
from ..case import as_drops
from ..feedback import faults, judge
from ..playing import are_steps, outcome, play, steps_in
from ..problem import Attempt, Problem
from ..spelling import in_degrees, unrounded, with_numbered_spins
from ..statement import run_in_words
from ..verdict import Verdict

_PAULI_TERM = r"\s*[-−+]?(?:\d(?:\.\d*)?|\.\d+)\s*[XYZ]\s*"
"""Such as 0.5 X, which is no pulse of half a degree."""
_ROUNDED = 0.25
"""No rounding to two digits takes an answer further from the target."""
_STARTS_WITH_PULSE = r"\s*[-−]?[\d.]+°?\s*[-−]?[xyz]\s*[,;\[]"


def panel(title: str, drops: Drops, *, turns: bool = False, secret: bool = False) -> ShownOperator:
    return ShownOperator.of(expansion_of(drops), title=title, turns=turns, secret=secret)


class OperatorProblem(Problem):
    is_secret = True
    """Whether the target's formula is kept from the student."""

    def essence(self, values: Values) -> list[Any]:
        case = self.case(values)
        matrices = [drops.to_matrix() for drops in (case.target, case.start) if drops is not None]
        return [*matrices, case.system and case.system.hamiltonian]

    def _operator(self, answer: Any, values: Values) -> Drops:
        case = self.case(values)
        if isinstance(answer, str):
            answer = substituted(with_numbered_spins(answer, case.system, values), values)
        if is_gate(answer) and set(case.target.dims) == {2}:
            answer = read_gate(answer, idle_model(len(case.target.dims)))
        beside = expansion_of(case.target).origin
        return as_drops(Operand("your answer", answer).single(case.target.dims, beside))

    def _attempt(self, answer: Any, values: Values) -> Attempt:
        if are_steps(answer) or circuit_of(answer):
            raise DropsError("Answer with an operator, such as '2 I1x I2z', not with steps.")
        drops, goal = self._operator(answer, values), self.case(values).target.coefficients
        standard, text = self.standard, answer if isinstance(answer, str) else ""
        if not text or standard.accepts(drops.coefficients, goal):
            return Attempt(drops)

        def error_of(other: str) -> Array:
            return standard.adjusted(self._operator(other, values).coefficients, goal) - goal

        if standard.counts_digits and standard.distance(drops.coefficients, goal) < _ROUNDED:
            meant = self._operator(unrounded(text, error_of), values)
            drops = meant if standard.accepts(meant.coefficients, goal) else drops
        return Attempt(drops, said=text)

    def _faults(self, attempt: Attempt, values: Values) -> Iterator[str]:
        assert attempt.drops is not None
        if attempt.said and in_degrees(attempt.said) != attempt.said:
            meant = self._operator(in_degrees(attempt.said), values).coefficients
            is_why = self.standard.accepts(meant, self.case(values).target.coefficients)
            if is_why or re.search(r"(?:sin|cos)\s*\(\s*[-−]?\d{2,}\s*\)", attempt.said):
                yield "sin and cos take radians. For degrees, write cos(30°)."
        target = self.case(values).target
        yield from faults(attempt.drops, target, self.standard, is_secret=self.is_secret)

    def _judge(self, attempt: Attempt, values: Values) -> Verdict:
        assert attempt.drops is not None
        said = self._faults(attempt, values)
        return judge(attempt.drops, self.case(values).target, self.standard, said)

    def _distance(self, attempt: Attempt, values: Values) -> float:
        assert attempt.drops is not None
        target = self.case(values).target
        return self.standard.distance(attempt.drops.coefficients, target.coefficients)

    def _yours(self, attempt: Attempt | None, values: Values) -> ShownOperator:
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
    has_meter = False  # Typing one term would show its coefficient.
    _usual_prompt = "Predict the operator at the end of this sequence."

    def _facts(self, values: Values) -> list[str]:
        run = self.case(values).run
        assert run is not None
        return run_in_words(run, as_text=bool(values))

    def content(self, attempt: Attempt | None, values: Values, *, solved: bool = False) -> Content:
        case = self.case(values)
        assert case.start is not None
        target = [panel("Target", case.target)] if solved else []
        return Content((panel("Start", case.start), self._yours(attempt, values), *target))


class Rotating(OperatorProblem):
    """The student turns the start into the target, with the sliders or with pulses in code."""

    kind, entry = "rotate", "sliders"
    is_secret = False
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
