"""The public result of a sequence."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..._core import limits
from ..._core.arrays import Array, frozen
from ..._core.checks import suggests_keywords
from ..._core.errors import DropsError
from ..._core.progress import progress
from ..._inputs.spin_arrays import with_dims
from ..system.model import Chosen
from ..system.variations import AXES, read_variations, read_weights
from .detection import Detector, Signal, Spectrum
from .ensemble import Ensemble
from .playback import Playback
from .series import Series


class Run(Series):
    """The result of `SpinSystem.run`: a series of true states, with their operators.

    >>> dw.decompose(dw.SpinSystem([0]).run("Iz", "90y").final_state).to_text()
    'I1x'

    A phase cycle plays its first scan, and then one frame with the sum of all scans.

    Attributes:
        start: The state before the first step.
        steps: The steps.
        duration: Their total time in seconds.
        approximations: For a spectrometer's program, where the steps stand in for the real thing.
    """

    _is_of_spins = True

    def __init__(self, playback: Playback) -> None:
        self._playback, self._origin, self._spins = playback, playback.origin, ()
        self.steps, self.dims = playback.steps, playback.model.dims
        self.start = with_dims(playback.start, self.dims)
        self.duration, self.approximations = playback.duration, playback.experiment.approximations

    def _faces(self, playbacks: tuple[Playback, ...]) -> tuple["Run", ...]:
        return tuple(self if one is self._playback else Run(one) for one in playbacks)

    @cached_property
    def scans(self) -> tuple["Run", ...]:
        """One run for each scan of the phase cycle, before the receiver phase."""
        return self._faces(self._playback.scans)

    @property
    def final_state(self) -> Array:
        """The state at the end. For a cycle: the mean of exp(-i receiver) times each scan's."""
        return with_dims(self._playback.final_state, self.dims)

    @property
    def states(self) -> Array:
        """The state in each frame, as (frames, n, n)."""
        return with_dims(self._playback.states, self.dims)

    @property
    def times(self) -> Array:
        """The time of each frame in seconds. It stands still during an ideal pulse."""
        return self._playback.times

    @property
    def propagator(self) -> Array:
        """The unitary of the whole sequence. A filter, relaxation or a cycle leaves none."""
        return with_dims(self._playback.propagator, self.dims)

    @property
    def effective_hamiltonian(self) -> Array:
        """H in rad/s with exp(-i H duration) = propagator, from the principal logarithm."""
        return with_dims(self._playback.effective_hamiltonian, self.dims)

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

        >>> times, signal = dw.SpinSystem([50]).run("Iz", "90y").signal()

        By default, `duration` resolves the couplings and `points` covers every line. The couplings
        to the spins in `decouple` are off. Times are in seconds for either `unit`.
        """
        return Detector(self._playback, spins, decouple, unit).signal(duration, points)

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
        phase: float | str = 0,
    ) -> Spectrum:
        """(rising frequencies in "Hz" or "ppm", complex values): the signal's Fourier transform.

        >>> hertz, values = dw.SpinSystem([50]).run("Iz", "90y").spectrum(linewidth=1)

        `linewidth` is added broadening in Hz; by default just enough for the signal to die out.
        The values are multiplied by exp(i `phase`), in degrees. "auto" makes them absorptive and
        upright, and keeps the lines' relative signs.
        """
        detector = Detector(self._playback, spins, decouple, unit)
        return detector.spectrum(duration, points, linewidth, detector.correction(phase))

    @suggests_keywords
    def lines(
        self,
        *,
        spins: Chosen = None,
        decouple: Chosen = None,
        unit: str = "Hz",
        phase: float | str = 0,
    ) -> Spectrum:
        """(rising frequencies in "Hz" or "ppm", complex amplitudes) of the lines, exactly.

        >>> dw.SpinSystem([50]).run("Iz", "90y").lines()[0]
        array([50.])
        """
        detector = Detector(self._playback, spins, decouple, unit)
        return detector.lines(detector.correction(phase))

    @cached_property
    def members(self) -> tuple["Run", ...]:
        """Of an ensemble, with the last of offset, b1 and j changing fastest. Else, itself."""
        return self._faces(self._playback.members)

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

        >>> average = dw.examples.spin_echo().ensemble(b1=[0.9, 1, 1.1])

        Args:
            offset: In Hz, added to the offsets of `spins`; by default, of all.
            b1: Factors on the amplitude of every pulse, and so on its angle.
            j: Factors on all couplings.
            weights: With one axis for each list that is given. By default, equal.
        """
        playback = self._playback
        if playback.member_names:
            raise DropsError("This is an ensemble already. Give all its lists in one call.")
        variations, shape = read_variations(playback.model, spins, offset=offset, b1=b1, j=j)
        return Run(Ensemble(playback.experiment, variations, read_weights(weights, shape)))

    @suggests_keywords
    def profile(
        self,
        *,
        offset: ArrayLike | None = None,
        b1: ArrayLike | None = None,
        j: ArrayLike | None = None,
        spins: Chosen = None,
    ) -> Series:
        """The final state for each value of one of the lists that `ensemble` takes.

        >>> len(dw.examples.spin_echo().profile(offset=[-10, 0, 10]))
        3
        """
        playback = self._playback
        variations, shape = read_variations(playback.model, spins, offset=offset, b1=b1, j=j)
        if len(shape) > 1:
            raise DropsError("A profile runs over one list. For the others, use .ensemble() first.")
        limits.check_series_size(len(variations), self.start.size)
        runs = (
            playback.on(v.of(playback.model)) for v in progress(variations, shape[0], "Profile")
        )
        (name,) = variations[0].values
        values = np.array([variation.values[name] for variation in variations])
        finals = np.array([run.final_state for run in runs])
        return Series(finals, frozen(values), self.dims, self._origin, axis=AXES[name])

    def to_text(self) -> str:
        """The steps, as `SpinSystem.run` reads them.

        >>> dw.examples.spin_echo().to_text()
        '90x, 20ms, 180y, 20ms'
        """
        return ", ".join(step.to_text() for step in self.steps)

    def __repr__(self) -> str:
        cycle = f", {self._playback.n_scans} scans" if self._playback.is_sum else ""
        counts = f"{len(self.dims)} spin(s), {len(self.steps)} step(s)"
        return f"<Run: {counts}, {self.duration:g} s{cycle}>"


def playback_of(run: Run) -> Playback:
    return run._playback  # noqa: SLF001
