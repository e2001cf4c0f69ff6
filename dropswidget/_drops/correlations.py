"""Correlations of a state, from its product coefficients of shape (size, frames)."""

import itertools
import math

import numpy as np

from .._basis.angular import spin_matrices, spin_tensor
from .._basis.base import Space
from .._basis.products import Family, products_of
from .._core.arrays import Array

_TRACE_SLACK = 2e-3
"""What a solver, or a printout of four digits, leaves of a trace of 1."""
_PURITY_SLACK = 0.1
"""What a linear estimate from measured data has too much."""


def why_no_state(products: Array, space: Space, *, is_hermitian: bool) -> str:
    """Empty for a state. Only what can be seen without its eigenvalues is checked."""
    size = math.prod(space.dims)
    traces = products[0].real * math.sqrt(size)
    worst = traces[np.abs(traces - 1).argmax()]
    if not is_hermitian:
        return "This operator is no state: it is not Hermitian."
    if abs(worst - 1) > _TRACE_SLACK:
        return f"This operator is no state: its trace is {round(worst, 9) + 0:.4g}, not 1."
    squares = np.abs(products) ** 2
    singles = np.zeros((len(space.dims), products.shape[1]))
    for family in products_of(space.dims, space.linearity).families:
        if len(family.ranks) == 1:
            singles[family.members[:, 0]] += family.of(squares).sum(axis=1)
    purities = (singles + squares[0]) * (float(size) / np.array(space.dims))[:, None]
    if max(squares.sum(axis=0).max(), purities.max(initial=0)) > 1 + _PURITY_SLACK:
        return "This operator is no state: it has negative eigenvalues."
    return ""


def cumulants(products: Array, space: Space) -> Array:
    """Joint cumulants in the place of the expectation values.

    A moment is the sum over all ways to split off the group that holds the first spin:
    m(S) = Σ E(T) m(S - T). The tensors are traceless, so that holds for each product of them.
    """
    families = {
        family.ranks: family for family in products_of(space.dims, space.linearity).families
    }
    levels = np.array(space.dims, dtype=float)
    moments = np.array(products, order="C")
    weights = {
        r: np.sqrt(levels.prod() / levels[f.members].prod(axis=1)) for r, f in families.items()
    }
    for ranks, family in families.items():
        family.of(moments)[:] *= weights[ranks][:, None, None]
    result = moments.copy()

    def factor(values: Array, family: Family, axes: tuple[int, ...]) -> Array:
        """The sectors on some of each member's spins, shaped to broadcast against the member."""
        part = families[tuple(family.ranks[axis] for axis in axes)]
        digits = len(levels) ** np.arange(len(axes) - 1, -1, -1)
        rows = np.searchsorted(part.members @ digits, family.members[:, axes] @ digits)
        shape = [size if axis in axes else 1 for axis, size in enumerate(family.shape)]
        return part.of(values)[rows].reshape(len(rows), *shape, -1)

    for family in families.values():  # By rising number of spins.
        others = range(1, len(family.ranks))
        block = family.of(result).reshape(len(family.members), *family.shape, -1)
        for count in others:
            for rest in itertools.combinations(others, count):
                group = (0, *(axis for axis in others if axis not in rest))
                block -= factor(result, family, group) * factor(moments, family, rest)
    for ranks, family in families.items():
        family.of(result)[:] /= weights[ranks][:, None, None]
    return result


def correlation(
    products: Array, space: Space, positions: tuple[int, ...], theta: Array, phi: Array
) -> Array:
    """Tr(A σ_r ⊗ ... ⊗ σ_r), with I_r/s for a larger spin, as (frames, *directions)."""
    theta, phi = np.broadcast_arrays(theta, phi)
    unit = np.reshape(
        [np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)], (3, -1)
    )
    sector = products[
        products_of(space.dims, space.linearity).rows_of(positions, (1,) * len(positions))
    ]
    # The directions are the same for all spins, so the result is a polynomial in their x, y and z.
    polynomial = {(0, 0, 0): sector}
    for levels in (space.dims[position] for position in positions):
        tensors = [spin_tensor(levels, 1, m) for m in (-1, 0, 1)]
        traces = np.einsum("aij,mji->am", spin_matrices(levels), tensors) * 2 / (levels - 1)
        grown: dict[tuple[int, ...], Array] = {}
        for powers, rest in polynomial.items():
            for axis, part in enumerate(traces @ rest.reshape(3, -1)):
                raised = tuple(power + (axis == k) for k, power in enumerate(powers))
                grown[raised] = grown.get(raised, 0) + part
        polynomial = grown  # type: ignore[assignment]
    monomials = [np.prod(unit.T**powers, axis=1) for powers in polynomial]
    traced = math.prod(d for place, d in enumerate(space.dims) if place not in positions)
    values = np.transpose(list(polynomial.values())) @ np.array(monomials) * math.sqrt(traced)
    return np.asarray(values.reshape(-1, *theta.shape))
