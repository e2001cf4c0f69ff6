"""Text as papers, books and other programs write it."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import expm
from support.truth import close, spin_matrix, word, words

import dropswidget as dw

BELL = np.outer([1, 0, 0, 1], [1, 0, 0, 1]) / 2
PLUS_Y = word("e") / 2 + word("y")
X, Y, Z = (2 * word(axis) for axis in "xyz")
CNOT = word("ae") + 2 * word("bx")
SPIN_1 = {axis: spin_matrix(3, axis) for axis in "xyzpm"}

LADDERS = {
    **dict.fromkeys(
        ["S+I- + S-I+", "S₊I₋ + S₋I₊", "S⁺I⁻+S⁻I⁺", "S+I-+S-I+", "s+i- + s-i+", "I-S+ + S-I+"],
        words("pm mp"),
    ),
    **dict.fromkeys(["SpI- + SmI+", "S_+ I_- + S_- I_+", "S+ I- + h.c."], words("pm mp")),
    "SzI+ + SzI-": 2 * word("xz"),
    "(SzI+ - SzI-)/(2i)": word("yz"),
    "SzI+/2": word("pz") / 2,
    "I+ + I-": 2 * word("x"),
    "I+I- - I-I+": 2 * word("z"),
    "I+Iz - IzI+": -word("p"),
    "I-(Sx + Sy) + I+": words("mx my pe"),
    "IZI+": word("p") / 2,
    "I+|1>": word("a"),
    "2I1+I2z": 2 * word("pz"),
    "I1+I2z + I1-I2z": 2 * word("xz"),
    "I1+ I2z + I2x": words("pz ex"),
    "Ix + I*Iy": word("p"),
    "(1+I) I1z": (1 + 1j) * word("z"),
    "(2i+-3) Iz": (2j - 3) * word("z"),
    "(I1z I2m T1(1,1))†": (word("zm") @ -word("pe")).conj().T,
    "(|0> + im*|1>)/sqrt(2)": PLUS_Y,
    "I1x + im*I1y": word("p"),
    "ip + im": 2 * word("x"),
}
INDICES = {
    **dict.fromkeys(
        [
            "I_z^{(2)} I_x^{(3)}",
            "I^{(2)}_z I^{(3)}_x",
            "Iz⁽²⁾ Ix⁽³⁾",
            "Iz(2)*Ix(3)",
            "Sz[2] Sx[3]",
            "Iz2 Ix3",
            "I_{z2} I_{x,3}",
            "I_{2,z} I_3^x",
            "S^z_2 S^{x}_{3}",
            "S2z S3x",
            "I2z ⊗ I3x",
        ],
        word("ezx"),
    ),
    "I_z^1 I_x^2": word("zx"),
    "S^+_1 S^-_2 + S_{1-} S_{2+}": words("pm mp"),
    "S1z": word("z"),
    "I1z S2x": word("zx"),
    "I1z^2": np.eye(2) / 4,
    "Iz^2": np.eye(2) / 4,
    "I^2": 0.75 * np.eye(2),
    "F^2": 0.75 * np.eye(2),
    "i^2 I1z": -word("z"),
    **dict.fromkeys(["I1·I2", "I·S", "S*I", "S_1⋅S_2", "σ1·σ2/4"], words("xx yy zz")),
    "I1·I2+I2·I3": words("xxe yye zze exx eyy ezz"),
    "I*S+": 1j * word("ep"),
}
LATEX = {
    r"$2I_{1x}I_{2z}$": 2 * word("xz"),
    r"I_1^z": word("z"),
    r"I_{x}S_{z}": word("xz"),
    r"\[ \hat{H} = 2\pi \cdot 10\, \hat{I}_{1z} \hat I_{2z}. \]": 20 * np.pi * word("zz"),
    r"H/\hbar = \pi\, 2{I}_{1z}{I}_{2z}": 2 * np.pi * word("zz"),
    r"\frac{1}{\sqrt{2}}(|00\rangle+|11\rangle)": BELL,
    r"|\Phi^+\rangle = \tfrac1{\sqrt2}\left(\ket{00}+\ket{11}\right)": BELL,
    r"\frac{\left|\uparrow\uparrow\right\rangle + \lvert\beta\beta\rangle}{\sqrt 2}": BELL,
    r"\ket{01}": word("ab"),
    r"\ket0\bra1 + \ketbra{1}{0}": X,
    r"\ket{+i}": PLUS_Y,
    r"\frac\pi2 \frac{\frac{1}{2}}{2} 2I_z": np.pi / 4 * word("z"),
    r"\mathrm{e}^{-\mathrm{i}\frac{\pi}{2}I_x}": expm(-0.5j * np.pi * word("x")),
    r"\exp\left(-i\pi I_{1y}\right)": expm(-1j * np.pi * word("y")),
    r"\cos\frac{\pi}{3}\,2I_yS_z": word("yz"),
    r"\mathbf{I}_1\cdot\vec{I}_2": words("xx yy zz"),
    r"\frac12\mathbb{1} + 10^{-3} I_z": word("e") / 2 + word("z") / 1000,
    r"I_1^{+}I_2^{-} + \mathrm{h.c.}": words("pm mp"),
    r"(I_1^+)^\dagger": word("m"),
    r"\frac{\hbar}{2}\sigma_y": word("y"),
    "\\begin{align}\nH &= I_{1z} \\\\\n &- I_{2z} \\label{eq:h}\n\\end{align}": word("ze")
    - word("ez"),
    r"\begin{pmatrix} 0 & -i \\ i & 0 \end{pmatrix}": Y,
    r"\frac12\begin{bmatrix} 1 & 1 -i \\[2pt] 2 \pi & \frac{1}{2} \\ \end{bmatrix}": np.array(
        [[1, 1 - 1j], [2 * np.pi, 0.5]]
    )
    / 2,
    r"\left[\begin{array}{cc} 1 & 0 \\ 0 & -1 \end{array}\right]": Z,
    r"\frac{1}{\sqrt2}\begin{pmatrix} 1 \\ i \end{pmatrix}": PLUS_Y,
}
PAULI = {
    **dict.fromkeys(
        [
            "XZ",
            "xz",
            "X1 Z2",
            "Z_2*X_1",
            "X1Z2",
            "X(1) @ Z(2)",
            "X₁⊗Z₂",
            "X ⊗ Z",
            "σx⊗σz",
            "σ1x σ2z",
            "σ_x^1 σ_z^2",
            "sigmax()⊗sigmaz()",
            "sigma_x1 * sigma_z2",
            r"\sigma_x\otimes\sigma_z",
            r"\sigma^x_1\sigma^{z}_{2}",
            r"\hat\sigma_x^{(1)}\hat{\sigma}_z^{(2)}",
            "-i (Y*Z)⊗Z",
            "[0 1; 1 0] ⊗ [1 0; 0 -1]",
        ],
        np.kron(X, Z),
    ),
    "IIZ": 2 * word("eez"),
    "II": np.eye(4),
    "IXIZ": 4 * word("exez"),
    "I⊗Z": 2 * word("ez"),
    "I1 Z2": 2 * word("ez"),
    "Z1 I2": 2 * word("ze"),
    "0.5*XX + YY": 2 * word("xx") + 4 * word("yy"),
    "IZ + ZI - 2": 2 * words("ez ze") - 2 * np.eye(4),
    "Z1 Z3 + X2": 4 * word("zez") + 2 * word("exe"),
    "XX*YY": -4 * word("zz"),
    "(0.5+0.25j)XI - 1e-3IY": (1 + 0.5j) * word("xe") - 2e-3 * word("ey"),
    "-iY": -1j * Y,
    "(I + Z)/2": word("a"),
    "exp(-i pi/4 X)": expm(-0.25j * np.pi * X),
    "exp(-i pi X)": -np.eye(2),
    "exp(i ZZ) ⊗ Id": np.kron(expm(1j * np.kron(Z, Z)), np.eye(2)),
    "|0><0| ⊗ I + |1><1| ⊗ X": CNOT,
    "X ⊗ |1><1| + I ⊗ |0><0|": word("ea") + 2 * word("xb"),
    "σ+⊗σ- + σ_-⊗σ^+": words("pm mp"),
    "XI|00>": word("ba"),
}
READINGS = LADDERS | INDICES | LATEX | PAULI


@pytest.mark.parametrize("text", READINGS)
def test_it_is_read_without_a_warning(text):
    close(dw.operator(text), READINGS[text])


@pytest.mark.parametrize(
    ("text", "dims", "matrix"),
    [
        *[
            (text, [3], 3 * SPIN_1["z"] @ SPIN_1["z"] - 2 * np.eye(3))
            for text in (
                "3Iz^2 - I^2",
                "3iz^2-i^2",
                "3Iz² − I²",
                "3Sz^2 - S(S+1)",
                "3I_z^2 - I(I + 1)",
            )
        ],
        ("Sz^2", [3], np.diag([1, 0, 1])),
        ("Sz^2 + Iz", [2, 3], np.diag([1.5, 0.5, 1.5, 0.5, -0.5, 0.5])),
        ("S1z I2z", [3, 2], np.kron(SPIN_1["z"], word("z"))),
        ("|-1>", [3], np.diag([0, 0, 1])),
        ("|+1><0|", [3], np.outer([1, 0, 0], [0, 1, 0])),
        ("|0>", [3], np.diag([1, 0, 0])),
        ("|-1/2>", [4], np.diag([0, 0, 1, 0])),
        ("|+1, -1/2>", [3, 2], np.diag([0, 1, 0, 0, 0, 0])),
        ("|-1>", [2, 2], np.kron(word("e") / 2 - word("x"), word("b"))),
        ("IZ", [2], word("z")),
    ],
    ids=str,
)
def test_with_stated_spins(text, dims, matrix):
    close(dw.operator(text, dims=dims), matrix)


@pytest.mark.parametrize(
    ("text", "dims", "same_as", "words"),
    [
        ("IZ", None, "Iz", "Pauli string, write I⊗Z"),
        ("0.5*IX + IY", None, "0.5 Ix + Iy", "Pauli string"),
        ("I1z+I2+I3z", None, "I1z + I2p I3z", "I2 lacks its axis"),
        ("I1-I2z", None, "I1m I2z", "lowering"),
        ("I1x+ I2+ I3x", None, "I1x + I2p I3x", "lacks its axis"),
        ("Iz+S+Iz", None, "Iz + Sp Iz", "S lacks its axis"),
        ("|-1>", None, "|->|1>", r"dims=\[3\]"),
        ("|+1> + |-1>", None, "(|+> + |->)|1>", "level of a spin 1"),
        ("2870 Sz^2 + 3 Sz Iz", [3, 2], "2870 I2z^2 + 3 I2z I1z", "S is the first spin"),
        ("Sz Iz + Iz^2", [2, 3], "I2z I1z + I1z^2", "as in EPR"),
        ("Iz^2 Ix^3", None, "I1z^2 I1x^3", "as a power"),
        ("exp(-i α Iz)", None, "exp(-Ia Iz)", "symbol needs a number"),
        ("Ix + im*Iy", None, "Ix + Im Iy", "imaginary unit is i"),
        ("2 Sz I", None, "2i Sz", "without an axis"),
        ("[0.6; 0.8 i]", None, "[0.6; 0.8i]", "spaces as products"),
        ("[0,6; 0,8]", None, "[0, 6; 0, 8]", "decimal points"),
        ("[0, 0, 1]", None, "[0, 0, i]", "Bloch vector"),
    ],
)
def test_a_second_meaning_warns_and_the_view_says_the_same(text, dims, same_as, words):
    with pytest.warns(dw.DropsWarning, match=words) as caught:
        widget = dw.DropsWidget(text, dims=dims)
    assert [(w.filename, str(w.message)) for w in caught if w.category is dw.DropsWarning] == [
        (__file__, widget._scene["notices"][0])
    ]
    close(widget.drops.to_matrix(), dw.operator(same_as, dims=dims), 1e-9)


def test_every_function_warns_once():
    system = dw.SpinSystem([0, 0])
    for call in (
        lambda: dw.operator("IZ"),
        lambda: dw.decompose(["IZ", "IZ"]),
        lambda: dw.decompose("I2z").expect("IZ"),
        lambda: dw.evolve("|-1>", "I1x", [0]),
        lambda: system.run("I1x", [dw.Evolve("IZ", 1)]),
        lambda: dw.Exercise("|-1>"),
        lambda: dw.Exercise("I2z").check("IZ"),
    ):
        with pytest.warns(dw.DropsWarning) as caught:
            call()
        assert len(caught) == 1


def test_a_typed_answer_shows_its_doubt_and_a_hidden_target_does_not():
    with pytest.warns(dw.DropsWarning):
        widget = dw.Exercise("I1z+I2+I3z").widget
    assert widget._scene["notices"] == []
    widget.answer = "I1x+I2+I3x"
    assert "lacks its axis" in widget._scene["notices"][0]


@pytest.mark.parametrize(
    ("text", "at", "message"),
    [
        ("X0 Z1", "X0", "add 1 to every index"),
        ("Z1 + X", "X", "which spin"),
        ("XX + Z", "Z", "same length"),
        ("X Z", "Z", "one spin or on two"),
        ("σx × σz", "×", "one spin or on two"),
        ("X1 + I2z", "I2z", "twice as large"),
        ("X + I*Y", "*", "identity or i"),
        ("(1+I) XX", "XX", "identity or i"),
        ("I+Iz", "I+", "identity or i"),
        ("σ_3", "σ", "needs the axis"),
        ("σ_z^2", "^", "power or a spin"),
        ("xiz", "xiz", "capitals"),
        ("x*I1z", "x", "symbols need a number"),
        ("I1z S1z", "S1z", "its own number"),
        ("I1z + I1p + h.c.", "h.c.", "brackets"),
        ("I1z ⊗ Id", "⊗", "Number the spins"),
        ("|1/2>", "|", "dims="),
        ("[I1x, I1y]", ",", "commutator"),
        (
            r"\frac{1}{2}\hat{I}_{1z} + \omega I_{2z}",
            r"\omega",
            r"\\omega.*a number in their place",
        ),
        (r"$\frac{\pi}{2} \sum_k I_{kz}$", r"\sum", "Write them out"),
        (r"\frac{1}", r"\frac", "lacks an argument"),
        ("2π·10 I₁ₓ − ½ I₂ + I₃ₓ", "I₂", "needs an axis"),
        ("I_z + \frac{1}{2}", "\f", "swallowed a backslash"),
        (r"\begin{pmatrix} 1 & \theta \\ 0 & 1 \end{pmatrix}", r"\theta", "Cannot read"),
        ("[[1. 0. ... 0.]\n [0. 1. ... 0.]]", "...", "leaves entries out"),
        ("[1 2; 3 4 5]", "[", "differ in length"),
        ("[0,6, 0,8]", "[", "decimal marks"),
        ("[1, 0; 0, 1/0]", "/", "divides by zero"),
        ("[1, nan; 0, 1]", "nan", "finite"),
    ],
)
def test_errors_point_into_what_was_typed(text, at, message):
    with pytest.raises(dw.DropsError, match=message) as error:
        dw.operator(text)
    assert f"(at character {text.index(at) + 1})" in str(error.value)


def test_pauli_text_stays_a_sum_and_needs_spins_one_half():
    assert dw.decompose("X" + "I" * 98 + "Z", max_linearity=2).to_text() == "4*I1x*I100z"
    with pytest.raises(dw.DropsError, match="spin 1/2 only"):
        dw.operator("Z1", dims=[3])


SPELLINGS = [
    ("I{axis}", "S{axis}"),
    ("I_{axis}", "S_{{{axis}}}"),
    ("I^{axis}", "S^{axis}"),
    ("I1{axis}", "I2{axis}"),
    ("S_1^{axis}", "S^{axis}_2"),
    ("I_{axis}^{{(1)}}", "I_{axis}^{{(2)}}"),
]
TERMS = st.tuples(
    st.sampled_from("+-"), st.sampled_from(["", "2", "0.5i "]), *[st.sampled_from("xyz+-")] * 2
)


@pytest.mark.filterwarnings("ignore::dropswidget.DropsWarning")
@pytest.mark.parametrize("spelling", SPELLINGS, ids=str)
@given(
    st.lists(TERMS, min_size=1, max_size=3),
    st.sampled_from(["", " ", "*"]),
    st.sampled_from(["", " "]),
)
def test_the_order_of_commuting_factors_and_of_terms_makes_no_difference(
    spelling, terms, times, gap
):
    def written(sign, number, first, second, step):
        factors = [
            form.format(axis=axis) for form, axis in zip(spelling, (first, second), strict=True)
        ]
        return f"{sign}{gap}{number}{times.join(factors[::step])}"

    ladders = str.maketrans("+-", "pm")
    expected = sum(
        complex(sign + (number.strip().replace("i", "j") or "1")) * word((a + b).translate(ladders))
        for sign, number, a, b in terms
    )
    for order, step in itertools.product(itertools.permutations(terms), (1, -1)):
        close(dw.operator(gap.join(written(*term, step) for term in order)), expected)


@given(
    st.integers(1, 4).flatmap(
        lambda n: st.dictionaries(
            st.text("IXYZ", min_size=n, max_size=n),
            st.complex_numbers(max_magnitude=9),
            min_size=1,
            max_size=5,
        )
    )
)
def test_a_pauli_sum_reads_the_same_from_text_qiskit_and_cirq(terms):
    info, cirq = pytest.importorskip("qiskit.quantum_info"), pytest.importorskip("cirq")
    n = len(next(iter(terms)))
    expected = sum(
        c * 2 ** (n - p.count("I")) * word(p.lower().replace("i", "e")) for p, c in terms.items()
    )
    qubits = cirq.LineQubit.range(n)
    for form in (
        " + ".join([f"0*{'Z' * n}", *(f"{c}*{p}" for p, c in terms.items())]),
        " + ".join(
            f"{c} " + " ".join(f"{a}{k}" for k, a in enumerate(p, 1)) for p, c in terms.items()
        )
        + " + 0 X1",
        info.SparsePauliOp([p[::-1] for p in terms], list(terms.values())),
        cirq.PauliSum.from_pauli_strings(
            [c * cirq.DensePauliString(p).on(*qubits) for p, c in terms.items()]
        ),
    ):
        close(dw.decompose(form, n_spins=n).to_matrix(), expected, 1e-9)
