"""qutip-qip: gates, and the results of circuits. Its qubit 0 is spin 1."""

from typing import Any

from ..._basis.catalogue import check_dimension
from ..._core import checks, limits
from ..reading import Request
from .base import Adapter, Converted, unreadable


class QuTiPQip(Adapter):
    package = "qutip_qip"

    def convert(self, x: Any, request: Request) -> Converted:
        classes = self.classes(x)
        if "Gate" in classes:
            count = max(x.get_all_qubits()) + 1
            dims = (2,) * checks.integer("The number of qubits", count, 1, limits.SPINS)
            check_dimension(dims)
            matrix = x.get_qobj(dims=list(dims)).full()
            return Converted(matrix, dims, grows=True, remark="qutip-qip's qubit 0 is spin 1")
        if "CircuitResult" in classes:
            states = x.get_final_states()
            if len(states) == 1:
                return Converted(states[0])
            raise unreadable(x, "It has a state for each outcome: pass one of .get_final_states().")
        if "QubitCircuit" in classes:
            raise unreadable(x, "Pass circuit.run(state), or circuit.compute_unitary().")
        raise unreadable(x, "Pass a gate, a Qobj, or the result of run_state().")


ADAPTER = QuTiPQip()
