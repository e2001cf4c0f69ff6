"""The public exercise."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from .._core import checks
from .._core.checks import suggests_keywords
from .._core.errors import DropsError, DropsTypeError, warn
from .._drops.drops import Drops
from .._dynamics.run import Run
from .._dynamics.system import SpinSystem, model_of
from .._inputs.dims import stated_dims
from .._inputs.operands import Operand, read_together
from .._view.settings import flag, text
from .feedback import Standard
from .problem import PROMPTS, Attempt, Problem, as_drops
from .variants import variant
from .verdict import Verdict
from .widget import ExerciseWidget

_FROM_WIDGET: Any = object()


def _kind_of(target: Any, start: Any, system: Any, has_limits: bool) -> str:
    if system is not None and not isinstance(system, SpinSystem):
        raise DropsTypeError(f"system must be a SpinSystem, not {checks.brief(system)}.")
    if isinstance(target, Run) and (start is not None or system is not None):
        raise DropsError(
            "A run has its own start and system. To ask for a sequence, pass run.final_state."
        )
    if start is None and (system is not None or has_limits):
        raise DropsError("A system, max_pulses and max_duration need a start for the sequence.")
    if start is None:
        return "predict" if isinstance(target, Run) else "name"
    return "sequence" if system is not None or has_limits else "rotate"


class Exercise:
    """A problem that checks its own answers. Display it to work on it.

    The arguments decide its kind:
        Exercise(target): name the operator shown.
        Exercise(target, start): reach the target with the rotation sliders.
        Exercise(target, start, system=...): reach it with a pulse sequence.
        Exercise(run): predict the result of a run.

    Args:
        target: A single operator or ket, or a run.
        start: The operator to begin from.
        system: The spin system in which the student's sequence runs.
        max_pulses: The most pulses that the sequence may have.
        max_duration: Its longest total time, in seconds.
        prompt: The question, as plain text.
        hints: Shown one at a time, on request.
        tolerance: The largest distance from the target, as a share of its traceless part's norm.
        up_to_scale: Accept any positive multiple of the target.
        up_to_phase: Accept any global phase, the opposite sign included.
        n_spins: The number of spins 1/2, where text does not name the last one.
        dims: The levels of each spin.
    """

    @suggests_keywords
    def __init__(
        self,
        target: Any,
        start: Any = None,
        *,
        system: SpinSystem | None = None,
        max_pulses: int | None = None,
        max_duration: float | None = None,
        prompt: str = "",
        hints: Sequence[str] | None = (),
        tolerance: float = 0.01,
        up_to_scale: bool = False,
        up_to_phase: bool = False,
        n_spins: int | None = None,
        dims: Sequence[int] | None = None,
    ) -> None:
        kind = _kind_of(target, start, system, (max_pulses, max_duration) != (None, None))
        run = target if isinstance(target, Run) else None
        if run is not None:
            target, start = run.final_state, run.start
        given = {"target": target} | ({} if start is None else {"start": start})
        levels = stated_dims(dims, n_spins)
        readings, origin = read_together(
            (Operand(name, x, levels) for name, x in given.items()),
            levels or (run.dims if run else model_of(system).dims if system else None),
        )
        warn(origin.doubts)
        if kind == "sequence" and system is None and set(readings[0].source.dims) != {2}:
            raise DropsError("Pulse sequences on larger spins need a system with their nuclei.")
        # The doubts are for the teacher, and could give the target away.
        readings = [replace(r, origin=r.origin._replace(doubts=())) for r in readings]
        drops = dict(zip(given, map(as_drops, readings), strict=True))
        self._widget: ExerciseWidget | None = None
        self._problem = Problem(
            kind,
            drops["target"],
            drops.get("start"),
            system,
            run,
            Standard(
                checks.real("tolerance", tolerance, low=0),
                flag("up_to_scale", up_to_scale),
                flag("up_to_phase", up_to_phase),
            ),
            None if max_pulses is None else checks.integer("max_pulses", max_pulses, 0),
            None if max_duration is None else checks.real("max_duration", max_duration, low=0),
            text("prompt", prompt),
            tuple(
                text("Each hint", hint)
                for hint in ([hints] if isinstance(hints, str) else hints or ())
            ),
        )

    @classmethod
    def random(cls, kind: str, seed: int | str, *, n_spins: int = 2, **options: Any) -> "Exercise":
        """A variant on product operators that depends on the seed alone.

        Args:
            kind: "name", "rotate", "sequence" or "predict".
            seed: A number, or text such as a student's name.
            n_spins: From 1 to 3.
            **options: The prompt, hints and tolerances, as for any exercise.
        """
        kind = checks.choice("kind", kind, PROMPTS)
        return cls(**variant(kind, seed, checks.integer("n_spins", n_spins, 1, 3)) | options)

    @property
    def kind(self) -> str:
        """One of "name", "rotate", "sequence" and "predict"."""
        return self._problem.kind

    @property
    def target(self) -> Drops:
        return self._problem.target

    @property
    def start(self) -> Drops | None:
        return self._problem.start

    @property
    def widget(self) -> Any:
        """The live view, with the traits `answer` and `hints_shown` beside those of a picture."""
        if self._widget is None or self._widget.comm is None:
            self._widget = ExerciseWidget(self._problem)
        return self._widget

    def check(self, answer: Any = _FROM_WIDGET) -> Verdict:
        """Grade an operator or a list of steps; by default, what is entered in the widget.

        An answer that cannot be read is wrong, with the reason as feedback.
        """
        live = self._widget if self._widget is not None and self._widget.comm is not None else None

        def read() -> Attempt:
            if answer is _FROM_WIDGET:
                return live._entered() if live else self._problem.attempt(None)
            given = self._problem.attempt(answer)
            warn(given[0]._origin.doubts)
            if live:
                live._present_from_code(given, answer if isinstance(answer, str) else "")
            return given

        verdict = self._problem.grade(read)
        if live and answer is not None:
            live._announce(verdict)
        return verdict

    def __repr__(self) -> str:
        return f"<Exercise: {self._problem.statement}>"

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        data, metadata = self.widget._repr_mimebundle_(**kwargs)
        return data | {"text/plain": repr(self)}, metadata

    def _display_(self) -> Any:
        """marimo's hook."""
        return self.widget
