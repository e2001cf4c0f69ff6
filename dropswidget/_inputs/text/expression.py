"""Parsed text as sums of products of single-spin factors, and the matrix of each factor."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

from ..._basis.angular import spin_matrices, spin_tensor
from ..._core import limits
from ..._core.arrays import Array
from ..._core.errors import DropsError

Letter: TypeAlias = tuple[Any, ...]
"""One factor: ("x",), ("pauli", "x"), ("tensor", j, m), ("ket", "0") or ("bra", "m=-1")."""
Product: TypeAlias = tuple[tuple[int, Letter], ...]
"""Factors sorted by spin position; those on one spin keep their order."""

_SUPERPOSITIONS = {"+": 1, "-": -1, "+i": 1j, "-i": -1j}
_ADJOINTS = {"p": "m", "m": "p", "ket": "bra", "bra": "ket"}


@dataclass(frozen=True)
class Expression:
    """An operator. A ket ψ is held as |ψ><0...0| and a bra likewise, so one product serves all."""

    body: dict[Product, complex] | Array
    kind: str = "operator"
    length: int = 0
    """The number of spins, where they are told by position: of a ket, a table, a Pauli string."""
    is_row: bool = False
    """Whether it is a row of numbers: a bra in a product, and by itself a ket's amplitudes."""
    is_letter_i: bool = False
    """Whether it is a multiple of a lone I, which could also be the imaginary unit."""


Value: TypeAlias = complex | Expression

IDENTITY = Expression({(): 1})


def as_expression(value: Value) -> Expression:
    return Expression({(): value}) if isinstance(value, complex) else value


def adjoint(product: Product) -> tuple[Product, int]:
    """The adjoint of a product, and its sign."""
    factors, sign = [], 1
    for spin, letter in reversed(product):
        if letter[0] == "tensor":
            sign *= (-1) ** abs(letter[2])
            factors.append((spin, (*letter[:2], -letter[2])))
        else:
            factors.append((spin, tuple(_ADJOINTS.get(part, part) for part in letter)))
    return tuple(sorted(factors, key=lambda factor: factor[0])), sign


def _amplitudes(state: str, levels: int) -> Array:
    if state in _SUPERPOSITIONS:
        if levels > 2:
            raise DropsError("|+> and |-> exist for a spin 1/2 only. Use digits.")
        return np.asarray(np.array([1, _SUPERPOSITIONS[state]]) * math.sqrt(0.5))
    names = [str(level) for level in range(levels)]
    if state.startswith("m="):
        names = [f"m={Fraction(levels - 1 - 2 * level, 2)}" for level in range(levels)]
    if state.replace("+", "") not in names:
        raise DropsError(
            f"A spin of {levels} levels has no state {state}. Pass dims= for larger spins."
        )
    return np.asarray(np.eye(levels)[names.index(state.replace("+", ""))])


@lru_cache(maxsize=1024)
def letter_matrix(letter: Letter, levels: int) -> Array:
    if levels > limits.SPIN_LEVELS:
        raise DropsError(f"Text cannot name a spin of more than {limits.SPIN_LEVELS} levels.")
    name = letter[0]
    x, y, z = spin_matrices(levels)
    if name == "tensor":
        if not abs(letter[2]) <= letter[1] < levels:
            raise DropsError(f"T(j,m) on {levels} levels needs |m| <= j < {levels}.")
        return spin_tensor(levels, *letter[1:])
    if name in ("ket", "bra"):
        matrix = np.outer(_amplitudes(letter[1], levels), np.eye(levels)[0])
        return matrix if name == "ket" else matrix.conj().T
    if levels > 2 and name in ("a", "b", "pauli"):
        raise DropsError("Ia, Ib and Pauli matrices exist for a spin 1/2 only. Use Ix, Iy and Iz.")
    if name == "pauli":
        if letter[1] not in "xyzpm":
            raise DropsError("σ takes the axis x, y, z, + or -.")
        return letter_matrix(letter[1:], 2) * (1 if letter[1] in "pm" else 2)
    half = np.eye(levels) / 2
    known = {"x": x, "y": y, "z": z, "p": x + 1j * y, "m": x - 1j * y, "a": half + z, "b": half - z}
    return np.asarray(known[name])
