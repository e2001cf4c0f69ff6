"""Every value of the setting `curves`, and the one that a view opens with."""

import math
from collections.abc import Iterator

from ..._scene.curves import Plot
from ..content import Content
from ..kinds import starts_as_tilted_spin
from ..shown_operator import ShownOperator
from ..subsystems import leakages_of
from . import detection, energies, expectations, norms, states, terms
from .kind import CurveKind

KINDS = {
    "expectations": expectations.EXPECTATIONS,
    "bloch": states.BLOCH,
    "populations": states.POPULATIONS,
    "polarization": states.POLARIZATION,
    "purity": states.PURITY,
    "entropy": states.ENTROPY,
    "concurrence": states.CONCURRENCE,
    "energies": energies.ENERGIES,
    "terms": terms.TERMS,
    "norms": norms.NORMS,
    "signal": detection.SIGNAL,
    "spectrum": detection.SPECTRUM,
    "none": CurveKind("No chart", lambda *_: Plot([]), lambda content: content.why_no_droplets),
}
"""The chart's menu lists them in this order."""

_FEW_LEVELS = 8


def _is_surely_a_spin(operator: ShownOperator, number: int) -> bool:
    """A few levels may as well be those of an atom."""
    if operator.levels[number] == 2 or operator.is_of_spins or operator.subsystems:
        return True
    return starts_as_tilted_spin(operator.reading.source, *operator.positions([number]))


def _preferred(content: Content) -> Iterator[str]:
    yield "expectations"
    operators = content.changing
    if operators and all(map(states.starts_as_state, operators)):
        systems = [(operator, states.subsystems_of(operator)) for operator in operators]
        are_lone = all(len(spins) == 1 for _, spins in systems)
        if any(operator.of_kind("oscillator") for operator in operators):
            yield "polarization"
        if are_lone and all(_is_surely_a_spin(operator, spins[0]) for operator, spins in systems):
            yield "bloch"
        sizes = (math.prod(map(s.levels.__getitem__, spins)) for s, spins in systems)
        if max(sizes) <= _FEW_LEVELS and not any(map(leakages_of, operators)):
            yield "populations"
        if are_lone:
            yield "bloch"
        yield "polarization"
    if content.is_swept and energies.have_moving_levels(content):
        yield "energies"
    yield from ("terms", "norms")


def chosen(wanted: str | None, content: Content) -> str:
    """The curves that were asked for if the content has them, and else those that say most."""
    if wanted and not KINDS[wanted].why_not(content):
        return wanted
    return next((name for name in _preferred(content) if not KINDS[name].why_not(content)), "none")
