"""The chart of a still picture. It is laid out in pixels from its top left corner."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from PIL import ImageColor

from ..._core.arrays import Array
from ..._core.units import short
from ..._scene.chart import Chart
from ..._scene.marks import Box
from ..._scene.options import Look
from ..._scene.palettes import CURVE_COLOURS, DASHES, HEAT_COLOURS
from ..._scene.strips import Line, Range, Strip
from ..pens.pen import MUTED, Font, Pen
from . import scales

_HEAD, _KEY_ROW, _TOP, _RIGHT, _BETWEEN, _X_AXIS = 22, 19, 5, 16, 6, 36
_BAND_OPACITY = 0.11
_LEFT, _MUTED_LEFT = Font(align="left"), Font("muted", "left")


def height_for(chart: Chart) -> float:
    """The pixels that a chart needs."""
    key_rows = sum(1 if s.is_heat else -(-len(s.lines) // 2) for s in chart.strips)
    return 200 + 90 * len(chart.strips) + _KEY_ROW * key_rows


class _Area(NamedTuple):
    left: float
    top: float
    width: float
    height: float
    window: Range
    limits: Range

    def x(self, place: Any) -> Any:
        return self.left + (place - self.window[0]) / np.ptp(self.window) * self.width

    def y(self, value: Any) -> Any:
        return self.top + (self.limits[1] - value) / np.ptp(self.limits) * self.height


def _outline(places: Array, values: Array, window: Range, columns: int) -> tuple[Array, Array]:
    """The part of a line in the window. Many points in a column give way to their extremes."""
    part = scales.points_in(places, window)
    x, y = np.clip(places[part], *window), values[part].copy()
    y[[0, -1]] = np.interp(x[[0, -1]], places[part], y)
    if len(x) <= 4 * columns:
        return x, y
    starts = np.unique(np.searchsorted(x, np.linspace(*window, columns, endpoint=False)))
    extremes = [extreme.reduceat(y, starts) for extreme in (np.fmin, np.fmax)]
    return x[starts].repeat(2), np.column_stack(extremes).ravel()


def _heat(shares: Array, theme: str) -> Array:
    """RGBA bytes for shares from -1 to 1. NaN is grey."""
    stops = np.array([ImageColor.getcolor(colour, "RGBA") for colour in HEAT_COLOURS[theme]])
    steps = np.linspace(-1, 1, 513)
    table = [np.interp(steps, np.linspace(-1, 1, len(stops)), channel) for channel in stops.T]
    entries = np.nan_to_num(256 * (np.clip(shares, -1, 1) + 1) + 0.5, nan=513).astype(int)
    return np.asarray(
        np.vstack([np.transpose(table), (128, 128, 128, 255)]).astype(np.uint8)[entries]
    )


def _columns(strip: Strip, places: Array, window: Range, count: int) -> Array:
    """(rows, count): of a column's points the one that moved most, so that no peak is lost."""
    values = np.array([line.values for line in strip.lines])
    edges = np.searchsorted((places[1:] + places[:-1]) / 2, np.linspace(*window, count + 1))
    values = values[:, : edges[-1] + 1]
    low, high = (extreme.reduceat(values, edges[:-1], axis=1) for extreme in (np.fmin, np.fmax))
    before = values[:, np.maximum(edges[:-1] - 1, 0)]
    return np.where(high - before >= before - low, high, low)


class ChartPainter:
    def __init__(
        self, pen: Pen, chart: Chart, look: Look, box: Box, frames: Sequence[int] = ()
    ) -> None:
        """Each of `frames` gets a cursor. Without any, the present frame does, with its values."""
        self._frames, self._has_values = frames or [look.frame], chart.follows_frames and not frames
        self._pen, self._chart, self._look, self._corner = pen, chart, look, (box[0], box[3])
        self._width, self._height = (box[2] - box[0]) / pen.pixel, (box[3] - box[1]) / pen.pixel

    def _at(self, x: Any, y: Any) -> Array:
        pixels = np.stack(np.broadcast_arrays(x, np.negative(y)), axis=-1)
        return np.asarray(self._corner + pixels * self._pen.pixel)

    def _box(self, left: float, top: float, width: float, height: float) -> Box:
        (a, b), (c, d) = self._at([left, left + width], [top + height, top])
        return a, b, c, d

    def _text(self, text: str, x: float, y: float, size: float, font: Font) -> float:
        """Returns where it ends, if it is aligned left."""
        across, up = self._at(x, y)
        room = self._width - x if font.align == "left" else self._width
        self._pen.text(text, across, up, size, font, room * self._pen.pixel)
        return x + self._pen.width(text, size, font)

    def _rules(self, ends: Sequence[Box], colour: str, opacity: float = 1.0) -> None:
        for a, b, c, d in ends:
            self._pen.boxes([self._box(a - 0.5, b - 0.5, c - a + 1, d - b + 1)], colour, 0, opacity)

    def _in_sight(self, strip: Strip) -> list[Line]:
        return [line for line in strip.lines if strip.is_heat or line.name not in self._look.hidden]

    def _reading(self, strip: Strip, line: Line, value: float) -> str:
        if not self._has_values:
            return ""
        return f"{scales.readout(value, strip.step_of(line))} {strip.unit}".strip()

    def _key_rows(self, strip: Strip, gutter: float) -> list[list[tuple[Line, float]]]:
        """Each line with where its entry starts. Values of any frame find room."""
        rows: list[list[tuple[Line, float]]] = [[]]
        x = gutter
        for line in [] if strip.is_heat else self._in_sight(strip):
            longest = max((self._reading(strip, line, end) for end in strip.range), key=len)
            width = 42 + self._pen.width(line.name, 12, _LEFT) + 7 * len(longest)
            if rows[-1] and x + width > self._width + 10:
                rows, x = [*rows, []], gutter
            rows[-1].append((line, x))
            x += width
        return rows

    def paint(self) -> tuple[float, float]:
        """Returns where its x axis begins and ends."""
        chart, window = self._chart, self._look.window
        self._text(chart.title, 4, _HEAD / 2, 13, Font(align="left", style="bold"))
        limits = [scales.y_range(s, self._in_sight(s), chart.places, window) for s in chart.strips]
        rough = (self._height - _HEAD - _X_AXIS) / max(len(limits), 1) - _KEY_ROW - _BETWEEN
        pairs = list(zip(chart.strips, limits, strict=True))
        gutter = scales.gutter_for([t for pair in pairs for t in scales.y_ticks(*pair, rough)])
        keys = [self._key_rows(strip, gutter) for strip in chart.strips]
        taken = sum(_KEY_ROW * len(rows) + _TOP + _BETWEEN for rows in keys) + _X_AXIS - _BETWEEN
        height = max((self._height - _HEAD - taken) / max(len(keys), 1), 20)
        y: float = _HEAD
        for (strip, limit), rows in zip(pairs, keys, strict=True):
            top = y + _KEY_ROW * len(rows) + _TOP
            area = _Area(gutter, top, self._width - gutter - _RIGHT, height, window, limit)
            if strip.is_heat:
                self._heat_map(strip, area, y + _KEY_ROW / 2)
            else:
                self._key(strip, rows, y + _KEY_ROW / 2)
                self._lines(strip, area)
            self._axes(strip, area)
            y = top + height + _BETWEEN
        start, stop = self._at([gutter, self._width - _RIGHT], 0)[:, 0]
        return start, stop

    def _stroke(self, line: Line, points: Array, width: float) -> None:
        colour = CURVE_COLOURS[self._look.theme][line.colour]
        self._pen.path(points, colour, width, dashes=DASHES[line.dash])

    def _key(self, strip: Strip, rows: list[list[tuple[Line, float]]], y: float) -> None:
        for row in rows:
            for line, x in row:
                self._stroke(line, self._at([x, x + 20], y), 2.4)
                end = self._text(line.name + ":" * self._has_values, x + 24, y, 12, _LEFT)
                value = line.values[self._look.frame] if self._chart.follows_frames else 0
                self._text(self._reading(strip, line, value), end + 5, y, 12, _MUTED_LEFT)
            y += _KEY_ROW

    def _lines(self, strip: Strip, area: _Area) -> None:
        chart, pen = self._chart, self._pen
        edges = area.x(np.clip(chart.axis.edges, *area.window))
        steps = zip(edges[1::2], edges[2::2], strict=False)
        pen.boxes(
            [self._box(a, area.top, b - a, area.height) for a, b in steps if b > a], "band", 0
        )
        levels = [area.y(value) for value, _ in scales.y_ticks(strip, area.limits, area.height)]
        self._rules([(area.left, y, area.left + area.width, y) for y in levels], "line", 0.4)
        columns, colours = round(2 * area.width), CURVE_COLOURS[self._look.theme]
        for line in self._in_sight(strip):
            if line.band is not None:
                lower, upper = (_outline(chart.places, e, area.window, columns) for e in line.band)
                x, y = np.hstack([lower, np.fliplr(upper)])
                corners = self._at(area.x(x), area.y(y))[np.isfinite(y)]
                pen.polygon(corners, colours[line.colour], _BAND_OPACITY)
        for line in self._in_sight(strip):
            x, y = _outline(chart.places, line.values, area.window, columns)
            self._stroke(line, points := self._at(area.x(x), area.y(y)), 1.7)
            if chart.has_dots:
                colour = colours[line.colour]
                dots = points[np.isin(x, chart.places) & np.isfinite(y)]
                pen.discs(dots.tolist(), 2.5, colour, colour)

    def _heat_map(self, strip: Strip, area: _Area, y: float) -> None:
        theme, (low, high) = self._look.theme, strip.range
        count = round(area.width * self._pen.pixel * self._pen.resolution)
        shares = _columns(strip, self._chart.places, area.window, count) / high
        self._pen.image(_heat(shares, theme), self._box(*area[:4]), is_sharp=True)
        x = self._text(strip.title, area.left, y, 12, _LEFT) + 10 * bool(strip.title)
        x = self._text(short(low, 2), x, y, 12, _MUTED_LEFT) + 4
        self._pen.boxes([self._box(x - 1, y - 5.5, 72, 11)], "line", 0)
        bar = _heat(np.linspace(low / high, 1, 128)[None], theme)
        self._pen.image(bar, self._box(x, y - 4.5, 70, 9), is_sharp=True)
        self._text(f"{short(high, 2)} {strip.unit}", x + 74, y, 12, _MUTED_LEFT)

    def _axes(self, strip: Strip, area: _Area) -> None:
        chart, left, bottom = self._chart, area.left, area.top + area.height
        across = scales.x_ticks(chart.axis, area.window, area.width)
        up = scales.y_ticks(strip, area.limits, area.height)
        rules = [(left, area.top, left, bottom), (left, bottom, left + area.width, bottom)]
        rules += [(x := area.x(place), bottom, x, bottom + 4) for place, _ in across]
        rules += [(left - 4, y := area.y(value), left, y) for value, _ in up]
        self._rules(rules, "muted")
        for value, label in up:
            self._text(label, left - 7, area.y(value), 11, Font("muted", "right"))
        if strip is chart.strips[-1]:
            for place, label in across:
                self._text(label, area.x(place), bottom + 12, 11, MUTED)
            self._text(chart.axis.label, left + area.width / 2, bottom + 28, 12, MUTED)
        for now in chart.places[list(self._frames)] if chart.follows_frames else []:
            if not area.window[0] <= now <= area.window[1]:
                continue
            cursor = self._box(area.x(now) - 1, area.top, 2, area.height)
            if strip.is_heat:  # Its colours run from light to dark.
                self._pen.boxes([self._box(area.x(now) - 2, area.top, 4, area.height)], "paper", 0)
            self._pen.boxes([cursor], "ink", 0, 1 if strip.is_heat else 0.45)
