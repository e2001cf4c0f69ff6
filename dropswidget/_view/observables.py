"""The user's own observables, and their values in each frame."""

import inspect
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from .._core import checks, limits
from .._core.arrays import peak
from .._core.errors import DropsError, prefixed, warn
from .._core.frozen import FrozenDict
from .._drops import pairing
from .._drops.decompose import expanded
from .._drops.traces import traces
from .._inputs.adapters import function_of_time
from .._inputs.operands import Operand
from .._inputs.reading import Reading
from .._inputs.records import Recorded
from .._inputs.sources import Kets, Sparse
from .shown_operator import ShownOperator

_LARGEST_NAMED = 2**16
"""Levels. The matrix of a larger observable is not kept just to learn its kind and its bounds."""


class Observables(FrozenDict):
    """What the user gave, by name, with each read as far as it can be without the spins."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        super().__init__(given)
        self.operands = {name: _operand(name, x) for name, x in given.items()}
        self.key = object()
        """Stands for it where its values are remembered."""

    def __eq__(self, other: object) -> bool:
        # Arrays do not compare, QuTiP calls tiny operators equal, and both change in place.
        if isinstance(other, Observables):
            are_texts = all(isinstance(x, str) for x in (*self.values(), *other.values()))
            return self is other or (are_texts and list(self.items()) == list(other.items()))
        return super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other


def _operand(name: str, x: Any) -> Operand:
    if inspect.isfunction(x) or function_of_time(x):
        raise DropsError(
            f"The observable {name!r} is a function. Give an operator or a ket, or pass the "
            "function to the solver among its e_ops."
        )
    operand = Operand(f"observable {name!r}", x)
    if reading := operand.reading:
        operand.reading = replace(reading, source=reading.source.detached())
    return operand


def read_observables(name: str, value: Any) -> Observables:
    if isinstance(value, Observables):
        return value
    given = [] if value is None else [value] if isinstance(value, str) else value
    if isinstance(given, list | tuple) and all(isinstance(x, str) for x in given):
        given = {text: text for text in given}
    if not isinstance(given, Mapping):
        raise DropsError(
            f'{name} is a dict by name, such as {{"parity": "Z1 Z2"}}, not {checks.named(value)}.'
        )
    checks.integer(f"The number of {name}", len(given), 0, limits.OBSERVABLES)
    return Observables({str(key): x for key, x in given.items()})


def _fitted(operand: Operand, state: Reading) -> Reading:
    own, dims = operand.reading, state.source.dims
    if own and own.grown is None and own.source.size != state.source.size:
        raise DropsError(
            f"The {operand.name} has {own.source.size:,} levels, but the state has "
            f"{state.source.size:,}, with dims {checks.brief(list(dims))}. Build it on all "
            'subsystems, or write it as text such as "Z1".'
        )
    reading = operand.on(dims, state.spins, state.origin)
    if reading.source.frames > 1:
        raise DropsError(f"The {operand.name} is a series. Give one operator or one ket.")
    if not operand.is_ours:
        warn(reading.origin.doubts)
    pairing.warn_of_unnormalised_ket(operand.name, reading)
    return reading


def _recorded(name: str, operand: Operand, operator: ShownOperator) -> Recorded:
    state = operator.reading
    observable = _fitted(operand, state)
    with prefixed(f"In {operand.name}"):
        if state.origin.is_connected:
            raise DropsError("Connected correlations are no state. Pass the state itself.")
        if operator.why_unknown(len(operator.levels)):
            values = np.atleast_1d(pairing.expectation_of(expanded(state, "lisa"), observable))
        else:
            values = traces(state.source, observable.source)
    is_ket = isinstance(observable.source, Kets)
    if is_ket and operator.spins and (reason := operator.plain.at(0).why_no_state):
        warn([f"{reason} So {name!r} is ⟨ψ|ρ|ψ⟩, but no fidelity."])
    is_long = observable.source.size > _LARGEST_NAMED
    matrix = None if is_ket or is_long else Sparse(observable.source.as_sparse(), state.source.dims)
    size = peak(matrix.matrix.data) if matrix else 0.0
    rounding = 1e-12 * max(peak(values), 0.0 if operator.plain.why_no_state else size)
    values = values.real if peak(values.imag) <= rounding else values
    return Recorded(name, values, is_named=True, operator=matrix, spins=state.numbers)


def observed(observables: Observables, operator: ShownOperator) -> list[Recorded]:
    """On all subsystems of the input, whichever of them are kept in the picture."""
    if not observables:
        return []
    pairs = observables.operands.items()
    return operator.recent.get(observables.key, lambda: [_recorded(*p, operator) for p in pairs])
