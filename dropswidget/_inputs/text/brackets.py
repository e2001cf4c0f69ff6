"""Tables of numbers in brackets, as MATLAB, NumPy, Julia and Mathematica write them."""

import cmath
import itertools
import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ..._core.arrays import Array
from .literals import literal
from .spelling import Spelling, TextError

Span = tuple[int, int]
Number = Callable[[Spelling], complex]
"""Works out an entry such as 1/sqrt(2)."""

_NUMBER_WORDS = r"(?i:sqrt|exp|(?:arc|a)?(?:sin|cos|tan)h?|ln|abs|pi|nan|inf)|im|[ijIeEπ]"
_UNFINISHED = re.compile(r"(?i)(?:[-+*·×/^√]|sqrt|exp|sin|cos)$")
_NEW_ROW = r"(?<![,+*/\s-])\s*\n(?!\s*,)"
_NUMPY_WIDTH = 75
_NUMPY_ENTRY = r"-?\d+\.\d*(?:e[+-]\d+)?( *)[+-]\d+\.\d*(?:e[+-]\d+)?j"
_SHAPES = "Write a square matrix such as [0, 0.5; 0.5, 0], or a ket such as [1; 0]."
_COMMA = "Decimals take a point, not a comma."


class Table(NamedTuple):
    values: Array
    stop: int
    doubts: tuple[str, ...] = ()


def is_numeric(text: str) -> bool:
    return not re.search(r"[^\W\d_]|[|<>\\]", re.sub(_NUMBER_WORDS, "", text))


def with_brackets(spelling: Spelling) -> Spelling:
    """Lines of numbers such as 1/sqrt(2) are the rows of a table, and no sum."""
    text = spelling.text.strip()
    has_formulas = "\n" in text and re.search(r"(?i)sqrt|exp|sin|cos|pi|[√π]", text)
    if not has_formulas or not is_numeric(text) or re.search(r"[\[{;]|[*×]\s*\n", text):
        return spelling
    return spelling.edited([(0, 0, "["), (len(spelling.text), len(spelling.text), "]")])


def _flattened(layout: list[Any]) -> tuple[list[int], list[Span]] | None:
    """The shape and the entries of nested lists, unless they are ragged."""
    shape: list[int] = []
    level: list[Any] = [layout]
    while len(sizes := {len(part) if isinstance(part, list) else 0 for part in level}) == 1:
        if sizes == {0}:
            return shape, level
        shape.append(sizes.pop())
        level = list(itertools.chain.from_iterable(level))
    return None


class _Reader:
    def __init__(self, spelling: Spelling, span: Span, number: Number) -> None:
        self.spelling, self.text, self.span, self.number = spelling, spelling.text, span, number
        self.doubts: list[str] = []
        inside = self.at(span)
        self.has_commas = "," in inside
        # NumPy pads real parts, as in "0. +0.5j", which by MATLAB's rule would be two entries.
        is_all_complex = not re.sub(_NUMPY_ENTRY, "", inside).strip("[] \r\n")
        gaps = re.findall(_NUMPY_ENTRY, inside) if is_all_complex else []
        is_square = 1 < len(gaps) == inside.count("[") ** 2
        self.is_numpy_complex = "" in gaps or is_square
        if len(gaps) > 1 and not self.is_numpy_complex:
            self.doubts.append(
                "Numbers such as 1. +2.j were each read as two entries. If they are complex "
                "numbers that NumPy printed, put commas between them, or pass the array itself."
            )

    def at(self, span: Span) -> str:
        return self.text[span[0] : span[1]]

    def trimmed(self, span: Span) -> Span:
        part = self.at(span)
        start = span[1] - len(part.lstrip())
        return start, start + len(part.strip())

    def split(self, span: Span, separator: str) -> Iterator[Span]:
        """The parts between those separators that stand outside any inner brackets."""
        pattern, (start, stop) = re.compile(rf"([(\[{{])|{separator}"), span
        cursor = start
        while match := pattern.search(self.text, cursor, stop):
            if match[1]:
                cursor = self.spelling.closers[match.start()] + 1
            else:
                yield self.trimmed((start, match.start()))
                start = cursor = match.end()
        yield self.trimmed((start, stop))

    def spaced(self, span: Span) -> list[Span]:
        """MATLAB's rule: a space ends an entry, unless an operator bridges it."""
        first, *others = self.split(self.trimmed(span), r"\s+")
        entries = [first]
        for start, stop in others:
            before, part = self.at(entries[-1])[-4:], self.text[start:stop]
            bridges = part in ("+", "-") or part[0] in "*·×/^" or _UNFINISHED.search(before)
            if bridges or (self.is_numpy_complex and not before.endswith("j")):
                start = entries.pop()[0]
            entries.append((start, stop))
        return entries

    def row(self, span: Span, by_spaces: bool) -> list[Span]:
        if by_spaces and not self.has_commas:
            return self.spaced(span)
        *entries, last = self.split(span, ",")
        return [*entries, last] if self.at(last) or not entries else entries

    def layout(self, span: Span, by_spaces: bool, *, is_row: bool = False) -> list[Any]:
        """Nested lists of the places of the entries."""
        parts = [part for part in self.split(span, r"[\s,;]+") if self.at(part)]
        closers = self.spelling.closers
        if parts and all(self.text[a] in "[{" and closers[a] == b - 1 for a, b in parts):
            inner = [
                self.layout((a + 1, b - 1), by_spaces, is_row=len(parts) > 1) for a, b in parts
            ]
            return inner[0] if len(inner) == 1 and isinstance(inner[0][0], list) else inner
        rows = list(self.split(span, ";"))
        if len(rows) == 1 and not is_row and not self.is_wrapped(span):
            rows = list(self.split(span, _NEW_ROW))
        found = [self.row(row, by_spaces) for row in rows if self.at(row)]
        if not found or (is_row and len(found) > 1):
            raise self.spelling.error(span[0] - 1, _SHAPES)
        return found[0] if len(found) == 1 else found

    def is_wrapped(self, span: Span) -> bool:
        """Whether the lines are one long row, which NumPy has broken at the edge of the page."""
        first, *others = f"[{self.at(span)}".splitlines()
        if self.has_commas or not others or not all(line.startswith(" ") for line in others):
            return False
        count = len(self.spaced((span[0], span[0] + len(first) - 1)))
        if not 0 <= _NUMPY_WIDTH - 1 - len(first) < 2 * len(first) / count:
            return False
        is_square = count == len(others) + 1 and len(self.spaced(span)) == count**2
        if is_square and not self.is_numpy_complex:
            self.doubts.append(
                "These lines were read as one ket, wrapped as NumPy prints it. For a matrix, end "
                "each row with a semicolon; to confirm the ket, put commas between its entries."
            )
        return True

    def entry(self, span: Span) -> complex:
        value = literal(re.sub(r"\s*([+-])\s*", r"\1", self.at(span)))
        if value is not None and cmath.isfinite(value):
            return value
        for start, _ in self.spaced(span)[1:]:
            if self.text[start] in "+-":
                raise self.spelling.error(
                    start, "This could start a new entry. Put commas between entries."
                )
        return self.number(self.spelling.cut(*span).sub(r"im\b|(?<![\d.])j", "i"))

    def values(self) -> Array:
        if found := _flattened(self.layout(self.span, by_spaces=True)):
            return np.reshape(list(map(self.entry, found[1])), found[0])
        ragged = self.spelling.error(
            self.span[0] - 1, f"These rows differ in length. {_SHAPES} {_COMMA}"
        )
        if not (found := _flattened(self.layout(self.span, by_spaces=False))):
            raise ragged
        self.doubts.append(
            "Each row of this table was read as one entry, with spaces as products, because the "
            "rows would differ in length. Write * for a product, and commas between entries."
        )
        try:
            return np.reshape(list(map(self.entry, found[1])), found[0])
        except TextError:
            raise ragged from None


def table_at(spelling: Spelling, start: int, number: Number, *, may_group: bool) -> Table | None:
    """The table that opens at `start`, unless the bracket only groups a sum or a product."""
    stop = spelling.closers.get(start)
    if stop is None or spelling.text[start] + spelling.text[stop] not in ("[]", "{}"):
        return None
    inside = spelling.text[start + 1 : stop]
    if elision := re.search(r"\.\.\.|[⋮⋱⋯]", inside):
        raise spelling.error(
            start + 1 + elision.start(),
            "The printout leaves entries out here. Pass the array itself, or save it to a file.",
        )
    marks = "," if spelling.text[start] == "{" else ",;\n" if may_group else ",; \t\n"
    if not any(mark in inside.strip() for mark in marks) or not is_numeric(inside):
        return None
    if re.fullmatch(r" *-?\d+,\d+(?:,? +-?\d+,\d+)+ *", inside):
        raise spelling.error(start, f"These commas could be decimal marks. {_COMMA}")
    reader = _Reader(spelling, (start + 1, stop), number)
    values = reader.values()
    if re.fullmatch(r"\s*-?0,\d*[1-9]\s*;\s*-?0,\d*[1-9]\s*", inside):
        reader.doubts.append(
            f"[{inside.strip()}] was read as a 2×2 matrix. For a ket, write decimal points; to "
            "confirm the matrix, put a space after each comma."
        )
    return Table(values, stop + 1, tuple(reader.doubts)) if values.size > 1 else None
