"""The expansion in Cartesian product operators, and their names."""

import itertools
import math
from collections.abc import Iterator, Sequence

import numpy as np

from .._basis.base import Space
from .._basis.products import products_of
from .._core.arrays import Array, without_noise, zero_below

_XYZ_FROM_M = np.array([[1, 0, -1], [-1j, 0, -1j], [0, math.sqrt(2), 0]]) / math.sqrt(2)


def cartesian(products: Array, space: Space, noise: float) -> Array:
    """Literal prefactors: rank-1 factors become Ix, Iy and Iz, and absent ones the identity."""
    result = np.empty(products.shape, dtype=complex)
    levels, floors = np.array(space.dims, dtype=float), noise * np.abs(products).max(axis=0)
    for family in products_of(space.dims, space.linearity).families:
        block, local = family.of(products), levels[family.members]
        weights = local.prod(axis=1) / levels.prod()
        for axis, rank in enumerate(family.ranks):
            if rank == 1:
                before = len(local) * math.prod(family.shape[:axis])
                block = _XYZ_FROM_M @ block.reshape(before, 3, -1)
                weights = weights * 12 / (local[:, axis] ** 3 - local[:, axis])
        shape = (len(local), family.size, -1)
        block = zero_below(block.reshape(shape), floors) if noise else block.reshape(shape)
        family.of(result)[:] = block * np.sqrt(weights)[:, None, None]
    return without_noise(result)


def _factor_names(spin: int, rank: int) -> list[str]:
    if rank == 1:
        return [f"I{spin}{axis}" for axis in "xyz"]
    return [f"T{spin}({rank},{m})" for m in range(-rank, rank + 1)]


def named_terms(products: Array, space: Space, noise: float) -> Iterator[tuple[str, Array]]:
    """Each product operator that occurs, with its prefactor in every frame."""
    values = cartesian(products, space, noise)
    for family in products_of(space.dims, space.linearity).families:
        block = family.of(values)
        for member in np.flatnonzero(block.any(axis=(1, 2))):
            spins: Sequence[int] = [space.spins[i] for i in family.members[member]]
            words = itertools.product(*map(_factor_names, spins, family.ranks))
            for word, frames in zip(words, block[member], strict=True):
                if frames.any():
                    yield "*".join(word) or "Id", frames


def linearities(space: Space) -> Array:
    """The number of spins in each product operator."""
    families = products_of(space.dims, space.linearity).families
    return np.repeat([len(f.ranks) for f in families], [f.stop - f.start for f in families])


def name_of_row(space: Space, row: int) -> str:
    """The name of the product operator in this row, such as "I1x I2z"."""
    family = next(f for f in products_of(space.dims, space.linearity).families if row < f.stop)
    member, *digits = np.unravel_index(row - family.start, (len(family.members), *family.shape))
    factors = zip(family.members[member], family.ranks, digits, strict=True)
    return " ".join(_factor_names(space.spins[p], rank)[i] for p, rank, i in factors) or "Id"
