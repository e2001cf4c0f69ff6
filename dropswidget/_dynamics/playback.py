"""A sequence applied to a state. `Run` is its public face."""

import functools
import math
import operator
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._core import limits
from .._core.arrays import Array, frozen, peak, without_noise
from .._core.errors import DropsError
from .._core.progress import progress
from .._core.units import count_of
from .._inputs.reading import Origin
from .actions import Sample
from .drawing import Drawing
from .model import Model
from .phases import Phase, radians
from .relaxation import Relaxation
from .segments import Segment, Setting
from .steps import Step
from .unitary import logarithm

CYCLED = "A phase cycle adds scans that each have their own propagator: see run.scans."


class Start(NamedTuple):
    matrix: Array
    origin: Origin


@dataclass(frozen=True, eq=False)
class Experiment:
    """All that decides a run."""

    model: Model
    start: Start
    steps: tuple[Step, ...]
    receiver: tuple[Phase, ...] = ("x",)
    scan: int | None = None
    """The one scan of the phase cycle that is meant; None is their sum."""


def _share_frames(segments: list[Segment], frames: int) -> None:
    """Steps that need few frames keep them; the others divide what is left."""
    for done, segment in enumerate(sorted(segments, key=lambda s: s.action.wanted_frames)):
        segment.most_frames = min(segment.most_frames, max(1, frames // (len(segments) - done)))
        frames -= len(segment.fractions)


class Playback:
    why_no_operators = ""
    member_names: Sequence[str] = ()

    def __init__(self, experiment: Experiment) -> None:
        self.experiment, self.model, self.steps = experiment, experiment.model, experiment.steps
        self.start, origin = experiment.start
        self.duration = math.fsum(step.duration for step in self.steps)
        receiver, scan = experiment.receiver, experiment.scan
        cycles = [length for step in self.steps for length in step._cycles]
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
        self.segments = [step._segment(setting) for step in self.steps]
        self.origin = functools.reduce(operator.or_, (s.origin for s in self.segments), origin)
        affordable = min(limits.ENTRIES // self.start.size, limits.FRAMES) - 2
        if sum(segment.most_frames for segment in self.segments) > affordable:
            _share_frames(self.segments, affordable)

    def of(self, experiment: Experiment) -> "Playback":
        """Another experiment, with the same kind of sample."""
        return Playback(experiment)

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
        return frozen(self.played())

    def played(self) -> Array:
        """The states, without keeping them."""
        pieces, sample = [self.start[None]], Sample.of(self.start)
        for segment in progress(self.segments, len(self.segments), "Running"):
            pieces.append(segment.action.states(sample, segment.fractions))
            is_plain = len(sample.parts) == 1 and not segment.action.winds
            sample = Sample.of(pieces[-1][-1]) if is_plain else segment.action.after(sample)
        return np.concatenate([*pieces, self.final_state[None]] if self.is_sum else pieces)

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
        """What the detector sees."""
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
        """Of each piece. Frame 0 comes before them all."""
        return [len(fractions) for _, fractions in self.pieces]
