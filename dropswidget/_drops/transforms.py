"""Maps between spaces, on product coefficients of shape (size, frames)."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._basis.base import Space
from .._basis.products import products_of
from .._core import checks
from .._core.arrays import Array
from .._core.errors import DropsError
from .._inputs.sources import Source

_AXES = {"x": (1, 0, 0), "y": (0, 1, 0), "z": (0, 0, 1)}
_AXES |= {f"-{name}": (-x, -y, -z) for name, (x, y, z) in _AXES.items()}


def unit_axis(axis: Any) -> Array:
    if isinstance(axis, str):
        name = axis.replace("−", "-").removeprefix("+")
        return np.array(_AXES[checks.choice("axis", name, _AXES)], dtype=float)
    parts = [checks.real("Each entry of axis", v) for v in np.ravel(np.array(axis, dtype=object))]
    if len(parts) != 3 or not any(parts):
        raise DropsError(
            f"axis must be 'x', 'y', 'z' or three numbers, not all zero; got {checks.brief(axis)}."
        )
    return np.array([part / math.hypot(*parts) for part in parts])


def truncation(max_linearity: int | None, n_spins: int) -> int | None:
    return None if max_linearity is None or max_linearity >= n_spins else max_linearity


def subspace(space: Space, kept: Sequence[int]) -> Space:
    return Space(
        tuple(space.dims[position] for position in kept),
        tuple(space.spins[position] for position in kept),
        truncation(space.max_linearity, len(kept)),
    )


def transferred(products: Array, old: Space, new: Space, origins: Sequence[int]) -> Array:
    """Products in a space whose spin i was spin origins[i]. Other spins are traced out."""
    source, target = products_of(old.dims, old.linearity), products_of(new.dims, new.linearity)
    rows = [
        source.rows_of(tuple(origins[spin] for spin in spins), family.ranks)
        for family in target.families
        for spins in family.members.tolist()
    ]
    traced = math.prod(old.dims) // math.prod(new.dims)
    return np.asarray(products[np.concatenate(rows)] * math.sqrt(traced))


def truncated_products(source: Source, kept: Sequence[int], linearity: int) -> Array:
    """The products on up to `linearity` of the kept spins, from small reduced operators."""
    dims = tuple(source.dims[position] for position in kept)
    index, places = products_of(dims, linearity), {old: new for new, old in enumerate(kept)}
    products = np.zeros((index.size, source.frames), dtype=complex)
    for spins, reduced, fewest in source.marginals(kept, linearity):
        local = products_of(tuple(source.dims[spin] for spin in spins), len(spins))
        values = local.from_matrices(reduced) / math.sqrt(math.prod(dims) // reduced.shape[-1])
        for family in local.families:
            if fewest <= len(family.ranks) <= linearity:
                members = (tuple(places[spins[k]] for k in m) for m in family.members.tolist())
                starts = [index.sectors[member][family.ranks] for member in members]
                products[np.add.outer(starts, range(family.size))] = family.of(values)
    return products
