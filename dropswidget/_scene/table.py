"""Look up the size and the coefficients of any droplet of an operator."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from .._basis.base import Basis
from .._basis.products import count_products
from .._core.arrays import NOISE, Array, peak
from .._drops.expansion import Expansion
from .glyph import Glyph, summed
from .naming import Names, typeset
from .options import Options
from .scale import IDENTITY_DOMINANCE


class DropletTable:
    """The coefficients of neighbouring droplets of a basis, from one row on."""

    def __init__(self, basis: Basis, values: Array, first_row: int = 0, floor: float = 0.0) -> None:
        self.basis, self.values, self._first_row = basis, values, first_row
        self.top = peak(values) or 1.0
        self._floor = max(floor, NOISE * self.top)
        first, last = np.searchsorted(basis.starts, [first_row, first_row + len(values)]).tolist()
        self.droplets = range(first, last)
        self._wholes: dict[int, list[int]] = {}
        """By a larger spin's droplet of rank 1: all the droplets that it stands for."""

    @classmethod
    def of(cls, drops: Expansion) -> "DropletTable":
        return cls(drops.basis, drops.values, floor=drops.floor)

    def scaled(self, factor: float | Array) -> "DropletTable":
        table = DropletTable(self.basis, self.values * factor, self._first_row)
        table._wholes = self._wholes
        return table

    def with_whole_spins(self, *, with_identity: bool) -> "DropletTable":
        """Each larger spin has one droplet. A lone one may take in an identity of its own size."""
        dims = self.basis.space.dims
        if set(dims) <= {2} or self.basis.name == "multipole":
            return self
        by_spin: dict[tuple[int, ...], list[int]] = {}
        for index in self.up_to(1)[max(self.droplets.start, 1) :]:
            by_spin.setdefault(self.basis.tag(index).spins, []).append(index)
        table = DropletTable(self.basis, self.values, self._first_row, self._floor)
        table._wholes = {found[0]: found for found in by_spin.values() if len(found) > 1}
        if with_identity and len(dims) == 1 and table._wholes and self.droplets.start == 0:
            rest = np.linalg.norm(self.sizes[1:])
            if not 0 < rest * IDENTITY_DOMINANCE < self.sizes[0]:
                table._wholes[1].insert(0, 0)
        return table

    @cached_property
    def is_merged(self) -> Array:
        """Which droplets are only a part of another."""
        parts = [i for whole, found in self._wholes.items() for i in found if i != whole]
        return np.isin(self.droplets, parts) if parts else np.zeros(len(self.droplets), bool)

    @cached_property
    def squares(self) -> Array:
        """(droplets, frames): the squared norms in units of `top`, without rounding errors."""
        starts = self.basis.starts[self.droplets.start : self.droplets.stop] - self._first_row
        chunks = np.array_split(self.values, 1 + self.values.size // 2**22, axis=1)
        sizes = (np.abs(chunk) for chunk in chunks)
        squares = np.hstack(
            [np.add.reduceat((s * (s > self._floor) / self.top) ** 2, starts) for s in sizes]
        )
        for whole, found in self._wholes.items():
            rows = np.subtract(found, self.droplets.start)
            squares[rows], squares[whole - self.droplets.start] = 0, squares[rows].sum(axis=0)
        return squares

    @cached_property
    def sizes(self) -> Array:
        return np.asarray(np.sqrt(self.squares.max(axis=1)))

    def passing(self, options: Options) -> Array:
        """Which droplets the filters on spins let through."""
        passes = np.ones(len(self.droplets), dtype=bool)
        if self.basis.name == "multipole" or (options.only_linearity, options.only_spins) == (
            None,
            None,
        ):
            return passes
        space = self.basis.space
        if space.equivalent:
            return np.array(
                [passes_filters(self.basis.tag(i).spins, options) for i in self.droplets]
            )
        rows = self.basis.starts[self.droplets.start : self.droplets.stop]
        by_row = [
            (start, passes_filters([space.spins[place] for place in member], options))
            for family in self.basis.products.families
            for start, member in zip(
                range(family.start, family.stop, family.size), family.members.tolist(), strict=True
            )
        ]
        starts, sectors = np.array(by_row).T
        return np.asarray(sectors[np.searchsorted(starts, rows, side="right") - 1], dtype=bool)

    def up_to(self, linearity: int) -> range:
        """The droplets on at most so many spins."""
        stop = count_products(self.basis.space.dims, linearity)
        return range(min(int(np.searchsorted(self.basis.starts, stop)), self.droplets.stop))

    def glyph(self, index: int, names: Names) -> Glyph:
        return summed([self._part(part, names) for part in self._wholes.get(index, [index])])

    def _part(self, index: int, names: Names) -> Glyph:
        tag = self.basis.tag(index)
        start, stop = self.basis.starts[index : index + 2] - self._first_row
        values = self.values[start:stop]
        values = np.where(np.abs(values) > self._floor, values, 0)
        rows = np.arange(start, stop) + self._first_row
        return Glyph(tag, tag.key, *typeset(tag, names), tag.ranks, values, rows=rows)


def passes_filters(spins: Sequence[int], options: Options) -> bool:
    return (options.only_linearity is None or len(spins) in options.only_linearity) and (
        options.only_spins is None or set(spins) <= set(options.only_spins)
    )
