"""Arrays of ours that remember their spins, where their size would suggest others."""

from typing import Any

import numpy as np

from .._core.arrays import Array, Dims


class SpinArray(np.ndarray[Any, Any]):
    """A NumPy array in all else. Sums, products and frames of it keep its `spin_dims`."""

    spin_dims: Dims = ()

    def __array_finalize__(self, source: Any) -> None:
        self.spin_dims = getattr(source, "spin_dims", ())

    def __array_wrap__(self, array: Any, *_: Any) -> Any:
        # The sum of all entries is a plain number.
        return array[()] if array.ndim == 0 else with_dims(array, self.spin_dims)

    def __repr__(self) -> str:
        return repr(np.asarray(self))


def with_dims(array: Array, dims: Dims) -> Array:
    """Spins 1/2 need no reminder, and stay plain arrays."""
    if set(dims) <= {2}:
        return array
    marked = array.view(SpinArray)
    marked.spin_dims = dims
    return marked
