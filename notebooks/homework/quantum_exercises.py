"""The exercises of quantum-information.ipynb. Their targets are here, so reading on spoils them."""

import math

import dropswidget as dw

_QUBITS = dw.SpinSystem([0, 0])

exercise_1 = dw.Exercise(
    "(|0> - i|1>)/sqrt(2)",
    up_to_scale=True,
    prompt="Which ket is this? You need not normalise it.",
    name="q1",
    hints=["|0> + exp(iφ)|1> lies on the equator, at the angle φ from x."],
)
exercise_2 = dw.Exercise(
    "(|01> + |10>)/√2",
    choices=["(|00> + |11>)/√2", "(|00> - |11>)/√2", "(|01> + |10>)/√2", "(|01> - |10>)/√2"],
    shown_as="formulas",
    prompt="Which Bell state is this?",
    name="q2",
    hints=["The pair is red along an axis where the qubits agree, and cyan where they disagree."],
)
exercise_3 = dw.Exercise(
    "(|00><00| + |11><11|)/2",
    prompt="This is what two qubits of a GHZ state look like. Write its density operator.",
    name="q3",
    hints=["Compare with Φ⁺: what is missing?", "You may write projectors such as |01><01|."],
)
exercise_4 = dw.Exercise(
    _QUBITS.run("|+->", "CNOT[1,2]"),
    name="q4",
    hints=["|-> is an eigenstate of the flip. What is its eigenvalue?"],
)
exercise_5 = dw.Exercise(
    lambda θ: _QUBITS.run("|00>", f"RY({θ})[1], CNOT[1,2]"),
    parameters={"θ": (0, 2 * math.pi)},
    name="q5",
    hints=["A ket turns by half the angle of its Bloch vector."],
)
exercise_6 = dw.Exercise(
    number="sin(θ/2)^2",
    parameters={"θ": (0, 2 * math.pi)},
    prompt="A qubit in |0⟩ gets RX(θ). How likely is a measurement to give 1?",
    name="q6",
    hints=["A probability is the squared size of an amplitude."],
)
exercise_7 = dw.Exercise(
    "β|0> + α|1>",
    start="α|0> + β|1>",
    parameters={"α": (0, 1, 0.6), "β": (0, 1, 0.8)},
    palette=["H", "Y", "Z", "S"],
    prompt="Swap the two amplitudes. The X gate is out of order.",
    name="q7",
    hints=["H exchanges x and z."],
)
exercise_8 = dw.Exercise(
    "(|00> + |01> + |10>)/sqrt(3)",
    start="|00>",
    palette=["RY", "X", "CH"],
    name="q8",
    hints=["Split qubit 1 into a third and two thirds, and then split the larger part evenly."],
)
exercise_9 = dw.Exercise(
    "Fredkin[1,2,3]",
    n_spins=3,
    palette=["CNOT", "Toffoli"],
    prompt="Swap qubits 2 and 3 if qubit 1 is |1⟩.",
    name="q9",
    hints=["Three CNOTs make a SWAP. Which of them must qubit 1 control?"],
)
exercise_10 = dw.Exercise(
    "-Id",
    n_spins=1,
    palette=["X", "Z"],
    up_to_phase=False,
    prompt="Multiply every state of a qubit by −1.",
    name="q10",
    hints=["X and Z anticommute."],
)
