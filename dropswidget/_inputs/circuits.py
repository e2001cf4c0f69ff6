"""A circuit of any library, as plain gates. Qubit k is spin k + 1."""

import numbers
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from .._basis.catalogue import check_dimension
from .._core import checks, limits
from .._core.arrays import Array, Dims
from .._core.errors import DropsError
from .._core.units import count_of


class PlainGate(NamedTuple):
    label: str
    matrix: Array
    positions: tuple[int, ...]
    """The qubit that each factor of the matrix acts on, from the left."""
    angles: tuple[float, ...] = ()


@dataclass
class PlainCircuit:
    dims: Dims
    remark: str
    gates: list[PlainGate] = field(default_factory=list)
    barriers: int = 0
    snapshots: int = 0
    measured: set[int] = field(default_factory=set)
    used: set[int] = field(default_factory=set)
    has_reset: bool = False
    phase: complex = 1
    """The factor that belongs to no qubit. It colours the unitary, and changes no state."""

    def __post_init__(self) -> None:
        checks.integer(
            "The number of a circuit's qubits", len(self.dims), 1, limits.SIMULATED_SPINS
        )
        check_dimension(self.dims)

    def add(
        self, label: str, matrix: Array, positions: Iterable[int], angles: Iterable[object] = ()
    ) -> None:
        """Add a gate. Only those of its parameters that are real numbers count as `angles`."""
        radians = tuple(float(angle) for angle in angles if isinstance(angle, numbers.Real))
        gate = PlainGate(label, matrix, tuple(positions), radians)
        if early := self.measured.intersection(gate.positions):
            raise refusal(f"a mid-circuit measurement of qubit {min(early)}, before {label}")
        checks.integer("The number of a circuit's gates", len(self.gates) + 1, 1, limits.STEPS)
        if gate.positions:
            self.gates.append(gate)
            self.used.update(gate.positions)
        else:
            self.phase *= matrix[0, 0]

    def reset(self, positions: Iterable[int]) -> None:
        """It does nothing to a qubit that is still in |0⟩, and has no single outcome later."""
        self.has_reset = True
        if late := self.used.intersection(positions):
            raise refusal(f"a reset or initialize of qubit {min(late)} after a gate on it")

    @property
    def steps(self) -> list[PlainGate]:
        """The gates, after one for the global phase if there is any."""
        phase = PlainGate("phase", self.phase * np.eye(self.dims[0], dtype=complex), (0,))
        return [phase, *self.gates] if abs(self.phase - 1) > 1e-12 else self.gates

    @property
    def notices(self) -> list[str]:
        count = len(self.measured)
        passed = [count_of(self.barriers, "barrier")] if self.barriers else []
        passed += [count_of(self.snapshots, "save instruction")] if self.snapshots else []
        passed += [f"the final measurement of {count_of(count, 'qubit')}"] if count else []
        return [f"Passed over: {' and '.join(passed)}."] if passed else []


def refusal(what: str) -> DropsError:
    return DropsError(
        f"This circuit has {what}, so it has no single state to play. Cut it off before that."
    )


def unbound(names: Iterable[object], cure: str) -> DropsError:
    listed = checks.brief(sorted(map(str, names)))
    return DropsError(f"This circuit has the unbound parameters {listed}. Use {cure} first.")
