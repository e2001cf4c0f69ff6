"""Which formula stands under an operator's picture."""

import math

from .._core.arrays import Array
from .._core.errors import DropsError
from .._drops.formula import kets_of, turned_kets, why_no_pauli
from .._inputs.sources import Kets
from .._scene.panel import Formula
from .shown_operator import ShownOperator

_MOST_NUMBERS = 300_000
"""Amplitudes or terms of all frames, beyond those of three spins. More are sent only on demand."""
_MOST_IN_A_FRAME, _ALWAYS = 4096, 64


def is_small(count: int, frames: int) -> bool:
    return count <= _ALWAYS or (count <= _MOST_IN_A_FRAME and count * frames <= _MOST_NUMBERS)


def _kets(operator: ShownOperator) -> Array:
    """Raises a DropsError with the reason if there are none."""
    source, size = operator.drawn.source, math.prod(operator.dims)
    if operator.connected or operator.reading.origin.is_connected:
        raise DropsError('Connected correlations are no ket. Use notation="pauli" or "spin".')
    if reason := operator.why_unknown(len(operator.spins)):
        raise DropsError(f"A ket needs the state of all spins together. {reason}")
    is_given = isinstance(source, Kets) and source.size == size
    if not is_small(size, operator.frames) or not (is_given or is_small(size**2, 1)):
        raise DropsError('This is too large to write as a ket. Use notation="auto".')
    if isinstance(source, Kets) and is_given:
        kets = source.stack
    else:
        positions = operator.positions(operator.spins)
        kets_of(source.during(slice(-1, None)).reduced(positions))  # Mostly, this settles it.
        kets = kets_of(source.reduced(positions))
    if operator.turn is None:
        return kets
    vector, spins = operator.turn
    turning = [p for p, spin in enumerate(operator.spins) if spins is None or spin in spins]
    return turned_kets(kets, operator.dims, vector, turning)


def formula_of(operator: ShownOperator, wish: str) -> Formula | None:
    """Raises a DropsError for a notation that the operator cannot be written in."""
    if not operator.spins:
        return None
    is_state, larger = not operator.plain.why_no_state, why_no_pauli(operator.dims)
    label = "connected" if operator.drops.origin.is_connected else ""
    if not label and len(operator.spins) < len(operator.levels):
        label = "reduced"
    if wish == "ket" or (wish == "auto" and is_state):
        try:
            return Formula("ket", label, operator.dims, _kets(operator))
        except DropsError:
            if wish == "ket":
                raise
    if wish == "pauli" and larger:
        raise DropsError(larger)
    usual = "spin" if operator.is_of_spins and not is_state else "pauli"
    automatic = "spin" if larger else operator.reading.origin.notation or usual
    return Formula(automatic if wish == "auto" else wish, label, operator.dims)
