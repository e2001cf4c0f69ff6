"""Operators that meet one another, so that they must be on the same spins."""

import functools
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .._basis.catalogue import check_dimension
from .._core import checks, limits
from .._core.arrays import Array, Dims, frozen, peak
from .._core.errors import DropsError, prefixed, warn
from .arrays import settled
from .dims import stated_dims
from .read import recognised
from .reading import Origin, Readable, Reading, Request, SpinNames
from .series import leading_dims
from .sources import Matrices
from .text.nuclei import read_with_names
from .text.read import read_text


class Operand:
    """An argument, read as far as that is possible before the spins are known.

    `dims` are the user's own word, which overrides what the argument says of its spins.
    """

    def __init__(self, name: str, x: Any, dims: Dims | None = None) -> None:
        self.name, self.is_ours = name, isinstance(x, Readable)
        self._text = x if isinstance(x, str) else ""
        with prefixed(f"In {name}" if name else ""):
            found = None if isinstance(x, str) else recognised(x, Request(dims))
            self.reading = found.on(dims) if found and dims else found

    def alone(self) -> Reading:
        """Read the input on the spins that it states or suggests by itself."""
        with prefixed(f"In {self.name}" if self.name else ""):
            return settled(self.reading or read_text(self._text, None), None)

    def on(self, dims: Dims, numbers: Sequence[int] = (), beside: Origin | None = None) -> Reading:
        """Read the input on the spins of the other operands, which came from `beside`."""
        reading = self.reading
        if reading and reading.states_dims and len(own := reading.source.dims) > 1 and own != dims:
            raise DropsError(
                f"{self.name or 'This'} has dims {list(own)}, but the other operator has "
                f"{list(dims)}. Build both with their subsystems in the same order."
            )
        with prefixed(f"In {self.name}" if self.name else ""):
            if reading:
                reading = reading.on(dims, numbers)
            else:
                names = beside.names if beside else ()
                reading = read_with_names(self._text, names, lambda t: read_text(t, dims, numbers))
        if beside and beside.counts_from_right and reading.is_bare and _depends_on_order(reading):
            return reading.doubting(
                f"The array given as {self.name} was read with spin 1 as its leftmost factor, "
                "while Qiskit puts that qubit, number 0, rightmost. If the array is in Qiskit's "
                "order, wrap it in Operator(...) or Statevector(...); if not, in dw.decompose(...)."
            )
        return reading

    def single(self, dims: Dims | None, beside: Origin | None = None) -> Reading:
        """Read one operator or ket that is small enough for a matrix."""
        reading = self.alone() if dims is None else self.on(dims, beside=beside)
        if reading.source.frames > 1:
            raise DropsError(
                f"{self.name or 'This'} must be one operator, not a series. Pick one of its frames."
            )
        if self.is_ours and reading.numbers != tuple(range(1, len(reading.numbers) + 1)):
            raise DropsError(
                f"{self.name or 'This'} is on the spins {list(reading.numbers)}, which would be "
                "numbered from 1 here. Pass its .to_matrix(), and number the spins from 1."
            )
        check_dimension(reading.source.dims)
        return reading

    def detach(self) -> Array:
        """Hold a matrix of our own, and give it: the user may change their array later."""
        assert self.reading is not None
        dims = self.reading.source.dims
        matrix = frozen(matrix_of(self.single(dims)))
        self.reading = replace(self.reading, source=Matrices(matrix[None], dims))
        return matrix


def matrix_of(reading: Reading) -> Array:
    return np.array(reading.source.matrices()[0])


def _depends_on_order(reading: Reading) -> bool:
    dims = reading.source.dims
    if dims != dims[::-1] or reading.source.size > limits.DIMENSION:
        return True
    tensor, axes = reading.source.matrices().reshape(-1, *dims, *dims), range(len(dims), 0, -1)
    mirrored = tensor.transpose(0, *axes, *(axis + len(dims) for axis in axes))
    return peak(tensor - mirrored) > 1e-9 * peak(tensor)


def _all_fit(operands: Iterable[Operand], dims: Dims) -> bool:
    try:
        for operand in operands:
            operand.on(dims)
    except DropsError:
        return False
    return True


def read_together(
    operands: Iterable[Operand], dims: Dims | None, names: SpinNames = ()
) -> tuple[list[Reading], Origin]:
    """Single operators on common spins, and what a result must remember of them all."""
    operands = list(operands)
    known = [operand.reading for operand in operands if operand.reading]
    from_right = any(reading.origin.counts_from_right for reading in known)
    origin = Origin(counts_from_right=from_right, names=names)
    if dims is None:
        sized = [o for o in operands if o.reading and o.reading.grown is None]
        stating = [o for o in sized if o.reading and o.reading.states_dims]
        guesses = [operand.alone() for operand in stating or sized or operands]
        dims = leading_dims(guesses)
        if (
            not sized
            and dims == (2, 2)
            and not _all_fit(operands, dims)
            and _all_fit(operands, (2,))
        ):
            dims = (2,)  # "Sx" by itself is on spin 2, but beside "|0>" it is on the only spin.
        if len(sized) < 2 and sum(guess.is_bare for guess in guesses) < 2:
            # Nothing else confirms the size, so any doubt about it stands.
            origin = functools.reduce(Origin.__or__, (guess.origin for guess in guesses), origin)
    readings = [operand.single(dims, origin) for operand in operands]
    if any(reading.spins and reading.spins[-1] != len(dims) for reading in readings) and not all(
        reading.spins == readings[0].spins or reading.is_bare for reading in readings
    ):
        raise DropsError(
            "One of these operators skips a spin's number, as a Qobj with a subsystem of one level "
            f"does, so it is unclear how the others count. Pass dims={list(dims)} to count from 1."
        )
    for reading in readings:
        origin |= reading.origin
    return readings, origin


@checks.suggests_keywords
def operator(text: str, n_spins: int | None = None, *, dims: Sequence[int] | None = None) -> Array:
    """The matrix of text such as "2*I1x*I2z" or "XZ". A ket ψ gives |ψ><ψ|.

    >>> dw.operator("2 Iz").real.diagonal()
    array([ 1., -1.])

    Args:
        text: The operator. Prefactors are literal, and I = σ/2.
        n_spins: The number of spins 1/2. By default, the highest spin that the text names.
        dims: The levels 2s + 1 of each spin, for other spin numbers.
    """
    levels = stated_dims(dims, n_spins)
    reading = Operand("", text, levels).single(levels)
    warn(reading.origin.doubts)
    return matrix_of(reading)
