"""Layouts in rows and columns."""

import itertools
import math
from collections.abc import Sequence

from .geometry import CELL, LABEL_GAP, ROW, Layout, Text, text_width
from .glyph import Glyph

ASPECT = 1.6
"""The width over the height that a notebook cell suits."""
_HEADING = 0.55
_GAP = 0.25

_Run = tuple[list[Glyph], float, bool]
"""Glyphs of one group in one row, the width of their cells, and whether a box holds them."""


def _cell_width(labels: Sequence[str], reach: float) -> float:
    return max(2 * reach + 0.2, min(max(map(text_width, labels), default=0) + 0.35, 4.6))


def _label(glyph: Glyph, boxed: bool) -> str:
    """Beside droplets of higher single-spin ranks, the one of rank 1 has to say so too."""
    return (glyph.name or f"k={','.join('1' * len(glyph.tag.spins))}") if boxed else glyph.title


def _rows(groups: list[list[Glyph]], width: float) -> list[list[_Run]]:
    """Groups one after another, like words. One that fits a row is never broken."""
    rows: list[list[_Run]] = [[]]
    used = 0.0
    for group in groups:
        boxed = len(group) > 1 and bool(group[0].group)
        labels = [_label(glyph, boxed) for glyph in group]
        cell = _cell_width(labels, max(glyph.reach for glyph in group))
        cell = max(cell, boxed * min(text_width(group[0].group) + 0.4, 6) / 2)
        fit = max(1, int(width / cell))
        while group:
            free = int((width - used) / cell + 1e-9)
            if rows[-1] and free < (len(group) if len(group) <= fit else min(3, fit)):
                rows.append([])
                used, free = 0.0, fit
            run, group = group[: max(free, 1)], group[max(free, 1) :]
            rows[-1].append((run, cell, boxed))
            used += len(run) * cell + _GAP * boxed
    return rows


def _flowed(groups: list[list[Glyph]], width: float) -> Layout:
    layout, y = Layout(), 0.0
    for row in _rows(groups, width):
        reach = max((glyph.reach for run, *_ in row for glyph in run), default=0.0)
        if layout.discs:  # The first row stays at y = 0, level with that of other panels.
            y -= reach + _HEADING * any(boxed for *_, boxed in row)
        bottom = y - reach - 2 * LABEL_GAP
        x = -sum(len(run) * cell + _GAP * boxed for run, cell, boxed in row) / 2
        for run, cell, boxed in row:
            x += _GAP / 2 * boxed
            if boxed:
                layout.boxes.append((x, bottom, x + len(run) * cell, y + reach + _HEADING + 0.05))
                room = len(run) * cell - 0.3
                layout.texts.append(Text(run[0].group, x + 0.2, y + reach + 0.28, room, "heading"))
            for glyph in run:
                layout.place(glyph, x + cell / 2, y, _label(glyph, boxed), cell - 0.1, reach)
                x += cell
            x += _GAP / 2 * boxed
        y = bottom - _GAP
    return layout


def grid(glyphs: Sequence[Glyph], width: float | None = None) -> Layout:
    """Droplets grouped by their spins. Without a width, the one that makes them largest."""
    groups = [list(group) for _, group in itertools.groupby(glyphs, key=lambda p: p.group)]
    if width is not None:
        return _flowed(groups, width)

    def extent(layout: Layout) -> float:
        left, bottom, right, top = layout.bounds
        return max(right - left, ASPECT * (top - bottom), 11.0) + (top - bottom) / 100

    _, bottom, right, top = _flowed(groups, 1e9).bounds
    usual = max((2 * right * (top - bottom) * ASPECT) ** 0.5, 6.0)
    widths = [usual * factor for factor in (0.75, 0.85, 0.95, 1.05, 1.15, 1.3, 1.6, 2.0)]
    return min((_flowed(groups, width) for width in widths), key=extent)


def listing(glyphs: Sequence[Glyph]) -> Layout:
    """In reading order, each under its full name."""
    layout = Layout()
    cell = min(_cell_width([glyph.title for glyph in glyphs], 1.0), 3.0)
    columns = len(glyphs) if len(glyphs) <= 3 else math.ceil(math.sqrt(len(glyphs) * 1.9))
    for index, glyph in enumerate(glyphs):
        row, column = divmod(index, columns)
        layout.place(glyph, column * cell, -row * (ROW + 0.1), glyph.title, cell, reach=1.0)
    return layout


def transition_matrix(glyphs: Sequence[Glyph], multiplets: Sequence[str]) -> Layout:
    """Multipole droplets with a row for each source and a column for each target."""
    pairs = [glyph.tag.transition or (0, 0) for glyph in glyphs]
    used = sorted({multiplet for pair in pairs for multiplet in pair})
    if len(multiplets) == 1 or len(used) ** 2 > max(100, 4 * len(glyphs)):
        return grid(glyphs)
    rows = columns = [multiplets[multiplet] for multiplet in used]
    if max(map(len, rows)) > 8:
        # Long paths would widen every column, so columns refer to the rows by number.
        columns = [f"#{number + 1}" for number in range(len(used))]
        rows = [f"{number}: {path}" for number, path in zip(columns, rows, strict=True)]
    layout = Layout()
    cell = _cell_width([f"to {name}" for name in columns], 1.1)
    margin = max(map(text_width, rows)) + 0.9
    for glyph, (source, target) in zip(glyphs, pairs, strict=True):
        layout.place(glyph, used.index(target) * cell, -used.index(source) * CELL)
    for index, (row, column) in enumerate(zip(rows, columns, strict=True)):
        y = -index * CELL
        layout.texts.append(Text(row, -(cell + margin) / 2, y, margin))
        layout.texts.append(Text(f"to {column}", index * cell, 1.55, cell))
        if index % 2 == 0:
            layout.boxes.append((-cell / 2 - margin, y - 1.1, (len(used) - 0.5) * cell, y + 1.1))
    layout.texts.append(Text("from", -(cell + margin) / 2, 1.55, margin))
    return layout
