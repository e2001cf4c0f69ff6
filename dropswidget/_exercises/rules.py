"""Which steps an answer may use, and how many."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

from .._core import checks
from .._core.errors import DropsError, prefixed, suggestion
from .._core.units import count_of, with_prefix
from .._dynamics.steps.basic import Delay, Filter, Gate, Step
from .._dynamics.steps.gates import named
from .._dynamics.steps.gradients import Gradient
from .._dynamics.steps.groups import Repeat, Together
from .._dynamics.steps.notation import read_steps
from .._dynamics.steps.phases import axis_of
from .._dynamics.steps.pulses import Pulse
from .._dynamics.system.model import Model
from .._editor.palette import GATES, delay_offers, gate_offers, gradient_offers, pulse_offers
from .._inputs.text.symbols import Values
from .._view.wire import Offer, Usage
from .quantities import quantities_in

_TIME_DIGITS = 6
"""A student who types the stated limit must be within it."""
KINDS: dict[str, type[Step]] = {
    "pulses": Pulse,
    "delays": Delay,
    "gradients": Gradient,
    "filters": Filter,
    "gates": Gate,
}
_ROWS = {Pulse: "Pulse", Gate: "Gate"}


def _plain_steps(steps: Iterable[Step], times: int = 1) -> Iterator[tuple[Step, int]]:
    """The steps with all groups unpacked, each with how often it acts."""
    for step in steps:
        if isinstance(step, Together) and step.starts:
            raise DropsError("starts is not allowed here: it could hide a delay.")
        if isinstance(step, Repeat | Together):
            yield from _plain_steps(step.steps, times * getattr(step, "count", 1))
        else:
            yield step, times


def _seconds(step: Step) -> float:
    """From a group's parts as they are now, which may have changed since it was made."""
    if isinstance(step, Repeat):
        return step.count * sum(map(_seconds, step.steps))
    if isinstance(step, Together):
        return max(step.duration, *map(_seconds, step.steps))
    return step.duration


def _rounding(steps: Iterable[Step]) -> float:
    """How much longer than meant the delays may be, if they have three digits or more."""

    def of(seconds: float) -> float:
        _, digits, power = Decimal(f"{seconds:.12g}").normalize().as_tuple()
        return 0.5 * 10.0 ** int(power) if len(digits) > 2 else 0.0

    return sum(n * of(step.duration) for step, n in _plain_steps(steps) if isinstance(step, Delay))


def _essence(step: Step) -> object:
    """What it does, apart from its spins and its spelling."""
    if isinstance(step, Gate):
        return step._named.label if step._named else step.to_text()
    if isinstance(step, Pulse):
        turn = tuple(round(step.angle * part, 6) for part in axis_of(step.phases[0]))
        return turn, f"{step.duration:.5g}", step.offset or 0, step.isolated
    return step.to_text()


class _Single(NamedTuple):
    """A particular step that the teacher has put in the palette."""

    offer: Offer
    step: Step
    positions: tuple[int, ...] | None
    """The spins that it must act on, or None if the student chooses."""
    is_any_angle: bool

    def matches(self, step: Step, model: Model) -> bool:
        if self.is_any_angle and isinstance(step, Gate) and isinstance(self.step, Gate):
            return step._name == self.step._name
        if isinstance(step, Delay) and isinstance(self.step, Delay):
            slack = _rounding([step]) + 1e-5 * step.duration
            return abs(step.duration - self.step.duration) <= slack
        if type(step) is not type(self.step) or _essence(step) != _essence(self.step):
            return False
        own = model.positions(getattr(step, "spins", None))
        order = sorted if isinstance(step, Pulse) or _essence(step) in ("CZ", "SWAP") else list
        return self.positions is None or order(own) == order(self.positions)


def _single(entry: str, model: Model, values: Values) -> _Single:
    by_name = gate_offers(model, entry) if named(entry) and entry not in values else []
    text = by_name[0]["text"] if by_name else entry
    try:
        steps = read_steps(text, model, None, values)
    except DropsError as error:
        raise DropsError(f"{error}{suggestion(entry, KINDS) if entry.islower() else ''}") from None
    if len(steps) != 1 or not isinstance(steps[0], tuple(KINDS.values())):
        raise DropsError(f"Each entry is one plain step, or one of {', '.join(KINDS)}.")
    (step,) = steps
    _check_plain(step)
    spins = None if by_name else getattr(step, "spins", None)
    row, label = (
        next((r for k, r in _ROWS.items() if isinstance(step, k)), "Wait"),
        entry.replace("-", "−"),
    )
    offer: Offer = {"row": row, "label": label, "text": text}
    return _Single(offer, step, model.positions(spins) if spins else None, bool(by_name))


def _check_plain(step: Step) -> None:
    if isinstance(step, Pulse) and step.shape is not None:
        raise DropsError("A shape is not allowed here: it could hold many pulses.")
    if isinstance(step, Pulse) and step.spread:
        raise DropsError("A spread of amplitudes is not allowed here.")
    if isinstance(step, Pulse) and len(step.phases) > 1:
        raise DropsError("A phase cycle is not allowed here. Give each pulse one phase.")
    if isinstance(step, Delay) and step.decouple:
        raise DropsError("Decoupling is not allowed here: it stands for many pulses.")


def _limit(name: str, given: Any, values: Values) -> float | None:
    if isinstance(given, str):
        with prefixed(f"In {name}"):
            given = next((one.value.real for one in quantities_in(given, "s", values)), "")
    return None if given is None else checks.real(name, given, low=0)


@dataclass(frozen=True)
class Rules:
    model: Model
    kinds: tuple[str, ...]
    """Steps of these kinds may have any numbers and spins."""
    singles: tuple[_Single, ...] = ()
    max_pulses: int | None = None
    max_duration: float | None = None
    min_duration: float | None = None

    @classmethod
    def read(cls, model: Model, palette: Any, limits: Sequence[Any], values: Values) -> "Rules":
        """`limits` are the teacher's max_pulses, max_duration and min_duration."""
        max_pulses, longest, shortest = limits
        entries = [palette] if isinstance(palette, str) else palette
        if not isinstance(entries, Sequence) or not all(isinstance(e, str) for e in entries):
            raise DropsError('palette is a list of text, such as ["pulses", "1/(2J)", "CNOT"].')
        entries = [entry.strip() for entry in checks.listed("palette", entries, 100)]
        checks.integer("The number of entries in palette", len(entries), 1)
        singles = []
        for entry in entries:
            with prefixed(f"In palette, {checks.brief(entry)}"):
                singles += [] if entry.lower() in KINDS else [_single(entry, model, values)]
        return cls(
            model,
            tuple(entry.lower() for entry in entries if entry.lower() in KINDS),
            tuple(singles),
            None if max_pulses is None else checks.integer("max_pulses", max_pulses, 0),
            _limit("max_duration", longest, values),
            _limit("min_duration", shortest, values),
        )

    @property
    def offers(self) -> list[Offer]:
        by_kind = {
            "pulses": pulse_offers(),
            "delays": delay_offers(self.model) if self.max_duration != 0 else [],
            "gradients": gradient_offers(),
            "gates": gate_offers(self.model),
        }
        whole = [offer for kind in self.kinds for offer in by_kind.get(kind, [])]
        return whole + [single.offer for single in self.singles]

    @property
    def is_circuit(self) -> bool:
        """Whether the palette allows nothing but gates."""
        return set(self.kinds) <= {"gates"} and all(isinstance(s.step, Gate) for s in self.singles)

    def is_free(self, step: Step) -> bool:
        """Whether its numbers are the student's choice."""
        kinds = tuple(KINDS[kind] for kind in self.kinds)
        return isinstance(step, kinds) and (not isinstance(step, Gate) or bool(step._name))

    def check(self, steps: Iterable[Step]) -> None:
        for step, _ in _plain_steps(steps):
            _check_plain(step)
            if self.is_free(step) or any(one.matches(step, self.model) for one in self.singles):
                continue
            words = [*self.kinds, *(single.offer["label"] for single in self.singles)]
            known = ", ".join(words).replace("gates", f"the gates {', '.join(GATES.split())}")
            is_new = not any(type(step) is type(single.step) for single in self.singles)
            name = type(step).__name__ if is_new else checks.brief(step.to_text())
            name = "This Gate" if is_new and isinstance(step, Gate) else name
            raise DropsError(f"{name} is not allowed here. Use only: {known}.")

    def _counted(self, count: int) -> str:
        kinds = {KINDS[kind] for kind in self.kinds} | {
            Gate if isinstance(one.step, Gate) else type(one.step) for one in self.singles
        }
        if Gate not in kinds:
            return count_of(count, "pulse")
        if Pulse not in kinds:
            return count_of(count, "gate")
        return f"{count} pulse or gate" if count == 1 else f"{count:,} pulses and gates"

    @property
    def in_words(self) -> str:
        limits = [] if self.max_pulses is None else [self._counted(self.max_pulses)]
        limits += [] if self.max_duration is None else [_time(self.max_duration)]
        most = f"Use at most {' and '.join(limits)}." if limits else ""
        least = f"Take at least {_time(self.min_duration)}." if self.min_duration else ""
        return f"{most} {least}".strip()

    def usage(self, steps: Sequence[Step]) -> list[Usage]:
        """A gate counts as a pulse, and a group as all that is in it."""
        count = sum(n for step, n in _plain_steps(steps) if isinstance(step, Pulse | Gate))
        seconds, found = sum(map(_seconds, steps)), list[Usage]()
        if (most := self.max_pulses) is not None:
            fault = f"You use {self._counted(count)}; the limit is {most}."
            words = f"{count:,} of {self._counted(most)}"
            found.append({"words": words, "fault": fault if count > most else ""})
        if (longest := self.max_duration) is not None:
            fault = f"Your sequence takes {_time(seconds)}; the limit is {_time(longest)}."
            is_over = seconds - _rounding(steps) > longest * (1 + 10 ** (1 - _TIME_DIGITS))
            words = f"{with_prefix(seconds, 's')} of {with_prefix(longest, 's')}"
            found.append({"words": words, "fault": fault if is_over else ""})
        if shortest := self.min_duration:
            fault = f"Your sequence takes {_time(seconds)}; it must take {_time(shortest)} or more."
            is_under = seconds + _rounding(steps) < shortest * (1 - 10 ** (1 - _TIME_DIGITS))
            words = f"{with_prefix(seconds, 's')} of at least {with_prefix(shortest, 's')}"
            found.append({"words": words, "fault": fault if is_under else ""})
        return found


def _time(seconds: float) -> str:
    return with_prefix(seconds, "s", _TIME_DIGITS)
