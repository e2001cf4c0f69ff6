"""The values that a solver recorded, and the user's own observables."""

from collections.abc import Iterator

from ..._core.arrays import peak
from ..._core.units import listed
from ..._drops.naming import Naming, name_of
from ..._inputs.records import Recorded
from ..._scene.curves import Curve, Plot
from ..._scene.scene import Scene
from ..content import Content
from .kind import CurveKind
from .subsystems import leakages

_SOLVER_NOISE = 1e-6
"""The share of an observable's size that QuTiP's default tolerances leave uncertain."""


def _curve(recorded: Recorded) -> Curve:
    operator, name = recorded.operator, recorded.name
    known = (operator and name_of(operator, recorded.spins)) or Naming(name, recorded.family)
    size = peak(operator.matrix.data) if operator else 0.0
    # For complex values, QuTiP's spread is that of neither part.
    has_spread = peak(recorded.values.imag) <= _SOLVER_NOISE * max(size, peak(recorded.values))
    return Curve(
        name if recorded.is_named else known.name,
        recorded.values,
        family=known.family,
        row="" if recorded.is_named else known.row,
        limits=known.limits,
        noise=_SOLVER_NOISE * size,
        spread=recorded.spread if has_spread else None,
    )


def _curves(title: str, found: list[Recorded]) -> Iterator[Curve]:
    taken = set[str]()
    for recorded in found:
        curve = _curve(recorded)._replace(owner=title)
        if curve.name in taken:
            curve = curve._replace(name=f"{curve.name} ({len(taken) + 1})", row="")
        taken.add(curve.name)
        yield curve


def _why_not(content: Content) -> str:
    is_recorded = any(record.recorded for record in content.source.records.values())
    return (
        "" if is_recorded or content.observables else "It needs e_ops in a result, or observables."
    )


def _plot(content: Content, _: Scene) -> Plot:
    found = {title: record.recorded for title, record in content.source.records.items()}
    found |= {title: found.get(title, []) + own for title, own in content.observed().items()}
    curves = [curve for title, recorded in found.items() for curve in _curves(title, recorded)]
    owners = {curve.owner for curve in curves}
    lacking = [
        operator.title
        for operator in content.changing
        if operator.title not in owners and not operator.reading.is_deduced
    ]
    for operator in content.changing:
        curves += [curve._replace(owner=operator.title) for curve in leakages(operator)]
    notes = [f"No e_ops in {listed(lacking)}."] if lacking else []
    if any(operator.connected for operator in content.operators):
        notes.append("Plain values, not connected.")
    if any(curve.spread is not None and curve.spread.any() for curve in curves):
        notes.append("Bands: ± one standard deviation of the trajectories.")
    return Plot(curves, notes)


EXPECTATIONS = CurveKind("Expectation values", _plot, _why_not)
