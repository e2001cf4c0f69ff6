"""Ranges, ticks and numbers of a chart. js/src/chart/scales.ts does the same in the browser."""

import math
from collections.abc import Sequence

import numpy as np

from ..._core.arrays import Array
from ..._core.units import round_below, short
from ..._scene.chart import Axis
from ..._scene.strips import Line, Range, Strip

Tick = tuple[float, str]

_MARGIN = 0.05
_X_SPACE, _Y_SPACE, _ROW_SPACE = 64, 30, 13
_DIGIT = 7
"""The width of a digit, in pixels."""


def round_ticks(low: float, high: float, most: float, least_step: float = 0) -> list[Tick]:
    """Multiples of 1, 2 or 5 times a power of ten: at most so many steps, and two ticks or more."""

    def multiples(step: float) -> range:
        return range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)

    least = max((high - low) / max(most, 1), least_step)
    if (step := round_below(least)) < least * (1 - 1e-9):
        step = round_below(2.5 * step)
    while len(multiples(step)) < 2 and step > least_step:
        step = round_below(0.9 * step)
    return [(count * step, short(count * step, 12)) for count in multiples(step)]


def x_ticks(axis: Axis, window: Range, pixels: float) -> list[Tick]:
    if axis.ends:
        start, span = axis.ends[0], axis.ends[1] - axis.ends[0]
        low, high = sorted(start + place * span for place in window)
        loose = round_ticks(low, high, pixels / _X_SPACE, axis.least_step)
        space = max([_X_SPACE, *((len(label) + 2) * _DIGIT for _, label in loose)])
        ticks = round_ticks(low, high, pixels / space, axis.least_step)
        return [((value - start) / span, label) for value, label in ticks]
    ticks, free = [], -math.inf
    for place, label in axis.ticks:
        share, half = (place - window[0]) / (window[1] - window[0]), (len(label) + 2) * _DIGIT / 2
        if -1e-9 <= share <= 1 + 1e-9 and share * pixels - half >= free:
            ticks.append((place, label))
            free = share * pixels + half
    return ticks


def y_ticks(strip: Strip, limits: Range, pixels: float) -> list[Tick]:
    """The rows of a heat map begin at the bottom."""
    if not strip.is_heat:
        return round_ticks(*limits, min(pixels / _Y_SPACE, 6))
    least = _ROW_SPACE * len(strip.lines) / pixels
    every = next((n for n in (1, 2, 5, 10, 20, 50, 100) if n >= least), math.ceil(least))
    rows = [row if len(row) <= 16 else f"{row[:15]}…" for row in strip.rows]
    return [(index + 0.5, rows[index]) for index in range(0, len(rows), every)]


def points_in(places: Array, window: Range) -> slice:
    """The points in the window, and the first beyond each end."""
    first = np.searchsorted(places, window[0], side="right") - 1
    return slice(max(first, 0), np.searchsorted(places, window[1]) + 1)


def y_range(strip: Strip, lines: Sequence[Line], places: Array, window: Range) -> Range:
    """The strip's own, or else what fits the lines that are in sight."""
    if strip.is_heat:
        return 0, len(strip.lines)
    low, high = strip.range
    if lines and (tuple(window) != (0, 1) or len(lines) < len(strip.lines)):
        bands = [line.band for line in lines if line.band is not None]
        values = np.vstack([*(line.values for line in lines), *bands])[:, points_in(places, window)]
        known = values[np.isfinite(values)]
        if known.size and np.ptp(known) > max(strip.least_span, 1e-5 * (high - low)):
            low, high = known.min(), known.max()
    return low - _MARGIN * (high - low), high + _MARGIN * (high - low)


def readout(value: float, step: float) -> str:
    """A value to a multiple of `step`, which is a power of ten."""
    if math.isnan(value):
        return "—"
    rounded = math.floor(value / step + 0.5) * step
    if step < 0.9e-6 or abs(rounded) >= 1e6:
        return short(rounded, 10)
    return f"{rounded:.{max(round(-math.log10(step)), 0)}f}".replace("-", "−")


def gutter_for(ticks: Sequence[Tick]) -> float:
    """The room left of the plots, for the longest label of any y axis."""
    return max([40, *(12 + len(label) * _DIGIT for _, label in ticks)])
