"""Curves as lines with styles, in strips that each have a y axis or are a heat map."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .._core.arrays import Array
from .curves import Curve
from .palettes import CURVE_COLOURS, DASHES

Range = tuple[float, float]

_MOST_STRIPS = 4
_MOST_LINES = 24
"""More lines on one axis are a heat map, whatever they are."""
_FEWEST_TANGLED, _MOST_CROSSINGS = 7, 100
"""So are fewer, if together they cross the height of their axis more often than this."""
_LEAST_SHARE = 1 / 8
"""A curve that would move through less of a shared axis gets one of its own."""


@dataclass(frozen=True, eq=False)
class Line:
    name: str
    values: Array
    """Real numbers, where NaN is a gap."""
    curve: Curve
    part: str = ""
    """Which part of a complex curve this is: "Re" or "Im"."""
    colour: int = 0
    dash: int = 0

    @cached_property
    def range(self) -> Range:
        known = self.values[np.isfinite(self.values)]
        return (float(known.min()), float(known.max())) if known.size else (0.0, 0.0)

    @cached_property
    def band(self) -> Array | None:
        """The lower and the upper edge of the band around the line."""
        spread = self.curve.spread
        if spread is None or self.part or not (spread > self.noise).any():
            return None
        edges = self.values + np.outer([-1, 1], spread)
        low, high = self.curve.limits or (-np.inf, np.inf)
        return np.asarray(np.clip(edges, min(low, self.range[0]), max(high, self.range[1])))

    @property
    def noise(self) -> float:
        return max(self.curve.noise, 1e-9 * max(map(abs, self.range)))

    @property
    def moves(self) -> bool:
        return self.range[1] - self.range[0] > self.noise


def _joint_range(lines: Sequence[Line]) -> Range:
    return min(line.range[0] for line in lines), max(line.range[1] for line in lines)


@dataclass(frozen=True)
class Strip:
    lines: list[Line]
    is_heat: bool = False

    @property
    def title(self) -> str:
        """A heat map's title says what its rows are."""
        line = self.lines[0]
        is_family = len({other.curve.family for other in self.lines}) == 1
        words = [line.curve.owner, line.part, line.curve.family] if is_family else []
        return " ".join(filter(None, words))

    @property
    def rows(self) -> list[str]:
        has_title = bool(self.lines[0].curve.family and self.title)
        return [(has_title and line.curve.row) or line.name for line in self.lines]

    @property
    def unit(self) -> str:
        return self.lines[0].curve.unit

    @cached_property
    def least_span(self) -> float:
        """An axis is never shorter, so that it does not blow noise up into a signal."""
        return 20 * max(line.noise for line in self.lines)

    @cached_property
    def range(self) -> Range:
        """The range of the y axis or of the colours, without a margin."""
        low, high = _joint_range(self.lines)
        if self.is_heat:
            top = max(-low, high, self.least_span) or 1.0
            return -top if low < -0.01 * top else 0.0, top
        for band in (line.band for line in self.lines if line.band is not None):
            low, high = float(np.nanmin(band, initial=low)), float(np.nanmax(band, initial=high))
        if all(limits := [line.curve.limits for line in self.lines]):
            ends = [end for pair in limits for end in pair or ()]
            if high - low <= self.least_span / 20 or high - low > (max(ends) - min(ends)) / 4:
                return min(low, *ends), max(high, *ends)
        if high - low <= self.least_span / 20:
            half = abs(high) / 10 if abs(high) > self.least_span else 1.0
            return high - half, high + half
        low = 0.0 if 0 < low < high / 4 else low
        missing = max(self.least_span - (high - low), 0) / 2
        return low - missing, high + missing

    def step_of(self, line: Line) -> float:
        """The power of ten to which a line's value is rounded for the reader."""
        span, own = np.ptp(self.range), np.ptp(line.range)
        span = 10 * own if line.moves and 10 * own < span and not self.is_heat else span
        return float(10.0 ** math.floor(math.log10(span / 400)))


def lines_of(curve: Curve) -> list[Line]:
    """A curve gives one line, or one for each part if its values are complex."""
    values = np.where(np.isfinite(curve.values), curve.values, np.nan)
    real = Line(curve.label, values.real.astype(float), curve)
    if not np.iscomplexobj(values):
        return [real]
    imaginary = Line(
        f"Im {real.name}", np.where(np.isnan(values), np.nan, values.imag), curve, "Im"
    )
    if max(map(abs, imaginary.range)) <= real.noise:
        return [real]
    return [replace(real, name=f"Re {real.name}", part="Re"), imaginary]


def _claim(group: list[Line]) -> float:
    """The length that must be seen: how far a group moves, or some of a constant's size."""
    low, high = _joint_range(group)
    if any(line.moves for line in group):
        return high - low
    size = max(-low, high)
    return 12 * size if size > max(line.noise for line in group) else math.inf


def _worst_share(groups: Sequence[list[Line]]) -> float:
    """The least part of a common axis that one of these groups would take."""
    low, high = _joint_range([line for group in groups for line in group])
    return min(map(_claim, groups)) / (high - low) if high > low else 1.0


def _by_size(groups: list[list[Line]], most: int) -> list[list[Line]]:
    """Each group joins the axis that suits it best, or starts one. Flat ones choose last."""
    axes: list[list[list[Line]]] = []
    for group in sorted(groups, key=lambda group: not any(line.moves for line in group)):
        shares = [_worst_share([*axis, group]) for axis in axes]
        if axes and (max(shares) >= _LEAST_SHARE or len(axes) >= most):
            axes[shares.index(max(shares))].append(group)
        else:
            axes.append([group])
    return [[line for group in axis for line in group] for axis in axes]


def _coincide(one: Line, other: Line, span: float) -> bool:
    step = max(len(one.values) // 200, 1)
    return not (np.abs(one.values[::step] - other.values[::step]) > span / 150).any()


def _styled(strips: list[Strip]) -> list[Strip]:
    """A colour for each name and a dash for each operator, as far as there are enough."""
    lines = [line for strip in strips if not strip.is_heat for line in strip.lines]
    names = list(dict.fromkeys((line.part, line.curve.name) for line in lines))
    owners = list(dict.fromkeys(line.curve.owner for line in lines))
    colours = len(CURVE_COLOURS["light"])

    def styled(strip: Strip) -> Strip:
        done: list[Line] = []
        for line in strip.lines:
            name, owner = names.index((line.part, line.curve.name)), owners.index(line.curve.owner)
            colour, dash = name, owner if len(owners) > 1 else name // colours
            if len(owners) > len(DASHES):
                colour, dash = owner, name if len(names) > 1 else owner // colours
            elif len(names) == 1:
                colour = owner
            elif len(owners) == 1 and line.moves:
                # Equal curves are common, and a dash lets the one underneath show through.
                dash += sum(_coincide(line, other, np.ptp(strip.range)) for other in done)
            done.append(replace(line, colour=colour % colours, dash=dash % len(DASHES)))
        return Strip(done)

    return [strip if strip.is_heat else styled(strip) for strip in strips]


def _is_tangle(lines: list[Line]) -> bool:
    """Whether lines on one axis would be too many to tell apart, for how much they swing."""
    if not _FEWEST_TANGLED <= len(lines) <= _MOST_LINES:
        return len(lines) > _MOST_LINES
    is_one_kind = len({(line.curve.owner, line.curve.limits, line.part) for line in lines}) == 1
    if is_one_kind and lines[0].curve.limits and len(lines) > _MOST_LINES / 2:
        return True
    travel = sum(np.nansum(np.abs(np.diff(line.values))) for line in lines if line.moves)
    return is_one_kind and bool(travel > _MOST_CROSSINGS * np.ptp(_joint_range(lines)))


def strips_of(lines: list[Line], most_of_a_family: int) -> list[Strip]:
    families: dict[tuple[str, ...], list[Line]] = {}
    for line in (line for line in lines if line.curve.family):
        families.setdefault((line.curve.owner, line.part, line.curve.family), []).append(line)
    maps = [f for f in families.values() if len(f) > most_of_a_family or f[0].curve.is_mapped]
    mapped = {line for family in maps for line in family}
    named: dict[str, list[Line]] = {}
    unnamed: dict[str, list[Line]] = {}
    for line in (line for line in lines if line not in mapped):
        groups = named if line.curve.axis else unnamed
        groups.setdefault(line.curve.axis or line.curve.name, []).append(line)
    room = max(_MOST_STRIPS - len(maps) - len(named), 1)
    axes = [*named.values(), *_by_size(list(unnamed.values()), room)]
    order = {line: index for index, line in enumerate(lines)}
    strips = [Strip(sorted(axis, key=order.__getitem__), _is_tangle(axis)) for axis in axes]
    strips += [Strip(family, is_heat=True) for family in maps]
    return _styled(sorted(strips, key=lambda strip: order[strip.lines[0]]))
