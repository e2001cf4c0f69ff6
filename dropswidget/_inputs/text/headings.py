"""Tell a table's numbers from the title, header and index column around them."""

import itertools
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..._core.arrays import Array
from ..._core.checks import brief
from ..._core.errors import DropsError
from ..labels import are_states, check_counters, check_labels

_INDEX = re.compile(r"(?i)|#|[ijkn]|nr\.?|no\.?|id|index|row|level|state|basis|label|Unnamed: 0")
_MISSING = re.compile(r"(?i)n/?a|null|none|-|#\S+")
_GAP = re.compile(r"(?i)|nan|n/?a|null|none|-|#\S+")
_POSITIONS = re.compile(r"(?i)rows?,col(?:umn)?s?")
_TIME = re.compile(r"(?i)(?:t|times?|tlist|zeit)(?:[\s_]*[(\[/].*)?")


class Line(NamedTuple):
    number: int
    cells: list[str]


def _counts(cells: Sequence[str]) -> bool:
    """Whether the cells number rows or columns: from 0, from 1, or in binary."""
    places, digits = range(len(cells)), max(len(cells) - 1, 1).bit_length()
    return list(cells) in (
        [f"{place}" for place in places],
        [f"{place + 1}" for place in places],
        [f"{place:0{digits}b}" for place in places],
    )


def _have_decimals(rows: Sequence[Sequence[str]]) -> bool:
    return all(re.search(r"[.,ij]", cell) for row in rows for cell in row)


def _paired(values: Array, names: Sequence[str]) -> Array:
    """Columns that are headed as real and imaginary parts, joined."""
    real, imaginary = (
        [k for k, name in enumerate(names) if re.search(rf"(?i)(?<![a-z])({word})(?![a-z])", name)]
        for word in ("re|real|realteil", r"im|imag|imaginary|imagin\S+rteil")
    )
    if len(real) == len(imaginary) and sorted(real + imaginary) == list(range(values.shape[1])):
        return np.asarray(values[:, real] + 1j * values[:, imaginary])
    return values


class Sheet:
    """Rows of cells. `size` is the number of levels, where the user has stated it."""

    def __init__(
        self,
        lines: list[Line],
        number: Callable[[str], complex | None],
        size: int | None,
        times: Array | None,
    ) -> None:
        while all(line.cells[:1] == [""] for line in lines[-2:]) and len(lines[-1].cells) > 1:
            lines = [Line(line.number, line.cells[1:] or line.cells) for line in lines]
        self._number, self._size, self._times = number, size, times
        self._width = width = len(lines[-1].cells)
        self._has_labels = width > 1 and all(number(line.cells[0]) is None for line in lines[-2:])
        start = 0
        while start < len(lines) - 1 and self._is_heading(lines[start].cells, lines[start + 1 :]):
            start += 1
        self._check_no_gap_in_header(lines[start], lines[start + 1 :])
        self._rows = lines[start:]
        header = lines[start - 1].cells if start else []
        self._header = header if len(header) in (width, width - 1) else []
        self.doubts: list[str] = []
        self.values = self._without_counters(np.array(list(map(self._numbers, self._rows))))
        if 1 in self.values.shape:
            self._check_one_block()

    def _is_heading(self, cells: list[str], below: list[Line]) -> bool:
        are_text = [self._number(cell) is None for cell in cells]
        if len(cells) != self._width:
            # A printed DataFrame has no cell in its corner.
            is_short_header = len(cells) == self._width - 1 and _counts(cells)
            first_column = [line.cells[0] for line in below]
            return any(are_text) or (
                is_short_header and (self._has_labels or _counts(first_column))
            )
        names = cells[1:]
        if len(below) == 1 and not all(are_text) and not _INDEX.fullmatch(cells[0]):
            return False  # More likely a 2×2 matrix with a faulty first entry.
        if are_text[0] and names and (_counts(names) or names == [line.cells[0] for line in below]):
            return not self._has_labels or len(below) != self._width - 2
        return all(are_text) and not any(map(_MISSING.fullmatch, cells))

    def _check_no_gap_in_header(self, line: Line, below: list[Line]) -> None:
        """With one name missing, a header looks like the first row of numbers."""
        cells = line.cells
        gaps = [k for k, cell in enumerate(cells) if k and _GAP.fullmatch(cell)]
        if len(gaps) != 1 or not 2 < len(cells) == self._width or len(below) < 2:
            return
        (gap,) = gaps
        labels = [row.cells[0] for row in below[gap - 1 : gap]]
        for name in ["name", str(gap - 1), str(gap), *labels]:
            if self._is_heading([*cells[:gap], name, *cells[gap + 1 :]], below):
                found = brief(cells[gap]) if cells[gap] else "an empty cell"
                raise DropsError(
                    f"Line {line.number}, the header, has {found} in column {gap + 1}. "
                    "Give that column a name."
                )

    def _numbers(self, line: Line) -> list[complex]:
        if "..." in line.cells:
            raise DropsError(f"Entries are left out in line {line.number}. Pass the array itself.")
        numbers = []
        for cell in line.cells[self._has_labels :]:
            if (number := self._number(cell)) is None:
                raise DropsError(
                    f"Line {line.number} has {brief(cell) if cell else 'an empty cell'} where a "
                    "number belongs. A table holds one matrix or ket, with one decimal mark, and "
                    "any title comes above it."
                )
            numbers.append(number)
        if len(line.cells) != self._width:
            raise DropsError(
                f"Line {line.number} has {len(line.cells)} entries, and the last has "
                f"{self._width}. Give all rows the same length."
            )
        return numbers

    def _without_counters(self, values: Array) -> Array:
        """An index column or a header can consist of numbers too."""
        header, width = self._header, self._width
        first_column = [line.cells[0] for line in self._rows]
        if are_states(names := header if are_states(header) else header[1:]):
            check_labels(names)
        if width > 1:
            check_labels(first_column)
        if _POSITIONS.fullmatch(",".join(header[:2])):
            raise DropsError(
                "This table lists entries by row and column. Load it yourself, and pass "
                "scipy.sparse.coo_array((values, (rows, columns)), shape=...)."
            )
        if len(header) == width and _TIME.fullmatch(header[0]):
            raise DropsError(
                f"The first column, {header[0]!r}, holds times. Load the table yourself, shape the "
                "other columns into kets or matrices, and pass that column as times=."
            )
        is_named_index = width > 1 and len(header) == width and _INDEX.fullmatch(header[0])
        has_index = width > 1 and _counts(first_column)
        if self._has_labels or is_named_index or (has_index and len(header) == width - 1):
            check_counters(first_column)
            return _paired(values if self._has_labels else values[:, 1:], header[1 - width :])
        if (paired := _paired(values, header)) is not values:
            return paired
        rows = len(values)
        is_too_wide = width == rows + 1 or (width == 2 < rows and self._times is None)
        if has_index and is_too_wide and rows > 1 and self._size != width:
            return values[:, 1:]
        if self._starts_with_header(rows):
            return values[1:]
        cells = [line.cells for line in self._rows]
        for name, table in (("column", list(zip(*cells, strict=True))), ("row", cells)):
            if rows == width == 2 and _counts(table[0]) and _have_decimals(table[1:]):
                self.doubts.append(
                    f"This table was read as a 2×2 matrix. If its first {name} only numbers the "
                    "entries of a ket, remove it; if not, give it decimal points."
                )
        return values

    def _starts_with_header(self, rows: int) -> bool:
        first, width = self._rows[0].cells, self._width
        if self._header or not _counts(first):
            return False
        if self._times is not None:
            return rows == len(self._times) + 1
        if width > 1:
            return rows == width + 1 or rows == 2 < width
        if first == ["0"] and self._size is None and rows > 2 and (rows - 1).bit_count() == 1:
            raise DropsError(
                "The first line, 0, could be an amplitude or the header that pandas writes. Pass "
                f"n_spins={rows.bit_length() - 1} for a header, or dims=[{rows}] for an amplitude."
            )
        return first == ["0"] and self._size == rows - 1

    def _check_one_block(self) -> None:
        gaps = [after.number - before.number for before, after in itertools.pairwise(self._rows)]
        least = min(gaps, default=0)
        ends = [place for place, gap in enumerate(gaps, 1) if gap > least] + [len(self._rows)]
        if len(ends) > 1 and len(set(np.diff(ends, prepend=0))) == 1:
            raise DropsError(
                "Empty lines divide this column into equal blocks, which could be one ket or "
                "several. Remove them for one ket, or save each ket as a row and pass times=."
            )
