"""Drawing with matplotlib, for print."""

import itertools
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.colors import to_rgba_array
from matplotlib.font_manager import FontProperties
from matplotlib.patches import FancyBboxPatch, Polygon
from matplotlib.textpath import text_to_path

from ..._core.arrays import Array
from ..._scene.marks import Box, Point
from .pen import Font, Pen


@lru_cache(maxsize=4096)
def _width_in_ems(text: str, bold: bool) -> float:
    font = FontProperties(size=10, weight="bold" if bold else "normal")
    return float(text_to_path.get_text_width_height_descent(text, font, ismath=False)[0] / 10)


class AxesPen(Pen):
    def __init__(
        self, ax: Axes, bounds: Box, colours: Mapping[str, str], pixel: float, dpi: float
    ) -> None:
        super().__init__(colours, pixel)
        left, bottom, right, top = bounds
        box = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
        inches = min(box.width / (right - left), box.height / (top - bottom)) / ax.figure.dpi
        self._ax, self._points = ax, pixel * inches * 72
        self._order = itertools.count(1, 1e-3)
        # Twice the pixels at screen resolution, for smooth edges; print needs no more than it has.
        self.resolution = self.detail = inches * max(dpi * 1.5, min(2 * dpi, 400))

    def _ems(self, text: str, font: Font) -> float:
        return _width_in_ems(text, font.style == "bold")

    def advance(self, text: str, size: float, font: Font) -> float:
        # matplotlib measures the ink, so the text is put between two others.
        return (self._ems(f"|{text}|", font) - self._ems("||", font)) * size

    def _text(self, text: str, x: float, y: float, size: float, font: Font) -> None:
        backing = {"facecolor": self.colour("paper"), "linewidth": 0, "pad": self._points}
        self._ax.text(
            x,
            y,
            text,
            size=size * self._points,
            color=self.colour(font.colour),
            ha=font.align,
            va="center_baseline",
            weight="bold" if font.style == "bold" else "normal",
            style="italic" if font.style == "italic" else "normal",
            bbox=backing if font.halo else None,
            zorder=next(self._order),
            # Users' text stays text: neither $...$ nor LaTeX may interpret it.
            parse_math=False,
            usetex=False,
        )

    def path(
        self,
        points: Array,
        colour: str,
        width: float,
        opacity: float = 1.0,
        dashes: Sequence[int] = (),
    ) -> None:
        self._ax.plot(
            *points.T,
            color=self.colour(colour),
            alpha=opacity,
            linewidth=width * self._points,
            linestyle=(0, [length / width for length in dashes]) if dashes else "solid",
            marker="",
            solid_capstyle="butt",
            zorder=next(self._order),
        )

    def boxes(
        self, boxes: Sequence[Box], colour: str, corner: float = 5, opacities: Any = 1.0
    ) -> None:
        shape = f"round,pad=0,rounding_size={corner * self.pixel}" if corner else "square,pad=0"
        patches = [FancyBboxPatch((a, b), c - a, d - b, shape) for a, b, c, d in boxes]
        if patches:
            colours = to_rgba_array(self.colour(colour), np.broadcast_to(opacities, len(patches)))
            self._ax.add_collection(
                PatchCollection(patches, facecolors=colours, linewidths=0, zorder=next(self._order))
            )

    def polygon(self, points: Array, colour: str, opacity: float = 1.0) -> None:
        self._ax.add_patch(
            Polygon(
                points,
                facecolor=self.colour(colour),
                alpha=opacity,
                linewidth=0,
                zorder=next(self._order),
            )
        )

    def discs(self, centres: Sequence[Point], radius: float, fill: str, edge: str) -> None:
        if centres:
            style: dict[str, Any] = {"mfc": self.colour(fill), "mec": self.colour(edge)}
            x, y = zip(*centres, strict=True)
            self._ax.plot(
                x,
                y,
                "o",
                ms=2 * radius * self._points,
                mew=self._points,
                zorder=next(self._order),
                **style,
            )

    def image(self, rgba: Array, box: Box, *, is_sharp: bool = False) -> None:
        extent = (box[0], box[2], box[1], box[3])
        self._ax.imshow(
            rgba,
            extent=extent,
            origin="lower",
            zorder=next(self._order),
            interpolation="nearest" if is_sharp else "antialiased",
        )
