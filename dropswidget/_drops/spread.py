"""The uncertainty of a large spin across its mean direction, which squeezing changes."""

from typing import NamedTuple

import numpy as np

from .._basis.angular import spin_matrices
from .._core.arrays import Array

_SHORTEST = 0.2
"""Of a coherent state's ⟨J⟩. A shorter one gives no direction to speak of."""
_FEWEST_LEVELS = 4
_CHANGE = 0.1


class Spread(NamedTuple):
    """One row for each frame, which is NaN where the spin points nowhere."""

    direction: Array
    deviations: Array
    """The least and the largest standard deviation of J at right angles to the direction."""
    axes: Array
    """(frames, 2, 3): where those two lie."""


def spread_of(states: Array) -> Spread:
    levels = states.shape[-1]
    spin = spin_matrices(levels)
    mean = np.einsum("aij,tji->ta", spin, states).real
    moments = np.einsum("abij,tji->tab", spin[:, None] @ spin, states, optimize=True).real
    length = np.linalg.norm(mean, axis=1, keepdims=True)
    direction = mean / np.maximum(length, 1e-300)
    along = direction[:, :, None] * direction[:, None]
    across = np.eye(3) - along
    # The direction itself gets the eigenvalue -1, and so comes first.
    variances, axes = np.linalg.eigh(across @ moments @ across - along)
    known = np.where(length > _SHORTEST * (levels - 1) / 2, 1, np.nan)
    deviations = np.sqrt(np.maximum(variances[:, 1:], 0))
    return Spread(direction * known, deviations * known, axes.swapaxes(1, 2)[:, 1:])


def squeezing_of(states: Array) -> Spread | None:
    """The spread, if it is ever less than that of a coherent state."""
    if (levels := states.shape[-1]) < _FEWEST_LEVELS:
        return None
    spread, coherent = spread_of(states), np.sqrt(levels - 1) / 2
    return spread if (spread.deviations[:, 0] < (1 - _CHANGE) * coherent).any() else None
