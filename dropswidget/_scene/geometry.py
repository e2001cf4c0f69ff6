"""The flat drawing around the droplets. A usual cell holds a radius of 1, and y points up."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

from .._core.arrays import Array
from .glyph import Glyph
from .marks import ANY_ZOOM, Box, Point
from .panel import Oscillator

CELL = 2.2
"""The distance at which two droplets of radius 1 cannot touch."""
ROW = 2.7
"""The distance between two rows of droplets, with a label between them."""
SPHERE_RADIUS = 2.4
LABEL_GAP = 0.33
LABEL_SIZE = 0.42
LABEL_PIXELS = 7.0
"""Between a droplet's outline and the top of its label."""
ONLY_SHADES, WITH_DROPLETS = (0.0, 24 / CELL), (24 / CELL, ANY_ZOOM)
"""Pixels a unit. A cell of a matrix below 24 pixels shows only its shade."""
SHADE_BEHIND = 0.45
"""How much of its shade a cell keeps behind a droplet, whose colours must stand out."""


def text_width(text: str, size: float = LABEL_SIZE) -> float:
    return len(text) * size * 0.55


class Text(NamedTuple):
    text: str
    x: float
    y: float
    room: float
    """The width that it may take. Renderers shrink it to fit."""
    role: str = "label"
    """Or "title", "axis", "note", "heading", which starts at x, or "node", on a disc."""
    names: str = ""
    """The key of its droplet. Renderers move it up to that droplet's outline."""
    slack: float = 0.0
    """Pixels that it may stay below, to keep in line with its neighbours."""

    def box(self, size: float = LABEL_SIZE) -> Box:
        is_node = self.role == "node"
        width, half = (
            (0.84, 0.42) if is_node else (min(self.room, text_width(self.text, size)), 0.57 * size)
        )
        left = self.x if self.role == "heading" else self.x - width / 2
        return left, self.y - half, left + width, self.y + half


class Bars(NamedTuple):
    title: str
    box: Box
    labels: list[str]
    values: Array
    """(bars, frames), from 0 to 1."""
    by_linearity: bool

    @property
    def top(self) -> float:
        """The share at the top of the chart, which holds for all frames."""
        return float(self.values.max()) or 1.0


class PlaneSpot(NamedTuple):
    """Where an oscillator's tile stands."""

    x: float
    y: float
    half: float
    pixel: float
    """The length of a pixel at the layout's own size."""
    panel: int
    oscillator: Oscillator
    has_bar: bool
    """Whether the colour bar stands below it."""


class Readout(NamedTuple):
    """A text with a number for each frame in the place of {}."""

    text: str
    x: float
    y: float
    values: Array


def _moved(box: Box, dx: float, dy: float) -> Box:
    return box[0] + dx, box[1] + dy, box[2] + dx, box[3] + dy


@dataclass
class Layout:
    discs: dict[str, tuple[float, float, float]] = field(default_factory=dict)
    """The centre and the reach of each glyph, by its key."""
    texts: list[Text] = field(default_factory=list)
    lines: list[Box] = field(default_factory=list)
    boxes: list[Box] = field(default_factory=list)
    tiles: dict[str, tuple[int, ...]] = field(default_factory=dict)
    """The glyphs that have a cell of a matrix, with their spins."""
    bars: list[Bars] = field(default_factory=list)
    planes: list[PlaneSpot] = field(default_factory=list)
    readouts: list[Readout] = field(default_factory=list)
    cells: list[Box] = field(default_factory=list)
    """The room of each operator side by side, so that a narrow screen can stack them."""
    frame: Box | None = None
    """Kept within the bounds, whatever is drawn."""
    footroom: float = 0.0
    """Kept free below every disc, so that the bounds hold still while labels move."""
    label_size: float = LABEL_SIZE
    preferred_unit: float | None = None

    def place(
        self,
        glyph: Glyph,
        x: float,
        y: float,
        label: str = "",
        room: float = CELL,
        reach: float = 0,
    ) -> None:
        """Put a droplet down, with its label below its own reach, or in a row below `reach`."""
        self.discs[glyph.key] = (x, y, glyph.reach)
        if label:
            self.footroom = LABEL_GAP + 0.24
            below, slack = y - max(glyph.extent, reach) - LABEL_GAP, 14.0 if reach else 0.0
            self.texts.append(Text(label, x, below, room - 0.1, "label", glyph.key, slack))

    def add(self, other: "Layout", dx: float, dy: float, prefix: str = "") -> None:
        self.discs |= {prefix + k: (x + dx, y + dy, r) for k, (x, y, r) in other.discs.items()}
        self.tiles |= {prefix + key: spins for key, spins in other.tiles.items()}
        self.footroom = max(self.footroom, other.footroom)
        self.texts += [
            text._replace(x=text.x + dx, y=text.y + dy, names=text.names and prefix + text.names)
            for text in other.texts
        ]
        self.lines += [_moved(line, dx, dy) for line in other.lines]
        self.boxes += [_moved(box, dx, dy) for box in other.boxes]
        self.bars += [bars._replace(box=_moved(bars.box, dx, dy)) for bars in other.bars]
        self.planes += [spot._replace(x=spot.x + dx, y=spot.y + dy) for spot in other.planes]
        self.readouts += [one._replace(x=one.x + dx, y=one.y + dy) for one in other.readouts]
        if other.frame:
            own = _moved(other.frame, dx, dy)
            lefts, bottoms, rights, tops = zip(own, self.frame or own, strict=True)
            self.frame = (min(lefts), min(bottoms), max(rights), max(tops))
            self.label_size = other.label_size if other.discs else self.label_size

    def by_cell(self, points: Sequence[Point]) -> list[tuple[Point, list[int]]]:
        """Points grouped by the operator in whose room they lie: the first one, and all indices.

        A narrow screen moves each mark along with the cell that its place lies in.
        """
        groups: dict[tuple[bool, ...], list[int]] = {}
        for index, (x, y) in enumerate(points):
            within = tuple(a + 0.01 < x < c - 0.01 and b < y <= d for a, b, c, d in self.cells)
            groups.setdefault(within, []).append(index)
        return [(points[indices[0]], indices) for indices in groups.values()]

    @property
    def bounds(self) -> Box:
        extents = [(x - r, y - r - self.footroom, x + r, y + r) for x, y, r in self.discs.values()]
        extents += [text.box(self.label_size) for text in self.texts] + self.boxes
        extents += [bars.box for bars in self.bars] + ([self.frame] if self.frame else [])
        extents += [(a + 0.4, d - 0.1, c - 0.4, d) for a, _, c, d in self.cells]
        lefts, bottoms, rights, tops = zip(*(extents or [(-1, -1, 1, 1)]), strict=True)
        margin = 0.12 if self.frame is None else self.label_size / 6
        return min(lefts) - margin, min(bottoms) - margin, max(rights) + margin, max(tops) + margin

    @property
    def pixels_per_unit(self) -> float:
        """The size at which the layout suits a notebook."""
        left, bottom, right, top = self.bounds
        width, height = right - left, top - bottom
        usual = max(min(88.0, 800 / width, 430 / height), min(30.0, 900 / width, 720 / height))
        return self.preferred_unit or usual

    @property
    def is_crowded(self) -> bool:
        """Whether a droplet could touch another one, or a text."""
        discs = np.array(list(self.discs.values())).reshape(-1, 3)
        centres, reaches = discs[:, :2], discs[:, 2]
        gaps = cdist(centres, centres) - reaches - reaches[:, None] + np.diag(2 * reaches + 1)
        boxes = np.array([text.box(self.label_size) for text in self.texts]).reshape(-1, 1, 4)
        outside = np.maximum(np.maximum(boxes[..., :2] - centres, centres - boxes[..., 2:]), 0)
        return bool((gaps < 0.05).any() or (np.linalg.norm(outside, axis=2) < reaches).any())
