"""The steps of a sequence, as the user states them."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._basis.labels import joined
from .._core import checks
from .._core.arrays import dagger, peak
from .._core.checks import suggests_keywords
from .._core.errors import DropsError
from .._core.units import with_prefix
from .._inputs.operands import Operand, matrix_of
from .actions import Masking, Steady
from .model import Chosen, read_spins
from .operators import coherence_orders, embedded
from .segments import Drawing, Segment, Setting
from .unitary import check_hamiltonian, logarithm


class Step(ABC):
    duration = 0.0

    @abstractmethod
    def _segment(self, setting: Setting) -> Segment: ...

    @property
    def _cycles(self) -> list[int]:
        """The lengths of its phase cycles."""
        return []

    @property
    def _length(self) -> str:
        return with_prefix(self.duration, "s") if self.duration else ""

    def __repr__(self) -> str:
        shown = (
            f"{k}={checks.brief(v)}" for k, v in vars(self).items() if v is not None and k[0] != "_"
        )
        return f"{type(self).__name__}({', '.join(shown)})"


class Delay(Step):
    """Free evolution for `duration` seconds.

    Args:
        decouple: Spins or nuclei whose couplings to all others are switched off meanwhile.
    """

    @suggests_keywords
    def __init__(self, duration: float, *, decouple: Chosen = None) -> None:
        self.duration = checks.real("duration", duration, low=0)
        self.decouple = read_spins(decouple, "decouple")

    def _segment(self, setting: Setting) -> Segment:
        model = setting.model.decoupled(self.decouple)
        action = Steady(model.hamiltonian * self.duration, self.duration, setting.relaxation)
        detail = f"decoupling {model.named(self.decouple)}" if self.decouple else ""
        return Segment(action, Drawing("delay", self._length or "0 s", detail))


class Filter(Step):
    """Keep only the given coherence orders: Filter([2, -2]) is a double-quantum filter."""

    @suggests_keywords
    def __init__(self, orders: int | Sequence[int]) -> None:
        self.orders = checks.integers("orders", orders)

    def _segment(self, setting: Setting) -> Segment:
        mask = np.isin(coherence_orders(setting.model.dims), self.orders)
        detail = f"p = {joined(self.orders)}".replace("-", "−")
        return Segment(Masking(mask), Drawing("filter", "filter", detail))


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

    def _segment(self, setting: Setting) -> Segment:
        reading = self._operand.single(setting.model.dims, setting.origin)
        check_hamiltonian(hamiltonian := matrix_of(reading))
        action = Steady(hamiltonian * self.duration, self.duration, setting.relaxation)
        return Segment(action, Drawing("block", self.label, self._length), reading.origin)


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
        spins: Chosen = None,
        *,
        duration: float = 0.0,
        label: str = "U",
    ) -> None:
        self.spins = read_spins(spins)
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

    def _segment(self, setting: Setting) -> Segment:
        model = setting.model
        positions = model.positions(self.spins)
        reading = self._operand.single(tuple(model.dims[p] for p in positions), setting.origin)
        generator = embedded(logarithm(matrix_of(reading)), positions, model.dims)
        drawing = Drawing("block", self.label, model.on(self.spins) or self._length)
        return Segment(
            Steady(generator, self.duration, setting.relaxation), drawing, reading.origin
        )
