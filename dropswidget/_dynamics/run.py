"""A sequence applied to a state."""

import functools
import math
import operator
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from .._core import limits
from .._core.arrays import Array, frozen, peak, without_noise
from .._core.checks import suggests_keywords
from .._core.errors import DropsError
from .._core.progress import progress
from .._core.units import count_of
from .._inputs.reading import Origin
from .actions import Sample
from .detection import Detector, Signal, Spectrum
from .drawing import Drawing
from .model import Chosen, Model
from .phases import Phase, radians
from .relaxation import Relaxation
from .segments import Segment, Setting
from .series import Series
from .steps import Step
from .unitary import logarithm
from .variations import AXES, read_variations, read_weights

CYCLED = "A phase cycle adds scans that each have their own propagator: see run.scans."


def _share_frames(segments: list[Segment], frames: int) -> None:
    """Steps that need few frames keep them; the others divide what is left."""
    for done, segment in enumerate(sorted(segments, key=lambda s: s.action.wanted_frames)):
        segment.most_frames = min(segment.most_frames, max(1, frames // (len(segments) - done)))
        frames -= len(segment.fractions)


class Run(Series):
    """The result of `SpinSystem.run`: a series of true states, with their operators.

    A phase cycle plays its first scan, and then one frame with the sum of all scans.

    Attributes:
        start: The state before the first step.
        steps: The steps.
        duration: Their total time in seconds.
    """

    _why_no_operators = ""
    _member_names: Sequence[str] = ()

    def __init__(
        self,
        model: Model,
        start: Array,
        origin: Origin,
        steps: Sequence[Step],
        receiver: Sequence[Phase],
        scan: int | None = None,
    ) -> None:
        self.start, self.steps, self.dims = frozen(start), tuple(steps), model.dims
        self.duration = math.fsum(step.duration for step in steps)
        self._model, self._receiver, self._scan = model, receiver, scan
        cycles = [length for step in steps for length in step._cycles]
        self._n_scans = math.lcm(len(receiver), *cycles) if scan is None else 1
        if self._n_scans > limits.SCANS:
            raise DropsError(
                f"This cycle has {self._n_scans} scans; the limit is {limits.SCANS}. "
                "Give the phase lists lengths that divide each other."
            )
        self._is_sum = scan is None and (self._n_scans > 1 or radians(receiver[0]) != 0)
        self._relaxation = model.relaxation(start)
        self._largest_area = max((step._largest_area for step in steps), default=0.0)
        setting = Setting(model, scan or 0, self._relaxation, origin, self._largest_area)
        self._segments = [step._segment(setting) for step in steps]
        self._start_origin, self._spins = origin, ()
        self._origin = functools.reduce(operator.or_, (s.origin for s in self._segments), origin)
        affordable = min(limits.ENTRIES // start.size, limits.FRAMES) - 2
        if sum(segment.most_frames for segment in self._segments) > affordable:
            _share_frames(self._segments, affordable)

    @cached_property
    def scans(self) -> tuple["Run", ...]:
        """One run for each scan of the phase cycle, before the receiver phase."""
        arguments = (self._model, self.start, self._start_origin, self.steps, self._receiver)
        return (
            tuple(Run(*arguments, scan) for scan in range(self._n_scans))
            if self._is_sum
            else (self,)
        )

    @cached_property
    def final_state(self) -> Array:
        """The state at the end. For a cycle: the mean of exp(-i receiver) times each scan's."""
        if self._is_sum:
            scans = progress(self.scans, len(self.scans), "Scans")
            phases = np.resize([radians(phase) for phase in self._receiver], self._n_scans)
            finals = [scan.final_state for scan in scans]
            mean = np.tensordot(np.exp(-1j * phases), finals, 1) / self._n_scans
            return frozen(without_noise(mean, peak(np.array(finals))))
        sample = Sample.of(self.start)
        for segment in self._segments:
            sample = segment.action.after(sample)
        return frozen(sample.average)

    @cached_property
    def states(self) -> Array:
        """The state in each frame, as (frames, n, n)."""
        limits.check_series_size(len(self), self.start.size)
        return frozen(self._played())

    def _played(self) -> Array:
        pieces, sample = [self.start[None]], Sample.of(self.start)
        for segment in progress(self._segments, len(self._segments), "Running"):
            pieces.append(segment.action.states(sample, segment.fractions))
            is_plain = len(sample.parts) == 1 and not segment.action.winds
            sample = Sample.of(pieces[-1][-1]) if is_plain else segment.action.after(sample)
        return np.concatenate([*pieces, self.final_state[None]] if self._is_sum else pieces)

    @cached_property
    def times(self) -> Array:
        """The time of each frame in seconds. It stands still during an ideal pulse."""
        pieces = [np.zeros(1)]
        for segment in self._segments:
            pieces.append(pieces[-1][-1] + segment.action.elapsed(segment.fractions))
        return frozen(np.concatenate([*pieces, pieces[-1][-1:]] if self._is_sum else pieces))

    @property
    def propagator(self) -> Array:
        """The unitary of the whole sequence. A filter, relaxation or a cycle leaves none."""
        if self._why_no_propagator:
            raise DropsError(self._why_no_propagator)
        total = np.eye(len(self.start), dtype=complex)
        for segment in self._segments:
            total = segment.action.propagator @ total
        return total

    @property
    def effective_hamiltonian(self) -> Array:
        """H in rad/s with exp(-i H duration) = propagator, from the principal logarithm."""
        if self._why_no_effective_hamiltonian:
            raise DropsError(self._why_no_effective_hamiltonian)
        return logarithm(self.propagator) / self.duration

    @suggests_keywords
    def signal(
        self,
        *,
        duration: float | None = None,
        points: int | None = None,
        spins: Chosen = None,
        decouple: Chosen = None,
        unit: str = "Hz",
    ) -> Signal:
        """(times, values): Tr(ρ(t) F+) of some spins or nuclei, as the final state evolves.

        By default, `duration` resolves the couplings and `points` covers every line. The couplings
        to the spins in `decouple` are off. Times are in seconds for either `unit`.
        """
        return Detector(self._endings, spins, decouple, unit).signal(duration, points)

    @suggests_keywords
    def spectrum(
        self,
        *,
        duration: float | None = None,
        points: int | None = None,
        spins: Chosen = None,
        linewidth: float | None = None,
        decouple: Chosen = None,
        unit: str = "Hz",
    ) -> Spectrum:
        """(rising frequencies in "Hz" or "ppm", complex values): the signal's Fourier transform.

        `linewidth` is added broadening in Hz; by default just enough for the signal to die out.
        """
        return Detector(self._endings, spins, decouple, unit).spectrum(duration, points, linewidth)

    @suggests_keywords
    def lines(self, *, spins: Chosen = None, decouple: Chosen = None, unit: str = "Hz") -> Spectrum:
        """(rising frequencies in "Hz" or "ppm", complex amplitudes) of the lines, exactly."""
        return Detector(self._endings, spins, decouple, unit).lines()

    @property
    def members(self) -> tuple["Run", ...]:
        """Of an ensemble, with the last of offset, b1 and j changing fastest. Else, itself."""
        return (self,)

    @suggests_keywords
    def ensemble(
        self,
        *,
        offset: ArrayLike | None = None,
        b1: ArrayLike | None = None,
        j: ArrayLike | None = None,
        spins: Chosen = None,
        weights: ArrayLike | None = None,
    ) -> "Run":
        """The average of this run over every combination of the given values.

        Args:
            offset: In Hz, added to the offsets of `spins`; by default, of all.
            b1: Factors on the amplitude of every pulse, and so on its angle.
            j: Factors on all couplings.
            weights: With one axis for each list that is given. By default, equal.
        """
        from .ensemble import Ensemble  # It is a Run itself.

        if self._member_names:
            raise DropsError("This is an ensemble already. Give all its lists in one call.")
        variations, shape = read_variations(self._model, spins, offset=offset, b1=b1, j=j)
        return Ensemble(self, variations, read_weights(weights, shape))

    @suggests_keywords
    def profile(
        self,
        *,
        offset: ArrayLike | None = None,
        b1: ArrayLike | None = None,
        j: ArrayLike | None = None,
        spins: Chosen = None,
    ) -> Series:
        """The final state for each value of one of the lists that `ensemble` takes."""
        variations, shape = read_variations(self._model, spins, offset=offset, b1=b1, j=j)
        if len(shape) > 1:
            raise DropsError("A profile runs over one list. For the others, use .ensemble() first.")
        limits.check_series_size(len(variations), self.start.size)
        runs = (self._on(v.of(self._model)) for v in progress(variations, shape[0], "Profile"))
        (name,) = variations[0].values
        values = np.array([variation.values[name] for variation in variations])
        finals = np.array([run.final_state for run in runs])
        return Series(finals, frozen(values), self.dims, self._origin, axis=AXES[name])

    def to_text(self) -> str:
        """The steps, as `SpinSystem.run` reads them."""
        return ", ".join(step.to_text() for step in self.steps)

    def __repr__(self) -> str:
        cycle = f", {self._n_scans} scans" if self._is_sum else ""
        counts = f"{len(self.dims)} spin(s), {len(self.steps)} step(s)"
        return f"<Run: {counts}, {self.duration:g} s{cycle}>"

    @property
    def _endings(self) -> list[tuple[Model, Relaxation | None, Array]]:
        """What the detector sees."""
        return [(self._model, self._relaxation, self.final_state)]

    def _on(self, model: Model) -> "Run":
        """The same sequence in a system with other offsets or couplings."""
        return Run(model, self.start, self._start_origin, self.steps, self._receiver, self._scan)

    @property
    def _why_no_propagator(self) -> str:
        reasons = [self._why_no_operators, *(s.action.why_no_propagator for s in self._segments)]
        return next(filter(None, reasons), CYCLED if self._n_scans > 1 else "")

    @property
    def _why_no_effective_hamiltonian(self) -> str:
        timeless = "This sequence takes no time, so it has no effective Hamiltonian."
        return self._why_no_propagator or ("" if self.duration else timeless)

    @property
    def _pieces(self) -> list[tuple[Drawing, Array]]:
        """What is played, each with its frames' fractions. The sum of a cycle is one more."""
        total = Drawing("sum", "sum", count_of(self._n_scans, "scan"))
        pieces = [(segment.drawing, segment.fractions) for segment in self._segments]
        return [*pieces, (total, np.ones(1))] if self._is_sum else pieces
