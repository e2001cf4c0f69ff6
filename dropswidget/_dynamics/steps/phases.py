"""The phases of pulses and of the receiver."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..._core import checks
from ..._core.errors import DropsError, warn

_PHASES = {"x": 0.0, "y": 90.0, "-x": 180.0, "-y": 270.0}
_Z_AXES = {"z": 1.0, "-z": -1.0}

Phase = str | float


def warn_of_radians(name: str, degrees: Phase) -> None:
    if isinstance(degrees, str) or not 0.5 < abs(degrees) < 7:
        return
    if abs(math.remainder(degrees, math.pi / 4)) < 1e-4:
        warn([f"The {name} {degrees:g} was read in degrees. For radians, use math.degrees."])


def read_phases(name: str, given: Any, *, allow_z: bool = False) -> tuple[Phase, ...]:
    """One phase or a cycle of them, each a known name or a number of degrees."""
    given = given.tolist() if isinstance(given, np.ndarray) else given
    several = isinstance(given, Iterable) and not isinstance(given, str)
    names = [*_PHASES, *_Z_AXES] if allow_z else list(_PHASES)
    items = checks.ordered(name, given) if several else (given,)
    phases = tuple(
        checks.choice(name, phase.replace("−", "-").removeprefix("+"), names)
        if isinstance(phase, str)
        else checks.real(name, phase)
        for phase in items
    )
    if not phases:
        raise DropsError(f"{name} is an empty list. Give at least one phase, such as 'x'.")
    if any(items) and all(checks.is_integer(item) and 0 <= item < 4 for item in items):
        warn(
            [
                f"The {name} {checks.brief(given)} was read in degrees. For Bruker's quarter "
                "turns, multiply by 90; spins come after the phase; 2.0 confirms degrees."
            ]
        )
    for phase in phases:
        warn_of_radians(name, phase)
    return phases


def radians(phase: Phase) -> float:
    return math.radians(_PHASES[phase] if isinstance(phase, str) else phase)


def axis_of(phase: Phase) -> tuple[float, float, float]:
    if isinstance(phase, str) and phase in _Z_AXES:
        return (0.0, 0.0, _Z_AXES[phase])
    return (math.cos(radians(phase)), math.sin(radians(phase)), 0.0)
