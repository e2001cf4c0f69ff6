"""The same coefficients as spheres, coloured by value. After Huber and Glaser, arXiv:2410.01446."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.special import factorial2

from .._basis.base import Space
from .._basis.catalogue import basis_of
from .._basis.labels import components, width
from .._core.arrays import Dims
from .glyph import Glyph, summed
from .marks import Point
from .panel import Panel

_ALONE, _MAIN, _OTHER = ((0.0, 0.0), 0.9), ((-0.24, 0.24), 0.74), ((0.59, -0.59), 0.41)
"""Where a bead stands in its cell, and its radius."""


def _bead(glyph: Glyph, place: tuple[Point, float], **changes: Any) -> Glyph:
    return replace(glyph, centre=place[0], bead=place[1], **changes)


def as_wholes(glyphs: Sequence[Glyph]) -> list[Glyph]:
    """Without the identity, which is the same in every state, and with one glyph a spin."""
    singles: dict[tuple[int, ...], list[Glyph]] = {}
    for glyph in glyphs:
        singles.setdefault(glyph.tag.spins, []).append(glyph)
    return [
        summed(sorted(singles[spins], key=lambda one: one.ranks)) if len(spins) == 1 else glyph
        for glyph in glyphs
        if (spins := glyph.tag.spins) and (len(spins) > 1 or glyph is singles[spins][0])
    ]


@lru_cache(maxsize=4096)
def _largest_value(name: str, dims: Dims, qualifier: str, rank: int) -> float:
    """Of one rank of a droplet on these spins alone, over all states and directions."""
    spins = tuple(range(1, len(dims) + 1))
    basis = basis_of(name, Space(dims, spins))
    index = basis.find(f"{','.join(map(str, spins))} {qualifier}")
    assert index is not None
    lower = width(held for held in basis.tag(index).ranks if held < rank)
    unit = np.zeros((basis.size, 1), dtype=complex)
    unit[basis.starts[index] + lower + rank] = 1
    # All directions are alike, and along z only T_j0 counts. It keeps the total of m.
    tensor, down = basis.to_matrices(unit)[0], np.indices(dims).sum(axis=0).ravel()
    blocks = (tensor[np.ix_(down == total, down == total)] for total in range(down.max() + 1))
    largest = max(np.abs(np.linalg.eigvalsh(block)).max() for block in blocks)
    return float(largest * math.sqrt((2 * rank + 1) / (4 * np.pi)))


def _factor(glyph: Glyph, rank: int, dims: Dims, panel: Panel) -> float:
    count, tag = len(dims), glyph.tag
    is_symmetric = len(tag.tableau) == 1 or count <= 2
    if is_symmetric and set(dims) == {2} and (count - rank) % 2 == 0:
        below = factorial2(count - rank, exact=True) * factorial2(count + rank + 1, exact=True)
        return math.sqrt(panel.levels * 4 * np.pi * math.factorial(count) / below)
    largest = _largest_value(panel.table.basis.name, dims, tag.qualifier, rank)
    return math.sqrt(panel.levels / math.prod(dims)) / largest


def beads_of(glyph: Glyph, panel: Panel) -> Iterator[Glyph]:
    """The coefficients of a bead are scaled so that their sum on the sphere is its value."""
    space = panel.table.basis.space
    dims = tuple(space.dims[space.spins.index(spin)] for spin in glyph.tag.spins)
    if len(dims) == 1 and dims[0] > 2:
        values = np.vstack([panel.drops.values[:1], glyph.values]) * math.sqrt(
            panel.levels / dims[0]
        )
        yield _bead(glyph, _ALONE, ranks=(0, *glyph.ranks), values=values, off_scale=True)
        return
    rows = components([glyph.ranks])[0]
    # The ranks of the number of spins' own parity come first: they hold the plain correlation.
    parities = [
        parity
        for parity in (len(dims) % 2, 1 - len(dims) % 2)
        if glyph.values[rows % 2 == parity].any()
    ]
    if not parities:
        yield _bead(glyph, _ALONE)
    for parity, place in zip(
        parities, (_MAIN, _OTHER) if len(parities) > 1 else (_ALONE,), strict=False
    ):
        ranks = tuple(rank for rank in glyph.ranks if rank % 2 == parity)
        factors = np.repeat(
            [_factor(glyph, rank, dims, panel) for rank in ranks], [2 * r + 1 for r in ranks]
        )
        word = ("even", "odd")[parity] if len({rank % 2 for rank in glyph.ranks}) > 1 else ""
        yield _bead(
            glyph,
            place,
            key=f"{glyph.key} {word}" if place is _OTHER else glyph.key,
            name=f"{glyph.name} {word}".strip(),
            ranks=ranks,
            values=glyph.values[rows % 2 == parity] * factors[:, None],
        )
