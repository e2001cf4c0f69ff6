"""An operator, or a series of them, as droplets."""

import math
import numbers
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._basis.angular import spin_matrices
from .._basis.catalogue import BASES
from .._core import checks
from .._core.arrays import Array, is_hermitian, peak
from .._core.checks import suggests_keywords
from .._core.display import Pictured
from .._core.errors import DropsError, require, suggestion
from .._inputs.reading import Readable, Reading
from . import cartesian, formula, measures, pairing
from .describe import describe
from .droplet import Droplet, Label, Labels
from .expansion import Expansion
from .transforms import subspace, unit_axis


class Drops(Readable, Pictured):
    """The droplets of an operator. Made by `decompose`, and never changed afterwards.

    >>> list(dw.decompose("I1z + I2z")) == ["Id", "1", "2", "1,2"]
    True

    `drops["1,2"]` is one droplet, and iterating gives the labels. Drops add, subtract and
    scale. For a series, every result gains a first axis over its frames.
    """

    __array_ufunc__ = None  # Makes a NumPy number on the left defer to __rmul__.

    def __init__(self, expansion: Expansion) -> None:
        self._own = expansion

    @property
    def basis(self) -> str:
        """The name of the basis: "lisa", "multipole" or "coupled"."""
        return self._own.basis.name

    @property
    def dims(self) -> tuple[int, ...]:
        """The levels 2s + 1 of each spin."""
        return self._own.space.dims

    @property
    def spins(self) -> tuple[int, ...]:
        """The spins' numbers, which survive `keep=` and `reduced`."""
        return self._own.space.spins

    @property
    def max_linearity(self) -> int | None:
        """The most spins in a droplet if the others were left out, else None."""
        return self._own.space.max_linearity

    @property
    def times(self) -> Array | None:
        """The time of each frame, if known."""
        return self._own.times

    @property
    def n_frames(self) -> int | None:
        """The length of a series, or None for a single operator."""
        return self._own.frames if self._own.is_series else None

    @property
    def labels(self) -> Sequence[Label]:
        """Every droplet's label, in order, empty ones too."""
        return Labels(self._own.basis)

    @property
    def coefficients(self) -> Array:
        """All c_jm in one read-only array: droplet after droplet, by rising j, then m."""
        return np.asarray(self._shaped(self._own.values.T))

    @property
    def norms(self) -> Array:
        """The Frobenius norm of each droplet, in the order of `labels`."""
        top = peak(self._own.values) or 1.0
        squares = np.add.reduceat(
            (np.abs(self._own.values) / top) ** 2, self._own.basis.starts[:-1]
        )
        return np.asarray(self._shaped(top * np.sqrt(squares).T))

    def __len__(self) -> int:
        return self._own.basis.n_droplets

    def __iter__(self) -> Iterator[Label]:
        return iter(self.labels)

    def __contains__(self, key: object) -> bool:
        return key in self.labels

    def __getitem__(self, key: str) -> Droplet:
        index = self._own.basis.find(key) if isinstance(key, str) else None
        if index is None:
            known = self.labels[:200]
            raise KeyError(
                f"No droplet {checks.brief(key)} in {describe(self.basis, self._own.space)}."
                f"{suggestion(key, known)} Keys are text such as {known[-1]!r}: see .labels. "
                "For one frame of a series, use .at(frame)."
            )
        start, stop = self._own.basis.starts[index : index + 2]
        return Droplet(self.labels[index], self._shaped(self._own.values[start:stop].T))

    def at(self, frame: int) -> "Drops":
        """One frame of a series. Negative numbers count from the end.

        >>> dw.decompose(["Iz", "Ix"]).at(-1).to_text()
        'I1x'
        """
        count = self._own.frames
        frame = checks.integer("frame", frame, -count, count - 1)
        return Drops(self._own.at(frame))

    def to_matrix(self) -> Array:
        """The operator again. Truncated droplets have no matrix; `reduced` ones do.

        >>> dw.decompose("I2z").to_matrix().shape
        (4, 4)
        """
        return np.asarray(self._shaped(self._own.source.matrices()))

    def to_qobj(self) -> Any:
        """The operator as a QuTiP Qobj with its dims; a list of them for a series.

        >>> dw.decompose("I2z").to_qobj().dims
        [[2, 2], [2, 2]]
        """
        qutip = require("qutip", "to_qobj")
        dims = [list(self.dims)] * 2
        return self._shaped(
            [qutip.Qobj(matrix, dims=dims) for matrix in self._own.source.matrices()]
        )

    def to_basis(self, basis: str) -> "Drops":
        """The same operator in another basis.

        >>> dw.decompose("I2z").to_basis("multipole").basis
        'multipole'
        """
        return Drops(self._own.in_basis(checks.choice("basis", basis, BASES)))

    @suggests_keywords
    def rotated(self, axis: Any, angle: float, spins: Sequence[int] | None = None) -> "Drops":
        """U A U† with U = exp(-i angle n·F): 90° about x takes Iz to -Iy.

        >>> dw.decompose("Iz").rotated("x", np.pi / 2).to_text()
        '-I1y'

        Args:
            axis: "x", "y", "z", one of these with a minus, or a vector.
            angle: In radians.
            spins: The spins that turn. By default, all.
        """
        vector = unit_axis(axis) * checks.real("angle", angle)
        chosen = self._positions(self.spins if spins is None else spins)
        return Drops(self._own.rotated(vector, chosen))

    def permuted(self, destinations: Sequence[int] | Mapping[int, int]) -> "Drops":
        """Move the k-th spin to `destinations[k]`: [2, 3, 1] turns I1x into I2x.

        >>> dw.decompose("I1x + I2z").permuted([2, 1]).to_text()
        'I1z + I2x'

        A dict names only the spins that move: {1: 2, 2: 1} is a swap.
        """
        if isinstance(destinations, Mapping):
            self._positions(list(destinations))
            destinations = [destinations.get(spin, spin) for spin in self.spins]
        places = checks.spin_positions("The permutation", destinations, self.spins)
        if len(places) != len(self.spins):
            raise DropsError(f"A permutation lists each of the spins {list(self.spins)} once.")
        return Drops(self._own.permuted(np.argsort(places).tolist()))

    def reduced(self, spins: int | Sequence[int]) -> "Drops":
        """The partial trace over all other spins. The remaining spins keep their numbers.

        >>> dw.decompose("|01>").reduced([2]).to_text()
        '0.5*Id - I2z'
        """
        kept = tuple(sorted(self._positions(spins)))
        if not kept:
            raise DropsError("Name at least one spin to keep. The full trace is .expect('Id').")
        return Drops(self._own.in_basis(self.basis, subspace(self._own.space, kept), kept))

    @suggests_keywords
    def part(self, *, rank: Any = None, order: Any = None, linearity: Any = None) -> "Drops":
        """The part with the given ranks j, coherence orders m and numbers of spins.

        >>> dw.decompose("Ix + Iz").part(order=0).to_text()
        'I1z'

        Each option takes a number or several, and all given ones must hold.
        """
        own = self._own
        if linearity is not None:
            own = own.on_so_many_spins(checks.integers("linearity", linearity))
        values = np.array(own.values)
        if rank is not None:
            values[~np.isin(self._own.basis.component_ranks, checks.integers("rank", rank))] = 0
        if order is not None:
            values[~np.isin(self._own.basis.component_orders, checks.integers("order", order))] = 0
        return Drops(own.holding(values))

    def expect(self, operator: Any) -> Any:
        """Tr(operator · self); real if both are Hermitian.

        >>> print(f"{dw.decompose('|1>').expect('Z'):g}")
        -1

        A ket gives the fidelity <ψ|ρ|ψ>, which is the square of `qutip.fidelity`.
        """
        return pairing.expectation(self._own, operator)

    @suggests_keywords
    def overlap(self, other: Any, *, normalize: bool = False) -> Any:
        """Tr(self† · other); with `normalize`, divided by both norms.

        >>> print(f"{abs(dw.decompose('Ix').overlap('Ix')):g}")
        0.5
        """
        return pairing.overlap(self._own, other, normalize=normalize)

    def bloch_vector(self, spin: int) -> Array:
        """(<σx>, <σy>, <σz>) of a spin 1/2, and <I>/s for any other spin number.

        >>> x, y, z = dw.decompose("|+0>").bloch_vector(1)
        """
        reduced = self._own.source.reduced(self._positions([spin]))
        levels = reduced.shape[-1]
        vector = np.einsum("aij,tji->ta", spin_matrices(levels), reduced) * 2 / (levels - 1)
        return np.asarray(self._shaped(vector.real if is_hermitian(reduced) else vector))

    def correlation(self, spins: int | Sequence[int], theta: ArrayLike, phi: ArrayLike) -> Any:
        """<σ_r ⊗ ... ⊗ σ_r> of the given spins, all along one direction r; I_r/s for a larger spin.

        >>> along_z = dw.decompose(dw.examples.bell()).correlation([1, 2], 0, 0)

        theta and phi are the polar angle and the azimuth of r, in radians. They broadcast.
        """
        angles = (np.asarray(angle, dtype=float) for angle in (theta, phi))
        return self._shaped(self._own.correlation(self._positions(spins), *angles))

    def connected(self) -> "Drops":
        """A state's connected correlations, such as <ab> - <a><b>, in the place of <ab>.

        >>> dw.decompose("|00>").connected().to_text()
        '0.25*Id + 0.5*I1z + 0.5*I2z'

        The identity and the single spins stay, and a product state has no other droplet.
        Connected does not mean entangled: a mixture can be correlated too.
        """
        return self if self._own.origin.is_connected else Drops(self._own.connected())

    def populations(self) -> Array:
        """The diagonal of a state's density matrix, from |0...0> on.

        >>> dw.decompose("|+>").populations()
        array([0.5, 0.5])
        """
        return np.asarray(self._measured("Populations need", measures.populations, self.spins))

    def purity(self) -> Any:
        """Tr ρ² of a state: 1 if it is pure.

        >>> print(f"{dw.decompose('Id/2').purity():g}")
        0.5
        """
        return self._measured("Purity needs", measures.purity, self.spins)

    @suggests_keywords
    def entropy(self, spins: int | Sequence[int] | None = None) -> Any:
        """The von Neumann entropy in bits, of the whole state or of that of some spins.

        >>> print(f"{dw.decompose(dw.examples.bell()).entropy([1]):g}")
        1
        """
        chosen = self.spins if spins is None else spins
        return self._measured("Entropy needs", measures.entropy, chosen)

    def concurrence(self) -> Any:
        """The concurrence of a pure or mixed state of two spins 1/2.

        >>> print(f"{dw.decompose(dw.examples.bell()).concurrence():g}")
        1
        """
        if self.dims != (2, 2):
            raise DropsError(
                f"Concurrence needs two spins 1/2, not dims={list(self.dims)}. Use .reduced()."
            )
        return self._measured("Concurrence needs", measures.concurrence, self.spins)

    def terms(self) -> dict[str, Any]:
        """The literal prefactor of each Cartesian product operator: {"I1x*I2z": 2}.

        >>> list(dw.decompose("I1z + 2 I1x I2z").terms())
        ['I1z', 'I1x*I2z']
        """
        named = cartesian.named_terms(
            self._own.source.products, self._own.space, self._own.origin.noise
        )
        return {
            name: frames if self._own.is_series else complex(frames[0]) for name, frames in named
        }

    @suggests_keywords
    def to_text(self, *, digits: int = 14, notation: str = "spin") -> str:
        """The operator as text that `operator` and `decompose` read back, given its `dims`.

        >>> dw.decompose("2 I1x I2z").to_text(notation="pauli")
        '0.5*X1*Z2'

        `notation` is "spin" (2*I1x*I2z), "pauli" (0.5*X1*Z2), or "ket" for a pure state.
        """
        return formula.as_text(self._terms_in(notation), checks.integer("digits", digits, 1, 17))

    @suggests_keywords
    def to_latex(self, *, digits: int = 14, notation: str = "spin") -> str:
        """The same as LaTeX for a formula, without dollar signs. It reads back too.

        >>> print(dw.decompose("Ix").to_latex())
        I_{1x}
        """
        return formula.as_latex(self._terms_in(notation), checks.integer("digits", digits, 1, 17))

    def __add__(self, other: "Drops") -> "Drops":
        if not isinstance(other, Drops):
            return NotImplemented
        return Drops(pairing.added(self._own, expansion_of(other)))

    def __sub__(self, other: "Drops") -> "Drops":
        if not isinstance(other, Drops):
            return NotImplemented
        return self + -other

    def __neg__(self) -> "Drops":
        return Drops(self._own.scaled(-1))

    def __mul__(self, factor: complex) -> "Drops":
        if not isinstance(factor, numbers.Complex):
            return NotImplemented
        if not math.isfinite(abs(complex(factor)) * peak(self._own.values)):
            raise DropsError(f"Scaling by {factor} does not give finite droplets.")
        return Drops(self._own.scaled(complex(factor)))

    __rmul__ = __mul__

    def __truediv__(self, divisor: complex) -> "Drops":
        if not isinstance(divisor, numbers.Complex):
            return NotImplemented
        return self * (1 / complex(divisor))

    def __repr__(self) -> str:
        sizes = np.atleast_2d(self.norms).max(axis=0)
        filled = np.flatnonzero(sizes > self._own.noise * sizes.max())
        largest = np.sort(filled[np.argsort(-sizes[filled], kind="stable")[:8]])
        kind = ", connected" if self._own.origin.is_connected else ""
        frames = f", {self.n_frames} frames (largest norms)" if self._own.is_series else ""
        lines = [
            f"Drops: {describe(self.basis, self._own.space)}{kind}{frames}; {len(filled):,} of "
            f"{len(self):,} filled"
        ]
        lines += [f"  {self.labels[i]!r}: norm {sizes[i]:.4g}" for i in largest.tolist()]
        if len(filled) > 8:
            lines.append(f"  and {len(filled) - 8:,} smaller ones")
        return "\n".join(lines)

    def _reading(self) -> Reading:
        return self._own.reading

    def _terms_in(self, notation: str) -> list[formula.Term]:
        if self._own.frames > 1:
            raise DropsError("A series has one text for each frame. Use .at(frame).to_text().")
        return formula.terms_in(checks.choice("notation", notation, formula.NOTATIONS), self._own)

    def _measured(self, needs: str, measure: Callable[..., Array], spins: Any) -> Any:
        if self._own.origin.is_connected:
            raise DropsError(
                f"{needs} the state itself. Ask the droplets before .connected(), or those of a "
                "view with connected=False."
            )
        if reason := self._own.why_no_state:
            raise DropsError(
                f"{reason} {needs} a normalised ket or density matrix. Divide it by its trace. "
                "For measured data, dw.tomography(matrix) then gives the nearest state."
            )
        return self._shaped(measure(self._own.source, tuple(sorted(self._positions(spins)))))

    def _shaped(self, by_frame: Any) -> Any:
        return by_frame if self._own.is_series else by_frame[0]

    def _positions(self, spins: Any) -> tuple[int, ...]:
        return checks.spin_positions("spins", spins, self.spins)


def expansion_of(drops: Drops) -> Expansion:
    return drops._own  # noqa: SLF001
