"""A scene as a still picture, with its legend, chart, title and caption."""

import textwrap
from typing import Protocol

from ..._core.errors import DropsError
from ..._core.units import with_prefix
from ..._inputs.records import HOW_TO_STORE
from ..._scene.marks import Box
from ..._scene.options import Look
from ..._scene.scene import Scene
from ..pens.pen import Font, Pen
from .chart import ChartPainter, height_for
from .diagram import DiagramPainter, diagram_height
from .formula import draw_line, formula_lines
from .painter import Painter, is_drawn

_LINE, _FORMULA_LINE, _FORMULA_SIZE = 17, 22, 13
"""In pixels of the live view, as are all sizes of text."""
_CHART, _BESIDE_A_CHART, _WIDEST_BESIDE = 480, 540, 790
"""A picture shrinks to make room for a chart, but a wider one has the chart below it."""
_CHART_ALONE = 760


def for_print(remarks: list[str]) -> list[str]:
    """Without the advice that only someone at the keyboard can follow."""
    return [remark.replace(f" {HOW_TO_STORE}", "") for remark in remarks]


def time_in_words(scene: Scene, frame: int) -> str:
    timeline = scene.timeline
    if timeline is None:
        return ""
    if timeline.times is None:
        return f"frame {frame}"
    time = timeline.times[frame]
    if timeline.axis:
        return f"{timeline.axis} = {time:.4g}"
    if timeline.segments and not timeline.times.any():
        return timeline.step_in_words(frame)
    return f"t = {with_prefix(time, 's')}" if timeline.segments else f"t = {time:.4g}"


class Drawable(Protocol):
    """A still that any pen can draw. `pixel` is the length of a pixel within its bounds."""

    look: Look
    bounds: Box
    inches: tuple[float, float]
    pixel: float

    def draw(self, pen: Pen) -> None: ...


class Sheet:
    def __init__(
        self,
        scene: Scene,
        look: Look,
        *,
        legend: bool = True,
        caption: bool = True,
        chart: bool = True,
    ) -> None:
        self.scene, self.look = scene, look
        self._chart = scene.chart if chart and scene.chart and scene.chart.strips else None
        if not (self._chart or scene.panels):
            raise DropsError("This result has no droplets, so all there is to draw is its chart.")
        left, bottom, right, top = scene.layout.bounds
        self.pixel = 1 / scene.layout.pixels_per_unit
        if not scene.panels:
            left, bottom, right, top = 0.0, 0.0, _CHART_ALONE * self.pixel, 0.0
        is_beside = bool(scene.panels) and (right - left) / self.pixel <= _WIDEST_BESIDE
        if self._chart and is_beside:
            self.pixel = max(self.pixel, (right - left) / _BESIDE_A_CHART)
        pixel = self.pixel
        self._legend = [
            part
            for part in (scene.legend if legend else [])
            if any(is_drawn(mark, look, pixel) for mark in part.marks)
        ]
        self._legend_at = (right + scene.legend_width * pixel / 2, (bottom + top) / 2)
        right += scene.legend_width * pixel * bool(self._legend)
        # The diagram stands above the chart, on its axis; with no such chart, above the picture.
        self._diagram = diagram_height(scene.timeline) if chart else 0
        self._is_over_chart = bool(self._chart and self._chart.follows_frames)
        chart_height = height_for(self._chart) if self._chart else 0
        chart_height += self._diagram * self._is_over_chart
        needed = max(sum(height for height, _ in self._legend), chart_height * is_beside) * pixel
        grow = max(0.0, needed - (top - bottom)) / 2
        self._picture: Box = (left, bottom := bottom - grow, right, top := top + grow)
        room = (right - left) / pixel / _FORMULA_SIZE
        self._formula = formula_lines(scene, look, room, 1) if caption else []
        # The same room in every frame of a film, also where the operator is undefined.
        formulas = sum(bool(panel.formula) for panel in scene.panels) if caption else 0
        self._formula_rows = len(self._formula) or (
            formulas if scene.why_undefined(look.frame) else 0
        )
        if self._chart and is_beside:
            self._chart_box: Box = (right, bottom, right := right + _CHART * pixel, top)
        else:
            self._chart_box = (left, bottom - chart_height * pixel, right, bottom)
            bottom = self._chart_box[1]
        top += self._diagram * (not self._is_over_chart) * pixel
        self._formula_top, bottom = bottom, bottom - self._formula_rows * _FORMULA_LINE * pixel
        columns = int((right - left) / pixel / 6.6)
        self._footer = [
            line for text in self._remarks()[not caption :] for line in textwrap.wrap(text, columns)
        ]
        self._header = textwrap.wrap(look.title, int(columns / 1.4))[:3]
        self._inner = (left, bottom, right, top)
        bottom -= (len(self._footer) * _LINE + 6) * pixel
        top += (len(self._header) * 24 + 6) * pixel
        self.bounds = (left - 6 * pixel, bottom, right + 6 * pixel, top)
        self.inches = ((right - left + 12 * pixel) / pixel / 96, (top - bottom) / pixel / 96)

    def _remarks(self) -> list[str]:
        """The caption, and then the notices."""
        scene = self.scene
        page = f"; droplets {scene.page.text}" if scene.page else ""
        parts = [scene.caption, self.look.values, time_in_words(scene, self.look.frame)]
        remarks = ["; ".join(filter(None, parts)) + page, *scene.notices]
        if self._chart and (
            notes := self._chart.notes + ["Before rotation."] * self.look.is_turned
        ):
            remarks.append(f"Chart: {' '.join(notes)}")
        return for_print(remarks)

    def draw(self, pen: Pen) -> None:
        scene, look, pixel = self.scene, self.look, self.pixel
        Painter(pen, scene, look).paint(scene.marks)
        self._draw_legend(pen)
        self._draw_time_line(pen)
        left, bottom, right, top = self._inner
        for row, runs in enumerate(self._formula):
            y = self._formula_top - (row + 0.55) * _FORMULA_LINE * pixel
            draw_line(pen, runs, left, y, _FORMULA_SIZE)
        for row, line in enumerate(reversed(self._header)):
            y = top + (row + 0.6) * 24 * pixel
            pen.text(line, (left + right) / 2, y, 16, Font(style="bold"))
        for row, line in enumerate(self._footer):
            pen.text(line, left, bottom - (row + 0.7) * _LINE * pixel, 12, Font("muted", "left"))
        left, bottom, right, top = self._picture
        reason, middle = scene.why_undefined(look.frame), ((left + right) / 2, (bottom + top) / 2)
        pen.text(reason, *middle, 14, Font(halo=True), right - left - 1)

    def _draw_time_line(self, pen: Pen) -> None:
        look, pixel, timeline = self.look, self.pixel, self.scene.timeline
        start, _, stop, top = self._inner
        start, stop, window = start + 42 * pixel, stop - 6 * pixel, (0.0, 1.0)
        if self._chart:
            left, bottom, right, upper = self._chart_box
            box = (left, bottom, right, upper - self._diagram * self._is_over_chart * pixel)
            ends = ChartPainter(pen, self._chart, look, box).paint()
            if self._is_over_chart:
                (start, stop), top, window = ends, upper, look.window
        if timeline and self._diagram:
            diagram = DiagramPainter(pen, timeline, (start, top), (stop - start) / pixel, window)
            diagram.paint()
            diagram.cursor(look.frame)

    def _draw_legend(self, pen: Pen) -> None:
        x, y = self._legend_at
        y += sum(height for height, _ in self._legend) / 2 * self.pixel
        for height, marks in self._legend:
            middle = (x, y - height / 2 * self.pixel)
            Painter(pen, self.scene, self.look, middle, self.pixel).paint(marks)
            y -= height * self.pixel
