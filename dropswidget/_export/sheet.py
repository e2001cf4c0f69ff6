"""A scene as a still picture, with its legend, title and caption."""

import textwrap

import numpy as np

from .._core.units import with_prefix
from .._scene.geometry import LABEL_PIXELS, TEXT_RULES, Text
from .._scene.options import Look
from .._scene.scene import Scene
from .legend import draw_legend, legend_parts
from .overview import draw_chart, draw_tiles, only_shades
from .pen import Font, Pen
from .raster import sprites, view_matrix
from .surface import bloch_direction, depth_below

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
        self.legend = legend_parts(scene, look) if legend else []
        self.pixel = pixel = 1 / scene.layout.pixels_per_unit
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
        pen.boxes(scene.layout.boxes, "band")
        pen.lines(scene.layout.lines, "line", 1.5)
        draw_tiles(pen, scene, look.frame)
        for chart in scene.layout.charts:
            draw_chart(pen, chart, look.frame, is_tilted=look.is_tilted)
        for text in scene.layout.texts:
            self._draw_text(pen, text)
        if not reason and not only_shades(scene, self.pixel):
            self._draw_marks(pen)
            pen.sprites(list(sprites(scene, look, pen)), scene.layout.bounds[:2])
        draw_legend(pen, self.legend_at, self.legend)
        left, bottom, right, top = self.inner
        for row, line in enumerate(reversed(self.header)):
            pen.text(
                line, (left + right) / 2, top + (row + 0.6) * 24 * self.pixel, 16, Font(bold=True)
            )
        for row, line in enumerate(self.footer):
            pen.text(
                line, left, bottom - (row + 0.7) * _LINE * self.pixel, 12, Font("muted", "left")
            )
        pen.text(
            reason, (left + right) / 2, (bottom + top) / 2, 14, Font(halo=True), right - left - 1
        )

    def _draw_marks(self, pen: Pen) -> None:
        empty, specks = [], []
        for item in self.scene.items:
            coefficients = item.coefficients(self.look.frame) * self.look.scale
            size = float(item.radius > 0) if item.bead else np.linalg.norm(coefficients)
            if not item.anchor or (self.scene.tiles and size < 4 * self.pixel):
                continue
            if size < 1e-6:
                empty.append(item.centre)
            elif size < 4 * self.pixel:
                specks.append(item.centre)
            elif self.look.bloch_arrows and item.has_arrow:
                tip = view_matrix(self.scene, item, self.look) @ bloch_direction(coefficients)
                pen.arrow(item.centre, tip[:2], 2.5)
        pen.discs(specks, 1.5, "muted", "muted")
        pen.discs(empty, min(4.0, 0.15 / self.pixel), "paper", "muted")

    def _draw_text(self, pen: Pen, text: Text) -> None:
        scene, look, rule = self.scene, self.look, TEXT_RULES[text.role]
        size, y = rule.size(scene.layout.label_size / self.pixel), text.y
        if text.role == "node":
            pen.discs([(text.x, y)], min(0.4 / self.pixel, 15), "paper", "line")
        if (index := scene.named_by(text)) is not None:
            item = scene.items[index]
            down = -view_matrix(scene, item, look)[1]
            depth = depth_below(item.piece.ranks, item.coefficients(look.frame), down) * look.scale
            gap = (LABEL_PIXELS + size / 2 + text.slack) * self.pixel
            y = max(y, item.centre[1] - max(depth, 4 * self.pixel) - gap)
        font = Font(rule.colour, rule.align, rule.bold, halo=scene.has_halo(text))
        pen.text(text.text, text.x, y, size, font, text.room)
