"""Decide what kind of text it is, and hand it to the reader for that kind."""

import contextlib
import math
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ..._core import checks, limits
from ..._core.arrays import Array, Dims
from ..._core.errors import DropsError
from ..arrays import KET, read_array
from ..reading import Reading
from . import atoms, context
from .algebra import OtherSizeError
from .brackets import with_brackets
from .doubts import doubts_about
from .expression import as_expression
from .grid import ends_in_numbers, is_grid, read_grid
from .latex import with_plain_scripts, without_commands
from .parser import Parser
from .pauli import PAULI_MATRICES, check_pauli, is_pauli
from .printouts import Header, name_in, without_header, without_wrapping
from .spelling import Spelling
from .symbols import spelling_of
from .tokens import PRODUCT_OPERATORS, SYMBOL_CURE, Token, complaint, tokens
from .unicode import without_unicode

_LARGEST_COMPARED = 1024
_LONGEST_NUMBER = 10_000
_FILE_NAME = r"(?i)[^\n]{1,500}\.(?:csv|tsv|txt|dat|npy|npz|mat|qu|json|xlsx?)\s*"


def read_text(
    text: str,
    dims: Dims | None,
    numbers: Sequence[int] = (),
    times: Array | None = None,
    *,
    is_file: bool = False,
) -> Reading:
    """`numbers` are what the text calls the spins, if not 1, 2, ..."""
    is_long = len(text) > limits.TEXT_LENGTH
    if is_long and not is_file:
        raise DropsError(
            f"Text may have {limits.TEXT_LENGTH:,} characters, not {len(text):,}. "
            "Pass a matrix instead."
        )
    if not is_file and re.fullmatch(_FILE_NAME, text):
        raise DropsError(f"A str is read as text. For a file, pass pathlib.Path({text.strip()!r}).")
    spelling, header = without_header(without_unicode(spelling_of(text)))
    if is_long or is_grid(spelling.text):
        return _grid(spelling, header, dims, times)
    # Under a title, a table is no formula, or at most a sum of its first numbers.
    is_named = is_file or header != Header() or re.search(r"=\s*\n", spelling.text)
    may_be_grid = ends_in_numbers(spelling.text, 1 if is_named else 2)
    try:
        formula, stream = _formula(spelling)
        tables = [token.table for token in stream if token.table]
        if [token.kind for token in stream if token.kind not in "()"] == ["table", "end"]:
            _check_square(formula, tables[0].values, times)
            return _table(tables[0].values, header, dims, times).doubting(*tables[0].doubts)
        if tables or not may_be_grid or any(token.kind in atoms.KINDS for token in stream):
            reading = _evaluated(formula, stream, dims, numbers)
            _check_name(spelling, stream, reading, numbers)
            origin = reading.origin._replace(notation=_notation_of(stream))
            grown = partial(read_text, text, is_file=is_file)
            return replace(reading, origin=origin, spin_words=_spin_words(stream), grown=grown)
    except DropsError:
        if not may_be_grid or re.search(r"(?m)^[ \t]*[\[{]", spelling.text):
            raise
    return _grid(spelling, header, dims, times)


def _spin_words(stream: list[Token]) -> frozenset[str]:
    return frozenset(
        f"{letter}{number}"
        for token in stream
        if token.kind in ("spin", "bare", "square", "dot")
        for letter in set("ISF") & set(token.text.upper())
        for number in token.spins or [""]
    )


def _notation_of(stream: list[Token]) -> str:
    if not any(token.kind in context.OPERATORS for token in stream):
        return ""
    return "pauli" if any(token.kind in ("pauli", "sigma", "word") for token in stream) else "spin"


def _check_name(
    spelling: Spelling, right: list[Token], reading: Reading, numbers: Sequence[int]
) -> None:
    """The left side of "Iz = Ix" is no name, so it cannot be passed over."""
    if (name := name_in(without_commands(spelling))) is None:
        return
    try:
        formula, left = _formula(name)
    except DropsError:
        return
    own, others = ([t for t in side if t.kind in context.OPERATORS] for side in (left, right))
    if not own or not others:
        return
    # A total or another notation may define it, as in "Sz = I1z + I2z" and "Sx = X/2".
    is_alike = any((t.kind, len(t.text)) == (own[0].kind, len(own[0].text)) for t in others)
    if len(own) == 1 and not own[0].spins and not is_alike:
        return
    with contextlib.suppress(DropsError):
        stated = _evaluated(formula, left, reading.source.dims, numbers).source
        if stated.size > _LARGEST_COMPARED:
            return
        if np.allclose(stated.matrices(), reading.source.matrices()):
            return
    raise name.error(
        0,
        "Only a name, such as H, may stand before =, and this is another operator than the one "
        "after it. Write one side alone, or their difference.",
    )


def _grid(spelling: Spelling, header: Header, dims: Dims | None, times: Array | None) -> Reading:
    values, doubts = read_grid(spelling.text, dims, times, _entry)
    return _table(values, header, dims, times).doubting(*doubts)


def _check_square(spelling: Spelling, values: Array, times: Array | None) -> None:
    if times is None and values.ndim == 2 and min(values.shape) not in (1, max(values.shape)):
        raise spelling.error(
            0,
            f"A matrix must be square, and this table is {len(values)}×{values.shape[1]}. "
            "Decimals take a point, not a comma; kets in its rows need times=.",
        )


def _table(values: Array, header: Header, dims: Dims | None, times: Array | None) -> Reading:
    values = values.conj() if header.is_bra else values
    reading = read_array(values if values.imag.any() else values.real, times)
    size = reading.source.size
    if dims is not None and math.prod(dims) != size:
        raise DropsError(
            f"This table has {size} levels, but the system has {math.prod(dims)}. "
            "Give it the size of the whole system."
        )
    if header.dims and math.prod(header.dims) != size:
        raise DropsError(
            f"This printout has {size} levels for dims {list(header.dims)}. Pass the Qobj itself."
        )
    if header.dims:
        reading = replace(reading.on(header.dims), is_bare=False)
    return reading.on(dims) if dims else reading


def _entry(spelling: Spelling) -> complex:
    """Read one entry of a table."""
    parser = Parser(
        spelling, _complete(spelling, list(tokens(spelling, PRODUCT_OPERATORS, _entry))), (2,)
    )
    with parser.pointing():
        is_plain = not any(token.kind in (*atoms.KINDS, "table") for token in parser.stream)
        if is_plain and isinstance(value := parser.whole(), complex):
            return value
    raise spelling.error(0, "Each entry of a table must be one number.")


def read_number(text: str) -> complex:
    """A number that may be a formula, such as pi/3 or 30°."""
    checks.integer("The length of a number's text", len(text), 0, _LONGEST_NUMBER)
    spelling = with_plain_scripts(without_commands(without_unicode(spelling_of(text))))
    stream = list(tokens(spelling, PRODUCT_OPERATORS, _entry))
    if word := next((t for t in stream if t.kind in (*atoms.KINDS, "table", "unknown")), None):
        raise spelling.error(word.position, f"This is no number. {SYMBOL_CURE}")
    parser = Parser(spelling, stream, (2,))
    with parser.pointing():
        value = parser.whole()
    assert isinstance(value, complex)
    return value


def read_real(text: str) -> float:
    if abs((value := read_number(text)).imag) > 1e-12 * abs(value):
        raise spelling_of(text).error(0, "This is not a real number.")
    return value.real + 0.0


def _complete(spelling: Spelling, stream: list[Token]) -> list[Token]:
    if stream[-1].kind == "unknown":
        raise spelling.error(stream[-1].position, complaint(stream[-1].text))
    return stream


def _formula(spelling: Spelling) -> tuple[Spelling, list[Token]]:
    """Plain text, and its tokens as product operators or as Pauli matrices."""
    spelling = with_plain_scripts(with_brackets(without_wrapping(without_commands(spelling))))
    stream = list(tokens(spelling, PRODUCT_OPERATORS, _entry))
    if is_pauli(spelling.text, stream):
        stream = list(tokens(spelling, PAULI_MATRICES, _entry))
        check_pauli(spelling, stream)
        stream = context.with_indices(spelling, _complete(spelling, stream))
    else:
        stream = context.with_ladders(context.with_lower_case_squares(_complete(spelling, stream)))
        stream = context.with_julias_unit(context.with_indices(spelling, stream))
    return spelling, context.with_tensor_factors(stream)


def _evaluated(
    spelling: Spelling, stream: list[Token], dims: Dims | None, numbers: Sequence[int]
) -> Reading:
    placed = [atoms.renumbered(spelling, t, numbers) for t in stream] if numbers else stream
    try:
        reading = _parsed(spelling, placed, dims, by_m=False)
    except DropsError:
        if dims is None or not atoms.may_name_levels(stream):
            raise
        reading = _parsed(spelling, placed, dims, by_m=True)
    return reading.doubting(*doubts_about(spelling, stream, dims))


def _parsed(spelling: Spelling, stream: list[Token], dims: Dims | None, *, by_m: bool) -> Reading:
    fewest = atoms.count_spins(spelling, stream, dims, by_m)
    guess, may_retry = dims or (2,) * fewest, dims is None
    while True:
        parser = Parser(spelling, stream, guess, by_m)
        try:
            with parser.pointing():
                value = parser.whole()
                parser.refuse_identity_spelt_i([value], 0)
                expression = as_expression(value)
                source = parser.algebra.source(expression)
        except OtherSizeError as other:
            if not may_retry or len(other.dims) < fewest:
                raise parser.wrong_size(other) from None
            guess, may_retry = other.dims, False
        else:
            remarks = {
                "Pauli matrices": any(token.kind in ("pauli", "sigma", "word") for token in stream),
                "levels named by m": by_m,
                KET: expression.kind != "operator",
            }
            return Reading(source, remark=", ".join(text for text in remarks if remarks[text]))
