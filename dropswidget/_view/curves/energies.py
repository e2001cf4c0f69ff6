"""The eigenvalues of a Hamiltonian that changes."""

import numpy as np

from ..._core.arrays import Array, peak
from ..._scene.curves import Curve, Plot
from ..._scene.scene import Scene
from ..content import Content
from ..shown_operator import ShownOperator
from .kind import CurveKind

_MOST_LINES, _MOST_WORK = 16, 2**31


def _why_not_of(operator: ShownOperator) -> str:
    source = operator.reading.source
    if not operator.plain.is_hermitian or not operator.plain.why_no_state or source.is_pure:
        return "It needs a Hermitian operator that is no state."
    if source.frames * source.size**3 > _MOST_WORK:
        return "This is too large to diagonalise in every frame."
    return operator.why_unknown(len(operator.levels))


def _why_not(content: Content) -> str:
    if not content.changing or content.source.frame_counts:
        return "It needs a series of Hamiltonians."
    return next(filter(None, map(_why_not_of, content.changing)), "")


def _levels(operator: ShownOperator) -> Array:
    """The eigenvalues, lowest first, with the shape (levels, frames)."""
    return np.linalg.eigvalsh(operator.reading.source.matrices()).T


def have_moving_levels(content: Content) -> bool:
    """An operator that only turns keeps its levels."""
    found = [] if _why_not(content) else map(_levels, content.changing)
    return any(np.ptp(levels, axis=1).max() > 1e-6 * peak(levels) for levels in found)


def _plot(content: Content, _: Scene) -> Plot:
    curves, notes, most = list[Curve](), [], max(_MOST_LINES // len(content.changing), 2)
    for operator in content.changing:
        levels = _levels(operator)
        notes += [f"The lowest {most} of {len(levels):,}."] if len(levels) > most else []
        noise = 1e-9 * peak(levels)
        curves += [
            Curve(f"E{k}", values, operator.title, axis="E", noise=noise)
            for k, values in enumerate(levels[:most])
        ]
    return Plot(curves, list(dict.fromkeys(notes)))


ENERGIES = CurveKind("Energy levels", _plot, _why_not)
