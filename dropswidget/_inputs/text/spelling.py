"""Text that is rewritten step by step, and still knows where each part was typed."""

import bisect
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

from ..._core import limits
from ..._core.errors import DropsError

Edit = tuple[int, int, str]
"""Put the string in the place of the characters from start to stop."""


class TextError(DropsError):
    """An error that already points at its place."""

    index = 0


@dataclass(frozen=True)
class Spelling:
    text: str
    earlier: "Spelling | None" = None
    marks: tuple[tuple[int, int, bool], ...] = ()
    """For each stretch: where it starts, where it started earlier, and whether it was kept."""

    def edited(self, edits: Iterable[Edit]) -> "Spelling":
        pieces, marks, cursor, length = [], [], 0, 0
        for start, stop, new in sorted(edits, key=lambda edit: edit[:2]):
            pieces += [self.text[cursor:start], new]
            marks += [(length, cursor, True), (length + max(start - cursor, 0), start, False)]
            cursor, length = max(stop, cursor), length + len(pieces[-2]) + len(new)
        if not pieces:
            return self
        return Spelling(
            "".join(pieces) + self.text[cursor:], self, (*marks, (length, cursor, True))
        )

    def sub(self, pattern: str, new: str | Callable[[re.Match[str]], str]) -> "Spelling":
        return self.edited(
            (*match.span(), match.expand(new) if isinstance(new, str) else new(match))
            for match in re.finditer(pattern, self.text)
        )

    @property
    def typed(self) -> str:
        return self.earlier.typed if self.earlier else self.text

    def cut(self, start: int, stop: int) -> "Spelling":
        return Spelling(self.text[start:stop], self, ((0, start, True),))

    def error(self, index: int, problem: str) -> TextError:
        if self.earlier is not None:
            place = bisect.bisect_right(self.marks, index, key=lambda mark: mark[0]) - 1
            start, before, kept = self.marks[place]
            return self.earlier.error(before + (index - start if kept else 0), problem)
        start = max(0, index - 40)
        excerpt = re.sub(r"[\s\x00-\x1f]", " ", self.text[start : index + 40])
        pointer = " " * (index - start) + "^"
        error = TextError(f"{problem} (at character {index + 1})\n    {excerpt}\n    {pointer}")
        error.index = index
        return error

    @cached_property
    def closers(self) -> dict[int, int]:
        """Where each bracket closes, if it does."""
        found, opened = {}, []
        for match in re.finditer(r"[()\[\]{}]", self.text):
            if match[0] in "([{":
                opened.append(match.start())
                if len(opened) > limits.TEXT_NESTING:
                    raise self.error(match.start(), TOO_DEEP)
            elif opened:
                found[opened.pop()] = match.start()
        return found


TOO_DEEP = f"Brackets and powers may nest {limits.TEXT_NESTING} deep. Flatten it."
