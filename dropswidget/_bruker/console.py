"""The hardware: what each line sends to the sample."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from .._core.errors import DropsError
from .._core.units import with_prefix
from .channels import Channels
from .counters import Counters
from .expressions import Name
from .powers import Calibration, Level, level_of
from .shapes import Envelope, Shapes
from .source import Line
from .trains import PHASES, Action, Group, Item
from .values import Values

_SWITCHES = ("decouple", "cw", "off", "frequency", "listed_frequency", "gron", "groff")
_LONGEST = 1e6
"""One delay may last this many seconds."""


class Rf(NamedTuple):
    nucleus: str
    hertz: float
    offset: float
    envelope: Envelope | None = None
    is_cw: bool = False


class Span(NamedTuple):
    """A pulse, a gradient or a delay, within its line."""

    name: str
    start: float
    duration: float
    rf: Rf | None = None
    gradient: float = 0.0
    phase: float = 0.0
    phase_name: str = ""

    @property
    def stop(self) -> float:
        return self.start + self.duration


class Block(NamedTuple):
    line: Line
    duration: float
    spans: tuple[Span, ...]
    decoupled: tuple[str, ...]


@dataclass
class _Channel:
    power: Level | None = None
    phase: float = 0.0
    phase_name: str = ""
    mode: str = "off"
    shift: float = 0.0
    """How far its frequency has been moved, in Hz."""
    drift: float = 0.0
    """The phase that shifts have run up since the first pulse."""


@dataclass
class Console:
    values: Values
    counters: Counters
    channels: Channels
    calibration: Calibration
    shapes: Shapes
    notes: dict[str, None]
    is_live: bool = True
    """If not, time is only passing on the way to a later increment."""
    has_pulsed: bool = False
    _states: dict[int, _Channel] = field(default_factory=dict)
    _gradient: Action | None = None

    @property
    def state(self) -> tuple[object, ...]:
        return (self._gradient, *((k, *vars(own).values()) for k, own in self._states.items()))

    def nuclei_in(self, *modes: str) -> tuple[str, ...]:
        """The nuclei whose channels are in these modes and have their power on."""
        states = self._states.items()
        on = (k for k, own in states if own.mode in modes and not (own.power and own.power.is_off))
        return tuple(dict.fromkeys(filter(None, map(self.channels.nucleus, on))))

    def _own(self, channel: int) -> _Channel:
        return self._states.setdefault(channel, _Channel())

    def begin_scan(self) -> None:
        self.has_pulsed = False
        for own in self._states.values():
            own.drift = 0.0

    def _offset(self, channel: int) -> float:
        twin, number = self.channels.twin(channel), self.values.number
        apart = 0.0 if twin == channel else number(f"o{channel}") - number(f"o{twin}")
        return self._own(channel).shift + apart

    def _shift(self, channel: int, value: float, unit: str) -> float:
        if unit.endswith("ppm"):
            value *= self.values.number(f"{unit.split()[0]}{channel}")
        return value - self.values.number(f"o{channel}") if unit.startswith("bf") else value

    def _switch(self, action: Action, channel: int) -> None:
        kind, name, values = action.kind, action.name, self.values
        own = self._own(channel := action.channel or channel)
        if kind in ("gron", "groff"):
            self._gradient = action if kind == "gron" else None
        elif kind in ("decouple", "cw", "off"):
            own.mode = kind
        elif kind == "power":
            own.power = level_of(name, values)
        elif kind == "listed_power":
            value, is_watts = values.number(name), values.list_of(name).unit == "watt"
            own.power = Level(name, value, None) if is_watts else Level(name, None, value)
        elif kind in ("frequency", "listed_frequency") and self.channels.nucleus(channel):
            unit = action.value if action.tree else values.list_of(name).unit
            own.shift = self._shift(channel, values.used(action.tree or Name(name)).value, unit)

    def _radiated(self, name: str, duration: float, channel: int, item: Item | None) -> Span:
        """`item` is a pulse; without one, this is cw."""
        own, nucleus = self._own(channel), self.channels.nucleus(channel)
        if not nucleus or not duration:
            return Span(name, 0, duration)
        offset, phase, envelope = self._offset(channel), own.phase + own.drift, None
        level = own.power or level_of(f"pl{channel}", self.values)
        if item and item.shape:
            level, ramp = (
                level_of(f"sp{item.shape}", self.values),
                self.values.number(f"spoffs{item.shape}"),
            )
            phase -= 360 * ramp * duration * self.values.number(f"spoal{item.shape}")
            offset, envelope = offset + ramp, self.shapes.pulse(item.shape)
        hertz = self.calibration.hertz(level, channel, self.channels.twin(channel))
        if not hertz:
            self.notes[f"{name} on f{channel} does nothing: its power {level.name} is off."] = None
            return Span(name, 0, duration)
        self.has_pulsed |= item is not None
        rf = Rf(nucleus, hertz, offset, envelope, item is None)
        return Span(name, 0, duration, rf, 0.0, phase % 360, own.phase_name)

    def _wound(self, name: str, duration: float, action: Action) -> Span:
        assert action.tree is not None
        if any(self.values.number(f"gp{axis}{action.name}") for axis in "xy"):
            raise DropsError(
                f"Only gradients along z are played. Set gpx{action.name} and gpy{action.name} to "
                "0."
            )
        mean = self.shapes.mean(action.name) if action.kind == "gp" else 1.0
        return Span(name, 0, duration, gradient=self.values.used(action.tree).value * mean)

    def _phase_of(self, action: Action) -> float:
        """The phase in degrees. Bruker's phases count against the sense of its frequencies."""
        return -self.counters.degrees(action)

    def _begin(self, item: Item, channel: int) -> None:
        for action in item.actions:
            if action.kind not in PHASES:
                self._switch(action, channel)
                # In "d1 cw:f2 ph29", the phase is for f2.
                is_mode = action.kind in ("cw", "decouple") and not item.is_pulse
                channel = (action.channel or channel) if is_mode else channel
            elif self.is_live:
                own = self._own(channel)
                own.phase, own.phase_name = self._phase_of(action), action.name

    def _length(self, item: Item) -> float:
        quantity = None if item.length is None else self.values.used(item.length)
        if quantity is None or -1e-12 < quantity.value <= 1e-12:
            return 0.0
        if not 0 < quantity.value < _LONGEST or quantity.power != 1:
            time = with_prefix(quantity.value, "s") if quantity.power == 1 else "no time"
            raise DropsError(f"{item.name} comes out as {time}. Check the parameters behind it.")
        return quantity.value

    def _item(self, item: Item, channel: int) -> Span:
        channel = item.channel or channel
        self._begin(item, channel)
        span = Span(item.name, 0, self._length(item) if self.is_live else 0)
        if self.is_live and item.gradient:
            span = self._wound(f"gp{item.gradient.name}", span.duration, item.gradient)
        elif self.is_live and item.is_pulse:
            span = self._radiated(item.name, span.duration, channel, item)
        return span

    def _count(self, item: Item, line: Line) -> None:
        for action in item.actions:
            self.counters.obey(action, line)

    def _count_beside(self, group: Group, line: Line) -> None:
        """Steps beside brackets follow them, as they follow a pulse without brackets."""
        for item in group.items if group.groups else ():
            self._count(item, line)

    def _placed(self, group: Group, channel: int, line: Line) -> list[Span]:
        channel, spans = group.channel or channel, list[Span]()
        for item in group.items:
            start = spans[-1].stop if spans else 0.0
            if start and any(action.kind in _SWITCHES for action in item.actions):
                raise DropsError("A switch in the middle of brackets side by side is not played.")
            spans.append(self._item(item, channel)._replace(start=start))
            if not group.groups:
                self._count(item, line)
        inner = [self._placed(one, channel, line) for one in group.groups]
        self._count_beside(group, line)
        ends = [max((span.stop for span in own), default=0.0) for own in inner]
        for own, end in zip(inner, ends, strict=True):
            late = group.share * (max(ends) - end)
            spans += [span._replace(start=span.start + late) for span in own]
        return spans

    def _block(self, spans: list[Span], line: Line) -> Iterator[Block]:
        if not (duration := max((span.stop for span in spans), default=0.0)):
            return
        name, spans = spans[0].name, [span for span in spans if span.duration]
        for channel, own in list(self._states.items()):
            if own.mode == "cw":
                spans.append(self._radiated(f"{name}:cw", duration, channel, None))
            if self.has_pulsed and self.channels.nuclei.get(channel):
                own.drift = (own.drift + 360 * self._offset(channel) * duration) % 360
        if self._gradient:
            spans.append(self._wound(f"gron{self._gradient.name}", duration, self._gradient))
        yield Block(line, duration, tuple(spans), self.nuclei_in("decouple"))

    def play(self, group: Group, line: Line, channel: int = 1) -> Iterator[Block]:
        """Items that follow each other get a block each."""
        channel = group.channel or channel
        if len(group.groups) > 1:
            yield from self._block(self._placed(group, channel, line), line)
            return
        for item in group.items:
            yield from self._block([self._item(item, channel)], line)
            if not group.groups:
                self._count(item, line)
        for inner in group.groups:
            yield from self.play(inner, line, channel)
        self._count_beside(group, line)

    def acquire(self, group: Group, line: Line) -> tuple[list[Block], float]:
        """The wait before the first point, and the receiver's phase."""
        if group.groups or len(group.items) > 1:
            raise DropsError("Only phases, powers and decoupling may stand beside go.")
        (item,) = group.items
        phases = [action for action in item.actions if action.kind in PHASES]
        others = Item("de", item.length, actions=[a for a in item.actions if a not in phases])
        blocks = list(self._block([self._item(others, 1)], line))
        receiver = sum(map(self._phase_of, phases)) + self._own(1).drift
        self._count(item, line)
        return blocks, receiver % 360
