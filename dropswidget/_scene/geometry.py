"""The flat drawing around the droplets. A usual cell holds a radius of 1, and y points up."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

from .pieces import Piece

Point = tuple[float, float]
Box = tuple[float, float, float, float]
"""Left, bottom, right, top."""

CELL = 2.2
"""The distance at which two droplets of radius 1 cannot touch."""
ROW = 2.7
"""The same with a label between them."""
LABEL_GAP = 0.33
LABEL_SIZE = 0.42


class TextRule(NamedTuple):
    """Its size is `share` of the scene's labels, and from `least` to `most` pixels."""

    share: float = 1.0
    least: float = 0.0
    most: float = 15.0
    colour: str = "ink"
    align: str = "center"
    bold: bool = False

    def size(self, label_pixels: float) -> float:
        return min(max(self.share * label_pixels, self.least), self.most)


TEXT_RULES = {
    "label": TextRule(),
    "heading": TextRule(colour="muted", align="left"),
    "node": TextRule(share=0.85, most=13.0),
    "title": TextRule(least=13.0, bold=True),
}


def text_width(text: str) -> float:
    return len(text) * LABEL_SIZE * 0.55


class Text(NamedTuple):
    text: str
    x: float
    y: float
    room: float
    """The width that it may take. Renderers shrink it to fit."""
    role: str = "label"
    """label, heading (starts at x), node (on a disc) or title."""

    @property
    def box(self) -> Box:
        is_node = self.role == "node"
        width, half = (0.84, 0.42) if is_node else (min(self.room, text_width(self.text)), 0.24)
        left = self.x if self.role == "heading" else self.x - width / 2
        return left, self.y - half, left + width, self.y + half


@dataclass
class Layout:
    discs: dict[str, tuple[float, float, float]] = field(default_factory=dict)
    """The centre and the reach of each piece, by its key."""
    texts: list[Text] = field(default_factory=list)
    lines: list[Box] = field(default_factory=list)
    boxes: list[Box] = field(default_factory=list)
    cells: list[Box] = field(default_factory=list)
    """The room of each operator side by side, so that a narrow screen can stack them."""
    footroom: float = 0.0
    """Kept free below every disc, so that the bounds hold still while labels move."""

    def place(
        self,
        piece: Piece,
        x: float,
        y: float,
        label: str = "",
        room: float = CELL,
        reach: float = 0,
    ) -> None:
        """Put a droplet down, with its label just below its own reach or a larger one."""
        self.discs[piece.key] = (x, y, piece.reach)
        if label:
            self.footroom = LABEL_GAP + 0.24
            self.texts.append(Text(label, x, y - max(piece.extent, reach) - LABEL_GAP, room - 0.1))

    def add(self, other: "Layout", dx: float, dy: float, prefix: str = "") -> None:
        self.discs |= {prefix + k: (x + dx, y + dy, r) for k, (x, y, r) in other.discs.items()}
        self.footroom = max(self.footroom, other.footroom)
        self.texts += [text._replace(x=text.x + dx, y=text.y + dy) for text in other.texts]
        self.lines += [(a + dx, b + dy, c + dx, d + dy) for a, b, c, d in other.lines]
        self.boxes += [(a + dx, b + dy, c + dx, d + dy) for a, b, c, d in other.boxes]

    @property
    def bounds(self) -> Box:
        extents = [(x - r, y - r - self.footroom, x + r, y + r) for x, y, r in self.discs.values()]
        extents += [text.box for text in self.texts] + self.boxes
        extents += [(a + 0.4, d - 0.1, c - 0.4, d) for a, _, c, d in self.cells]
        lefts, bottoms, rights, tops = zip(*(extents or [(-1, -1, 1, 1)]), strict=True)
        return min(lefts) - 0.12, min(bottoms) - 0.12, max(rights) + 0.12, max(tops) + 0.12

    @property
    def pixels_per_unit(self) -> float:
        """The size at which the layout suits a notebook."""
        left, bottom, right, top = self.bounds
        width, height = right - left, top - bottom
        return max(min(88.0, 800 / width, 450 / height), min(30.0, 900 / width, 720 / height))

    @property
    def is_crowded(self) -> bool:
        """Whether a droplet could touch another one, or a text."""
        discs = np.array(list(self.discs.values())).reshape(-1, 3)
        centres, reaches = discs[:, :2], discs[:, 2]
        gaps = cdist(centres, centres) - reaches - reaches[:, None] + np.diag(2 * reaches + 1)
        boxes = np.array([text.box for text in self.texts]).reshape(-1, 1, 4)
        outside = np.maximum(np.maximum(boxes[..., :2] - centres, centres - boxes[..., 2:]), 0)
        return bool((gaps < 0.05).any() or (np.linalg.norm(outside, axis=2) < reaches).any())

    def clear_labels(self) -> None:
        """Cut the lines where they would strike through a label."""
        for left, bottom, right, top in (t.box for t in self.texts if t.role == "label"):
            kept = []
            for x, y, x2, y2 in self.lines:
                dx, dy = (x2 - x) or 1e-9, (y2 - y) or 1e-9
                across = sorted([(left - 0.05 - x) / dx, (right + 0.05 - x) / dx])
                along = sorted([(bottom - y) / dy, (top - y) / dy])
                enter, leave = max(across[0], along[0], 0), min(across[1], along[1], 1)
                spans = [(0, enter), (leave, 1)] if enter < leave else [(0.0, 1.0)]
                kept += [
                    (x + a * dx, y + a * dy, x + b * dx, y + b * dy) for a, b in spans if a < b
                ]
            self.lines = kept
