"""States over time."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..._core.arrays import Array, Dims, frozen
from ..._core.display import Pictured
from ..._inputs.arrays import KET
from ..._inputs.reading import PLAIN, Origin, Readable, Reading
from ..._inputs.sources import Kets, Matrices
from ..._inputs.spin_arrays import with_dims


class Series(Readable, Pictured):
    """States with their times, as `decompose` and `DropsWidget` take them.

    >>> dw.evolve("Iz", "Ix", [0, 1, 2]).states.shape
    (3, 2, 2)

    Attributes:
        dims: The levels of each spin.
        axis: What `times` stands for, where that is not time.
    """

    axis = ""
    _is_of_spins = False

    def __init__(
        self,
        states: Array,
        times: Array,
        dims: Dims,
        origin: Origin = PLAIN,
        spins: tuple[int, ...] = (),
        axis: str = "",
    ) -> None:
        self._states, self._times, self.dims = frozen(states), times, dims
        self._origin, self._spins, self.axis = origin, spins, axis

    @property
    def states(self) -> Array:
        """(frames, n, n) for operators, and (frames, n) for kets."""
        return with_dims(self._states, self.dims, is_of_spins=self._is_of_spins)

    @property
    def times(self) -> Array:
        return self._times

    def __len__(self) -> int:
        return len(self.times)

    def __getitem__(self, frame: int) -> Array:
        return with_dims(np.asarray(self.states[frame]), self.dims, is_of_spins=self._is_of_spins)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.states, dtype=dtype, copy=copy)

    def __repr__(self) -> str:
        span = f"{self.axis or 't'} = {self.times[0]:g} to {self.times[-1]:g}"
        return f"<Series: {len(self)} frames, {span}, dims={list(self.dims)}>"

    def _reading(self) -> Reading:
        kind, remark = (Kets, KET) if self.states.ndim == 2 else (Matrices, "")
        source = kind(np.asarray(self.states), self.dims)
        reading = Reading(source, True, self.times, self._spins, remark, origin=self._origin)
        return replace(reading, is_of_spins=self._is_of_spins)
