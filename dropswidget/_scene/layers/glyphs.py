"""The droplets, or the beads."""

from collections.abc import Iterator

from ..marks import GlyphMark, Mark
from ..scene import Scene


def marks(scene: Scene) -> Iterator[Mark]:
    placed = [index for index, item in enumerate(scene.items) if item.anchor]
    yield GlyphMark(items=placed, rings=not scene.tiles, zooms=scene.glyph_zooms)
