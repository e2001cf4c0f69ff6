"""A Bloch arrow inside each droplet of one spin, to the tip of its rank 1."""

from collections.abc import Iterator

import numpy as np

from ..marks import LineMark, Mark
from ..scene import Scene


def marks(scene: Scene) -> Iterator[Mark]:
    for index, glyph in enumerate(scene.glyphs):
        is_vector = len(glyph.tag.spins) == 1 and 1 in glyph.ranks
        if is_vector and glyph.anchor and glyph.radius and not (glyph.bead or glyph.is_pale):
            yield LineMark(
                at=glyph.centre,
                points=np.stack([0 * glyph.tips, glyph.tips], axis=1),
                space="turned" if scene.panels[glyph.panel].turns else "fixed",
                grows=True,
                width=2.5,
                has_head=True,
                inside=index,
                when="bloch_arrows",
                zooms=scene.glyph_zooms,
            )
