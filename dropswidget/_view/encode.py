"""A scene as the browser receives it."""

import dataclasses
from collections.abc import Sequence
from typing import Any, cast

import numpy as np

from .._core import limits
from .._core.arrays import Array
from .._scene.glyph import Glyph
from .._scene.marks import Mark
from .._scene.palettes import (
    BEAD_SHADING,
    CURVE_COLOURS,
    DASHES,
    HEAT_COLOURS,
    LIGHTING,
    PALETTES,
    RAMPS,
    SHEER_OPACITY,
    THEMES,
    wheel,
)
from .._scene.panel import Panel
from .._scene.scene import Scene
from .encode_chart import bytes_a_point, chart_to_wire
from .encode_terms import Terms, factor_entries, has_matrix, own_term_entries, terms_of
from .notation import is_small
from .wire import (
    Page,
    Segment,
    Style,
    WireFormula,
    WireGlyph,
    WirePanel,
    WireScene,
    WireTimeline,
    packed,
)

STYLE = cast(
    Style,
    {
        "palettes": {name: wheel(name).ravel().tolist() for name in PALETTES},
        "ramps": {p: {k: np.ravel(v).tolist() for k, v in RAMPS[p].items()} for p in RAMPS},
        "lighting": LIGHTING,
        "themes": THEMES,
        "curves": {
            theme: {
                "colours": CURVE_COLOURS[theme],
                "dashes": DASHES,
                "heat": list(bytes.fromhex("".join(HEAT_COLOURS[theme]).replace("#", ""))),
            }
            for theme in THEMES
        },
        "sheerOpacity": SHEER_OPACITY,
        "beadShading": BEAD_SHADING,
    },
)


def _frames_first(blocks: Sequence[Array], frames: Array) -> bytes:
    if not blocks:
        return b""
    return packed(np.vstack([b[:, frames] if b.shape[1] > 1 else b for b in blocks]).T, "<c8")


def _glyph(glyph: Glyph, panel: Panel) -> WireGlyph:
    return {
        "key": glyph.key,
        "title": glyph.title,
        "spins": list(glyph.tag.spins),
        "terms": None if panel.secret or glyph.is_pale else own_term_entries(glyph, panel),
        "isPale": glyph.is_pale,
        "tableau": list(map(list, glyph.tag.tableau)),
        "ranks": list(glyph.ranks),
        "x": round(glyph.centre[0], 3),
        "y": round(glyph.centre[1], 3),
        "unit": glyph.unit,
        "radius": glyph.drawn_radius,
        "offScale": glyph.off_scale,
        "bead": glyph.bead,
        "ramp": glyph.ramp,
        "placed": bool(glyph.anchor),
    }


def _formula(panel: Panel, frames: Array) -> WireFormula | None:
    if panel.formula is None:
        return None
    notation, label, dims, kets = panel.formula
    return {
        "notation": notation,
        "label": label,
        "spins": list(panel.kept),
        "levels": list(dims),
        "kets": None if kets is None else _frames_first([kets.T], frames),
        "factors": list(map(factor_entries, dims)) if has_matrix(panel) else None,
    }


def _terms(panel: Panel, *, is_asked: bool) -> Terms | None:
    """Unasked, only where they are few."""
    drops = panel.drops
    is_wanted = is_asked or has_matrix(panel) or is_small(drops.basis.size, drops.frames)
    return terms_of(panel) if is_wanted and panel.formula else None


def _panel(panel: Panel, glyphs: list[Glyph], terms: Terms | None, frames: Array) -> WirePanel:
    sectors, blocks, complete = terms or (None, [], True)
    return {
        "title": panel.title,
        "turns": panel.turns,
        "secret": panel.secret,
        "glyphs": [_glyph(glyph, panel) for glyph in glyphs],
        "data": _frames_first([glyph.values / glyph.unit for glyph in glyphs], frames),
        "gains": None if panel.gains is None else packed(panel.gains[frames], "<f8"),
        "sectors": sectors,
        "terms": _frames_first(blocks, frames),
        "allTerms": complete,
        "formula": _formula(panel, frames),
    }


def _bytes_a_frame(mark: Mark) -> int:
    arrays = (value for value in vars(mark).values() if isinstance(value, np.ndarray))
    return sum(array[0].size * min(array.itemsize, 4) for array in arrays if len(array) > 1)


def _plain(value: Any, frames: Array) -> Any:
    if isinstance(value, np.ndarray):
        rows = value[frames] if len(value) > 1 else value
        kind = "<i2" if rows.dtype == np.int16 else "<f4" if rows.ndim > 1 else "<f8"
        return {"width": rows[0].size, "values": packed(rows, kind)}
    if isinstance(value, tuple | list):
        return [_plain(part, frames) for part in value]
    return float(f"{value:.6g}") if isinstance(value, float) else value


def _marks(marks: Sequence[Mark], frames: Array) -> list[Any]:
    return [
        {"kind": type(mark).__name__}
        | {
            field.name: _plain(value, frames)
            for field in dataclasses.fields(mark)
            if isinstance(value := getattr(mark, field.name), np.ndarray) or value != field.default
        }
        for mark in marks
    ]


def _timeline(scene: Scene, frames: Array) -> WireTimeline | None:
    timeline = scene.timeline
    if timeline is None:
        return None
    return {
        "frames": packed(frames, "<f8"),
        "positions": packed(timeline.positions[frames], "<f8"),
        "times": None if timeline.times is None else packed(timeline.times[frames], "<f8"),
        "seconds": float(timeline.seconds),
        "segments": cast(list[Segment], timeline.segments),
        "lanes": timeline.lanes,
        "axis": timeline.axis,
        "startsDefined": not scene.why_undefined(0),
    }


def to_wire(scene: Scene, *, with_terms: bool, rigid: bool, with_chart: bool = True) -> WireScene:
    """A long series is thinned evenly to fit the limit on bytes."""
    by_panel = [
        [one for one in scene.glyphs if one.panel == index] for index in range(len(scene.panels))
    ]
    terms = [_terms(panel, is_asked=with_terms) for panel in scene.panels]
    blocks = [glyph.values for glyph in scene.glyphs] + [b for t in terms if t for b in t[1]]
    blocks += [p.formula.kets.T for p in scene.panels if p.formula and p.formula.kets is not None]
    frame_bytes = 8 * (sum(map(len, blocks)) + 4) + (
        bytes_a_point(scene.chart) if scene.chart else 0
    )
    frame_bytes += sum(map(_bytes_a_frame, scene.marks))
    total = len(scene.timeline.positions) if scene.timeline else 1
    count = min(total, max(2, limits.SENT_BYTES // frame_bytes))
    frames = np.linspace(0, total - 1, count).round().astype(int)
    thinned = f"Showing {count:,} of {total:,} frames; Python keeps them all."
    layout = scene.layout
    return {
        "panels": [
            _panel(*parts, frames) for parts in zip(scene.panels, by_panel, terms, strict=True)
        ],
        "marks": _marks(scene.marks, frames),
        "legend": [
            {"height": height, "marks": _marks(marks, frames)} for height, marks in scene.legend
        ],
        "legendWidth": scene.legend_width,
        "cells": layout.cells,
        "bounds": layout.bounds,
        "pixelsPerUnit": layout.pixels_per_unit,
        "hasBeads": scene.has_beads,
        "page": scene.page and cast(Page, scene.page._asdict()),
        "isDetail": scene.is_detail,
        "hidesEmpty": scene.hides_empty,
        "rigid": rigid,
        "caption": scene.caption,
        "notices": [*scene.notices, thinned] if count < total else scene.notices,
        "timeline": _timeline(scene, frames),
        "chart": chart_to_wire(scene.chart, frames) if scene.chart and with_chart else None,
    }
