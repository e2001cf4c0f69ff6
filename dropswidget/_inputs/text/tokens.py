"""Split text into tokens, whether it was typed or pasted from a PDF."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from ..._core import limits
from ..._core.errors import DropsError

_SPELLINGS = {
    **dict.fromkeys("−–—‐‑‒", "-"),
    **dict.fromkeys("·×⋅∙∗•", "*"),
    **dict.fromkeys("⟩〉\u232a›", ">"),
    **dict.fromkeys("⟨〈\u2329‹", "<"),
    **dict.fromkeys("∣│", "|"),
    **dict.fromkeys("÷∕", "/"),
    **dict.fromkeys("𝟙", " id "),
    "ᵧ": "y",
    "α": "a",
    "β": "b",
    "↑": "0",
    "↓": "1",
    "ˆ": "^",
    "\u0302": "",  # The hat of an operator.
}
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"

_GAP = r"[\s_]*"
_STATES = r"[\dab+\-\s,]+"
_NEXT_OPERATOR = rf"{_GAP}(?:\d+{_GAP}[xyzpmab+-]|[xyzmabd]|p(?!i))"
# In "i 2 pi" the p starts pi; in "I2pI1m" it is the raising operator.
_AXIS = rf"(?:[xyzmab]|p(?!i(?!{_NEXT_OPERATOR})))"
_PATTERN = re.compile(
    "|".join(
        f"(?P<{kind}>{pattern})"
        for kind, pattern in {
            "space": r"\s+",
            "ket": rf"(?:\||(?<=\|)){_STATES}>",
            "bra": rf"<{_STATES}\|",
            "number": r"\d+⁄\d+|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?",
            "function": r"sqrt|√|exp|sin|cos",
            "pi": r"pi|π",
            "identity": r"identity|id",
            "spin": rf"i{_GAP}\d+(?:{_GAP}(?:{_AXIS}|e(?!xp|[+-]?\d|\^))|\^?[+-]|\^\([+-]\))"
            rf"|i_?\{{\s*\d+\s*(?:[xyzpmab+-]\s*\}}|\}}[_^]?[xyzpmab+-])",
            "bare": rf"[isf](?:{_GAP}{_AXIS}|\^[+-]|\^\([+-]\))|[sf][+-]"
            r"|i[+-](?=\s*(?:$|[)*]|s[xyzpmab+-]))",
            "tensor": r"t\s*\d+\s*\(\s*\d+\s*,\s*[+-]?\d+\s*\)",
            "euler": r"e(?=\s*\^)",
            "unit": r"i(?!\d+(?![\d.]|\s*(?:pi|π)))|(?<=[\d.])j",
            "symbol": r"\*\*|[-+*/⁄^()\[\]{},;⊗]",
        }.items()
    ),
    re.ASCII,
)


class Token(NamedTuple):
    kind: str
    text: str
    position: int
    """Where it starts in what the user wrote."""
    spaced: bool = False
    """Whether a space comes before it."""


def error_at(text: str, position: int, problem: str) -> DropsError:
    start = max(0, position - 40)
    excerpt = re.sub(r"\s", " ", text[start : position + 40])
    return DropsError(
        f"{problem} (at character {position + 1})\n    {excerpt}\n    {' ' * (position - start)}^"
    )


def _plain(text: str) -> tuple[str, list[int]]:
    """Lower-case text in plain characters, and where each one came from."""
    pieces: list[str] = []
    origins: list[int] = []
    for position, character in enumerate(text):
        piece = character
        if not character.isascii():
            piece = _plain_character(character)
            if character in _SUPERSCRIPTS:
                opens = position == 0 or text[position - 1] not in _SUPERSCRIPTS
                closes = position + 1 == len(text) or text[position + 1] not in _SUPERSCRIPTS
                piece = "^(" * opens + piece + ")" * closes
        pieces.append(piece.lower())
        origins += [position] * len(pieces[-1])
    return "".join(pieces), origins


def _plain_character(character: str) -> str:
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    if unicodedata.category(character) == "Cf":
        return ""
    decomposed = unicodedata.normalize("NFKD", character).lower()
    plain = "".join(_SPELLINGS.get(c, c) for c in decomposed)
    # The spaces make "2½" two numbers, which is an error, instead of 21/2.
    return f" {plain} " if "⁄" in decomposed else plain


def _unknown(rest: str) -> str:
    if spin := re.match(r"i\d+", rest):
        name = spin[0].upper()[:12]
        return f"{name} needs an axis: x, y, z, p, m, a or b, as in {name}z."
    if rest[0] == "e":
        return "E could be the identity or Euler's number. Write Id or exp(1)."
    if rest[0] in "|<>":
        return "A ket is written |01> and a bra <01|, with the digits 0 to 9, + or -."
    return (
        f"Cannot read {rest[0]!r}. Operators look like I1x, I2p or Id, "
        "and symbols need a number in their place."
    )


def tokens(text: str) -> Iterator[Token]:
    if len(text) > limits.TEXT_LENGTH:
        raise DropsError(
            f"Text may have {limits.TEXT_LENGTH:,} characters, not {len(text):,}. "
            "Pass a matrix instead."
        )
    plain, origins = _plain(text)
    cursor, spaced = 0, False
    while cursor < len(plain):
        match = _PATTERN.match(plain, cursor)
        if match is None or (match[0] == "j" and text[origins[cursor]] == "J"):
            raise error_at(text, origins[cursor], _unknown(plain[cursor : cursor + 20]))
        kind = str(match.lastgroup)
        if kind != "space":
            word = {"**": "^", "⁄": "/"}.get(match[0], match[0])
            yield Token(word if kind == "symbol" else kind, word, origins[cursor], spaced)
        cursor, spaced = match.end(), kind == "space"
    yield Token("end", "", len(text))
