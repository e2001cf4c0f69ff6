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
_QUANTUM_TOOLBOX = re.compile(
    r"\s*Quantum Object:\s*type=(?P<type>\w+)\S*\s+dims=\(?\[+(?P<dims>[\d, ]*)[^\n]*\n"
)
_QUANTUM_OPTICS = re.compile(r"\s*(?P<type>\w+)\(dim=[\dx]+\)\s*basis:[^\n]*\n")
_SERIES = re.compile(r"(?m)^(?:Name: .*, )?dtype: \w+\s*\Z")
_PAIR = r"\(([-+.\deE]+), ?([-+.\deE]+)\)"
_REFUSED = {
    r"\A%%MatrixMarket": "This is a Matrix Market file. Load it with scipy.io.mmread.",
    r"(?m)^[ \t]*\(\d+, ?\d+\)[ \t]+(?:-> )?\(?-?[\d.][^,\n]*$|^# type: sparse": (
        "This lists a sparse matrix by position. Print or save it in full, with full(A) or "
        "A.toarray(), or pass the matrix itself."
    ),
    r"\A\s*(?:Statevector|DensityMatrix|Operator|SparsePauliOp)\(\[": (
        "This printout is Qiskit's, which counts qubits from the right. Pass the object itself."
    ),
}
_COMMENT = r"(?m)^[ \t]*%.*|(?<!\S)#+ .*"
_JULIA = re.compile(r"\s*\d{1,9}(?:×\d+|-element) [^\n]*:[ \r]*\n")
_NAME = re.compile(
    r"\s*(?:Out ?\[\d+\](?://\w+)?\s*[=:]|\|[^|=\n]{1,20}>\s*=|"
    r"(?:>>\s*)?[^\d\s=/+*\[(-][^=/+*\n\[-]{0,40}(?:/\s*ħ\s*)?=)"
)


class Header(NamedTuple):
    """What a printout says of the numbers below it."""

    dims: Dims = ()
    is_bra: bool = False


def _stated(kind: str, dims: str) -> Header:
    if kind.lower() not in ("ket", "bra", "oper", "operator"):
        raise DropsError(
            f"This printout is of the type {kind!r}, which belongs to superoperators. "
            "Print a state or an operator."
        )
    levels = tuple(int(digits[:9]) for digits in re.findall(r"\d+", dims) if digits != "1")
    return Header(levels, is_bra=kind.lower() == "bra")


def _below(spelling: Spelling, header: re.Match[str]) -> Spelling:
    return spelling.cut(header.end(), len(spelling.text))


def _julias(spelling: Spelling) -> Spelling:
    if header := _JULIA.match(spelling.text):
        spelling = _below(spelling, header)
    return spelling.sub(r"(?<!\S)·(?!\S)", "0").sub("//", "/")


def _with_pairs_joined(spelling: Spelling) -> Spelling:
    """Octave, Fortran and C++ write a complex number as (real,imaginary)."""
    row = rf"(?m)^[ \t]*{_PAIR}(?:[ \t]+{_PAIR})+[ \t\r]*$"
    if len(re.findall(row, spelling.text)) < 2:
        return spelling
    return spelling.sub(_PAIR, lambda pair: f"{pair[1]}+{pair[2].lstrip('+')}j")


def without_header(spelling: Spelling) -> tuple[Spelling, Header]:
    text = spelling.text
    for pattern, problem in _REFUSED.items():
        if re.search(pattern, text):
            raise DropsError(problem)
    if header := _QUTIP.match(text):
        side = header["dims"].partition("],")[2 if header["type"] == "bra" else 0]
        return _below(spelling, header), _stated(header["type"], side)
    if header := _QUANTUM_TOOLBOX.match(text) or _QUANTUM_OPTICS.match(text):
        stated = _stated(header["type"], header.groupdict().get("dims", ""))
        return _julias(_below(spelling, header)), stated
    if _JULIA.match(text):
        return _julias(spelling), Header(is_bra=bool(re.match(r"\s*1×\d+ [aA]dj", text)))
    if _SERIES.search(text):  # pandas prints its index, and no header that would say so.
        return spelling.edited([(0, 0, "index value\n")]), Header()
    return _with_pairs_joined(spelling), Header()


def name_in(spelling: Spelling) -> Spelling | None:
    """What stands before "=", and is passed over."""
    spelling = spelling.sub(_COMMENT, "")
    name = _NAME.match(spelling.text)
    return spelling.cut(0, name.end() - 1) if name else None


def without_wrapping(spelling: Spelling) -> Spelling:
    """Without "H =", "array(..., dtype=...)", "np.", comments and a final full stop."""
    spelling = spelling.sub(_COMMENT, "")
    if name := _NAME.match(spelling.text):
        spelling = _below(spelling, name)
    return (
        spelling.sub(r"\b(?:np|numpy|jnp|c?math|sp|sympy|torch|qutip|qt)\.(?=[a-zA-Z])", "")
        .sub(r"\b(?:scipy\.)?(?:linalg\.)?expm(?=\()", "exp")
        .sub(r"\b(?:[aA]rray|[mM]atrix|tensor|(?:float|complex|int)\d+)(?=\()", "")
        .sub(r",\s*(?:dtype|shape|device)\s*=\s*(?:\([\d,\s]*\)|[\w.':]+)", "")
        .sub(r"\b(?:ComplexF|Float|Int)\d+(?=\[)|\bComplex\{\w+\}(?=\[)", "")
        .sub(r"(?<=[\d.])`[\d.]*", "")
        .sub(r"(?<=[\d.])\*\^", "e")
        .sub(r"(?<=\d)//(?=\d)", "/")
        .sub(r"(?i)(?:(?<!\d)(?<!h\.c)\.|[,;])\s*\Z", "")
    )
