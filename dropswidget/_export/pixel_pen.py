"""Drawing straight into pixels: the picture that every displayed view stores has to be quick."""

import importlib.util
import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image, ImageColor, ImageDraw, ImageFont

from .._core.arrays import Array
from .._scene.geometry import Box, Point
from .pen import Font, Pen, Sprite

_FINE = 2
"""Pillow does not smooth shapes, so they are drawn this much larger and then reduced."""
_ANCHORS = {"left": "lm", "center": "mm", "right": "rm"}


@lru_cache(maxsize=128)
def _face(size: float, bold: bool, italic: bool) -> ImageFont.FreeTypeFont:
    """matplotlib's own font, found without the wait for importing it."""
    spec = importlib.util.find_spec("matplotlib")
    assert spec is not None and spec.origin is not None
    style = "-Bold" if bold else "-Oblique" if italic else ""
    path = Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf" / f"DejaVuSans{style}.ttf"
    if not path.is_file():  # Linux distributions move it.
        from matplotlib.font_manager import findfont

        path = Path(findfont("DejaVu Sans"))
    return ImageFont.truetype(str(path), size, layout_engine=ImageFont.Layout.BASIC)


@lru_cache(maxsize=1024)
def _lettering(text: str, size: float, font: Font) -> tuple[Image.Image, int, int]:
    """A mask, and its corner from the anchor. Labels and legends repeat from frame to frame."""
    face, anchor = _face(size, font.bold, font.italic), _ANCHORS[font.align]
    left, top, right, bottom = map(int, face.getbbox(text, anchor=anchor))
    mask = Image.new("L", (right - left + 1, bottom - top + 1))
    ImageDraw.Draw(mask).text((-left, -top), text, 255, face, anchor)
    return mask, left, top


class PixelPen(Pen):
    def __init__(self, bounds: Box, colours: Mapping[str, str], pixel: float, zoom: float) -> None:
        super().__init__(colours, pixel)
        self._corner, self._zoom, self._unit = (bounds[0], bounds[3]), zoom, zoom / pixel
        self.resolution, self.detail = 1.5 * self._unit, 0.75 * self._unit
        self._picture = Image.new("RGB", self._pixel_at(bounds[2], bounds[1]), colours["paper"])
        self._draw = ImageDraw.Draw(self._picture, "RGBA")
        self._images: list[tuple[Image.Image, tuple[int, int]]] = []
        self._texts: list[tuple[str, tuple[int, int], Image.Image]] = []

    def finished(self) -> Image.Image:
        for image, corner in self._images:
            self._picture.paste(image, corner, image)
        for text in self._texts:
            self._picture.paste(*text)
        return self._picture

    def _at(self, x: float, y: float) -> Point:
        return (x - self._corner[0]) * self._unit, (self._corner[1] - y) * self._unit

    def _pixel_at(self, x: float, y: float) -> tuple[int, int]:
        column, row = self._at(x, y)
        return round(column), round(row)

    @contextmanager
    def _smoothed(
        self, points: Sequence[Point], margin: float, colour: str
    ) -> Iterator[tuple[ImageDraw.ImageDraw, list[Point], int]]:
        """A larger mask to draw on, the points of the picture on it, and how much larger it is."""
        columns, rows = zip(*points, strict=True)
        left, top = math.floor(min(columns) - margin), math.floor(min(rows) - margin)
        width, height = math.ceil(max(columns) + margin) - left, math.ceil(max(rows) + margin) - top
        fine = _FINE if width * height > 2500 else 2 * _FINE
        mask = Image.new("L", (width * fine, height * fine))
        yield ImageDraw.Draw(mask), [((x - left) * fine, (y - top) * fine) for x, y in points], fine
        self._picture.paste(self.colours[colour], (left, top), mask.reduce(fine))

    def _ems(self, text: str, font: Font) -> float:
        return _face(40, font.bold, font.italic).getlength(text) / 40

    def _text(self, text: str, x: float, y: float, size: float, font: Font) -> None:
        if size * self._zoom < 4:
            return
        mask, left, top = _lettering(text, int(2 * size * self._zoom) / 2, font)
        if font.halo:
            half, tall = (mask.width / 2 + 1) / self._unit, 0.6 * size * self.pixel
            self.boxes([(x - half, y - tall, x + half, y + tall)], "paper", 0)
        column, row = self._pixel_at(x, y)
        self._texts.append((self.colours[font.colour], (column + left, row + top), mask))

    def lines(self, segments: Sequence[Box], colour: str, width: float) -> None:
        width *= self._zoom
        for a, b, c, d in segments:
            (x, y), (u, v) = self._at(a, b), self._at(c, d)
            # A slanted line goes in parts, because the box around it is mostly empty.
            count = 1 + int(min(abs(u - x), abs(v - y)) / 80)
            stops = [(x + (u - x) * k / count, y + (v - y) * k / count) for k in range(count + 1)]
            for part in itertools.pairwise(stops):
                with self._smoothed(part, width, colour) as (draw, ends, fine):
                    draw.line(ends, 255, max(1, round(width * fine)))

    def boxes(
        self, boxes: Sequence[Box], colour: str, corner: float = 5, opacities: Any = 1.0
    ) -> None:
        rgb = ImageColor.getrgb(self.colours[colour])
        for (a, b, c, d), opacity in zip(
            boxes, np.broadcast_to(opacities, len(boxes)).tolist(), strict=True
        ):
            (left, top), (right, bottom) = self._pixel_at(a, d), self._pixel_at(c, b)
            if opacity:
                corners = (left, top, max(right - 1, left), max(bottom - 1, top))
                self._draw.rounded_rectangle(corners, int(corner), (*rgb, round(255 * opacity)))

    def polygon(self, points: Array, colour: str) -> None:
        with self._smoothed([self._at(*p) for p in points.tolist()], 1, colour) as (
            draw,
            corners,
            _,
        ):
            draw.polygon(corners, 255)

    def discs(self, centres: Sequence[Point], radius: float, fill: str, edge: str) -> None:
        for x, y in (self._at(*centre) for centre in centres):
            for colour, reach in ((edge, radius + 0.5), (fill, max(radius - 0.5, 0))):
                square = [
                    (x + side * reach * self._zoom, y + side * reach * self._zoom)
                    for side in (-1, 1)
                ]
                with self._smoothed(square, 1, colour) as (draw, corners, _):
                    draw.ellipse(corners, 255)

    def sprites(self, sprites: Sequence[Sprite], corner: Point) -> None:
        left, bottom = self._pixel_at(*corner)
        for rgba, column, row in sprites:
            x, y, width, height = (2 * v // 3 for v in (column, row, rgba.shape[1], len(rgba)))
            self._place(rgba, left + x, bottom - y - height, width, height)

    def image(self, rgba: Array, box: Box) -> None:
        (left, top), (right, bottom) = (
            self._pixel_at(box[0], box[3]),
            self._pixel_at(box[2], box[1]),
        )
        if right > left and bottom > top:
            self._place(rgba, left, top, right - left, bottom - top)

    def _place(self, rgba: Array, left: int, top: int, width: int, height: int) -> None:
        image = Image.fromarray(rgba[::-1]).resize((width, height), Image.Resampling.HAMMING)
        self._images.append((image, (left, top)))
