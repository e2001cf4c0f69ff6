"""Several frames on one page and one scale, under the sequence's diagram or the chart."""

import math
import textwrap
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._core import checks
from ..._core.errors import DropsError
from ..._scene.options import Look
from ..._scene.scene import Scene
from ..._scene.timeline import Timeline
from ..pens.pen import MUTED, Font, Pen
from .chart import ChartPainter, height_for
from .diagram import DiagramPainter, diagram_height
from .formula import draw_line, formula_lines
from .painter import Painter, is_drawn
from .sheet import for_print, time_in_words

_PAGE_INCHES, _WIDTH = 7.0, 860
"""The width of a journal's two columns. All other lengths here are in pixels of that page."""
_MARGIN, _LANE_NAMES, _BADGES, _HEADING, _LINE, _LEGEND = 8, 42, 24, 38, 17, 86
_FORMULA_SIZE, _FORMULA_LINES = 12, 3
_LEAST_SHARE, _MOST_COLUMNS, _TALLEST = 0.3, 6, 300
"""A picture is not made smaller than this share of its usual size, and not taller than this."""
_SMALLEST_LABEL = 7.5
MOST_FRAMES = 60


def _frames_at(timeline: Timeline, places: ArrayLike) -> list[int]:
    """The first frame at or after each place on the time line."""
    found = np.searchsorted(timeline.positions, np.subtract(places, 1e-9))
    return [min(int(frame), len(timeline.positions) - 1) for frame in found]


def _after_steps(timeline: Timeline) -> list[int]:
    """A spectrometer's waits for its hardware get no picture."""
    stops = [segment["stop"] for segment in timeline.segments if segment["kind"] != "pause"]
    return [0, *_frames_at(timeline, stops)]


def read_frames(given: Any, timeline: Timeline | None) -> list[int]:
    if timeline is None:
        raise DropsError("A storyboard needs a series, and this is a single operator.")
    count = len(timeline.positions)
    if isinstance(given, str):
        checks.choice("frames", given, ("steps",))
        if not timeline.lanes:
            raise DropsError(
                'frames="steps" needs a pulse sequence or a circuit. For this series, list some '
                f"frames: frames=[0, {count // 2}, -1]."
            )
        frames = _after_steps(timeline)
    else:
        listed = [given] if checks.is_integer(given) else checks.ordered("frames", given)
        frames = [checks.integer("Each frame", k, -count, count - 1) % count for k in listed]
    if not 0 < len(frames) <= MOST_FRAMES:
        raise DropsError(
            f"A storyboard has 1 to {MOST_FRAMES} pictures, not {len(frames):,}. List the frames."
        )
    return frames


def usual_frames(timeline: Timeline) -> list[int]:
    """The frames after each step, or else six that are evenly spread."""
    if timeline.segments and len(frames := _after_steps(timeline)) <= MOST_FRAMES:
        return frames
    return list(dict.fromkeys(_frames_at(timeline, np.linspace(0, 1, 6))))


def _what_happened(timeline: Timeline, frame: int) -> str:
    place = timeline.positions[frame]
    if not timeline.segments or not frame:
        return "start" if timeline.segments else ""
    step = next(one for one in timeline.segments if place <= one["stop"] + 1e-9)
    if step["kind"] == "sum":
        return "the sum of all scans"
    detail = step["detail"] if step["kind"] in ("gate", "filter") else ""
    lanes = sorted({lane for mark in step["marks"] for lane in mark["lanes"]})
    is_selective = step["kind"] == "pulse" and len(lanes) < len(set(timeline.lanes) - {"G"})
    detail = f"on {', '.join(timeline.lanes[lane] for lane in lanes)}" if is_selective else detail
    words = f"{step['label']} {detail}".strip()
    return f"{'after' if place > step['stop'] - 1e-9 else 'during'} {words}"


class Storyboard:
    """Its origin is its top left corner, and its lengths are those of the scene."""

    def __init__(self, scene: Scene, look: Look, frames: list[int]) -> None:
        if not scene.panels:
            raise DropsError(
                "This result has no droplets, so it has no storyboard. Save its chart."
            )
        assert scene.timeline is not None
        self.scene, self.look, self._frames, self._timeline = scene, look, frames, scene.timeline
        left, bottom, right, top = scene.layout.bounds
        room, usual = _WIDTH - 2 * _MARGIN, scene.layout.pixels_per_unit
        least = max(usual * _LEAST_SHARE, _SMALLEST_LABEL / scene.layout.label_size)
        fitting = min(max(int(room / ((right - left) * least)), 1), _MOST_COLUMNS)
        self._columns = math.ceil(len(frames) / math.ceil(len(frames) / fitting))
        self._cell = room / self._columns
        self.pixel = 1 / min((self._cell - 26) / (right - left), _TALLEST / (top - bottom), usual)
        self._picture = (top - bottom) / self.pixel
        self._formulas = [
            formula_lines(
                scene, self._look_at(frame), self._cell / _FORMULA_SIZE - 1, _FORMULA_LINES
            )
            for frame in frames
        ]
        self._rows = [
            _HEADING
            + self._picture
            + _LINE * max(map(len, self._formulas[k : k + self._columns]))
            + 26
            for k in range(0, len(frames), self._columns)
        ]
        self._title = textwrap.wrap(look.title, 90)[:3]
        self._chart = scene.chart if scene.chart and scene.chart.strips else None
        self._top = diagram_height(self._timeline)
        if self._top or (self._chart and not self._chart.follows_frames):
            self._chart = None
        elif self._chart:
            self._top = 0.7 * height_for(self._chart)
        self._legend = [
            p for p in scene.legend if any(is_drawn(m, look, self.pixel) for m in p.marks)
        ]
        remarks = ["; ".join(filter(None, [scene.caption, look.values])), *scene.notices]
        if self._chart and self._chart.notes:
            remarks.append(f"Chart: {' '.join(self._chart.notes)}")
        columns = int((room - 110 * len(self._legend)) / 6.4)
        self._footer = [
            line for text in for_print(remarks) for line in textwrap.wrap(text, columns)
        ]
        self._foot = max(_LEGEND * bool(self._legend), 15 * len(self._footer))
        self._head = _MARGIN + 24 * len(self._title)
        height = self._head + self._top + _BADGES * bool(self._top) + sum(self._rows)
        height += self._foot + _MARGIN
        self.bounds = (0.0, -height * self.pixel, _WIDTH * self.pixel, 0.0)
        self.inches = (_PAGE_INCHES, _PAGE_INCHES * height / _WIDTH)

    def _look_at(self, frame: int) -> Look:
        return self.look._replace(frame=frame)

    def _at(self, x: float, y: float) -> tuple[float, float]:
        return x * self.pixel, -y * self.pixel

    def _badge(self, pen: Pen, number: int, at: tuple[float, float]) -> None:
        pen.discs([at], 7.5, "paper", "accent")
        pen.text(str(number), *at, 10, Font("accent"))

    def _draw_top(self, pen: Pen) -> None:
        """Draw the diagram or the chart, with the number of each picture under its moment."""
        left, right = float(_MARGIN + _LANE_NAMES), _WIDTH - _MARGIN - 10.0
        if self._chart:
            box = (*self._at(_MARGIN, self._head + self._top), *self._at(right, self._head))
            look = self.look._replace(window=(0.0, 1.0))
            start, stop = ChartPainter(pen, self._chart, look, box, self._frames).paint()
            left, right = start / self.pixel, stop / self.pixel
        diagram = DiagramPainter(pen, self._timeline, self._at(left, self._head), right - left)
        if not self._chart:
            for frame in self._frames:
                diagram.cursor(frame, "line")
            diagram.paint()
        free = -math.inf
        for number, frame in sorted(enumerate(self._frames), key=lambda pair: pair[1]):
            if (x := left + diagram.x(self._timeline.positions[frame])) >= free:
                self._badge(pen, number, self._at(x, self._head + self._top + 5))
                free = x + 17

    def _draw_frame(self, pen: Pen, number: int, x: float, y: float) -> None:
        """`x` is its middle, and `y` its top."""
        scene, look = self.scene, self._look_at(frame := self._frames[number])
        left, _, right, top = scene.layout.bounds
        event, time = _what_happened(self._timeline, frame), time_in_words(scene, frame)
        has_times = not event or bool(
            self._timeline.times is not None and self._timeline.times.any()
        )
        words, detail = (
            (event, time * (has_times and not self._timeline.axis)) if event else (time, "")
        )
        room = self._cell - 30
        # Letters that snap to pixels can come out a little wider.
        half = min(1.06 * pen.advance(words, 12, Font(style="bold")), room) / 2
        self._badge(pen, number, self._at(x - half - 3, y + 11))
        pen.text(words, *self._at(x + 10, y + 11), 12, Font(style="bold"), room * self.pixel)
        pen.text(detail, *self._at(x, y + 27), 11, MUTED, room * self.pixel)
        across, up = self._at(x, y + _HEADING)
        Painter(pen, scene, look, (across - (left + right) / 2, up - top)).paint(scene.marks)
        middle = self._at(x, y + _HEADING + self._picture / 2)
        pen.text(scene.why_undefined(frame), *middle, 11, Font(halo=True), room * self.pixel)
        for row, line in enumerate(self._formulas[number]):
            at = self._at(x, y + _HEADING + self._picture + (row + 0.7) * _LINE)
            draw_line(pen, line, *at, _FORMULA_SIZE, is_centred=True)

    def draw(self, pen: Pen) -> None:
        for row, line in enumerate(self._title):
            pen.text(line, *self._at(_WIDTH / 2, _MARGIN + 24 * row + 10), 16, Font(style="bold"))
        if self._top:
            self._draw_top(pen)
        y = self._head + self._top + _BADGES * bool(self._top)
        for row, height in enumerate(self._rows):
            for column in range(min(self._columns, len(self._frames) - row * self._columns)):
                x = _MARGIN + (column + 0.5) * self._cell
                self._draw_frame(pen, row * self._columns + column, x, y)
            y += height
        first = y + (self._foot - 15 * len(self._footer)) / 2
        for row, line in enumerate(self._footer):
            pen.text(line, *self._at(_MARGIN, first + 15 * row + 7), 11, Font("muted", "left"))
        for place, (_, marks) in enumerate(reversed(self._legend)):
            middle = self._at(_WIDTH - _MARGIN - 110 * (place + 0.5), y + self._foot / 2)
            Painter(pen, self.scene, self._look_at(self._frames[0]), middle, self.pixel).paint(
                marks
            )
