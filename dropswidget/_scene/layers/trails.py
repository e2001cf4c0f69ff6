"""The path of the tip of a spin's red lobe: strong up to the present frame, and faint beyond."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..._basis.angular import spin_tensor
from ..._core.arrays import Array
from ..glyph import Glyph
from ..marks import DotMark, LineMark, Mark, pixels
from ..scene import Scene

_SMOOTH_UP_TO = 400
"""Frames. More lie close enough together as they are."""


def smoothed(tips: Array) -> Array:
    """(frames, points, 3): a curve to each tip from the one before. Jumps and kinks stay."""
    if len(tips) > _SMOOTH_UP_TO:
        return tips[:, None]
    steps = np.diff(tips, axis=0, prepend=tips[:1])
    lengths = np.linalg.norm(steps, axis=1, keepdims=True)
    bends = [np.roll(steps, 1, axis=0) - steps, np.roll(steps, -1, axis=0) - steps]
    before, after = (b * (np.linalg.norm(b, axis=1, keepdims=True) < 0.8 * lengths) for b in bends)
    s = np.array([[1 / 3], [2 / 3], [1]])
    # Catmull and Rom's spline, as a detour from the straight step.
    detour = s * (1 - s) * ((1 - s) * before[:, None] - s * after[:, None]) / 2
    return np.asarray(tips[:, None] - (1 - s) * steps[:, None] + detour)


def _reach(glyph: Glyph, tips: Array) -> float:
    """How much further than its rank 1 the lobe of a larger spin's coherent state ends."""
    if (levels := max(glyph.ranks) + 1) == 2:
        return 1.0
    lobes = [spin_tensor(levels, j, 0)[0, 0] * math.sqrt(2 * j + 1) for j in range(levels)]
    longest = np.linalg.norm(tips, axis=1).max() or 1.0
    return float(min(sum(lobes) / lobes[1], glyph.radius / glyph.unit / longest))


def marks(scene: Scene) -> Iterator[Mark]:
    for glyph in scene.glyphs:
        panel = scene.panels[glyph.panel]
        is_vector = len(glyph.tag.spins) == 1 and 1 in glyph.ranks
        is_large = len(panel.kept) == 1 and len(glyph.ranks) > 1 and not glyph.bead
        is_usual = glyph.values.shape[1] > 1 if is_large else panel.form == "sphere"
        is_wanted = is_usual if scene.options.trails is None else scene.options.trails
        if not (is_wanted and is_vector and glyph.anchor and glyph.radius) or glyph.is_pale:
            continue
        # In a sphere, the trail keeps one scale even if the droplet does not.
        gains = panel.gains if panel.form == "sphere" else None
        tips = glyph.tips if gains is None else glyph.tips * gains[:, None]
        tips = tips * (glyph.bead or 1) * _reach(glyph, tips)
        trail = LineMark(
            at=glyph.centre,
            points=smoothed(tips),
            space="turned" if panel.turns else "fixed",
            grows=not glyph.bead,
            level="around",
            zooms=scene.glyph_zooms,
        )
        yield replace(trail, through="all", colour="muted", opacity=0.4)
        yield replace(trail, through="past", width=1.6)
        yield DotMark(
            at=trail.at,
            point=tips[:, None],
            space=trail.space,
            grows=trail.grows,
            level="over",
            zooms=trail.zooms,
            radius=pixels(4 if panel.form == "sphere" else 2.5),
            edge="paper",
        )
