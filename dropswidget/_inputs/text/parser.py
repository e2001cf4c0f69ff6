"""A recursive-descent parser that evaluates as it reads.

sum     = product (("+" | "-") product)*
product = signed (("*" | "/" | "⊗")? signed)*
signed  = ("+" | "-")* primary ("^" signed)?
primary = number | operator | ket | bra | function primary | "(" sum ")" | "[" rows "]"
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

import numpy as np

from ..._core import limits
from ..._core.arrays import Dims
from ..._core.errors import DropsError
from ..arrays import KET, check_finite
from ..dims import dims_for
from ..reading import Reading
from ..sources import Kets, Matrices, Source, Terms
from . import atoms
from .algebra import Algebra, Expression, OtherSizeError, Value, as_expression, bounded
from .tokens import Token, error_at, tokens

_CONSTANTS = {"pi": complex(math.pi), "unit": 1j, "euler": complex(math.e)}
_CLOSERS = {"(": ")", "{": "}"}
_STARTS = {*atoms.KINDS, *_CONSTANTS, *_CLOSERS, "number", "function", "["}


class _Parser:
    def __init__(self, text: str, stream: Sequence[Token], dims: Dims) -> None:
        self.text, self.stream = text, stream
        self.algebra = Algebra(dims)
        self.index = self.depth = 0
        self.blamed = stream[0]
        self.in_matrix = False

    @property
    def next(self) -> Token:
        return self.stream[self.index]

    def take(self) -> Token:
        self.blamed = self.next
        self.index += 1
        return self.blamed

    def fail(self, problem: str, token: Token | None = None) -> DropsError:
        self.blamed = token or self.next
        return DropsError(problem)

    @contextmanager
    def deeper(self) -> Iterator[None]:
        self.depth += 1
        if self.depth > limits.TEXT_NESTING:
            raise self.fail(f"Brackets and powers may nest {limits.TEXT_NESTING} deep. Flatten it.")
        yield
        self.depth -= 1

    def expect(self, kind: str) -> None:
        if self.next.kind == kind:
            self.take()
        elif self.next.kind == ",":
            raise self.fail("A comma is ambiguous here. Write decimals with a point, as in 0.5.")
        elif kind == "end":
            raise self.fail(f"{self.next.text!r} has nothing to close or follow. Remove it.")
        else:
            raise self.fail(f"A closing {kind!r} is missing.")

    def whole(self) -> Expression:
        value = self.sum()
        self.expect("end")
        self.refuse_identity_spelt_i([value], 0)
        return as_expression(value)

    def refuse_identity_spelt_i(self, values: list[Value], start: int) -> None:
        """In "I/2 + Iz" the writer means the identity, and we would read i."""
        if any(isinstance(value, complex) and value.imag for value in values):
            for token in self.stream[start : self.index]:
                if token.kind == "unit" and self.text[token.position] == "I":
                    raise self.fail("I could be the identity or i. Write Id or i*Id.", token)

    def sum(self) -> Value:
        start, values = self.index, [self.product()]
        while self.next.kind in ("+", "-"):
            if self.in_matrix and self.next.spaced and not self.stream[self.index + 1].spaced:
                raise self.fail("This could start a new entry. Put commas between entries.")
            values.append(self.product())
        if len(values) == 1:
            return values[0]
        if any(isinstance(value, Expression) for value in values):
            self.refuse_identity_spelt_i(values, start)
        return self.algebra.total(values)

    def product(self) -> Value:
        value, divided = self.signed(), False
        while self.next.kind in ("*", "/", "⊗") or self.next.kind in _STARTS:
            joint, before = self.next, self.stream[self.index - 1]
            if joint.kind not in _STARTS:
                self.take()
            elif joint.kind == "number" and before.kind not in ("pi", "unit"):
                raise self.fail(
                    "Put commas between the entries of a matrix."
                    if self.in_matrix
                    else "It is not clear what this number belongs to. Put * or + before it."
                )
            factor = self.signed()
            is_number = isinstance(factor, complex)
            if divided and is_number and joint.kind in _STARTS:
                raise self.fail("This could be above or below the line. Add brackets.", joint)
            self.blamed, divided = joint, joint.kind == "/"
            if joint.kind == "⊗" and not (getattr(value, "length", 0) and not is_number):
                raise self.fail("⊗ joins kets only. Number the spins, as in I1x*I2z.", joint)
            if divided and not isinstance(factor, complex):
                raise self.fail("Only a number can divide.", joint)
            if divided and isinstance(factor, complex):
                factor = 1 / factor
            value = self.algebra.product(value, factor)
        return value

    def signed(self) -> Value:
        negative = False
        while self.next.kind in ("+", "-"):
            negative ^= self.take().kind == "-"
        base = self.next.kind
        value = self.primary()
        if self.next.kind == "^":
            caret = self.take()
            with self.deeper():
                exponent = self.signed()
            self.check_exponent(base, exponent, caret)
            self.blamed = caret
            algebra = self.algebra
            value = (
                algebra.function("exp", exponent)
                if base == "euler"
                else algebra.power(value, exponent)
            )
        return self.algebra.scaled(value, complex(-1)) if negative else value

    def check_exponent(self, base: str, exponent: Value, caret: Token) -> None:
        last, following = self.stream[self.index - 1].kind, self.next.kind
        runs_on = last in ("unit", "pi") and following in (*_STARTS, "/")
        if runs_on or (base == "euler" and last == "number" and following in ("unit", "pi")):
            raise self.fail("This could belong to the exponent or not. Add brackets.")
        if base == "bare" and exponent == 1:
            raise self.fail("This could be a power or a spin's number. Write I1z, I2z.", caret)

    def primary(self) -> Value:
        if self.next.kind not in _STARTS:
            raise self.fail("A number or an operator such as I1z is missing here.")
        token = self.take()
        if token.kind == "number":
            above, _, below = token.text.partition("⁄")
            return bounded(complex(float(above) / float(below or 1)))
        if token.kind in _CONSTANTS:
            return _CONSTANTS[token.kind]
        if token.kind in atoms.KINDS:
            atom = atoms.atom(token, len(self.algebra.dims))
            if isinstance(atom.body, dict) and atom.length in (0, len(self.algebra.dims)):
                self.algebra.terms(atom.body)  # So that a level the spin lacks is blamed here.
            return atom
        outer, self.in_matrix = self.in_matrix, token.kind == "["
        with self.deeper():
            value = self.enclosed(token)
        self.in_matrix = outer
        return value

    def enclosed(self, opener: Token) -> Value:
        if opener.kind == "[":
            return self.matrix(opener)
        if opener.kind != "function":
            value = self.sum()
            self.expect(_CLOSERS[opener.kind])
            return value
        bracketed = self.next.kind in _CLOSERS
        if not bracketed and opener.text not in ("sqrt", "√"):
            raise self.fail(f"Put brackets around what {opener.text} takes.")
        argument = self.primary()
        self.blamed = opener
        return self.algebra.function(opener.text, argument)

    def row(self) -> list[Value]:
        entries = [self.sum()]
        while self.next.kind == ",":
            self.take()
            entries.append(self.sum())
        return entries

    def bracketed_row(self) -> list[Value]:
        if self.take().kind != "[":
            raise self.fail("Each row needs its own brackets: [[0,1],[1,0]].", self.blamed)
        entries = self.row()
        self.expect("]")
        return entries

    def matrix(self, opener: Token) -> Value:
        nested = self.next.kind == "["
        read_row = self.bracketed_row if nested else self.row
        rows = [read_row()]
        while self.next.kind == ("," if nested else ";"):
            self.take()
            rows.append(read_row())
        self.expect("]")
        self.blamed = opener
        if len(rows) == len(rows[0]) == 1:
            return rows[0][0]
        widths = {len(row) for row in rows}
        is_column = widths == {1}
        numeric = all(isinstance(entry, complex) for row in rows for entry in row)
        if not numeric or not (is_column or widths == {len(rows)}):
            raise DropsError(
                "Write a square matrix of numbers such as [0,0.5;0.5,0], or a ket such as [1;0]. "
                "Decimals take a point, not a comma."
            )
        if len(rows) != self.algebra.dimension:
            raise OtherSizeError(dims_for(len(rows), None))
        limits.check_series_size(1, len(rows) ** 2)
        body = np.zeros((len(rows),) * 2, dtype=complex)
        body[:, : len(rows[0])] = np.array(rows)
        return Expression(body, "ket", len(self.algebra.dims)) if is_column else Expression(body)


def _source(value: Expression, algebra: Algebra) -> Source:
    algebra.check_length(value)
    dims = algebra.dims
    if algebra.fits_matrix or not isinstance(value.body, dict):
        matrix = algebra.matrix(value)
        check_finite(matrix, is_ket=bool(value.length))
        if value.length:
            return Kets(matrix[None, :, 0] if value.kind == "ket" else matrix[None, 0].conj(), dims)
        return Matrices(matrix[None], dims)
    terms = algebra.terms(value.body)
    if value.kind == "bra":
        terms = [(c.conjugate(), {s: m.conj().T for s, m in f.items()}) for c, f in terms]
    if value.length:
        algebra.spend(len(terms) ** 2 * len(dims))
        terms = [
            (bounded(a * b.conjugate()), {spin: f[spin] @ g[spin].conj().T for spin in f})
            for a, f in terms
            for b, g in terms
        ]
    return Terms(terms, dims)


def read_text(text: str, dims: Dims | None, numbers: Sequence[int] = ()) -> Reading:
    """Read text. `numbers` are what it calls the spins, if not 1, 2, ..."""
    stream = [atoms.renumbered(text, t, numbers) if numbers else t for t in tokens(text)]
    fewest = atoms.count_spins(text, stream, None if dims is None else len(dims))
    guess, may_retry = dims or (2,) * fewest, dims is None
    while True:
        parser = _Parser(text, stream, guess)
        problem: Any
        try:
            with np.errstate(all="ignore"):
                value = parser.whole()
                source, remark = _source(value, parser.algebra), KET if value.length else ""
                return Reading(source, remark=remark, grown=partial(read_text, text))
        except OtherSizeError as other:
            if may_retry and len(other.dims) >= fewest:
                guess, may_retry = other.dims, False
                continue
            problem = (
                f"This has {math.prod(other.dims)} levels, but the system has {math.prod(guess)}. "
                "Give all kets and matrices the size of the whole system."
            )
        except OverflowError:
            problem = f"This is larger than the limit {limits.MAGNITUDE:g}. Use smaller numbers."
        except ZeroDivisionError:
            problem = "This divides by zero."
        except DropsError as error:
            problem = error
        raise error_at(text, parser.blamed.position, str(problem))
