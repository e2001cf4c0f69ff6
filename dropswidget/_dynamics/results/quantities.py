"""The operators of a run, frame by frame: the rows of the paper's last figure."""

from typing import NamedTuple

import numpy as np

from ..._core import limits
from ..._core.arrays import Array
from .playback import Playback

QUANTITIES = {
    "state": "State",
    "hamiltonian": "Hamiltonian",
    "step_propagator": "Step's propagator",
    "propagator": "Propagator so far",
    "effective_hamiltonian": "Effective Hamiltonian",
}
_SUM = "The sum of scans is not a step: each scan has its own operators."


class Quantity(NamedTuple):
    matrices: Array
    """Each frame has a matrix, which is zero where the operator is undefined."""
    reasons: list[str]
    """Each segment has the reason why the operator is undefined there, or an empty text."""


def quantity_of(run: Playback, showing: str) -> Quantity:
    if showing == "state":
        return Quantity(run.states, [""] * len(run.pieces))
    limits.check_series_size(len(run.times), run.start.size)
    matrices = np.zeros((len(run.times), *run.start.shape), dtype=complex)
    if run.why_no_operators:
        return Quantity(matrices, [run.why_no_operators] * len(run.pieces))
    if showing == "effective_hamiltonian":
        reason = run.why_no_effective_hamiltonian
        matrices[:] = 0 if reason else run.effective_hamiltonian
        return Quantity(matrices, [reason] * len(run.pieces))
    reasons: list[str] = []
    first = 1
    if showing == "propagator":
        matrices[0] = np.eye(len(run.start))
    for segment in run.segments:
        action, fractions = segment.action, segment.fractions
        reason = action.why_no_hamiltonian if showing == "hamiltonian" else action.why_no_propagator
        reasons.append(next(filter(None, reasons), reason) if showing == "propagator" else reason)
        frames = matrices[first : first + len(fractions)]
        if reasons[-1]:
            pass
        elif showing == "hamiltonian":
            frames[:] = action.hamiltonians(fractions)
        elif showing == "step_propagator":
            frames[:] = action.propagator
        else:
            frames[:] = action.propagators(fractions) @ matrices[first - 1]
        first += len(fractions)
    if run.is_sum:
        reasons.append(_SUM)
    if showing != "propagator" and len(matrices) > 1:
        matrices[0] = matrices[1]
    return Quantity(matrices, reasons)
