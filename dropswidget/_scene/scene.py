"""Put a scene together: glyphs, on one scale, in a layout."""

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._core.arrays import NOISE, Array, norms, peak
from .._drops.expansion import Expansion
from .arrange import arrange, side_by_side
from .beads import as_wholes
from .caption import caption_of, notes_identity
from .chart import Chart
from .choice import READABLE, Page, choose, hides_empty, page_of
from .geometry import SPHERE_RADIUS, WITH_DROPLETS, Layout
from .glyph import SMALLEST_REACH, Glyph
from .layers import legend_of, marks_of
from .marks import ANY_ZOOM, LegendPart, Mark, Point
from .options import Options
from .overview import overview_glyphs
from .panel import Panel
from .parts import with_leakages, with_oscillators
from .scale import levelling
from .sizes import (
    as_beads,
    as_droplets,
    bead_range,
    enlarge_small_kinds,
    largest,
    put_on_scale,
)
from .table import DropletTable
from .timeline import Timeline

_GROWTH = (1.0, 1.15, 1.3, 1.5, 1.75, 2.0, 2.4)
_FEW_GIVEN = 6
_LARGEST_RADIUS = 100.0
"""Droplets are not enlarged beyond this radius, in pixels."""
_PURE_QUBIT = math.sqrt(3 / (8 * math.pi))
"""The largest |f| of its droplet."""


class Tile(NamedTuple):
    """A cell of the overview. Its shade is the square root of its glyphs' norm over `unit`."""

    centre: Point
    spins: tuple[int, ...]
    glyphs: list[int]
    norms: Array
    """The norm of the cell's droplets in each frame."""
    unit: float


@dataclass
class Scene:
    panels: Sequence[Panel]
    glyphs: list[Glyph]
    layout: Layout
    units: list[float]
    """The scale of each panel."""
    caption: str
    notices: list[str]
    hides_empty: bool
    has_beads: bool = False
    page: Page | None = None
    is_detail: bool = False
    """Whether a filter has led here from an overview."""
    options: Options = field(default_factory=Options)
    timeline: Timeline | None = None
    chart: Chart | None = None

    def why_undefined(self, frame: int) -> str:
        return self.timeline.undefined[frame] if self.timeline and self.timeline.undefined else ""

    @cached_property
    def marks(self) -> list[Mark]:
        return marks_of(self)

    @cached_property
    def is_real(self) -> bool:
        """Whether its droplets have only the phases 0 and π."""
        is_plain = self.options.split != "order" and not self.has_beads
        return is_plain and all(panel.is_real for panel in self.panels)

    @property
    def legend_width(self) -> int:
        """The width of the legend in pixels."""
        return 0 if not self.legend else 80 if self.is_real and not self.tiles else 116

    @cached_property
    def legend(self) -> list[LegendPart]:
        """A Bloch sphere has its own axes and its own scale, and so has a tile."""
        forms = {self.panels[glyph.panel].form for glyph in self.glyphs}
        is_bare = not forms and not self.layout.planes and self.panels
        return legend_of(self) if forms - {"sphere"} or is_bare else []

    @property
    def glyph_zooms(self) -> tuple[float, float]:
        """The pixels a unit at which droplets are drawn."""
        return WITH_DROPLETS if self.layout.tiles else (0.0, ANY_ZOOM)

    @cached_property
    def tiles(self) -> list[Tile]:
        members: dict[str, list[int]] = {key: [] for key in self.layout.tiles}
        for index, glyph in enumerate(self.glyphs):
            members.get(glyph.anchor, []).append(index)
        sizes = {
            key: norms(np.vstack([self.glyphs[index].values for index in indices]))
            for key, indices in members.items()
        }
        # Single spins and pairs each have their own darkest shade.
        darkest = {1: 0.0, 2: 0.0}
        for key, spins in self.layout.tiles.items():
            darkest[len(spins)] = max(darkest[len(spins)], peak(sizes[key]))
        return [
            Tile(
                self.layout.discs[key][:2],
                spins,
                members[key],
                sizes[key],
                darkest[len(spins)] or 1.0,
            )
            for key, spins in self.layout.tiles.items()
        ]


def _without_identity(drops: Expansion) -> tuple[DropletTable, list[str]]:
    """Multipole droplets each hold a share of the identity, so it can only be taken out."""
    identity = drops.on_so_many_spins([0])
    rest = drops.holding(drops.values - identity.values)
    if NOISE < peak(rest.values) / (peak(identity.values) or math.inf) < 0.02:
        size = peak(identity.values) / peak(rest.values)
        table = DropletTable(rest.basis, rest.values, floor=drops.floor)
        return table, [f"The identity is left out: it is {size:,.0f} times larger than the rest."]
    return DropletTable.of(drops), []


def _glyphs(panel: Panel, options: Options) -> tuple[list[Glyph], list[str], Page | None]:
    if panel.form == "overview":
        return *overview_glyphs(panel.table, options, panel.names), None
    if panel.form == "given":
        hides = len(panel.given) > _FEW_GIVEN if options.hide_empty is None else options.hide_empty
        glyphs = [replace(glyph) for glyph in panel.given if glyph.values.any() or not hides]
        count = len(panel.given) - len(glyphs)
        return glyphs, [f"Left out: {count} total spins that are always empty."] * (count > 0), None
    if panel.form == "sphere":
        return [panel.table.glyph(1, panel.names)], [], None
    if panel.form == "list":
        glyphs, page = page_of(panel.table, options, panel.names)
        return glyphs, [], page
    is_multipole = panel.drops.basis.name == "multipole"
    table, notices = _without_identity(panel.drops) if is_multipole else (panel.table, [])
    glyphs, left_out = choose(table, options, panel.names)
    if notes_identity(panel, options):
        glyphs = [glyph for glyph in glyphs if glyph.key != "Id"] or glyphs
    return glyphs, notices + (left_out if panel.is_complete or not glyphs else []), None


def _levelled(panel: Panel, options: Options) -> Panel:
    """With each frame on its own scale, where a large spin or the total spins need that."""
    is_large = panel.given or (panel.form == "sphere" and panel.levels > 4)
    glyphs = _glyphs(panel, options)[0] if is_large and panel.gains is None else []
    if not glyphs or (gains := levelling([(one.ranks, one.values) for one in glyphs])) is None:
        return panel
    return panel._replace(
        drops=panel.drops.scaled(1 / gains),
        table=panel.table.scaled(1 / gains),
        given=tuple(replace(glyph, values=glyph.values / gains) for glyph in panel.given),
        gains=gains,
        remark=", ".join(filter(None, [panel.remark, "each frame on its own scale"])),
    )


def _with_extra(glyphs: list[Glyph], panel: Panel, has_beads: bool) -> list[Glyph]:
    """The identity has no bead, and a spin's ranks share one."""
    extra = panel.extra
    if extra is None or (has_beads and len(extra.tag.spins) < 2):
        return glyphs
    return glyphs if any(glyph.key == extra.key for glyph in glyphs) else [*glyphs, extra]


def _fullest(
    glyphs: list[Glyph], lay_out: Callable[[], Layout], steady: bool
) -> tuple[Layout, float]:
    """Let the largest droplets grow into the room that smaller neighbours leave."""
    # Operators side by side keep like droplets in like places.
    sizes: dict[str, float] = {}
    for glyph in glyphs:
        sizes[glyph.key] = max(sizes.get(glyph.key, 0), glyph.radius / glyph.unit)
    for glyph in glyphs:
        glyph.extent = max(sizes[glyph.key], SMALLEST_REACH)
        if glyph.key == "Id":  # No slider changes it.
            glyph.reach = glyph.extent
    best, growth = lay_out(), 1.0
    if steady or len(glyphs) > READABLE or not any(glyph.radius for glyph in glyphs):
        return best, growth
    legible, size = min(best.pixels_per_unit, 27.0), 0.0
    is_alone = len({glyph.panel for glyph in glyphs}) == 1
    for factor in _GROWTH if is_alone else _GROWTH[:3]:
        for glyph in glyphs:
            reach = max(factor * sizes[glyph.key], SMALLEST_REACH)
            glyph.reach = glyph.extent = reach
        layout = lay_out()
        pixels = layout.pixels_per_unit
        if pixels < legible or layout.is_crowded:
            break
        candidate = min(factor * pixels, _LARGEST_RADIUS * (1.7 if len(glyphs) == 1 else 1))
        if candidate > size * 1.03:
            best, growth, size = layout, factor, candidate
    return best, growth


def build_scene(panels: Sequence[Panel], options: Options, least: Sequence[float] = ()) -> Scene:
    """`least` are scales to stay at or above, so that turning some spins does not zoom in."""
    has_beads = options.glyph == "beads"
    panels = [_levelled(panels[0], options)] if len(panels) == 1 else panels
    chosen = [_glyphs(panel, options) for panel in panels]
    placed = [as_wholes(glyphs) if has_beads else glyphs for glyphs, *_ in chosen]
    if has_beads:
        for glyph in itertools.chain(*placed):
            glyph.extent = 1.0 if glyph.values.any() else SMALLEST_REACH
    found = [
        (as_beads if has_beads else as_droplets)(
            _with_extra(glyphs, panel, has_beads), panel, index
        )
        for index, (panel, glyphs) in enumerate(zip(panels, placed, strict=True))
    ]
    units = [
        max(pair) for pair in zip(map(largest, found), least or [0.0] * len(found), strict=True)
    ]
    units = [max(units)] * len(units) if options.common_scale else units
    is_state = all(panel.is_state for panel in panels)
    units = [bead_range(unit, is_state=is_state) if has_beads else unit or 1.0 for unit in units]
    if panels[0].form == "sphere":
        units = [(_PURE_QUBIT if panels[0].levels == 2 else max(units)) / SPHERE_RADIUS] * len(
            units
        )
    are_matrices = not has_beads and all(panel.form == "overview" for panel in panels)
    notices, titles = [], []
    for panel, unit, glyphs, (_, remarks, _) in zip(panels, units, found, chosen, strict=True):
        remarks = [*panel.notices, *remarks, *put_on_scale(glyphs, unit)]
        if are_matrices and len(set(units)) > 1:
            remarks += enlarge_small_kinds(glyphs, unit)
        notices += [f"{panel.title}: {text}" if panel.title else text for text in remarks]
        has_own_scale = len(set(units)) > 1 and bool(glyphs)
        titles.append([panel.title, f"largest |f| = {unit:.3g}"][: 1 + has_own_scale])

    def lay_out() -> Layout:
        layouts = [arrange(*pair, options) for pair in zip(placed, panels, strict=True)]
        layouts = [
            with_oscillators(with_leakages(layout, panel), panel, index)
            for index, (layout, panel) in enumerate(zip(layouts, panels, strict=True))
        ]
        return side_by_side(layouts, titles, options.columns)

    everything = [glyph for glyphs in found for glyph in glyphs]
    if are_matrices and len(set(units)) == 1:
        notices += enlarge_small_kinds(everything, units[0])
    caption = caption_of(panels, everything, options)
    seen = [glyph for glyph in everything if glyph.anchor]
    is_regular = has_beads or any(panel.form not in ("free", "given") for panel in panels)
    layout, growth = (lay_out(), 1.0) if is_regular else _fullest(seen, lay_out, options.steady)
    for glyph in seen:
        x, y, _ = layout.discs[glyph.anchor]
        glyph.centre, glyph.unit = (x + glyph.centre[0], y + glyph.centre[1]), glyph.unit / growth
    pixels = layout.pixels_per_unit
    specks = sum(0 < glyph.drawn_radius * pixels < 5 for glyph in seen)
    if specks > max(10, len(seen) / 2) and not is_regular:
        notices.append("Most droplets are too small to see: click one, or raise the scale.")
    return Scene(
        panels,
        everything,
        layout,
        [unit / growth for unit in units],
        caption,
        notices,
        hides_empty(panels[0].table.basis, options),
        has_beads,
        max((page for *_, page in chosen if page), key=lambda page: page.total, default=None),
        options=options,
    )
