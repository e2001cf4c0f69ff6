"""What programs and papers print around an operator."""

import re
from typing import NamedTuple

from ..._core.arrays import Dims
from ..._core.errors import DropsError
from .spelling import Spelling

_QUTIP = re.compile(
    r"\s*Quantum object:\s*dims\s*=\s*\[(?P<dims>[\[\]\d,\s]*)\],\s*shape"
    r".{0,80}?type\s*=\s*'?(?P<type>[\w-]+).{0,200}?Qobj data\s*=",
    re.DOTALL,
)
_JULIA = re.compile(r"\s*\d{1,9}(?:×\d+|-element) [^\n]*:[ \r]*\n")
_NAME = re.compile(
    r"\s*(?:Out ?\[\d+\](?://\w+)?\s*[=:]|\|[^|=\n]{1,20}>\s*=|"
    r"(?:>>\s*)?[^\d\s=/+*\[(-][^=/+*\n\[-]{0,40}(?:/\s*ħ\s*)?=)"
)


class Header(NamedTuple):
    """What a printout says of the numbers below it."""

    dims: Dims = ()
    is_bra: bool = False


def without_header(spelling: Spelling) -> tuple[Spelling, Header]:
    if header := _QUTIP.match(spelling.text):
        if header["type"] not in ("ket", "bra", "oper"):
            raise DropsError(
                f"This printout is of QuTiP's type {header['type']!r}, which belongs to "
                "superoperators. Print a state or an operator."
            )
        is_bra = header["type"] == "bra"
        side = header["dims"].partition("],")[2 if is_bra else 0]
        dims = tuple(int(digits[:9]) for digits in re.findall(r"\d+", side) if digits != "1")
        return spelling.cut(header.end(), len(spelling.text)), Header(dims, is_bra)
    if header := _JULIA.match(spelling.text):
        numbers = spelling.cut(header.end(), len(spelling.text)).sub(r"(?<!\S)·(?!\S)", "0")
        return numbers.sub("//", "/"), Header(is_bra=bool(re.match(r"\s*1×\d+ [aA]dj", header[0])))
    return spelling, Header()


def without_wrapping(spelling: Spelling) -> Spelling:
    """Without "H =", "array(..., dtype=...)", "np." and the full stop after an equation."""
    if name := _NAME.match(spelling.text):
        spelling = spelling.cut(name.end(), len(spelling.text))
    return (
        spelling.sub(r"\b(?:np|numpy|jnp|c?math|sp|sympy|torch|qutip|qt)\.(?=[a-zA-Z])", "")
        .sub(r"\b(?:[aA]rray|[mM]atrix|tensor|(?:float|complex|int)\d+)(?=\()", "")
        .sub(r",\s*(?:dtype|shape|device)\s*=\s*(?:\([\d,\s]*\)|[\w.':]+)", "")
        .sub(r"\b(?:ComplexF|Float|Int)\d+(?=\[)|\bComplex\{\w+\}(?=\[)", "")
        .sub(r"(?<=[\d.])`[\d.]*", "")
        .sub(r"(?<=[\d.])\*\^", "e")
        .sub(r"(?<=\d)//(?=\d)", "/")
        .sub(r"(?i)(?:(?<!\d)(?<!h\.c)\.|[,;])\s*\Z", "")
    )
