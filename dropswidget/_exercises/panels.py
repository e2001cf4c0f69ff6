"""The pictures of an exercise, side by side."""

import numpy as np

from .._drops.drops import Drops, expansion_of
from .._dynamics.playback import Playback
from .._dynamics.quantities import quantity_of
from .._inputs.reading import Reading
from .._inputs.sources import Matrices
from .._view.content import Content
from .._view.plan import Entry
from .._view.subject import Subject
from .problem import Attempt, Problem


def _subject(drops: Drops) -> Subject:
    return Subject.of(expansion_of(drops))


def _played(problem: Problem, playback: Playback) -> Entry:
    remark, is_gate = "", problem.kind == "gate"
    frames = quantity_of(playback, "propagator" if is_gate else "state").matrices
    if is_gate:
        overlap = np.vdot(frames[-1], problem.target.to_matrix())
        frames = frames * (overlap / abs(overlap) if abs(overlap) > 1e-9 else 1)
        remark = "propagator so far, with its global phase set to the target's"
    reading = Reading(Matrices(frames, problem.target.dims), True, playback.times)
    return Entry("Yours", Subject(reading), remark, turns=False)


def content_of(problem: Problem, given: Attempt | None, *, solved: bool = False) -> Content:
    target = Entry("Target", _subject(problem.target), turns=False, secret=problem.kind == "name")
    if problem.wants_steps:
        playback = (given and given.playback) or problem.blank
        return Content((_played(problem, playback), target), answer=playback, steady=True)
    begins = problem.start if problem.kind == "rotate" else None
    yours = given.drops if given else begins or 0 * problem.target
    panels = [Entry("Yours", _subject(yours), turns=problem.kind == "rotate")]
    if problem.start is not None and problem.kind == "predict":
        panels.insert(0, Entry("Start", _subject(problem.start), turns=False))
    if problem.kind != "predict" or solved:
        panels.append(target)
    return Content(tuple(panels), steady=True)
