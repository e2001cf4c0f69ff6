import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import expm
from support.truth import close, spin_matrix, word, words

import dropswidget as dw

BELL = np.outer([1, 0, 0, 1], [1, 0, 0, 1]) / 2
READINGS = {
    "I1z + I2z": words("ze ez"),
    "2I1xI2y": 2 * word("xy"),
    "2*I1x*I2z": 2 * word("xz"),
    "-i*Id": -1j * np.eye(2),
    "I1p I2m": word("pm"),
    "I1pI2m": word("pm"),
    "I1+ I2- + I1-I2+": words("pm mp"),
    "I1a": word("a"),
    "I1b I2e": word("be"),
    "(I1x + i I1y)/sqrt(2)": word("p") / np.sqrt(2),
    "2*pi*10*I1z*I2z": 20 * np.pi * word("zz"),
    "[0,0.5;0.5,0]": word("x"),
    "[[0, -i/2], [0.5j, 0]]": word("y"),
    "(|00> + |11>)/sqrt(2)": BELL,
    "|01>": word("ab"),
    "|+>⊗|1>": np.kron(np.full((2, 2), 0.5), word("b")),
    "(|0> + i|1>)|0>/√2": words("ea ya ya") / 2,
    "[1; i]": words("e y y"),
    "|0><1|": word("p"),
    "<0| + i<1|": word("e") - 2 * word("y"),
    "2I1x|0>": word("b"),
    "<0|I1z|0> I1x": word("x") / 2,
    "I1x I1y - I1y I1x": 1j * word("z"),
    "2IxSz": 2 * word("xz"),
    "Fz - I2z": word("ze"),
    "-2^2 I1z": -4 * word("z"),
    "2^-1 I1z + 1e-3I1x": word("z") / 2 + word("x") / 1000,
    "1/2 I1z": word("z") / 2,
    "sqrt(-1) I1z": 1j * word("z"),
    "exp(-i 2 pi 0.1 I1x)": expm(-0.2j * np.pi * word("x")),
    "e^(i pi/2) cos(0) Iz": 1j * word("z"),
    "(2 I1x)^7": 2 * word("x"),
    "1 + I1z": words("e z"),
}
PASTED = {
    "2π·10×I₁zI₂z − ½I₁ₓ": 20 * np.pi * word("zz") - word("xe") / 2,
    "(|00⟩ + |11〉)/√2": BELL,
    "(|↑↑⟩ + |↓↓⟩)/√2": BELL,
    "I₁⁺I₂⁻": word("pm"),
    "10⁻⁵ I1z²": np.eye(2) / 4e5,
    "2 I 1 x\u00a0I 2 z\n": 2 * word("xz"),
    "\ufeff２Ｉ１ｘ\u200b": 2 * word("x"),
    "2𝐼₁𝑥 Î2z": 2 * word("xz"),
    "I_{1x} I_2^+ – I1α": word("xp") - word("ae"),
}


@pytest.mark.parametrize("text", [*READINGS, *PASTED])
def test_text_is_read_literally(text):
    close(dw.operator(text), (READINGS | PASTED)[text])


@pytest.mark.parametrize("text", [text for text in READINGS if "j" not in text])
def test_case_and_spaces_make_no_difference(text):
    for variant in (
        text.lower(),
        text.upper(),
        f"  {text.replace(' ', '  ')} ",
        text.replace("-", "−"),
    ):
        close(dw.operator(variant), READINGS[text])


def test_size_and_spin_numbers():
    close(dw.operator("2*I1x*I2z", n_spins=3), 2 * word("xze"))
    close(dw.operator("I1z I2x", dims=[2, 3]), np.kron(word("z"), spin_matrix(3, "x")))
    close(dw.operator("|2>", dims=[3]), np.diag([0, 0, 1]))
    close(dw.operator("[1,0,0;0,0,0;0,0,-1]"), spin_matrix(3, "z"))
    assert dw.operator("I1x")[0, 1] == 0.5


@pytest.mark.parametrize(
    ("text", "place", "message"),
    [
        ("0,5*I1z", 2, "decimals with a point"),
        ("I1z + 1,5 I2z", 8, "decimals with a point"),
        ("[0,0,5;0,5,0]", 1, "not a comma"),
        ("[1 -1, 0; 1, -1]", 4, "commas between"),
        ("1 000 I1z", 3, "not clear"),
        ("2½ I1z", 2, "not clear"),
        ("I1z/2pi", 6, "Add brackets"),
        ("I/2 + Iz", 1, "Write Id"),
        ("E/2", 1, "Write Id"),
        ("2J I1z I2z", 2, "Cannot read"),
        ("I1z + I2", 7, "needs an axis"),
        ("I1z + Sx", 7, "which spin"),
        ("I0z", 1, "numbered from 1"),
        ("(I1z", 5, "closing"),
        ("I1z +", 6, "missing"),
        ("", 1, "missing"),
        ("I1z/0", 4, "zero"),
        ("1/I1z", 2, "Only a number"),
        ("|0> + |01>", 7, "same length"),
        ("|2>", 1, "no state 2"),
        ("I1x ⊗ I1z", 5, "kets only"),
        ("__import__('os')", 1, "Cannot read"),
        ("9^9^9", 2, "larger than the limit"),
    ],
)
def test_errors_point_at_the_place(text, place, message):
    with pytest.raises(dw.DropsError, match=message) as error:
        dw.operator(text)
    assert f"(at character {place})" in str(error.value)


def test_text_must_fit_the_stated_spins():
    for text in ("I3z", "|0>", "[0,1;1,0]"):
        with pytest.raises(dw.DropsError, match="the system has"):
            dw.operator(text, n_spins=2)


FRAGMENTS = (
    "I1x I2p I3a Id Iz Sx Fz T1(1,0) T2(5,9) |0> |01> <1| |+> 0 2 0.5 1e99 1e-320 i pi e exp sqrt "
    "cos + - * / ^ ( ) [ ] { } , ; ⊗ ² ⁻ ½ I 9 x [0,1;1,0] [1;0] "
    r"X ZZ σ S _ † \frac \ket \hat $ & \\ im h.c. ' ·"
)


@pytest.mark.filterwarnings("ignore::dropswidget.DropsWarning")
@settings(max_examples=1500)
@given(
    st.lists(st.sampled_from([*FRAGMENTS.split(), " ", "\n"]), max_size=9).map("".join)
    | st.text(max_size=20)
)
def test_any_string_gives_an_operator_or_our_error(text):
    try:
        matrix = dw.operator(text)
    except dw.DropsError as error:
        assert len(str(error)) > 20
    else:
        assert matrix.shape[0] == matrix.shape[1] >= 2
        assert np.isfinite(matrix).all()


def test_fractions_and_short_forms_from_books():
    close(dw.operator("√½ I1x + 4^½ I1z"), np.sqrt(0.5) * word("x") + 2 * word("z"))
    close(dw.operator("I+S- + F-"), words("pm me em"))
    close(dw.operator("|αβ⟩"), word("ab"))
    close(dw.operator("<0|+> Iz"), word("z") / np.sqrt(2))
    for text in ("|0> + e^iπ/4 |1>", "e^-iπI1x", "e^2πi Id", "I1z^½"):
        with pytest.raises(dw.DropsError, match="could|powers"):
            dw.operator(text)
