"""Tokens whose meaning depends on the rest of the text."""

import re
from collections.abc import Iterator, Sequence

from .spelling import Spelling
from .tokens import Token, whole_numbers

OPERATORS = ("spin", "bare", "dot", "square", "tensor", "placed", "pauli", "sigma", "word")
SIGNS = ("+", "-")
_END_OF_FACTOR = ("end", ")", "]", "}", "*", "/", "^", "†", "⊗", "ket")
_INDICES = [("^", "{", "(", "number", ")", "}"), ("(", "number", ")"), ("[", "number", "]")]
_POWERS = [("^", "number"), ("^", "{", "number", "}"), ("^", "(", "number", ")")]


def has_capitals(stream: Sequence[Token]) -> bool:
    return any(token.kind in OPERATORS and token.text[0].isupper() for token in stream)


def with_ladders(stream: list[Token]) -> list[Token]:
    """Join I and a sign into a ladder operator, where I is not the imaginary unit."""
    padded = stream + stream[-1:] * 3
    is_numbered, is_cased = any(token.spins for token in stream), has_capitals(stream)

    def has_sign(index: int) -> bool:
        unit, sign = padded[index : index + 2]
        return unit.kind == "unit" and unit.letter == "i" and sign.kind in SIGNS and not sign.spaced

    def is_certain(index: int) -> bool:
        after, further = padded[index + 2 : index + 4]
        if after.kind in ("end", ")", "*") or (after.kind == "bare" and after.letter == "s"):
            return True
        if is_numbered or (stream[index].text == "i" and is_cased):
            return False
        if after.kind in SIGNS:  # "2i+-3" is a number that a program has printed.
            return after.spaced or not (
                index and stream[index - 1].kind == further.kind == "number"
            )
        return (
            after.kind in _END_OF_FACTOR and (after.kind != "ket" or stream[index].text == "I")
        ) or has_sign(index + 2)

    signed = [index for index in range(len(stream)) if has_sign(index)]
    ladders = set(filter(is_certain, signed))
    if ladders or any(token.kind == "bare" and token.axis in "pm" for token in stream):
        # Alone, "I+Iz" could start with the identity; among other ladder operators it does not.
        ladders |= {
            i for i in signed if stream[i].text == "I" and padded[i + 2].kind in ("bare", "(")
        }
    return [
        token._replace(kind="bare", text=token.text + stream[index + 1].text)
        if index in ladders
        else token
        for index, token in enumerate(stream)
        if index - 1 not in ladders
    ]


def with_lower_case_squares(stream: list[Token]) -> list[Token]:
    """Where all operators are in lower case, "i^2" is I²."""
    if has_capitals(stream) or not any(token.kind == "bare" for token in stream):
        return stream
    starts = {
        i
        for i, token in enumerate(stream)
        if [t.text for t in stream[i : i + 3]] == ["i", "^", "2"]
    }
    return [
        token._replace(kind="square") if index in starts else token
        for index, token in enumerate(stream)
        if not {index - 1, index - 2} & starts
    ]


def with_julias_unit(stream: list[Token]) -> list[Token]:
    """`im` is the imaginary unit where it cannot well be the lowering operator."""
    others = [token for token in stream if token.kind in OPERATORS and token.text != "im"]
    kets = max(sum(token.kind == kind for token in stream) for kind in ("ket", "bra"))
    if any(token.spins for token in others) or (not others and kets > 1):
        return [token._replace(kind="unit") if token.text == "im" else token for token in stream]
    return stream


def with_tensor_factors(stream: list[Token]) -> list[Token]:
    """In "Ix ⊗ Iz" the place tells the spin, and in "X ⊗ 1" the 1 is the identity."""
    if all(token.kind != "⊗" for token in stream):
        return stream
    names = {(token.kind, token.letter) for token in stream if token.kind in OPERATORS}
    by_place = names in ({("bare", "i")}, {("bare", "s")})

    def kind(before: Token, token: Token, after: Token) -> str:
        is_first = after.kind == "⊗" and before.kind not in ("/", "^", "function")
        is_last = before.kind == "⊗" and after.kind in ("end", ")", "]", "}", *SIGNS)
        if token.text == "1" and (is_first or is_last):
            return "identity"
        return "placed" if by_place and token.kind == "bare" else token.kind

    padded = [stream[-1], *stream, stream[-1]]
    return [token._replace(kind=kind(*padded[i : i + 3])) for i, token in enumerate(stream)]


def _number_after(
    stream: Sequence[Token], index: int, shapes: list[tuple[str, ...]]
) -> tuple[int, int] | None:
    """A whole number in one of the shapes, and how many tokens those are."""
    for shape in shapes:
        following = stream[index + 1 : index + 1 + len(shape)]
        if tuple(token.kind for token in following) == shape and (
            shape[0] == "^" or not following[0].spaced
        ):
            digits = following[shape.index("number")].text
            return (whole_numbers(digits)[0], len(shape)) if digits.isdigit() else None
    return None


def _unnumbered(stream: Sequence[Token]) -> Iterator[int]:
    for index, token in enumerate(stream):
        is_letter = token.kind == "word" and len(token.text) == 1
        if is_letter or token.kind == "sigma" or (token.kind == "bare" and token.letter != "f"):
            yield index


def powers(stream: Sequence[Token]) -> dict[int, tuple[int, int]]:
    """The superscripts on operators without a spin's number, by the place of the operator."""
    return {i: found for i in _unnumbered(stream) if (found := _number_after(stream, i, _POWERS))}


def with_indices(spelling: Spelling, stream: list[Token]) -> list[Token]:
    """Spin numbers that follow the axis: Iz^{(2)} and Iz(2), and Iz^1 Iz^2, where 1 is no power."""
    found = {i: n for i in _unnumbered(stream) if (n := _number_after(stream, i, _INDICES))}
    raised = powers(stream)
    numbers = {number for number, _ in raised.values()}
    sigmas = [index for index in raised if stream[index].kind == "sigma"]
    if sigmas and numbers == {2}:
        raise spelling.error(
            stream[sigmas[0] + 1].position,
            "This could be a power or a spin's number. Write σ2z for spin 2, or (σz)^2.",
        )
    if sigmas or 1 in numbers:
        found |= raised
    used = {index + offset for index, (_, count) in found.items() for offset in range(1, count + 1)}
    return [
        token._replace(
            kind="spin" if token.kind == "bare" else "pauli",
            text=re.sub(r"\(\)$", "", token.text),
            spins=(found[index][0],),
        )
        if index in found
        else token
        for index, token in enumerate(stream)
        if index not in used
    ]
