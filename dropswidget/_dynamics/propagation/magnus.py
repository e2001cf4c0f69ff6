"""A Hamiltonian that depends on time, as slices: Magnus's fourth order, halved until it settles."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from ..._core import checks, limits
from ..._core.arrays import Array, peak
from ..._core.errors import DropsError
from ..system.relaxation import Relaxation
from .sliced import Sliced
from .unitary import Generator

_FIRST_SLICES = 256
_TOLERANCE = 1e-10
"""Each slice's propagator may be wrong by this much."""


def sliced(
    at: Callable[[float], Array],
    duration: float,
    max_step: float | None,
    relaxation: Relaxation | None,
) -> Sliced:
    sampled = cache(lambda fraction: at(fraction * duration) * duration)

    def generator(start: float, stop: float) -> Array:
        first, middle, last = (sampled(f) for f in (start, (start + stop) / 2, stop))
        width, commutator = stop - start, first @ last - last @ first
        return np.asarray(width / 6 * (first + 4 * middle + last) + 1j * width**2 / 12 * commutator)

    edges, slices = [0.0], list[Array]()
    # Each slice is sampled at its quarters.
    count = math.ceil(duration / (4 * max_step)) if max_step else _FIRST_SLICES
    count = checks.integer("The duration over 4 × max_step", count, 1, limits.SLICES // 2)
    pending = (np.arange(count, 0, -1) / count).tolist()
    while pending:
        start, stop = edges[-1], pending[-1]
        middle = (start + stop) / 2
        parts = [generator(*ends) for ends in ((start, stop), (start, middle), (middle, stop))]
        whole, early, late = (Generator(part).propagator(1.0) for part in parts)
        if peak(whole - late @ early) > _TOLERANCE and stop - start > 1e-11:
            pending.append(middle)
            continue
        edges += [middle, pending.pop()]
        slices += [part / ((stop - start) / 2 * duration) for part in parts[1:]]
        if len(slices) > min(limits.SLICES, limits.ENTRIES // (4 * whole.size)):
            raise DropsError(
                f"This Hamiltonian changes too fast to follow in {len(slices):,} slices. "
                "Use a rotating frame, or several shorter steps."
            )
    stack = np.array(slices)
    speeds = np.ptp(np.linalg.eigvalsh(stack), axis=1)
    frame = np.zeros(stack.shape[1])
    return Sliced(
        np.array(edges) * duration, stack.__getitem__, frame, (speeds, speeds), relaxation
    )
