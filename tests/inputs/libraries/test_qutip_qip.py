import pytest
from support.truth import close, word

import dropswidget as dw

circuits = pytest.importorskip("qutip_qip.circuit")


def test_gates_results_and_circuits(qutip):
    circuit = circuits.QubitCircuit(3)
    circuit.add_gate("CNOT", controls=1, targets=0)
    (gate,) = circuit.gates
    close(dw.decompose(gate).to_matrix(), word("ea") + 2 * word("xb"))
    close(dw.SpinSystem([0] * 3).run("|010>", [dw.Gate(gate)]).final_state, word("bba"))
    result = circuit.run_statistics(qutip.basis([2] * 3, [0, 1, 0]))
    close(dw.decompose(result).to_matrix(), word("bba"))
    with pytest.raises(dw.DropsError, match=r"qutip_qip's QubitCircuit.*compute_unitary"):
        dw.decompose(circuit)
    close(dw.decompose(circuit.compute_unitary()).to_matrix(), word("eae") + 2 * word("xbe"))
