"""Pauli text: how to know it, and its tokens."""

import re
from collections.abc import Sequence

from .spelling import Spelling
from .tokens import COMMON, GAP, RAISED_AXIS, Token, lexer

_SIGMA = r"(?:σ|sigma)"
_AXIS = rf"(?:{GAP}(?:[xyzm]|p(?!i))|{RAISED_AXIS}|[+-])"
PAULI_MATRICES = lexer(
    COMMON
    | {
        "dot": rf"{_SIGMA}{GAP}\d+\s*[*·.]\s*{_SIGMA}{GAP}\d+(?!\d|{GAP}[xyzpm]|\s*\^)",
        "pauli": rf"{_SIGMA}(?:{GAP}\d+{_AXIS}|{GAP}[xyzpm](?:\s*_{GAP})?\d+|[+-]_\d+)"
        rf"|(?:[xyz]|(?-i:I))(?:\s*_{GAP})?\d+(?![\d.])",
        "sigma": rf"{_SIGMA}{_AXIS}(?:\(\))?",
        "word": r"(?-i:[IXYZ]+(?![dD]))|(?<![xyz])(?-i:[xyz]+)(?![a-z])",
        "unit": r"(?-i:im|i(?![xyz])|(?<=[\d.])j)",
    }
)
_PRODUCT_OPERATOR = r"[ISF][\d_\s]*[xyzpm]|(?<![A-Za-z])S[\d_\s]*[XYZ+-]"


def is_pauli(text: str, as_products: Sequence[Token]) -> bool:
    """Decided from the text, and from how far it reads as product operators."""
    last = as_products[-1]
    if last.kind == "unknown":
        if re.match(r"[xyz]", last.text):  # Beside I1z, it is more likely a variable.
            return not re.search(_PRODUCT_OPERATOR, text)
        if re.match(r"I_?\d", last.text):  # The identity, if Pauli matrices follow.
            return bool(re.search(r"(?<![A-Za-z])[XYZ]_?\d|σ", text))
        return bool(re.match(rf"(?i)[xyz]|{_SIGMA}", last.text))
    if re.search(r"(?<![A-Za-z\s_])\s*[XYZ]_?\d", text):
        return True
    if any(token.spins or (token.kind == "bare" and token.letter != "i") for token in as_products):
        return False
    if re.search(r"I[\s_]*[xyz]|I\^[({]?[+-]|I[+-]\s*(?:$|[)*])", text):
        return False
    words = set(re.findall(r"(?<![A-Za-hj-z])[IXYZ]{2,}(?![A-Za-z])", text)) - {"IX", "IY", "IZ"}
    return bool(words or re.search(r"i\s*[XYZ]|⊗\s*I(?![\w^+-])|(?<![A-Za-z])I\s*⊗", text))


def check_pauli(spelling: Spelling, stream: Sequence[Token]) -> None:
    if mixed := re.search(_PRODUCT_OPERATOR, spelling.text):
        raise spelling.error(
            mixed.start(),
            "This mixes spin operators with Pauli matrices, which are twice as large. "
            "Write all as one kind: X1 is 2 I1x.",
        )
    last = stream[-1]
    if last.kind == "unknown" and re.match(rf"(?i){_SIGMA}", last.text):
        raise spelling.error(
            last.position,
            "σ needs the axis x, y, z, + or -, and an index is the spin's number, as in σ1x. "
            "The identity is Id.",
        )
    if last.kind == "unknown" and re.match(r"[ixyz]{2}", last.text):
        raise spelling.error(last.position, "Write Pauli strings in capitals, to tell I from i.")
