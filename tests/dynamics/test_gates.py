"""Named gates, against Qiskit."""

import numpy as np
import pytest
from support.truth import close

import dropswidget as dw

pytest.importorskip("qiskit")
from qiskit import QuantumCircuit
from qiskit.circuit import library
from qiskit.quantum_info import Operator

SYSTEM = dw.SpinSystem([0, 0, 0])
GATES = {
    **{name: getattr(library, f"{name}Gate")() for name in ("H", "X", "Y", "Z", "S", "T", "SX")},
    **{f"R{axis}(-4.1)": getattr(library, f"R{axis}Gate")(-4.1) for axis in "XYZ"},
    "S†": library.SdgGate(),
    "T†": library.TdgGate(),
    "P(pi/3)": library.PhaseGate(np.pi / 3),
    "RY(450°)": library.RYGate(2.5 * np.pi),
    "U(1, 2, 3)": library.UGate(1, 2, 3),
}


def circuit_of(gate, qubits):
    circuit = QuantumCircuit(3)
    circuit.append(gate, qubits)
    return circuit


@pytest.mark.parametrize("controls", [0, 1, 2])
@pytest.mark.parametrize("name", GATES)
def test_a_gate_is_qiskits_and_reads_back(name, controls):
    spins = [3, 1, 2][: controls + 1]
    gate = GATES[name].control(controls, annotated=False) if controls else GATES[name]
    circuit = circuit_of(gate, [spin - 1 for spin in spins])
    run = SYSTEM.run("|000>", f"{'C' * controls}{name}{spins}")
    close(run.propagator, Operator(circuit).reverse_qargs().data)
    again = SYSTEM.run("|000>", run.to_text())
    close(again.propagator, run.propagator)
    assert dw.DropsWidget(circuit).steps[0].to_text() == run.to_text()


@pytest.mark.parametrize(
    ("typed", "written"),
    [
        ("Toffoli[1,2,3]", "CCX[1,2,3]"),
        ("ccnot(1, 2, 3)", "CCX[1,2,3]"),
        ("Fredkin", "CSWAP"),
        ("CX(2,1)", "CNOT[2,1]"),
        ("Sdg[1]", "S†[1]"),
        (r"T^\dagger [1]", "T†[1]"),
        ("Rx (π/2) [2] for 1ms", "RX(pi/2)[2] for 1ms"),
        ("phase(-90 deg)(3)", "P(-pi/2)[3]"),
        ("RY(2 acos(1/sqrt(2)))[1]", "RY(pi/2)[1]"),
        ("RZ((0.5)²)[1]", "RZ(0.25)[1]"),
    ],
)
def test_other_spellings(typed, written):
    assert SYSTEM.run("|000>", typed).to_text() == written


def test_fredkin_is_qiskits():
    truth = Operator(circuit_of(library.CSwapGate(), [1, 0, 2])).reverse_qargs().data
    close(SYSTEM.run("|000>", "Fredkin[2,1,3]").propagator, truth)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("RX[1]", "takes 1 angle"),
        ("RX(1, 2)[1]", "takes 1 angle"),
        ("RX(θ)[1]", "parameters="),
        ("RX(i)[1]", "not a real number"),
        ("CH[1]", "acts on 2"),
        ("CCCX[1,2,3]", "no step"),
        ("RX(1/0)[1]", "divides by zero"),
    ],
)
def test_what_is_no_gate_is_refused(text, words):
    with pytest.raises(dw.DropsError, match=words):
        SYSTEM.run("|000>", text)


def test_a_turn_beyond_pi_is_played_the_long_way():
    run = dw.SpinSystem([0]).run("Iz", "RY(3pi/2)")
    close(run[len(run) // 3], dw.operator("Ix"), 0.1)


def test_the_diagram_has_controls_and_angles():
    circuit = circuit_of(library.CRYGate(np.pi / 3), [2, 0])
    for x in (circuit, SYSTEM.run("|000>", "CRY(60°)[3,1]")):
        (step,) = dw.DropsWidget(x)._view.scene.timeline.segments
        assert step["label"] == "CRY(π/3)"
        marks = [(mark["glyph"], mark["lanes"], mark["text"]) for mark in step["marks"][1:]]
        assert marks == [("control", [2], ""), ("box", [0], "RY(π/3)")]
