"""On the sphere of a squeezed spin: one standard deviation of J around its mean direction."""

from collections.abc import Iterator

import numpy as np

from ..._drops.spread import squeezing_of
from ..geometry import SPHERE_RADIUS
from ..marks import LineMark, Mark, TextMark
from ..scene import Scene

_ANGLES = np.linspace(0, 2 * np.pi, 65)
_CIRCLE = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])


def marks(scene: Scene) -> Iterator[Mark]:
    for glyph in scene.glyphs:
        panel = scene.panels[glyph.panel]
        if panel.form != "sphere" or panel.levels == 2 or not glyph.anchor:
            continue
        states = panel.drops.scaled(1 if panel.gains is None else panel.gains).source.matrices()
        if (spread := squeezing_of(states)) is None:
            continue
        # J / j is an angle on the sphere, which a wide ellipse must follow.
        angles = np.minimum(2 * spread.deviations / (panel.levels - 1), np.pi / 2)
        offsets = _CIRCLE @ (angles[:, :, None] * spread.axes)
        sizes = np.linalg.norm(offsets, axis=2, keepdims=True)
        points = np.cos(sizes) * spread.direction[:, None] + np.sinc(sizes / np.pi) * offsets
        yield LineMark(
            at=glyph.centre,
            points=SPHERE_RADIUS * points,
            space="turned" if panel.turns else "fixed",
            grows=True,
            level="around",
            colour="accent",
            width=1.8,
        )
        x, y = glyph.centre
        yield TextMark(
            at=(x + 0.62 * SPHERE_RADIUS, y - 1.06 * SPHERE_RADIUS),
            text="uncertainty ΔJ",
            size=(0.3, 9, 12),
            colour="accent",
        )
