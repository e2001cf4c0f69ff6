"""The public way from any input to droplets."""

from collections.abc import Sequence
from typing import Any

from .._basis.base import Space
from .._basis.catalogue import BASES, basis_of
from .._core import checks
from .._core.checks import suggests_keywords
from .._core.errors import DropsError, warn
from .._inputs.dims import stated_dims
from .._inputs.read import read
from .._inputs.reading import Readable, Reading
from .._inputs.sources import Frames
from .decomposition import StoredSource, coefficients_of, equivalent_groups
from .drops import Drops
from .expansion import Expansion
from .transforms import subspace, truncation


class _Default(str):
    """Tells a default from the same word passed on purpose."""


LISA = _Default("lisa")


def basis_for(x: Any, basis: Any) -> str:
    """Drops stay in their own basis unless another is named."""
    return (
        x.basis if basis is LISA and isinstance(x, Drops) else checks.choice("basis", basis, BASES)
    )


@suggests_keywords
def decompose(
    x: Any,
    basis: str = LISA,
    dims: Sequence[int] | None = None,
    times: Any = None,
    *,
    n_spins: int | None = None,
    keep: int | Sequence[int] | None = None,
    max_linearity: int | None = None,
    equivalent: Sequence[Sequence[int]] | None = None,
    trajectory: int | None = None,
) -> Drops:
    """Decompose an operator, or a series of them, into droplets.

    >>> dw.decompose(np.diag([1, 0])).to_text()
    '0.5*Id + I1z'

    Args:
        x: A matrix, a ket, text, a Path, an object of QuTiP, Qiskit, Cirq and the like, a list
            of these, a solver result, or a function of time. A ket ψ stands for |ψ><ψ|.
        basis: "lisa", "multipole" or "coupled". Drops keep their own by default.
        dims: The levels 2s + 1 of each spin. Overrides what `x` says or suggests.
        times: The time of each frame; where to evaluate a function.
        n_spins: Short for `dims=[2] * n_spins`.
        keep: Trace out all other spins first. The kept spins keep their numbers.
        max_linearity: Only the droplets on at most this many spins, for large systems.
        equivalent: Groups of spins whose exchange changes nothing, such as [(1, 2)].
        trajectory: Which trajectory of a result to use, from 0, instead of the average.
    """
    name = basis_for(x, basis)
    reading = read(x, stated_dims(dims, n_spins), times, trajectory)
    if not isinstance(x, Readable):
        warn(reading.origin.doubts)
    return Drops(expanded(reading, name, keep, max_linearity, equivalent))


def expanded(
    reading: Reading,
    basis: str,
    keep: Any = None,
    max_linearity: Any = None,
    equivalent: Any = None,
) -> Expansion:
    source = reading.source
    first = source.parts[0] if isinstance(source, Frames) else source
    whole = first.space if isinstance(first, StoredSource) else Space(source.dims, reading.numbers)
    kept = checks.spin_positions("keep", whole.spins if keep is None else keep, whole.spins)
    if not kept:
        raise DropsError("keep must name at least one spin, such as keep=[1, 2].")
    kept = tuple(sorted(kept))
    space = subspace(whole, kept)
    if max_linearity is not None:
        limit = checks.integer("max_linearity", max_linearity, 0)
        space = space._replace(max_linearity=truncation(limit, len(kept)))
    if equivalent is None and keep is None and basis != "multipole" and first is source:
        equivalent = whole.equivalent
    space = space._replace(equivalent=equivalent_groups(equivalent, space))
    found, values = coefficients_of(source, kept, basis, space)
    return Expansion(found, values, reading.times, reading.is_series, reading.origin)


def trace_of(reading: Reading) -> Expansion:
    """What is left of an operator when all its subsystems are traced out."""
    values = reading.source.reduced(()).reshape(1, -1).astype(complex)
    basis = basis_of("lisa", Space((), ()))
    return Expansion(basis, values, reading.times, reading.is_series, reading.origin)
