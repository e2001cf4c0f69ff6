"""The sphere around a lone spin's droplet. The red lobe of a pure qubit just touches it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..geometry import SPHERE_RADIUS
from ..marks import ANY_ZOOM, DotMark, LineMark, Mark, TextMark, apart, still
from ..scene import Scene

_ANGLES = np.linspace(0, 2 * np.pi, 97)
_CIRCLE = SPHERE_RADIUS * np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES), 0 * _ANGLES])
_X, _Y, _Z = SPHERE_RADIUS * np.eye(3)


def marks(scene: Scene) -> Iterator[Mark]:
    for glyph in scene.glyphs:
        if scene.panels[glyph.panel].form != "sphere" or not glyph.anchor:
            continue
        at, radius = glyph.centre, (SPHERE_RADIUS, 0, ANY_ZOOM)
        yield DotMark(at=at, radius=radius, grows=True, colour="band", edge="line")
        axes = apart([(-end, end) for end in (_X, _Y, _Z)])
        line = LineMark(at=at, points=axes, space="fixed", grows=True, colour="line")
        yield line
        circles = apart([np.roll(_CIRCLE, turn, axis=1) for turn in range(3)])
        yield replace(line, points=circles, level="around", opacity=0.7)
        name = TextMark(
            at=at, text="", size=(0.42, 10, 15), space="fixed", grows=True, level="over"
        )
        if scene.panels[glyph.panel].levels > 2:
            # A thin lobe would hide behind a disc.
            for text, end in zip("xyz", (1.35 * _X, 1.1 * _Y, 1.07 * _Z), strict=True):
                yield replace(name, text=text, point=still([end]), beyond=11, style="italic")
            yield replace(line, points=still([_X, 1.35 * _X]))
            continue
        for text, end in {"|0⟩": _Z, "|1⟩": -_Z}.items():
            yield replace(name, text=text, point=still([1.05 * end]), beyond=13)
        disc = DotMark(at=at, radius=(0.27, 7.5, 9.5), colour="paper", edge="line")
        disc = replace(disc, space="fixed", grows=True, level="over")
        for text, end in {"x": _X, "y": _Y}.items():
            # A lobe often lies behind these two, so each has a disc of its own.
            yield replace(disc, point=still([end]))
            yield replace(name, text=text, point=still([end]), size=(0.36, 10, 13), style="italic")
