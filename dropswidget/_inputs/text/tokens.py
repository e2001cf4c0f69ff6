"""Split normalised text into tokens."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from .brackets import Table, is_numeric, table_at
from .spelling import Spelling

SYMBOL_CURE = "Any symbols need a number in their place, or a range in parameters=."
GAP = r"[\s_]*"
_STATES = r"[\dab+\-\s,/⁄]+|\s*[+-]?i\s*"
_NEXT_OPERATOR = rf"{GAP}(?:\d+{GAP}[xyzpmab+-]|[xyzmabd]|p(?!i))"
# In "i 2 pi" the p starts pi; in "I2pI1m" it is the raising operator.
_AXIS = rf"(?:[xyzmab]|(?-i:p(?=I))|p(?!i(?!{_NEXT_OPERATOR})))"
RAISED_AXIS = r"\s*\^\s*(?:[xyzab+-]|\(\s*[+-]\s*\)|\{\s*[xyzab+-]\s*\})"
_NO_AXIS = rf"(?!\d|{GAP}{_AXIS}|{RAISED_AXIS})"
_SQUARED = r"\s*(?:\^|\*\*)\s*(?:2(?![\d.])|\{2\}|\(2\))"

FUNCTIONS = r"sqrt|√|exp|(?:sin|cos|tan)h(?!bar)|(?:arc|a)?(?:sin|cos|tan)|ln|abs"
COMMON = {
    "space": r"\s+",
    "ket": rf"(?:\||(?<=\|))(?:{_STATES})>",
    "bra": rf"<(?:{_STATES})\|",
    "number": r"\d+⁄\d+|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?",
    "function": FUNCTIONS,
    "pi": r"pi|π",
    "degree": "°",
    "hbar": r"ħ|hbar",
    "conjugate": r"h\.\s?c\.?",
    "identity": r"identity|id",
    "euler": r"e(?=\s*(?:\^|\*\*))",
    "copies": r"\^\s*(?:\{\s*⊗\s*[1-9]\d*\s*\}|⊗\s*[1-9]\d*)",
    "symbol": r"\*\*|\.'|[-+*·×@/⁄^()\[\]{},;⊗†']",
}
_PRODUCT_OPERATORS = {
    "spin": rf"[is]{GAP}\d+(?:{GAP}(?:{_AXIS}|e(?!xp|[+-]?\d|\^))|[+-]|{RAISED_AXIS})"
    rf"|[is](?:{GAP}{_AXIS}(?:\s*_{GAP})?|[+-]_)\d+(?![\d.])"
    rf"|i\{{\s*\d+\s*(?:[xyzpmab+-]\s*\}}|\}}[_^]?[xyzpmab+-])",
    "dot": rf"[is]{GAP}\d+\s*[*·.]\s*[is]{GAP}\d+{_NO_AXIS}"
    rf"|(?:(?-i:I)\s*(?:[·.]\s*s|\*\s*s(?![+-]))|s\s*[*·.]\s*i)(?![a-z_]){_NO_AXIS}",
    "square": rf"(?:[is]{GAP}\d+|(?-i:I)|[sf]){_SQUARED}"
    r"|(?-i:(?P<vector>[IS](?:_?\d+)?)\s*[*·]?\s*\(\s*(?P=vector))\s*\+\s*1\s*\)"
    rf"|(?-i:(?P<twice>[ISF])\s*(?:[·.]\s*(?P=twice)|\*\s*(?P=twice)(?![+-])))(?!\w){_NO_AXIS}",
    "bare": rf"[isf](?:{GAP}{_AXIS}|{RAISED_AXIS}(?![\d.]))|[sf][+-]",
    "tensor": rf"t{GAP}\d+\s*\(\s*\d+\s*,\s*[+-]?\d+\s*\)",
    "unit": r"i(?!_|\d+(?![\d.]|\s*(?:pi|π)))|(?<=[\d.])(?-i:j)",
}
_SYMBOLS = {"**": "^", "⁄": "/", "·": "*", "×": "*", "@": "*", "'": "†"}


def lexer(kinds: dict[str, str]) -> re.Pattern[str]:
    alternatives = "|".join(f"(?P<{kind}>{pattern})" for kind, pattern in kinds.items())
    return re.compile(alternatives, re.ASCII | re.IGNORECASE)


PRODUCT_OPERATORS = lexer(COMMON | _PRODUCT_OPERATORS)


class Token(NamedTuple):
    kind: str
    text: str
    position: int
    spaced: bool = False
    """Whether a space comes before it."""
    spins: tuple[int, ...] = ()
    """The numbers that it gives its spins."""
    table: Table | None = None

    @property
    def letter(self) -> str:
        return self.text[:1].lower()

    @property
    def axis(self) -> str:
        """x, y, z, p, m, a, b or e."""
        last = re.sub(r"[^a-z+-]", "", self.text.lower())[-1]
        return {"+": "p", "-": "m"}.get(last, last)


def whole_numbers(text: str) -> tuple[int, ...]:
    # Cutting long digit strings keeps them too large, and int() quick.
    return tuple(int(digits[:9]) for digits in re.findall(r"-?(?:[1-9]\d*|0+(?!\d))", text))


def _spins(kind: str, text: str) -> tuple[int, ...]:
    if kind == "square":
        text = re.split(r"[\^*(]", text)[0]
    numbers = (
        whole_numbers(text.replace("-", " "))
        if kind in ("spin", "pauli", "dot", "square", "tensor")
        else ()
    )
    return numbers if kind == "dot" else numbers[:1]


def tokens(
    spelling: Spelling, pattern: re.Pattern[str], number: Callable[[Spelling], complex]
) -> Iterator[Token]:
    """The last one is "end", or "unknown" with the text that fits no pattern."""
    text, cursor, spaced, kind = spelling.text, 0, False, ""
    may_group = bool(re.search(r"[\[{]", text)) and not is_numeric(text)
    while cursor < len(text):
        may_open = text[cursor] in "[{" and kind != "function"
        if may_open and (table := table_at(spelling, cursor, number, may_group=may_group)):
            yield Token("table", text[cursor], cursor, spaced, table=table)
            cursor, spaced, kind = table.stop, False, "table"
            continue
        match = pattern.match(text, cursor)
        if match is None:
            yield Token("unknown", text[cursor : cursor + 24], cursor)
            return
        if match.lastgroup != "space":
            kind = (
                _SYMBOLS.get(match[0], match[0])
                if match.lastgroup == "symbol"
                else str(match.lastgroup)
            )
            yield Token(kind, match[0], cursor, spaced, _spins(kind, match[0]))
        cursor, spaced = match.end(), match.lastgroup == "space"
    yield Token("end", "", len(text))


def complaint(rest: str) -> str:
    """Why the text from here on cannot be read."""
    if spin := re.match(r"(?i)[is]_?(\d{1,9})", rest):
        name = f"{rest[0].upper()}{spin[1]}"
        return f"{name} needs an axis: x, y, z, p, m, a or b, as in {name}z."
    if re.match(r"\\(?:sum|prod|pm|mp|[lc]?dots)(?![a-zA-Z])|[Σ∑±∓]", rest):
        return "This stands for several terms or signs. Write them out."
    if rest.startswith("..."):
        return "Something is left out here. Write out every term, or pass the array itself."
    if command := re.match(r"\\[a-zA-Z]+", rest):
        return f"Cannot read {command[0]}. {SYMBOL_CURE}"
    if re.match(r"(?i)nan|inf", rest):
        return "Entries must be finite numbers. Look for a division by zero."
    if re.match(r"(?i)e(?![a-z])", rest):
        return "E could be the identity or Euler's number. Write Id or exp(1)."
    if rest[0] in "|<>":
        return "A ket is written |01> and a bra <01|, with the digits 0 to 9, + or -."
    word = re.match(r"(?s)[A-Za-z]{1,20}|.", rest)
    return (
        f"Cannot read {word and word[0]!r}. Operators look like I1x, I2p, Id or XZ. {SYMBOL_CURE}"
    )
