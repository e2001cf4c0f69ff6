"""Operators that name the spins they act on, and leave all others alone."""

import functools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from .._basis.angular import spin_matrices
from .._basis.catalogue import check_dimension
from .._core import checks, limits
from .._core.arrays import Dims
from .._core.errors import DropsError
from .arrays import as_complex, check_finite
from .reading import Reading
from .sources import Matrices, Terms

PAULI = dict(zip("XYZ", 2 * spin_matrices(2), strict=True))


@dataclass(frozen=True)
class PauliSum:
    """What adapters make of a library's Pauli sums. It never becomes a large matrix."""

    terms: Sequence[tuple[object, Mapping[int, str]]]
    """Each coefficient, with X, Y or Z by qubit. Qubit 0 is spin 1."""
    n_qubits: int | None = None
    """None if the library does not say."""


def read_pauli_sum(x: PauliSum, dims: Dims | None = None, numbers: Sequence[int] = ()) -> Reading:
    named = {qubit + 1 for _, letters in x.terms for qubit in letters}
    count = x.n_qubits or max(named, default=1)
    if count > limits.SPINS:
        raise DropsError(f"A Pauli sum may act on {limits.SPINS} qubits, not {count:,}. Use fewer.")
    dims = dims or (2,) * count
    places = {spin: place for place, spin in enumerate(numbers or range(1, len(dims) + 1))}
    for spin in sorted(named):
        if spin not in places or dims[places[spin]] != 2:
            raise DropsError(
                f"This acts on qubit {spin - 1}, which is spin {spin}. The system has no such spin "
                f"1/2: its spins are {checks.brief(list(places))}, with dims {checks.brief(dims)}."
            )
    coefficients = as_complex(np.array([number for number, _ in x.terms], dtype=object))
    check_finite(coefficients)
    terms = [
        (number, {places[qubit + 1]: PAULI[letter] for qubit, letter in letters.items()})
        for number, (_, letters) in zip(coefficients.tolist(), x.terms, strict=True)
    ]
    grown = None if x.n_qubits else functools.partial(read_pauli_sum, x)
    return Reading(Terms(terms, dims), grown=grown)


def with_more_spins(gate: Reading, dims: Dims, numbers: Sequence[int] = ()) -> Reading:
    """A gate on the first spins, with the identity on the others."""
    own = gate.source.dims
    if dims[: len(own)] != own or (numbers and tuple(numbers[: len(own)]) != gate.numbers):
        raise DropsError(
            f"This acts on the spins {list(gate.numbers)} with dims {list(own)}, which the system "
            f"with dims {checks.brief(list(dims))} does not start with. Use the same qubits."
        )
    check_dimension(dims)
    matrices = np.kron(gate.source.matrices(), np.eye(math.prod(dims[len(own) :])))
    grown = functools.partial(with_more_spins, gate)
    return replace(gate, source=Matrices(matrices, dims), grown=grown)
