"""What an exercise is about, at one value of each of its parameters."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from .._core import checks
from .._core.arrays import Array, Dims
from .._core.errors import DropsError, DropsTypeError, warn
from .._drops.decompose import expanded
from .._drops.drops import Drops
from .._dynamics.results.playback import Experiment, Playback, Start
from .._dynamics.results.run import Run, playback_of
from .._dynamics.steps.targets import identity_start, is_gate, read_gate
from .._dynamics.system.model import Model, idle_model
from .._dynamics.system.spin_system import SpinSystem, model_of
from .._inputs.operands import Operand, matrix_of, read_together
from .._inputs.parameters import binder
from .._inputs.reading import PLAIN, Reading
from .._inputs.sources import Matrices
from .._inputs.text.symbols import Values
from .rules import Rules
from .spelling import with_numbered_spins

_PALETTES = {
    "rotate": ["pulses"],
    "sequence": ["pulses", "delays", "gradients", "filters"],
    "gate": ["pulses", "delays"],
}


class Stated(NamedTuple):
    """The arguments as the teacher gave them, before they are read."""

    target: Any
    start: Any
    system: Any
    palette: Any
    max_pulses: Any
    max_duration: Any
    min_duration: Any

    def at(self, values: Values) -> "Stated":
        """Put in numbers for the parameters, in the operators and the system."""
        target, start, system = (binder(x, values)(values) for x in self[:3])
        return self._replace(target=target, start=start, system=system)

    @property
    def kind(self) -> str:
        wants_steps = any(given is not None for given in self[2:]) or is_gate(self.target)
        if isinstance(self.target, Run):
            if self.start is not None or wants_steps:
                raise DropsError(
                    "A run has its own start and system. To ask for a sequence, pass "
                    "run.final_state."
                )
            return "predict"
        if self.start is None:
            return "gate" if wants_steps else "name"
        if is_gate(self.target):
            raise DropsError("A gate acts on every start, so leave start out.")
        return "sequence" if wants_steps else "rotate"


@dataclass(frozen=True)
class Case:
    target: Drops
    start: Drops | None = None
    run: Playback | None = None
    """The sequence whose result is asked for."""
    rules: Rules | None = None
    """What an answer in steps may use."""
    system: Model | None = None
    """The one that the teacher has given, by itself or in the run."""

    @cached_property
    def blank(self) -> Playback:
        """The question's start in its system, with no step yet."""
        assert self.rules is not None
        model = self.rules.model
        start = Start(self.start.to_matrix(), PLAIN) if self.start else identity_start(model)
        return Playback(Experiment(model, start, ()))


def as_drops(reading: Reading) -> Drops:
    source = Matrices(matrix_of(reading)[None], reading.source.dims)
    return Drops(expanded(Reading(source, origin=reading.origin), "lisa"))


def _model_for(kind: str, system: Model | None, dims: Dims) -> Model | None:
    """The system in which an answer in steps is played."""
    if kind not in _PALETTES or system is not None:
        return system if kind in _PALETTES else None
    if set(dims) != {2} and kind != "rotate":
        raise DropsError("Pulse sequences on larger spins need a system with their nuclei.")
    return idle_model(len(dims)) if set(dims) == {2} else None


def _gate_matrix(target: Any, system: Model | None, levels: Dims | None) -> Array:
    if system is None and levels is None and is_gate(target):
        raise DropsError("Say what the gate acts among: pass system= or n_spins=.")
    dims = levels or (() if system else Operand("target", target).single(None).source.dims)
    model = _model_for("gate", system, dims)
    assert model is not None
    return read_gate(target, model)


def read_case(stated: Stated, kind: str, levels: Dims | None, values: Values) -> Case:
    target, start = stated.target, stated.start
    if stated.system is not None and not isinstance(stated.system, SpinSystem):
        raise DropsTypeError(
            f"system must be a SpinSystem, or a function of the parameters that gives one, not "
            f"{checks.brief(stated.system)}."
        )
    system = None if stated.system is None else model_of(stated.system)
    run = playback_of(target) if isinstance(target, Run) else None
    if run is not None:
        target, start, system = target.final_state, target.start, run.model
    elif kind == "gate":
        target = _gate_matrix(target, system, levels)
    given = {"target": target} | ({} if start is None else {"start": start})
    given = {
        k: with_numbered_spins(x, system) if isinstance(x, str) else x for k, x in given.items()
    }
    readings, origin = read_together(
        (Operand(name, x, levels) for name, x in given.items()),
        levels or (system.dims if system else None),
        system.spin_names if system else (),
    )
    warn(origin.doubts)
    # The doubts are for the teacher, and could give the target away.
    readings = [
        replace(r, origin=r.origin._replace(doubts=(), names=origin.names)) for r in readings
    ]
    drops = dict(zip(given, map(as_drops, readings), strict=True))
    model = _model_for(kind, system, readings[0].source.dims)
    palette = _PALETTES.get(kind) if stated.palette is None else stated.palette
    limits = stated.max_pulses, stated.max_duration, stated.min_duration
    rules = None if model is None else Rules.read(model, palette, limits, values)
    return Case(drops["target"], drops.get("start"), run, rules, system)
