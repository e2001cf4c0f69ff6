"""A Bloch arrow inside each droplet of one spin, to the tip of its rank 1."""

from collections.abc import Iterator

import numpy as np

from ..marks import LineMark, Mark
from ..scene import Scene


def marks(scene: Scene) -> Iterator[Mark]:
    for index, item in enumerate(scene.items):
        is_vector = len(item.piece.tag.spins) == 1 and 1 in item.piece.ranks
        if is_vector and item.anchor and item.radius and not (item.bead or item.is_pale):
            yield LineMark(
                at=item.centre,
                points=np.stack([0 * item.tips, item.tips], axis=1),
                space="turned" if scene.panels[item.panel].turns else "fixed",
                grows=True,
                width=2.5,
                has_head=True,
                inside=index,
                when="bloch_arrows",
                zooms=scene.glyph_zooms,
            )
