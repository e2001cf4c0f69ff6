"""Relations, such as "d4 = 1s/(cnst2*4)", as trees."""

import re
from collections.abc import Callable
from typing import NamedTuple

from .._core import checks, limits
from .._core.errors import DropsError
from .quantities import FUNCTIONS, LITERAL, Quantity, applied, literal

NAME = r"[A-Za-z_]\w*(?:\.(?:idx|len|max))?"
_TOKEN = rf"{LITERAL}|{NAME}|[-+*/<>=!]=|&&|\|\||\S"
_LEVELS = ("||", "&&", "== !=", "< > <= >=", "+ -", "* / %")
_BINDING = {sign: level for level, signs in enumerate(_LEVELS) for sign in signs.split()}
_MOST_TOKENS = 400


class Name(NamedTuple):
    name: str
    place: "Tree | None" = None


class Call(NamedTuple):
    function: str
    arguments: tuple["Tree", ...]


Tree = Quantity | Name | Call


class Assignment(NamedTuple):
    name: str
    value: Tree


class Choice(NamedTuple):
    condition: Tree
    then: tuple["Assignment | Choice", ...]
    otherwise: tuple["Assignment | Choice", ...]


Relation = tuple[Assignment | Choice, ...]


class _Parser:
    def __init__(self, text: str) -> None:
        tokens = (match[0] for match in re.finditer(_TOKEN, text))
        self._tokens = list(checks.listed("A relation", tokens, _MOST_TOKENS))[::-1]

    @property
    def next(self) -> str:
        return self._tokens[-1] if self._tokens else ""

    def skips(self, token: str) -> bool:
        return self.next == token and bool(self._tokens.pop())

    def expect(self, token: str) -> None:
        if self.next != token:
            raise self._unexpected(repr(token) if token else "the end")
        self._tokens[-1:] = []

    def _unexpected(self, wanted: str) -> DropsError:
        found = checks.brief(self.next) if self.next else "the end"
        return DropsError(f"This relation has {found} where {wanted} should be.")

    def _name(self, wanted: str) -> str:
        if not re.fullmatch(NAME, self.next):
            raise self._unexpected(wanted)
        return self._tokens.pop()

    def _factor(self, depth: int) -> Tree:
        checks.integer("The depth of a relation", depth, 0, limits.TEXT_NESTING)
        if self.next in ("-", "+", "!"):
            return Call(self._tokens.pop(), (self._factor(depth + 1),))
        if (number := literal(self.next)) is not None:
            self._tokens.pop()
            return applied("+", number)
        if self.skips("("):
            return self._closed(")", depth)
        name = self._name("a number or a name")
        if not self.skips("("):
            return Name(name, self._closed("]", depth) if self.skips("[") else None)
        if name not in FUNCTIONS:
            raise DropsError(f"The function {checks.brief(name)} is not known.")
        ends = [","] * (FUNCTIONS[name] - 1) + [")"]
        return Call(name, tuple(self._closed(end, depth) for end in ends))

    def _closed(self, end: str, depth: int) -> Tree:
        inner = self.expression(depth=depth + 1)
        self.expect(end)
        return inner

    def expression(self, level: int = 0, depth: int = 0) -> Tree:
        left = self._factor(depth)
        while _BINDING.get(self.next, -1) >= level:
            sign = self._tokens.pop()
            left = Call(sign, (left, self.expression(_BINDING[sign] + 1, depth + 1)))
        return left

    def statements(self, end: str) -> Relation:
        found: Relation = ()
        while self.next not in (end, ""):
            found += self._statement()
        self.expect(end)
        return found

    def _statement(self) -> Relation:
        if self.skips(";"):
            return ()
        if self.skips("{"):
            return self.statements("}")
        if self.skips("if"):
            self.expect("(")
            condition, then = self._closed(")", 0), self._statement()
            return (Choice(condition, then, self._statement() if self.skips("else") else ()),)
        name = self._name("a name")
        if (sign := self.next) not in ("=", "+=", "-=", "*=", "/="):
            raise self._unexpected("'='")
        self._tokens.pop()
        value = self.expression()
        if self.next not in ("", "}"):
            self.expect(";")
        return (Assignment(name, value if sign == "=" else Call(sign[0], (Name(name), value))),)


def parse_expression(text: str) -> Tree:
    parser = _Parser(text)
    tree = parser.expression()
    parser.expect("")
    return tree


def parse_relation(text: str) -> Relation:
    return _Parser(text).statements("")


def evaluated(tree: Tree, look_up: Callable[[str, Quantity | None], Quantity]) -> Quantity:
    if isinstance(tree, Quantity):
        return tree
    if isinstance(tree, Name):
        return look_up(tree.name, None if tree.place is None else evaluated(tree.place, look_up))
    if tree.function in ("&&", "||"):
        first = evaluated(tree.arguments[0], look_up)
        is_decided = bool(first.value) == (tree.function == "||")
        last = first if is_decided else evaluated(tree.arguments[1], look_up)
        return Quantity(float(bool(last.value)), 0, first.doubts | last.doubts)
    return applied(tree.function, *[evaluated(part, look_up) for part in tree.arguments])
