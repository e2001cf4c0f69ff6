"""A guess at whether a subsystem is a spin, or an oscillator that was cut off."""

import numpy as np

from .._basis.angular import spin_matrices
from .._core import limits
from .._core.arrays import Array
from .._drops import measures
from .subject import Subject

_FEWEST_LEVELS = 5
_FILLED = 0.01
"""A cut-off that was well chosen leaves the top level emptier than this."""


def _starts_as_tilted_spin(subject: Subject, position: int) -> bool:
    """Whether the first frame is a spin coherent state away from the poles."""
    levels = subject.reading.source.dims[position]
    start = subject.reading.source.during(slice(1)).reduced((position,))[0]
    vector = np.einsum("aij,ji->a", spin_matrices(levels), start).real * 2 / (levels - 1)
    return bool(np.linalg.norm(vector) > 1 - 1e-6 and abs(vector[2]) < 1 - 1e-6)


def is_oscillator(subject: Subject, spin: int, populations: Array | None = None) -> bool:
    """For a state. `populations` are this subsystem's, if they are at hand."""
    levels, position = subject.levels[spin], subject.reading.numbers.index(spin)
    if levels < _FEWEST_LEVELS or subject.is_of_spins:
        return False
    if populations is None:
        populations = measures.populations(subject.reading.source, (position,))
    if levels > limits.DIMENSION:
        return True
    return populations[:, -1].max() < _FILLED and not _starts_as_tilted_spin(subject, position)


def is_spin(subject: Subject, spin: int) -> bool:
    """Whether something says so. A few levels may as well be those of an atom."""
    position = subject.reading.numbers.index(spin)
    if subject.levels[spin] == 2 or subject.is_of_spins:
        return True
    return subject.levels[spin] <= limits.DIMENSION and _starts_as_tilted_spin(subject, position)
