"""A gate that a sequence is to perform."""

import re
from typing import Any

import numpy as np

from ..._core.arrays import Array, dagger, peak
from ..._core.errors import DropsError, warn
from ..._inputs.operands import Operand, matrix_of
from ..._inputs.reading import PLAIN
from ..results.playback import Experiment, Playback, Start
from ..system.model import Model
from .basic import Gate
from .notation import read_steps

_NAME = (
    r"(?i:C{0,2}(?:SWAP|(?:R[XYZ]|P|PHASE|U)\s*\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\))|CC?(?:NOT|[HXYZ]|[ST]†?)|TOFFOLI|FREDKIN)"
    r"|H|[ST]†?|(?:[XYZ]|SX)(?=\s*\[)"
)
"""This matches the names of gates, except those that could be operators."""
_GATE = rf"\s*(?:{_NAME})\s*(?:\[[^\]]*\]\s*|\([\d, ]*\)\s*)?"
_NAMED = rf"{_GATE}(?:,{_GATE})*"


def is_gate(target: Any) -> bool:
    """A Gate, or gates in the words of a sequence, such as "H[1], CNOT[2,1]"."""
    return isinstance(target, Gate) or (
        isinstance(target, str) and bool(re.fullmatch(_NAMED, target))
    )


def identity_start(model: Model) -> Start:
    return Start(np.eye(len(model.hamiltonian), dtype=complex), PLAIN)


def read_gate(target: Any, model: Model) -> Array:
    """The matrix of a target gate, on the whole system."""
    if model.relaxes:
        raise DropsError(
            "With relaxation, no sequence is a gate. Leave t1 and t2 out, or give a start."
        )
    if is_gate(target):
        steps = read_steps(target, model)
        return Playback(Experiment(model, identity_start(model), steps)).propagator
    reading = Operand("target", target).single(model.dims)
    warn(reading.origin.doubts)
    matrix = matrix_of(reading)
    if peak(matrix @ dagger(matrix) - np.eye(len(matrix))) > 1e-6:
        raise DropsError(
            "With no start, the target is a gate, and this one is not unitary. For a state, the "
            "sequence needs a start."
        )
    return matrix
