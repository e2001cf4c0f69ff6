"""The phase wheel, the axes, the scale bar and the colour bars, in pixels."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..._core.arrays import Array
from ..geometry import ONLY_SHADES, SHADE_BEHIND, WITH_DROPLETS
from ..marks import LegendPart, LineMark, Mark, RulerMark, SwatchMark, TextMark, pixels, still
from ..scene import Scene

_NOTE = TextMark(text="", size=pixels(11), colour="muted")
_BAR = (38.0, 5.0)


def _wheel() -> LegendPart:
    names = {"0": (32, 0), "π/2": (0, 33), "π": (-32, 0), "−π/2": (0, -34)}
    texts = [replace(_NOTE, text=text, at=at) for text, at in names.items()]
    return LegendPart(94, [SwatchMark(ramp="phase", extent=(24, 24)), *texts])


def _signs() -> LegendPart:
    marks = list[Mark]()
    for ramp, text, y in (("positive", "positive", 9), ("negative", "negative", -9)):
        marks.append(SwatchMark(at=(-30, y), ramp=ramp, extent=(5, 5)))
        marks.append(replace(_NOTE, text=text, at=(-21, y), align="left"))
    return LegendPart(50, marks)


def _axes() -> LegendPart:
    marks = list[Mark]()
    name = TextMark(at=(0, -6), text="", size=pixels(12), space="fixed", style="italic", beyond=9)
    for text, tip in zip("xyz", 28 * np.eye(3), strict=True):
        shaft = still([0 * tip, tip])
        marks.append(LineMark(at=name.at, points=shaft, space="fixed", width=1.5, has_head=True))
        marks.append(replace(name, text=text, point=still([tip])))
    return LegendPart(100, marks)


def _bar(swatches: list[Mark], title: str, ticks: Array, *, per_scale: bool) -> LegendPart:
    """`ticks` are the values at its two ends and its middle, for each frame."""
    tick = replace(_NOTE, text="{}", size=pixels(10), room=33, per_scale=per_scale)
    numbers = [
        replace(tick, at=(side * _BAR[0], -14), value=values, digits=2 if side else 1)
        for side, values in zip((-1, 0, 1), ticks, strict=True)
    ]
    return LegendPart(56, [*swatches, replace(_NOTE, at=(0, 14), text=title, room=104), *numbers])


def _bead_ramps(scene: Scene) -> Iterator[tuple[str, str, float]]:
    """The name of each ramp in use, its title, and the value at its end."""
    is_state = all(panel.is_state for panel in scene.panels)
    titles = {"correlation": "expectation value" if is_state else "value", "connected": "connected"}
    is_shared = len(set(scene.units)) == 1
    for name, title in titles.items():
        if any(glyph.ramp == name and not glyph.off_scale for glyph in scene.glyphs):
            yield (name, title, scene.units[0]) if is_shared else (name, "of each largest", 1.0)
    if any(glyph.bead and glyph.off_scale for glyph in scene.glyphs):
        yield "correlation", "Wigner ÷ its peak", 1.0


def parts(scene: Scene) -> Iterator[LegendPart]:
    gains = np.ones(1) if scene.panels[0].gains is None else scene.panels[0].gains
    if not scene.has_beads:
        yield _signs() if scene.is_real else _wheel()
    yield _axes()
    if len(set(scene.units)) == 1 and not scene.has_beads:
        per_unit = scene.units[0] * gains
        ruler = RulerMark(at=(0, 8), text="|f| = {}", per_unit=per_unit, zooms=scene.glyph_zooms)
        yield LegendPart(56, [ruler])
    for name, title, end in _bead_ramps(scene):
        ticks = np.outer([-end, 0, end], gains)
        yield _bar([SwatchMark(ramp=name, extent=_BAR)], title, ticks, per_scale=True)
    pairs = [tile for tile in scene.tiles if len(tile.spins) == 2 and tile.norms.any()]
    if pairs and not scene.has_beads:
        full = SwatchMark(ramp="shade", extent=_BAR, zooms=ONLY_SHADES)
        pale = replace(full, opacity=SHADE_BEHIND, zooms=WITH_DROPLETS)
        ticks = np.outer([0, 1 / 4, 1], pairs[0].unit * gains)
        yield _bar([full, pale], "norm of a droplet", ticks, per_scale=False)
