"""The few kinds of mark that a picture is made of. Layers emit them, and renderers draw them.

The first axis of every array runs over the frames, or has length 1 and holds for all of them.
Points are (x, y, z) from the mark's place `at`, in units of the scene.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._core.arrays import Array

Point = tuple[float, float]
Box = tuple[float, float, float, float]
"""A box is its left, bottom, right and top edge."""
Colour = Literal["paper", "ink", "muted", "line", "band", "shade", "accent"]
Align = Literal["left", "center", "right"]
Size = tuple[float, float, float]
"""A length in units of the scene, and the least and the most pixels that it may take."""

ANY_ZOOM = 1e9


def pixels(count: float) -> Size:
    """A size that no zoom changes."""
    return 0.0, count, count


def still(points: ArrayLike) -> Array:
    """Flat or spatial points that are the same in every frame."""
    given = np.asarray(points, dtype=float)
    result = np.zeros((1, len(given), 3))
    result[0, :, : given.shape[1]] = given
    return result


def apart(paths: ArrayLike) -> Array:
    """Paths of equal length as the points of one `LineMark`, with a gap after each."""
    given = np.asarray(paths, dtype=float)
    gaps = np.full_like(given[:, :1], np.nan)
    return still(np.concatenate([given, gaps], axis=1).reshape(-1, given.shape[-1]))


@dataclass(frozen=True, kw_only=True)
class Mark:
    at: Point = (0.0, 0.0)
    space: Literal["flat", "fixed", "turned"] = "flat"
    """Whether its points lie on the page, are seen by the camera, or also turn with the sliders."""
    grows: bool = False
    """Whether the `scale` setting magnifies it, as it does droplets."""
    level: Literal["under", "around", "over"] = "under"
    """Where it lies among the droplets. Of a line around them, the far half is under them."""
    colour: Colour = "ink"
    opacity: float = 1.0
    when: str = ""
    """A flag of the `Look` without which it is not drawn."""
    unless: str = ""
    zooms: tuple[float, float] = (0.0, ANY_ZOOM)
    """It is drawn from so many pixels a unit, and below so many."""


@dataclass(frozen=True, kw_only=True)
class GlyphMark(Mark):
    """Droplets or beads, as the scene's glyphs of these indices."""

    glyphs: list[int]
    rings: bool = True
    """Whether a ring stands for an empty one, and a dot for one that is too small to see."""


@dataclass(frozen=True, kw_only=True)
class LineMark(Mark):
    points: Array
    """(frames, points, 3). NaN is a gap."""
    width: float = 1.0
    has_head: bool = False
    through: Literal["now", "past", "all"] = "now"
    """The frames whose points it joins."""
    inside: int | None = None
    """A glyph that turns sheer, so that the line shows through it."""


@dataclass(frozen=True, kw_only=True)
class BoxMark(Mark):
    boxes: Array
    """(frames, boxes, 4), each as a `Box`. NaN leaves one out."""
    corner: float = 0.0
    shades: Array | None = None
    """(frames, boxes): a factor on the opacity of each."""


@dataclass(frozen=True, kw_only=True)
class DotMark(Mark):
    radius: Size
    edge: Colour = "ink"
    point: Array | None = None
    """The shape is (frames, 1, 3)."""


@dataclass(frozen=True, kw_only=True)
class TextMark(Mark):
    text: str
    size: Size
    room: float | None = None
    """The width that it may take. It shrinks to fit."""
    align: Align = "center"
    style: Literal["plain", "bold", "italic"] = "plain"
    halo: bool = False
    """Whether it clears the lines behind it."""
    point: Array | None = None
    """(frames, 1, 3). NaN leaves it out."""
    beyond: float = 0.0
    """Pixels by which it stands further out than its point."""
    value: Array | None = None
    """(frames,): the number that stands for {} in the text."""
    digits: int = 3
    per_scale: bool = False
    """Whether the number is divided by the `scale` setting."""
    follows: tuple[int, ...] = ()
    """The glyphs that it names, which share a place. It moves up to `gap` pixels from them."""
    gap: float = 0.0


@dataclass(frozen=True, kw_only=True)
class FieldMark(Mark):
    """A Wigner function on a square, in the colours of a droplet's two signs."""

    name: str
    terms: Array
    """(frames, terms), as a `Plane` has them."""
    step: float
    half: float
    """Half the length of its side."""
    reach: float
    """The x and the p of its edges."""
    peak: float
    """The value with the strongest colour, unless the `scale` setting lowers that."""


@dataclass(frozen=True, kw_only=True)
class SwatchMark(Mark):
    """A colour scale in the present palette: a ring for "phase", and else a bar."""

    ramp: str
    extent: Point
    """Half its width and half its height."""


@dataclass(frozen=True, kw_only=True)
class RulerMark(Mark):
    """A bar of round length, with that length for {} in its text."""

    text: str
    per_unit: Array
    """(frames,): the value that one unit of the scene stands for."""


@dataclass(frozen=True, kw_only=True)
class TargetMark(Mark):
    """An unseen box that can be pointed at: the cell of some glyphs, or a bar."""

    box: Box
    glyphs: list[int]
    spins: tuple[int, ...] = ()
    linearity: int | None = None
    share: Array | None = None
    """(frames,): a bar's share of the squared norm."""


class LegendPart(NamedTuple):
    """Its marks are in pixels from its middle. It gives up its room while none of them is drawn."""

    height: float
    marks: list[Mark]
