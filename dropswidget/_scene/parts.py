"""Oscillators and the group of spins in a row, with links between neighbours."""

import itertools
import math
from collections.abc import Sequence

from .._core.arrays import Array
from .geometry import Layout, PlaneSpot, Readout, Text
from .panel import Panel

_ALONE, _BESIDE, _IN_ROWS = 330, 270, 175
"""The side of a tile. All lengths here are in pixels."""
_LEFT, _RIGHT, _ABOVE, _BELOW = 42, 10, 24, 38
_COLOUR_BAR, _LINK, _GAP, _LINE = 34, 84, 14, 18
_SPINS_WIDTH, _SPHERE_WIDTH = 430, 310


def _tile(spot: PlaneSpot) -> Layout:
    half, pixel = spot.half, spot.pixel
    below = (_BELOW + _COLOUR_BAR * spot.has_bar) * pixel
    frame = (-half - _LEFT * pixel, -half - below, half + _RIGHT * pixel, half + _ABOVE * pixel)
    return Layout(planes=[spot], frame=frame)


def _link(layout: Layout, at: tuple[float, float], pixel: float, values: Array) -> None:
    (x, y), half = at, (_LINK / 2 - 6) * pixel
    layout.lines.append((x - half, y, x + half, y))
    for row, word in enumerate(("mutual", "information")):
        layout.texts.append(Text(word, x, y - (12 + 13 * row) * pixel, 2 * half, "note"))
    layout.readouts.append(Readout("{} bit", x, y + 11 * pixel, values))


def _joined(parts: Sequence[tuple[int, Layout]], panel: Panel, pixel: float) -> Layout:
    joint, y = Layout(preferred_unit=1 / pixel), 0.0
    columns = len(parts) if len(parts) <= 3 else math.ceil(len(parts) / 2)
    for first in range(0, len(parts), columns):
        row, x = parts[first : first + columns], 0.0
        # The middles of tiles are level with that of the spins.
        middles = [0.0 if p.planes else (p.bounds[1] + p.bounds[3]) / 2 for _, p in row]
        y -= max(part.bounds[3] - middle for (_, part), middle in zip(row, middles, strict=True))
        for ((number, part), middle), following in itertools.zip_longest(
            zip(row, middles, strict=True), row[1:]
        ):
            left, _, right, _ = part.bounds
            joint.add(part, x - left, y - middle)
            x += right - left
            values = following and panel.links.get((number, following[0]))
            if values is not None:
                _link(joint, (x + _LINK / 2 * pixel, y), pixel, values)
            x += (_GAP if values is None else _LINK) * pixel
        y = joint.bounds[1]
    return joint


def with_oscillators(spins: Layout, panel: Panel, index: int) -> Layout:
    """The layout of a panel's spins, with its oscillators in the order of their numbers."""
    if not panel.oscillators:
        return spins
    count, parts = len(panel.oscillators), [(panel.kept[0], spins)] if panel.kept else []
    unit = spins.pixels_per_unit if parts else 60.0
    if parts and panel.form != "overview":
        left, _, right, _ = spins.bounds
        unit = min(
            unit, (_SPHERE_WIDTH if panel.form == "sphere" else _SPINS_WIDTH) / (right - left)
        )
    side = {1: _ALONE, 2: _BESIDE, 3: _BESIDE}.get(count + len(parts), _IN_ROWS)
    for oscillator in panel.oscillators:
        has_bar = oscillator is panel.oscillators[-1]
        spot = PlaneSpot(0, 0, side / 2 / unit, 1 / unit, index, oscillator, has_bar)
        parts.append((oscillator.number, _tile(spot)))
    return _joined(sorted(parts, key=lambda part: part[0]), panel, 1 / unit)


def with_leakages(layout: Layout, panel: Panel) -> Layout:
    """With lines below it for what has left the two levels of each qubit."""
    if not panel.leakages:
        return layout
    (left, bottom, right, top), pixel = layout.bounds, 1 / layout.pixels_per_unit
    columns = max(1, min(len(panel.leakages), int((right - left) / pixel / 150)))
    for place, (name, values) in enumerate(panel.leakages):
        row, column = divmod(place, columns)
        x, y = (
            left + (column + 0.5) * (right - left) / columns,
            bottom - (row + 0.6) * _LINE * pixel,
        )
        layout.readouts.append(Readout(f"{name}: {{}}%", x, y, (100 * values).round(3)))
    layout.frame = (left, y - _LINE / 2 * pixel, right, top)
    return layout
