"""The clauses of mc, which step the indirect dimensions."""

import re
from typing import NamedTuple

from .._core import checks
from .._core.errors import DropsError
from .expressions import parse_expression
from .trains import Action, read_action

_INSIDE = r"(?:[^()]|\([^()]*\))*"
_KINDS = {"calph": "turn_phase", "caldel": "add", "calclc": "add", "calclist": "add_index"}


class Clause(NamedTuple):
    dimension: int
    kind: str
    """The kind is QF, PH, EA or I."""
    each: list[Action]
    """These actions run after every increment."""
    second: list[Action]
    """These run after every other increment, once its quadrature partner is done."""


def _actions(text: str) -> list[Action]:
    found = []
    for part in filter(None, map(str.strip, text.split("&"))):
        call = re.fullmatch(r"(cal\w+)\s*\(\s*(\w+)\s*(?:,(.*))?\)", part)
        part = re.sub(r"^exec\s*\((.*)\)$", r"\1", part)
        plain = read_action(part)
        if call and call[1] in ("calgrad", "calclist") and not call[3]:
            found.append(Action("move_list", call[2], "inc"))
        elif call and call[1] in _KINDS and call[3]:
            found.append(Action(_KINDS[call[1]], call[2], tree=parse_expression(call[3])))
        elif plain and plain[1] == len(part):
            found.append(plain[0])
        else:
            raise DropsError(f"{checks.brief(part)} is not understood in an mc statement.")
    return found


def read_clauses(text: str) -> list[Clause]:
    clauses = []
    while text := text.strip():
        if not (match := re.match(rf"F(?:0|([1-4])(QF|PH|EA|I))\s*\(({_INSIDE})\)", text)):
            raise DropsError(f"{checks.brief(text)} is no clause of mc, such as F1QF(id0).")
        parts, text = re.split(r",(?![^()]*\))", match[3]), text[match.end() :]
        if match[2] == "I":
            clauses.append(Clause(int(match[1]), "I", [], []))
        elif len(parts) != (2 if match[2] in ("PH", "EA") else 1):
            raise DropsError(f"{checks.brief(match[0])} has the wrong number of parts.")
        elif match[1]:
            each, second = [*map(_actions, parts), []][:2]
            clauses.append(Clause(int(match[1]), match[2], each, second))
        else:
            _actions(parts[0])
    return clauses
