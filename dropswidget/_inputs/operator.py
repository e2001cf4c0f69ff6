"""Input as a plain matrix."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._basis.catalogue import check_dimension
from .._core.arrays import Array, Dims
from .._core.checks import suggests_keywords
from .dims import stated_dims
from .door import read_operator


def read_matrix(name: str, x: Any, dims: Dims | None) -> tuple[Array, Dims]:
    """A matrix of our own from a single operator or ket, and its dims."""
    source = read_operator(name, x, dims)
    check_dimension(source.dims)
    return np.array(source.matrices()[0]), source.dims


@suggests_keywords
def operator(text: str, n_spins: int | None = None, *, dims: Sequence[int] | None = None) -> Array:
    """The matrix of product-operator text such as "2*I1x*I2z". A ket ψ gives |ψ><ψ|.

    Args:
        text: The operator. Prefactors are literal, and I = σ/2.
        n_spins: The number of spins 1/2. By default, the highest spin that the text names.
        dims: The levels 2s + 1 of each spin, for other spin numbers.
    """
    return read_matrix("", text, stated_dims(dims, n_spins))[0]
