"""Two operators that meet: their sum, and the traces of their product."""

from dataclasses import replace
from typing import Any

from .._core.arrays import norm, norms
from .._core.errors import DropsError, warn
from .._inputs.operands import Operand
from .._inputs.reading import Readable, Reading
from .._inputs.sources import Kets
from .decomposition import coefficients_of
from .describe import describe
from .expansion import Expansion


def _check_frames(left: Expansion, right: Expansion) -> None:
    if len({left.frames, right.frames} - {1}) > 1:
        raise DropsError(
            f"One series has {left.frames} frames and the other {right.frames}. "
            "Use the same times for both."
        )


def added(left: Expansion, right: Expansion) -> Expansion:
    space = left.space._replace(equivalent=())
    if space != right.space._replace(equivalent=()):
        one, other = (
            f"{describe(x.basis.name, x.space)} on spins {list(x.space.spins)}"
            for x in (left, right)
        )
        raise DropsError(f"Cannot add {one} and {other}. Decompose both alike.")
    _check_frames(left, right)
    space = left.space if left.space == right.space else space
    left, right = (x.in_basis(left.basis.name, space) for x in (left, right))
    longer = max(left, right, key=lambda x: x.frames if x.is_series else 0)
    return replace(longer, values=left.values + right.values, origin=left.origin | right.origin)


def _read(x: Any, own: Expansion) -> Reading:
    reading = Operand("the operator", x).on(own.space.dims, own.space.spins, own.origin)
    if not isinstance(x, Readable):
        warn(reading.origin.doubts)
    return reading


def _aligned(own: Expansion, reading: Reading) -> tuple[Expansion, Expansion]:
    """Both operators in one basis whose tensors obey T_jm† = (-1)^m T_j,-m."""
    mine = own.in_basis("lisa", space := own.space._replace(equivalent=()))
    source = reading.source
    basis, values = coefficients_of(source, tuple(range(len(space.dims))), "lisa", space)
    if space.max_linearity is not None and source.exceeds(space.linearity, norm(values)):
        raise DropsError(
            f"The other operator has terms on more than {space.max_linearity} spins, where "
            "these droplets were truncated. Decompose with a higher max_linearity."
        )
    theirs = Expansion(basis, values, reading.times, reading.is_series, reading.origin)
    _check_frames(mine, theirs)
    return mine, theirs


def warn_of_unnormalised_ket(name: str, reading: Reading) -> None:
    source = reading.source
    if isinstance(source, Kets) and source.frames == 1 and abs(source.norm() - 1) > 1e-3:
        warn(
            [
                f"The {name} is a ket of squared norm {source.norm():.4g}, so its value is "
                "that many times the fidelity. Divide the ket by its norm."
            ]
        )


def expectation(own: Expansion, x: Any) -> Any:
    reading = _read(x, own)
    warn_of_unnormalised_ket("operator", reading)
    return expectation_of(own, reading)


def expectation_of(own: Expansion, operator: Reading) -> Any:
    mine, theirs = _aligned(own, operator)
    result = (theirs.mirrored * mine.values).sum(axis=0)
    slack = max(1e-10, mine.noise, theirs.noise)
    if mine.is_hermitian_to(slack) and theirs.is_hermitian_to(slack):
        result = result.real
    return result if mine.is_series or theirs.is_series else result[0]


def overlap(own: Expansion, x: Any, *, normalize: bool) -> Any:
    mine, theirs = _aligned(own, _read(x, own))
    left, right = mine.values, theirs.values
    if normalize:
        lengths = norms(left), norms(right)
        if own.space.max_linearity is not None or not all(length.all() for length in lengths):
            raise DropsError("A zero or truncated operator has no norm to divide by.")
        left, right = left / lengths[0], right / lengths[1]
    result = (left.conj() * right).sum(axis=0)
    return result if mine.is_series or theirs.is_series else result[0]
