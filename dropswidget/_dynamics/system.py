"""Coupled spins 1/2, as an NMR spectroscopist states them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from .._core import checks, limits
from .._core.arrays import Array
from .._core.checks import suggests_keywords
from .._core.errors import DropsError, DropsTypeError, warn
from .._inputs.operands import Operand, matrix_of
from .model import Model, Pair, read_couplings, read_kinds, read_offsets, read_rates
from .phases import Phase, read_phases
from .run import Run
from .steps import Step


def read_steps(steps: Any) -> tuple[Step, ...]:
    several = isinstance(steps, Iterable) and not isinstance(steps, str)
    given = checks.listed("steps", steps, limits.STEPS) if several else (steps,)
    for step in given:
        if not isinstance(step, Step):
            raise DropsTypeError(
                f"{checks.brief(step)} is not a step. Use a flat list of Pulse, Delay, Filter, "
                "Evolve and Gate."
            )
    return given


class SpinSystem:
    """Spins 1/2 with H = 2π Σ ν Iz + 2π Σ J (a (IxIx + IyIy) + b IzIz).

    Args:
        offsets: ν of each spin, in Hz.
        couplings: J in Hz by pair of spins, such as {(1, 2): 10.0}.
        coupling: "weak" (a, b = 0, 1), "isotropic" (1, 1), "planar" (1, 0) or
            "dipolar" (1, -2). A dict gives one for each pair.
        t1: In seconds, for all spins or for each.
        t2: Likewise; at most 2·t1.
        equilibrium: What T1 relaxes to. By default the sum of all Iz if a run starts from a
            traceless operator, and the fully mixed state otherwise.
        names: What the view calls the spins, such as ["¹H", "¹³C"].
    """

    @suggests_keywords
    def __init__(
        self,
        offsets: Sequence[float],
        couplings: Mapping[Pair, float] | None = None,
        *,
        coupling: str | Mapping[Pair, str] = "weak",
        t1: float | Sequence[float | None] | None = None,
        t2: float | Sequence[float | None] | None = None,
        equilibrium: Any = None,
        names: Sequence[str] | None = None,
    ) -> None:
        shifts = read_offsets(offsets)
        n = len(shifts)
        names = () if names is None else names
        if isinstance(names, str) or len(names) not in (0, n):
            raise DropsError(f"names lists one name for each of the {n} spins.")
        if equilibrium is not None:
            reading = Operand("equilibrium", equilibrium).single((2,) * n)
            warn(reading.origin.doubts)
            equilibrium = matrix_of(reading)
        self._model = Model(
            shifts,
            read_couplings(couplings, n),
            read_kinds(coupling, n),
            read_rates(t1, t2, n),
            equilibrium,
            tuple(map(str, names)),
        )

    @property
    def offsets(self) -> tuple[float, ...]:
        return self._model.offsets

    @property
    def couplings(self) -> dict[Pair, float]:
        return dict(self._model.couplings)

    @property
    def hamiltonian(self) -> Array:
        """The Hamiltonian of free evolution, in rad/s."""
        return self._model.hamiltonian

    @suggests_keywords
    def run(
        self, state: Any, steps: Iterable[Step], *, receiver: Phase | Sequence[Phase] = "x"
    ) -> Run:
        """Apply the steps to a state.

        Args:
            state: A ket or any operator.
            steps: A list of Pulse, Delay, Filter, Evolve and Gate.
            receiver: The receiver's phase, or its cycle. Shorter cycles repeat.
        """
        start = Operand("state", state).single(self._model.dims)
        sequence, phases = read_steps(steps), read_phases("receiver", receiver)
        run = Run(self._model, matrix_of(start), start.origin, sequence, phases)
        warn(run._origin.doubts)
        return run

    def __repr__(self) -> str:
        return f"SpinSystem(offsets={list(self.offsets)}, couplings={self.couplings})"
