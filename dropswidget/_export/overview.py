"""The cells and the bar charts of an overview. js/src/renderer/overview.ts draws the same."""

import math

import numpy as np

from .._scene.geometry import CELL, SHADE_BEHIND, SMALLEST_CELL, Chart
from .._scene.scene import Scene
from .pen import MUTED, Font, Pen


def only_shades(scene: Scene, pixel: float) -> bool:
    return CELL / pixel < SMALLEST_CELL and bool(scene.tiles)


def shade_strength(scene: Scene, pixel: float) -> float:
    return 1.0 if only_shades(scene, pixel) else SHADE_BEHIND


def draw_tiles(pen: Pen, scene: Scene, frame: int) -> None:
    is_small = only_shades(scene, pen.pixel)
    half = CELL / 2 - min(0.75 * pen.pixel, 0.05 * CELL)
    boxes = [(x - half, y - half, x + half, y + half) for (x, y), *_ in scene.tiles]
    shades = []
    for tile in scene.tiles:
        norms = scene.tile_norms(tile.items)
        is_shaded = is_small or (len(tile.spins) == 2 and not scene.has_beads)
        shades.append(
            math.sqrt(norms[min(frame, len(norms) - 1)] / tile.unit) if is_shaded else 0.0
        )
    pen.boxes(boxes, "band", 0)
    pen.boxes(boxes, "shade", 0, np.minimum(shades, 1) * shade_strength(scene, pen.pixel))


def _percent(share: float) -> str:
    return f"{100 * share:.0f}%" if share >= 0.005 else "<1%"


def draw_chart(pen: Pen, chart: Chart, frame: int, *, is_tilted: bool) -> None:
    pixel, (left, bottom, right, top) = pen.pixel, chart.box
    title = (
        f"{chart.title}, before rotation" if is_tilted and not chart.by_linearity else chart.title
    )
    pen.text(title, left, top - 7 * pixel, 11.5, Font(align="left"), right - left)
    floor, ceiling = bottom + 15 * pixel, top - 30 * pixel
    step, count = (right - left) / len(chart.labels), len(chart.labels)
    shares = chart.values[:, min(frame, chart.values.shape[1] - 1)].tolist()
    every = math.ceil((7 * len(chart.labels[0]) + 9) * pixel / step)
    bars = []
    for index, (label, share) in enumerate(zip(chart.labels, shares, strict=True)):
        x, height = left + (index + 0.5) * step, share / chart.top * (ceiling - floor)
        if share > 1e-6:
            bars.append((x - 0.38 * step, floor, x + 0.38 * step, floor + max(height, pixel)))
            if step > 24 * pixel:
                pen.text(_percent(share), x, floor + height + 7 * pixel, 10, MUTED, step)
        if (index - (0 if chart.by_linearity else count // 2)) % every == 0:
            pen.text(label, x, floor - 8 * pixel, 10, MUTED)
    if step <= 24 * pixel:
        pen.text(
            f"top: {_percent(chart.top)}", right, ceiling + 7 * pixel, 10, Font("muted", "right")
        )
    pen.boxes(bars, "accent" if chart.by_linearity else "muted", 0)
    pen.lines([(left, floor, right, floor)], "line", 1)
