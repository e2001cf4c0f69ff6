"""A scene as a still picture, with its legend, title and caption."""

import textwrap

from .._core.units import with_prefix
from .._scene.options import Look
from .._scene.scene import Scene
from .painter import Painter, is_drawn
from .pen import Font, Pen

_GUTTER, _LINE = 116, 17
"""In pixels of the live view, as are all sizes of text."""


def _time_of(scene: Scene, frame: int) -> str:
    timeline = scene.timeline
    if timeline is None:
        return ""
    if timeline.times is None:
        return f"; frame {frame}"
    time = timeline.times[frame]
    if timeline.axis:
        return f"; {timeline.axis} = {time:.4g}"
    return f"; t = {with_prefix(time, 's')}" if timeline.segments else f"; t = {time:.4g}"


class Sheet:
    def __init__(self, scene: Scene, look: Look, *, legend: bool, caption: bool) -> None:
        self.scene, self.look = scene, look
        self.pixel = pixel = 1 / scene.layout.pixels_per_unit
        self.legend = [
            part
            for part in (scene.legend if legend else [])
            if any(is_drawn(mark, look, pixel) for mark in part.marks)
        ]
        left, bottom, right, top = scene.layout.bounds
        self.legend_at = (right + _GUTTER * pixel / 2, (bottom + top) / 2)
        if legend:
            grow = max(0.0, sum(height for height, _ in self.legend) * pixel - (top - bottom)) / 2
            bottom, right, top = bottom - grow, right + _GUTTER * pixel, top + grow
        columns = int((right - left) / pixel / 6.6)
        page = f"; droplets {scene.page.text}" if scene.page else ""
        footer = [scene.caption + _time_of(scene, look.frame) + page, *scene.notices]
        self.footer = [
            line for text in footer[not caption :] for line in textwrap.wrap(text, columns)
        ]
        self.header = textwrap.wrap(look.title, int(columns / 1.4))[:3]
        self.inner = (left, bottom, right, top)
        bottom -= (len(self.footer) * _LINE + 6) * pixel
        top += (len(self.header) * 24 + 6) * pixel
        self.bounds = (left - 6 * pixel, bottom, right + 6 * pixel, top)
        self.inches = ((right - left + 12 * pixel) / pixel / 96, (top - bottom) / pixel / 96)

    def draw(self, pen: Pen) -> None:
        scene, look = self.scene, self.look
        reason = scene.why_undefined(look.frame)
        Painter(pen, scene, look).paint(scene.marks)
        self._draw_legend(pen)
        left, bottom, right, top = self.inner
        for row, line in enumerate(reversed(self.header)):
            pen.text(
                line,
                (left + right) / 2,
                top + (row + 0.6) * 24 * self.pixel,
                16,
                Font(style="bold"),
            )
        for row, line in enumerate(self.footer):
            pen.text(
                line, left, bottom - (row + 0.7) * _LINE * self.pixel, 12, Font("muted", "left")
            )
        pen.text(
            reason, (left + right) / 2, (bottom + top) / 2, 14, Font(halo=True), right - left - 1
        )

    def _draw_legend(self, pen: Pen) -> None:
        x, y = self.legend_at
        y += sum(height for height, _ in self.legend) / 2 * self.pixel
        for height, marks in self.legend:
            middle = (x, y - height / 2 * self.pixel)
            Painter(pen, self.scene, self.look, middle, self.pixel).paint(marks)
            y -= height * self.pixel
