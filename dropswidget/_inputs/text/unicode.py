"""Characters from PDFs and word processors, as plain ones."""

import re
import unicodedata

from .spelling import Spelling

_SPELLINGS = {
    **dict.fromkeys("−–—‐‑‒", "-"),
    **dict.fromkeys("⋅∙•", "·"),
    **dict.fromkeys("⟩〉\u232a›", ">"),
    **dict.fromkeys("⟨〈\u2329‹", "<"),
    **dict.fromkeys("∣│", "|"),
    **dict.fromkeys("÷∕", "/"),
    **dict.fromkeys("𝟙𝕀", " Id "),
    **dict.fromkeys("αΑ", "a"),
    **dict.fromkeys("βΒ", "b"),
    **dict.fromkeys("’′", "'"),
    **dict.fromkeys("⎡⎢⎣⎤⎥⎦⎛⎜⎝⎞⎟⎠", " "),
    **dict.fromkeys("\u2028\u2029\x85", "\n"),
    **dict.fromkeys("\u0302\u20d7", ""),  # The hat of an operator, and the arrow of a vector.
    "Π": "π",
    "∗": "*",
    "⨂": "⊗",
    "ᵧ": "y",
    "↑": "0",
    "↓": "1",
    "ˆ": "^",
}
_RAISED, _LOWERED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾", "₀₁₂₃₄₅₆₇₈₉₊₋ₓᵧ"


def _character(character: str) -> str:
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    if unicodedata.category(character) == "Cf":
        return ""
    decomposed = unicodedata.normalize("NFKD", character)
    plain = "".join(_SPELLINGS.get(c, c) for c in decomposed)
    # The spaces make "2½" two numbers, which is an error, instead of 21/2.
    return f" {plain} " if "⁄" in decomposed and len(decomposed) > 1 else plain


def _plain(match: re.Match[str]) -> str:
    plain = "".join(map(_character, match[0]))
    if match[0][0] in _RAISED:
        return f"^{{{plain}}}"
    return f"_{{{plain}}}" if match[0][0] in _LOWERED else plain


def without_unicode(spelling: Spelling) -> Spelling:
    if spelling.text.isascii():
        return spelling
    return spelling.sub(rf"[{_RAISED}]+|[{_LOWERED}]+|[^\x00-\x7f]", _plain)
