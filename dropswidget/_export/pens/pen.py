"""Flat drawing in scene units, with sizes in pixels of the live view. Later lies on top."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._core.arrays import Array
from ..._scene.marks import Box, Point


class Font(NamedTuple):
    colour: str = "ink"
    align: str = "center"
    style: str = "plain"
    halo: bool = False
    """Whether it clears the lines behind it."""


INK, MUTED = Font(), Font("muted")


SPRITE_GRID = 3
"""Sprites start and end on multiples of this, which are whole pixels at two thirds the size."""


class Sprite(NamedTuple):
    rgba: Array
    """Bytes with the lowest row first."""
    column: int
    row: int


class Pen(ABC):
    resolution: float
    """Pixels of an image for one unit of the scene."""
    detail: float
    """The same for the outline of a droplet, which need not be finer than the eye sees."""

    def __init__(self, colours: Mapping[str, str], pixel: float) -> None:
        self._theme, self.pixel = colours, pixel

    def colour(self, name: str) -> str:
        """The theme's colour of this name; a colour in hex stays as it is."""
        return self._theme.get(name, name)

    def text(
        self, text: str, x: float, y: float, size: float, font: Font = INK, room: float = math.inf
    ) -> None:
        """Write text, which shrinks to fit its room."""
        if text := " ".join(text.split()):
            ems = self._ems(text, font) if room < len(text) * size * self.pixel else 0
            self._text(text, x, y, min(size, room / self.pixel / ems) if ems else size, font)

    def width(self, text: str, size: float, font: Font) -> float:
        return self._ems(text, font) * size

    def advance(self, text: str, size: float, font: Font) -> float:
        """How far a text moves what follows it."""
        return self._ems(text, font) * size

    def lines(self, segments: Sequence[Box], colour: str, width: float) -> None:
        with_gaps = [(*segment, np.nan, np.nan) for segment in segments]
        self.path(np.reshape(with_gaps, (-1, 2)), colour, width)

    def arrow(self, start: Array, vector: Array, width: float, colour: str) -> None:
        if (length := math.hypot(*vector)) > self.pixel:
            head = min(3.4 * width * self.pixel, length / 2)
            neck, half = length - head, min(width * self.pixel, head / 2) / 2
            side = [(0, half), (neck, half), (neck, 0.45 * head)]
            outline = np.array([*side, (length, 0), *((x, -y) for x, y in reversed(side))])
            u, v = np.divide(vector, length)
            self.polygon(outline @ np.array([[u, v], [-v, u]]) + start, colour)

    def sprites(self, sprites: Sequence[Sprite], corner: Point) -> None:
        """As one image. `corner` is where column 0 and row 0 begin."""
        height = max((sprite.row + len(sprite.rgba) for sprite in sprites), default=1)
        width = max((sprite.column + sprite.rgba.shape[1] for sprite in sprites), default=1)
        joined = np.zeros((height, width, 4), dtype=np.uint8)
        for rgba, column, row in sprites:
            place = joined[row : row + len(rgba), column : column + rgba.shape[1]]
            np.copyto(place, rgba, where=rgba[..., 3:] > 0)
        x, y = corner
        self.image(joined, (x, y, x + width / self.resolution, y + height / self.resolution))

    @abstractmethod
    def _ems(self, text: str, font: Font) -> float: ...

    @abstractmethod
    def _text(self, text: str, x: float, y: float, size: float, font: Font) -> None: ...

    @abstractmethod
    def path(
        self,
        points: Array,
        colour: str,
        width: float,
        opacity: float = 1.0,
        dashes: Sequence[int] = (),
    ) -> None:
        """A line through (points, 2), in which NaN is a gap. Dashes are pixels on and off."""

    @abstractmethod
    def boxes(
        self, boxes: Sequence[Box], colour: str, corner: float = 5, opacities: Any = 1.0
    ) -> None: ...

    @abstractmethod
    def polygon(self, points: Array, colour: str, opacity: float = 1.0) -> None: ...

    @abstractmethod
    def discs(self, centres: Sequence[Point], radius: float, fill: str, edge: str) -> None: ...

    @abstractmethod
    def image(self, rgba: Array, box: Box, *, is_sharp: bool = False) -> None:
        """Bytes with the lowest row first."""
