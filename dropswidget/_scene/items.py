"""Droplets and beads with their sizes."""

import math
from dataclasses import dataclass, replace

import numpy as np

from .._basis.labels import width
from .._core.arrays import Array
from .._core.units import round_below
from .beads import beads_of
from .marks import Point
from .panel import Panel
from .pieces import Piece
from .scale import IDENTITY_DOMINANCE, IDENTITY_RADIUS, largest_radius


@dataclass
class Item:
    piece: Piece
    panel: int
    radius: float
    """The largest |f| over all frames."""
    unit: float = 1.0
    """The |f| that is drawn with radius 1, or that a bead shows at the end of its ramp."""
    centre: Point = (0.0, 0.0)
    off_scale: bool = False
    bead: float = 0.0
    """The radius of its sphere, if it is a bead."""
    ramp: str = ""
    is_pale: bool = False
    """Whether it is what a gradient has wound up, which the sample's average lacks."""
    anchor: str = ""
    """The key of its place in the layout; empty if it is only seen enlarged."""

    @property
    def drawn_radius(self) -> float:
        return self.bead if self.bead and self.radius else self.radius / self.unit

    @property
    def tips(self) -> Array:
        """(frames, 3): where the red lobe of its rank 1 ends, from the Hermitian part."""
        first = width(rank for rank in self.piece.ranks if rank < 1)
        minus, zero, plus = self.piece.values[first : first + 3] / self.unit
        vector = np.array([minus - plus, -1j * (minus + plus), math.sqrt(2) * zero]).real
        return np.asarray(vector.T * math.sqrt(3 / (8 * np.pi)))

    def coefficients(self, frame: int) -> Array:
        """In units of the drawing. A single operator beside a series stands still."""
        values = self.piece.values
        return np.asarray(values[:, min(frame, values.shape[1] - 1)] / self.unit)


def _item(piece: Piece, panel: Panel, index: int, anchor: Piece) -> Item:
    key = "" if anchor is panel.extra else f"{index}/{anchor.key}"
    return Item(piece, index, largest_radius(piece.ranks, piece.values), anchor=key)


def droplet_items(pieces: list[Piece], panel: Panel, index: int) -> list[Item]:
    items = [_item(piece, panel, index, piece) for piece in pieces]
    others = max((item.radius for item in items if item.piece.key != "Id"), default=0.0)
    for item in items:
        item.off_scale = item.piece.key == "Id" and 0 < others * IDENTITY_DOMINANCE < item.radius
    return items


def pale_items(items: list[Item], panel: Panel) -> list[Item]:
    """Beside each droplet, what gradients have wound up of it."""
    if panel.wound is None or panel.form != "free":
        return []
    found = []
    for item in items:
        if item.anchor and item.piece.rows is not None and panel.wound[item.piece.rows].any():
            piece = replace(item.piece, values=panel.wound[item.piece.rows])
            radius = largest_radius(piece.ranks, piece.values)
            found.append(Item(piece, item.panel, radius, is_pale=True, anchor=item.anchor))
    return found


def bead_items(pieces: list[Piece], panel: Panel, index: int) -> list[Item]:
    items = []
    for piece in pieces:
        for bead in beads_of(piece, panel):
            item = _item(bead.piece, panel, index, piece)
            is_connected = panel.drops.origin.is_connected and len(piece.tag.spins) > 1
            item.ramp = "connected" if is_connected else "correlation"
            item.centre, item.bead, item.off_scale = bead.offset, bead.radius, bead.is_wigner
            items.append(item)
    return items


def largest(items: list[Item]) -> float:
    return max((item.radius for item in items if item.anchor and not item.off_scale), default=0.0)


def bead_range(peak: float, *, is_state: bool) -> float:
    """A round number at the end of the ramp: for a state, 1 unless a cumulant needs more."""
    if not peak or (is_state and peak < 1.02):
        return 1.0
    step = round_below(peak) / 2
    return math.ceil(peak / step - 0.04) * step


def put_on_scale(items: list[Item], unit: float) -> list[str]:
    """Returns notices on what has a scale of its own."""
    notices = []
    for item in items:
        item.unit = unit
        if item.bead and item.off_scale:
            item.unit = item.radius or 1.0
            notices.append(
                f"The bead of {item.piece.title} is its Wigner function, with the strongest colour "
                f"at ±{item.unit:.2g}."
            )
        elif item.off_scale:
            item.unit = max(unit, item.radius / IDENTITY_RADIUS)
            if (factor := float(f"{item.unit / unit:.3g}")) > 1:
                item.piece.name = "(not to scale)"
                notices.append(
                    f"Id is off the common scale: it is drawn {factor:,g} times smaller."
                )
            item.off_scale = factor > 1
    return notices


def _kind(item: Item) -> str:
    if len(item.piece.tag.spins) > 1:
        return "pairs"
    return "spins ½" if item.piece.ranks == (1,) else "larger spins"


def enlarge_small_kinds(items: list[Item], unit: float) -> list[str]:
    """In a matrix, pairs would be specks beside single spins, and those beside a larger spin."""
    factors = []
    for kind in ("spins ½", "larger spins", "pairs"):
        group = [item for item in items if item.anchor and _kind(item) == kind]
        if 0 < largest(group) <= unit / 2:
            room = unit / largest(group)
            factor = math.floor(room) if room < 10 else round_below(room)
            for item in group:
                item.unit = unit / factor
            factors.append(f"{kind} (×{factor:,g})")
    return [f"Drawn larger than the scale says: {', '.join(factors)}."] if factors else []
