"""From power levels to nutation frequencies, by way of one calibrated pulse a channel."""

import math
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from .._core import checks
from .._core.errors import DropsError
from .quantities import literal
from .values import OFF, MissingError, Values

_USUAL = {1: ("p1", "pl1"), 2: ("p3", "pl2"), 3: ("p21", "pl3")}
Reference = tuple[str | float, str]


class Level(NamedTuple):
    name: str
    watts: float | None
    decibels: float | None

    @property
    def is_off(self) -> bool:
        """Data sets leave a dummy on the scale that they do not use."""
        if self.watts and self.watts > 0:
            return False
        return self.watts == 0 if self.decibels is None else self.decibels >= OFF


def level_of(name: str, values: Values) -> Level:
    """Of a name such as pl9 or sp3."""
    return Level(name, values.maybe(f"{name[:2]}w{name[2:]}"), values.maybe(name))


def _share(level: Level, reference: Level) -> float:
    """Of the reference's amplitude. Watts and dB have different zeros, so they are never mixed."""
    (_, watts, decibels), (_, own_watts, own_decibels) = level, reference
    if level == reference and watts != 0:
        return 1.0
    if watts and own_watts and watts > 0 and own_watts > 0:
        return math.sqrt(watts / own_watts)
    if level.is_off:
        return 0.0
    if decibels is not None and own_decibels is not None and max(decibels, own_decibels) < OFF:
        return float(10 ** min((own_decibels - decibels) / 20, 9))
    if watts == 0:
        return 0.0
    raise MissingError(
        f"The power {level.name} cannot be compared with that of the 90° pulse, {reference.name}. "
        "State both in watts, by names such as plw9, or both in dB, by names such as pl9."
    )


def read_references(given: Any) -> dict[int, Reference]:
    example = 'references is a dict such as {"f2": ("p2", "pl2")} or {"f1": (9.5e-6, "pl1")}.'
    if not isinstance(given, Mapping):
        raise DropsError(example)
    found = {}
    for channel, pair in given.items():
        is_pair = isinstance(pair, tuple | list) and len(pair) == 2
        if not (is_pair and re.fullmatch(r"f[1-8] pl\d+", f"{channel} {pair[1]}")):
            raise DropsError(example)
        length = pair[0]
        if isinstance(length, str) and (time := literal(length)):
            length = time.value
        if not isinstance(length, str) and not 0 < checks.real("A reference", length) < 1:
            raise DropsError(f"A reference pulse is a time in seconds. {example}")
        found[int(channel[1])] = (length, pair[1])
    return found


class Calibration:
    """`values` are those of the data set itself: a changed p1 or power changes the flip angle."""

    def __init__(self, values: Values, given: Mapping[int, Reference], words: set[str]) -> None:
        self._values, self._given, self._words = values, given, words
        self._known: dict[int, tuple[float, Level]] = {}
        self.taken: dict[str, None] = {}
        """In words, for the references that were assumed."""
        self.doubts: dict[str, None] = {}

    def _reference(self, channel: int, twin: int) -> tuple[float, Level]:
        usual = _USUAL.get(channel)
        if (
            channel not in self._given
            and twin != channel
            and not (usual and usual[0] in self._words)
        ):
            return self._reference(twin, twin)
        cure = f'Name its 90° pulse and power: references={{"f{channel}": ("p2", "pl{channel}")}}.'
        length, power = self._given.get(channel) or usual or ("", "")
        seconds = (self._values.maybe(length) if isinstance(length, str) else length) or 0
        if not 0 < seconds < 1:
            missing = f": {length} has no length" if length else ""
            raise MissingError(f"f{channel} has no calibration{missing}. {cure}")
        if channel not in self._given:
            self.taken[f"{length} at {power} on f{channel}"] = None
            if channel > 1 and length not in self._words:
                doubt = f"The program does not use {length}, which was taken as 90° on f{channel}."
                self.doubts[f"{doubt} {cure}"] = None
        return seconds, level_of(power, self._values)

    def hertz(self, level: Level, channel: int, twin: int) -> float:
        """`twin` is the first channel with the same nucleus."""
        if channel not in self._known:
            self._known[channel] = self._reference(channel, twin)
        seconds, reference = self._known[channel]
        return _share(level, reference) / (4 * seconds)
