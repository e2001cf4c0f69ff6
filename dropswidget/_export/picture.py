"""A scene in matplotlib. Lines and text are vectors; the droplets are one fine image."""

import io
import math
import textwrap
import warnings
from typing import TYPE_CHECKING, Any

import numpy as np

from .._core.errors import DropsTypeError
from .._core.units import with_prefix
from .._scene.geometry import LABEL_SIZE, TEXT_RULES
from .._scene.options import Look
from .._scene.palettes import THEMES
from .._scene.scene import Scene
from .annotations import Pen, draw_legend
from .raster import droplet_image, view_matrix
from .surface import bloch_direction

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

PRINT_DPI = 300
_GUTTER, _LEGEND_HEIGHT, _LINE = 116, 250, 17
"""In pixels of the live view, as are all sizes of text."""


def _time_of(scene: Scene, frame: int) -> str:
    timeline = scene.timeline
    if timeline is None:
        return ""
    if timeline.times is None:
        return f"; frame {frame}"
    time = timeline.times[frame]
    return f"; t = {with_prefix(time, 's')}" if timeline.segments else f"; t = {time:.4g}"


class Sheet:
    """The scene with room for its legend, title and caption."""

    def __init__(self, scene: Scene, look: Look, *, legend: bool, caption: bool) -> None:
        self.scene, self.look, self.has_legend = scene, look, legend
        self.pixel = pixel = 1 / scene.layout.pixels_per_unit
        left, bottom, right, top = scene.layout.bounds
        self.legend_at = (right + _GUTTER * pixel / 2, (bottom + top) / 2)
        if legend:
            grow = max(0.0, _LEGEND_HEIGHT * pixel - (top - bottom)) / 2
            bottom, right, top = bottom - grow, right + _GUTTER * pixel, top + grow
        columns = int((right - left) / pixel / 6.6)
        footer = [scene.caption + _time_of(scene, look.frame), *scene.notices]
        self.footer = [
            line for text in footer[not caption :] for line in textwrap.wrap(text, columns)
        ]
        self.header = textwrap.wrap(look.title, int(columns / 1.4))[:3]
        self.inner = (left, bottom, right, top)
        bottom -= (len(self.footer) * _LINE + 6) * pixel
        top += (len(self.header) * 24 + 6) * pixel
        self.bounds = (left - 6 * pixel, bottom, right + 6 * pixel, top)
        self.inches = ((right - left + 12 * pixel) / pixel / 96, (top - bottom) / pixel / 96)

    def fill(self, figure: "Figure", dpi: float = PRINT_DPI) -> None:
        figure.set_size_inches(self.inches)
        figure.set_facecolor(THEMES[self.look.theme]["paper"])
        self.draw(figure.add_axes((0, 0, 1, 1)), dpi)

    def draw(self, ax: "Axes", dpi: float = PRINT_DPI) -> None:
        scene, look = self.scene, self.look
        left, bottom, right, top = self.bounds
        box = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
        inches = min(box.width / (right - left), box.height / (top - bottom)) / ax.figure.dpi
        pen = Pen(ax, THEMES[look.theme], self.pixel, inches * 72)
        if look.theme == "dark":
            pen.box(self.bounds, "paper", layer=-1)
        for corners in scene.layout.boxes:
            pen.box(corners, "band")
        pen.lines([np.reshape(line, (2, 2)) for line in scene.layout.lines], "line", 1.5)
        if not scene.why_undefined(look.frame):
            self._draw_marks(pen)
        # Twice the pixels at screen resolution, for smooth edges; print needs no more than it has.
        image, extent = droplet_image(scene, look, inches * max(dpi * 1.5, min(2 * dpi, 400)))
        ax.imshow(image, extent=extent, origin="lower", zorder=3, interpolation="antialiased")  # type: ignore[arg-type]
        self._draw_texts(pen)
        if self.has_legend:
            draw_legend(pen, self.legend_at, look, scene.unit_at(look.frame))
        ax.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
        ax.set_axis_off()

    def _draw_marks(self, pen: Pen) -> None:
        empty = []
        for item in self.scene.items:
            coefficients = item.coefficients(self.look.frame) * self.look.scale
            if np.linalg.norm(coefficients) < 1e-6:
                empty.append(item.centre)
            elif np.linalg.norm(coefficients) < 4 * self.pixel:
                pen.discs([item.centre], 1.5, "muted", "muted")
            elif self.look.bloch_arrows and item.has_arrow:
                tip = view_matrix(self.scene, item, self.look) @ bloch_direction(coefficients)
                pen.arrow(item.centre, tip[:2], 2.5)
        pen.discs(empty, min(4.0, 0.15 / self.pixel), "paper", "muted")

    def _draw_texts(self, pen: Pen) -> None:
        for text in self.scene.layout.texts:
            if text.role == "node":
                pen.discs([(text.x, text.y)], min(0.4 / self.pixel, 15), "paper", "line")
            rule = TEXT_RULES[text.role]
            size, weight = rule.size(LABEL_SIZE / self.pixel), "bold" if rule.bold else "normal"
            pen.text(
                text.text,
                text.x,
                text.y,
                size,
                rule.colour,
                text.room,
                ha=rule.align,
                weight=weight,
            )
        left, bottom, right, top = self.inner
        for row, line in enumerate(reversed(self.header)):
            pen.text(
                line, (left + right) / 2, top + (row + 0.6) * 24 * self.pixel, 16, weight="bold"
            )
        for row, line in enumerate(self.footer):
            pen.text(line, left, bottom - (row + 0.7) * _LINE * self.pixel, 12, "muted", ha="left")
        if reason := self.scene.why_undefined(self.look.frame):
            backing = {"facecolor": pen.colours["band"], "edgecolor": "none"}
            pen.text(
                reason,
                (left + right) / 2,
                (bottom + top) / 2,
                14,
                "ink",
                right - left - 1,
                bbox=backing,
            )


def detached_figure(sheet: Sheet, dpi: float) -> "Figure":
    """A figure that pyplot does not know, so a notebook does not show it."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    figure = Figure(dpi=dpi)
    FigureCanvasAgg(figure)
    sheet.fill(figure, dpi)
    return figure


def pixels_of(sheet: Sheet, dpi: float) -> Any:
    """The sheet as a Pillow image."""
    from PIL import Image

    canvas: Any = detached_figure(sheet, dpi).canvas
    canvas.draw()
    return Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")


def preview_png(scene: Scene, look: Look) -> bytes:
    sheet = Sheet(scene, look, legend=True, caption=True)
    buffer = io.BytesIO()
    # A font without some glyph is no reason to clutter a cell.
    with warnings.catch_warnings(action="ignore"):
        pixels_of(sheet, min(96, math.floor(900 / sheet.inches[0]))).save(buffer, format="png")
    return buffer.getvalue()


def plotted(sheet: Sheet, ax: "Axes | None") -> "Axes":
    if ax is not None:
        if getattr(ax, "name", None) != "rectilinear":
            raise DropsTypeError("ax must be one ordinary 2D Axes, such as plt.subplots() gives.")
        sheet.draw(ax)
        return ax
    from matplotlib import pyplot

    figure = pyplot.figure(layout="none")
    sheet.fill(figure)
    return figure.axes[0]
