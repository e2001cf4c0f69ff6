"""Many spins at a glance: a triangular matrix of spins and pairs, and two bar charts."""

import itertools
import math
from collections.abc import Mapping, Sequence

import numpy as np

from .._core import limits
from .._core.arrays import Array
from .._core.units import count_of
from .._drops.shares import Shares
from .choice import candidates
from .geometry import CELL, Bars, Layout, Text
from .glyph import Glyph, summed
from .naming import Names
from .options import Options
from .table import DropletTable

_PIXELS = 430
"""The height of the matrix in a notebook."""
_ALL_CELLS = 24
"""Up to this many spins, empty pairs get a cell too."""
_IDENTITY_SHARE = 0.9
"""With more, as in a near-thermal state, the identity would flatten every other bar."""


def overview_glyphs(
    table: DropletTable, options: Options, names: Names
) -> tuple[list[Glyph], list[str]]:
    """For each spin the sum of its droplets, and for each pair its largest one."""
    spins, small = options.only_spins or table.basis.space.spins, table.up_to(2)
    with_empty = len(spins) <= _ALL_CELLS and not options.hide_empty
    places = candidates(table, options, with_empty=with_empty)
    places = places[(places > 0) & (places < small.stop)]
    by_spins: dict[tuple[int, ...], list[int]] = {}
    for place in places.tolist():
        by_spins.setdefault(table.basis.tag(place).spins, []).append(place)
    glyphs = [
        summed([table.glyph(p, names) for p in sorted(found)])
        if len(cell) == 1
        else table.glyph(found[0], names)
        for cell, found in sorted(
            itertools.islice(by_spins.items(), limits.SHOWN_DROPLETS), key=lambda entry: entry[0]
        )
    ]
    notices = []
    if len(by_spins) > len(glyphs):
        notices.append(f"Left out: the {count_of(len(by_spins) - len(glyphs), 'smallest pair')}.")
    if any(len(cell) == 2 and table.sizes[found[1:]].any() for cell, found in by_spins.items()):
        notices.append("Where a pair has several droplets, its cell shows the largest.")
    return glyphs, notices


def _bars(shares: Shares, remark: str, count: int, label_room: float) -> list[Bars]:
    by_linearity, by_order = (np.array(bars) for bars in shares)
    total = by_linearity.sum(axis=0)
    is_thermal = (by_linearity[0] > _IDENTITY_SHARE * total).all() and by_linearity[1:].any()
    middle = len(by_order) // 2
    if is_thermal:
        by_order[middle] = np.maximum(by_order[middle] - by_linearity[0], 0)
        by_linearity[0] = 0
        total = by_linearity.sum(axis=0)
    total[total == 0] = 1
    # Orders that no frame has would only make the other bars thin.
    reached = np.flatnonzero((by_order > 1e-6 * total).any(axis=1))
    widest = max(int(np.abs(reached - middle).max(initial=0)), min(middle, count))
    orders = range(-widest, widest + 1)
    side = count * CELL
    top = side * (0.52 if count <= 2 else max(0.38, math.ceil(0.3 * count) / count + 0.01))
    height = (side - top) / 2

    def right(y: float) -> float:
        return math.floor(y / CELL) * CELL - label_room

    left = min(right(top) - 0.62 * side, -label_room)
    what = ", ".join(filter(None, ["without Id" if is_thermal else "", remark]))

    def chart(title: str, row: int, labels: Sequence[str], values: Array) -> Bars:
        y = top + row * height
        box = (left, -y - height + 0.02 * side * (1 - row), min(right(y), left + 0.8 * side), -y)
        return Bars(
            f"{title} ({what})" if what else title, box, list(labels), values / total, row == 0
        )

    return [
        chart(
            "Squared norm by number of spins",
            0,
            [str(k) for k in range(len(by_linearity))],
            by_linearity,
        ),
        chart(
            "by coherence order",
            1,
            [f"{p}".replace("-", "−") for p in orders],
            by_order[middle - widest : middle + widest + 1],
        ),
    ]


def _label_step(count: int) -> int:
    """Every how many spins a row and a column are named."""
    return next(step for step in (1, 2, 5, 10, 20, 50, count) if count <= 18 * step + 2)


def matrix(
    glyphs: Sequence[Glyph], names: Mapping[int, str], shares: Shares | None, remark: str
) -> Layout:
    """Spin k on the diagonal, and the pair (j, k) in row j and column k."""
    count, place = len(names), {spin: index for index, spin in enumerate(names)}
    unit = _PIXELS / (max(count, 2) * CELL)
    layout = Layout(label_size=12.5 / unit, preferred_unit=unit)
    for glyph in glyphs:
        row, column = (place[glyph.tag.spins[end]] + 0.5 for end in (0, -1))
        layout.place(glyph, column * CELL, -row * CELL)
        layout.tiles[glyph.key] = glyph.tag.spins
    longest = max(map(len, names.values()))
    room, step = min(longest, 8) * 0.6 * layout.label_size + 4 / unit, _label_step(count)
    for index, name in enumerate(names.values()):
        if count > _ALL_CELLS:
            layout.boxes.append((index * CELL, -(index + 1) * CELL, count * CELL, -index * CELL))
        if (index + 1) % step == 0 or step == 1:
            middle = (index + 0.5) * CELL
            layout.texts.append(Text(name, middle, 9 / unit, step * CELL, "axis"))
            layout.texts.append(
                Text(name, index * CELL - room / 2 - 2 / unit, -middle, room, "axis")
            )
    layout.frame = (-room, -count * CELL, count * CELL, 0.0)
    if shares is not None and count > 1:
        layout.bars = _bars(shares, remark, count, room + 10 / unit)
    return layout
