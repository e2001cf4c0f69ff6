"""Subsystems cut down to their two lowest levels."""

import math

import numpy as np

from .._core.arrays import Array
from .._inputs.sources import Source

_AT_ONCE = 2**22


def _cut(tensor: Array, row: int, column: int) -> Array:
    own = np.moveaxis(tensor, (row, column), (-2, -1))
    leaked = np.trace(own[..., 2:, 2:], axis1=-2, axis2=-1)
    qubit = own[..., :2, :2] + leaked[..., None, None] * np.eye(2) / 2
    return np.asarray(np.moveaxis(qubit, (-2, -1), (row, column)))


class LowestLevels(Source):
    """What has leaked counts as fully mixed. So σx, σy and σz keep their expectation values, and
    the leakage of one subsystem does not change the state of another."""

    def __init__(self, whole: Source, positions: tuple[int, ...]) -> None:
        self._whole, self._positions, self.frames = whole, positions, whole.frames
        self.dims = tuple(2 if p in positions else levels for p, levels in enumerate(whole.dims))

    def during(self, frames: slice) -> Source:
        return LowestLevels(self._whole.during(frames), self._positions)

    def exceeds(self, linearity: int, found: float) -> bool:
        return True

    def reduced(self, kept: tuple[int, ...]) -> Array:
        dims, levels, parts = [self._whole.dims[p] for p in kept], self._levels(kept), []
        step = max(_AT_ONCE // math.prod(dims) ** 2, 1)
        for start in range(0, self.frames, step):
            whole = self._whole.during(slice(start, start + step))
            tensor = whole.reduced(kept).reshape(-1, *dims, *dims)
            for axis, position in enumerate(kept, 1):
                if position in self._positions:
                    tensor = _cut(tensor, axis, axis + len(kept))
            parts.append(tensor.reshape(-1, levels, levels))
        return np.concatenate(parts)
