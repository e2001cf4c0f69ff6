"""How large droplets get."""

from collections.abc import Sequence

import numpy as np

from .._basis.grid import by_order, on_grid, on_rings
from .._basis.labels import components
from .._core.arrays import Array, peak

IDENTITY_DOMINANCE = 6.0
"""An identity this many times larger than all other droplets leaves the common scale."""
IDENTITY_RADIUS = 0.45
"""The radius with which such an identity is drawn."""

_FIRST_BATCH, _BATCH, _MOST_RINGS = 4, 24, 384
_SHRINKING, _PROBED_FRAMES = 1.6, 40


def largest_radius(ranks: tuple[int, ...], values: Array) -> float:
    """The maximum of |f| over the sphere and over all frames, to about one percent."""
    top = peak(values)
    if not top:
        return 0.0
    values = values / top
    j = components([ranks])[0]
    by_rank = np.sqrt(np.add.reduceat(np.abs(values) ** 2, np.searchsorted(j, ranks)))
    bounds = np.sqrt((2 * np.array(ranks) + 1) / (4 * np.pi)) @ by_rank
    rings = min(6 * max(ranks) + 6, _MOST_RINGS)
    batch = max(1, min(_BATCH, 2**20 // rings**2))
    order, best = np.argsort(-bounds), 0.0
    count = min(_FIRST_BATCH, batch)
    while len(order):
        best = max(best, peak(on_grid(on_rings(by_order(ranks, values[:, order[:count]]), rings))))
        order, count = order[count:][bounds[order[count:]] > best * 1.01], batch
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
