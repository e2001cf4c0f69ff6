"""Spherical harmonics: orthonormal, with the Condon-Shortley phase."""

from collections.abc import Sequence

import numpy as np
from scipy.special import sph_harm_y

from .._core.arrays import Array
from .labels import components


def harmonics(ranks: Sequence[int], theta: Array, phi: Array) -> Array:
    """Y_jm for each coefficient of a droplet, on a new first axis."""
    shape = (-1,) + (1,) * max(theta.ndim, phi.ndim)
    j, m = (numbers.reshape(shape) for numbers in components([ranks]))
    # SciPy takes |sin theta|, so angles past a pole are folded back first.
    past_pole = np.sin(theta) < 0
    polar = sph_harm_y(j, m, np.arctan2(np.abs(np.sin(theta)), np.cos(theta)), 0.0).real
    return np.asarray(np.where(past_pole & (m % 2 == 1), -polar, polar) * np.exp(1j * m * phi))
