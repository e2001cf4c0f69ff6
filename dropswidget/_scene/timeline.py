"""Where frames stand on the time slider."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._core.arrays import Array
from .._dynamics.results.circuit import Circuit
from .._dynamics.results.playback import Playback
from .._dynamics.steps.drawing import Drawing
from .diagram import diagram_of

_PROGRAM_WIDTHS = {"pause": 5, "pulse": 48, "repeat": 96}
"""A pulse has its phase's name beside its own."""


@dataclass
class Timeline:
    positions: Array
    """Each frame's place on the slider, from 0 to 1."""
    times: Array | None
    seconds: float
    """How long playing takes at normal speed."""
    segments: list[dict[str, Any]] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    lanes: list[str] = field(default_factory=list)
    axis: str = ""
    """What the times stand for, where that is not time."""
    undefined: list[str] = field(default_factory=list)
    """For each frame of a run: why its operator is undefined, or nothing."""

    def step_in_words(self, frame: int) -> str:
        """Such words as "after step 2", for a sequence whose steps take no time."""
        place = self.positions[frame]
        done = sum(segment["stop"] <= place + 1e-9 for segment in self.segments)
        if place > (self.segments[done - 1]["stop"] if done else 0) + 1e-9:
            return f"during step {done + 1}"
        return f"after step {done}" if done else "start"


def series_timeline(frames: int, times: Array | None) -> Timeline:
    elapsed = np.arange(frames, dtype=float)
    if times is not None and np.ptp(times) > 0:
        elapsed = np.append(0.0, np.cumsum(np.abs(np.diff(times))))
    return Timeline(elapsed / (elapsed[-1] or 1), times, float(np.clip(frames / 25, 3, 10)))


def _stepped(
    pieces: Sequence[tuple[Drawing, Array]],
    times: Array,
    names: Sequence[str],
    nuclei: Sequence[str],
) -> Timeline:
    """Each step gets a similar share of the slider, however short it is."""
    counts = np.array([len(fractions) for _, fractions in pieces], dtype=float)
    is_pause = np.array([drawing.kind == "pause" for drawing, _ in pieces], dtype=bool)
    weights = np.clip(counts, 24, 48)
    if any(drawing.line for drawing, _ in pieces):
        weights = np.array([_PROGRAM_WIDTHS.get(drawing.kind, 24) for drawing, _ in pieces])
    edges = np.append(0.0, np.cumsum(weights)) / (weights.sum() or 1)
    lanes, marks = diagram_of([drawing for drawing, _ in pieces], names, nuclei)
    positions, segments = [np.zeros(1)], []
    for index, (drawing, fractions) in enumerate(pieces):
        start, stop = edges[index : index + 2]
        positions.append(start + fractions * (stop - start))
        place = {"start": start, "stop": stop, "marks": marks[index], "undefined": ""}
        segments.append(drawing._asdict() | place)
    seconds = max(2.0, np.where(is_pause, 5, np.clip(counts, 24, 240)).sum() / 20)
    return Timeline(np.concatenate(positions), times, seconds, segments, lanes=lanes)


def _numbers(count: int) -> list[str]:
    return [str(number) for number in range(1, count + 1)]


def circuit_timeline(circuit: Circuit) -> Timeline:
    timeline = _stepped(circuit.pieces, circuit.times, _numbers(len(circuit.dims)), ())
    timeline.notices += circuit.notices
    return timeline


def run_timeline(run: Playback, reasons: Sequence[str]) -> Timeline:
    model = run.model
    timeline = _stepped(run.pieces, run.times, model.names or _numbers(model.n_spins), model.nuclei)
    timeline.notices += [*run.experiment.notices, *run.experiment.approximations]
    for segment, reason in zip(timeline.segments, reasons, strict=True):
        segment["undefined"] = reason
    if any(segment.is_hurried for segment in run.segments):
        timeline.notices.append(
            "A step moves too fast for the frames that it can have. Each frame is exact, "
            "but playing them may suggest a slower motion."
        )
    timeline.notices += dict.fromkeys(filter(None, (s.action.notice for s in run.segments)))
    if run.is_sum:
        timeline.notices.append("Phase cycle: the first scan is played, then the sum of all scans.")
    return timeline
