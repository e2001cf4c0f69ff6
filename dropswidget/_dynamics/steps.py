"""The steps of a sequence, as the user states them."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from .._core import checks
from .._core.arrays import dagger, peak
from .._core.checks import suggests_keywords
from .._core.errors import DropsError
from .._inputs.operands import Operand, matrix_of

_PHASES = {"x": 0.0, "y": 90.0, "-x": 180.0, "-y": 270.0}
_Z_AXES = {"z": 1.0, "-z": -1.0}

Phase = str | float


def read_phases(name: str, given: Any, *, allow_z: bool = False) -> tuple[Phase, ...]:
    """One phase or a cycle of them, each a known name or a number of degrees."""
    given = given.tolist() if isinstance(given, np.ndarray) else given
    several = isinstance(given, Iterable) and not isinstance(given, str)
    names = [*_PHASES, *_Z_AXES] if allow_z else list(_PHASES)
    phases = tuple(
        checks.choice(name, phase.replace("−", "-").removeprefix("+"), names)
        if isinstance(phase, str)
        else checks.real(name, phase)
        for phase in (checks.listed(name, given) if several else [given])
    )
    if not phases:
        raise DropsError(f"{name} is an empty list. Give at least one phase, such as 'x'.")
    return phases


def radians(phase: Phase) -> float:
    return math.radians(_PHASES[phase] if isinstance(phase, str) else phase)


def axis_of(phase: Phase) -> tuple[float, float, float]:
    if isinstance(phase, str) and phase in _Z_AXES:
        return (0.0, 0.0, _Z_AXES[phase])
    return (math.cos(radians(phase)), math.sin(radians(phase)), 0.0)


def _spins(spins: Any) -> tuple[int, ...] | None:
    return None if spins is None else checks.integers("spins", spins)


class Step:
    duration = 0.0

    def __repr__(self) -> str:
        shown = (
            f"{k}={checks.brief(v)}" for k, v in vars(self).items() if v is not None and k[0] != "_"
        )
        return f"{type(self).__name__}({', '.join(shown)})"


class Pulse(Step):
    """A right-handed rotation: Pulse(90, "x") takes Iz to -Iy.

    Args:
        angle: In degrees.
        phase: "x", "y", "-x", "-y" or degrees from x; also "z" or "-z". A list is a phase cycle.
        spins: The spins that it acts on. By default, all.
        amplitude: The nutation frequency in Hz. By default the pulse is ideal and takes no time.
        isolated: Neglect offsets, couplings and relaxation during a pulse of finite amplitude.
    """

    @suggests_keywords
    def __init__(
        self,
        angle: float,
        phase: Phase | Sequence[Phase] = "x",
        spins: int | Sequence[int] | None = None,
        *,
        amplitude: float | None = None,
        isolated: bool = False,
    ) -> None:
        self.angle = checks.real("angle", angle)
        self.phases = read_phases("phase", phase, allow_z=True)
        self.spins = _spins(spins)
        self.amplitude = (
            None if amplitude is None else checks.real("amplitude", amplitude, positive=True)
        )
        self.isolated = bool(isolated)
        if self.amplitude is not None:
            self.duration = abs(self.angle) / 360 / self.amplitude


class Delay(Step):
    """Free evolution for `duration` seconds."""

    @suggests_keywords
    def __init__(self, duration: float) -> None:
        self.duration = checks.real("duration", duration, low=0)


class Filter(Step):
    """Keep only the given coherence orders: Filter([2, -2]) is a double-quantum filter."""

    @suggests_keywords
    def __init__(self, orders: int | Sequence[int]) -> None:
        self.orders = checks.integers("orders", orders)


class Evolve(Step):
    """Evolution under a Hamiltonian in rad/s, which replaces the system's own.

    Args:
        hamiltonian: Any single operator, on the whole system.
        duration: In seconds.
        label: Its name in the diagram.
    """

    @suggests_keywords
    def __init__(self, hamiltonian: Any, duration: float, *, label: str = "H") -> None:
        self._operand = Operand("hamiltonian", hamiltonian)
        self.hamiltonian = hamiltonian if isinstance(hamiltonian, str) else self._operand.detach()
        self.duration = checks.real("duration", duration, low=0)
        self.label = str(label)


class Gate(Step):
    """A unitary, played along its principal logarithm.

    Args:
        unitary: Any single operator.
        spins: The spins that its factors act on, in order. By default, the whole system.
        duration: In seconds. By default the gate takes no time.
        label: Its name in the diagram.
    """

    @suggests_keywords
    def __init__(
        self,
        unitary: Any,
        spins: int | Sequence[int] | None = None,
        *,
        duration: float = 0.0,
        label: str = "U",
    ) -> None:
        self.spins = _spins(spins)
        self._operand = Operand("unitary", unitary)
        is_text = isinstance(unitary, str)
        matrix = matrix_of(self._operand.single(None)) if is_text else self._operand.detach()
        if peak(matrix @ dagger(matrix) - np.eye(len(matrix))) > 1e-6:
            raise DropsError(
                "This gate is not unitary. Check its normalisation; for a Hamiltonian, use Evolve."
            )
        self.unitary = unitary if is_text else matrix
        self.duration = checks.real("duration", duration, low=0)
        self.label = str(label)
