"""The norms of the droplets on screen."""

import numpy as np

from ..._core.arrays import Array, norms
from ..._scene.curves import Curve, Plot
from ..._scene.glyph import Glyph
from ..._scene.scene import Scene
from ..content import Content
from .kind import CurveKind

_MOST, _FEW = 24, 6
_MOST_TILES = 6


def _norms_of(glyphs: list[Glyph], scene: Scene, frames: int) -> Array:
    gains = scene.panels[glyphs[0].panel].gains
    sizes = norms(np.vstack([glyph.values for glyph in glyphs]))
    return np.broadcast_to(sizes * (1 if gains is None else gains), frames)


def _totals(content: Content, scene: Scene) -> Plot:
    """An overview has too many droplets for a curve each."""
    curves = []
    for index, panel in enumerate(scene.panels):
        for count, name in ((1, "all single spins"), (2, "all pairs")):
            own = [glyph for glyph in scene.glyphs if glyph.panel == index and glyph.anchor]
            if glyphs := [glyph for glyph in own if len(glyph.tag.spins) == count]:
                curves.append(
                    Curve(name, _norms_of(glyphs, scene, content.frames), panel.title, axis="norm")
                )
    return Plot(curves)


def _plot(content: Content, scene: Scene) -> Plot:
    if len(scene.tiles) > _MOST_TILES:
        return _totals(content, scene)
    curves = [
        Curve(
            glyph.title,
            _norms_of([glyph], scene, content.frames),
            scene.panels[glyph.panel].title,
            family="norm",
            row=glyph.title,
            axis="norm",
        )
        for glyph in scene.glyphs
        if glyph.radius and not (glyph.off_scale or glyph.is_pale)
    ]
    most = _FEW if scene.page or content.source.frame_counts else _MOST
    largest = np.argsort([-curve.values.max() for curve in curves], kind="stable")[:most]
    notes = [f"The {most} largest of {len(curves):,}."] if len(curves) > most else []
    notes += ["Of the beads' values."] if scene.has_beads else []
    return Plot([curves[index] for index in np.sort(largest)], notes)


def _why_not(content: Content) -> str:
    has_droplets = any(operator.of_kind("spin", "qubit", "dicke") for operator in content.operators)
    return content.why_no_droplets or ("" if has_droplets else "An oscillator has no droplets.")


NORMS = CurveKind("Norms of the droplets", _plot, _why_not)
