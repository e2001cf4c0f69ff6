"""A chart, as the browser and the stills both draw it."""

import math
from dataclasses import dataclass, replace

import numpy as np

from .._core.arrays import Array
from .._core.units import listed, prefix_for, short
from .curves import Curve, Plot
from .strips import Strip, lines_of, strips_of
from .timeline import Timeline

_MOST_OF_A_FAMILY, _MOST_UNDER_A_DIAGRAM = 8, 6
_MOST_STRIPS = 6
_MOST_TICKS = 200
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class Axis:
    """The x axis. Its places run from 0 to 1, as those of the time slider do."""

    label: str
    ends: tuple[float, float] | None = None
    """The values at both ends of the axis, if it is linear."""
    least_step: float = 0.0
    ticks: tuple[tuple[float, str], ...] = ()
    """If it is not linear: places with their labels, of which as many are drawn as fit."""
    edges: tuple[float, ...] = ()
    """Where the steps of a sequence meet."""


@dataclass(frozen=True)
class Chart:
    title: str
    curves: list[Curve]
    strips: list[Strip]
    places: Array
    """Where each point stands on the axis, from 0 to 1."""
    axis: Axis
    follows_frames: bool
    has_dots: bool
    """Whether its frames are separate things, with nothing between them."""
    notes: list[str]


def _linear(label: str, values: Array) -> Axis:
    """A power of ten that would make every tick long stands in the label."""
    first, last = float(values[0]), float(values[-1])
    size = max(abs(first), abs(last))
    if 5e-3 <= size < 1e5:
        return Axis(label, (first, last))
    power = 3 * math.floor(math.log10(size) / 3 + 1e-9)
    ends = (first / 10.0**power, last / 10.0**power)
    return Axis(f"{label} / 10{str(power).translate(_SUPERSCRIPTS)}", ends)


def _ticked(label: str, timeline: Timeline, frames: Array) -> Axis:
    assert timeline.times is not None
    times = timeline.times[frames]
    if timeline.segments and not timeline.axis:
        size, prefix = prefix_for(float(times[-1]))
        label, times = f"t ({prefix}s)", times / size
        if not np.allclose(times, times[-1] * timeline.positions[frames]):
            label += ", not to scale"
    is_new = np.diff(times, prepend=np.nan) != 0
    places = timeline.positions[frames][is_new].tolist()
    return Axis(label, ticks=tuple(zip(places, (short(t, 4) for t in times[is_new]), strict=True)))


def _time_axis(timeline: Timeline) -> Axis:
    times, last, label = timeline.times, len(timeline.positions) - 1, timeline.axis or "t"
    if timeline.lanes:
        edges = (0.0, *(float(segment["stop"]) for segment in timeline.segments))
        frames = np.searchsorted(timeline.positions, np.subtract(edges, 1e-9))
        if not timeline.axis and times is not None and not np.ptp(times):
            counted = tuple((edge, str(count)) for count, edge in enumerate(edges))
            return Axis("steps", ticks=counted, edges=edges)
        return replace(_ticked(label, timeline, np.minimum(frames, last)), edges=edges)
    if times is None or not np.ptp(times):
        return Axis("frame" if times is not None else timeline.axis or "frame", (0, last or 1), 1)
    if (np.diff(times) >= 0).all() or (np.diff(times) <= 0).all():
        return _linear(label, times)
    return _ticked(label, timeline, np.unique(np.linspace(0, last, _MOST_TICKS).astype(int)))


def _with_gaps(curve: Curve, timeline: Timeline) -> Curve:
    if not any(timeline.undefined):
        return curve
    return curve._replace(
        values=np.where(list(map(bool, timeline.undefined)), np.nan, curve.values)
    )


def chart_of(title: str, plot: Plot, timeline: Timeline) -> Chart:
    curves, notes, most = list(plot.curves), list(plot.notes), _MOST_OF_A_FAMILY
    if plot.x is None:
        curves = [_with_gaps(curve, timeline) for curve in curves]
        places, axis = timeline.positions, _time_axis(timeline)
    else:
        places = np.linspace(0, 1, len(plot.x))
        axis = _linear(plot.x_label, plot.x)
    lines = [line for curve in curves for line in lines_of(curve)]
    if axis.edges:
        most = _MOST_UNDER_A_DIAGRAM
        zeros = [line for line in lines if max(map(abs, line.range)) <= line.noise]
        if zeros and len(lines) > max(len(zeros), 4):
            lines = [line for line in lines if line not in zeros]
            notes.append(f"Always 0: {listed([line.name for line in zeros])}.")
    strips = strips_of(lines, most)
    if surplus := strips[_MOST_STRIPS:]:
        notes.append(f"No room for {listed([s.title or s.lines[0].name for s in surplus])}.")
    if any(s.is_heat and np.isnan(line.values).any() for s in strips for line in s.lines):
        notes.append("Grey: no value.")
    has_dots = plot.x is None and len(places) <= (40 if timeline.times is None else 1)
    return Chart(
        title, curves, strips[:_MOST_STRIPS], places, axis, plot.x is None, has_dots, notes
    )
