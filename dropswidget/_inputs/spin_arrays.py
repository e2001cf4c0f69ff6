"""Arrays of ours that remember their spins, where their size would suggest others."""

from functools import partial
from typing import Any

import numpy as np

from .._core.arrays import Array, Dims


class SpinArray(np.ndarray[Any, Any]):
    """A NumPy array in all else. Sums, products and frames of it keep its `spin_dims`."""

    spin_dims: Dims = ()
    is_of_spins = False
    """Whether it comes from a spin system, so that no subsystem is an oscillator."""

    def __array_finalize__(self, source: Any) -> None:
        # A reshape into one axis for each spin may be about to put them in another order.
        is_alike = self.shape[-1:] == getattr(source, "shape", ())[-1:]
        self.spin_dims = getattr(source, "spin_dims", ()) if is_alike else ()
        self.is_of_spins = getattr(source, "is_of_spins", False)

    def __array_wrap__(self, array: Any, *_: Any) -> Any:
        if array.ndim == 0:  # The sum of all entries is a plain number.
            return array[()]
        return with_dims(array, self.spin_dims, is_of_spins=self.is_of_spins)

    def __reduce__(self) -> tuple[Any, ...]:
        marked = partial(with_dims, is_of_spins=self.is_of_spins)
        return marked, (np.asarray(self), self.spin_dims)

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return self.__reduce__()

    def __repr__(self) -> str:
        return repr(np.asarray(self))


def with_dims(array: Array, dims: Dims, *, is_of_spins: bool = True) -> Array:
    """Spins 1/2 need no reminder, and stay plain arrays."""
    if set(dims) <= {2}:
        return array
    marked = array.view(SpinArray)
    marked.spin_dims, marked.is_of_spins = dims, is_of_spins
    return marked
