"""What each subsystem is: a spin, an oscillator, a qubit with further levels, or many spins."""

from collections.abc import Sequence

import numpy as np

from .._basis.angular import spin_matrices
from .._core import limits
from .._core.arrays import Array, dagger, peak
from .._core.errors import DropsError
from .._core.units import count_of
from .._drops import measures
from .._drops.phase_space import mean_positions
from .._inputs import dicke
from .._inputs.reading import Reading
from .._inputs.sources import Source

MOST_LEVELS = {
    "spin": limits.SPIN_LEVELS,
    "oscillator": limits.OSCILLATOR_LEVELS,
    "qubit": limits.DIMENSION,
    "dicke": limits.DIMENSION,
}
"""Every kind, with the most levels that it can be drawn with beside others."""
FEWEST_GUESSED = 5
"""With fewer levels, a subsystem is a spin."""
_FILLED = 0.01
"""A cut-off that was well chosen leaves the top level emptier than this."""


def most_levels(kind: str, subsystems: int) -> int:
    return limits.spin_levels(subsystems) if kind == "spin" else MOST_LEVELS[kind]


def _start(source: Source, position: int) -> Array:
    """The first frame. A ket is a state whatever its norm."""
    start = source.during(slice(1)).reduced((position,))[0]
    return np.asarray(start / (start.trace() or 1) if source.is_pure else start)


def may_be_state(source: Source, position: int) -> bool:
    """Whether this may be a state, judged by one subsystem in the first frame."""
    if source.dims[position] > limits.DIMENSION:
        return source.is_pure
    start = _start(source, position)
    is_hermitian = peak(start - dagger(start)) < 1e-6
    return is_hermitian and abs(start.trace() - 1) < 2e-3 and start.diagonal().real.min() > -2e-3


def starts_as_tilted_spin(source: Source, position: int) -> bool:
    """Whether the first frame is a spin coherent state away from the poles."""
    if (levels := source.dims[position]) > limits.DIMENSION:
        return False
    start, spin = _start(source, position), (levels - 1) / 2
    vector = np.einsum("aij,ji->a", spin_matrices(levels), start).real / spin
    # A weak coherent state of an oscillator is nearly one of a spin, so both are measured.
    as_spin = spin * (1 - np.linalg.norm(vector))
    quanta = start.diagonal().real @ np.arange(levels)
    as_oscillator = quanta - (mean_positions(start[None]) ** 2).sum() / 2
    return bool(as_spin < min(1e-6 * spin, as_oscillator) and abs(vector[2]) < 1 - 1e-6)


def guessed_kind(source: Source, position: int) -> str:
    levels = source.dims[position]
    if levels < FEWEST_GUESSED or not may_be_state(source, position):
        return "spin"
    if starts_as_tilted_spin(source, position):
        return "spin"
    populations = measures.populations(source, (position,))
    is_cut_off = (populations[:, -1] <= _FILLED * populations.sum(axis=1)).all()
    return "oscillator" if is_cut_off or levels > limits.spin_levels(len(source.dims)) else "spin"


def why_no_dicke(source: Source) -> str:
    if len(source.dims) > 1:
        return (
            f'"dicke" is for a matrix of piqs alone, and this has {len(source.dims)} subsystems. '
            "Trace the others out first, with ptrace."
        )
    if source.size > limits.DIMENSION or not dicke.blocks_for(source.size):
        return (
            f'"dicke" needs a matrix of piqs, which has 4, 6, 9, 12, 16, 20, … rows for 2, 3, 4, … '
            f"spins, up to {limits.DIMENSION:,}. This has {source.size:,}."
        )
    if not dicke.has_dicke_form(source.matrices()):
        return (
            '"dicke" needs one block for each total spin, as piqs makes them, and this has entries '
            'between the blocks. For one large spin, use "spin".'
        )
    return ""


def stated_kinds(given: Sequence[str], reading: Reading, kept: Sequence[int]) -> dict[int, str]:
    """By the subsystem's number. `given` names all subsystems, or those that are kept."""
    numbers = reading.numbers
    if reading.is_deduced and len(given) >= max(numbers):
        return {number: given[number - 1] for number in numbers}
    for named in (numbers, kept):
        if len(given) == len(named):
            return dict(zip(named, given, strict=True))
    raise DropsError(
        f"subsystems has {len(given)} {'entry' if len(given) == 1 else 'entries'}, but this has "
        f"{count_of(len(numbers), 'subsystem')}, with dims {list(reading.source.dims)}. Name each, "
        "or group the levels otherwise with dims=."
    )
