"""Names that the user has declared, replaced in text by their values."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, lru_cache

from .spelling import Edit, Spelling
from .tokens import FUNCTIONS

Values = Mapping[str, float]

_SMALL = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho"
_SMALL += " varsigma sigma tau upsilon phi chi psi omega"
_GREEK = {word: chr(0x3B1 + place) for place, word in enumerate(_SMALL.split())}
_GREEK |= {word.title(): letter.upper() for word, letter in _GREEK.items()}
_OTHER_SHAPES = {"θ": "ϑ", "φ": "ϕ", "ε": "ϵ", "μ": "µ", "ρ": "ϱ", "Ω": "\u2126", "Δ": "∆"}
_WORDS = {letter: word for word, letter in _GREEK.items()}
_LOWERED = "₀₁₂₃₄₅₆₇₈₉"
_LEVELS = r"(?:[\dabiαβ↑↓+\-−\s,/]|\\(?:alpha|beta|left|right)(?![a-z])){1,40}"
_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_UNCLEAR = "This could be inside the function or after it. Add brackets."
_FACTOR = re.compile(rf"{_NUMBER}|π|\\pi(?![a-zA-Z])\s*|pi|°")
_BUILT_IN = re.compile(
    rf"\|{_LEVELS}(?:[>⟩〉]|\\rangle)|(?:[<⟨〈]|\\langle){_LEVELS}\||\\(?:ket|bra)\{{{_LEVELS}\}}"
    r"|\\(?:begin|end|label|tag)\{[^{}]*\}(?:\{[lcr| ]+\})?|\\[a-zA-Z]+|_\s*(?:\{[^{}]*\}|\w)"
    rf"|{_NUMBER}|(?i:{FUNCTIONS}|log|pi|identity|id|hbar|h\.\s?c)|(?:σ|sigma)\d*[xyzpm]?"
    r"|(?:[ISF]|[is](?=\d))\d*(?:[xyzpmabαβ]|\^\{?[xyz]|(?<=\d)[XYZ])|[XYZ]\d+"
)
"""A declared name that is only a part of one of these is not meant."""


@lru_cache(maxsize=1024)
def plain_name(name: str) -> str:
    """What the spellings of a name have in common: ω1 for omega_1, \\omega_{1} and ω₁."""
    plain = unicodedata.normalize("NFKC", name.replace("∆", "Δ"))
    word = re.fullmatch(r"\\?(?:var(?=theta|phi|epsilon|rho))?([A-Za-z]*)(.*)", plain, re.DOTALL)
    assert word is not None
    return _GREEK.get(word[1], word[1]) + re.sub(r"[_{}]", "", word[2])


@cache
def _in_maths_fonts() -> dict[str, str]:
    """The italic and bold forms of each letter, as they are copied from a PDF."""
    found: dict[str, str] = {}
    for letter in map(chr, range(0x1D400, 0x1D7CC)):
        plain = unicodedata.normalize("NFKC", letter)
        found[plain] = found.get(plain, "") + letter
    return found


def _spellings(name: str) -> str:
    head, tail = (plain := plain_name(name))[0], plain[1:]
    heads = [re.escape(head), *_OTHER_SHAPES.get(head, ""), *_in_maths_fonts().get(head, "")]
    if word := _WORDS.get(head):
        heads += [rf"\\(?:var)?{word}(?![a-zA-Z])", word]
    letters = "".join(
        f"[{c}{_LOWERED[int(c)]}]" if c in "0123456789" else re.escape(c) for c in tail
    )
    script = rf"(?:_?{letters}|_\{{{letters}\}})" if tail else ""
    return rf"(?:{re.escape(name)}|(?:{'|'.join(heads)}){script})(?![\d_{_LOWERED}])"


@lru_cache(maxsize=64)
def _mentions(text: str, names: tuple[str, ...]) -> list[tuple[int, int, str]]:
    """From the left, the longest word wins; a declared name wins a draw."""
    # Jx is another name, unless x is declared too.
    axes = "".join(axis for axis in "xyz" if axis not in names)
    no_axis = f"(?![{axes}](?![a-z]))" if axes else ""
    patterns = {name: re.compile(_spellings(name) + no_axis) for name in names}
    found, cursor = [], 0
    while cursor < len(text) and names:
        ends = {name: m.end() for name, p in patterns.items() if (m := p.match(text, cursor))}
        name = max(ends, key=ends.__getitem__, default="")
        other = m.end() if (m := _BUILT_IN.match(text, cursor)) else cursor + 1
        if name and ends[name] >= other:
            found.append((cursor, ends[name], name))
        cursor = max(ends.get(name, 0), other)
    return found


def names_in(text: str, names: Iterable[str]) -> set[str]:
    return {name for *_, name in _mentions(text, tuple(names))}


def _end_of_product(text: str, start: int, stops: Mapping[int, int]) -> tuple[int, list[bool]]:
    """Of factors with nothing between them; and for each, whether it is a declared name."""
    are_names = []
    while stop := stops.get(start) or ((plain := _FACTOR.match(text, start)) and plain.end()):
        are_names.append(start in stops)
        start = stop
    return start, are_names


def _brackets(spelling: Spelling, mentions: list[tuple[int, int, str]]) -> Iterator[Edit]:
    """For a function that has none, as in cos ωt. Raises where their place is not clear."""
    text, stops = spelling.text, {start: stop for start, stop, _ in mentions}
    for caret in re.finditer(r"(e\s*)?(?:\^|\*\*)\s*[-−+]?", text):
        stop, are_names = _end_of_product(text, caret.end(), stops)
        runs_on = len(are_names) > 1 or text[stop : stop + 1] == "/"
        if runs_on and (are_names[:1] == [True] or (caret[1] and any(are_names))):
            raise spelling.error(
                caret.end(), "It is not clear where the exponent ends. Add brackets."
            )
    for function in re.finditer(rf"(?:{FUNCTIONS})(?:\^\s*\{{?\d\}}?|[²³⁴])?\s*", text):
        stop, are_names = _end_of_product(text, function.end(), stops)
        if function[0].startswith(("√", "sqrt")):
            continue
        if not any(are_names):
            # Textbooks write cos(a + b)t for cos((a + b) t).
            end = spelling.closers.get(function.end(), -1) + 1
            if end in stops and end and re.search(r"\w\s*[-−+]", text[function.end() : end]):
                raise spelling.error(end, _UNCLEAR)
            continue
        after = len(text) - len(text[stop:].lstrip())
        if after in stops or text.startswith(("/", "^", "²"), after) or text.startswith("(", stop):
            raise spelling.error(after, _UNCLEAR)
        yield from [(function.end(), function.end(), "("), (stop, stop, ")")]


class Substituted(str):
    """Text with numbers in the place of names. Its errors point into what was typed."""

    spelling: Spelling


def substituted(text: str, values: Values) -> str:
    if not (mentions := _mentions(text, tuple(values))):
        return text
    typed = Spelling(text)
    numbers = [(start, stop, f"({float(values[name])!r})") for start, stop, name in mentions]
    spelling = typed.edited([*numbers, *_brackets(typed, mentions)])
    result = Substituted(spelling.text)
    result.spelling = spelling
    return result


def spelling_of(text: str) -> Spelling:
    return text.spelling if isinstance(text, Substituted) else Spelling(text)
