"""Give droplets and beads their panel and their scale."""

import math
from dataclasses import replace

from .._core.units import round_below
from .beads import beads_of
from .glyph import Glyph
from .panel import Panel
from .scale import IDENTITY_DOMINANCE, IDENTITY_RADIUS


def _anchor(glyph: Glyph, panel: Panel, index: int) -> str:
    return "" if glyph is panel.extra else f"{index}/{glyph.key}"


def as_droplets(chosen: list[Glyph], panel: Panel, index: int) -> list[Glyph]:
    """The droplets of the panel with this index, and beside them what gradients have wound up."""
    others = max((glyph.radius for glyph in chosen if glyph.key != "Id"), default=0.0)
    wound, pale = panel.wound if panel.form == "free" else None, []
    for glyph in chosen:
        glyph.panel, glyph.anchor = index, _anchor(glyph, panel, index)
        if (
            wound is not None
            and glyph.anchor
            and glyph.rows is not None
            and wound[glyph.rows].any()
        ):
            pale.append(replace(glyph, values=wound[glyph.rows], is_pale=True))
        glyph.off_scale = glyph.key == "Id" and 0 < others * IDENTITY_DOMINANCE < glyph.radius
    return [*chosen, *pale]


def as_beads(chosen: list[Glyph], panel: Panel, index: int) -> list[Glyph]:
    """The one or two beads that stand in the place of each droplet."""
    beads = []
    for glyph in chosen:
        is_connected = panel.drops.origin.is_connected and len(glyph.tag.spins) > 1
        for bead in beads_of(glyph, panel):
            bead.panel, bead.anchor = index, _anchor(glyph, panel, index)
            bead.ramp = "connected" if is_connected else "correlation"
            beads.append(bead)
    return beads


def largest(glyphs: list[Glyph]) -> float:
    return max(
        (glyph.radius for glyph in glyphs if glyph.anchor and not glyph.off_scale), default=0.0
    )


def bead_range(peak: float, *, is_state: bool) -> float:
    """A round number at the end of the ramp: for a state, 1 unless a cumulant needs more."""
    if not peak or (is_state and peak < 1.02):
        return 1.0
    step = round_below(peak) / 2
    return math.ceil(peak / step - 0.04) * step


def put_on_scale(glyphs: list[Glyph], unit: float) -> list[str]:
    """Returns notices on what has a scale of its own."""
    notices = []
    for glyph in glyphs:
        glyph.unit = unit
        if glyph.bead and glyph.off_scale:
            glyph.unit = glyph.radius or 1.0
            notices.append(
                f"The bead of {glyph.title} is its Wigner function, with the strongest colour "
                f"at ±{glyph.unit:.2g}."
            )
        elif glyph.off_scale:
            glyph.unit = max(unit, glyph.radius / IDENTITY_RADIUS)
            if (factor := float(f"{glyph.unit / unit:.3g}")) > 1:
                glyph.name = "(not to scale)"
                notices.append(
                    f"Id is off the common scale: it is drawn {factor:,g} times smaller."
                )
            glyph.off_scale = factor > 1
    return notices


def _kind(glyph: Glyph) -> str:
    if len(glyph.tag.spins) > 1:
        return "pairs"
    return "spins ½" if glyph.ranks == (1,) else "larger spins"


def enlarge_small_kinds(glyphs: list[Glyph], unit: float) -> list[str]:
    """In a matrix, pairs would be specks beside single spins, and those beside a larger spin."""
    factors = []
    for kind in ("spins ½", "larger spins", "pairs"):
        group = [glyph for glyph in glyphs if glyph.anchor and _kind(glyph) == kind]
        if 0 < largest(group) <= unit / 2:
            room = unit / largest(group)
            factor = math.floor(room) if room < 10 else round_below(room)
            for glyph in group:
                glyph.unit = unit / factor
            factors.append(f"{kind} (×{factor:,g})")
    return [f"Drawn larger than the scale says: {', '.join(factors)}."] if factors else []
