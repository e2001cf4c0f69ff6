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
from .gates import NAME, named
from .notation import read_steps

_ANGLES = r"\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)"
_GATE = re.compile(
    rf"\s*(?P<word>(?i:{NAME}))\s*(?P<round>{_ANGLES})?\s*"
    r"(?P<spins>\[[^\]]*\]|\([\d, ]*\))?\s*(?:,(?=\s*\S)|$)"
)


def _names_a_gate(found: re.Match[str]) -> bool:
    """Names that could be operators or symbols, such as X, Sx or t, need more than the name."""
    word, brackets = found["word"], found["round"] or ""
    if (gate := named(word)) is None:
        return False
    if gate.n_angles:
        return bool(brackets)
    if brackets and (found["spins"] or not re.fullmatch(r"\([\d, ]*\)", brackets)):
        return False
    if not gate.controls and gate.base in ("X", "Y", "Z", "SX"):
        return (found["spins"] or "").startswith("[") and word[-1].isupper()
    return bool(gate.controls) or len(gate.base.rstrip("†")) > 1 or word[0].isupper()


def is_gate(target: Any) -> bool:
    """A Gate, or gates in the words of a sequence, such as "H[1], CNOT[2,1]"."""
    if not isinstance(target, str):
        return isinstance(target, Gate)
    place = 0
    while (found := _GATE.match(target, place)) and _names_a_gate(found):
        place = found.end()
    return 0 < place == len(target)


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
