"""Drawing straight into pixels: the picture that every displayed view stores has to be quick."""

import importlib.util
import itertools
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image, ImageColor, ImageDraw, ImageFont

from ..._core.arrays import Array
from ..._scene.marks import Box, Point
from .pen import Font, Pen, Sprite

_FINE = 2
"""Pillow does not smooth shapes, so they are drawn this much larger and then reduced."""
_STRETCH = 160
"""Pixels of a line that are drawn at once, because the box around a long one is mostly empty."""
_ANCHORS = {"left": "lm", "center": "mm", "right": "rm"}


@lru_cache(maxsize=128)
def _face(size: float, style: str) -> ImageFont.FreeTypeFont:
    """matplotlib's own font, found without the wait for importing it."""
    spec = importlib.util.find_spec("matplotlib")
    assert spec is not None and spec.origin is not None
    cut = {"plain": "", "bold": "-Bold", "italic": "-Oblique"}[style]
    path = Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf" / f"DejaVuSans{cut}.ttf"
    if not path.is_file():  # Linux distributions move it.
        from matplotlib.font_manager import findfont

        path = Path(findfont("DejaVu Sans"))
    return ImageFont.truetype(str(path), size, layout_engine=ImageFont.Layout.BASIC)


@lru_cache(maxsize=1024)
def _lettering(text: str, size: float, font: Font) -> tuple[Image.Image, int, int]:
    """A mask, and its corner from the anchor. Labels and legends repeat from frame to frame."""
    face, anchor = _face(size, font.style), _ANCHORS[font.align]
    left, top, right, bottom = map(int, face.getbbox(text, anchor=anchor))
    mask = Image.new("L", (right - left + 1, bottom - top + 1))
    ImageDraw.Draw(mask).text((-left, -top), text, 255, face, anchor)
    return mask, left, top


def _lengths_along(points: Array) -> Array:
    return np.append(0, np.hypot(*np.diff(points, axis=0).T).cumsum())


def _cut(points: Array, along: Array, starts: Array) -> list[Array]:
    """A path in parts that start at these lengths along it."""
    places = np.union1d(along, starts)
    points = np.column_stack([np.interp(places, along, values) for values in points.T])
    edges = [*np.searchsorted(places, starts).tolist(), len(places)]
    return [points[start : stop + 1] for start, stop in itertools.pairwise(edges)]


def _stretches(points: Array) -> Iterator[Array]:
    """A path in short parts without gaps."""
    is_drawn = np.isfinite(points).all(axis=1)
    ends = np.flatnonzero(np.diff(is_drawn, prepend=False, append=False)).reshape(-1, 2)
    for run in (points[start:stop] for start, stop in ends if stop - start > 1):
        along = _lengths_along(run)
        width, height = np.ptp(run, axis=0)
        count = int(along[-1] / _STRETCH) + 1
        if count * _STRETCH**2 / 2 > width * height:
            yield run
        else:
            yield from _cut(run, along, np.arange(count) * along[-1] / count)


def _dashed(corners: list[float], dashes: Array) -> list[list[float]]:
    """The parts of a line that are drawn. Each is x and y in turn, as Pillow takes them."""
    if not len(dashes):
        return [corners]
    points = np.reshape(corners, (-1, 2))
    along = _lengths_along(points)
    cuts = np.append(0, np.tile(dashes, int(along[-1] / dashes.sum()) + 1).cumsum())
    return [part.ravel().tolist() for part in _cut(points, along, cuts[cuts < along[-1]])[::2]]


class PixelPen(Pen):
    def __init__(self, bounds: Box, colours: Mapping[str, str], pixel: float, zoom: float) -> None:
        super().__init__(colours, pixel)
        self._corner, self._zoom, self._unit = (bounds[0], bounds[3]), zoom, zoom / pixel
        self.resolution, self.detail = 1.5 * self._unit, 0.75 * self._unit
        self._picture = Image.new("RGB", self._pixel_at(bounds[2], bounds[1]), colours["paper"])
        self._draw = ImageDraw.Draw(self._picture, "RGBA")

    def finished(self) -> Image.Image:
        return self._picture

    def _at(self, points: Any) -> Array:
        return np.asarray(np.subtract(points, self._corner) * (self._unit, -self._unit))

    def _pixel_at(self, x: float, y: float) -> tuple[int, int]:
        return round((x - self._corner[0]) * self._unit), round((self._corner[1] - y) * self._unit)

    @contextmanager
    def _smoothed(
        self, points: Array, margin: float, colour: str, opacity: float = 1.0
    ) -> Iterator[tuple[ImageDraw.ImageDraw, list[float], int, int]]:
        """A larger mask, the points of the picture on it, how much larger it is, and the ink."""
        corner = np.floor(points.min(axis=0) - margin)
        width, height = (np.ceil(points.max(axis=0) + margin) - corner).astype(int).tolist()
        fine = _FINE if width * height > 2500 else 2 * _FINE
        mask = Image.new("L", (width * fine, height * fine))
        on_mask = ((points - corner) * fine).ravel().tolist()
        yield ImageDraw.Draw(mask), on_mask, fine, round(255 * opacity)
        left, top = corner.astype(int).tolist()
        self._picture.paste(self.colour(colour), (left, top), mask.reduce(fine))

    def width(self, text: str, size: float, font: Font) -> float:
        """Small letters snap to whole pixels, which makes them wider than their outlines."""
        return _lettering(text, int(2 * size * self._zoom) / 2, font)[0].width / self._zoom

    def _ems(self, text: str, font: Font) -> float:
        return _face(40, font.style).getlength(text) / 40

    def _text(self, text: str, x: float, y: float, size: float, font: Font) -> None:
        if size * self._zoom < 4:
            return
        mask, left, top = _lettering(text, int(2 * size * self._zoom) / 2, font)
        if font.halo:
            half, tall = (mask.width / 2 + 1) / self._unit, 0.6 * size * self.pixel
            self.boxes([(x - half, y - tall, x + half, y + tall)], "paper", 0)
        column, row = self._pixel_at(x, y)
        self._picture.paste(self.colour(font.colour), (column + left, row + top), mask)

    def path(
        self,
        points: Array,
        colour: str,
        width: float,
        opacity: float = 1.0,
        dashes: Sequence[int] = (),
    ) -> None:
        width *= self._zoom
        for stretch in _stretches(self._at(points)):
            with self._smoothed(stretch, width, colour, opacity) as (draw, corners, fine, ink):
                for part in _dashed(corners, np.multiply(dashes, self._zoom * fine)):
                    draw.line(part, ink, max(1, round(width * fine)))

    def boxes(
        self, boxes: Sequence[Box], colour: str, corner: float = 5, opacities: Any = 1.0
    ) -> None:
        rgb = ImageColor.getrgb(self.colour(colour))
        for (a, b, c, d), opacity in zip(
            boxes, np.broadcast_to(opacities, len(boxes)).tolist(), strict=True
        ):
            # Its size is rounded by itself, so that equal boxes and rules stay equal.
            left, top = self._pixel_at(a, d)
            width, height = (max(round(side * self._unit), 1) for side in (c - a, d - b))
            if opacity:
                corners = (left, top, left + width - 1, top + height - 1)
                self._draw.rounded_rectangle(corners, int(corner), (*rgb, round(255 * opacity)))

    def polygon(self, points: Array, colour: str, opacity: float = 1.0) -> None:
        with self._smoothed(self._at(points), 1, colour, opacity) as (draw, corners, _, ink):
            draw.polygon(corners, ink)

    def discs(self, centres: Sequence[Point], radius: float, fill: str, edge: str) -> None:
        for centre in centres:
            for colour, reach in ((edge, radius + 0.5), (fill, max(radius - 0.5, 0))):
                square = self._at(centre) + np.array([[-reach], [reach]]) * self._zoom
                with self._smoothed(square, 1, colour) as (draw, corners, _, ink):
                    draw.ellipse(corners, ink)

    def sprites(self, sprites: Sequence[Sprite], corner: Point) -> None:
        left, bottom = self._pixel_at(*corner)
        for rgba, column, row in sprites:
            x, y, width, height = (2 * v // 3 for v in (column, row, rgba.shape[1], len(rgba)))
            self._place(rgba, left + x, bottom - y - height, width, height)

    def image(self, rgba: Array, box: Box, *, is_sharp: bool = False) -> None:
        (left, top), (right, bottom) = (
            self._pixel_at(box[0], box[3]),
            self._pixel_at(box[2], box[1]),
        )
        if right > left and bottom > top:
            if is_sharp:  # Its rows do not blend.
                rgba = rgba[(np.arange(0.5, bottom - top) / (bottom - top) * len(rgba)).astype(int)]
            self._place(rgba, left, top, right - left, bottom - top)

    def _place(self, rgba: Array, left: int, top: int, width: int, height: int) -> None:
        image = Image.fromarray(rgba[::-1]).resize((width, height), Image.Resampling.HAMMING)
        self._picture.paste(image, (left, top), image)
