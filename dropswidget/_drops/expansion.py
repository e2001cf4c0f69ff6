"""An operator's coefficients in a basis, frame by frame. `Drops` is its public face."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .._basis.base import Basis, Space
from .._basis.catalogue import basis_of
from .._core.arrays import NOISE, Array, frozen, peak, zero_below
from .._core.errors import DropsError
from .._inputs.reading import Origin, Reading
from . import correlations
from .decomposition import StoredSource, coefficients_of
from .transforms import subspace, transferred


@dataclass(frozen=True, eq=False)
class Expansion:
    """Arguments are taken as checked. Positions count the spins from 0."""

    basis: Basis
    values: Array
    """The shape is (coefficients, frames)."""
    times: Array | None
    is_series: bool
    origin: Origin

    def __post_init__(self) -> None:
        frozen(self.values)

    @property
    def space(self) -> Space:
        return self.basis.space

    @property
    def frames(self) -> int:
        return int(self.values.shape[1])

    @property
    def noise(self) -> float:
        """The share of the largest coefficient below which all is rounding."""
        return max(NOISE, self.origin.noise)

    @property
    def floor(self) -> float:
        return self.noise * peak(self.values)

    @property
    def source(self) -> StoredSource:
        return StoredSource(self.basis, self.values)

    @property
    def reading(self) -> Reading:
        spins = self.space.spins
        return Reading(
            self.source, self.is_series, self.times, spins, origin=self.origin, is_of_spins=True
        )

    @property
    def mirrored(self) -> Array:
        """(-1)^m c_j,-m. Apart from multipoles, that is the conjugate of the adjoint's c_jm."""
        orders = self.basis.component_orders
        rows = np.arange(len(orders)) - 2 * orders
        return np.asarray((-1.0) ** orders[:, None] * self.values[rows])

    def is_hermitian_to(self, slack: float) -> bool:
        own = self.in_basis("lisa") if self.basis.name == "multipole" else self
        return peak(own.values - own.mirrored.conj()) <= slack * peak(own.values)

    @cached_property
    def is_hermitian(self) -> bool:
        # Loose enough for input that was once single precision.
        return self.is_hermitian_to(max(1e-6, self.noise))

    @cached_property
    def why_no_state(self) -> str:
        if self.origin.is_connected:
            return ""
        # The norms of the identity and of single spins stand in the same rows in most bases.
        as_it_is = self.basis.name != "multipole" and not self.space.equivalent
        products = self.values if as_it_is else self.source.products
        return correlations.why_no_state(products, self.space, is_hermitian=self.is_hermitian)

    def holding(self, values: Array) -> "Expansion":
        return replace(self, values=values)

    def scaled(self, factor: complex | Array) -> "Expansion":
        """Multiply by one factor, or by one for each frame."""
        return self.holding(self.values * factor)

    def at(self, frame: int) -> "Expansion":
        return Expansion(self.basis, self.values[:, [frame]], None, False, self.origin)

    def in_basis(
        self, name: str, space: Space | None = None, kept: tuple[int, ...] | None = None
    ) -> "Expansion":
        space = space or self.space
        if (name, space) == (self.basis.name, self.space):
            return self
        kept = kept or tuple(range(len(self.space.dims)))
        basis, values = coefficients_of(self.source, kept, name, space)
        return replace(self, basis=basis, values=values)

    def _from_products(self, products: Array, space: Space) -> "Expansion":
        basis = basis_of(self.basis.name, space)
        return replace(self, basis=basis, values=basis.from_products(products))

    def rotated(self, vector: Array, positions: tuple[int, ...]) -> "Expansion":
        space = self.space
        if len(positions) == len(space.spins):
            return self.holding(self.basis.rotated(self.values, vector))
        turning = {space.spins[position] for position in positions}
        intact = tuple(g for g in space.equivalent if len({s in turning for s in g}) == 1)
        products = self.basis.products.rotated(self.source.products, vector, positions)
        return self._from_products(products, space._replace(equivalent=intact))

    def permuted(self, origins: Sequence[int]) -> "Expansion":
        space = subspace(self.space, origins)._replace(spins=self.space.spins)
        products = transferred(self.source.products, self.space, space, origins)
        return replace(self._from_products(products, space), origin=self.origin._replace(names=()))

    def on_so_many_spins(self, counts: Sequence[int]) -> "Expansion":
        products = self.source.products
        for family in self.basis.products.families:
            if len(family.ranks) not in counts:
                products[family.start : family.stop] = 0
        return self._from_products(products, self.space)

    def correlation(self, positions: tuple[int, ...], theta: Array, phi: Array) -> Array:
        (source := self.source).check_holds(len(positions))
        values = correlations.correlation(source.products, self.space, positions, theta, phi)
        return values.real if self.is_hermitian else values

    def connected(self) -> "Expansion":
        if self.origin.is_connected:
            return self
        if reason := self.why_no_state:
            raise DropsError(
                f"{reason} Connected correlations need a normalised ket or density matrix."
            )
        products = correlations.cumulants(self.source.products, self.space)
        values = zero_below(self.basis.from_products(products), self.floor)
        return replace(self, values=values, origin=self.origin._replace(is_connected=True))
