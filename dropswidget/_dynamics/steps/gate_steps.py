"""Steps for the gates that have names."""

from typing import Any

from ..._core import checks
from ..._core.arrays import Array
from ..system.model import Chosen
from ..system.operators import embedded
from .basic import Gate
from .gates import Named
from .segments import Setting


class AngleGate(Gate):
    """A gate such as RY(π/3), which keeps its angles."""

    _named: Named

    def __init__(self, gate: Named, spins: Chosen, *, duration: float = 0.0) -> None:
        for angle in gate.angles:
            checks.real("A gate's angle", angle)
        super().__init__(gate.matrix, spins, duration=duration, label=gate.label)
        self._named = gate

    @property
    def _arguments(self) -> dict[str, Any]:
        given = {"gate": self._named, "spins": self.spins}
        return given | ({"duration": self.duration} if self.duration else {})

    def _rotation(self, setting: Setting) -> Array:
        return embedded(self._named.rotation, self._on(setting)[1], setting.model.dims)


def gate_step(gate: Named, spins: Chosen, duration: float = 0.0) -> Gate:
    if gate.angles:
        return AngleGate(gate, spins, duration=duration)
    return Gate(gate.matrix, spins, duration=duration, label=gate.label)
