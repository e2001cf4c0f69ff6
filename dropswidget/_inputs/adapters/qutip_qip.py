"""qutip-qip: gates, and the results of circuits. Its qubit 0 is spin 1."""

from typing import Any

from ..._basis.catalogue import check_dimension
from ..._core import checks, limits
from ..circuits import PlainCircuit, refusal, unbound
from ..reading import Request
from .base import Adapter, Converted, unreadable

_REMARK = "qutip-qip's qubit 0 is spin 1"
_LABELS = {
    "SNOT": "H",
    "CRX": "RX",
    "CRY": "RY",
    "CRZ": "RZ",
    "CPHASE": "P",
    "CY": "Y",
    "CS": "S",
    "CT": "T",
}


class QuTiPQip(Adapter):
    package = "qutip_qip"

    def circuit(self, x: Any) -> PlainCircuit | None:
        if "QubitCircuit" not in self.classes(x):
            return None
        circuit = PlainCircuit(tuple(x.dims), _REMARK)
        try:
            matrices = iter(x.propagators(expand=False, ignore_measurement=True))
        except (TypeError, ValueError, NotImplementedError) as error:
            if names := {
                g.name
                for g in x.gates
                if g.name.startswith(("R", "CR", "CPH", "PH"))
                and getattr(g, "arg_value", 0) is None
            }:
                raise unbound(names, "arg_value=") from None
            raise unreadable(x, f"One of its gates has no matrix: {error}") from None
        for gate in x.gates:
            if "Measurement" in self.classes(gate):
                circuit.measured.update(gate.targets)
            elif gate.classical_controls:
                raise refusal(f"{gate.name} under the control of a mid-circuit measurement")
            else:
                places = [] if gate.name == "GLOBALPHASE" else gate.get_all_qubits()
                label = _LABELS.get(gate.name, gate.name)
                circuit.add(label, next(matrices).full(), places, [gate.arg_value])
        return circuit

    def convert(self, x: Any, request: Request) -> Converted:
        classes = self.classes(x)
        if "Gate" in classes:
            count = max(x.get_all_qubits()) + 1
            dims = (2,) * checks.integer("The number of qubits", count, 1, limits.SPINS)
            check_dimension(dims)
            matrix = x.get_qobj(dims=list(dims)).full()
            return Converted(matrix, dims, grows=True, remark=_REMARK)
        if "CircuitResult" in classes:
            states = x.get_final_states()
            if len(states) == 1:
                return Converted(states[0])
            raise unreadable(x, "It has a state for each outcome: pass one of .get_final_states().")
        if "QubitCircuit" in classes:
            raise unreadable(
                x,
                "DropsWidget plays it. Here, pass circuit.run(state) or circuit.compute_unitary().",
            )
        raise unreadable(x, "Pass a gate, a Qobj, or the result of run_state().")


ADAPTER = QuTiPQip()
