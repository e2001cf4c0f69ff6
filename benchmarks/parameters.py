"""A parameter's slider, against the new widget that `interact` would make and show."""

import itertools
from collections.abc import Callable
from typing import Any

import numpy as np

import dropswidget as dw

from .timing import medians, ms, row, table


def _hamiltonian(b: float, j: float = 1.0) -> np.ndarray:
    return b * _FIELD + j * _BONDS


_FIELD, _BONDS = dw.operator("X1 + X2 + X3"), dw.operator("Z1 Z2 + Z2 Z3")
_SERIES = dw.evolve("|001>", _hamiltonian(0.7), np.linspace(0, 5, 100))
_RUN = dw.examples.triple_quantum_sequence()
_TEXT = "b (X1 + X2 + X3) + j (Z1 Z2 + Z2 Z3)"
_BOTH = {"b": (0, 2), "j": (0, 2)}
# The functions do next to no work, so that theirs need not be taken off.
_CASES: list[tuple[str, Any, dict[str, Any]]] = [
    ("A function that gives 100 kets", lambda j: _SERIES, {"j": (0, 2)}),
    ("A function that gives a run", lambda j: _RUN, {"j": (0, 2)}),
    ("A matrix, with b as time", _hamiltonian, _BOTH),
    ("Text, with b as time", _TEXT, _BOTH),
]


def _actions(x: Any, ranges: dict[str, Any]) -> list[Callable[[], object]]:
    widget, values = dw.DropsWidget(x, parameters=ranges), itertools.count(0.5, 0.01)

    def anew(*, is_shown: bool) -> None:
        new = dw.DropsWidget(x, parameters=ranges, values={"j": next(values)})
        if is_shown:
            new._repr_mimebundle_()
        new.close()

    return [
        lambda: widget.set_state({"values": {"j": next(values)}, "_ticket": 1}),
        lambda: anew(is_shown=True),
        lambda: anew(is_shown=False),
    ]


def parameters() -> None:
    header = ("To the new scene", "A new widget, shown", "Ratio", "Target", "Against one not shown")
    table("A parameter of 3 spins", *header)
    for name, x, ranges in _CASES:
        ours, shown, made = medians(*_actions(x, ranges))
        row(name, ms(ours), ms(shown), f"{ours / shown:.2f}", 0.2, f"{ours / made:.2f}")
