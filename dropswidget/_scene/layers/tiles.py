"""The cells of an overview, shaded by the norms of their droplets."""

from collections.abc import Iterator

import numpy as np

from ..geometry import CELL, ONLY_SHADES, SHADE_BEHIND, WITH_DROPLETS
from ..marks import BoxMark, Mark, TargetMark
from ..scene import Scene


def marks(scene: Scene) -> Iterator[Mark]:
    half = CELL / 2 - min(0.75 / scene.layout.pixels_per_unit, 0.05 * CELL)
    box = (-half, -half, half, half)
    for at, chosen in scene.layout.by_cell([tile.centre for tile in scene.tiles]):
        tiles = [scene.tiles[index] for index in chosen]
        boxes = np.tile([tile.centre for tile in tiles], 2)[None] - np.tile(at, 2) + box
        shades = np.minimum(np.sqrt([tile.norms / tile.unit for tile in tiles]), 1).T
        yield BoxMark(at=at, boxes=boxes, colour="band")
        yield BoxMark(at=at, boxes=boxes, colour="shade", shades=shades, zooms=ONLY_SHADES)
        if not scene.has_beads:
            are_pairs = [len(tile.spins) == 2 for tile in tiles]
            yield BoxMark(
                at=at,
                boxes=boxes[:, are_pairs],
                colour="shade",
                shades=shades[:, are_pairs],
                opacity=SHADE_BEHIND,
                zooms=WITH_DROPLETS,
            )
    for tile in scene.tiles:
        yield TargetMark(at=tile.centre, box=box, glyphs=tile.glyphs, spins=tile.spins)
