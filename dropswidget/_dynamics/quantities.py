"""The operators of a run, frame by frame: the rows of the paper's last figure."""

from typing import NamedTuple

import numpy as np

from .._core import limits
from .._core.arrays import Array
from .run import Run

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
    """One for each frame; zero where the operator is undefined."""
    reasons: list[str]
    """For each segment: why the operator is undefined there, or nothing."""


def frame_counts(run: Run) -> list[int]:
    """The frames of each segment. Frame 0 comes before them all."""
    return [len(fractions) for _, fractions in run._pieces]


def quantity_of(run: Run, showing: str) -> Quantity:
    if showing == "state":
        return Quantity(run.states, [""] * len(run._pieces))
    limits.check_series_size(len(run), run.start.size)
    matrices = np.zeros((len(run), *run.start.shape), dtype=complex)
    if run._why_no_operators:
        return Quantity(matrices, [run._why_no_operators] * len(run._pieces))
    if showing == "effective_hamiltonian":
        reason = run._why_no_effective_hamiltonian
        matrices[:] = 0 if reason else run.effective_hamiltonian
        return Quantity(matrices, [reason] * len(run._pieces))
    reasons: list[str] = []
    first = 1
    if showing == "propagator":
        matrices[0] = np.eye(len(run.start))
    for segment in run._segments:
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
    if run._is_sum:
        reasons.append(_SUM)
    if showing != "propagator" and len(matrices) > 1:
        matrices[0] = matrices[1]
    return Quantity(matrices, reasons)
