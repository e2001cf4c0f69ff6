"""Marks, drawn with a pen. js/src/renderer/marks.ts does the same in the browser."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from PIL import ImageColor

from ..._core.arrays import Array
from ..._core.units import round_below, short
from ..._drops.phase_space import wigner_values
from ..._scene import marks as kinds
from ..._scene.marks import Mark, Point, Size
from ..._scene.options import Look
from ..._scene.palettes import SHEER_OPACITY, bead_colours, phase_colours
from ..._scene.scene import Scene
from ..meshes.raster import sprites, view_matrix
from ..meshes.surface import depth_below
from ..pens.pen import MUTED, Font, Pen


def is_drawn(mark: Mark, look: Look, pixel: float) -> bool:
    is_wanted = not mark.when or getattr(look, mark.when)
    is_barred = mark.unless and getattr(look, mark.unless)
    return bool(is_wanted and not is_barred and mark.zooms[0] <= 1 / pixel < mark.zooms[1])


def _bytes(colours: Array, opacity: Array) -> Array:
    return np.asarray((np.dstack([colours, opacity]) * 255 + 0.5).astype(np.uint8))


@lru_cache(maxsize=4)
def _ring(palette: str) -> Array:
    grid = np.linspace(-24, 24, 144)
    plane = grid + 1j * grid[:, None]
    opacity = np.clip(np.minimum(24 - abs(plane), abs(plane) - 14) * 3, 0, 1)
    return _bytes(phase_colours(np.angle(plane), palette), opacity)


def _half(points: Array, *, is_near: bool) -> Array:
    """The parts of a path in front of its centre, or behind it."""
    wanted = (points[:-1, 2] + points[1:, 2] >= 0) == is_near
    kept = np.append(wanted, False) | np.append(False, wanted)
    flat = np.where(kept[:, None], points[:, :2], np.nan)
    return np.insert(flat, np.flatnonzero(~wanted & kept[:-1] & kept[1:]) + 1, np.nan, axis=0)


class Painter:
    """The marks' (0, 0) lies at `origin` in the scene, and their 1 is `unit` long."""

    def __init__(
        self, pen: Pen, scene: Scene, look: Look, origin: Point = (0, 0), unit: float = 1.0
    ) -> None:
        self._pen, self._scene, self._look = pen, scene, look
        self._origin, self._unit = np.array(origin), unit

    def paint(self, marks: Sequence[Mark]) -> None:
        drawn = [mark for mark in marks if is_drawn(mark, self._look, self._pen.pixel)]
        sheer = {mark.inside for mark in drawn if isinstance(mark, kinds.LineMark)}
        for is_near, left_out in ((False, "over"), (True, "under")):
            for mark in (mark for mark in drawn if mark.level != left_out):
                match mark:
                    case kinds.GlyphMark():
                        self._glyphs(mark, sheer)
                    case kinds.LineMark():
                        self._line(mark, is_near=is_near)
                    case kinds.BoxMark():
                        self._boxes(mark)
                    case kinds.DotMark():
                        self._dot(mark)
                    case kinds.TextMark():
                        self._text(mark)
                    case kinds.FieldMark():
                        self._field(mark)
                    case kinds.SwatchMark():
                        self._swatch(mark)
                    case kinds.RulerMark():
                        self._ruler(mark)

    def _now(self, values: Array) -> Array:
        return np.asarray(values[min(self._look.frame, len(values) - 1)])

    def _pixels(self, size: Size) -> float:
        return min(max(size[0] * self._unit / self._pen.pixel, size[1]), size[2])

    def _place(self, mark: Mark) -> Array:
        return np.asarray(self._origin + np.multiply(mark.at, self._unit))

    def _seen(self, mark: Mark, points: Array) -> Array:
        """Right, up and towards the viewer, from the mark's place."""
        look = self._look
        if mark.space != "flat":
            points = points @ (look.turned_camera if mark.space == "turned" else look.camera).T
        return points * self._unit * (look.scale if mark.grows else 1)

    def _offset(self, mark: kinds.DotMark | kinds.TextMark) -> Array:
        return np.zeros(2) if mark.point is None else self._seen(mark, self._now(mark.point))[0, :2]

    def _glyphs(self, mark: kinds.GlyphMark, sheer: set[int | None]) -> None:
        pen, scene, look = self._pen, self._scene, self._look
        if not mark.glyphs or scene.why_undefined(look.frame):
            return
        empty, specks = list[Point](), list[Point]()
        for glyph in (scene.glyphs[index] for index in mark.glyphs if mark.rings):
            coefficients = glyph.coefficients(look.frame) * look.scale
            size = float(glyph.radius > 0) if glyph.bead else np.linalg.norm(coefficients)
            if size < 4 * pen.pixel:
                (empty if size < 1e-6 else specks).append(tuple(self._origin + glyph.centre))
        pen.discs(specks, 1.5, "muted", "muted")
        pen.discs(empty, min(4.0, 0.15 / pen.pixel), "paper", "muted")
        left, bottom = self._origin + scene.layout.bounds[:2]
        glyphs = [
            (scene.glyphs[k], SHEER_OPACITY if k in sheer else mark.opacity) for k in mark.glyphs
        ]
        pen.sprites(list(sprites(glyphs, scene, look, pen)), (left, bottom))

    def _line(self, mark: kinds.LineMark, *, is_near: bool) -> None:
        stop = self._look.frame + 1 if mark.through == "past" else None
        own = self._now(mark.points) if mark.through == "now" else mark.points[:stop].reshape(-1, 3)
        points = self._seen(mark, own)
        flat = _half(points, is_near=is_near) if mark.level == "around" else points[:, :2]
        flat = flat + self._place(mark)
        if mark.has_head:
            self._pen.arrow(flat[0], flat[-1] - flat[0], mark.width, mark.colour)
        else:
            self._pen.path(flat, mark.colour, mark.width, mark.opacity)

    def _boxes(self, mark: kinds.BoxMark) -> None:
        boxes = self._now(mark.boxes) * self._unit + np.tile(self._place(mark), 2)
        shades = np.ones(len(boxes)) if mark.shades is None else self._now(mark.shades)
        kept = np.isfinite(boxes).all(axis=1)
        self._pen.boxes(boxes[kept].tolist(), mark.colour, mark.corner, shades[kept] * mark.opacity)

    def _dot(self, mark: kinds.DotMark) -> None:
        x, y = self._place(mark) + self._offset(mark)
        radius = self._pixels(mark.radius) * (self._look.scale if mark.grows else 1)
        self._pen.discs([(x, y)], radius, mark.colour, mark.edge)

    def _text(self, mark: kinds.TextMark) -> None:
        pen, look = self._pen, self._look
        size, offset, text = self._pixels(mark.size), self._offset(mark), mark.text
        if math.isnan(length := math.hypot(*offset)):
            return
        if mark.beyond:
            outward = offset / length if length > 4 * pen.pixel else np.full(2, -0.9)
            offset = offset + outward * mark.beyond * pen.pixel
        x, y = self._place(mark) + offset
        if glyphs := [self._scene.glyphs[index] for index in mark.follows]:
            glyph, down = glyphs[0], -view_matrix(self._scene, glyphs[0], look)[1]
            depths = (depth_below(one.ranks, one.coefficients(look.frame), down) for one in glyphs)
            depth = max(depths) * look.scale
            gap = (mark.gap + size / 2) * pen.pixel
            y = max(y, self._origin[1] + glyph.centre[1] - max(depth, 4 * pen.pixel) - gap)
        if mark.value is not None:
            value = float(self._now(mark.value)) / (look.scale if mark.per_scale else 1)
            text = text.replace("{}", short(value, mark.digits))
        font = Font(mark.colour, mark.align, mark.style, mark.halo)
        pen.text(text, x, y, size, font, (mark.room or math.inf) * self._unit)

    def _signed(self, shares: Array) -> Array:
        """Bytes for values from -1 to 1: a droplet's two colours, with the paper's between."""
        low, high = 255 * phase_colours(np.array([np.pi, 0]), self._look.palette)
        channels = np.array([low, ImageColor.getrgb(self._pen.colour("paper")), high]).T
        steps = np.linspace(-1, 1, 511)
        table = [np.interp(steps, (-1, 0, 1), channel) for channel in (*channels, [255] * 3)]
        places = np.rint(255 * (shares.clip(-1, 1) + 1)).astype(np.intp)
        return np.asarray(np.rint(table).T.astype(np.uint8)[places])

    def _field(self, mark: kinds.FieldMark) -> None:
        (x, y), half = self._place(mark), mark.half * self._unit
        side = min(math.ceil(2 * half * self._pen.resolution / 1.5), 1200)
        places = (np.arange(1, 2 * side, 2) / side - 1) * mark.reach
        values = wigner_values(self._now(mark.terms)[None], places, places)[0] * mark.step
        rgba = self._signed(values * self._look.scale / mark.peak)
        self._pen.image(rgba, (x - half, y - half, x + half, y + half))

    def _swatch(self, mark: kinds.SwatchMark) -> None:
        pen, shares = self._pen, np.tile(np.linspace(0, 1, 128), (2, 1))
        if mark.ramp == "phase":
            rgba = _ring(self._look.palette)
        elif mark.ramp in ("positive", "negative"):
            rgba = self._signed(np.full((2, 2), 1.0 if mark.ramp == "positive" else -1.0))
        elif mark.ramp == "wigner":
            rgba = self._signed(2 * shares - 1)
        elif mark.ramp == "shade":
            band, shade = (np.array(ImageColor.getrgb(pen.colour(c))) for c in ("band", "shade"))
            colours = (band + shares[..., None] * mark.opacity * (shade - band)) / 255
            rgba = _bytes(colours, np.ones_like(shares))
        else:
            colours = bead_colours(2 * shares - 1, self._look.palette, mark.ramp)
            rgba = _bytes(colours, np.ones_like(shares))
        (x, y), (across, up) = self._place(mark), np.multiply(mark.extent, self._unit)
        pen.image(rgba, (x - across, y - up, x + across, y + up))

    def _ruler(self, mark: kinds.RulerMark) -> None:
        pen, (x, y) = self._pen, self._place(mark)
        per_unit = float(self._now(mark.per_unit)) / self._look.scale
        value = round_below(70 * per_unit * pen.pixel)
        half, tick = value / per_unit / 2, 3 * pen.pixel
        ends = [(end, y - tick, end, y + tick) for end in (x - half, x + half)]
        pen.lines([(x - half, y, x + half, y), *ends], mark.colour, 1.2)
        pen.text(mark.text.replace("{}", short(value)), x, y - 14 * pen.pixel, 11, MUTED)
