"""The public exercise."""

import contextlib
import keyword
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from .._core import checks
from .._core.checks import suggests_keywords
from .._core.errors import DropsError, warn
from .._drops.drops import Drops, expansion_of
from .._dynamics.results.run import Run
from .._dynamics.steps.mixups import radians_as_degrees
from .._dynamics.system.spin_system import SpinSystem
from .._inputs.dims import stated_dims
from .._inputs.parameters import binder, read_parameters, with_free_symbols
from .._inputs.text.symbols import Values
from .._view.setting_checks import flag, text
from .case import Case, Stated, read_case
from .feedback import USUAL_TOLERANCE, Standard
from .keeping import KeepingWidget
from .kinds import KINDS
from .kinds.choices import Choosing
from .kinds.numbers import Counting
from .problem import Framing, Problem
from .samples import samples_of
from .variants import variant
from .verdict import Verdict

FROM_WIDGET: Any = object()


def _variable(name: Any) -> str:
    if not text("name", name).isidentifier() or keyword.iskeyword(name):
        raise DropsError(
            f'name must be that of a variable, such as "q3", not {checks.brief(name)}.'
        )
    return str(name)


def _kind_of(stated: Stated, number: Any, choices: Any, unit: str, shown_as: str | None) -> str:
    if (unit and number is None) or (shown_as and choices is None):
        raise DropsError("unit goes with number=, and shown_as with choices=.")
    if stated.target is None and number is None:
        raise DropsError("An exercise needs a target, or number=.")
    if number is None and choices is None:
        return stated.kind
    others = (stated.start, *stated[3:], None if number is None else choices)
    if any(given is not None for given in others):
        raise DropsError("number and choices go neither together, nor with a start or rules.")
    return "choice" if number is None else "number"


class Exercise:
    """A problem that checks its own answers. Display it to work on it.

    >>> dw.Exercise("-I1y", start="I1z").check("90x")
    Correct.

    For a printed sheet, `dw.plot(exercise.target)` draws the target.

    The arguments decide its kind:
        Exercise(target): name the operator shown.
        Exercise(target, start): reach the target with the rotation sliders.
        Exercise(target, start, system=...): reach it with a pulse sequence.
        Exercise(target, start, palette="gates"): reach it with a circuit.
        Exercise(gate, system=...): perform a gate, up to a global phase.
        Exercise(run): predict the result of a run.
        Exercise(number=..., unit=...): give a number, a formula or a set of numbers.
        Exercise(target, choices=[...]): pick the target among others.

    Args:
        target: A single operator or ket, a run, or a gate: a unitary, a Gate or "CNOT[1,2]".
        start: The operator to begin from.
        system: The spin system in which the student's sequence runs.
        max_pulses: The most pulses that the sequence may have. A gate counts as one.
        max_duration: Its longest total time, in seconds.
        prompt: The question, as plain text.
        hints: Shown one at a time, on request.
        tolerance: The largest distance from the target, as a share of its traceless part's norm.
        up_to_scale: Accept any positive multiple of the target.
        up_to_phase: Accept any global phase, the opposite sign included. By default, only for
            a gate.
        n_spins: The number of spins 1/2, where text does not name the last one.
        dims: The levels of each spin.
        palette: The steps that an answer may use: any of "pulses", "delays", "gradients",
            "filters" and "gates", or single steps such as "90x", "1/(2J)" and "CNOT[1,2]".
        name: The variable in the line that the view offers for the student's code.
        min_duration: The shortest total time. Like `max_duration`, it may be a formula.
        parameters: The range of each symbol. An answer must hold all over them, and the target,
            start, system and number may be text with them or functions of them.
        number: The right number, formula or set of numbers.
        unit: That of `number`, such as "s" or "Hz".
        choices: Operators, of which one is the target.
        shown_as: How the choices appear: "droplets", "formulas" or "spectra".
    """

    @suggests_keywords
    def __init__(
        self,
        target: Any = None,
        start: Any = None,
        *,
        system: SpinSystem | Callable[..., SpinSystem] | None = None,
        max_pulses: int | None = None,
        max_duration: float | str | None = None,
        prompt: str = "",
        hints: Sequence[str] | None = (),
        tolerance: float = USUAL_TOLERANCE,
        up_to_scale: bool = False,
        up_to_phase: bool | None = None,
        n_spins: int | None = None,
        dims: Sequence[int] | None = None,
        palette: str | Sequence[str] | None = None,
        name: str = "answer",
        min_duration: float | str | None = None,
        parameters: Mapping[Any, Any] | None = None,
        number: Any = None,
        unit: str = "",
        choices: Sequence[Any] | None = None,
        shown_as: str | None = None,
    ) -> None:
        stated = Stated(target, start, system, palette, max_pulses, max_duration, min_duration)
        declared = with_free_symbols(read_parameters(parameters), [target, start, number])
        sample = samples_of(declared)[0]
        example = stated.at(sample)
        if isinstance(example.target, Run):
            warn(radians_as_degrees(example.target.steps, sample, declared))
        kind = _kind_of(example, number, choices, unit, shown_as)
        kind = "sequence" if kind == "rotate" and declared else kind  # A slider takes no formula.
        standard = Standard(
            checks.real("tolerance", tolerance, low=0),
            flag("up_to_scale", up_to_scale),
            kind == "gate" if up_to_phase is None else flag("up_to_phase", up_to_phase),
        )
        listed = [hints] if isinstance(hints, str) else hints or ()
        said = text("prompt", prompt), tuple(text("Each hint", hint) for hint in listed)
        framing, levels = (
            Framing(_variable(name), *said, standard, declared),
            stated_dims(dims, n_spins),
        )

        def cases(values: Values) -> Case:
            return read_case(stated.at(values), kind, levels, values)

        self._widget: KeepingWidget | None = None
        self._problem: Problem
        if kind == "number":
            wanted = (lambda _: number) if isinstance(number, str) else binder(number, declared)
            pictures = None if target is None else cases
            self._problem = Counting(pictures, framing, wanted, text("unit", unit))
        elif kind == "choice":
            self._problem = Choosing(cases, framing, target, choices, shown_as or "droplets")
        else:
            self._problem = KINDS[kind](cases, framing)

    @property
    def _case(self) -> Case:
        return self._problem.case(self._problem.opening)

    @classmethod
    def random(cls, kind: str, seed: int | str, *, n_spins: int = 2, **options: Any) -> "Exercise":
        """A variant on product operators that depends on the seed alone.

        >>> dw.Exercise.random("name", seed="Ada").target.to_text()
        'I1x'

        Args:
            kind: "name", "rotate", "sequence" or "predict".
            seed: A number, or text such as a student's name.
            n_spins: From 1 to 3.
            **options: The prompt, hints and tolerances, as for any exercise.
        """
        kind = checks.choice("kind", kind, ("name", "rotate", "sequence", "predict"))
        return cls(**variant(kind, seed, checks.integer("n_spins", n_spins, 1, 3)) | options)

    @property
    def kind(self) -> str:
        """One of "name", "rotate", "sequence", "gate", "predict", "number" and "choice"."""
        return self._problem.kind

    @property
    def target(self) -> Drops:
        """The target; with parameters, at the values that the view opens with."""
        return self._case.target

    @property
    def start(self) -> Drops | None:
        return self._case.start if self._problem.has_operator else None

    @property
    def widget(self) -> Any:
        """The live view, with the traits `answer` and `hints_shown` beside those of a picture."""
        if self._widget is None or self._widget.comm is None:
            self._widget = KeepingWidget(self._problem)
        return self._widget

    def check(self, answer: Any = FROM_WIDGET) -> Verdict:
        """Grade an operator, steps, or the text of either; by default, what is in the widget.

        >>> dw.Exercise("Ix").check("-Ix")
        Not yet. The shape is right, but the sign is wrong.

        An answer that cannot be read is wrong, with the reason as feedback.
        """
        widget = self._widget if self._widget and self._widget.comm is not None else None
        if widget and answer is FROM_WIDGET:
            return widget._check_entered()  # noqa: SLF001
        given = self._problem.read(None if answer is FROM_WIDGET else answer)
        with contextlib.suppress(DropsError):  # The verdict says why.
            if (drops := given(self._problem.opening).drops) is not None:
                warn(expansion_of(drops).origin.doubts)
        return widget._check_code(answer, given) if widget else self._problem.grade(given).verdict  # noqa: SLF001

    def require(self, answer: Any = FROM_WIDGET) -> Verdict:
        """As `check`, but a wrong answer raises AssertionError with the feedback.

        >>> dw.Exercise(number=0.025, unit="s").require("25 ms")
        Correct.
        """
        verdict = self.check(answer)
        if verdict.correct:
            return verdict
        error = AssertionError(verdict.feedback)
        # IPython's hook: the student needs the feedback, not our call stack.
        vars(error)["_render_traceback_"] = lambda: [f"AssertionError: {verdict.feedback}"]
        raise error

    def __repr__(self) -> str:
        return f"<Exercise: {self._problem.statement}>"

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        data, metadata = self.widget._repr_mimebundle_(**kwargs)
        return data | {"text/plain": repr(self)}, metadata

    def _display_(self) -> Any:
        """marimo calls this to show an object."""
        return self.widget
