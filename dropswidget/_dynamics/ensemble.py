"""The average of one sequence over slightly different spin systems."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from .._core.arrays import Array, frozen, peak, without_noise
from .._core.progress import progress
from .model import Model
from .relaxation import Relaxation
from .run import Run
from .variations import Variation


class Ensemble(Run):
    _why_no_operators = "Each member of an ensemble has its own operators. Pick one member."

    def __init__(self, centre: Run, variations: Sequence[Variation], weights: Array) -> None:
        model = centre._model
        super().__init__(
            model, centre.start, centre._start_origin, centre.steps, centre._receiver, centre._scan
        )
        self._centre, self._variations, self._weights = centre, variations, weights
        self._members = tuple(centre._on(variation.of(model)) for variation in variations)
        self._member_names = [str(variation) for variation in variations]
        # All get the frames of the fastest, so that they can be added and switched between.
        for own, *theirs in zip(*(run._segments for run in (self, *self._members)), strict=True):
            fastest = max(theirs, key=lambda segment: segment.action.wanted_frames)
            fractions = fastest.fractions
            for segment in (own, *theirs):
                segment.given_fractions = fractions

    @property
    def members(self) -> tuple[Run, ...]:
        return self._members

    @cached_property
    def scans(self) -> tuple[Run, ...]:
        if not self._is_sum:
            return (self,)
        return tuple(Ensemble(scan, self._variations, self._weights) for scan in self._centre.scans)

    @cached_property
    def final_state(self) -> Array:
        finals = np.array(
            [run.final_state for run in progress(self._members, len(self._weights), "Members")]
        )
        return frozen(without_noise(np.tensordot(self._weights, finals, 1), peak(finals)))

    def _played(self) -> Array:
        pairs = progress(
            zip(self._weights, self._members, strict=True), len(self._weights), "Members"
        )
        return np.asarray(sum(weight * run._played() for weight, run in pairs))

    @property
    def _endings(self) -> list[tuple[Model, Relaxation | None, Array]]:
        pairs = zip(self._weights, self._members, strict=True)
        return [(run._model, run._relaxation, weight * run.final_state) for weight, run in pairs]

    def _on(self, model: Model) -> Run:
        return Ensemble(self._centre._on(model), self._variations, self._weights)
