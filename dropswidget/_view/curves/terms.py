"""The largest product operators, with their signs."""

import math

import numpy as np

from ..._basis.base import Space
from ..._core.arrays import Array, peak
from ..._core.units import count_of
from ..._drops.cartesian import cartesian, linearities, name_of_row
from ..._scene.curves import Curve, Plot
from ..._scene.scene import Scene
from ..content import Content
from ..shown_operator import ShownOperator
from .kind import CurveKind

_MOST, _MOST_UNDER_A_DIAGRAM = 8, 6
_MOST_COMPARED = 300


def _ranking(sizes: Array, frame_counts: list[int]) -> Array:
    """In a sequence, what a step leaves behind counts for more than what it passes through."""
    scores = sizes.max(axis=1) + sizes.mean(axis=1) / 4
    if frame_counts:
        for frames in (np.cumsum([0, *frame_counts]), [0, -1]):
            scores += sizes[:, frames].max(axis=1)
    return np.argsort(-(scores / (peak(scores) or 1)).round(9), kind="stable")


def _alike(values: Array, rows: list[int], most: int) -> list[list[int]]:
    """The first rows, in groups with equal values. Symmetric spins would use up all lines."""
    groups: list[list[int]] = []
    for row in rows[:_MOST_COMPARED]:
        slack = 1e-9 * peak(values[row])
        twin = next((g for g in groups if peak(values[g[0]] - values[row]) <= slack), None)
        if twin is not None:
            twin.append(row)
        elif len(groups) < most:
            groups.append([row])
    return groups


def _name(space: Space, row: int, factor: int) -> str:
    return f"{factor if factor > 1 else ''} {name_of_row(space, row)}".strip()


def _terms(operator: ShownOperator, most: int, frame_counts: list[int]) -> Plot:
    drops = operator.plain
    space = drops.space
    # With the usual factor 2^(g-1) in its name, each product of spins 1/2 has the same norm.
    factors = 2 ** np.maximum(linearities(space) - 1, 0)
    values = cartesian(drops.source.products, space, drops.origin.noise) / factors[:, None]
    sizes = np.abs(values)
    is_filled = sizes.max(axis=1) > 1e-9 * peak(sizes[1:])
    notes = []
    if is_filled[1:].any() and peak(values[0] - values[0, 0]) <= 1e-5 * peak(values[0]):
        notes += ["Without the constant Id."] if is_filled[0] else []
        is_filled[0] = False
    ranked = _ranking(sizes, frame_counts)
    groups = _alike(values, ranked[is_filled[ranked]].tolist() or [0], most)
    if (count := sum(map(len, groups))) < is_filled.sum():
        notes.insert(0, f"The {count} largest of {is_filled.sum():,} terms.")
    is_cut = operator.stated_space.max_linearity is not None or operator.why_unknown(
        len(space.dims)
    )
    if is_cut or not operator.is_at_hand:
        notes.append(f"Only terms on up to {count_of(space.linearity, 'spin')}.")
    gains, unit = (1, "") if operator.gains is None else (operator.gains, "rad/s")
    noise = 1e-9 * peak(values * gains)
    curves = []
    for group in sorted(map(sorted, groups)):
        name, *twins = (_name(space, row, factors[row]) for row in group)
        own = (values[group[0]].real if drops.is_hermitian else values[group[0]]) * gains
        axis = "term" if operator.gains is None else ""
        curves.append(
            Curve(name, own, operator.title, axis=axis, unit=unit, noise=noise, twins=(*twins,))
        )
    return Plot(curves, notes)


def _plot(content: Content, _: Scene) -> Plot:
    counts = content.source.frame_counts
    most = math.ceil((_MOST_UNDER_A_DIAGRAM if counts else _MOST) / len(content.changing))
    plots = [_terms(operator, max(most, 2), counts) for operator in content.changing]
    notes = dict.fromkeys(note for plot in plots for note in plot.notes)
    return Plot([curve for plot in plots for curve in plot.curves], list(notes))


def _why_not(content: Content) -> str:
    has_spins = content.changing and all(operator.spins for operator in content.changing)
    return "" if has_spins else "It needs a series of operators on spins."


TERMS = CurveKind("Product operators", _plot, _why_not)
