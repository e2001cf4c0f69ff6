"""The same coefficients as spheres, coloured by value. After Huber and Glaser, arXiv:2410.01446."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import factorial2

from .._basis.base import Space
from .._basis.catalogue import basis_of
from .._basis.labels import components, width
from .._core.arrays import Dims
from .marks import Point
from .panel import Panel
from .pieces import Piece, summed

_ALONE, _MAIN, _OTHER = ((0.0, 0.0), 0.9), ((-0.24, 0.24), 0.74), ((0.59, -0.59), 0.41)
"""Where a bead stands in its cell, and its radius."""


class Bead(NamedTuple):
    piece: Piece
    """Its coefficients are scaled so that their sum on the sphere is the bead's value."""
    offset: Point
    radius: float
    is_wigner: bool = False


def as_wholes(pieces: Sequence[Piece]) -> list[Piece]:
    """Without the identity, which is the same in every state, and with one piece a spin."""
    singles: dict[tuple[int, ...], list[Piece]] = {}
    for piece in pieces:
        singles.setdefault(piece.tag.spins, []).append(piece)
    return [
        summed(sorted(singles[spins], key=lambda p: p.ranks)) if len(spins) == 1 else piece
        for piece in pieces
        if (spins := piece.tag.spins) and (len(spins) > 1 or piece is singles[spins][0])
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


def _factor(piece: Piece, rank: int, dims: Dims, panel: Panel) -> float:
    count, tag = len(dims), piece.tag
    is_symmetric = len(tag.tableau) == 1 or count <= 2
    if is_symmetric and set(dims) == {2} and (count - rank) % 2 == 0:
        below = factorial2(count - rank, exact=True) * factorial2(count + rank + 1, exact=True)
        return math.sqrt(panel.levels * 4 * np.pi * math.factorial(count) / below)
    largest = _largest_value(panel.block.basis.name, dims, tag.qualifier, rank)
    return math.sqrt(panel.levels / math.prod(dims)) / largest


def beads_of(piece: Piece, panel: Panel) -> Iterator[Bead]:
    space = panel.block.basis.space
    dims = tuple(space.dims[space.spins.index(spin)] for spin in piece.tag.spins)
    if len(dims) == 1 and dims[0] > 2:
        values = np.vstack([panel.drops.values[:1], piece.values]) * math.sqrt(
            panel.levels / dims[0]
        )
        yield Bead(replace(piece, ranks=(0, *piece.ranks), values=values), *_ALONE, is_wigner=True)
        return
    rows = components([piece.ranks])[0]
    # The ranks of the number of spins' own parity come first: they hold the plain correlation.
    parities = [
        parity
        for parity in (len(dims) % 2, 1 - len(dims) % 2)
        if piece.values[rows % 2 == parity].any()
    ]
    if not parities:
        yield Bead(piece, *_ALONE)
    for parity, place in zip(
        parities, (_MAIN, _OTHER) if len(parities) > 1 else (_ALONE,), strict=False
    ):
        ranks = tuple(rank for rank in piece.ranks if rank % 2 == parity)
        factors = np.repeat(
            [_factor(piece, rank, dims, panel) for rank in ranks], [2 * r + 1 for r in ranks]
        )
        word = ("even", "odd")[parity] if len({rank % 2 for rank in piece.ranks}) > 1 else ""
        part = replace(
            piece,
            key=f"{piece.key} {word}" if place is _OTHER else piece.key,
            name=f"{piece.name} {word}".strip(),
            ranks=ranks,
            values=piece.values[rows % 2 == parity] * factors[:, None],
        )
        yield Bead(part, *place)
