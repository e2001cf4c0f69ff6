"""Each oscillator's tile: its Wigner function with axes, and the trail of ⟨x⟩ and ⟨p⟩."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..._core.units import round_below, short
from ..geometry import PlaneSpot
from ..marks import DotMark, FieldMark, LineMark, Mark, SwatchMark, TextMark, apart, pixels, still
from ..scene import Scene
from .trails import smoothed

_STILL = 0.02
"""A mean that moves through less of the range leaves no trail."""


def _axes(spot: PlaneSpot, reach: float, note: TextMark) -> Iterator[Mark]:
    x, y, half, pixel, *_ = spot
    step = round_below(reach / 1.6)
    ticks = step * np.arange(-int(reach / step), int(reach / step) + 1)
    corners = half * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)])
    yield LineMark(at=(x, y), points=still(corners), colour="line")
    dashes = np.array([[(t, -half), (t, -half - 4 * pixel)] for t in ticks * half / reach])
    yield LineMark(at=(x, y), points=apart([*dashes, *dashes[..., ::-1]]), colour="muted")
    for value in ticks:
        place, text = value * half / reach, short(value)
        yield replace(note, at=(x + place, y - half - 12 * pixel), text=text)
        yield replace(note, at=(x - half - 7 * pixel, y + place), text=text, align="right")
    name = replace(note, size=(13 * pixel, 9, 14), colour="ink", style="italic")
    yield replace(name, at=(x, y - half - 27 * pixel), text="x")
    yield replace(name, at=(x - half - 33 * pixel, y), text="p")


def _colour_bar(spot: PlaneSpot, peak: float, note: TextMark) -> Iterator[Mark]:
    x, y, half = spot.x, spot.y - spot.half - 54 * spot.pixel, min(0.4 * spot.half, 55 * spot.pixel)
    yield SwatchMark(at=(x, y), ramp="wigner", extent=(half, 4 * spot.pixel))
    end = replace(note, digits=2, per_scale=True)
    gap = half + 6 * spot.pixel
    yield replace(end, at=(x - gap, y), text="W = {}", value=np.array([-peak]), align="right")
    yield replace(end, at=(x + gap, y), text="{}", value=np.array([peak]), align="left")


def _trail(spot: PlaneSpot, reach: float, wish: bool | None) -> Iterator[Mark]:
    path = spot.oscillator.plane.path
    if not (np.ptp(path, axis=0).max() > _STILL * reach if wish is None else wish):
        return
    points = np.column_stack([path.clip(-reach, reach) * spot.half / reach, np.zeros(len(path))])
    trail = LineMark(at=(spot.x, spot.y), points=smoothed(points), level="over")
    yield replace(trail, through="all", colour="muted", opacity=0.25)
    yield replace(trail, through="past", width=1.2, opacity=0.75)
    yield DotMark(at=trail.at, point=points[:, None], level="over", radius=pixels(3), edge="paper")


def marks(scene: Scene) -> Iterator[Mark]:
    for spot in scene.layout.planes:
        x, y, half, pixel, panel, oscillator, has_bar = spot
        alike = [o for o in scene.layout.planes if scene.options.common_scale or o.panel == panel]
        peak = max(other.oscillator.plane.peak for other in alike)
        number = oscillator.number
        reach = max(o.oscillator.plane.reach for o in alike if o.oscillator.number == number)
        note = TextMark(text="", size=(11 * pixel, 9, 11.5), colour="muted")
        yield FieldMark(
            at=(x, y),
            name=f"{scene.panels[panel].title} {oscillator.title}".strip(),
            terms=oscillator.plane.terms,
            step=oscillator.plane.step,
            half=half,
            reach=reach,
            peak=peak,
        )
        yield from _axes(spot, reach, note)
        yield from _trail(spot, reach, scene.options.trails)
        title = TextMark(text=oscillator.title, size=(13 * pixel, 11, 14), room=2 * half)
        yield replace(title, at=(x, y + half + 12 * pixel))
        still_here = "not turned: rotations act on spins"
        inside = (x, y + half - 10 * pixel)
        yield replace(note, at=inside, text=still_here, room=1.9 * half, when="is_turned")
        if has_bar:
            yield from _colour_bar(spot, peak, note)
