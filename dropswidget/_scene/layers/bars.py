"""The bar charts of an overview: the squared norm by number of spins and by coherence order."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..geometry import Bars
from ..marks import ANY_ZOOM, BoxMark, LineMark, Mark, TargetMark, TextMark, still
from ..scene import Scene

_ROOM_FOR_A_NUMBER = 24
"""Pixels. Narrower bars have none on top."""


def _title(bars: Bars, pixel: float) -> Iterator[Mark]:
    left, _, right, top = bars.box
    title = TextMark(
        at=(left, top - 7 * pixel),
        text=bars.title,
        size=(11.5 * pixel, 9, 11.5),
        room=right - left,
        align="left",
    )
    if bars.by_linearity:
        yield title
    else:
        yield replace(title, unless="is_tilted")
        yield replace(title, text=f"{bars.title}, before rotation", when="is_tilted")


def _least_zoom(bars: Bars, index: int, step: float) -> float:
    """As the bars get narrow, only every second, fourth or eighth keeps its name."""
    place = abs(index - (0 if bars.by_linearity else len(bars.labels) // 2))
    every = place & -place  # The largest power of two that divides it.
    return (7 * len(bars.labels[0]) + 9) / (step * every) if place else 0.0


def _chart(bars: Bars, pixel: float) -> Iterator[Mark]:
    left, bottom, right, top = bars.box
    floor, ceiling = bottom + 15 * pixel, top - 30 * pixel
    step = (right - left) / len(bars.labels)
    middles = (np.arange(len(bars.labels)) + 0.5) * step
    heights = np.maximum(bars.values / bars.top * (ceiling - floor), pixel)
    heights[bars.values <= 1e-6] = np.nan
    edges = np.broadcast_arrays(middles - 0.38 * step, 0.0, middles + 0.38 * step, heights.T)
    yield BoxMark(
        at=(left, floor),
        boxes=np.stack(edges, axis=-1),
        colour="accent" if bars.by_linearity else "muted",
    )
    yield LineMark(at=(left, floor), points=still([(0, 0), (right - left, 0)]), colour="line")

    small = TextMark(text="", size=(10 * pixel, 8, 10), colour="muted")
    with_numbers = _ROOM_FOR_A_NUMBER / step
    yield replace(
        small,
        at=(right, ceiling + 7 * pixel),
        text=f"full height: {bars.top:.0%}",
        align="right",
        zooms=(0, with_numbers),
    )
    for index, (label, shares) in enumerate(zip(bars.labels, bars.values, strict=True)):
        x, percent = left + middles[index], 100 * shares
        zooms = (_least_zoom(bars, index, step), ANY_ZOOM)
        yield replace(small, at=(x, floor - 8 * pixel), text=label, zooms=zooms)
        if (is_told := percent >= 0.05).any():
            rise = np.where(is_told, heights[index] + 7 * pixel, np.nan)
            yield replace(
                small,
                at=(x, floor),
                text="{}%",
                point=np.multiply.outer(rise, [[0, 1, 0]]),
                value=np.where(percent < 0.95, percent.round(1), percent.round()),
                room=0.85 * step,
                zooms=(with_numbers, ANY_ZOOM),
            )
        if bars.by_linearity:
            box = (-step / 2, -15 * pixel, step / 2, top - floor - 16 * pixel)
            yield TargetMark(at=(x, floor), box=box, glyphs=[], linearity=index, share=shares)


def marks(scene: Scene) -> Iterator[Mark]:
    for bars in scene.layout.bars:
        pixel = 1 / scene.layout.pixels_per_unit
        yield from _title(bars, pixel)
        yield from _chart(bars, pixel)
