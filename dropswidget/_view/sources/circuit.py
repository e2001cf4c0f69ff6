"""A library's circuit, played gate by gate."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..._dynamics.results.circuit import Circuit
from ..._dynamics.results.playback import Experiment
from ..._dynamics.results.quantities import QUANTITIES
from ..._inputs.read import read
from ..._inputs.sources import Matrices
from ..._scene.timeline import Timeline, circuit_timeline
from ..content import Content, ViewSource


@dataclass(frozen=True)
class CircuitSource(ViewSource):
    circuit: Circuit
    showing: str = "state"

    @property
    def quantities(self) -> Sequence[str]:
        return ("state", "propagator")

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

    def adjusted(self, content: Content, settings: Mapping[str, Any]) -> Content:
        if (showing := settings["showing"]) == self.showing:
            return content
        reading = read(self.circuit)
        remark = reading.remark
        if showing == "propagator":
            reading = replace(reading, source=Matrices(self.circuit.unitaries(), self.circuit.dims))
            remark = f"{QUANTITIES[showing]}, {remark}"
        operator = content.read_as.operator(reading, remark=remark)
        return replace(content, operators=(operator,), source=replace(self, showing=showing))
