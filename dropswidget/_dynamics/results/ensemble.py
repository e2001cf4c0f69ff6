"""The average of one sequence over slightly different spin systems."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..._core import limits
from ..._core.arrays import Array, frozen, peak, without_noise
from ..._core.progress import progress
from ..system.model import Model
from ..system.relaxation import Relaxation
from ..system.variations import Variation
from .playback import Experiment, Playback


class Ensemble(Playback):
    why_no_operators = "Each member of an ensemble has its own operators. Pick one member."

    def __init__(
        self,
        experiment: Experiment,
        variations: Sequence[Variation],
        weights: Array,
        earlier: Playback | None = None,
    ) -> None:
        super().__init__(experiment, earlier)
        self.variations, self.grid, self.weights = variations, weights.shape, weights.ravel()
        if earlier and earlier.model is self.model:
            members = [run.of(replace(experiment, model=run.model)) for run in earlier.members]
        else:
            members = [Playback(replace(experiment, model=v.of(self.model))) for v in variations]
        self._members = tuple(members)
        self.member_names = [str(variation) for variation in variations]
        # All get the frames of the fastest, so that they can be added and switched between.
        for own, *theirs in zip(*(run.segments for run in (self, *self._members)), strict=True):
            fastest = max(theirs, key=lambda segment: segment.action.wanted_frames)
            fractions = fastest.fractions
            for segment in (own, *theirs):
                segment.given_fractions = fractions

    def of(self, experiment: Experiment) -> Playback:
        return Ensemble(experiment, self.variations, self.weights.reshape(self.grid), self)

    @property
    def members(self) -> tuple[Playback, ...]:
        return self._members

    @cached_property
    def final_state(self) -> Array:
        finals = np.array(
            [run.final_state for run in progress(self._members, len(self.weights), "Members")]
        )
        return frozen(without_noise(np.tensordot(self.weights, finals, 1), peak(finals)))

    @cached_property
    def states(self) -> Array:
        limits.check_series_size(len(self.times), self.start.size)
        pairs = progress(
            zip(self.weights, self._members, strict=True), len(self.weights), "Members"
        )
        return frozen(np.asarray(sum(weight * run.played() for weight, run in pairs)))

    @property
    def endings(self) -> list[tuple[Model, Relaxation | None, Array]]:
        pairs = zip(self.weights, self._members, strict=True)
        return [(run.model, run.relaxation, weight * run.final_state) for weight, run in pairs]
