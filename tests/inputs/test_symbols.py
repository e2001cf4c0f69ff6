"""Text with declared names."""

import numpy as np
import pytest
from support.truth import close

import dropswidget as dw
from dropswidget._inputs.text.symbols import substituted

C, S = np.cos(0.3), np.sin(0.3)


@pytest.mark.parametrize(
    ("text", "values", "plain"),
    [
        ("cos(θ) Iz - sin(θ) Iy", {"θ": 0.3}, f"{C} Iz - {S} Iy"),
        ("cos θ Iz − sinθ Iy", {"theta": 0.3}, f"{C} Iz - {S} Iy"),
        (r"\cos\theta\, I_z - I_{y}\sin(\vartheta)", {"θ": 0.3}, f"{C} Iz - {S} Iy"),
        ("I1x cos ωt + 2I1yI2z sin(omega*t)", {"ω": 3, "t": 0.1}, f"{C} I1x + {2 * S} I1y I2z"),
        ("Ix cos πJτ", {"J": 3 / np.pi, "τ": 0.1}, f"{C} Ix"),
        ("Ix cos²θ + Iy cos 2θ", {"θ": 0.3}, f"{C**2} Ix + {C**2 - S**2} Iy"),
        ("α|α> + β|β>", {"α": 0.6, "β": -0.8}, "0.6|0> - 0.8|1>"),
        (r"\alpha\ket{\alpha} + \beta|\beta\rangle", {"α": 0.6, "β": 0.8}, "0.6|0> + 0.8|1>"),
        ("a I1a + b I1b I2x", {"a": 2, "b": 3}, "2 I1a + 3 I1b I2x"),
        ("x Ix + y I_y + z Iz", {"x": 1, "y": 2, "z": 3}, "Ix + 2 Iy + 3 Iz"),
        ("(x + iy) Ip", {"x": 1, "y": 2}, "(1 + 2i) Ip"),
        ("x σx + σ_z", {"x": 2}, "2 X + Z"),
        ("sqrt(p) exp(t) pi s Id", {"p": 4, "t": 0, "s": 1}, "2 pi Id"),
        ("J₁₂ Z1 Z2 + J_{1} X1 + J X2", {"J12": 2, "J_1": 3, "J": 5}, "2 Z1 Z2 + 3 X1 + 5 X2"),
        ("1e-1 e Z", {"e": -2}, "-0.2 Z"),
        ("Δ^2 Z + Omega/2 X", {"Δ": -2, "Ω": 3}, "4 Z + 1.5 X"),
        ("[Δ g; g -Δ]", {"Δ": -2, "g": 3}, "-2 Z + 3 X"),
        (r"\begin{pmatrix} a & t \\ t & -a \end{pmatrix}", {"a": 1, "t": 2}, "Z + 2 X"),
        ("|0> + e^{iφ}|1>", {"phi": np.pi / 2}, "|0> + i|1>"),
        ("tanh(β h) Z + abs(-h) X", {"β": 1, "h": 0.3}, f"{np.tanh(0.3)} Z + 0.3 X"),
        ("cos(𝜃) Iz", {"θ": 0.3}, f"{C} Iz"),
        ("H = B Iz", {"B": 1e-7}, "1e-7 Iz"),
    ],
)
def test_names_stand_for_their_values(text, values, plain):
    close(dw.operator(substituted(text, values)), dw.operator(plain), 1e-12)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("cos θ/2 Iz", "inside the function"),
        ("cos θ t Iz", "inside the function"),
        ("θ1 Iz", "parameters="),
        ("θ Ix + φ Iz", r"(?s)parameters=.*character 8.*θ Ix \+ φ Iz"),
        ("e^-θt Iz", "where the exponent ends"),
        ("e^-t/θ Iz", "where the exponent ends"),
        ("cos θ(t-1) Iz", "inside the function"),
        ("θ θx", "parameters="),
        ("Iz/2θ", "above or below"),
    ],
)
def test_what_could_be_misread_is_refused(text, words):
    with pytest.raises(dw.DropsError, match=words):
        dw.operator(substituted(text, {"θ": 0.3, "t": 1}))
