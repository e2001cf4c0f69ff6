"""Numbers that describe a state, for each frame of a source. Spins are named by position."""

import math

import numpy as np
from scipy.special import xlogy

from .._core import limits
from .._core.arrays import Array
from .._core.errors import DropsError
from .._core.progress import progress
from .._inputs.sources import Source

Positions = tuple[int, ...]

_MOST_NEGATIVE = 2e-3
"""What a solver, or a printout of four digits, leaves of an eigenvalue of 0."""
_FLIP = np.fliplr(np.diag([-1.0, 1, 1, -1]))
"""This is σy ⊗ σy."""
_AT_ONCE, _IN_THE_CACHE = 2**22, 2**16


def _levels(state: Source, kept: Positions) -> int:
    return math.prod(state.dims[position] for position in kept)


def _reduced(state: Source, kept: Positions) -> Array:
    if (levels := _levels(state, kept)) > limits.DIMENSION:
        raise DropsError(
            f"This needs a density matrix of {levels:,} rows, and one may have "
            f"{limits.DIMENSION:,}. Ask for fewer spins, such as with keep=[1, 2]."
        )
    limits.check_series_size(state.frames, levels**2, limits.RESULT_ENTRIES)
    return state.reduced(kept)


def _isospectral(state: Source, kept: Positions) -> Array:
    """The reduced state; or of a ket that of the other spins, if it is smaller."""
    others = tuple(position for position in range(len(state.dims)) if position not in kept)
    is_smaller = state.is_pure and _levels(state, others) < _levels(state, kept)
    return _reduced(state, others if is_smaller else kept)


def _probabilities(weights: Array) -> Array:
    if (lowest := weights.min()) < -_MOST_NEGATIVE:
        raise DropsError(
            f"This operator is no state: it has the eigenvalue {lowest:.3g}. For measured data, "
            "tomography(..., physical=True) gives the nearest state."
        )
    return np.asarray(np.maximum(weights, 0))


def purity(state: Source, kept: Positions) -> Array:
    matrices = _isospectral(state, kept)
    return np.asarray(np.einsum("tij,tji->t", matrices, matrices).real)


def entropy(state: Source, kept: Positions) -> Array:
    """The von Neumann entropy in bits."""
    matrices = _isospectral(state, kept)
    parts = np.array_split(matrices, min(1 + matrices.size // _AT_ONCE, len(matrices)))
    found = [np.linalg.eigvalsh(part) for part in progress(parts, len(parts), "Diagonalising")]
    weights = _probabilities(np.concatenate(found))
    return np.asarray(np.maximum(-xlogy(weights, weights).sum(axis=1) / math.log(2), 0))


def concurrence(state: Source, pair: Positions) -> Array:
    """Wootters's, from singular values: his eigenvalues would lose half the digits near zero."""
    weights, kets = np.linalg.eigh(state.reduced(pair))
    weights = _probabilities(weights)
    roots = kets * np.sqrt(weights * (weights > 1e-14))[:, None, :]
    values = np.linalg.svd(roots.swapaxes(1, 2) @ _FLIP @ roots, compute_uv=False)
    return np.asarray(np.maximum(values[:, 0] - values[:, 1:].sum(axis=1), 0))


def _summed(diagonal: Array, dims: tuple[int, ...], kept: Positions) -> Array:
    others = tuple(1 + position for position in range(len(dims)) if position not in kept)
    return np.asarray(diagonal.reshape(-1, *dims).sum(axis=others).reshape(len(diagonal), -1))


def populations(state: Source, kept: Positions) -> Array:
    """The diagonal of each frame, with the shape (frames, levels)."""
    if (diagonal := state.diagonal()) is None:
        return np.array(np.einsum("tii->ti", _reduced(state, kept)).real)
    return _summed(diagonal, state.dims, kept)


def populations_of_each(state: Source, kept: Positions) -> list[Array]:
    """The same for one spin after the other, in two passes over a long ket."""
    cut, step = len(state.dims) // 2, max(_IN_THE_CACHE // state.size, 1)
    sums = []
    for start in range(0, state.frames, step):
        if (diagonal := state.during(slice(start, start + step)).diagonal()) is None:
            return [populations(state, (position,)) for position in kept]
        square = diagonal.reshape(len(diagonal), math.prod(state.dims[:cut]), -1)
        sums.append((square.sum(axis=2), square.sum(axis=1)))
    first, second = map(np.concatenate, zip(*sums, strict=True))
    return [
        _summed(first, state.dims[:cut], (position,))
        if position < cut
        else _summed(second, state.dims[cut:], (position - cut,))
        for position in kept
    ]
