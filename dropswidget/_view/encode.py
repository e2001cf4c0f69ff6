"""A scene as the browser receives it."""

import math
from collections.abc import Sequence
from typing import Any, cast

import numpy as np

from .._core import limits
from .._core.arrays import Array, peak
from .._drops.cartesian import cartesian
from .._scene import geometry
from .._scene.geometry import CELL, LABEL_PIXELS, SHADE_BEHIND, SMALLEST_CELL, TEXT_RULES
from .._scene.items import Item
from .._scene.palettes import ARROW_OPACITY, BEAD_SHADING, LIGHTING, PALETTES, RAMPS, THEMES, wheel
from .._scene.panel import Panel
from .._scene.scene import Scene
from .wire import (
    Chart,
    Page,
    Ramp,
    Role,
    SceneText,
    Sector,
    Segment,
    Style,
    WireItem,
    WirePanel,
    WireScene,
    WireTimeline,
)

STYLE = cast(
    Style,
    {
        "palettes": {name: wheel(name).ravel().tolist() for name in PALETTES},
        "ramps": {p: {k: np.ravel(v).tolist() for k, v in RAMPS[p].items()} for p in RAMPS},
        "lighting": LIGHTING,
        "themes": THEMES,
        "arrowOpacity": ARROW_OPACITY,
        "beadShading": BEAD_SHADING,
        "cell": CELL,
        "shadeBehind": SHADE_BEHIND,
        "smallestCell": SMALLEST_CELL,
        "labelPixels": LABEL_PIXELS,
        "texts": {role: rule._asdict() for role, rule in TEXT_RULES.items()},
    },
)
_MOST_TERMS = 4096
"""Product operators that the terms panel follows: all those of six spins."""


def _bytes(values: Array, dtype: str) -> bytes:
    return np.ascontiguousarray(values, dtype=dtype).tobytes()


def _frames_first(blocks: Sequence[Array], frames: Array) -> bytes:
    if not blocks:
        return b""
    return _bytes(np.vstack([b[:, frames] if b.shape[1] > 1 else b for b in blocks]).T, "<c8")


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
        "arrow": item.has_arrow,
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
        "gains": None if panel.gains is None else _bytes(panel.gains[frames], "<f8"),
        "sectors": sectors,
        "terms": _frames_first(blocks, frames),
        "allTerms": complete and (panel.is_complete or panel.drops.space.max_linearity is None),
    }


def _texts(scene: Scene) -> list[SceneText]:
    return [
        {
            "text": text.text,
            "x": text.x,
            "y": text.y,
            "room": text.room,
            "role": cast(Role, text.role),
            "item": scene.named_by(text),
            "slack": text.slack,
            "halo": scene.has_halo(text),
        }
        for text in scene.layout.texts
    ]


def _chart(chart: geometry.Chart, frames: Array) -> Chart:
    values = chart.values[:, frames] if chart.values.shape[1] > 1 else chart.values
    return {
        "title": chart.title,
        "box": chart.box,
        "labels": chart.labels,
        "values": _bytes(values.T, "<f4"),
        "top": chart.top,
        "byLinearity": chart.by_linearity,
    }


def _timeline(scene: Scene, frames: Array) -> WireTimeline | None:
    timeline, curves = scene.timeline, scene.curves
    if timeline is None:
        return None
    wire: WireTimeline = {
        "frames": _bytes(frames, "<f8"),
        "positions": _bytes(timeline.positions[frames], "<f8"),
        "times": None if timeline.times is None else _bytes(timeline.times[frames], "<f8"),
        "seconds": float(timeline.seconds),
        "segments": cast(list[Segment], timeline.segments),
        "lanes": timeline.lanes,
        "axis": timeline.axis,
        "startsDefined": not scene.why_undefined(0),
        "curves": None,
    }
    if curves is not None:
        values = curves.values if curves.span else curves.values[:, frames]
        wire["curves"] = {
            "names": curves.names,
            "values": _bytes(values, "<f8"),
            "span": curves.span,
            "unit": curves.unit,
        }
    return wire


def to_wire(scene: Scene, *, with_terms: bool, rigid: bool) -> WireScene:
    """A long series is thinned evenly to fit the limit on bytes."""
    by_panel = [[i for i in scene.items if i.panel == index] for index in range(len(scene.panels))]
    terms = [_term_sectors(p) if with_terms and not p.secret else None for p in scene.panels]
    blocks = [item.piece.values for item in scene.items] + [b for t in terms if t for b in t[1]]
    curves = len(scene.curves.names) if scene.curves else 0
    frame_bytes = 8 * (sum(map(len, blocks)) + curves + 4)
    frame_bytes += 4 * sum(len(chart.labels) for chart in scene.layout.charts)
    total = len(scene.timeline.positions) if scene.timeline else 1
    count = min(total, max(2, limits.SENT_BYTES // frame_bytes))
    frames = np.linspace(0, total - 1, count).round().astype(int)
    thinned = f"Showing {count:,} of {total:,} frames; Python keeps them all."
    layout = scene.layout
    return {
        "panels": [
            _panel(*parts, frames) for parts in zip(scene.panels, by_panel, terms, strict=True)
        ],
        "texts": _texts(scene),
        "lines": layout.lines,
        "boxes": layout.boxes,
        "tiles": [
            {"x": round(x, 3), "y": round(y, 3), "spins": list(spins), "items": items, "unit": unit}
            for (x, y), spins, items, unit in scene.tiles
        ],
        "charts": [_chart(chart, frames) for chart in layout.charts],
        "ramps": [cast(Ramp, ramp._asdict()) for ramp in scene.ramps],
        "cells": layout.cells,
        "bounds": layout.bounds,
        "pixelsPerUnit": layout.pixels_per_unit,
        "unit": scene.unit,
        "labelSize": layout.label_size,
        "hasBeads": scene.has_beads,
        "page": scene.page and cast(Page, scene.page._asdict()),
        "isDetail": scene.is_detail,
        "hidesEmpty": scene.hides_empty,
        "rigid": rigid,
        "caption": scene.caption,
        "notices": [*scene.notices, thinned] if count < total else scene.notices,
        "timeline": _timeline(scene, frames),
    }
