"""The pictures of an exercise, side by side."""

from dataclasses import dataclass, replace

import numpy as np

from .._drops.drops import Drops, expansion_of
from .._dynamics.playback import Experiment, Playback
from .._dynamics.quantities import quantity_of
from .._inputs.reading import PLAIN, Reading
from .._inputs.sources import Matrices
from .._scene.timeline import Timeline, run_timeline
from .._view.content import Content, ViewSource
from .._view.plan import Entry
from .._view.subject import Subject
from .problem import Attempt, Problem


@dataclass(frozen=True)
class _Answer(ViewSource):
    """A student's sequence. Its steps can be edited, but its system is part of the question."""

    playback: Playback

    @property
    def experiment(self) -> Experiment:
        return self.playback.experiment

    @property
    def frame_counts(self) -> list[int]:
        return self.playback.frame_counts

    def timeline(self) -> Timeline:
        return run_timeline(self.playback, [""] * len(self.frame_counts))


def _subject(drops: Drops) -> Subject:
    return Subject.of(expansion_of(drops))


def _played(problem: Problem, playback: Playback) -> Entry:
    remark, is_gate = "", problem.kind == "gate"
    frames = quantity_of(playback, "propagator" if is_gate else "state").matrices
    if is_gate:
        overlap = np.vdot(frames[-1], problem.target.to_matrix())
        frames = frames * (overlap / abs(overlap) if abs(overlap) > 1e-9 else 1)
        remark = "propagator so far, with its global phase set to the target's"
    notation = expansion_of(problem.target).origin.notation
    reading = Reading(Matrices(frames, problem.target.dims), True, playback.times)
    reading = replace(reading, origin=PLAIN._replace(notation=notation), is_of_spins=True)
    return Entry("Yours", Subject(reading), remark, turns=False)


def content_of(problem: Problem, given: Attempt | None, *, solved: bool = False) -> Content:
    target = Entry("Target", _subject(problem.target), turns=False, secret=problem.kind == "name")
    if problem.wants_steps:
        playback = (given and given.playback) or problem.blank
        return Content((_played(problem, playback), target), _Answer(playback))
    begins = problem.start if problem.kind == "rotate" else None
    yours = given.drops if given else begins or 0 * problem.target
    panels = [Entry("Yours", _subject(yours), turns=problem.kind == "rotate")]
    if problem.start is not None and problem.kind == "predict":
        panels.insert(0, Entry("Start", _subject(problem.start), turns=False))
    if problem.kind != "predict" or solved:
        panels.append(target)
    return Content(tuple(panels))
