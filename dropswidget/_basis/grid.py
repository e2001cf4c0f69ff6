"""A droplet on a grid of rings + 1 latitudes and 2 × rings longitudes, summed one m at a time."""

from functools import lru_cache

import numpy as np
from scipy import fft

from .._core.arrays import Array, frozen
from .labels import components

_LOW_RANKS = 32


def latitudes(rings: int) -> Array:
    """The poles are avoided, as the slope along φ divides by sin θ."""
    return np.linspace(1e-4, np.pi - 1e-4, rings + 1)


def _polar_table(top: int, rings: int) -> Array:
    """Y_jm at φ = 0, as (m ≥ 0, rings + 1, j), by the recurrence in j."""
    theta, m = latitudes(rings), np.arange(top + 1)[:, None]
    table = np.zeros((top + 1, rings + 1, top + 1), float if top <= _LOW_RANKS else np.float32)
    before, last = np.zeros((2, top + 1, rings + 1))
    table[0, :, 0] = last[0] = 1 / np.sqrt(4 * np.pi)
    for j in range(1, top + 1):
        rise = np.sqrt((4 * j * j - 1) / (j * j - m[:j] ** 2))
        fall = np.sqrt(((j - 1) ** 2 - m[:j] ** 2) / abs(4 * (j - 1) ** 2 - 1))
        before[:j] = rise * (np.cos(theta) * last[:j] - fall * before[:j])
        before[j] = -np.sqrt(1 + 1 / (2 * j)) * np.sin(theta) * last[j - 1]
        before, last = last, before
        table[: j + 1, :, j] = last[: j + 1]
    return frozen(table)


_small_table, _large_table = lru_cache(128)(_polar_table), lru_cache(3)(_polar_table)


@lru_cache(maxsize=64)
def _places(ranks: tuple[int, ...]) -> tuple[Array, Array]:
    j, m = components([ranks])
    return m + max(ranks), j


def by_order(ranks: tuple[int, ...], values: Array) -> Array:
    """Rearrange (coefficients, frames) into (m from -top to top, j, frames)."""
    top = max(ranks)
    spread = np.zeros((2 * top + 1, top + 1, values.shape[1]), dtype=complex)
    spread[_places(ranks)] = values
    return spread


def on_rings(spread: Array, rings: int) -> Array:
    """The sum over j of what `by_order` gives, as (m, rings + 1, frames)."""
    top = len(spread) // 2
    table = (_small_table if top <= _LOW_RANKS else _large_table)(top, rings)
    parts = spread.view(float).astype(table.dtype, copy=False)
    signs = (-1.0) ** np.arange(1, top + 1)[:, None, None]
    negative = signs * (table[1:] @ parts[:top][::-1])
    return np.concatenate([negative[::-1], table @ parts[top:]]).view(complex)


def slopes_on_rings(spread: Array, rings: int) -> Array:
    """The same for df/dθ, which follows from the neighbouring orders."""
    top = len(spread) // 2
    j, m = np.arange(top + 1), np.arange(-top, top)[:, None]
    ladder = np.sqrt(np.maximum((j - m) * (j + m + 1), 0))[..., None]
    raised, lowered = np.zeros((2, *spread.shape), dtype=complex)
    raised[1:], lowered[:-1] = ladder * spread[:-1], ladder * spread[1:]
    slopes = np.zeros((len(spread), rings + 1, spread.shape[2]), dtype=complex)
    slopes[:-1] += on_rings(raised, rings)[1:]
    slopes[1:] -= on_rings(lowered, rings)[:-1]
    return slopes / 2


def on_grid(sums: Array) -> Array:
    """From `on_rings` to (frames, rings + 1, sectors). The rings must outnumber the top rank."""
    top, sectors = len(sums) // 2, 2 * (sums.shape[1] - 1)
    waves = np.zeros((sums.shape[2], sums.shape[1], sectors), dtype=complex)
    waves[..., np.arange(-top, top + 1)] = sums.T
    return np.asarray(fft.ifft(waves, norm="forward", overwrite_x=True))
