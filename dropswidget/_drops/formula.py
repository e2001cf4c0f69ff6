"""One operator as a sum of product operators, Pauli words or basis kets, in text and in LaTeX."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .._basis.angular import spin_matrices
from .._basis.labels import spin_number
from .._core.arrays import Array, Dims, peak, zero_below
from .._core.errors import DropsError
from .cartesian import named_terms
from .expansion import Expansion

NOTATIONS = ("spin", "pauli", "ket")
_MIXED = 1e-5
"""Of the largest entry: what a solver leaves beside a pure state."""
_LEADING = 1e-3
"""The first amplitude above this share of the largest is made positive."""
_MOST_DIGITS = 10
"""Levels that one digit can name."""


class Factor(NamedTuple):
    symbol: str
    subscript: str = ""
    after: str = ""


class Term(NamedTuple):
    number: complex
    factors: tuple[Factor, ...]
    weight: float
    """The term's squared norm, up to a factor that all terms share."""


def why_no_pauli(dims: Dims) -> str:
    larger = f'Pauli words need spins 1/2, and this has dims {list(dims)}. Use notation="spin".'
    return "" if set(dims) <= {2} else larger


def kets_of(matrices: Array) -> Array:
    """Find for each matrix the ψ that makes it |ψ⟩⟨ψ|."""
    diagonals = np.einsum("tii->ti", matrices).real
    frames, columns = np.arange(len(matrices)), diagonals.argmax(axis=1)
    tops = diagonals[frames, columns]
    kets = matrices[frames, :, columns] / np.sqrt(np.where(tops > 0, tops, 1))[:, None]
    rests = np.abs(matrices - kets[:, :, None] * kets[:, None].conj()).max(axis=(1, 2))
    if not ((tops > 0) & (rests <= _MIXED * tops)).all():
        raise DropsError(
            "Only a pure state is a ket, and this operator is mixed or no state. "
            'Use notation="pauli" or "spin".'
        )
    return np.asarray(kets)


def turned_kets(kets: Array, dims: Dims, vector: Array, positions: Sequence[int]) -> Array:
    tensor = kets.reshape(len(kets), *dims)
    for position in positions:
        angles, axes = np.linalg.eigh(np.tensordot(vector, spin_matrices(dims[position]), 1))
        turn = (axes * np.exp(-1j * angles)) @ axes.conj().T
        tensor = np.moveaxis(np.tensordot(turn, tensor, (1, position + 1)), 0, position + 1)
    return tensor.reshape(kets.shape)


def _magnetic_number(level: int, levels: int) -> str:
    twice = levels - 1 - 2 * level
    return "+-"[twice < 0] + spin_number(abs(twice) + 1)


def basis_name(index: int, dims: Dims) -> str:
    """One digit for each spin, or its m where there are too many levels for that."""
    digits = [int(digit) for digit in np.unravel_index(index, dims)]
    if max(dims) <= _MOST_DIGITS:
        return "".join(map(str, digits))
    return ",".join(map(_magnetic_number, digits, dims))


def ket_terms(ket: Array, dims: Dims, noise: float) -> list[Term]:
    leading = ket[np.argmax(np.abs(ket) > _LEADING * peak(ket))]
    ket = zero_below(ket * (abs(leading) / leading if leading else 1), noise * peak(ket))
    return [
        Term(complex(ket[k]), (Factor(f"|{basis_name(k, dims)}⟩"),), abs(ket[k]) ** 2)
        for k in np.flatnonzero(ket).tolist()
    ]


def _product_terms(drops: Expansion, *, is_pauli: bool) -> Iterator[Term]:
    levels = dict(zip(drops.space.spins, drops.space.dims, strict=True))
    top = peak(drops.values) or 1
    for name, values in named_terms(drops.source.products, drops.space, drops.origin.noise):
        number, factors = complex(values[0]), []
        weight = abs(number / top) ** 2
        for symbol, spin, rest in re.findall(r"([IT])(\d+)([^*]+)", name):
            count = levels[int(spin)]
            weight *= (count**2 - 1) / 12 if symbol == "I" else 1 / count
            usual = Factor("I", spin + rest) if symbol == "I" else Factor("T", spin, rest)
            factors.append(Factor(rest.upper(), spin) if is_pauli else usual)
        yield Term(number / 2 ** (len(factors) * is_pauli), (*factors,) or (Factor("Id"),), weight)


def terms_in(notation: str, drops: Expansion) -> list[Term]:
    """The terms of a single operator, in the order of the basis."""
    if notation == "ket":
        if drops.origin.is_connected:
            raise DropsError('Connected correlations are no ket. Use notation="pauli" or "spin".')
        return ket_terms(kets_of(drops.source.matrices())[0], drops.space.dims, drops.noise)
    if notation == "pauli" and (reason := why_no_pauli(drops.space.dims)):
        raise DropsError(reason)
    return list(_product_terms(drops, is_pauli=notation == "pauli"))


def signed_number(number: complex, digits: int) -> tuple[str, str]:
    """Write a number as its sign and the rest, which is empty for 1."""
    if number.real and number.imag:
        sign = "+-"[number.imag < 0]
        return "+", f"({number.real:.{digits}g} {sign} {abs(number.imag):.{digits}g}i)"
    value = number.real or number.imag
    size = f"{abs(value):.{digits}g}"
    return "+-"[value < 0], ("" if size == "1" else size) + ("i" if number.imag else "")


def _sum(pieces: Iterator[tuple[str, str]], zero: str) -> str:
    text = " ".join(f"{sign} {rest}" for sign, rest in pieces) or f"+ {zero}"
    return text[2:] if text[0] == "+" else f"-{text[2:]}"


def as_text(terms: Sequence[Term], digits: int) -> str:
    def piece(term: Term) -> tuple[str, str]:
        sign, number = signed_number(term.number, digits)
        words = ["".join(factor).replace("⟩", ">") for factor in term.factors]
        return sign, "*".join(filter(None, [number, *words]))

    return _sum(map(piece, terms), "0*Id")


def as_latex(terms: Sequence[Term], digits: int) -> str:
    def factor(symbol: str, subscript: str, after: str) -> str:
        symbol = symbol.replace("Id", r"\mathbb{1}").replace("⟩", r"\rangle")
        return symbol + (f"_{{{subscript}}}" if subscript else "") + after

    def piece(term: Term) -> tuple[str, str]:
        sign, number = signed_number(term.number, digits)
        number = re.sub(r"e([+-]\d+)", lambda power: rf"\times 10^{{{int(power[1])}}}", number)
        product = " ".join(factor(*one) for one in term.factors)
        return sign, rf"{number}\,{product}" if number else product

    return _sum(map(piece, terms), r"0\,\mathbb{1}")


def largest_terms(terms: Sequence[Term], most: int) -> tuple[list[Term], int, float]:
    """The largest in their order, how many are left, and their share of the squared norm.

    The identity does not count towards the norm, or a thermal state would have nothing else.
    """
    ranked = sorted(range(len(terms)), key=lambda k: -float(f"{terms[k].weight:.6g}"))
    weights = [0.0 if term.factors[0].symbol == "Id" else term.weight for term in terms]
    share = math.fsum(weights[k] for k in ranked[most:]) / (math.fsum(weights) or 1)
    return [terms[k] for k in sorted(ranked[:most])], len(ranked[most:]), share
