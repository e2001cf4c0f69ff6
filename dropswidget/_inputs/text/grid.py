"""Tables of numbers without brackets: spreadsheets' files, and what MATLAB and Julia print."""

import csv
import math
import re
from functools import partial

from ..._core.arrays import Array, Dims
from ..._core.checks import brief
from ..._core.errors import DropsError
from .brackets import Number, is_numeric
from .headings import Line, Sheet
from .literals import IMAGINARY, literal
from .spelling import Spelling

_NO_DATA = re.compile(
    r"[\s,;\"]*$|\s*(?:#(?![A-Z/0]+[!?]|N/?[AV]\b)|%|>>|```|"
    r"\"?sep=.\"?$|\[\d+ rows x \d+ columns\]|Name: |dtype: )"
)
_COLUMNS = re.compile(r"\s*Columns? \d+(?: (?:through|and|to) \d+)?:?\s*$")
_SPACED_COMPLEX = re.compile(rf"(?<=[\d.]) *([+-]) +(?={IMAGINARY})")
_GROUPED = {
    ",": re.compile(r"(?<![\d,.])[1-9]\d{0,2}(?:[. ]\d{3})+(?![\d.])"),
    ".": re.compile(r"(?<![\d,.])[1-9]\d{0,2}(?:,\d{3})+(?=\.)"),
}
"""Thousands, by the decimal mark that goes with them."""
_SAMPLE = 3


def _cells(line: str, separator: str) -> list[str]:
    line = _SPACED_COMPLEX.sub(r"\1", line) if "+ " in line or "- " in line else line
    if separator == " ":
        return line.rstrip("; \t").replace('"', "").split()
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return [line]
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _number(decimal: str, cell: str) -> complex | None:
    if decimal == "." and "," not in cell:
        return literal(cell)
    cell = _GROUPED[decimal].sub(lambda match: re.sub("[ .,]", "", match[0]), cell)
    if decimal == ".":
        return literal(cell)
    return None if "." in cell else literal(re.sub(r",(?=\d)", ".", cell))


def _lines(text: str) -> list[tuple[int, str]]:
    lines = [(n, line) for n, line in enumerate(text.splitlines(), 1) if not _NO_DATA.match(line)]
    if len(lines) == 1 and re.search(r"[\d.ij],? +[^\s;][^;]*;", lines[0][1][:1000]):
        return [(lines[0][0], row) for row in lines[0][1].split(";") if row.strip()]  # MATLAB's.
    return lines


def _words(line: str) -> list[str]:
    return _cells(re.sub("[,;]", " ", line), " ")


def is_grid(text: str) -> bool:
    """Whether the text is several numbers and nothing else, rather than a sum or a product."""
    lines = [line for _, line in _lines(text)]
    words = [word for line in lines[:_SAMPLE] + lines[_SAMPLE:][-_SAMPLE:] for word in _words(line)]
    if len(words) < 2 or any(literal(word) is None for word in words):
        return False
    if len(lines) > 1 or re.search(r"[;\t]|, |\.\d*,|,\d*[,.]", lines[0]):
        return True
    # These could be one number: "0,5", "1 +2j", "2 i", "1 000", "2½".
    return not re.search(r"[,⁄]|\s\+|(?<!\S)[+-]?[iI](?!\S)|\s0\d", lines[0])


def ends_in_numbers(text: str, count: int) -> bool:
    """Whether the last lines look like rows of a table, perhaps with a label in front."""

    def is_row(words: list[str]) -> bool:
        numbers = sum(literal(word) is not None for word in words)
        return words[0] not in "+-" and (literal(words[-1]) is not None or 2 * numbers > len(words))

    rows = [_words(line) for _, line in _lines(text)[-count:] if not _COLUMNS.match(line)]
    return len(rows) == count and all(row and is_row(row) for row in rows)


def _separator(lines: list[str], *, has_times: bool) -> str:
    """The one that makes numbers of the largest share of the last cells."""

    def share(separator: str) -> float:
        cells = [cell for line in lines[-_SAMPLE:] for cell in _cells(line, separator)]
        numbers = sum(any(_number(mark, cell) is not None for mark in ".,") for cell in cells)
        return numbers / (len(cells) or 1)

    present = [mark for mark in "\t;, " if any(mark in line for line in lines[-_SAMPLE:])]
    best = max(present, key=share, default=" ")
    return " " if best == "," and not has_times and _is_one_column(lines) else best


def _is_one_column(lines: list[str]) -> bool:
    """Lines such as 0,6 and 0,8 are two columns, or one with decimal commas."""
    lines = lines if re.match(r"\s*[+-]?\d", lines[0]) or "," in lines[0] else lines[1:]
    found = [re.fullmatch(r"\s*[+-]?(\d+)(?:,(\d+)(?:[eE][+-]?\d+)?)?\s*", line) for line in lines]
    rows = [match.groups() for match in found if match]
    if len(rows) < max(len(lines), 2):
        return False
    if any(after is None or re.match(r"0\d", after) for _, after in rows):
        return True
    if any(after == "0" for _, after in rows):  # No spreadsheet writes 1,0 for a one.
        return False
    are_amplitudes = all(before == "0" for before, _ in rows)
    if are_amplitudes and len(rows) == 2:
        raise DropsError(
            f"The lines {brief(lines)} could be a 2×2 matrix, or a ket with decimal commas. "
            "Write decimal points for the ket, or a space after each comma for the matrix."
        )
    return are_amplitudes


def _decimal_mark(rows: list[Line], separator: str) -> str:
    # A title may have a decimal comma where the table has points.
    data = [row for row in rows if any(_number(mark, row.cells[-1]) is not None for mark in ".,")]
    cells = (cell for row in data for cell in row.cells if "," in cell)
    commas = [cell for cell in cells if _number(",", cell) is not None]
    if (
        commas
        and separator != ";"
        and all(re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", c) for c in commas)
    ):
        raise DropsError(
            f"The comma in {brief(commas[0])} could be a decimal mark, or could group thousands. "
            "Save the table with decimal points and no grouping."
        )
    return "," if commas else "."


def _factor(line: str) -> str:
    """What a line such as "1.0e-03 *" or "H = 1/2 ×" multiplies the rows below it by."""
    last = line.rpartition("=")[2].strip()
    if lost := re.fullmatch(r"10(-\d+|[1-9]\d?) *×", last):  # Copied from MATLAB's Live Editor.
        raise DropsError(f"{last!r} may have lost its superscript. Write 1e{lost[1]} * instead.")
    is_factor = last.endswith(("*", "×")) and last[0] not in "*×" and is_numeric(last)
    return last[:-1] if is_factor else ""


def read_grid(
    text: str, dims: Dims | None, times: Array | None, entry: Number
) -> tuple[Array, list[str]]:
    """The numbers, and any doubts about them."""
    blocks: list[list[tuple[int, str]]] = [[]]
    factor: complex = 1
    for number, line in _lines(text):
        if scale := _factor(line):
            factor = entry(Spelling(scale))
        elif _COLUMNS.match(line):
            blocks.append([])
        else:
            blocks[-1].append((number, line))
    # MATLAB prints a wide matrix in blocks of columns, below its name.
    blocks = blocks[1:] or blocks
    if len({len(block) for block in blocks}) > 1 or not blocks[0]:
        raise DropsError("This table has no numbers, or lacks some of them. Copy all of it.")
    separator = _separator([line for _, line in blocks[0]], has_times=times is not None)
    rows = [
        Line(parts[0][0], [cell for _, line in parts for cell in _cells(line, separator)] or [""])
        for parts in zip(*blocks, strict=True)
    ]
    read = partial(_number, _decimal_mark(rows, separator))
    sheet = Sheet(rows, read, math.prod(dims) if dims else None, times)
    return sheet.values if factor == 1 else sheet.values * factor, sheet.doubts
