"""The preprocessor: comments, includes, macros and #ifdef."""

import re
from collections.abc import Iterator
from contextlib import AbstractContextManager
from typing import NamedTuple

from .._core import checks, limits
from .._core.errors import DropsError, prefixed
from .expressions import evaluated, parse_expression
from .folders import Folders, text_of
from .quantities import Quantity

_BUILT_IN = ("Avance.incl", "Grad.incl", "Delay.incl", "De.incl")
_MOST_NESTED = 16
_LONGEST_LINE = 10_000
_WORD = r"[A-Za-z_]\w*"


class Line(NamedTuple):
    file: str
    number: int
    text: str

    def __str__(self) -> str:
        return f"{self.file}, line {self.number}"

    @property
    def blamed(self) -> AbstractContextManager[None]:
        return prefixed(f"In {self}, {self.text[:60]!r}")


def _without_blocks(file: str, text: str) -> str:
    """Line numbers stay. As in C's preprocessor, a block may open within a ; comment."""
    kept, at = [], 0
    while (start := text.find("/*", at)) >= 0:
        if (stop := text.find("*/", start + 2)) < 0:
            if ";" in text[text.rfind("\n", 0, start) + 1 : start]:
                break
            number = text.count("\n", 0, start) + 1
            raise DropsError(f"In {file}, line {number}: this comment is never closed by */.")
        kept += [text[at:start], " ", "\n" * text.count("\n", start, stop)]
        at = stop + 2
    return "".join([*kept, text[at:]])


def _lines(file: str, text: str) -> Iterator[Line]:
    """Without comments. A relation, or a line that ends in a backslash, goes on in the next."""
    held, first = "", 0
    for number, raw in enumerate(_without_blocks(file, text).split("\n"), 1):
        line = Line(file, first or number, f"{held} {raw}".strip())
        if len(line.text) > _LONGEST_LINE:
            raise DropsError(f"In {line}: this line is too long, or a quotation mark is missing.")
        code = re.match(r'(?:[^";]|"[^"]*")*', line.text)
        assert code is not None
        is_open = line.text[code.end() :].startswith('"')
        if is_open or code[0].endswith("\\"):
            held, first = line.text if is_open else code[0][:-1], line.number
            continue
        held, first = "", 0
        if code[0].strip():
            yield line._replace(text=code[0].strip())
    if held:
        raise DropsError(f"In {file}, line {first}: a quotation mark is never closed.")


class _Macro(NamedTuple):
    parameters: list[str] | None
    body: str


class Preprocessor:
    def __init__(self, folders: Folders, options: str) -> None:
        self._folders, self._macros, self._left = folders, dict[str, _Macro](), limits.PROGRAM_LINES
        for name, value in re.findall(rf"-D\s*({_WORD})(?:=(\S*))?", options):
            self._macros[name] = _Macro(None, value or "1")

    def _expanded(self, text: str, active: tuple[str, ...] = ()) -> str:
        def one(match: re.Match[str]) -> str:
            name, call = match[1], match[2] or ""
            macro = self._macros.get(name)
            if macro is None or name in active or (macro.parameters is not None and not call):
                return name + (call and self._expanded(call, active))
            self._spend()
            if macro.parameters is None:
                return self._expanded(macro.body, (*active, name)) + self._expanded(call, active)
            given = [part.strip() for part in call[1:-1].split(",") if part.strip()]
            if len(given) != len(macro.parameters):
                raise DropsError(f"The macro {name} takes {len(macro.parameters)} argument(s).")
            values = dict(zip(macro.parameters, given, strict=True))
            body = re.sub(_WORD, lambda word: values.get(word[0], word[0]), macro.body)
            return self._expanded(body, (*active, name))

        if len(active) > _MOST_NESTED or len(text) > _LONGEST_LINE:
            raise DropsError("Its macros grow too long, or nest too deep.")
        return re.sub(rf"\b({_WORD})(\([^()]*\))?", one, text) if self._macros else text

    def _spend(self) -> None:
        self._left -= 1
        if self._left < 0:
            raise DropsError(f"A program may have {limits.PROGRAM_LINES:,} lines and macros.")

    def _holds(self, word: str, rest: str) -> bool:
        if word in ("ifdef", "ifndef"):
            if not re.fullmatch(_WORD, rest):
                raise DropsError(f"#{word} takes one name.")
            return (rest in self._macros) == (word == "ifdef")
        pattern = rf"defined\s*(?:\(\s*({_WORD})\s*\)|({_WORD}))"
        rest = re.sub(pattern, lambda m: str(int((m[1] or m[2]) in self._macros)), rest)
        return bool(evaluated(parse_expression(self._expanded(rest)), lambda *_: Quantity(0)).value)

    def _included(self, rest: str, depth: int) -> list[Line]:
        if not (match := re.fullmatch(r'<([^<>]+)>|"([^"]+)"', rest)):
            raise DropsError("Write #include <name>.")
        if (name := match[1] or match[2]) in _BUILT_IN:
            return []
        if (path := self._folders.find(name)) is None:
            raise DropsError(f"{checks.brief(name)} was not found. Add its folder to folders=.")
        checks.integer("The depth of includes", depth + 1, 0, _MOST_NESTED)
        return self.lines(path.name, text_of(path), depth + 1)

    def _obeyed(self, word: str, rest: str, depth: int) -> list[Line]:
        if word == "include":
            return self._included(rest, depth)
        if word == "define" and (match := re.match(rf"({_WORD})(?:\(([^()]*)\))?(.*)", rest)):
            names = None if match[2] is None else match[2].replace(",", " ").split()
            self._macros[match[1]] = _Macro(names, match[3].strip().replace("\\n", "\n"))
        elif word == "undef":
            self._macros.pop(rest, None)
        elif not (word.isdecimal() or word == "line"):  # Those mark where a line came from.
            raise DropsError("This directive is not understood.")
        return []

    def lines(self, file: str, text: str, depth: int = 0) -> list[Line]:
        found: list[Line] = []
        branches: list[tuple[bool, bool, Line]] = []
        """For each open #if: whether this branch counts, whether one has, and where it began."""
        for line in _lines(file, text):
            directive = re.match(r"#\s*(\w*)\s*(.*)", line.text)
            word, rest = directive.groups() if directive else ("", "")
            with line.blamed:
                self._spend()
                is_on = all(branch[0] for branch in branches)
                if word in ("if", "ifdef", "ifndef"):
                    checks.integer("The depth of #if", len(branches), 0, limits.TEXT_NESTING)
                    holds = is_on and self._holds(word, rest)
                    branches.append((holds, holds or not is_on, line))
                elif word in ("else", "elif", "endif"):
                    if not branches:
                        raise DropsError(f"#{word} has no #if before it.")
                    _, is_done, began = branches.pop()
                    holds = not is_done and (word != "elif" or self._holds(word, rest))
                    branches += [] if word == "endif" else [(holds, is_done or holds, began)]
                elif is_on and directive:
                    found += self._obeyed(word, rest, depth)
                elif is_on:
                    parts = self._expanded(line.text).split("\n")
                    found += [line._replace(text=part.strip()) for part in parts if part.strip()]
        if branches:
            raise DropsError(f"In {branches[-1][2]}: this #if has no #endif.")
        return found
