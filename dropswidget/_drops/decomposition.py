"""From an input that was read to coefficients."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from .._basis.base import Basis, Space
from .._basis.catalogue import basis_of, check_space
from .._basis.products import products_of
from .._core import checks, limits
from .._core.arrays import Array, norm, norms
from .._core.errors import DropsError
from .._core.progress import progress
from .._inputs.sources import Source
from .transforms import transferred, truncated_products

_CHUNK = 2**20
"""Matrix entries handled at once, which bounds the scratch memory of a long series."""
_FEWEST_FRAMES = 24
_SYMMETRY_TOLERANCE = 1e-6
"""The broken share of the norm that a solver's or single precision's errors can explain."""


class StoredSource(Source):
    """Coefficients, as input for another decomposition."""

    def __init__(self, basis: Basis, coefficients: Array) -> None:
        self.space, self.dims, self.frames = basis.space, basis.space.dims, coefficients.shape[1]
        self._basis, self._coefficients = basis, coefficients

    @cached_property
    def products(self) -> Array:
        return self._basis.to_products(self._coefficients)

    def during(self, frames: slice) -> Source:
        return StoredSource(self._basis, self._coefficients[:, frames])

    def check_holds(self, linearity: int) -> None:
        if linearity > self.space.linearity:
            raise DropsError(
                f"These droplets stop at max_linearity={self.space.linearity}, so terms on "
                f"{linearity} spins are unknown. Decompose it with a higher max_linearity."
            )

    def reduced(self, kept: tuple[int, ...]) -> Array:
        self.check_holds(len(kept))
        if len(kept) == len(self.dims):
            return self._basis.to_matrices(self._coefficients)
        local = Space(tuple(self.dims[spin] for spin in kept), kept)
        products = transferred(self.products, self.space, local, kept)
        return products_of(local.dims, len(kept)).to_matrices(products)

    def norm(self) -> float:
        return norm(self._coefficients)


def equivalent_groups(equivalent: Any, space: Space) -> tuple[tuple[int, ...], ...]:
    if equivalent is None:
        return ()
    if isinstance(equivalent, str) or not hasattr(equivalent, "__iter__"):
        raise DropsError(f"equivalent lists groups of spins, such as [(1, 2)], not {equivalent!r}.")
    given = list(equivalent)
    given = [given] if given and all(map(checks.is_integer, given)) else given
    groups = [sorted(checks.spin_positions("equivalent", group, space.spins)) for group in given]
    checks.spin_positions("equivalent", [space.spins[p] for g in groups for p in g], space.spins)
    if any(len({space.dims[position] for position in group}) > 1 for group in groups):
        raise DropsError("Equivalent spins must have the same spin number. Check dims and groups.")
    return tuple(sorted(tuple(space.spins[p] for p in group) for group in groups if len(group) > 1))


def coefficients_of(
    source: Source, kept: tuple[int, ...], name: str, space: Space
) -> tuple[Basis, Array]:
    """Decompose the kept spins of a source."""
    limits.check_series_size(source.frames, check_space(space))
    basis = basis_of(name, space)
    if isinstance(source, StoredSource):
        source.check_holds(space.linearity)
        same = (space.dims, space.linearity) == (source.dims, source.space.linearity)
        products = (
            source.products if same else transferred(source.products, source.space, space, kept)
        )
    elif space.max_linearity is not None:
        products = truncated_products(source, kept, space.max_linearity)
    elif space.equivalent:
        products = basis.products.from_matrices(source.reduced(kept))
    else:
        return basis, _in_chunks(basis, source.reduced(kept))
    coefficients = basis.from_products(products)
    if space.equivalent:
        _check_symmetry(products, basis.to_products(coefficients), space)
    return basis, coefficients


def _in_chunks(basis: Basis, matrices: Array) -> Array:
    step = max(math.ceil(_CHUNK / basis.size), _FEWEST_FRAMES)
    if len(matrices) <= step:
        return basis.from_matrices(matrices)
    coefficients = np.empty((basis.size, len(matrices)), dtype=complex)
    starts = range(0, len(matrices), step)
    for start in progress(starts, len(starts), "Decomposing"):
        coefficients[:, start : start + step] = basis.from_matrices(matrices[start : start + step])
    return coefficients


def _check_symmetry(products: Array, symmetric: Array, space: Space) -> None:
    # The identity is left out of the yardstick: it would hide a near-thermal state's asymmetry.
    broken, whole, rest = norms(products - symmetric), norms(products), norms(products[1:])
    offending = np.flatnonzero(broken > _SYMMETRY_TOLERANCE * rest + 1e-12 * whole)
    if offending.size:
        frame = offending[0]
        where = f" in frame {frame}" if len(broken) > 1 else ""
        raise DropsError(
            f"The operator is not symmetric under exchange of the spins {list(space.equivalent)}"
            f"{where}: the part that breaks the symmetry has norm {broken[frame]:.3g}, "
            f"{broken[frame] / whole[frame]:.1%} of the whole. Leave equivalent= out to see it."
        )
