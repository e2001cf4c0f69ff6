"""How large droplets get."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from .._basis.harmonics import polar_factors
from .._basis.labels import components
from .._core.arrays import Array, peak

IDENTITY_DOMINANCE = 6.0
"""An identity this many times larger than all other droplets leaves the common scale."""
IDENTITY_RADIUS = 0.45
"""Its radius then."""

_BATCH = 24
_SHRINKING, _PROBED_FRAMES = 1.6, 40


@lru_cache(maxsize=64)
def _samples(ranks: tuple[int, ...]) -> tuple[Array, Array, Array]:
    """The harmonics' polar and azimuthal factors on a grid, with the sum over equal m."""
    rings = 2 * (3 * max(ranks) + 3)
    orders = components([ranks])[1]
    polar = polar_factors(ranks, np.linspace(0, np.pi, rings + 1))[0]
    m = np.arange(-max(ranks), max(ranks) + 1)
    waves = np.exp(1j * np.outer(m, np.arange(2 * rings) * np.pi / rings))
    return polar, (orders[:, None] == m).astype(float), waves


def largest_radius(ranks: tuple[int, ...], values: Array) -> float:
    """The maximum of |f| over the sphere and over all frames, to about one percent."""
    top = peak(values)
    if not top:
        return 0.0
    values = values / top
    j = components([ranks])[0]
    by_rank = np.sqrt(np.add.reduceat(np.abs(values) ** 2, np.searchsorted(j, ranks)))
    bounds = np.sqrt((2 * np.array(ranks) + 1) / (4 * np.pi)) @ by_rank
    polar, by_order, waves = _samples(ranks)
    batch = max(1, min(_BATCH, 2**20 // polar.size))
    order, best = np.argsort(-bounds), 0.0
    for start in range(0, len(order), batch):
        if bounds[order[start]] <= best * 1.01:
            break
        chosen = values[:, order[start : start + batch]].T
        rings = (chosen[:, None, :] * polar.T).reshape(-1, len(j))
        best = max(best, peak(rings @ by_order @ waves))
    return best * top


def levelling(droplets: Sequence[tuple[tuple[int, ...], Array]]) -> Array | None:
    """The size of each frame against the largest, if the droplets would shrink to specks.

    A large spin's do that when it gets mixed. They are given by their ranks and values.
    """
    sizes = np.linalg.norm(np.vstack([values for _, values in droplets]), axis=0)
    if not 0 < sizes.min() < sizes.max() / _SHRINKING:
        return None
    frames = np.arange(len(sizes))
    probed = np.unique(np.linspace(0, frames[-1], _PROBED_FRAMES).astype(int))
    radii = [max(largest_radius(r, values[:, [k]]) for r, values in droplets) for k in probed]
    gains = sizes * np.interp(frames, probed, radii / sizes[probed])
    return np.asarray(gains / gains.max())
