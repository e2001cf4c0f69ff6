"""Text that has a documented reading and a second likely one."""

import itertools
import re
from collections.abc import Iterator, Sequence

from ..._core.arrays import Dims
from .context import OPERATORS, SIGNS, has_capitals, powers
from .spelling import Spelling
from .tokens import Token

_ENDS = (*OPERATORS, "ket")
"""What a term usually ends with."""


def _pauli_string(stream: Sequence[Token], dims: Dims | None) -> Iterator[str]:
    operators = [token for token in stream if token.kind in OPERATORS]
    could_fit = dims in (None, (2, 2)) and not any(token.text == "I" for token in stream)
    if operators and could_fit and all(re.fullmatch(r"I ?[XYZ]", t.text) for t in operators):
        axis = operators[0].axis
        yield (
            f"{operators[0].text} was read as the spin operator I{axis}, on spin 1; writing "
            f"I{axis} confirms that. For the Pauli string, write I⊗{axis.upper()} or "
            f"{axis.upper()}2."
        )


def _forgotten_axis(stream: Sequence[Token], _: Dims | None) -> Iterator[str]:
    """A ladder operator's sign, spaced like a plus or minus, before a Cartesian operator."""
    ladders = [t for t in stream if t.kind in ("spin", "bare") and t.axis in "pm"]
    pairs = {(t.spins or t.letter, t.axis) for t in ladders}
    between = [
        i for i in range(1, len(stream)) if stream[i].kind in SIGNS and stream[i - 1].kind != "("
    ]
    spacings = {(stream[index].spaced, stream[index + 1].spaced) for index in between}
    for token, after in itertools.pairwise(stream):
        if token.kind not in ("spin", "bare") or not re.fullmatch(r"\w+[+-]", token.text):
            continue
        is_factor = after.kind == "(" or (after.kind in ("spin", "bare") and after.axis not in "pm")
        has_partner = (token.spins or token.letter, "m" if token.axis == "p" else "p") in pairs
        is_tight = (
            token.kind == "spin" and not after.spaced and (spacings or stream[0].kind != "number")
        )
        if is_factor and not has_partner and (is_tight or (False, after.spaced) in spacings):
            name, word = token.text[:-1], "raising" if token.axis == "p" else "lowering"
            yield (
                f"{token.text} was read as the {word} operator, times what follows; writing "
                f"{name}{token.axis} confirms that. If {name} lacks its axis, add it, as in "
                f"{name}z."
            )
            return


def _magnetic_number(stream: Sequence[Token], dims: Dims | None) -> Iterator[str]:
    states = [re.sub(r"[|<>\s]", "", t.text) for t in stream if t.kind in ("ket", "bra")]
    signed = [state for state in states if state[:1] in SIGNS]
    if dims is None and signed and all(re.fullmatch(r"[+-]?1|0", state) for state in states):
        yield (
            f"|{signed[0]}> was read as two spins 1/2, |{signed[0][0]}> and |1>; n_spins=2 "
            "confirms that. For a level of a spin 1, pass dims=[3]."
        )


def _electron_first(stream: Sequence[Token], dims: Dims | None) -> Iterator[str]:
    unnumbered = [t for t in stream if t.kind in ("bare", "square", "dot") and not t.spins]
    if dims is None or len(dims) < 2 or all(token.letter != "s" for token in unnumbered):
        return
    squares_i = any(stream[index].letter == "i" for index in powers(stream))
    if dims[0] > 2 or (dims[1] > 2 and squares_i):
        yield (
            f"I was read as spin 1, with {dims[0]} levels, and S as spin 2, with {dims[1]}. If S "
            "is the first spin, as in EPR, number the spins: S1z, I2z. Numbers also confirm either "
            "order."
        )


def _power_or_spin(stream: Sequence[Token], dims: Dims | None) -> Iterator[str]:
    raised = powers(stream)
    if raised and set(dims or [2]) == {2} and (dims is None or len(dims) > 1):
        index = next(iter(raised))
        numbers = {number for number, _ in raised.values()}
        if len(numbers) > 1 or stream[index + 2].kind == "(":
            name, number = stream[index].text.replace("_", ""), raised[index][0]
            axis = stream[index].axis
            other = f"{name}{number}" if stream[index].kind == "word" else f"I{number}{axis}"
            yield (
                f"The superscript {number} on {name} was read as a power; ({name})^{number} "
                f"confirms that. For a spin's number, write {other}."
            )


def _letter_i(stream: Sequence[Token], _: Dims | None) -> Iterator[str]:
    if not any(token.kind == "bare" for token in stream):
        return
    is_cased = has_capitals(stream) or any(token.kind in ("ket", "bra") for token in stream)
    for index, token in enumerate(stream):
        if is_cased and token.kind == "bare" and re.fullmatch(r"i[abm]|i\s+\w", token.text):
            yield (
                f"{token.text!r} was read as the operator I{token.axis}; a capital I confirms "
                "that. The imaginary unit is i, and a symbol needs a number in its place."
            )
            return
        follows = index > 0 and stream[index - 1].kind == "bare"
        if (
            token.kind == "unit"
            and token.text == "I"
            and (follows or stream[index + 1].text in ("^", "I"))
        ):
            yield (
                "An I without an axis was read as the imaginary unit; a small i confirms that. "
                "Otherwise give it its axis, as in Iz or Ip, or write Id for the identity."
            )
            return


def _number_in_brackets(stream: Sequence[Token], _: Dims | None) -> Iterator[str]:
    """As a paper writes an uncertainty, or the number of an equation."""
    for index in range(len(stream) - 4):
        before, opener, number, closer, after = stream[index : index + 5]
        if (opener.kind, closer.kind) != ("(", ")") or not number.text.isdigit():
            continue
        is_uncertainty = before.kind == "number" and "." in before.text and not opener.spaced
        is_label = before.kind in (*_ENDS, ")") and opener.spaced and after.kind == "end"
        if is_uncertainty or is_label:
            other = "an uncertainty" if is_uncertainty else "the equation's number"
            yield (
                f"({number.text}) was read as a factor; writing *{number.text} confirms that. "
                f"If it is {other}, remove it."
            )
            return


def _term_on_each_line(spelling: Spelling, stream: Sequence[Token]) -> Iterator[str]:
    if "\\" in spelling.typed or "$" in spelling.typed:  # LaTeX breaks its lines anywhere.
        return
    for before, after in itertools.pairwise(stream):
        are_factors = before.kind in _ENDS and after.kind in _ENDS
        if are_factors and "\n" in spelling.text[before.position : after.position]:
            yield (
                "These lines were multiplied; a * between them confirms that. For a sum, put + "
                "between them; for a series, pass a list."
            )
            return


_KINDS = (
    _pauli_string,
    _forgotten_axis,
    _magnetic_number,
    _electron_first,
    _power_or_spin,
    _letter_i,
    _number_in_brackets,
)


def doubts_about(spelling: Spelling, stream: Sequence[Token], dims: Dims | None) -> tuple[str, ...]:
    """`dims` are those that the user stated."""
    of_tables = [doubt for token in stream if token.table for doubt in token.table.doubts]
    of_tokens = [doubt for kind in _KINDS for doubt in kind(stream, dims)]
    return (*of_tables, *of_tokens, *_term_on_each_line(spelling, stream))
