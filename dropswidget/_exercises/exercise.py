"""The public exercise."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from .._core import checks
from .._core.arrays import Array, Dims
from .._core.checks import suggests_keywords
from .._core.errors import DropsError, DropsTypeError, warn
from .._drops.drops import Drops
from .._dynamics.model import Model, idle_model
from .._dynamics.run import Run, playback_of
from .._dynamics.system import SpinSystem, model_of
from .._dynamics.targets import is_gate, read_gate
from .._inputs.dims import stated_dims
from .._inputs.operands import Operand, read_together
from .._view.settings import flag, text
from .feedback import Standard
from .problem import FROM_WIDGET, Problem, as_drops
from .rules import Rules
from .variants import variant
from .verdict import Verdict
from .widget import ExerciseWidget

_PALETTES = {
    "rotate": ["pulses"],
    "sequence": ["pulses", "delays", "gradients", "filters"],
    "gate": ["pulses", "delays"],
}


def _kind_of(target: Any, start: Any, system: Any, has_rules: bool) -> str:
    if system is not None and not isinstance(system, SpinSystem):
        raise DropsTypeError(f"system must be a SpinSystem, not {checks.brief(system)}.")
    wants_steps = system is not None or has_rules or is_gate(target)
    if isinstance(target, Run):
        if start is not None or wants_steps:
            raise DropsError(
                "A run has its own start and system. To ask for a sequence, pass run.final_state."
            )
        return "predict"
    if start is None:
        return "gate" if wants_steps else "name"
    if is_gate(target):
        raise DropsError("A gate acts on every start, so leave start out.")
    return "sequence" if wants_steps else "rotate"


def _model_for(kind: str, system: SpinSystem | None, dims: Dims) -> Model | None:
    """Where an answer in steps is played."""
    if system is not None:
        return model_of(system)
    if set(dims) != {2} and kind in ("sequence", "gate"):
        raise DropsError("Pulse sequences on larger spins need a system with their nuclei.")
    return idle_model(len(dims)) if set(dims) == {2} and kind in _PALETTES else None


def _gate_matrix(target: Any, system: SpinSystem | None, levels: Dims | None) -> Array:
    if system is None and levels is None and is_gate(target):
        raise DropsError("Say what the gate acts among: pass system= or n_spins=.")
    dims = levels or (() if system else Operand("target", target).single(None).source.dims)
    model = _model_for("gate", system, dims)
    assert model is not None
    return read_gate(target, model)


class Exercise:
    """A problem that checks its own answers. Display it to work on it.

    The arguments decide its kind:
        Exercise(target): name the operator shown.
        Exercise(target, start): reach the target with the rotation sliders.
        Exercise(target, start, system=...): reach it with a pulse sequence.
        Exercise(target, start, palette="gates"): reach it with a circuit.
        Exercise(gate, system=...): perform a gate, up to a global phase.
        Exercise(run): predict the result of a run.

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
        up_to_phase: Accept any global phase, the opposite sign included.
        n_spins: The number of spins 1/2, where text does not name the last one.
        dims: The levels of each spin.
        palette: The steps that an answer may use: any of "pulses", "delays", "gradients",
            "filters" and "gates", or single steps such as "90x", "1/(2J)" and "CNOT[1,2]".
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
        palette: str | Sequence[str] | None = None,
    ) -> None:
        has_rules = any(rule is not None for rule in (max_pulses, max_duration, palette))
        kind, levels = _kind_of(target, start, system, has_rules), stated_dims(dims, n_spins)
        run = target if isinstance(target, Run) else None
        if run is not None:
            target, start = run.final_state, run.start
        elif kind == "gate":
            target = _gate_matrix(target, system, levels)
        given = {"target": target} | ({} if start is None else {"start": start})
        readings, origin = read_together(
            (Operand(name, x, levels) for name, x in given.items()),
            levels or (run.dims if run else model_of(system).dims if system else None),
        )
        warn(origin.doubts)
        model = _model_for(kind, system, readings[0].source.dims)
        palette = _PALETTES.get(kind) if palette is None else palette
        # The doubts are for the teacher, and could give the target away.
        readings = [replace(r, origin=r.origin._replace(doubts=())) for r in readings]
        drops = dict(zip(given, map(as_drops, readings), strict=True))
        self._widget: ExerciseWidget | None = None
        self._problem = Problem(
            kind,
            drops["target"],
            drops.get("start"),
            None if run is None else playback_of(run),
            None if model is None else Rules.read(model, palette, max_pulses, max_duration),
            system is not None,
            Standard(
                checks.real("tolerance", tolerance, low=0),
                flag("up_to_scale", up_to_scale),
                flag("up_to_phase", up_to_phase) or kind == "gate",
            ),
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
        kind = checks.choice("kind", kind, ("name", "rotate", "sequence", "predict"))
        return cls(**variant(kind, seed, checks.integer("n_spins", n_spins, 1, 3)) | options)

    @property
    def kind(self) -> str:
        """One of "name", "rotate", "sequence", "gate" and "predict"."""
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

    def check(self, answer: Any = FROM_WIDGET) -> Verdict:
        """Grade an operator, steps, or the text of either; by default, what is in the widget.

        An answer that cannot be read is wrong, with the reason as feedback.
        """
        if self._widget is not None and self._widget.comm is not None:
            return self._widget._check(answer)  # noqa: SLF001
        return self._problem.grade(lambda: self._problem.from_code(answer))

    def require(self, answer: Any = FROM_WIDGET) -> Verdict:
        """As `check`, but a wrong answer raises AssertionError with the feedback."""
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
        """marimo's hook."""
        return self.widget
