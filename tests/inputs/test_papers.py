"""Formulas with the habits of print: vectors, tensor factors, degrees and equation numbers."""

import numpy as np
import pytest
from support.truth import close, spin_matrix, word, words

import dropswidget as dw

READ = {
    **dict.fromkeys(["Ix ⊗ Iz", r"S_x \otimes S_z", "Ix⊗Sz", "2 Ix⊗Iz/2"], word("xz")),
    **dict.fromkeys(["Iz⊗Id + Id⊗Iz", "Iz⊗1 + 1⊗Iz", "(Z⊗1 + 1⊗Z)/2"], words("ze ez")),
    "I+⊗I- + h.c.": words("pm mp"),
    "Iz⊗1⊗Ix": word("zex"),
    r"\mathbb{1}_2 \otimes Z": 2 * word("ez"),
    "|0><0|⊗1 + |1><1|⊗X": word("ae") + 2 * word("bx"),
    "|0> ⊗ 1/√2 (|0> + |1>)": word("ae") / 2 + word("ax"),
    r"-Z^{\otimes 3}": -8 * word("zzz"),
    r"|1\rangle^{\otimes 2} |0\rangle": word("bba"),
    **dict.fromkeys(
        ["cos(60°) Iz", r"I_z \sin(30^\circ)", r"\cos^2(\pi/4) I_z", "sin²(45°)Iz"], word("z") / 2
    ),
    "expm(-1j*np.pi*Ix)": -2j * word("x"),
    **dict.fromkeys(
        [
            r"I_x S_z \qquad (3)",
            "# The coupling\nI1x I2z  # in Hz",
            "% The coupling\nH = I_x S_z",
            "$I_x\nS_z$",
            "I1x *\nI2z",
            "I1x I2z * (1)",
        ],
        word("xz"),
    ),
}
REFUSED = {
    r"\sqrt[3]{8} I_z": "as a power",
    r"\begin{pmatrix} I & 0 \\ 0 & -I \end{pmatrix}": "blocks",
    r"\{S_x, S_y\}": "anticommutator",
    "Ix⊗Iz + Iz": "same length",
    r"Z^{\otimes 999999999}": "256 spins",
}
DOUBTED = {
    "H = 2 IxSz    (3)": ("equation's number", 6 * word("xz")),
    "2.5(2) Iz": ("uncertainty", 5 * word("z")),
    "I1x\nI2x": ("multiplied", word("xx")),
    "Z^2 Z^3": ("write Z2", 2 * word("z")),
    "Iz - I I": ("imaginary unit", words("z e")),
}


@pytest.mark.parametrize("text", READ)
def test_read(text):
    close(dw.operator(text), READ[text])


@pytest.mark.parametrize("text", REFUSED)
def test_refused(text):
    with pytest.raises(dw.DropsError, match=REFUSED[text]):
        dw.operator(text)


@pytest.mark.parametrize("text", DOUBTED)
def test_doubted(text):
    message, matrix = DOUBTED[text]
    with pytest.warns(dw.DropsWarning, match=message):
        close(dw.operator(text), matrix)


@pytest.mark.parametrize(
    "square", [r"\mathbf{I}\cdot\mathbf{I}", "I·I", "I*I", "S.S", "F·F", "I*(I+1)", "I1(I1 + 1)"]
)
def test_a_spin_times_itself(square):
    close(dw.operator(square, dims=[3]), 2 * np.eye(3))


def test_tensor_factors_of_larger_spins():
    matrix = np.kron(spin_matrix(3, "z"), word("x"))
    close(dw.operator("Sz ⊗ Sx", dims=[3, 2]), matrix)


@pytest.mark.parametrize(
    "text",
    ["Iz = Ix", "I1z = -I1y", "I1x I2z = I1y", r"\hat I_z = \hat I_x", "X = Z", "Z1 = X1 X2"],
)
def test_another_operator_before_the_equals_sign_is_refused(text):
    with pytest.raises(dw.DropsError, match="Only a name"):
        dw.decompose(text)


@pytest.mark.parametrize(
    "name_and_value",
    [
        ("Sz", "I1z + I2z"),
        ("Z", "Z1 + Z2"),
        ("Sx", "X/2"),
        ("Ix", "(Ip + Im)/2"),
        ("X", "[[0, 2], [1, 0]]"),
        ("H1", "I1x"),
        ("rho_0", "Iz"),
    ],
)
def test_a_definition_is_read_as_its_right_side(name_and_value):
    whole = dw.decompose(" = ".join(name_and_value))
    close(whole.to_matrix(), dw.decompose(name_and_value[1]).to_matrix())
