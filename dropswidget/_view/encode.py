"""A scene as the browser receives it."""

import dataclasses
import math
from collections.abc import Sequence
from typing import Any, cast

import numpy as np

from .._core import limits
from .._core.arrays import Array, peak
from .._drops.cartesian import cartesian
from .._scene.items import Item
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
from .wire import (
    Page,
    Sector,
    Segment,
    Style,
    WireItem,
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
_MOST_TERMS = 4096
"""Product operators that the terms panel follows: all those of six spins."""


def _frames_first(blocks: Sequence[Array], frames: Array) -> bytes:
    if not blocks:
        return b""
    return packed(np.vstack([b[:, frames] if b.shape[1] > 1 else b for b in blocks]).T, "<c8")


def _term_sectors(panel: Panel) -> tuple[list[Sector], list[Array], bool]:
    """The largest sectors of Cartesian prefactors, and whether they are all there are."""
    drops = panel.drops
    # A few spins of a larger operator come with their droplets' true size, not their terms'.
    share = math.sqrt(math.prod(drops.space.dims) / panel.levels)
    values = share * cartesian(drops.source.products, drops.space, drops.origin.noise)
    found = []
    for family in drops.basis.products.families:
        block = family.of(values)
        sizes = np.abs(block).max(axis=(1, 2)) / 2.0 ** len(family.ranks)
        found += [(sizes[i], family, i) for i in np.flatnonzero(sizes).tolist()]
    chosen, room = [], _MOST_TERMS
    for place in sorted(range(len(found)), key=lambda place: -found[place][0]):
        if found[place][1].size <= room:
            chosen.append(place)
            room -= found[place][1].size
    sectors, blocks = list[Sector](), []
    for _, family, member in (found[place] for place in sorted(chosen)):
        block = family.of(values)[member]
        spins = [drops.space.spins[position] for position in family.members[member]]
        sectors.append({"spins": spins, "ranks": list(family.ranks), "unit": peak(block)})
        blocks.append(block / peak(block))
    return sectors, blocks, len(chosen) == len(found) and share == 1


def _item(item: Item) -> WireItem:
    piece = item.piece
    return {
        "key": piece.key,
        "title": piece.title,
        "tableau": list(map(list, piece.tag.tableau)),
        "ranks": list(piece.ranks),
        "x": round(item.centre[0], 3),
        "y": round(item.centre[1], 3),
        "unit": item.unit,
        "radius": item.drawn_radius,
        "offScale": item.off_scale,
        "bead": item.bead,
        "ramp": item.ramp,
        "placed": bool(item.anchor),
    }


def _panel(panel: Panel, items: list[Item], terms: Any, frames: Array) -> WirePanel:
    sectors, blocks, complete = terms or (None, [], True)
    return {
        "title": panel.title,
        "turns": panel.turns,
        "secret": panel.secret,
        "items": [_item(item) for item in items],
        "data": _frames_first([item.piece.values / item.unit for item in items], frames),
        "gains": None if panel.gains is None else packed(panel.gains[frames], "<f8"),
        "sectors": sectors,
        "terms": _frames_first(blocks, frames),
        "allTerms": complete and (panel.is_complete or panel.drops.space.max_linearity is None),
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
    by_panel = [[i for i in scene.items if i.panel == index] for index in range(len(scene.panels))]
    terms = [_term_sectors(p) if with_terms and not p.secret else None for p in scene.panels]
    blocks = [item.piece.values for item in scene.items] + [b for t in terms if t for b in t[1]]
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
