"""The legend of a still picture. js/src/renderer/legend.ts draws the same."""

import math
from collections.abc import Callable
from functools import lru_cache, partial

import numpy as np
from PIL import ImageColor

from .._core.arrays import Array
from .._core.units import round_below
from .._scene.geometry import Point
from .._scene.options import Look
from .._scene.palettes import bead_colours, phase_colours
from .._scene.scene import Ramp, Scene
from .overview import only_shades, shade_strength
from .pen import MUTED, Font, Pen

Part = tuple[float, Callable[[Pen, float, float], None]]
"""Its height in pixels, and how to draw it around a point."""


def _bytes(colours: Array, opacity: Array) -> Array:
    return np.asarray((np.dstack([colours, opacity]) * 255 + 0.5).astype(np.uint8))


@lru_cache(maxsize=4)
def _ring(palette: str) -> Array:
    grid = np.linspace(-25, 25, 150)
    plane = grid + 1j * grid[:, None]
    opacity = np.clip(np.minimum(24 - abs(plane), abs(plane) - 14) * 3, 0, 1)
    return _bytes(phase_colours(np.angle(plane), palette), opacity)


def _wheel(look: Look, pen: Pen, x: float, y: float) -> None:
    pixel = pen.pixel
    pen.image(_ring(look.palette), (x - 25 * pixel, y - 25 * pixel, x + 25 * pixel, y + 25 * pixel))
    for text, dx, dy in (("0", 33, 0), ("π/2", 0, 33), ("π", -33, 0), ("−π/2", 0, -34)):
        pen.text(text, x + dx * pixel, y + dy * pixel, 11, MUTED)


def _axes(look: Look, pen: Pen, x: float, y: float) -> None:
    y -= 6 * pen.pixel
    for name, direction in zip("xyz", look.camera[:2].T, strict=True):
        pen.arrow((x, y), direction * 28 * pen.pixel, 1.5)
        length = math.hypot(*direction)
        dx, dy = direction * (28 + 9 / length) if length > 0.15 else (-8.0, -8.0)
        pen.text(name, x + dx * pen.pixel, y + dy * pen.pixel, 12, Font(italic=True))


def _scale(unit: float, pen: Pen, x: float, y: float) -> None:
    value = round_below(70 * unit * pen.pixel)
    half, tick, y = value / unit / 2, 3 * pen.pixel, y + 8 * pen.pixel
    ends = [(end, y - tick, end, y + tick) for end in (x - half, x + half)]
    pen.lines([(x - half, y, x + half, y), *ends], "ink", 1.2)
    pen.text(f"|f| = {value:g}", x, y - 14 * pen.pixel, 11, MUTED)


def _ramp(ramp: Ramp, scene: Scene, look: Look, pen: Pen, x: float, y: float) -> None:
    gain = scene.gain_at(look.frame)
    pixel, shares = pen.pixel, np.tile(np.linspace(0, 1, 128), (2, 1))
    if ramp.name == "shade":
        band, shade = (np.divide(ImageColor.getrgb(pen.colours[c]), 255) for c in ("band", "shade"))
        colours = band + shares[..., None] * shade_strength(scene, pixel) * (shade - band)
    else:
        colours, gain = bead_colours(2 * shares - 1, look.palette, ramp.name), gain / look.scale
    pen.image(
        _bytes(colours, shares * 0 + 1),
        (x - 38 * pixel, y - 5 * pixel, x + 38 * pixel, y + 5 * pixel),
    )
    pen.text(ramp.title, x, y + 14 * pixel, 11, MUTED, 108 * pixel)
    for tick, dx in zip(ramp.ticks, (-38, 0, 38), strict=True):
        text = f"{tick * gain:.{2 if dx else 1}g}".replace("-", "−")
        pen.text(text, x + dx * pixel, y - 14 * pixel, 10, MUTED, 33 * pixel)


def legend_parts(scene: Scene, look: Look) -> list[Part]:
    gain = scene.gain_at(look.frame)
    parts: list[Part] = [] if scene.has_beads else [(94, partial(_wheel, look))]
    parts.append((100, partial(_axes, look)))
    if scene.unit is not None and not only_shades(scene, 1 / scene.layout.pixels_per_unit):
        parts.append((56, partial(_scale, scene.unit * gain / look.scale)))
    return parts + [(56, partial(_ramp, ramp, scene, look)) for ramp in scene.ramps]


def draw_legend(pen: Pen, centre: Point, parts: list[Part]) -> None:
    y = centre[1] + sum(height for height, _ in parts) / 2 * pen.pixel
    for height, draw in parts:
        draw(pen, centre[0], y - height / 2 * pen.pixel)
        y -= height * pen.pixel
