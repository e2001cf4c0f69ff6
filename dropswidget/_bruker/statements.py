"""A program's lines, as instructions."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .._core import checks, limits
from .._core.errors import DropsError
from .cycles import Cycle, read_cycle
from .expressions import Name, Relation, parse_expression, parse_relation
from .increments import read_clauses
from .parameters import kind_of
from .source import Line
from .trains import read_trains

_LABEL = r"(?:(\d+)(?:\s+|$)|([A-Za-z_]\w*)\s*,\s*)"
_LISTS = "delay|pulse|loopcounter|gradient|frequency|power"
_TRAIN = r"[()]|(?:center|ralign|lalign)\b"
_CLAUSE = r"F\d\w*\s*\("


class Instruction(NamedTuple):
    kind: str
    """relate, play, jump, loop, acquire, scans, increment, print or exit."""
    line: Line
    target: str = ""
    what: Any = None


@dataclass
class Listing:
    header: list[tuple[Relation, Line]] = field(default_factory=list)
    body: list[Instruction] = field(default_factory=list)
    labels: dict[str, int] = field(default_factory=dict)
    cycles: dict[str, Cycle] = field(default_factory=dict)
    declared: dict[str, str] = field(default_factory=lambda: {"EA": "list gradient"})
    lists: dict[str, str] = field(default_factory=dict)
    order: str = "321"
    """Of the dimensions, from the fastest."""
    words: set[str] = field(default_factory=set)

    def kind(self, name: str) -> str:
        return kind_of(name, self.declared)


def _joined(lines: list[Line]) -> Iterator[Line]:
    """Phase programs, lists, brackets and mc statements may go on in the next lines."""
    parts: list[Line] = []
    opened = 0
    for line in [*lines, None]:
        first = parts[0].text if parts else ""
        is_more = line is not None and (
            (opened > 0 and re.match(r"define\b|.*\bmc\b", first))
            or (re.match(r"ph\d+\s*=", first) and re.fullmatch(r"[\d\s.{}*^]+", line.text))
            or (opened > 0 and re.match(rf"{_LABEL}?\(", first) and re.match(_TRAIN, line.text))
            or (re.search(r"\bmc\b", first) and re.match(_CLAUSE, line.text))
        )
        if parts and not is_more:
            yield parts[0]._replace(text=" ".join(part.text for part in parts))
            parts, opened = [], 0
        if line is not None:
            parts.append(line)
            opened += sum(map(line.text.count, "({")) - sum(map(line.text.count, ")}"))


class _Reader:
    def __init__(self) -> None:
        self.listing = Listing()
        self._blocks: list[tuple[str, Line]] = []
        """Of each open if or else: the label that ends it."""
        self._closed, self._wants_brace, self._count = "", False, 0

    def _add(self, kind: str, line: Line, target: str = "", what: Any = None) -> None:
        self.listing.body.append(Instruction(kind, line, target, what))

    def _open(self, line: Line, condition: Any) -> None:
        self._count += 1
        self._add("jump", line, f" {self._count}", condition)
        self._blocks.append((f" {self._count}", line))
        self._wants_brace = True

    def _declares(self, text: str) -> bool:
        listing = self.listing
        if match := re.fullmatch(r"define\s+(delay|pulse|loopcounter)\s+([A-Za-z_]\w*)", text):
            listing.declared[match[2]] = match[1]
        elif match := re.fullmatch(
            rf"define\s+list\s*<\s*({_LISTS})\s*>\s*([A-Za-z_]\w*)\s*=\s*(\{{.*\}}|<[^<>]+>)", text
        ):
            listing.declared[match[2]], listing.lists[match[2]] = f"list {match[1]}", match[3]
        elif match := re.fullmatch(r"aqseq\s+(\d{3,4})", text):
            listing.order = match[1]
        elif match := re.fullmatch(r"(ph\d+)\s*=(.*)", text):
            if match[1] in listing.cycles:
                raise DropsError(f"{match[1]} is defined twice.")
            listing.cycles[match[1]] = read_cycle(match[2], listing.cycles)
        return bool(
            match or re.fullmatch(r"prosol\s+relations\s*=\s*<\w+>|dccorr|baseopt_echo", text)
        )

    def _structure(self, line: Line, text: str) -> str:
        """Takes if, else and their braces from the start, and gives the rest."""
        labels = self.listing.labels
        while match := re.match(r'([{}]|else\b|if\s*"([^"]*)"(?!\s*goto\b))\s*', text):
            word, text, closed, self._closed = match[1], text[match.end() :], self._closed, ""
            if (word == "{") != self._wants_brace:
                break
            self._wants_brace = False
            if word == "}" and self._blocks:
                self._closed = self._blocks.pop()[0]
                labels[self._closed] = len(self.listing.body)
            elif word == "else" and closed:
                self._open(line, None)
                labels[closed] = len(self.listing.body)
            elif match[2] is not None:
                self._open(line, parse_expression(f"!({match[2]})"))
            elif word != "{":
                break
        else:
            if not (text and self._wants_brace):
                return text
        raise DropsError('Write if "..." { ... } else { ... }, with both braces.')

    def _statement(self, line: Line, text: str) -> None:
        def play(rest: str) -> None:
            self._add("play", line, what=read_trains(rest, self.listing.kind))

        if match := re.fullmatch(r'"([^"]*)"', text):
            relation = parse_relation(match[1])
            if self.listing.body or self.listing.labels:
                self._add("relate", line, what=relation)
            else:
                self.listing.header.append((relation, line))
        elif match := re.fullmatch(r'(?:if\s*"([^"]*)"\s*)?goto\s+(\w+)', text):
            self._add("jump", line, match[2], parse_expression(match[1]) if match[1] else None)
        elif match := re.fullmatch(r"lo\s+to\s+(\w+)\s+times\s+(\S+)", text):
            kind = "scans" if match[2] == "ns" else "loop"
            self._add(kind, line, match[1], parse_expression(match[2]))
        elif match := re.fullmatch(r"(?:go\s*=\s*(\w+)|gosc(np)?\b)(.*)", text):
            self._add("acquire", line, what=read_trains(f"de {match[3]}", self.listing.kind))
            if not match[2]:
                play("eosc")
            if match[1]:
                self._add("scans", line, match[1], Name("ns"))
        elif match := re.fullmatch(r"ACQ_START\s*\(\s*(ph\d+)\s*,\s*(ph\d+)\s*\)", text):
            self._add("acquire", line, what=read_trains(f"de {match[1]} {match[2]}", kind_of))
        elif match := re.fullmatch(r"rcyc\s*=\s*(\w+)", text):
            play("eosc")
            self._add("scans", line, match[1], Name("ns"))
        elif match := re.fullmatch(r"(.*?)\bmc\s*#\s*\d+\s+to\s+(\w+)(.*)", text):
            play(match[1])
            self._add("increment", line, match[2], read_clauses(match[3]))
        elif match := re.fullmatch(r'print\s*"([^"]*)"', text):
            self._add("print", line, what=match[1])
        elif text == "exit":
            self._add("exit", line)
        else:
            play(text)

    def take(self, line: Line) -> None:
        if self._declares(text := line.text):
            return
        if label := re.match(_LABEL, text):
            if (name := label[1] or label[2]) in self.listing.labels:
                raise DropsError(f"The label {name} is used twice.")
            self.listing.labels[name], text = len(self.listing.body), text[label.end() :]
        if text := self._structure(line, text):
            self._closed = ""
            self._statement(line, text)

    def finish(self, file: str) -> Listing:
        if self._blocks:
            raise DropsError(f"In {self._blocks[-1][1]}: this brace is never closed.")
        for instruction in self.listing.body:
            if instruction.target and instruction.target not in self.listing.labels:
                with instruction.line.blamed:
                    raise DropsError(f"There is no label {instruction.target}.")
        if not any(instruction.kind == "acquire" for instruction in self.listing.body):
            raise DropsError(f"{file} has no go=, so it is no pulse program that acquires.")
        return self.listing


def read_listing(file: str, lines: list[Line]) -> Listing:
    reader = _Reader()
    for line in _joined(lines):
        with line.blamed:
            checks.integer("The length of a statement", len(line.text), 0, limits.PROGRAM_LINES)
            reader.take(line)
        reader.listing.words.update(re.findall(r"[A-Za-z_]\w*", line.text))
    return reader.finish(file)
