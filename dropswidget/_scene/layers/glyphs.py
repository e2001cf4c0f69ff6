"""The droplets, or the beads."""

from collections.abc import Iterator

from ..marks import GlyphMark, Mark
from ..scene import Scene


def marks(scene: Scene) -> Iterator[Mark]:
    placed = [index for index, glyph in enumerate(scene.glyphs) if glyph.anchor]
    pale = [index for index in placed if scene.glyphs[index].is_pale]
    if pale:
        yield GlyphMark(glyphs=pale, rings=False, opacity=0.3)
    solid = [index for index in placed if index not in pale]
    yield GlyphMark(glyphs=solid, rings=not scene.tiles, zooms=scene.glyph_zooms)
