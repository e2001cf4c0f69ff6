"""Choose the droplets to show, and say what is left out."""

import math
from typing import NamedTuple

import numpy as np

from .._basis.base import Basis
from .._core.arrays import Array
from .._core.units import count_of
from .glyph import Glyph, split
from .naming import Names
from .options import Options
from .table import DropletTable

READABLE = 128
"""Droplets in a grid that are still large enough to label."""
READABLE_LATTICE = 500
ALWAYS_COMPLETE = 36
"""Up to this many droplets (four spins), the empty ones are shown too."""
PAGE = 18


def hides_empty(basis: Basis, options: Options) -> bool:
    if options.hide_empty is not None:
        return options.hide_empty
    is_large = len(basis.space.spins) > 3 and len(options.only_spins or basis.space.spins) > 3
    is_automatic = options.arrangement == "auto" and basis.name != "multipole"
    if options.only_spins is not None and not is_large and set(basis.space.dims) == {2}:
        return options.split != "none"
    return (
        (len(basis.space.spins) > 1 and basis.n_droplets > ALWAYS_COMPLETE)
        or options.split != "none"
        or (is_large and is_automatic)
    )


def _least_size(table: DropletTable, options: Options) -> float:
    # The identity would set the bar too high for all others in a near-thermal state.
    has_identity = table.basis.name != "multipole" and table.droplets.start == 0
    return options.min_size * float(table.sizes[has_identity:].max(initial=0.0)) * (1 - 1e-9)


def candidates(table: DropletTable, options: Options, *, with_empty: bool = False) -> Array:
    """The places in the table of the droplets that pass every filter, largest first."""
    sizes = table.sizes
    wanted = (sizes >= _least_size(table, options)) & ((sizes > 0) | with_empty)
    found = np.flatnonzero(wanted & table.passing(options) & ~table.is_merged)
    return found[np.argsort(-sizes[found].round(12), kind="stable")]


class Page(NamedTuple):
    number: int
    total: int
    text: str


def page_of(table: DropletTable, options: Options, names: Names) -> tuple[list[Glyph], Page]:
    found = candidates(table, options)
    count = max(1, math.ceil(len(found) / PAGE))
    number = min(options.page, count - 1)
    chosen = found[number * PAGE : (number + 1) * PAGE].tolist()
    text = f"{number * PAGE + 1:,}–{number * PAGE + len(chosen):,} of {len(found):,}, largest first"
    if table.values.shape[1] > 1:
        text += " (over all frames)"
    glyphs = [table.glyph(table.droplets[place], names) for place in chosen]
    return glyphs, Page(number, count, text if chosen else "all empty")


def choose(table: DropletTable, options: Options, names: Names) -> tuple[list[Glyph], list[str]]:
    """The glyphs in the basis's order, and notices on what was left out."""
    hide_empty, least = hides_empty(table.basis, options), _least_size(table, options)
    limit = options.max_droplets or (READABLE_LATTICE if options.positions else READABLE)

    def squares(glyph: Glyph) -> Array:
        return np.asarray(((np.abs(glyph.values) / table.top) ** 2).sum(axis=0))

    ranked: list[tuple[float, int, int, Glyph]] = []
    is_cut = False
    for place in candidates(table, options, with_empty=not hide_empty).tolist():
        if is_cut := len(ranked) >= limit * (1 if options.split == "none" else 8):
            break
        for order, glyph in enumerate(
            split(table.glyph(table.droplets[place], names), options.split)
        ):
            size = np.sqrt(squares(glyph).max())
            if size >= least and (size or not hide_empty):
                ranked.append((-round(size, 12), place, order, glyph))
    ranked.sort(key=lambda entry: entry[:3])
    glyphs = [entry[3] for entry in sorted(ranked[:limit], key=lambda entry: entry[1:3])]

    filled = {entry[1] for entry in ranked[:limit] if entry[0]}
    missing = max(
        int(np.count_nonzero(table.sizes)) - len(filled), sum(bool(e[0]) for e in ranked[limit:])
    )
    total = table.squares.sum()
    lost = max(0.0, 1 - sum(squares(glyph).sum() for glyph in glyphs) / total) if total else 0.0
    if missing or lost > 1e-9:
        lead = f"Showing the largest {len(glyphs):,}. " if is_cut or ranked[limit:] else ""
        what = count_of(missing, "droplet") if missing else "some parts"
        return glyphs, [f"{lead}Left out: {what}, with {100 * lost:.3g}% of the squared norm."]
    return glyphs, [] if glyphs else ["Every droplet here is empty."]
