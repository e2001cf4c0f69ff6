"""Arithmetic on parsed text. Sums of products stay symbolic until a matrix is needed."""

import cmath
import itertools
import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
from scipy.linalg import expm

from ..._basis.angular import spin_matrices, spin_tensor
from ..._core import limits
from ..._core.arrays import Array, Dims, norm
from ..._core.errors import DropsError
from ..sources import Term, Terms

Letter: TypeAlias = tuple[Any, ...]
"""One factor: ("x",), ("tensor", j, m), ("ket", "0") or ("bra", "+")."""
Product: TypeAlias = tuple[tuple[int, Letter], ...]
"""Factors sorted by spin position; those on one spin keep their order."""


@dataclass(frozen=True)
class Expression:
    """An operator. A ket ψ is held as |ψ><0...0| and a bra likewise, so one product serves all."""

    body: dict[Product, complex] | Array
    kind: str = "operator"
    length: int = 0
    """The number of spins of a ket or bra."""


Value: TypeAlias = complex | Expression

IDENTITY = Expression({(): 1})


class OtherSizeError(Exception):
    """The text turned out to describe other spins than were guessed."""

    def __init__(self, dims: Dims) -> None:
        self.dims = dims


@lru_cache(maxsize=1024)
def _letter_matrix(letter: Letter, levels: int) -> Array:
    if levels > limits.SPIN_LEVELS:
        raise DropsError(f"Text cannot name a spin of more than {limits.SPIN_LEVELS} levels.")
    name = letter[0]
    x, y, z = spin_matrices(levels)
    if name == "tensor":
        if not abs(letter[2]) <= letter[1] < levels:
            raise DropsError(f"T(j,m) on {levels} levels needs |m| <= j < {levels}.")
        return spin_tensor(levels, *letter[1:])
    if levels > 2 and (name in ("a", "b") or letter[1:] in (("+",), ("-",))):
        raise DropsError("Ia, Ib, |+> and |-> exist for a spin 1/2 only. Use Iz or digits.")
    if name in ("ket", "bra"):
        matrix = np.zeros((levels, levels))
        if letter[1] in "+-":
            matrix[:, 0] = np.array([1, 1 if letter[1] == "+" else -1]) * math.sqrt(0.5)
        elif int(letter[1]) < levels:
            matrix[int(letter[1]), 0] = 1
        else:
            raise DropsError(
                f"A spin of {levels} levels has no state {letter[1]}. Pass dims= for larger spins."
            )
        return matrix if name == "ket" else matrix.T
    half = np.eye(levels) / 2
    known = {"x": x, "y": y, "z": z, "p": x + 1j * y, "m": x - 1j * y, "a": half + z, "b": half - z}
    return np.asarray(known[name])


def bounded(number: complex) -> complex:
    if not cmath.isfinite(number) or max(abs(number.real), abs(number.imag)) > limits.MAGNITUDE:
        raise OverflowError
    return number


class Algebra:
    def __init__(self, dims: Dims) -> None:
        self.dims = dims
        self.dimension = math.prod(dims)
        self.fits_matrix = self.dimension <= limits.DIMENSION
        self._work = 0.0

    def spend(self, work: float) -> None:
        self._work += work
        if self._work > limits.TEXT_WORK:
            raise DropsError("This is too much to multiply out. Simplify it, or pass a matrix.")

    def terms(self, body: dict[Product, complex]) -> list[Term]:
        terms = []
        for product, number in body.items():
            factors: dict[int, Array] = {}
            for spin, letter in product:
                matrix = _letter_matrix(letter, self.dims[spin])
                factors[spin] = factors[spin] @ matrix if spin in factors else matrix
            terms.append((number, factors))
        return terms

    def matrix(self, value: Expression) -> Array:
        self.check_length(value)
        if not isinstance(value.body, dict):
            return value.body
        if not self.fits_matrix:
            raise DropsError(
                f"This needs a full matrix, which may have {limits.DIMENSION} rows. "
                "Write it as a sum of products."
            )
        self.spend(len(value.body) * len(self.dims) * 2 + self.dimension**2 / 1000)
        return np.asarray(Terms(self.terms(value.body), self.dims).matrices()[0])

    def check_length(self, value: Expression) -> None:
        if value.length not in (0, len(self.dims)):
            raise OtherSizeError((2,) * value.length)

    def _dense(self, matrix: Array, like: Expression, products: float = 0) -> Expression:
        self.spend(10 + self.dimension**2 / 300 + products * self.dimension**3 / 20_000)
        bounded(complex(np.abs(matrix).max()))
        return replace(like, body=matrix)

    def total(self, values: list[Value]) -> Value:
        if all(isinstance(value, complex) for value in values):
            return bounded(sum(value for value in values if isinstance(value, complex)))
        parts = [as_expression(value) for value in values]
        if len({(part.kind, part.length) for part in parts}) > 1:
            raise DropsError("Only operators, or only kets of the same length, can be added.")
        merged: dict[Product, complex] = {}
        matrices = []
        for part in parts:
            if isinstance(part.body, dict):
                self.spend(len(part.body))
                for product, number in part.body.items():
                    merged[product] = merged.get(product, 0) + number
            else:
                matrices.append(part.body)
        symbolic = replace(parts[0], body=merged)
        return self._dense(sum(matrices, self.matrix(symbolic)), symbolic) if matrices else symbolic

    def scaled(self, value: Value, factor: complex) -> Value:
        if isinstance(value, complex):
            return bounded(value * factor)
        if isinstance(value.body, dict):
            self.spend(len(value.body))
            return replace(value, body={p: bounded(c * factor) for p, c in value.body.items()})
        return self._dense(value.body * factor, value)

    def product(self, left: Value, right: Value) -> Value:
        if isinstance(left, complex):
            return self.scaled(right, left)
        if isinstance(right, complex):
            return self.scaled(left, right)
        if left.kind == right.kind != "operator":
            return self._side_by_side(left, right)
        self.check_length(left)
        self.check_length(right)
        if (left.kind, right.kind) == ("bra", "ket"):
            return complex(self.matrix(left)[0] @ self.matrix(right)[:, 0])
        if (left.kind, right.kind) in (("ket", "operator"), ("operator", "bra")):
            raise DropsError("An operator goes to the left of a ket, and to the right of a bra.")
        like = IDENTITY if left.kind == "ket" else left if left.length else right
        return self._multiplied(left, right, like)

    def _multiplied(self, left: Expression, right: Expression, like: Expression) -> Expression:
        if isinstance(left.body, dict) and isinstance(right.body, dict):
            pairs = len(left.body) * len(right.body)
            if pairs <= 2000 or not self.fits_matrix:
                if pairs > limits.TEXT_TERMS:
                    raise DropsError(f"This has over {limits.TEXT_TERMS:,} terms. Simplify it.")
                longest = max(map(len, left.body)) + max(map(len, right.body))
                self.spend(pairs * (2 + longest / 8))
                body: dict[Product, complex] = {}
                for (p, a), (q, b) in itertools.product(left.body.items(), right.body.items()):
                    product = tuple(sorted(p + q, key=lambda factor: factor[0]))
                    body[product] = bounded(body.get(product, 0) + a * b)
                return replace(like, body=body)
        return self._dense(self.matrix(left) @ self.matrix(right), like, 1)

    def _side_by_side(self, left: Expression, right: Expression) -> Expression:
        length = left.length + right.length
        if length > limits.SPINS or not isinstance(right.body, dict):
            raise DropsError("These kets cannot be joined. Write the longer kets out.")
        shifted = {
            tuple((spin + left.length, letter) for spin, letter in product): number
            for product, number in right.body.items()
        }
        like = replace(left, length=length)
        return self._multiplied(replace(left, length=length), replace(like, body=shifted), like)

    def power(self, base: Value, exponent: Value) -> Value:
        if not isinstance(exponent, complex):
            raise DropsError("An exponent must be a number. For an operator, write exp(...).")
        if isinstance(base, complex):
            return bounded(_on_principal_branch(base) ** exponent)
        count = int(exponent.real)
        if base.length or exponent != count or not 0 <= count <= limits.TEXT_POWER:
            raise DropsError(f"Only operators have powers, from 0 to {limits.TEXT_POWER}.")
        if count > 4 and self.fits_matrix:
            self.spend(2 * math.log2(count) * self.dimension**3 / 20_000)
            return self._dense(np.linalg.matrix_power(self.matrix(base), count), base)
        result = IDENTITY
        for _ in range(count):
            result = self._multiplied(result, base, IDENTITY)
        return result

    def function(self, name: str, argument: Value) -> Value:
        if isinstance(argument, complex):
            known = {"exp": cmath.exp, "sin": cmath.sin, "cos": cmath.cos}
            return bounded(known.get(name, cmath.sqrt)(_on_principal_branch(argument)))
        if name != "exp" or argument.length:
            raise DropsError(f"{name} takes a number here. Only exp takes an operator.")
        matrix = self.matrix(argument)
        self.spend((8 + math.log2(1 + norm(matrix))) * self.dimension**3 / 20_000)
        return self._dense(expm(matrix), argument)


def _on_principal_branch(number: complex) -> complex:
    """Without a negative zero, which would make sqrt(-1) come out as -i."""
    return complex(number.real, number.imag + 0.0)


def as_expression(value: Value) -> Expression:
    return Expression({(): value}) if isinstance(value, complex) else value
