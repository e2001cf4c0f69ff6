"""An operator, or a series of them, as droplets."""

import math
import numbers
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._basis.angular import spin_matrices
from .._basis.base import Basis, Space
from .._basis.catalogue import BASES, basis_of
from .._basis.labels import Label
from .._core import checks
from .._core.arrays import NOISE, Array, frozen, is_hermitian, norm, norms, peak, zero_below
from .._core.checks import suggests_keywords
from .._core.display import Pictured
from .._core.errors import DropsError, require, suggestion, warn
from .._inputs.operands import Operand
from .._inputs.reading import Origin, Readable, Reading
from . import cartesian, correlations, entanglement
from .decomposition import StoredSource, coefficients_of
from .describe import describe
from .droplet import Droplet, Labels
from .transforms import subspace, transferred, unit_axis


class Drops(Readable, Pictured):
    """The droplets of an operator. Made by `decompose`, and never changed afterwards.

    `drops["1,2"]` is one droplet, and iterating gives the labels. Drops add, subtract and
    scale. For a series, every result gains a first axis over its frames.
    """

    __array_ufunc__ = None  # Makes a NumPy number on the left defer to __rmul__.

    def __init__(
        self, basis: Basis, values: Array, times: Array | None, is_series: bool, origin: Origin
    ) -> None:
        self._basis, self._values = basis, frozen(values)
        self._times, self._is_series, self._origin = times, is_series, origin

    @property
    def basis(self) -> str:
        """The name of the basis: "lisa", "multipole" or "coupled"."""
        return self._basis.name

    @property
    def dims(self) -> tuple[int, ...]:
        """The levels 2s + 1 of each spin."""
        return self._space.dims

    @property
    def spins(self) -> tuple[int, ...]:
        """The spins' numbers, which survive `keep=` and `reduced`."""
        return self._space.spins

    @property
    def max_linearity(self) -> int | None:
        """The most spins in a droplet if the others were left out, else None."""
        return self._space.max_linearity

    @property
    def times(self) -> Array | None:
        """The time of each frame, if known."""
        return self._times

    @property
    def n_frames(self) -> int | None:
        """The length of a series, or None for a single operator."""
        return self._values.shape[1] if self._is_series else None

    @property
    def labels(self) -> Sequence[Label]:
        """Every droplet's label, in order, empty ones too."""
        return Labels(self._basis)

    @property
    def coefficients(self) -> Array:
        """All c_jm in one read-only array: droplet after droplet, by rising j, then m."""
        return np.asarray(self._shaped(self._values.T))

    @property
    def norms(self) -> Array:
        """The Frobenius norm of each droplet, in the order of `labels`."""
        top = peak(self._values) or 1.0
        squares = np.add.reduceat((np.abs(self._values) / top) ** 2, self._basis.starts[:-1])
        return np.asarray(self._shaped(top * np.sqrt(squares).T))

    def __len__(self) -> int:
        return self._basis.n_droplets

    def __iter__(self) -> Iterator[Label]:
        return iter(self.labels)

    def __contains__(self, key: object) -> bool:
        return key in self.labels

    def __getitem__(self, key: str) -> Droplet:
        index = self._basis.find(key) if isinstance(key, str) else None
        if index is None:
            known = self.labels[:200]
            raise KeyError(
                f"No droplet {checks.brief(key)} in {describe(self.basis, self._space)}."
                f"{suggestion(key, known)} Keys are text such as {known[-1]!r}: see .labels. "
                "For one frame of a series, use .at(frame)."
            )
        start, stop = self._basis.starts[index : index + 2]
        return Droplet(self._basis.label(index), self._shaped(self._values[start:stop].T))

    def at(self, frame: int) -> "Drops":
        """One frame of a series. Negative numbers count from the end."""
        count = self._values.shape[1]
        frame = checks.integer("frame", frame, -count, count - 1)
        return Drops(self._basis, self._values[:, [frame]], None, False, self._origin)

    def to_matrix(self) -> Array:
        """The operator again. Truncated droplets have no matrix; `reduced` ones do."""
        return np.asarray(self._shaped(self._source.matrices()))

    def to_qobj(self) -> Any:
        """The operator as a QuTiP Qobj with its dims; a list of them for a series."""
        qutip = require("qutip", "to_qobj")
        dims = [list(self.dims)] * 2
        return self._shaped([qutip.Qobj(matrix, dims=dims) for matrix in self._source.matrices()])

    def to_basis(self, basis: str) -> "Drops":
        """The same operator in another basis."""
        return self._in(checks.choice("basis", basis, BASES), self._space)

    @suggests_keywords
    def rotated(self, axis: Any, angle: float, spins: Sequence[int] | None = None) -> "Drops":
        """U A U† with U = exp(-i angle n·F): 90° about x takes Iz to -Iy.

        Args:
            axis: "x", "y", "z", one of these with a minus, or a vector.
            angle: In radians.
            spins: The spins that turn. By default, all.
        """
        vector = unit_axis(axis) * checks.real("angle", angle)
        chosen = self._positions(self.spins if spins is None else spins)
        if len(chosen) == len(self.spins):
            return self._with(self._basis.rotated(self._values, vector))
        turning = {self.spins[position] for position in chosen}
        intact = tuple(g for g in self._space.equivalent if len({s in turning for s in g}) == 1)
        products = self._basis.products.rotated(self._source.products, vector, chosen)
        return self._from_products(products, self._space._replace(equivalent=intact))

    def permuted(self, destinations: Sequence[int] | Mapping[int, int]) -> "Drops":
        """Move the k-th spin to `destinations[k]`: [2, 3, 1] turns I1x into I2x.

        A dict names only the spins that move: {1: 2, 2: 1} is a swap.
        """
        if isinstance(destinations, Mapping):
            self._positions(list(destinations))
            destinations = [destinations.get(spin, spin) for spin in self.spins]
        places = checks.spin_positions("The permutation", destinations, self.spins)
        if len(places) != len(self.spins):
            raise DropsError(f"A permutation lists each of the spins {list(self.spins)} once.")
        origins = np.argsort(places).tolist()
        space = subspace(self._space, origins)._replace(spins=self.spins)
        products = transferred(self._source.products, self._space, space, origins)
        return self._from_products(products, space)

    def reduced(self, spins: int | Sequence[int]) -> "Drops":
        """The partial trace over all other spins. The remaining spins keep their numbers."""
        kept = tuple(sorted(self._positions(spins)))
        if not kept:
            raise DropsError("Name at least one spin to keep. The full trace is .expect('Id').")
        return self._in(self.basis, subspace(self._space, kept), kept)

    @suggests_keywords
    def part(self, *, rank: Any = None, order: Any = None, linearity: Any = None) -> "Drops":
        """The part with the given ranks j, coherence orders m and numbers of spins.

        Each option takes a number or several, and all given ones must hold.
        """
        values = np.array(self._values)
        if linearity is not None:
            wanted, products = checks.integers("linearity", linearity), self._source.products
            for family in self._basis.products.families:
                if len(family.ranks) not in wanted:
                    products[family.start : family.stop] = 0
            values = self._basis.from_products(products)
        if rank is not None:
            values[~np.isin(self._basis.component_ranks, checks.integers("rank", rank))] = 0
        if order is not None:
            values[~np.isin(self._basis.component_orders, checks.integers("order", order))] = 0
        return self._with(values)

    def expect(self, operator: Any) -> Any:
        """Tr(operator · self); real if both are Hermitian."""
        mine, theirs = self._aligned(operator)
        orders = mine._basis.component_orders
        mirror, signs = np.arange(len(orders)) - 2 * orders, (-1.0) ** orders[:, None]
        both = [(d._values, signs * d._values[mirror]) for d in (mine, theirs)]
        result = (both[1][1] * mine._values).sum(axis=0)
        slack = max(1e-10, mine._noise, theirs._noise)
        if all(peak(v - mirrored.conj()) <= slack * peak(v) for v, mirrored in both):
            result = result.real
        return result if self._is_series or theirs._is_series else result[0]

    @suggests_keywords
    def overlap(self, other: Any, *, normalize: bool = False) -> Any:
        """Tr(self† · other); with `normalize`, divided by both norms."""
        mine, theirs = self._aligned(other)
        left, right = mine._values, theirs._values
        if normalize:
            lengths = norms(left), norms(right)
            if self.max_linearity is not None or not all(length.all() for length in lengths):
                raise DropsError("A zero or truncated operator has no norm to divide by.")
            left, right = left / lengths[0], right / lengths[1]
        result = (left.conj() * right).sum(axis=0)
        return result if self._is_series or theirs._is_series else result[0]

    def bloch_vector(self, spin: int) -> Array:
        """(<σx>, <σy>, <σz>) of a spin 1/2, and <I>/s for any other spin number."""
        reduced = self._source.reduced(self._positions([spin]))
        levels = reduced.shape[-1]
        vector = np.einsum("aij,tji->ta", spin_matrices(levels), reduced) * 2 / (levels - 1)
        return np.asarray(self._shaped(vector.real if is_hermitian(reduced) else vector))

    def correlation(self, spins: int | Sequence[int], theta: ArrayLike, phi: ArrayLike) -> Any:
        """<σ_r ⊗ ... ⊗ σ_r> of the given spins, all along one direction r; I_r/s for a larger spin.

        theta and phi are the polar angle and the azimuth of r, in radians. They broadcast.
        """
        positions, source = self._positions(spins), self._source
        source.check_holds(len(positions))
        angles = (np.asarray(angle, dtype=float) for angle in (theta, phi))
        values = correlations.correlation(source.products, self._space, positions, *angles)
        return self._shaped(values.real if self._is_hermitian else values)

    def connected(self) -> "Drops":
        """A state's connected correlations, such as <ab> - <a><b>, in the place of <ab>.

        The identity and the single spins stay, and a product state has no other droplet.
        Connected does not mean entangled: a mixture can be correlated too.
        """
        if self._origin.is_connected:
            return self
        if reason := self._why_no_state:
            raise DropsError(
                f"{reason} Connected correlations need a normalised ket or density matrix."
            )
        products = correlations.cumulants(self._source.products, self._space)
        values = zero_below(self._basis.from_products(products), self._noise * peak(self._values))
        origin = self._origin._replace(is_connected=True)
        return Drops(self._basis, values, self._times, self._is_series, origin)

    def concurrence(self) -> Any:
        """The concurrence of a pure state of two spins 1/2. A mixed state is refused."""
        if self.dims != (2, 2):
            raise DropsError(
                f"Concurrence needs two spins 1/2, not dims={list(self.dims)}. Use .reduced()."
            )
        return self._shaped(entanglement.concurrence(self._source.matrices()))

    def terms(self) -> dict[str, Any]:
        """The literal prefactor of each Cartesian product operator: {"I1x*I2z": 2}."""
        named = cartesian.named_terms(self._source.products, self._space, self._origin.noise)
        return {name: frames if self._is_series else complex(frames[0]) for name, frames in named}

    @suggests_keywords
    def to_text(self, *, digits: int = 14) -> str:
        """The terms as text that `operator` and `decompose` read back."""
        if self._values.shape[1] > 1:
            raise DropsError("A series has one text for each frame. Use .at(frame).to_text().")
        return cartesian.as_text(self.at(0).terms(), checks.integer("digits", digits, 1, 17))

    def __add__(self, other: "Drops") -> "Drops":
        if not isinstance(other, Drops):
            return NotImplemented
        space = self._space._replace(equivalent=())
        if space != other._space._replace(equivalent=()):
            raise DropsError(
                f"Cannot add {describe(self.basis, self._space)} on spins {list(self.spins)} and "
                f"{describe(other.basis, other._space)} on spins {list(other.spins)}. Decompose "
                "both alike."
            )
        self._check_frames(other)
        space = self._space if self._space == other._space else space
        left, right = self._in(self.basis, space), other._in(self.basis, space)
        longer = right if (right.n_frames or 0) > (left.n_frames or 0) else left
        values, origin = left._values + right._values, self._origin | other._origin
        return Drops(longer._basis, values, longer._times, longer._is_series, origin)

    def __sub__(self, other: "Drops") -> "Drops":
        if not isinstance(other, Drops):
            return NotImplemented
        return self + -other

    def __neg__(self) -> "Drops":
        return self._with(-self._values)

    def __mul__(self, factor: complex) -> "Drops":
        if not isinstance(factor, numbers.Complex):
            return NotImplemented
        if not math.isfinite(abs(complex(factor)) * peak(self._values)):
            raise DropsError(f"Scaling by {factor} does not give finite droplets.")
        return self._with(self._values * complex(factor))

    __rmul__ = __mul__

    def __truediv__(self, divisor: complex) -> "Drops":
        if not isinstance(divisor, numbers.Complex):
            return NotImplemented
        return self * (1 / complex(divisor))

    def __repr__(self) -> str:
        sizes = np.atleast_2d(self.norms).max(axis=0)
        filled = np.flatnonzero(sizes > self._noise * sizes.max())
        largest = np.sort(filled[np.argsort(-sizes[filled], kind="stable")[:8]])
        kind = ", connected" if self._origin.is_connected else ""
        frames = f", {self.n_frames} frames (largest norms)" if self._is_series else ""
        lines = [
            f"Drops: {describe(self.basis, self._space)}{kind}{frames}; {len(filled):,} of "
            f"{len(self):,} filled"
        ]
        lines += [f"  {self.labels[i]!r}: norm {sizes[i]:.4g}" for i in largest.tolist()]
        return "\n".join(lines + [f"  and {len(filled) - 8:,} smaller ones"] * (len(filled) > 8))

    @property
    def _space(self) -> Space:
        return self._basis.space

    @property
    def _noise(self) -> float:
        """The share of the largest coefficient below which all is rounding."""
        return max(NOISE, self._origin.noise)

    @cached_property
    def _is_hermitian(self) -> bool:
        drops = self.to_basis("lisa") if self.basis == "multipole" else self
        orders, values = drops._basis.component_orders, drops._values
        mirrored = (-1.0) ** orders[:, None] * values[np.arange(len(orders)) - 2 * orders]
        # Loose enough for input that was once single precision.
        return peak(values - mirrored.conj()) <= max(1e-6, self._noise) * peak(values)

    @cached_property
    def _why_no_state(self) -> str:
        if self._origin.is_connected:
            return ""
        # The norms of the identity and of single spins stand in the same rows in most bases.
        as_it_is = self.basis != "multipole" and not self._space.equivalent
        products = self._values if as_it_is else self._source.products
        return correlations.why_no_state(products, self._space, is_hermitian=self._is_hermitian)

    @property
    def _source(self) -> StoredSource:
        return StoredSource(self._basis, self._values)

    def _reading(self) -> Reading:
        return Reading(self._source, self._is_series, self._times, self.spins, origin=self._origin)

    def _shaped(self, by_frame: Any) -> Any:
        return by_frame if self._is_series else by_frame[0]

    def _positions(self, spins: Any) -> tuple[int, ...]:
        return checks.spin_positions("spins", spins, self.spins)

    def _with(self, values: Array, basis: Basis | None = None) -> "Drops":
        return Drops(basis or self._basis, values, self._times, self._is_series, self._origin)

    def _from_products(self, products: Array, space: Space) -> "Drops":
        basis = basis_of(self.basis, space)
        return self._with(basis.from_products(products), basis)

    def _in(self, name: str, space: Space, kept: tuple[int, ...] | None = None) -> "Drops":
        if (name, space) == (self.basis, self._space):
            return self
        kept = kept or tuple(range(len(self.dims)))
        basis, values = coefficients_of(self._source, kept, name, space)
        return self._with(values, basis)

    def _check_frames(self, other: "Drops") -> None:
        if len({self._values.shape[1], other._values.shape[1]} - {1}) > 1:
            raise DropsError(
                f"One series has {self.n_frames} frames and the other {other.n_frames}. "
                "Use the same times for both."
            )

    def _aligned(self, x: Any) -> tuple["Drops", "Drops"]:
        """Both operators in one basis whose tensors obey T_jm† = (-1)^m T_j,-m."""
        mine = self._in("lisa", self._space._replace(equivalent=()))
        theirs, complete = _decomposed_like(x, mine._space, self._origin)
        if not complete:
            raise DropsError(
                f"The other operator has terms on more than {self.max_linearity} spins, where "
                "these droplets were truncated. Decompose with a higher max_linearity."
            )
        self._check_frames(theirs)
        return mine, theirs


def _decomposed_like(x: Any, space: Space, beside: Origin) -> tuple[Drops, bool]:
    """An operator in the LISA basis of a space, and whether all of it lies in that space."""
    reading = Operand("the operator", x).on(space.dims, space.spins, beside)
    if not isinstance(x, Readable):
        warn(reading.origin.doubts)
    source = reading.source
    basis, values = coefficients_of(source, tuple(range(len(space.dims))), "lisa", space)
    complete = space.max_linearity is None or not source.exceeds(space.linearity, norm(values))
    return Drops(basis, values, reading.times, reading.is_series, reading.origin), complete
