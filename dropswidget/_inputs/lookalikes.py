"""Arrays that read as states or as a series, but were probably meant as something else."""

import numpy as np

from .._core import limits
from .._core.arrays import dagger, peak
from .dicke import blocks_for, looks_like_dicke
from .reading import Reading
from .sources import Kets, Matrices, Source

EXPECTATIONS = (
    "These numbers are real and not normalised, so they look like expectation values, such as "
    "result.expect, rather than amplitudes. For their curves, pass the solver's result itself."
)
KRAUS = (
    "These matrices were read as the frames of a series; times= confirms that. They look like the "
    "Kraus operators of a channel, since Σ K†K = 1. To see what it does to a state ρ, "
    "pass Σ K ρ K†."
)
DICKE = (
    "This looks like a matrix of piqs, with one block for each total spin, but was read as one "
    'subsystem; dims= confirms that. For its blocks, pass subsystems=["dicke"] to DropsWidget.'
)
_FEWEST_TIMES = 9
_ROUNDED_NORM = 0.05


def are_expectations(source: Source) -> bool:
    """Short kets, and those with whole numbers, are often left unnormalised on purpose."""
    if not isinstance(source, Kets) or source.size < _FEWEST_TIMES or source.stack.imag.any():
        return False
    rows = source.stack.real
    if len(rows) == 1 and np.mean(np.diff(rows) ** 2) > rows.var() / 2:
        return False  # One row alone must also be smooth, as a curve is and a random ket is not.
    return peak(np.linalg.norm(rows, axis=1) - 1) > _ROUNDED_NORM and bool((rows % 1).any())


def are_kraus_operators(source: Source) -> bool:
    if not isinstance(source, Matrices) or not 1 < source.frames <= source.size**2:
        return False
    stack = source.stack
    # The sum's first entry, and then its trace, are quick and rule out nearly every series.
    if any(abs(np.vdot(x, x) / x.shape[-1] - 1) > 1e-5 for x in (stack[..., :1], stack)):
        return False
    if peak((dagger(stack) @ stack).sum(axis=0) - np.eye(source.size)) > 1e-5:
        return False
    # The states of a basis have that sum too, and so has a turn such as Ix, Iy, -Ix, -Iy.
    are_states = peak(np.trace(stack, axis1=1, axis2=2) - 1) < 1e-5
    rows = stack.reshape(source.frames, -1)
    return not are_states and bool(np.linalg.matrix_rank(rows) == rows.any(axis=1).sum())


def is_dicke_like(reading: Reading) -> bool:
    source = reading.source
    if len(source.dims) > 1 or source.size > limits.DIMENSION or not blocks_for(source.size):
        return False
    if reading.is_of_spins or source.is_pure:
        return False
    probed = source.during(slice(None, None, source.frames // 20 + 1)).matrices()
    return abs(probed[0].trace() - 1) < 1e-3 and looks_like_dicke(probed)
