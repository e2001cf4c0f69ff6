"""The boxes around groups of droplets, and the bonds between spins."""

from collections.abc import Iterator

import numpy as np

from ..marks import BoxMark, LineMark, Mark, apart
from ..scene import Scene


def marks(scene: Scene) -> Iterator[Mark]:
    layout = scene.layout
    for at, chosen in layout.by_cell([box[:2] for box in layout.boxes]):
        boxes = np.array(layout.boxes)[chosen] - np.tile(at, 2)
        yield BoxMark(at=at, boxes=boxes[None], colour="band", corner=5)
    for at, chosen in layout.by_cell([line[:2] for line in layout.lines]):
        ends = np.reshape(layout.lines, (-1, 2, 2))[chosen] - at
        yield LineMark(at=at, points=apart(ends), colour="line", width=1.5)
