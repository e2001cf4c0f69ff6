"""A chart as the browser receives it."""

from typing import Any

import numpy as np

from .._core import limits
from .._core.arrays import Array
from .._scene.chart import Chart
from .._scene.strips import Strip
from .wire import WireChart, WireStrip, packed

_MOST_STRETCHES = 2000


def bytes_a_point(chart: Chart) -> int:
    return 12 + 4 * sum(
        1 if line.band is None else 3 for strip in chart.strips for line in strip.lines
    )


def _points(chart: Chart, frames: Array) -> Array:
    """All, or else the frames that were sent and every line's extremes in each stretch."""
    count, room = len(chart.places), limits.SENT_BYTES // 4 // bytes_a_point(chart)
    if count <= room or (chart.follows_frames and count == len(frames)):
        return np.arange(count)
    values = np.array([line.values for strip in chart.strips for line in strip.lines])
    length = -(-count // np.clip(room // (2 * len(values)), 1, _MOST_STRETCHES))
    padded = np.pad(np.nan_to_num(values), ((0, 0), (0, -count % length)), mode="edge")
    stretches = padded.reshape(len(values), -1, length)
    starts = np.arange(stretches.shape[1]) * length
    extremes = np.minimum(
        np.append(stretches.argmin(2) + starts, stretches.argmax(2) + starts), count - 1
    )
    return np.union1d(extremes, frames if chart.follows_frames else [0, count - 1])


def _strip(strip: Strip, points: Array) -> WireStrip:
    low, high = strip.range

    def scaled(lines: Any) -> bytes:
        return packed((np.array([values[points] for values in lines]) - low) / (high - low), "<f4")

    return {
        "title": strip.title if strip.is_heat else "",
        "unit": strip.unit,
        "isHeat": strip.is_heat,
        "range": (low, high),
        "leastSpan": strip.least_span,
        "lines": [
            {
                "name": line.name,
                "row": row if strip.is_heat else "",
                "colour": line.colour,
                "dash": line.dash,
                "step": strip.step_of(line),
                "band": None if line.band is None or strip.is_heat else scaled(line.band),
            }
            for line, row in zip(strip.lines, strip.rows, strict=True)
        ],
        "values": scaled(line.values for line in strip.lines),
    }


def chart_to_wire(chart: Chart, frames: Array) -> WireChart:
    """`frames` are those that the time slider stops at."""
    points, axis = _points(chart, frames), chart.axis
    return {
        "title": chart.title,
        "notes": chart.notes,
        "axis": {
            "label": axis.label,
            "ends": axis.ends,
            "leastStep": axis.least_step,
            "ticks": list(axis.ticks),
            "edges": list(axis.edges),
        },
        "places": packed(chart.places[points], "<f8"),
        "points": packed(np.searchsorted(points, frames), "<u4") if chart.follows_frames else None,
        "hasDots": chart.has_dots,
        "strips": [_strip(strip, points) for strip in chart.strips],
    }
