"""A library's circuit, played gate by gate."""

from dataclasses import dataclass
from typing import Any

from ..._dynamics.circuit import Circuit
from ..._dynamics.playback import Experiment
from ..._scene.timeline import Timeline, circuit_timeline
from ..content import ViewSource


@dataclass(frozen=True)
class CircuitSource(ViewSource):
    circuit: Circuit

    @property
    def own_settings(self) -> dict[str, Any]:
        return {"axis": self.circuit.axis}

    @property
    def experiment(self) -> Experiment | None:
        return self.circuit.experiment

    @property
    def frame_counts(self) -> list[int]:
        return [len(fractions) for _, fractions in self.circuit.pieces]

    def timeline(self) -> Timeline:
        return circuit_timeline(self.circuit)
