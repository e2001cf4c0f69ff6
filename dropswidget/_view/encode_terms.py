"""A panel's product operators as the browser receives them: for its formula and its matrix."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .._basis.angular import spin_matrices, transition_tensors
from .._basis.base import Basis
from .._core.arrays import Array, peak
from .._drops.cartesian import cartesian
from .._scene.glyph import Glyph
from .._scene.panel import Panel
from .wire import Sector, packed

_MOST_TERMS = 4096
"""Product operators that the browser follows: all those of six spins."""
MATRIX_LEVELS = 16


class Terms(NamedTuple):
    sectors: list[Sector]
    blocks: list[Array]
    """The prefactors of each sector that is not empty, divided by its unit."""
    is_complete: bool


def terms_of(panel: Panel) -> Terms:
    """Every sector of an operator with a matrix, and else the largest ones."""
    drops, space = panel.drops, panel.drops.space
    # A few spins of a larger operator come with their droplets' true size, not their terms'.
    share = math.sqrt(math.prod(space.dims) / panel.levels)
    values = share * cartesian(drops.source.products, space, drops.origin.noise)
    found = []
    for family in drops.basis.products.families:
        sizes = np.abs(family.of(values)).max(axis=(1, 2)) / 2.0 ** len(family.ranks)
        members = range(len(sizes)) if has_matrix(panel) else np.flatnonzero(sizes).tolist()
        found += [(sizes[member], family, member) for member in members]
    chosen, room = [], _MOST_TERMS
    for place in sorted(range(len(found)), key=lambda place: -found[place][0]):
        if found[place][1].size <= room:
            chosen.append(place)
            room -= found[place][1].size
    sectors, blocks = list[Sector](), []
    for _, family, member in (found[place] for place in sorted(chosen)):
        block, positions = family.of(values)[member], family.members[member].tolist()
        factors = zip((space.dims[p] for p in positions), family.ranks, strict=True)
        sectors.append(
            {
                "spins": [space.spins[position] for position in positions],
                "ranks": list(family.ranks),
                "unit": peak(block),
                "weight": math.prod((d * d - 1) / 12 if k == 1 else 1 / d for d, k in factors),
            }
        )
        blocks += [block / peak(block)] if block.any() else []
    is_whole = panel.is_complete or space.max_linearity is None
    return Terms(sectors, blocks, len(chosen) == len(found) and share == 1 and is_whole)


def has_matrix(panel: Panel) -> bool:
    space = panel.drops.space
    is_whole = space.max_linearity is None and space.spins == panel.kept
    return is_whole and 1 < panel.levels <= MATRIX_LEVELS


def _entries(first: Array, second: Array, values: Array) -> bytes:
    return packed(np.column_stack([first, second, values.real, values.imag]), "<f4")


@lru_cache(maxsize=16)
def factor_entries(levels: int) -> bytes:
    """One spin's operators in the order of the sectors, as sparse rows of flattened matrices."""
    operators = transition_tensors(levels, levels).toarray().astype(complex)
    operators[0], operators[1:4] = np.eye(levels).ravel(), spin_matrices(levels).reshape(3, -1)
    rows, columns = np.nonzero(np.abs(operators) > 1e-12)
    return _entries(rows, columns, operators[rows, columns])


@lru_cache(maxsize=8)
def _terms_of_tensors(basis: Basis) -> Array:
    """The product operators in each tensor, with the shape (terms, coefficients)."""
    return cartesian(basis.to_products(np.eye(basis.size, dtype=complex)), basis.space, 0.0)


def own_term_entries(glyph: Glyph, panel: Panel) -> bytes | None:
    """The sparse map from a droplet's coefficients to its terms, unless it has all on its spins."""
    tag = glyph.tag
    if glyph.rows is None or glyph.bead or not glyph.radius or not has_matrix(panel):
        return None
    levels = dict(zip(panel.drops.space.spins, panel.drops.space.dims, strict=True))
    is_alone = len(tag.spins) < 3 and all(levels[spin] == 2 for spin in tag.spins)
    if is_alone and glyph.key == tag.key and not tag.transition and tag.copies == 1:
        return None
    weights = _terms_of_tensors(panel.drops.basis)[:, glyph.rows]
    terms, coefficients = np.nonzero(np.abs(weights) > 1e-9)
    return _entries(terms, coefficients, weights[terms, coefficients])
