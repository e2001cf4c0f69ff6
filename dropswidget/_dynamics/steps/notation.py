"""A sequence as text, such as "90x, 1/(2J), 180y[13C], grad 80"."""

import itertools
import json
import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ..._core import checks, limits
from ..._core.errors import DropsError, prefixed
from ..._core.units import count_of
from ..._inputs.text.read import read_real
from ..._inputs.text.spelling import Spelling
from ..._inputs.text.symbols import Values
from ..._inputs.text.tokens import SYMBOL_CURE
from ..system.model import Model
from . import gates, writing
from .basic import Delay, Evolve, Filter, Gate, Step, listed_steps
from .gate_steps import gate_step
from .gradients import Gradient
from .groups import Repeat, Together
from .pulses import Pulse
from .symbolic import SECONDS, doubt_radians, with_numbers

Known = Mapping[str, Step]
"""Steps that go by a name."""

_NUMBER = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_QUOTED = r'"(?:[^"\\]|\\.)*"'
_SPINS = r"(?:\s*\[(?P<spins>[^\[\]]*)\])?"
_BEFORE_BRACKET = re.compile(r"\s*(?=[(\[])")
_TIME = (
    rf"(?P<time>{_NUMBER})\s*(?P<unit>[muμn]?s)(?:ec)?\b"
    rf"|(?P<above>{_NUMBER})\s*/\s*(?P<open>\(\s*)?(?P<below>{_NUMBER})?\s*\*?\s*J"
    r"(?:_?(?P<a>\d)(?P<b>\d)\b|\((?P<c>\d+)\s*,\s*(?P<d>\d+)\)"
    r"|_?(?P<brace>[({])?(?-i:(?P<one>[A-Z][a-z]?),?(?P<other>[A-Z][a-z]?))(?(brace)[)}]))?"
    r"(?(open)\s*\))"
)
_ANGLE = r"(?P<round>\()?(?P<minus>-)?(?P<times>[1-9])?(?:pi|π)(?:/(?P<part>[1-9]\d?))?(?(round)\))"
_ANGLE += rf"|(?P<degrees>{_NUMBER})\s*(?:°|deg)?"
_PULSE = rf"(?:{_ANGLE})\s*_?(?:(?P<axis>[+-]?[xyz])\b|\((?P<phases>[^()]*)\)){_SPINS}"
_OPTION = (
    rf"for\s+(?:{_TIME})|(?P<key>amplitude|offset|sweep)\s*=\s*(?P<hertz>{_NUMBER})(?:\s*(?P<kilo>k?)Hz)?(?!\S)"
    r"|shape\s*=\s*(?:(?P<shape>[\w-]+)|\((?P<samples>[^()]*)\))"
    rf"|label\s*=\s*(?P<label>{_QUOTED})|decouple\s*\[(?P<decouple>[^\[\]]*)\]"
    rf"|spread\s*=\s*(?P<spread>{_NUMBER})(?!\S)|(?P<flag>isolated|saturate)"
)
_FORMS = (
    "Steps look like 90x, 180-y[2], 50ms, 1/(2J), grad 80, filter(2), CNOT[1,2], RY(pi/3)[1] "
    f"or repeat 8 (...). {SYMBOL_CURE}"
)
_DETAILS = "Spins go in square brackets, as in 90x[1H] or decouple[13C], and frequencies are in Hz."


def _normalised(text: str) -> str:
    """What stands in quotes is left as it is."""
    text = re.sub(f"({_QUOTED})|#.*", lambda match: match[1] or "", text)
    parts = re.split(f"({_QUOTED})", text)
    for index in range(0, len(parts), 2):
        part = re.sub("[¹²³⁴]J", " J", parts[index].replace("º", "°"))
        if power := re.search("[0-9.][⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", part):
            raise DropsError(f"Write the power in {power[0]} out, as in 1e3.")
        part = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹]+(?![A-Z⁰¹²³⁴⁵⁶⁷⁸⁹])", r"^\g<0>", part)
        # A long dash before a number joins steps, as in papers. Before an axis it is a minus.
        part = re.sub(r"(?<=[xyzs\])])[–—](?=[\d(])", ",", unicodedata.normalize("NFKC", part))
        parts[index] = re.sub("[−–—]", "-", part)
    return "".join(parts)


def _items(text: str) -> Iterator[str]:
    depth, start = 0, 0
    for match in re.finditer(rf"{_QUOTED}|[()\[\]]|[,;\n→]|->|(?<=\s)-(?=\s)", text):
        if match[0] in "()[]":
            depth += 1 if match[0] in "([" else -1
            if not 0 <= depth <= limits.TEXT_NESTING:
                break
        elif match[0] == "-" and not text[start : match.start()].strip():
            continue  # With no step before it, it would be a sign.
        elif depth == 0 and match[0][0] != '"':
            yield text[start : match.start()]
            start = match.end()
    if depth:
        raise DropsError(
            f"The brackets do not match, or go too deep, in {checks.brief(text[start:].strip())}."
        )
    yield text[start:]


def read_list(text: str) -> list[Any]:
    """Whole numbers, other numbers and names."""
    words = text.replace(",", " ").replace("°", " ").split()
    return [
        int(w) if re.fullmatch(r"[+-]?\d{1,15}", w) else float(w) if re.fullmatch(_NUMBER, w) else w
        for w in words
    ]


def _spins(text: str | None, model: Model) -> list[Any] | None:
    return None if text is None else [s for word in read_list(text) for s in model.called(word)]


def _coupling(match: re.Match[str], model: Model) -> float:
    if first := match["a"] or match["c"]:
        a, b = sorted(int(spin[:9]) for spin in (first, match["b"] or match["d"]))
        if not model.couplings.get((a, b)):
            raise DropsError(f"Spins {a} and {b} are not coupled, so J({a},{b}) gives no time.")
        return abs(model.couplings[a, b])
    couplings = dict(model.couplings)
    if match["one"]:
        ends = itertools.product(*map(model.spins_named, match.group("one", "other")))
        named = set(map(frozenset, ends))
        couplings = {pair: hertz for pair, hertz in couplings.items() if frozenset(pair) in named}
    sizes = {abs(hertz): pair for pair, hertz in couplings.items() if hertz}
    if not sizes:
        between = f" between {match['one']} and {match['other']}" if match["one"] else " J"
        raise DropsError(f"This system has no coupling{between}. Give a time, such as 50ms.")
    if len(sizes) > 1:
        names = " or ".join(f"J({a},{b})" for a, b in sizes.values())
        raise DropsError(f"This system has several couplings. Say which: {names}.")
    return next(iter(sizes))


def _seconds(match: re.Match[str], model: Model) -> float:
    if match["time"]:
        if match["unit"] not in SECONDS:
            raise DropsError(f"Write the unit in small letters, not as {match['unit']}.")
        return float(match["time"]) * SECONDS[match["unit"]]
    below = checks.real("The factor of J", float(match["below"] or 1), positive=True)
    return float(match["above"]) / (below * _coupling(match, model))


def _time(word: object, model: Model) -> float:
    if match := re.fullmatch(_TIME, str(word)):
        return _seconds(match, model)
    raise DropsError(f"{checks.brief(word)} is no time. Write its unit, as in 0s or 4us.")


def _unquoted(text: str) -> str:
    try:
        return str(json.loads(text, strict=False))
    except ValueError:
        raise DropsError("Within quotes, write a backslash twice.") from None


def _option(match: re.Match[str], model: Model) -> tuple[str, Any]:
    if match["key"]:
        return match["key"].lower(), float(match["hertz"]) * (1000 if match["kilo"] else 1)
    if match["shape"] or match["samples"] is not None:
        return "shape", match["shape"] or match["samples"].replace(",", " ").split()
    if match["label"]:
        return "label", _unquoted(match["label"])
    if match["decouple"] is not None:
        return "decouple", _spins(match["decouple"], model)
    if match["spread"]:
        return "spread", float(match["spread"])
    return (match["flag"].lower(), True) if match["flag"] else ("duration", _seconds(match, model))


def _options(rest: str, known: str, model: Model) -> dict[str, Any]:
    found: dict[str, Any] = {}
    while rest := rest.strip():
        if not (match := re.match(_OPTION, rest, re.IGNORECASE)):
            is_length = "duration" in known and re.match(_TIME, rest)
            cure = f', or write "for {is_length[0]}" for its length' if is_length else ""
            raise DropsError(
                f"{checks.brief(rest)} is left over. Put a comma between steps{cure}. {_DETAILS}"
            )
        name, value = _option(match, model)
        if name in found or name not in known.split():
            raise DropsError(f"{checks.brief(match[0])} does not belong here. Leave it out.")
        found[name], rest = value, rest[match.end() :]
    return found


def _gate(gate: gates.Named, rest: str, model: Model) -> Gate:
    """`rest` follows its name. Where no angle is due, round brackets may hold the spins too."""
    groups, closers, cursor = list[str](), Spelling(rest).closers, 0
    while len(groups) <= bool(gate.n_angles) and (gap := _BEFORE_BRACKET.match(rest, cursor)):
        cursor = closers[gap.end()] + 1
        groups.append(rest[gap.end() : cursor])
    angles = list(_items(groups.pop(0)[1:-1])) if gate.n_angles and rest.lstrip()[:1] == "(" else []
    example = gate._replace(angles=(math.pi / 2,) * gate.n_angles).text
    example += writing.spins(tuple(range(1, gate.n_spins + 1)))
    if len(angles) != gate.n_angles:
        needed = count_of(gate.n_angles, "angle")
        raise DropsError(f"{gate.name} takes {needed} in radians, or with °, as in {example}.")
    spins = _spins(groups[0][1:-1] if groups else None, model)
    if len(model.positions(spins)) != gate.n_spins:
        raise DropsError(f"{gate.name} acts on {gate.n_spins} spin(s), as in {example}.")
    radians = tuple(read_real(re.sub(r"(?i)deg(?:rees)?", "°", angle)) for angle in angles)
    for angle, value in zip(angles, radians, strict=True):
        doubt_radians(angle, value)
    return gate_step(
        gate._replace(angles=radians), spins, **_options(rest[cursor:], "duration", model)
    )


def _step(item: str, model: Model, known: Known, values: Values) -> Step:
    def starts(pattern: str) -> re.Match[str] | None:
        return re.match(pattern, item, re.IGNORECASE)

    def options(match: re.Match[str], names: str) -> dict[str, Any]:
        return _options(item[match.end() :], names, model)

    if m := starts(_TIME):
        return Delay(_seconds(m, model), **options(m, "decouple saturate"))
    if m := starts(_PULSE):
        turn = (-180 if m["minus"] else 180) * int(m["times"] or 1) / int(m["part"] or 1)
        angle = float(m["degrees"] or turn)
        more = options(m, "duration amplitude offset sweep shape spread isolated")
        return Pulse(angle, m["axis"] or read_list(m["phases"]), _spins(m["spins"], model), **more)
    if m := starts(rf"g(?:rad(?:ient)?)?\s*({_NUMBER})\s*%?"):
        return Gradient(float(m[1]), **options(m, "duration"))
    if m := starts(r"filter\s*\(([^()]*)\)$"):
        return Filter(read_list(re.sub(r"±\s*(\d+)", r"\1 -\1", m[1])))
    if m := starts(r"(?s)repeat\s*(\d{1,15})\s*\((.*)\)$"):
        return Repeat(_steps(m[2], model, known, values), int(m[1]))
    if m := starts(r"(?s)together\s*(?:starts\s*=\s*\(([^()]*)\)\s*)?\((.*)\)$"):
        times = None if m[1] is None else [_time(word, model) for word in read_list(m[1])]
        return Together(_steps(m[2], model, known, values), starts=times)
    if m := starts(rf"evolve\s*({_QUOTED})"):
        more = options(m, "duration label")
        if "duration" not in more:
            raise DropsError('It needs a time, such as "for 50ms".')
        return Evolve(_unquoted(m[1]), **more)
    if m := starts(rf"gate\s*({_QUOTED}){_SPINS}"):
        return Gate(_unquoted(m[1]), _spins(m["spins"], model), **options(m, "duration label"))
    if (m := starts(gates.NAME)) and (gate := gates.named(m[0])):
        return _gate(gate, item[m.end() :], model)
    if re.fullmatch(rf"{_NUMBER}\s*°?{_SPINS}", item):
        raise DropsError("A pulse needs a phase, as in 90x, and a delay a unit, as in 1.5ms.")
    raise DropsError(f"This is no step. {_FORMS}")


def _with_symbols(item: str, model: Model, known: Known, values: Values) -> Step:
    step = _step(plain := with_numbers(item, values), model, known, values)
    if plain != item or any(part._symbolic for part in step._arguments.get("steps", ())):
        step._symbolic = item
    return step


def _steps(text: str, model: Model, known: Known, values: Values) -> tuple[Step, ...]:
    steps = []
    items = checks.listed("steps", filter(None, map(str.strip, _items(text))), limits.STEPS)
    for number, item in enumerate(items, 1):
        with prefixed(f"In step {number}, {checks.brief(item)}"):
            steps.append(known.get(item) or _with_symbols(item, model, known, values))
    for (a, first), (b, second) in itertools.pairwise(zip(items, steps, strict=True)):
        are_delays = isinstance(first, Delay) and isinstance(second, Delay)
        is_symbolic = are_delays and (first._symbolic or second._symbolic)
        if is_symbolic and re.search(rf"{re.escape(a)}\s+-\s+{re.escape(b)}", text):
            raise DropsError(f"Write ({a} - {b}) for a difference, or {a}, {b} for two delays.")
    return tuple(steps)


def read_steps(
    steps: Any, model: Model, known: Known | None = None, values: Values | None = None
) -> tuple[Step, ...]:
    """Read a sequence from text, from steps, or from a list of both."""
    if isinstance(steps, list | tuple) and any(isinstance(item, str) for item in steps):
        items = checks.listed("steps", steps, limits.STEPS)
        parts = (read_steps(x if isinstance(x, str) else [x], model, known, values) for x in items)
        return listed_steps(itertools.chain.from_iterable(parts))
    if not isinstance(steps, str):
        return tuple(step._fitted(model) for step in listed_steps(steps))
    checks.integer("The length of a sequence's text", len(steps), 0, limits.TEXT_LENGTH)
    return _steps(_normalised(steps), model, known or {}, values or {})


def with_values(steps: Iterable[Step], model: Model, values: Values) -> tuple[Step, ...]:
    """For other values of the parameters. A step that they do not change stays the same object."""

    def renewed(step: Step) -> Step:
        (new,) = read_steps(step._symbolic, model, None, values)
        return step if new.to_text() == step.to_text() else new

    return tuple(renewed(step) if step._symbolic else step for step in steps)
