"""The pulses, delays and actions on one line of a program."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from .._core import checks, limits
from .._core.errors import DropsError
from .expressions import Tree, parse_expression
from .quantities import LITERAL, NUMBER

_ATOM = rf"(?:{NUMBER}[ums]?[sp]?|[A-Za-z_]\w*(?:\[[^\[\]]*\])?)"
_FACTORS = rf"(?:\s*\*\s*-?{_ATOM})*"
FREQUENCY_UNIT = r"(?:sfo|bf)\s+(?:hz|ppm)"
_CHANNEL = r"(?::f(?P<channel>[1-8]))?"
_END = r"(?![\w:.*^|\[=])"
_IDLE = (
    r"(?:wr|if|rf|df)\s*#\s*\d+|z[ed]|st0?|dccorr|baseopt_echo|ctrlgrad\s+\d+|eoscnp"
    r"|set(?:nmr|rtp)\d+(?:[|^]\d+)+|(?:UN)?BLKGRA(?:D|MP)|LOCK(?:H|DEC)_(?:ON|OFF)|H2_(?:PULSE|LOCK)"
    r"|(?:reset|DWELL_GEN)(?::f[1-8])+"
)
"""These have no effect on the spins."""
PHASES = ("phase", "degrees")
_ACTIONS = {
    "idle": _IDLE,
    "phase": r"(?P<name>ph\d+)(?P<value>(?::r)?\^?)",
    "degrees": rf"ph\s*=\s*(?P<tree>-?{_ATOM})",
    "power": rf"(?P<name>pl\d+){_CHANNEL}",
    "decouple": rf"cpd(?:s|ng|ngs)?\d{_CHANNEL}",
    "cw": rf"cw{_CHANNEL}",
    "off": rf"do{_CHANNEL}",
    "frequency": rf"fq\s*=\s*(?P<tree>-?{_ATOM})\s*(?:\((?P<value>{FREQUENCY_UNIT})\))?{_CHANNEL}",
    "gron": rf"gron(?P<name>\d+)(?P<value>{_FACTORS})",
    "groff": r"groff",
    "pointer": r"(?P<value>[idr])pp(?P<name>\d+|all)",
    "set_phase": rf"ip(?P<name>\d+)\s*\+\s*(?P<tree>{_ATOM})",
    "step_phase": rf"(?P<value>[idr])p(?P<name>\d+)(?:\s*\*\s*(?P<tree>-?{_ATOM}))?",
    "step_value": r"(?P<value>[idr])(?P<name>(?:d|u|pu)\d+)",
    "step_list": r"(?P<value>[idr])(?:grad\s+|(?=v[dpc]\b))(?P<name>\w+)",
    "move_list": r"(?P<name>\w+)\.(?P<value>inc|dec|res)",
    "set_list": rf"setgrad\s+(?P<name>\w+)(?:\s*\+\s*(?P<tree>{_ATOM}))?",
    "next_scan": r"eosc",
}
_TIMED = (
    rf"(?P<name>{LITERAL}|[A-Za-z_]\w*)(?P<place>\[[^\[\]]*\])?(?P<next>\^)?(?P<factors>{_FACTORS})"
    rf"(?P<suffixes>(?::(?:f[1-8]|sp\d+|gp\d+{_FACTORS}|r))*)"
)


class Action(NamedTuple):
    kind: str
    name: str = ""
    value: str = ""
    tree: Tree | None = None
    channel: int | None = None


@dataclass
class Item:
    """A delay or a pulse, and what happens at its start. With no length, only the latter."""

    name: str = ""
    length: Tree | None = None
    is_pulse: bool = False
    channel: int | None = None
    shape: str = ""
    gradient: Action | None = None
    actions: list[Action] = field(default_factory=list)


@dataclass
class Group:
    """Items that follow each other, or groups that run side by side."""

    items: list[Item] = field(default_factory=list)
    groups: list["Group"] = field(default_factory=list)
    share: float = 0.0
    """How much of the spare time comes before each shorter group."""
    channel: int | None = None

    @property
    def has_pulse(self) -> bool:
        return any(item.is_pulse for item in self.items) or any(g.has_pulse for g in self.groups)


def _gradient(kind: str, number: str, factors: str) -> Action:
    return Action(kind, number, tree=parse_expression(f"gpz{number}{factors}"))


def read_action(text: str, at: int = 0) -> tuple[Action, int] | None:
    for kind, pattern in _ACTIONS.items():
        if match := re.compile(f"(?:{pattern}){_END}").match(text, at):
            part = match.groupdict().get
            if kind == "gron":
                return _gradient(kind, match["name"], match["value"]), match.end()
            tree, channel = part("tree"), part("channel")
            action = Action(kind, part("name") or "", " ".join((part("value") or "").split()))
            return action._replace(
                tree=parse_expression(tree) if tree else None,
                channel=int(channel) if channel else None,
            ), match.end()
    return None


class _Reader:
    def __init__(self, text: str, kind_of: Callable[[str], str]) -> None:
        self._text, self._at, self._kind_of = text, 0, kind_of

    def _takes(self, pattern: str) -> re.Match[str] | None:
        if match := re.compile(pattern).match(self._text, self._at):
            self._at = match.end()
        return match

    def _refusal(self) -> DropsError:
        word = re.split(r"\s", self._text[self._at :])[0]
        return DropsError(f"{checks.brief(word)} is not understood.")

    def _timed(self) -> Item | Action:
        refusal = self._refusal()
        if not (match := self._takes(_TIMED + _END)):
            raise refusal
        name, suffixes = match["name"], match["suffixes"]
        kind = self._kind_of(name).removeprefix("list ")
        if name[0] in "0123456789.":
            kind = "pulse" if name.endswith("p") else "delay" if name[-1] in "ums" else ""
        channel = int(found[1]) if (found := re.search(r":f(\d)", suffixes)) else None
        if kind in ("power", "frequency") and match[0] == f"{name}:f{channel}":
            return Action(f"listed_{kind}", name, channel=channel)
        shape, gradient = re.search(r":sp(\d+)", suffixes), re.search(r":gp(\d+)([^:]*)", suffixes)
        is_odd = suffixes.count(":") > 2 or (gradient and suffixes.count(":") > 1)
        if kind not in ("pulse", "delay") or (suffixes and kind == "delay") or is_odd:
            raise refusal
        return Item(
            name + re.sub(r"\s", "", match["factors"]),
            parse_expression(name + (match["place"] or "") + match["factors"]),
            kind == "pulse" and not gradient,
            channel,
            shape[1] if shape else "",
            _gradient("gp", gradient[1], gradient[2]) if gradient else None,
            [Action("move_list", name, "inc")] if match["next"] else [],
        )

    def group(self, depth: int = 0) -> Group:
        checks.integer("The depth of brackets", depth, 0, limits.TEXT_NESTING)
        align = self._takes(r"\s*(center|ralign|lalign)\b") if depth else None
        group = Group(share={"center": 0.5, "ralign": 1.0}.get(align[1] if align else "", 0.0))
        while not self._takes(r"\s*\)" if depth else r"\s*$"):
            if self._takes(r"\s*$"):
                raise DropsError("A bracket is never closed.")
            if self._takes(r"\s*\("):
                group.groups.append(inner := self.group(depth + 1))
                suffix = self._takes(rf":f([1-8]){_END}")
                inner.channel = int(suffix[1]) if suffix else None
                continue
            self._takes(r"\s*")
            found = read_action(self._text, self._at)
            part, self._at = found or (self._timed(), self._at)
            if isinstance(part, Item):
                group.items.append(part)
            else:
                group.items = group.items or [Item()]
                group.items[-1].actions.append(part)
        if any(item.length for item in group.items) and (group.groups or align):
            raise DropsError(
                "A pulse or delay beside brackets could run before them or with them. Put it in "
                "brackets, or on a line of its own."
            )
        if group.groups and any(a.kind in PHASES for item in group.items for a in item.actions):
            raise DropsError("A phase beside brackets belongs to no pulse. Put it inside them.")
        return group


def read_trains(text: str, kind_of: Callable[[str], str]) -> Group:
    return _Reader(text, kind_of).group()
