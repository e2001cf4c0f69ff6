"""An input, once it is read."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from .._core import limits
from .._core.arrays import Array, Dims
from .dims import dims_for
from .sources import Source


class Request(NamedTuple):
    """What the user said about an input."""

    dims: Dims | None = None
    times: Array | None = None
    trajectory: Any = None
    most_entries: int = limits.ENTRIES


SpinNames = tuple[tuple[str, tuple[int, ...]], ...]
"""Words such as "H", each with the numbers of the spins that it stands for."""


class Origin(NamedTuple):
    """What results must remember of their input."""

    doubts: tuple[str, ...] = ()
    """Where it could mean two things: how it was read, and how to write the other."""
    noise: float = 0.0
    """The share of its size that is rounding, if it came in less than double precision."""
    counts_from_right: bool = False
    """Whether its library writes the first qubit as the last Kronecker factor."""
    is_connected: bool = False
    """Whether connected correlations stand in the place of its expectation values."""
    notation: str = ""
    """Either "spin" or "pauli", if it was written with such operators."""
    names: SpinNames = ()

    def __or__(self, other: "Origin") -> "Origin":
        return Origin(
            tuple(dict.fromkeys(self.doubts + other.doubts)),
            max(self.noise, other.noise),
            self.counts_from_right or other.counts_from_right,
            self.is_connected and other.is_connected,
            max(self.notation, other.notation),
            (self.names or other.names) if len({self.names, other.names} - {()}) < 2 else (),
        )


PLAIN = Origin()


@dataclass(frozen=True)
class Reading:
    source: Source
    is_series: bool = False
    times: Array | None = None
    spins: tuple[int, ...] = ()
    """The spins' numbers, where they are not 1, 2, ..."""
    remark: str = ""
    """How the input was understood, where that is not plain."""
    eigenvalues: Array | None = None
    """The frames' eigenvalues, if they are eigenvectors."""
    origin: Origin = PLAIN
    is_bare: bool = False
    """Whether it is numbers alone, which say nothing of their spins."""
    has_loose_dims: bool = False
    """Whether its dims were only carried along by arithmetic, so that any others count more."""
    is_of_spins: bool = False
    """Whether it comes from a spin system, so that no subsystem is an oscillator."""
    is_deduced: bool = False
    """Whether it was worked out from the e_ops of a result without states."""
    may_be_bloch: bool = False
    """Whether it is three real numbers."""
    spin_words: frozenset[str] = frozenset()
    """What its text calls the spins, such as I, S, F and I2."""
    grown: Callable[[Dims, Sequence[int]], "Reading"] | None = None
    """For input that names only the spins that it needs: the same, on these dims and numbers."""

    @property
    def numbers(self) -> tuple[int, ...]:
        return self.spins or tuple(range(1, len(self.source.dims) + 1))

    @property
    def states_dims(self) -> bool:
        return not (self.is_bare or self.has_loose_dims) and self.grown is None

    def on(self, dims: Dims, numbers: Sequence[int] = ()) -> "Reading":
        """The same input on the given spins, whatever it said of its own."""
        if self.grown is not None:
            return replace(self.grown(dims, numbers), is_of_spins=self.is_of_spins)
        if dims == self.source.dims:
            return self
        dims_for(self.source.size, dims)
        origin = self.origin._replace(names=())
        return replace(self, source=self.source.regrouped(dims), spins=(), origin=origin)

    def doubting(self, *doubts: str) -> "Reading":
        return replace(self, origin=self.origin | Origin(doubts))


class Readable:
    """A class of ours that can say itself how it is read."""

    def _reading(self) -> Reading:
        raise NotImplementedError
