"""A sheet as a matplotlib figure, or as pixels."""

from typing import TYPE_CHECKING

from PIL import Image

from ..._core.errors import DropsTypeError
from ..._scene.options import Look
from ..._scene.palettes import THEMES
from ..._scene.scene import Scene
from ..pens.pixel_pen import PixelPen
from .sheet import Drawable, Sheet

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

PRINT_DPI = 300
_PREVIEW_WIDTH, _PREVIEW_WIDTH_WITH_CHART = 900, 1150


def _draw(sheet: Drawable, ax: "Axes", dpi: float = PRINT_DPI) -> None:
    from ..pens.axes_pen import AxesPen

    left, bottom, right, top = sheet.bounds
    pen = AxesPen(ax, sheet.bounds, THEMES[sheet.look.theme], sheet.pixel, dpi)
    if sheet.look.theme == "dark":
        pen.boxes([sheet.bounds], "paper")
    sheet.draw(pen)
    ax.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
    ax.set_axis_off()


def _fill(sheet: Drawable, figure: "Figure", dpi: float = PRINT_DPI) -> None:
    figure.set_size_inches(sheet.inches)
    figure.set_facecolor(THEMES[sheet.look.theme]["paper"])
    _draw(sheet, figure.add_axes((0, 0, 1, 1)), dpi)


def detached_figure(sheet: Drawable, dpi: float) -> "Figure":
    """A figure that pyplot does not know, so a notebook does not show it."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    figure = Figure(dpi=dpi)
    FigureCanvasAgg(figure)
    _fill(sheet, figure, dpi)
    return figure


def plotted(sheet: Drawable, ax: "Axes | None") -> "Axes":
    if ax is not None:
        if getattr(ax, "name", None) != "rectilinear":
            raise DropsTypeError("ax must be one ordinary 2D Axes, such as plt.subplots() gives.")
        _draw(sheet, ax)
        return ax
    from matplotlib import pyplot

    figure = pyplot.figure(layout="none")
    _fill(sheet, figure)
    return figure.axes[0]


def pixels_of(sheet: Drawable, dpi: float) -> Image.Image:
    pen = PixelPen(sheet.bounds, THEMES[sheet.look.theme], sheet.pixel, dpi / 96)
    sheet.draw(pen)
    return pen.finished()


def preview(scene: Scene, look: Look) -> Image.Image:
    sheet = Sheet(scene, look)
    widest = _PREVIEW_WIDTH_WITH_CHART if scene.chart else _PREVIEW_WIDTH
    return pixels_of(sheet, min(96, widest / sheet.inches[0]))
