"""Text, marks and the legend of a matplotlib picture."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from .._scene.geometry import Point
from .._scene.options import Look
from .._scene.palettes import phase_colours

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@lru_cache(maxsize=4096)
def _width_in_ems(text: str, weight: str) -> float:
    from matplotlib.font_manager import FontProperties
    from matplotlib.textpath import text_to_path

    font = FontProperties(size=10, weight=weight)
    return float(text_to_path.get_text_width_height_descent(text, font, ismath=False)[0] / 10)


@dataclass
class Pen:
    """Draws in scene units, with sizes in pixels of the live view."""

    ax: "Axes"
    colours: Mapping[str, str]
    pixel: float
    points_per_unit: float

    def points(self, pixels: float) -> float:
        return pixels * self.pixel * self.points_per_unit

    def text(
        self,
        text: str,
        x: float,
        y: float,
        size: float,
        colour: str = "ink",
        room: float = math.inf,
        **style: Any,
    ) -> None:
        text = " ".join(text.split())
        if text:
            size = min(
                size, room / self.pixel / (_width_in_ems(text, style.get("weight", "normal")) or 1)
            )
            style = {"ha": "center", "va": "center_baseline", "zorder": 5, **style}
            # Users' text stays text: neither $...$ nor LaTeX may interpret it.
            style |= {"parse_math": False, "usetex": False}
            self.ax.text(x, y, text, size=self.points(size), color=self.colours[colour], **style)

    def lines(self, segments: Sequence[Any], colour: str, width: float) -> None:
        from matplotlib.collections import LineCollection

        style = {"colors": self.colours[colour], "linewidths": self.points(width), "zorder": 1}
        self.ax.add_collection(LineCollection(segments, **style))  # type: ignore[arg-type]

    def box(self, corners: Sequence[float], colour: str, layer: int = 0) -> None:
        from matplotlib.patches import FancyBboxPatch

        left, bottom, right, top = corners
        style: dict[str, Any] = {"facecolor": self.colours[colour], "linewidth": 0, "zorder": layer}
        shape = f"round,pad=0,rounding_size={5 * self.pixel}"
        self.ax.add_patch(
            FancyBboxPatch((left, bottom), right - left, top - bottom, shape, **style)
        )

    def discs(self, centres: Sequence[Point], radius: float, fill: str, edge: str) -> None:
        if centres:
            x, y = zip(*centres, strict=True)
            colours: dict[str, Any] = {"mfc": self.colours[fill], "mec": self.colours[edge]}
            self.ax.plot(
                x, y, "o", ms=self.points(2 * radius), mew=self.points(1), zorder=2, **colours
            )

    def arrow(self, start: Point, vector: Any, width: float) -> None:
        length = math.hypot(*vector)
        if length > self.pixel:
            head = min(3.4 * width * self.pixel, 0.5 * length)
            sizes: dict[str, Any] = {
                "width": min(width * self.pixel, head / 2),
                "head_width": head * 0.9,
                "head_length": head,
            }
            self.ax.arrow(
                *start,
                *vector,
                color=self.colours["ink"],
                lw=0,
                zorder=2,
                length_includes_head=True,
                **sizes,
            )


def round_below(value: float) -> float:
    """The largest 1, 2 or 5 times a power of ten that does not exceed the value."""
    power = 10.0 ** math.floor(math.log10(value))
    return max(step * power for step in (1, 2, 5) if step * power <= value * (1 + 1e-9))


def draw_legend(pen: Pen, centre: Point, look: Look, unit: float | None) -> None:
    """The phase wheel, the axes and the scale bar, one below the other."""
    pixel, x = pen.pixel, centre[0]
    y = centre[1] + 78 * pixel
    grid = np.linspace(-25, 25, 200)
    plane = grid + 1j * grid[:, None]
    opacity = np.clip(np.minimum(24 - abs(plane), abs(plane) - 14) * 4, 0, 1)
    ring = np.dstack([phase_colours(np.angle(plane), look.palette), opacity])
    extent = (x - 25 * pixel, x + 25 * pixel, y - 25 * pixel, y + 25 * pixel)
    pen.ax.imshow(ring, extent=extent, origin="lower", zorder=3, interpolation="bilinear")
    for text, dx, dy in (("0", 33, 0), ("π/2", 0, 33), ("π", -33, 0), ("−π/2", 0, -34)):
        pen.text(text, x + dx * pixel, y + dy * pixel, 11, "muted")

    y = centre[1] - 24 * pixel
    for name, direction in zip("xyz", look.camera[:2].T, strict=True):
        pen.arrow((x, y), direction * 28 * pixel, 1.5)
        length = math.hypot(*direction)
        offset = direction * (28 + 9 / length) if length > 0.15 else np.array([-8.0, -8.0])
        pen.text(name, x + offset[0] * pixel, y + offset[1] * pixel, 12, style="italic")

    y = centre[1] - 88 * pixel
    if unit is not None:
        per_pixel = unit / look.scale * pixel
        value = round_below(70 * per_pixel)
        half, tick = value / per_pixel * pixel / 2, 3 * pixel
        ends = [[(end, y - tick), (end, y + tick)] for end in (x - half, x + half)]
        pen.lines([[(x - half, y), (x + half, y)], *ends], "ink", 1.2)
        pen.text(f"|f| = {value:g}", x, y - 14 * pixel, 11, "muted")
