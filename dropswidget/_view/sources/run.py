"""A run of a spin system, which the settings can play again with other values."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..._core.arrays import Array, norms
from ..._dynamics.results.playback import Experiment, Playback
from ..._dynamics.results.quantities import QUANTITIES, quantity_of
from ..._dynamics.system.model import read_couplings, read_offsets
from ..._inputs.reading import Reading
from ..._inputs.sources import Matrices
from ..._scene.timeline import Timeline, run_timeline
from ..content import Content, ReadAs, ViewSource


@dataclass(frozen=True)
class RunSource(ViewSource):
    playback: Playback
    showing: str
    member: int | None
    reasons: tuple[str, ...]
    """For each step: why what is shown is undefined there, or nothing."""

    @property
    def run(self) -> Playback:
        return self.playback

    @property
    def quantities(self) -> Sequence[str]:
        return tuple(QUANTITIES)

    @property
    def detected(self) -> Playback:
        return self.run if self.member is None else self.run.members[self.member]

    @property
    def experiment(self) -> Experiment:
        return self.run.experiment

    @property
    def frame_counts(self) -> list[int]:
        return self.run.frame_counts

    @property
    def own_settings(self) -> dict[str, Any]:
        model = self.run.model
        return {
            "offsets": list(model.offsets),
            "couplings": dict(model.couplings),
            "member": None,
            "position": model.position,
        } | ({"spin_names": list(model.names)} if model.names else {})

    @property
    def opening_settings(self) -> dict[str, Any]:
        return {"showing": "propagator"} if self.experiment.is_gate else {}

    def timeline(self) -> Timeline:
        timeline = run_timeline(self.run, self.reasons)
        by_frame = np.repeat(np.array(self.reasons, dtype=object), self.frame_counts).tolist()
        # The propagator so far is the identity before the first step, whatever that is.
        first = by_frame[0] if by_frame and self.showing != "propagator" else ""
        return replace(timeline, undefined=[first, *by_frame])

    def adjusted(self, content: Content, settings: Mapping[str, Any]) -> Content:
        run, model, member = self.run, self.run.model, settings["member"]
        offsets, position = read_offsets(settings["offsets"]), settings["position"]
        couplings = read_couplings(settings["couplings"], model.n_spins)
        if (offsets, couplings, position) != (model.offsets, model.couplings, model.position):
            run = run.on(replace(model, offsets=offsets, couplings=couplings, position=position))
        elif (settings["showing"], member) == (self.showing, self.member):
            return content
        is_slid = run is not self.run or member != self.member
        played = content_of_run(run, content.read_as, settings["showing"], member)
        return replace(played, steady=content.steady or is_slid)


def content_of_run(
    run: Playback, read_as: ReadAs, showing: str = "state", member: int | None = None
) -> Content:
    matrices, reasons = quantity_of(run if member is None else run.members[member], showing)
    remark, gains = "" if showing == "state" else QUANTITIES[showing], None
    if showing == "hamiltonian":
        # A pulse is a thousand times stronger than a coupling; the paper rescales them too.
        gains = _largest_of_each_step(matrices, run.frame_counts)
        matrices = matrices / gains[:, None, None]
        remark = "Hamiltonian in rad/s, each step on its own scale"
    remark = ", ".join(filter(None, [remark, *_sample_words(run, member)]))
    reading = Reading(
        Matrices(matrices, run.model.dims), True, run.times, origin=run.origin, is_of_spins=True
    )
    operator = read_as.operator(reading, remark=remark, gains=gains)
    if showing == "state" and (middle := _middle_slice(run, member)) is not None:
        operator = replace(
            operator, middle_slice=replace(reading, source=Matrices(middle, run.model.dims))
        )
    return Content((operator,), RunSource(run, showing, member, tuple(reasons)), read_as)


def _middle_slice(run: Playback, member: int | None) -> Array | None:
    """The states where the gradients are zero. The sum of a phase cycle stays as it is."""
    is_average = run.model.position is None and (member is not None or not run.member_names)
    if not run.largest_area or not is_average:
        return None
    played = run if member is None else run.members[member]
    first = played.of(replace(played.experiment, scan=0)) if played.is_sum else played
    states = first.on(replace(first.model, position=0.0)).states
    if len(states) != len(played.times) - played.is_sum:
        return None
    return np.concatenate([states, played.states[len(states) :]])


def _largest_of_each_step(matrices: Array, counts: list[int]) -> Array:
    """Give each frame the largest norm within its step. Frame 0 counts to the first step."""
    sizes = norms(matrices.reshape(len(matrices), -1), axis=1)
    steps = np.split(sizes, 1 + np.cumsum(counts[:-1], dtype=int))
    return np.concatenate([np.full(len(step), step.max() or 1.0) for step in steps])


def _sample_words(run: Playback, member: int | None) -> list[str]:
    names, position, words = run.member_names, run.model.position, []
    if names:
        words.append(f"average of {len(names):,} members" if member is None else names[member])
    if run.largest_area:
        words.append("the sample's average" if position is None else f"the slice at {position:g}")
    return words
