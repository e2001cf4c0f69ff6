"""Put a scene together: pieces, on one scale, in a layout."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from .._core.arrays import NOISE, Array, peak
from .._core.errors import DropsError
from .._drops.describe import describe
from .._drops.drops import Drops
from .arrange import arrange, side_by_side
from .geometry import Layout, Point
from .options import Options
from .pieces import READABLE, Piece, choose, hides_empty
from .scale import IDENTITY_DOMINANCE, IDENTITY_RADIUS, largest_radius
from .timeline import Curves, Timeline

_GROWTH = (1.0, 1.15, 1.3, 1.5, 1.75, 2.0, 2.4)
_SMALLEST_REACH = 0.3
_LARGEST_RADIUS = 100.0
"""In pixels."""


class Panel(NamedTuple):
    """One operator of a view."""

    title: str
    drops: Drops
    remark: str = ""
    turns: bool = True
    """Whether the rotation sliders act on it."""
    secret: bool = False
    """Whether its numbers are withheld from the reader."""
    gains: Array | None = None
    """For each frame, the factor by which `drops` was divided to make it visible."""


@dataclass
class Item:
    piece: Piece
    panel: int
    radius: float
    """The largest |f| over all frames."""
    unit: float = 1.0
    """The |f| that is drawn with radius 1."""
    centre: Point = (0.0, 0.0)
    off_scale: bool = False

    @property
    def has_arrow(self) -> bool:
        return len(self.piece.label.spins) == 1 and self.piece.ranks == (1,)

    def coefficients(self, frame: int) -> Array:
        """In units of the drawing. A single operator beside a series stands still."""
        values = self.piece.values
        return np.asarray(values[:, min(frame, values.shape[1] - 1)] / self.unit)


@dataclass
class Scene:
    panels: Sequence[Panel]
    items: list[Item]
    layout: Layout
    units: list[float]
    """The scale of each panel."""
    caption: str
    notices: list[str]
    hides_empty: bool
    timeline: Timeline | None = None
    curves: Curves | None = None
    undefined: list[str] = field(default_factory=list)
    """For each frame of a run: why its operator is undefined, or nothing."""

    def why_undefined(self, frame: int) -> str:
        return self.undefined[frame] if self.undefined else ""

    def unit_at(self, frame: int) -> float | None:
        """The scale that the legend shows, if all panels share one."""
        gains = self.panels[0].gains
        shared = len(set(self.units)) == 1
        return self.units[0] * (1 if gains is None else gains[frame]) if shared else None


def _without_identity(drops: Drops) -> tuple[Drops, list[str]]:
    """Multipole droplets each hold a share of the identity, so it can only be taken out."""
    identity = drops.part(linearity=0)
    rest = drops - identity
    if NOISE < peak(rest._values) / (peak(identity._values) or math.inf) < 0.02:
        size = peak(identity._values) / peak(rest._values)
        return rest, [f"The identity is left out: it is {size:,.0f} times larger than the rest."]
    return drops, []


def _items(panel: Panel, index: int, options: Options) -> tuple[list[Item], list[str]]:
    drops, notices = panel.drops, list[str]()
    for name in ("spin_names", "positions"):
        given = getattr(options, name)
        if given and len(given) != len(drops.spins):
            raise DropsError(
                f"{name} has {len(given)} entries for {len(drops.spins)} spin(s). "
                f"Give one for each, or set {name} to None."
            )
    if drops.basis == "multipole":
        drops, notices = _without_identity(drops)
    pieces, left_out = choose(drops, options, drops._noise * peak(panel.drops._values))
    items = [Item(piece, index, largest_radius(piece.ranks, piece.values)) for piece in pieces]
    others = max((item.radius for item in items if item.piece.key != "Id"), default=0.0)
    for item in items:
        item.off_scale = item.piece.key == "Id" and 0 < others * IDENTITY_DOMINANCE < item.radius
    return items, [*drops._origin.doubts, *notices, *left_out]


def _put_on_scale(items: list[Item], unit: float) -> list[str]:
    notices = []
    for item in items:
        item.unit = max(unit, item.radius / IDENTITY_RADIUS) if item.off_scale else unit
        item.off_scale = item.unit > unit
        if item.off_scale:
            item.piece.name = "(not to scale)"
            factor = float(f"{item.unit / unit:.3g}")
            notices.append(f"Id is off the common scale: it is drawn {factor:,g} times smaller.")
    return notices


def _fullest(
    items: list[Item], lay_out: Callable[[], Layout], steady: bool
) -> tuple[Layout, float]:
    """Let the largest droplets grow into the room that smaller neighbours leave."""
    for item in items:
        item.piece.extent = max(item.radius / item.unit, _SMALLEST_REACH)
    best, growth = lay_out(), 1.0
    if steady or len(items) > READABLE or not any(item.radius for item in items):
        return best, growth
    legible, size = min(best.pixels_per_unit, 27.0), 0.0
    for factor in _GROWTH:
        for item in items:
            reach = max(factor * item.radius / item.unit, _SMALLEST_REACH)
            item.piece.reach = item.piece.extent = reach
        layout = lay_out()
        pixels = layout.pixels_per_unit
        if pixels < legible or layout.is_crowded:
            break
        if (
            candidate := min(factor * pixels, _LARGEST_RADIUS * (1.7 if len(items) == 1 else 1))
        ) > size * 1.03:
            best, growth, size = layout, factor, candidate
    return best, growth


def build_scene(panels: Sequence[Panel], options: Options, least: Sequence[float] = ()) -> Scene:
    """`least` are scales to stay at or above, so that turning some spins does not zoom in."""
    found = [_items(panel, index, options) for index, panel in enumerate(panels)]
    units = [max((i.radius for i in items if not i.off_scale), default=0.0) for items, _ in found]
    units = [max(pair) for pair in zip(units, least or units, strict=True)]
    units = [(max(units) if options.common_scale else unit) or 1.0 for unit in units]
    notices, titles = [], []
    for panel, unit, (items, remarks) in zip(panels, units, found, strict=True):
        remarks += _put_on_scale(items, unit)
        notices += [f"{panel.title}: {text}" if panel.title else text for text in remarks]
        titles.append([panel.title, *[f"largest |f| = {unit:.3g}"] * (len(set(units)) > 1)])

    def lay_out() -> Layout:
        layouts = [
            arrange([item.piece for item in items], panel.drops._basis, options)
            for panel, (items, _) in zip(panels, found, strict=True)
        ]
        return side_by_side(layouts, titles, options.columns)

    everything = [item for items, _ in found for item in items]
    layout, growth = _fullest(everything, lay_out, options.steady)
    for item in everything:
        item.centre = layout.discs[f"{item.panel}/{item.piece.key}"][:2]
        item.unit /= growth
    specks = sum(0 < item.radius / item.unit * layout.pixels_per_unit < 5 for item in everything)
    if specks > max(10, len(everything) / 2):
        notices.append("Most droplets are too small to see: click one, or raise the scale.")
    systems = dict.fromkeys(describe(panel.drops._basis) for panel in panels)
    caption = "; ".join([*systems, *dict.fromkeys(p.remark for p in panels if p.remark)])
    return Scene(
        panels,
        everything,
        layout,
        [unit / growth for unit in units],
        caption,
        notices,
        hides_empty(panels[0].drops, options),
    )
