"""One shape of the picture: its name and coefficients, and its size and place."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._basis.labels import Tag, components, width
from .._core.arrays import Array, peak
from .marks import Point
from .scale import largest_radius

SMALLEST_REACH = 0.3
"""The radius that a layout keeps free even for an empty droplet."""

_ALWAYS_SUMMED, _UNSEEN = 64, 1e-5
"""Beyond so many ranks, those at the end that are this small are not drawn."""


@dataclass
class Glyph:
    """A droplet, one rank or coherence order of it, the sum of a spin's droplets, or a bead.

    The fields from `panel` on are set while the scene is built.
    """

    tag: Tag
    key: str
    group: str
    """The spins that it acts on, typeset."""
    name: str
    """What tells it from the others of its group."""
    ranks: tuple[int, ...]
    values: Array
    """The shape is (coefficients, frames)."""
    rows: Array | None = None
    """Where its coefficients stand in the basis."""
    panel: int = 0
    anchor: str = ""
    """The key of its place in the layout; empty if it is only seen enlarged."""
    reach: float = 1.0
    """The radius that the layout keeps free for it."""
    extent: float = 1.0
    """The radius that it takes, which its label stays close to."""
    unit: float = 1.0
    """The |f| that is drawn with radius 1, or that a bead shows at the end of its ramp."""
    centre: Point = (0.0, 0.0)
    """In the scene; until the layout is done, relative to its anchor."""
    off_scale: bool = False
    """Whether it has a scale of its own: a large identity, or a bead that is a Wigner function."""
    bead: float = 0.0
    """The radius of its sphere, if it is a bead."""
    ramp: str = ""
    """The name of a bead's colour ramp."""
    is_pale: bool = False
    """Whether it is what a gradient has wound up, which the sample's average lacks."""

    @property
    def title(self) -> str:
        return f"{self.group} {self.name}".strip()

    @cached_property
    def radius(self) -> float:
        """The largest |f| over all frames."""
        return largest_radius(self.ranks, self.values)

    @property
    def drawn_radius(self) -> float:
        return self.bead if self.bead and self.radius else self.radius / self.unit

    @property
    def tips(self) -> Array:
        """(frames, 3): where the red lobe of its rank 1 ends, from the Hermitian part."""
        first = width(rank for rank in self.ranks if rank < 1)
        minus, zero, plus = self.values[first : first + 3] / self.unit
        vector = np.array([minus - plus, -1j * (minus + plus), math.sqrt(2) * zero]).real
        return np.asarray(vector.T * math.sqrt(3 / (8 * np.pi)))

    def coefficients(self, frame: int) -> Array:
        """In units of the drawing. A single operator beside a series stands still."""
        return np.asarray(self.values[:, min(frame, self.values.shape[1] - 1)] / self.unit)


def summed(glyphs: Sequence[Glyph]) -> Glyph:
    """The droplets of one larger spin, one for each rank, as a single function on the sphere."""
    if len(glyphs) == 1:
        return glyphs[0]
    sizes = np.array([peak(glyph.values) for glyph in glyphs])
    glyphs = glyphs[: max(_ALWAYS_SUMMED, np.flatnonzero(sizes >= _UNSEEN * sizes.max())[-1] + 1)]
    last, ranks = glyphs[-1], tuple(rank for glyph in glyphs for rank in glyph.ranks)
    key = f"{last.tag.spins[0]} all ranks"
    values = np.vstack([glyph.values for glyph in glyphs])
    rows = np.concatenate([glyph.rows for glyph in glyphs if glyph.rows is not None])
    return Glyph(Tag(key, last.tag.spins, ranks), key, last.group, "", ranks, values, rows=rows)


def split(glyph: Glyph, by: str) -> Iterator[Glyph]:
    if by == "none" or glyph.key == "Id":
        yield glyph
        return
    ranks, orders = components([glyph.ranks])
    held: tuple[int, ...]
    for number in np.unique(ranks if by == "rank" else orders).tolist():
        if by == "rank":
            part, held, values = f"j={number}", (number,), glyph.values[ranks == number]
        else:
            part = f"p={number:+d}" if number else "p=0"
            held, values = glyph.ranks, glyph.values * (orders == number)[:, None]
        name = f"{glyph.name} {part}".strip().replace("=-", "=−")
        rows = (
            glyph.rows[ranks == number] if by == "rank" and glyph.rows is not None else glyph.rows
        )
        yield Glyph(glyph.tag, f"{glyph.key} {part}", glyph.group, name, held, values, rows=rows)
