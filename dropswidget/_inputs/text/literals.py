"""Single numbers, as programs print them."""

import re

_REAL = r"(?:(?:\d+\.?\d*|\.\d+)(?:[eEdD][+-]?\d+)?|nan|inf|NaN|Inf)"
UNIT = r"(?:im|[ijI])"
IMAGINARY = rf"(?:{_REAL}[*·]?)?{UNIT}"
_LITERAL = re.compile(
    rf"(?P<above>[+-]?{_REAL})[/⁄](?P<below>\d+)"
    rf"|(?P<real>[+-]?{_REAL}(?=[+-]|$))?(?:(?P<sign>\+-|[+-]?)(?P<imag>{_REAL}[*·]?)?(?P<unit>{UNIT}))?",
    re.ASCII,
)


def _real(text: str) -> float:
    return float(text.rstrip("*·").replace("d", "e").replace("D", "e"))


def literal(cell: str) -> complex | None:
    """The number, if the cell is one without any arithmetic."""
    # Only complex numbers: in an account, (0.5) is negative.
    if cell[:1] == "(" and cell[-2:] in ("j)", "i)"):
        cell = cell[1:-1]
    match = _LITERAL.fullmatch(cell) if cell not in ("", "im") else None  # "im" heads a column.
    if match is None:
        return None
    if match["above"]:
        below = float(match["below"])
        return complex(_real(match["above"]) / below) if below else None
    imaginary = _real(match["imag"] or "1") if match["unit"] else 0.0
    negative = "-" in (match["sign"] or "")
    return complex(_real(match["real"] or "0"), -imaginary if negative else imaginary)
