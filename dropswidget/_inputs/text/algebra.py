"""Arithmetic on parsed text. Sums of products stay symbolic until a matrix is needed."""

import cmath
import itertools
import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.linalg import expm

from ..._core import limits
from ..._core.arrays import Array, Dims, dagger, norm
from ..._core.errors import DropsError
from ..arrays import check_finite
from ..dims import dims_for
from ..sources import Kets, Matrices, Source, Term, Terms
from .expression import IDENTITY, Expression, Product, Value, adjoint, as_expression, letter_matrix

LETTER_I = "I could be the identity or i. Write Id or i*Id."
_FUNCTIONS: dict[str, Callable[[complex], complex]] = {
    "√": cmath.sqrt,
    "ln": cmath.log,
    "abs": lambda z: complex(abs(z)),
} | {
    name: getattr(cmath, name)
    for name in ("sqrt", "exp", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh")
}


class OtherSizeError(Exception):
    """The text turned out to describe other spins than were guessed."""

    def __init__(self, dims: Dims) -> None:
        self.dims = dims


def bounded(number: complex) -> complex:
    if not cmath.isfinite(number) or max(abs(number.real), abs(number.imag)) > limits.MAGNITUDE:
        raise OverflowError
    return number


def _is_identity(value: Expression) -> bool:
    return isinstance(value.body, dict) and not value.length and set(value.body) == {()}


def _refuse_letter_i(*values: Expression) -> None:
    if any(value.is_letter_i for value in values):
        raise DropsError(LETTER_I)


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

    def terms(self, body: dict[Product, complex], dims: Dims) -> list[Term]:
        terms = []
        for product, number in body.items():
            factors: dict[int, Array] = {}
            for spin, letter in product:
                matrix = letter_matrix(letter, dims[spin])
                factors[spin] = factors[spin] @ matrix if spin in factors else matrix
            terms.append((number, factors))
        return terms

    def _dims_of(self, length: int) -> Dims:
        """A part of the system, as on one side of ⊗, has a matrix only among spins 1/2."""
        if length in (0, len(self.dims)):
            return self.dims
        if set(self.dims) != {2}:
            raise OtherSizeError((2,) * length)
        return (2,) * length

    def matrix(self, value: Expression) -> Array:
        if not isinstance(value.body, dict):
            return value.body
        dims = self._dims_of(value.length)
        if math.prod(dims) > limits.DIMENSION:
            raise DropsError(
                f"This needs a full matrix, which may have {limits.DIMENSION} rows. "
                "Write it as a sum of products."
            )
        self.spend(len(value.body) * len(dims) * 2 + math.prod(dims) ** 2 / 1000)
        return np.asarray(Terms(self.terms(value.body, dims), dims).matrices()[0])

    def table(self, values: Array) -> Expression:
        values = np.atleast_2d(values)
        size = max(values.shape)
        if values.ndim > 2 or min(values.shape) not in (1, size):
            raise DropsError(
                "Write a square matrix such as [0, 0.5; 0.5, 0], or a ket such as [1; 0]."
            )
        dims = self.dims if size == self.dimension else dims_for(size, None)
        if dims != self.dims and set(dims + self.dims) != {2}:
            raise OtherSizeError(dims)
        limits.check_series_size(1, size**2)
        body = np.zeros((size, size), dtype=complex)
        body[: len(values), : values.shape[1]] = values
        kind = "operator" if min(values.shape) > 1 else "ket" if len(values) > 1 else "bra"
        return self._dense(body, Expression(body, kind, len(dims), is_row=kind == "bra"))

    def _check_whole(self, value: Expression) -> None:
        if value.length not in (0, len(self.dims)):
            raise OtherSizeError((2,) * value.length)

    def _alike(self, values: list[Expression]) -> list[Expression]:
        """On the same spins. The identity fits any; numbered operators mean the whole system."""
        lengths = {value.length for value in values} - {0}
        if len(lengths) > 1:
            raise DropsError(
                "Kets, matrices and Pauli strings that meet must have the same length."
            )
        if not all(value.length or _is_identity(value) for value in values):
            for value in values:
                self._check_whole(value)
        length = max(lengths, default=0)
        return [
            value if value.length == length else replace(value, length=length) for value in values
        ]

    def _dense(self, matrix: Array, like: Expression, products: float = 0) -> Expression:
        self.spend(10 + len(matrix) ** 2 / 300 + products * len(matrix) ** 3 / 20_000)
        bounded(complex(np.abs(matrix).max()))
        return replace(like, body=matrix)

    def total(self, values: list[Value]) -> Value:
        if all(isinstance(value, complex) for value in values):
            return bounded(sum(value for value in values if isinstance(value, complex)))
        parts = [as_expression(value) for value in values]
        if len({(part.kind, part.is_row) for part in parts}) > 1:
            raise DropsError("Only operators, or only kets of the same length, can be added.")
        is_letter_i = all(map(_is_identity, parts)) and any(part.is_letter_i for part in parts)
        parts = self._alike(parts)
        merged: dict[Product, complex] = {}
        matrices = []
        for part in parts:
            if isinstance(part.body, dict):
                self.spend(len(part.body))
                for product, number in part.body.items():
                    merged[product] = merged.get(product, 0) + number
            else:
                matrices.append(part.body)
        symbolic = replace(parts[0], body=merged, is_letter_i=is_letter_i)
        return self._dense(sum(matrices, self.matrix(symbolic)), symbolic) if matrices else symbolic

    def scaled(self, value: Value, factor: complex) -> Value:
        if isinstance(value, complex):
            return bounded(value * factor)
        if isinstance(value.body, dict):
            self.spend(len(value.body))
            return replace(value, body={p: bounded(c * factor) for p, c in value.body.items()})
        return self._dense(value.body * factor, value)

    def adjoint(self, value: Value, *, conjugate: bool = True) -> Value:
        if isinstance(value, complex):
            return value.conjugate() if conjugate else value
        kind = {"ket": "bra", "bra": "ket"}.get(value.kind, value.kind)
        like = replace(value, kind=kind, is_row=kind == "bra" and not conjugate)
        if not conjugate or not isinstance(value.body, dict):
            matrix = self.matrix(value)
            return self._dense(dagger(matrix) if conjugate else matrix.T, like)
        self.spend(len(value.body))
        turned = [(*adjoint(product), number) for product, number in value.body.items()]
        return replace(like, body={p: sign * number.conjugate() for p, sign, number in turned})

    def product(self, left: Value, right: Value) -> Value:
        if isinstance(left, complex):
            return self.scaled(right, left)
        if isinstance(right, complex):
            return self.scaled(left, right)
        _refuse_letter_i(left, right)
        if left.kind == right.kind != "operator":
            return self.side_by_side(left, right)
        left, right = self._alike([left, right])
        if (left.kind, right.kind) == ("bra", "ket"):
            return complex(self.matrix(left)[0] @ self.matrix(right)[:, 0])
        if (left.kind, right.kind) in (("ket", "operator"), ("operator", "bra")):
            raise DropsError(
                "An operator goes to the left of a ket or a column, and to the right of a bra or a "
                "row."
            )
        if left.kind == "ket":
            return self._multiplied(left, right, replace(IDENTITY, length=left.length))
        return self._multiplied(left, right, left if left.kind == "bra" else right)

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

    def side_by_side(self, left: Value, right: Value) -> Value:
        """Take the tensor product."""
        if isinstance(left, complex) or isinstance(right, complex):
            raise DropsError("⊗ needs an operator or a ket on each side. The identity is Id.")
        first, second = (1 if _is_identity(value) else value.length for value in (left, right))
        if not (first or second):
            spins = [
                {s for p in v.body for s, _ in p} if isinstance(v.body, dict) else None
                for v in (left, right)
            ]
            if spins[0] and spins[1] and not spins[0] & spins[1]:
                return self.product(left, right)
        if not (first and second) or (left.kind, left.is_row) != (right.kind, right.is_row):
            raise DropsError(
                "⊗ joins different spins, Pauli matrices, tables or kets only. "
                "Number the spins, as in I1x*I2z."
            )
        like = replace(left, length=first + second, is_letter_i=False)
        if like.length > limits.SPINS:
            raise DropsError(f"Text may name up to {limits.SPINS} spins. Use fewer.")
        if not (isinstance(left.body, dict) and isinstance(right.body, dict)):
            limits.check_series_size(1, 4**like.length)
            halves = (
                self.matrix(replace(left, length=first)),
                self.matrix(replace(right, length=second)),
            )
            if len(halves[0]) * len(halves[1]) != math.prod(self._dims_of(like.length)):
                raise DropsError("⊗ joins tables of spins 1/2. Write this one out.")
            return self._dense(np.kron(*halves), like)
        shifted = {
            tuple((spin + first, letter) for spin, letter in product): number
            for product, number in right.body.items()
        }
        return self._multiplied(like, replace(like, body=shifted), like)

    def power(self, base: Value, exponent: Value) -> Value:
        if not isinstance(exponent, complex):
            raise DropsError("An exponent must be a number. For an operator, write exp(...).")
        if isinstance(base, complex):
            return bounded(_on_principal_branch(base) ** exponent)
        _refuse_letter_i(base)
        count = int(exponent.real)
        if base.kind != "operator" or exponent != count or not 0 <= count <= limits.TEXT_POWER:
            raise DropsError(f"Only operators have powers, from 0 to {limits.TEXT_POWER}.")
        if count > 4 and self.fits_matrix:
            powered = np.linalg.matrix_power(self._affordable(base, 2 * math.log2(count)), count)
            return self._dense(powered, base)
        result = replace(IDENTITY, length=base.length)
        for _ in range(count):
            result = self._multiplied(result, base, base)
        return result

    def function(self, name: str, argument: Value) -> Value:
        if isinstance(argument, complex):
            try:
                return bounded(_FUNCTIONS[name.replace("arc", "a")](_on_principal_branch(argument)))
            except ValueError:
                raise DropsError(f"{name} has no finite value here.") from None
        _refuse_letter_i(argument)
        if name != "exp" or argument.kind != "operator":
            raise DropsError(f"{name} takes a number here. Only exp takes an operator.")
        matrix = self._affordable(argument, 8)
        self.spend(math.log2(1 + norm(matrix)) * len(matrix) ** 3 / 20_000)
        return self._dense(expm(matrix), argument)

    def _affordable(self, value: Expression, products: float) -> Array:
        matrix = self.matrix(value)
        self.spend(products * len(matrix) ** 3 / 20_000)
        return matrix

    def source(self, value: Expression) -> Source:
        _refuse_letter_i(value)
        self._check_whole(value)
        if value.kind == "bra":
            value = as_expression(self.adjoint(value, conjugate=not value.is_row))
        dims, is_ket = self.dims, value.kind == "ket"
        if self.fits_matrix or not isinstance(value.body, dict):
            matrix = self.matrix(value)
            check_finite(matrix, is_ket=is_ket)
            return Kets(matrix[None, :, 0], dims) if is_ket else Matrices(matrix[None], dims)
        terms = self.terms(value.body, dims)
        if is_ket:
            self.spend(len(terms) ** 2 * len(dims))
            terms = [
                (bounded(a * b.conjugate()), {spin: f[spin] @ g[spin].conj().T for spin in f})
                for a, f in terms
                for b, g in terms
            ]
        return Terms(terms, dims)


def _on_principal_branch(number: complex) -> complex:
    """Without a negative zero, which would make sqrt(-1) come out as -i."""
    return complex(number.real, number.imag + 0.0)
