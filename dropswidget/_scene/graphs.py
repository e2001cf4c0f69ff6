"""Layouts with spins at points and pair droplets on the bonds between them."""

import itertools
import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from scipy.spatial.distance import cdist, pdist

from .._core.arrays import Array
from .geometry import CELL, ROW, SPHERE_RADIUS, Layout, Text, text_width
from .glyph import SMALLEST_REACH, Glyph
from .grids import grid
from .marks import Point

Spots = dict[tuple[int, ...], Point]
"""Where the droplet of each set of spins goes."""

_GAP, _LABEL = 0.06, 0.64
"""The room between two droplets, and that of a label between two rows."""


def _filled(
    glyphs: Sequence[Glyph],
    spots: Spots,
    bonds: Sequence[tuple[int, ...]],
    names: dict[int, str],
    *,
    label_pairs: bool = True,
) -> Layout:
    """Put one glyph on each spot, mark spins without one, and shelve the rest above."""
    layout, free, shelved = Layout(), dict(spots), []
    layout.lines = [(*spots[a,], *spots[b,]) for a, b in bonds]
    for glyph in glyphs:
        if glyph.tag.spins in free:
            label = glyph.title if label_pairs or len(glyph.tag.spins) != 2 else ""
            layout.place(glyph, *free.pop(glyph.tag.spins), label, CELL + 0.2)
        else:
            shelved.append(glyph)
    layout.texts += [Text(n, *free[s,], 1.2, "node") for s, n in names.items() if (s,) in free]
    if shelved:
        left, _, right, top = layout.bounds
        if len(shelved) * 2.6 <= right - left:
            shelf, step = Layout(), min((right - left) / len(shelved), 4.0)
            for index, glyph in enumerate(shelved):
                x = (index - (len(shelved) - 1) / 2) * step
                shelf.place(glyph, x, 0, glyph.title, step, max(p.reach for p in shelved))
        else:
            shelf = grid(shelved, max(right - left, CELL * (2 * len(shelved)) ** 0.5))
        layout.add(shelf, (left + right) / 2, top - shelf.bounds[1])
    return layout


def _half_width(glyph: Glyph, label: str) -> float:
    return max(glyph.reach, text_width(label) / 2, 0.36) + _GAP


def _half_widths(glyphs: Sequence[Glyph]) -> defaultdict[tuple[int, ...], float]:
    """The room beside each spot, for its droplet and its label. An absent spin keeps a disc."""
    halves = {glyph.tag.spins: _half_width(glyph, glyph.title) for glyph in glyphs}
    return defaultdict(lambda: 0.5, halves)


def triangle(glyphs: Sequence[Glyph], names: dict[int, str]) -> Layout:
    """The paper's layout. Each droplet keeps its place, and takes only the room that it needs."""
    a, b, c = names
    triples = [glyph for glyph in glyphs if len(glyph.tag.spins) == 3]
    if len(triples) not in (3, 4) or any(len(glyph.title) > 24 for glyph in triples):
        triples = []
    others = [glyph for glyph in glyphs if not any(glyph is one for one in triples)]
    halves, reaches = _half_widths(others[::-1]), {p.tag.spins: p.reach for p in others[::-1]}
    rows: list[list[tuple[int, ...]]] = [[(b,), (b, c), (c,)], [(a, b), (), (a, c)], [(a,)]]
    bottom, middle, top = (max(reaches.get(spins, 0.4) for spins in row) for row in rows)
    top = max([top, *(glyph.reach for glyph in triples)])
    level = bottom + _LABEL + middle
    apex = level + middle + _LABEL + top
    share = 1 - level / apex
    inside = max(halves[a, b], halves[a, c]) + (halves[()] if () in reaches else 0)
    base = max(inside / share, max(halves[b,], halves[c,]) + halves[b, c], 0.48 * apex)
    spots: Spots = {(a,): (0, apex), (b,): (-base, 0), (c,): (base, 0), (): (0, level)}
    spots |= {(a, b): (-base * share, level), (a, c): (base * share, level), (b, c): (0, 0)}
    layout = _filled(others, spots, [(a, b), (a, c), (b, c)], names)
    # The three-spin droplets stand in the empty corners beside the apex.
    for side, row in ((-1, triples[:2][::-1]), (1, triples[2:])):
        edge = halves[a,] + 0.25
        for glyph in row:
            # The long label on empty droplets would shrink the others.
            is_spelt_out = glyph.reach > SMALLEST_REACH or glyph is triples[0]
            label = glyph.title if is_spelt_out else glyph.name
            half = _half_width(glyph, label)
            layout.place(glyph, side * (edge + half), apex, label, 2 * half + 0.2)
            edge += 2 * half
    return layout


def chain(glyphs: Sequence[Glyph], names: dict[int, str]) -> Layout:
    """Neighbours' pairs on the line, and a row above it for each larger distance."""
    place = {spin: index for index, spin in enumerate(names)}
    pairs = {glyph.tag.spins for glyph in glyphs if len(glyph.tag.spins) == 2}
    has_singles = any(len(glyph.tag.spins) == 1 for glyph in glyphs)
    half = CELL + 0.2 if has_singles else 1.7
    spots: Spots = {(spin,): (2 * half * index, 0) for spin, index in place.items()}
    distances = sorted({1} | {place[b] - place[a] for a, b in pairs})
    for a, b in pairs:
        spots[a, b] = ((place[a] + place[b]) * half, distances.index(place[b] - place[a]) * ROW)
    if len(names) <= 2:
        reaches = {glyph.tag.spins: glyph.reach for glyph in glyphs}
        spots[()] = (-reaches.get((), 1) - max(reaches.get((min(names),), 1), 0.7) - 0.6, 0)
    return _filled(glyphs, spots, list(itertools.pairwise(names)), names)


def pair(glyphs: Sequence[Glyph], names: dict[int, str], *, is_narrow: bool) -> Layout:
    """Two spins on a line, where a droplet that stays empty leaves its room to the others."""
    (a, b), halves = names, _half_widths(glyphs)
    reaches = {glyph.tag.spins: glyph.reach for glyph in glyphs}
    spots: Spots = {(a, b): (0, 0)}
    spots |= {(a,): (-halves[a, b] - halves[a,], 0), (b,): (halves[a, b] + halves[b,], 0)}
    above = (spots[a,][0], reaches.get((a,), 0.4) + _LABEL + reaches.get((), 0))
    spots[()] = above if is_narrow else (spots[a,][0] - halves[a,] - halves[()] - 0.1, 0)
    return _filled(glyphs, spots, [(a, b)], names)


def sphere(glyph: Glyph, *, is_named: bool) -> Layout:
    """One droplet, with room for a Bloch sphere and the names of its axes."""
    layout, reach = Layout(preferred_unit=62 if max(glyph.ranks) == 1 else 76), SPHERE_RADIUS + 0.55
    layout.place(glyph, 0, 0)
    layout.frame = (-reach, -reach, reach, reach)
    if is_named:
        layout.texts.append(Text(glyph.title, -0.85 * SPHERE_RADIUS, 0.92 * SPHERE_RADIUS, 1.6))
    return layout


def ring(glyphs: Sequence[Glyph], names: dict[int, str]) -> Layout:
    angles = np.pi / 2 + (np.arange(len(names)) + 0.5) * 2 * np.pi / len(names)
    return lattice(glyphs, names, np.column_stack([np.cos(angles), np.sin(angles)]))


def lattice(glyphs: Sequence[Glyph], names: dict[int, str], positions: Array) -> Layout:
    """Spins where the user put them, spread out until their droplets cannot touch."""
    nearest = pdist(positions).min() if len(positions) > 1 else 1.0
    points = dict(zip(names, (positions - positions.mean(axis=0)) / nearest, strict=True))
    singles = {glyph.tag.spins[0] for glyph in glyphs if len(glyph.tag.spins) == 1}
    pairs = sorted(
        {glyph.tag.spins for glyph in glyphs if len(glyph.tag.spins) == 2},
        key=lambda pair: (round(math.dist(points[pair[0]], points[pair[1]]), 6), pair),
    )
    is_small = len(names) <= 8
    stretch = 2 * ROW if singles else 3.6 if is_small else 3.0
    taken = [point * stretch for point in points.values()]
    clearances = [ROW - 0.1 if spin in singles else 1.4 for spin in names]
    spots: Spots = {(spin,): tuple(point) for spin, point in zip(names, taken, strict=True)}

    def claim(spins: tuple[int, ...], candidates: Array) -> None:
        fits = (cdist(candidates, taken) >= clearances).all(axis=1)
        if fits.any():
            spots[spins] = tuple(candidates[fits.argmax()])
            taken.append(candidates[fits.argmax()])
            clearances.append(ROW - 0.1 if is_small else CELL - 0.1)

    # A long bond whose middle is taken offers other places along it.
    shares = np.array([1 / 2, 0.4, 0.6, 1 / 3, 2 / 3, 0.27, 0.73])[:, None]
    for a, b in pairs:
        claim((a, b), stretch * (points[a] * (1 - shares) + points[b] * shares))
    if is_small:
        claim((), np.zeros((1, 2)))
    bonds = [pair for pair in pairs if pair in spots]
    return _filled(glyphs, spots, bonds, names, label_pairs=is_small)
