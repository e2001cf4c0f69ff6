"""Entanglement of pure states."""

import numpy as np

from .._core.arrays import Array, is_hermitian
from .._core.errors import DropsError

_TOLERANCE = 1e-5
"""What a solver with default settings leaves of a pure state's purity."""


def concurrence(matrices: Array) -> Array:
    if not is_hermitian(matrices):
        raise DropsError("Concurrence needs a state, and this operator is not Hermitian.")
    weights, kets = np.linalg.eigh(matrices)
    traces = weights.sum(axis=1)
    if abs(traces - 1).max() > _TOLERANCE:
        raise DropsError(
            f"Concurrence needs a normalised state, and this has trace "
            f"{traces[abs(traces - 1).argmax()]:.6g}. Divide by that first."
        )
    if abs(weights[:, :-1]).max() > _TOLERANCE:
        raise DropsError(
            f"This state is mixed (purity {(weights**2).sum(axis=1).min():.6g}), and droplets give "
            "the concurrence of pure states only. Use qutip.concurrence(drops.to_qobj())."
        )
    # Equal to the paper's sqrt(1 - b^2), which loses half the digits near zero.
    a, b, c, d = kets[:, :, -1].T
    return np.asarray(2 * abs(a * d - b * c))
