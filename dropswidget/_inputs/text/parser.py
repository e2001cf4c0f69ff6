"""A recursive-descent parser that evaluates as it reads.

sum     = product (("+" | "-") product)*
product = signed (("*" | "/")? signed)* ("⊗" product)?
signed  = ("+" | "-")* primary "†"* ("^" signed | "^⊗" count)?
primary = number | operator | ket | bra | table | function primary | "(" sum ")"
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from ..._core import limits
from ..._core.arrays import Dims
from ..._core.errors import DropsError
from . import atoms
from .algebra import LETTER_I, Algebra, OtherSizeError, bounded
from .expression import Expression, Value
from .spelling import TOO_DEEP, Spelling, TextError
from .tokens import Token, whole_numbers

_CONSTANTS = {
    "pi": complex(math.pi),
    "degree": complex(math.pi / 180),
    "unit": 1j,
    "euler": complex(math.e),
    "hbar": complex(1),
}
_CLOSERS = {"(": ")", "{": "}", "[": "]"}
_STARTS = {*atoms.KINDS, *_CONSTANTS, *_CLOSERS, "number", "function", "table"}
_BY_POSITION = ("word", "sigma")


class Parser:
    def __init__(
        self, spelling: Spelling, stream: Sequence[Token], dims: Dims, by_m: bool = False
    ) -> None:
        """With `by_m`, kets are labelled by magnetic quantum numbers."""
        self.spelling, self.stream, self.by_m = spelling, stream, by_m
        self.algebra = Algebra(dims)
        self.index = self.depth = 0
        self.blamed = stream[0]

    @contextmanager
    def pointing(self) -> Iterator[None]:
        """Give any error the place of the token that was being read."""
        try:
            with np.errstate(all="ignore"):
                yield
            return
        except TextError:
            raise
        except OverflowError:
            problem = f"This is larger than the limit {limits.MAGNITUDE:g}. Use smaller numbers."
        except ZeroDivisionError:
            problem = "This divides by zero."
        except DropsError as error:
            problem = str(error)
        raise self.error(problem) from None

    def error(self, problem: str, token: Token | None = None) -> TextError:
        return self.spelling.error((token or self.blamed).position, problem)

    def wrong_size(self, other: OtherSizeError) -> TextError:
        return self.error(
            f"This has {math.prod(other.dims)} levels, but the system has "
            f"{self.algebra.dimension}. Give all kets, matrices and Pauli strings the size of the "
            "whole system."
        )

    @property
    def next(self) -> Token:
        return self.stream[self.index]

    def take(self) -> Token:
        self.blamed = self.next
        self.index += 1
        return self.blamed

    @contextmanager
    def deeper(self) -> Iterator[None]:
        self.depth += 1
        if self.depth > limits.TEXT_NESTING:
            raise self.error(TOO_DEEP, self.next)
        yield
        self.depth -= 1

    def expect(self, kind: str) -> None:
        if self.next.kind == kind:
            self.take()
            return
        if self.next.kind in (",", ";") and kind == "]":
            problem = "The entries of a table must be numbers. A commutator is written A B - B A."
        elif self.next.kind == ",":
            problem = (
                "A comma is ambiguous here. Write decimals with a point, as in 0.5, and an "
                "anticommutator as A B + B A."
            )
        elif kind == "end":
            problem = f"{self.next.text!r} has nothing to close or follow. Remove it."
        else:
            problem = f"A closing {kind!r} is missing."
        raise self.error(problem, self.next)

    def whole(self) -> Value:
        value = self.sum()
        self.expect("end")
        return value

    def refuse_identity_spelt_i(self, values: list[Value], start: int) -> None:
        """In "I/2 + Iz" the writer means the identity, and we would read i."""
        if any(isinstance(value, complex) and value.imag for value in values):
            for token in self.stream[start : self.index]:
                if token.kind == "unit" and token.text == "I":
                    raise self.error(LETTER_I, token)

    def sum(self) -> Value:
        start, values = self.index, [self.product()]
        while self.next.kind in ("+", "-"):
            is_conjugate = self.stream[self.index + 1].kind == "conjugate"
            values.append(self.conjugate(values) if is_conjugate else self.product())
        if len(values) == 1:
            return values[0]
        if any(isinstance(value, Expression) for value in values):
            self.refuse_identity_spelt_i(values, start)
        return self.algebra.total(values)

    def conjugate(self, terms: list[Value]) -> Value:
        sign, _ = self.take(), self.take()
        if len(terms) > 1:
            raise self.error("h.c. could mean one term or all. Put brackets around what it means.")
        return self.algebra.scaled(
            self.algebra.adjoint(terms[0]), complex(-1 if sign.kind == "-" else 1)
        )

    def product(self) -> Value:
        factors = [self.factors(self.signed())]
        while self.next.kind == "⊗":
            joint, left, right = self.take(), factors.pop(), self.signed()
            # Kets join at once; an operator takes all up to the next ⊗, as in X ⊗ |0><0|.
            is_ket = isinstance(left, Expression) and left.kind != "operator"
            right = right if is_ket and isinstance(right, Expression) else self.factors(right)
            self.blamed = joint
            factors.append(self.factors(self.algebra.side_by_side(left, right)))
        return factors[0]

    def factors(self, value: Value) -> Value:
        divided = False
        while self.next.kind in ("*", "/") or self.next.kind in _STARTS:
            joint, before = self.next, self.stream[self.index - 1]
            if joint.kind not in _STARTS:
                self.take()
            elif joint.kind == "number" and not self.may_follow(before):
                raise self.error(
                    "It is not clear what this number belongs to. Put * or + before it.", joint
                )
            is_loose = joint.kind in _STARTS or joint.text in "×·"
            if (
                is_loose
                and before.kind in _BY_POSITION
                and self.next.kind in _BY_POSITION
                and joint.text != "·"
            ):
                raise self.error(
                    "These could be on one spin or on two. Write X*Z for the product, and XZ, X⊗Z "
                    "or X1 Z2 for two spins.",
                    joint,
                )
            factor = self.signed()
            if divided and isinstance(factor, complex) and joint.kind in _STARTS:
                raise self.error("This could be above or below the line. Add brackets.", joint)
            self.blamed, divided = joint, joint.kind == "/"
            if divided:
                if not isinstance(factor, complex):
                    raise self.error("Only a number can divide.")
                factor = 1 / factor
            value = self.algebra.product(value, factor)
        return value

    def may_follow(self, before: Token) -> bool:
        """Whether the next number is plainly a factor, as the 2 in "0.8 2 I1y I2z" is."""
        count = {"2": 2, "4": 3, "8": 4}.get(self.next.text, 0)
        factors = self.stream[self.index + 1 : self.index + 1 + count]
        is_usual = count and all(token.kind in ("spin", "bare") for token in factors)
        return before.kind in ("pi", "unit", "hbar", ")", "}") or bool(
            before.kind == "number" and is_usual
        )

    def signed(self) -> Value:
        negative = False
        while self.next.kind in ("+", "-"):
            negative ^= self.take().kind == "-"
        base = self.next.kind
        value = self.primary()
        while self.next.kind in ("†", ".'"):
            value = self.algebra.adjoint(value, conjugate=self.take().kind == "†")
        if self.next.kind == "copies":
            return self.algebra.scaled(self.copies(value), complex(-1 if negative else 1))
        if self.next.kind == "^":
            caret = self.take()
            with self.deeper():
                exponent = self.signed()
            self.check_exponent(base)
            self.blamed = caret
            algebra = self.algebra
            value = (
                algebra.function("exp", exponent)
                if base == "euler"
                else algebra.power(value, exponent)
            )
        return self.algebra.scaled(value, complex(-1)) if negative else value

    def copies(self, factor: Value) -> Value:
        (count,), value = whole_numbers(self.take().text), factor
        for _ in range(count - 1):
            value = self.algebra.side_by_side(value, factor)
        return value

    def check_exponent(self, base: str) -> None:
        last, following = self.stream[self.index - 1].kind, self.next.kind
        runs_on = last in ("unit", "pi") and following in (*_STARTS, "/")
        if runs_on or (base == "euler" and last == "number" and following in ("unit", "pi")):
            raise self.error("This could belong to the exponent or not. Add brackets.", self.next)

    def primary(self) -> Value:
        if self.next.kind not in _STARTS:
            raise self.error("A number or an operator such as I1z is missing here.", self.next)
        token, dims = self.take(), self.algebra.dims
        if token.kind == "number":
            above, _, below = token.text.partition("⁄")
            return bounded(complex(float(above) / float(below or 1)))
        if token.kind in _CONSTANTS:
            return _CONSTANTS[token.kind]
        if token.table:
            return self.algebra.table(token.table.values)
        if token.kind in atoms.KINDS:
            atom = atoms.atom(token, dims, self.by_m)
            if isinstance(atom.body, dict) and atom.length in (0, len(dims)):
                self.algebra.terms(
                    atom.body, dims
                )  # So that a level the spin lacks is blamed here.
            return atom
        with self.deeper():
            return self.enclosed(token)

    def enclosed(self, opener: Token) -> Value:
        if opener.kind != "function":
            value = self.sum()
            self.expect(_CLOSERS[opener.kind])
            return value
        name = opener.text.lower()
        if self.next.kind not in _CLOSERS and name not in ("sqrt", "√"):
            raise self.error(f"Put brackets around what {name} takes.", self.next)
        argument = self.primary()
        self.blamed = opener
        return self.algebra.function(name, argument)
