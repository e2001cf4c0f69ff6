"""A sequence applied to a state. `Run` is its public face."""

import functools
import math
import operator
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..._core import limits
from ..._core.arrays import Array, frozen, peak, without_noise
from ..._core.errors import DropsError
from ..._core.progress import progress
from ..._core.units import count_of
from ..._inputs.operands import Operand, matrix_of
from ..._inputs.reading import Origin
from ..propagation.actions import Action, Sample
from ..propagation.unitary import logarithm
from ..steps.basic import Step
from ..steps.drawing import Drawing
from ..steps.phases import Phase, radians
from ..steps.segments import Segment, Setting
from ..system.model import Model, Spins
from ..system.relaxation import Relaxation

_CALM_FRAMES = 8
_ROUNDING = 1e-15
"""What each step adds to the noise."""
CYCLED = "A phase cycle adds scans that each have their own propagator: see run.scans."


class Start(NamedTuple):
    matrix: Array
    origin: Origin
    text: str = ""
    """The start as the user typed it, or empty if it was no text."""


def read_start(state: Any, model: Model) -> Start:
    reading = Operand("state", state).single(model.dims, Origin(names=model.spin_names))
    text = state if isinstance(state, str) else ""
    return Start(frozen(matrix_of(reading)), reading.origin, text)


@dataclass(frozen=True, eq=False)
class Experiment:
    """Everything that the outcome of a run depends on."""

    model: Model
    start: Start
    steps: tuple[Step, ...]
    receiver: tuple[Phase, ...] = ("x",)
    scan: int | None = None
    """The one scan of the phase cycle that is meant; None is their sum."""
    approximations: tuple[str, ...] = ()
    notices: tuple[str, ...] = ()
    is_gate: bool = False
    """Whether its propagator is what matters."""
    detected: Spins = None
    decoupled: Spins = None
    """How the signal is taken, unless the user says otherwise."""


class _Leg(NamedTuple):
    """A step that has been played."""

    action: Action
    fractions: Array
    states: Array
    sample: Sample | None
    """The sample at the end of this step, or None if it is too large to keep."""


def _share_frames(segments: list[Segment], frames: int) -> None:
    """Steps that need few frames keep them; the others divide what is left."""
    for done, segment in enumerate(sorted(segments, key=lambda s: s.action.wanted_frames)):
        segment.most_frames = min(segment.most_frames, max(1, frames // (len(segments) - done)))
        frames -= len(segment.fractions)


class Playback:
    """`earlier` is a playback in the same system, whose work on the same steps is taken over."""

    why_no_operators = ""
    member_names: Sequence[str] = ()

    def __init__(self, experiment: Experiment, earlier: "Playback | None" = None) -> None:
        self.experiment, self.model, self.steps = experiment, experiment.model, experiment.steps
        self.start = experiment.start.matrix
        origin = experiment.start.origin._replace(names=experiment.model.spin_names)
        self.duration = math.fsum(step.duration for step in self.steps)
        receiver, scan = experiment.receiver, experiment.scan
        cycles = [len(phases) for step in self.steps for phases in step._cycles]
        self.n_scans = math.lcm(len(receiver), *cycles) if scan is None else 1
        if self.n_scans > limits.SCANS:
            raise DropsError(
                f"This cycle has {self.n_scans} scans; the limit is {limits.SCANS}. "
                "Give the phase lists lengths that divide each other."
            )
        self.is_sum = scan is None and (self.n_scans > 1 or radians(receiver[0]) != 0)
        self.relaxation = self.model.relaxation(self.start)
        self.largest_area = max((step._largest_area for step in self.steps), default=0.0)
        setting = Setting(self.model, scan or 0, self.relaxation, origin, self.largest_area)
        if earlier and not (earlier.model is self.model and earlier.start is self.start):
            earlier = None
        self.known: dict[Step, dict[object, Segment]] = {
            step: earlier.known.get(step, {}) if earlier else {} for step in self.steps
        }
        """Each step's segments, by all that they depend on. Scans and later edits share them."""
        self.segments = [self._segment(step, setting) for step in self.steps]
        self.legs: list[_Leg] = earlier.legs if earlier else []
        self.origin = functools.reduce(operator.or_, (s.origin for s in self.segments), origin)
        self.origin |= Origin(noise=_ROUNDING * sum(step._size for step in self.steps))
        affordable = min(limits.ENTRIES // self.start.size, limits.FRAMES) - 2
        if sum(segment.most_frames for segment in self.segments) > affordable:
            _share_frames(self.segments, affordable)

    def _segment(self, step: Step, setting: Setting) -> Segment:
        phases = [cycle[setting.scan % len(cycle)] for cycle in step._cycles]
        area, known = step._largest_area and self.largest_area, self.known[step]
        if (key := (area, *phases)) not in known:
            if area:  # Dragging a gradient's strength would pile these up.
                known.clear()
            known[key] = step._segment(setting)
        segment = replace(known[key])  # Its frames are ours to share out.
        if caption := step._caption:
            segment.drawing = caption.on(segment.drawing)
            if caption.is_minor or caption.is_still:
                segment.is_calm, segment.most_frames = True, _CALM_FRAMES
        return segment

    def of(self, experiment: Experiment) -> "Playback":
        """Another experiment, with the same kind of sample."""
        return Playback(experiment, self)

    def on(self, model: Model) -> "Playback":
        """The same sequence in a system with other offsets or couplings."""
        return self.of(replace(self.experiment, model=model))

    @property
    def members(self) -> tuple["Playback", ...]:
        return (self,)

    @cached_property
    def scans(self) -> tuple["Playback", ...]:
        if not self.is_sum:
            return (self,)
        return tuple(self.of(replace(self.experiment, scan=k)) for k in range(self.n_scans))

    @cached_property
    def final_state(self) -> Array:
        if self.is_sum:
            scans = progress(self.scans, len(self.scans), "Scans")
            phases = np.resize([radians(phase) for phase in self.experiment.receiver], self.n_scans)
            finals = [scan.final_state for scan in scans]
            mean = np.tensordot(np.exp(-1j * phases), finals, 1) / self.n_scans
            return frozen(without_noise(mean, peak(np.array(finals))))
        sample = Sample.of(self.start)
        for segment in self.segments:
            sample = segment.action.after(sample)
        return frozen(sample.average)

    @cached_property
    def states(self) -> Array:
        limits.check_series_size(len(self.times), self.start.size)
        legs = list(self._play())
        states = frozen(self._joined(legs))
        parts = np.split(states, 1 + np.cumsum([0, *self.frame_counts]))[1:]
        self.legs = [leg._replace(states=part) for leg, part in zip(legs, parts, strict=False)]
        return states

    def played(self) -> Array:
        """Work out the states without keeping them."""
        return self._joined(list(self._play()))

    def _joined(self, legs: list[_Leg]) -> Array:
        total = [self.final_state[None]] if self.is_sum else []
        return np.concatenate([self.start[None], *(leg.states for leg in legs), *total])

    def _known_legs(self) -> list[_Leg]:
        """The first steps, as far as they are those of the earlier playback."""
        count = 0
        for index, (leg, own) in enumerate(zip(self.legs, self.segments, strict=False)):
            if leg.action is not own.action or not np.array_equal(leg.fractions, own.fractions):
                break
            count = count if leg.sample is None else index + 1
        return self.legs[:count]

    def _play(self) -> Iterator[_Leg]:
        known = self._known_legs()
        yield from known
        sample = (known[-1].sample if known else None) or Sample.of(self.start)
        rest = self.segments[len(known) :]
        for segment in progress(rest, len(rest), "Running"):
            action, fractions = segment.action, segment.fractions
            states = action.states(sample, fractions)
            is_plain = len(sample.parts) == 1 and not action.winds
            sample = Sample.of(states[-1].copy()) if is_plain else action.after(sample)
            is_small = sample.parts.size * len(self.segments) <= limits.PATHWAY_ENTRIES
            yield _Leg(action, fractions, states, sample if is_small else None)

    @cached_property
    def times(self) -> Array:
        pieces = [np.zeros(1)]
        for segment in self.segments:
            pieces.append(pieces[-1][-1] + segment.action.elapsed(segment.fractions))
        return frozen(np.concatenate([*pieces, pieces[-1][-1:]] if self.is_sum else pieces))

    @property
    def propagator(self) -> Array:
        if self.why_no_propagator:
            raise DropsError(self.why_no_propagator)
        total = np.eye(len(self.start), dtype=complex)
        for segment in self.segments:
            total = segment.action.propagator @ total
        return total

    @property
    def effective_hamiltonian(self) -> Array:
        if self.why_no_effective_hamiltonian:
            raise DropsError(self.why_no_effective_hamiltonian)
        return logarithm(self.propagator) / self.duration

    @property
    def endings(self) -> list[tuple[Model, Relaxation | None, Array]]:
        """The final states that give the signal, each with the system in which it evolves."""
        return [(self.model, self.relaxation, self.final_state)]

    @property
    def why_no_propagator(self) -> str:
        reasons = [self.why_no_operators, *(s.action.why_no_propagator for s in self.segments)]
        return next(filter(None, reasons), CYCLED if self.n_scans > 1 else "")

    @property
    def why_no_effective_hamiltonian(self) -> str:
        timeless = "This sequence takes no time, so it has no effective Hamiltonian."
        return self.why_no_propagator or ("" if self.duration else timeless)

    @property
    def pieces(self) -> list[tuple[Drawing, Array]]:
        """What is played, each with its frames' fractions. The sum of a cycle is one more."""
        total = Drawing("sum", "sum", count_of(self.n_scans, "scan"))
        pieces = [(segment.drawing, segment.fractions) for segment in self.segments]
        return [*pieces, (total, np.ones(1))] if self.is_sum else pieces

    @property
    def frame_counts(self) -> list[int]:
        """How many frames each piece has. Frame 0 comes before them all."""
        return [len(fractions) for _, fractions in self.pieces]
