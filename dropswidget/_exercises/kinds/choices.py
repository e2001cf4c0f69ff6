"""An exercise whose answer is one of several operators."""

import re
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from ..._core import checks
from ..._core.arrays import Array, peak
from ..._core.errors import DropsError, prefixed
from ..._drops.drops import Drops, expansion_of
from ..._dynamics.results.run import Run
from ..._inputs.text.symbols import Values
from ..._view.content import Content
from ..._view.wire import Choice
from ..case import Case
from ..feedback import faults
from ..problem import Attempt, Framing, remembered
from ..spectra import faults_of_spectrum, spectra_of
from ..statement import run_in_words
from ..verdict import Verdict
from .operators import OperatorProblem, panel

SHOWN_AS = ("droplets", "formulas", "spectra")
_LETTERS = "ABCDEFGH"


def _formula(given: Any, drops: Drops) -> str:
    if isinstance(given, str):
        return given
    notation = expansion_of(drops).origin.notation or "spin"
    return drops.to_text(digits=3, notation=notation).replace("*", " ")


class Choosing(OperatorProblem):
    kind, entry, has_meter = "choice", "choice", False

    def __init__(
        self,
        cases: Callable[[Values], Case],
        framing: Framing,
        target: Any,
        choices: Any,
        shown_as: str,
    ) -> None:
        super().__init__(cases, framing)
        if isinstance(choices, str):
            raise DropsError("choices is a list of operators.")
        self._target, self._given = target, checks.ordered("choices", choices)
        checks.integer("The number of choices", len(self._given), 2, len(_LETTERS))
        self._shown_as = checks.choice("shown_as", shown_as, SHOWN_AS)
        self._operators: Callable[[Values], list[Drops]] = remembered(self._read_choices)
        right = [k for k in range(len(self._given)) if self._is_target(k)]
        if len(right) != 1:
            raise DropsError(f"One of the choices must be the target, and {len(right)} are.")
        (self._right,) = right
        if self._shown_as == "spectra":
            self._refuse_twins(self._spectra(self.opening)[1])

    def _read_choices(self, values: Values) -> list[Drops]:
        found = []
        for letter, given in zip(_LETTERS, self._given, strict=False):
            with prefixed(f"In choice {letter}"):
                x = self.bound(given, values)
                found.append(self._operator(x.final_state if isinstance(x, Run) else x, values))
        return found

    def _are_equal(self, drops: Drops, other: Drops) -> bool:
        return self.standard.accepts(drops.coefficients, other.coefficients)

    def _is_target(self, index: int) -> bool:
        pairs = ((self._operators(v)[index], self.case(v).target) for v in self.samples)
        return all(self._are_equal(*pair) for pair in pairs)

    @cached_property
    def _spectra(self) -> Callable[[Values], tuple[Array, Array, str]]:
        return remembered(
            lambda values: spectra_of(self._operators(values), self.case(values).system)
        )

    def _refuse_twins(self, spectra: Array) -> None:
        for index, values in enumerate(spectra):
            if index != self._right and peak(values - spectra[self._right]) <= 0.03:
                raise DropsError(
                    f"Choices {_LETTERS[index]} and {_LETTERS[self._right]} have the same "
                    "spectrum. Change one, or give other offsets and couplings in system=."
                )

    @property
    def _usual_prompt(self) -> str:
        case, what = self.case(self.opening), self._shown_as
        if case.run:
            noun = {"droplets": "picture", "formulas": "operator", "spectra": "spectrum"}[what]
            return f"Which {noun} is the result of this sequence?"
        formula = _formula(self._target, case.target)
        return {
            "droplets": f"Which picture is {formula}?",
            "formulas": "Which operator is this?",
            "spectra": f"Which spectrum does {formula} give?",
        }[what]

    def _facts(self, values: Values) -> list[str]:
        run = self.case(values).run
        facts = run_in_words(run, as_text=bool(values)) if run else []
        return facts + ([self._spectra(values)[2]] if self._shown_as == "spectra" else [])

    @property
    def _demand(self) -> str:
        return ""

    @property
    def settings(self) -> dict[str, Any]:
        count = len(self._given)
        return super().settings | {"columns": count if count <= 4 else (count + 1) // 2}

    def essence(self, values: Values) -> list[Any]:
        return [*super().essence(values), *(d.to_matrix() for d in self._operators(values))]

    def choices(self, values: Values) -> list[Choice]:
        found = list[Choice]()
        for index, (given, drops) in enumerate(
            zip(self._given, self._operators(values), strict=True)
        ):
            choice: Choice = {"letter": _LETTERS[index], "text": "", "spectrum": [], "ends": []}
            if self._shown_as == "formulas":
                choice["text"] = _formula(given, drops)
            if self._shown_as == "spectra":
                x, spectra, _ = self._spectra(values)
                choice["spectrum"] = np.round(spectra[index], 3).tolist()
                choice["ends"] = [float(x[0]), float(x[-1])]
            found.append(choice)
        return found

    def typed(self, answer: Any) -> str:
        return _LETTERS[self.read(answer)(self.opening).said]

    def _attempt(self, answer: Any, values: Values) -> Attempt:
        letters = _LETTERS[: len(self._given)]
        word = (
            re.fullmatch(r"\s*\(?([A-Ha-h])[).]?\s*", answer) if isinstance(answer, str) else None
        )
        if word and word[1].upper() in letters:
            return Attempt(said=letters.index(word[1].upper()))
        if not word and not checks.is_integer(answer):
            drops = self._operator(answer, values)
            for index, other in enumerate(self._operators(values)):
                if self._are_equal(drops, other):
                    return Attempt(said=index)
        raise DropsError(f"Answer with the letter of a choice, from A to {letters[-1]}.")

    def _judge(self, attempt: Attempt, values: Values) -> Verdict:
        index, operators = attempt.said, self._operators(values)
        if index == self._right or self._are_equal(operators[index], operators[self._right]):
            return Verdict(True, "Correct.")
        said = faults(operators[index], self.case(values).target, self.standard)
        if self._shown_as == "spectra":
            spectra = self._spectra(values)[1]
            said = faults_of_spectrum(spectra[index], spectra[self._right])
        formula = _formula(self._given[index], operators[index])
        lead = "" if self._shown_as == "formulas" else f" {_LETTERS[index]} is that of {formula}."
        return Verdict(False, " ".join([f"Not yet.{lead}", *said]))

    def _distance(self, attempt: Attempt, values: Values) -> float:
        return 2.0

    def content(self, attempt: Attempt | None, values: Values, *, solved: bool = False) -> Content:
        case = self.case(values)
        if self._shown_as == "droplets":
            pairs = zip(_LETTERS, self._operators(values), strict=False)
            return Content(tuple(panel(letter, drops, secret=True) for letter, drops in pairs))
        if case.start is not None:
            return Content((panel("Start", case.start),))
        return Content((panel("", case.target, secret=self._shown_as == "formulas"),))
