"""What every basis offers."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._core.arrays import Array, Dims
from .angular import rank_rotation
from .labels import Tag, comparable
from .products import Products, products_of


class Space(NamedTuple):
    """Which operators a basis spans, and what its spins are called."""

    dims: Dims
    spins: tuple[int, ...]
    max_linearity: int | None = None
    """None unless some droplets are really left out."""
    equivalent: tuple[tuple[int, ...], ...] = ()
    """Groups of spin numbers."""

    @property
    def linearity(self) -> int:
        return len(self.dims) if self.max_linearity is None else self.max_linearity


class Basis(ABC):
    """An orthonormal operator basis, grouped into droplets.

    Coefficients are (size, frames) arrays: droplet after droplet, then by rising j and m.
    """

    name: str
    space: Space
    starts: Array
    """The first row of each droplet, and then the size."""
    component_ranks: Array
    component_orders: Array

    @property
    def size(self) -> int:
        return int(self.starts[-1])

    @property
    def n_droplets(self) -> int:
        return len(self.starts) - 1

    @property
    def products(self) -> Products:
        return products_of(self.space.dims, self.space.linearity)

    @abstractmethod
    def tag(self, index: int) -> Tag: ...

    @abstractmethod
    def candidates(self, key: str) -> Iterable[int]:
        """A few droplets, among them the one with this comparable key if there is one."""

    @abstractmethod
    def from_products(self, products: Array) -> Array: ...

    @abstractmethod
    def to_products(self, coefficients: Array) -> Array: ...

    def from_matrices(self, matrices: Array) -> Array:
        return self.from_products(self.products.from_matrices(matrices))

    def to_matrices(self, coefficients: Array) -> Array:
        return self.products.to_matrices(self.to_products(coefficients))

    def find(self, key: str) -> int | None:
        wanted = comparable(key)
        return next(
            (i for i in self.candidates(wanted) if comparable(self.tag(i).key) == wanted), None
        )

    def rotated(self, coefficients: Array, rotation_vector: Array) -> Array:
        """Turn all spins: every rank of every droplet turns on its own."""
        turned = np.empty(coefficients.shape, dtype=complex)
        for rank, rows in self._rows_by_rank.items():
            turned[rows] = rank_rotation(rank, rotation_vector) @ coefficients[rows]
        return turned

    @cached_property
    def _rows_by_rank(self) -> dict[int, Array]:
        return {
            rank: np.flatnonzero(self.component_ranks == rank).reshape(-1, 2 * rank + 1)
            for rank in np.unique(self.component_ranks).tolist()
        }


def starts_of(widths: Iterable[int] | Array) -> Array:
    return np.concatenate([[0], np.cumsum(np.fromiter(widths, dtype=int))])
