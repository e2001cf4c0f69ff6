"""Tables of numbers, as programs print them."""

import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.truth import close, random_complex, word

import dropswidget as dw

Y = 2 * word("y")
HADAMARD = np.array([[1, 1], [1, -1]]) / np.sqrt(2)
TABLES = {
    "[0 i; -i 0]": -Y,
    "0 i; -i 0": -Y,
    "0 i\n-i 0": -Y,
    "[0 -1j\n1j 0]": Y,
    "[0, -j; j, 0];": Y,
    "[1 i; i 1]/sqrt(2)": (np.eye(2) + 2j * word("x")) / np.sqrt(2),
    "[1 -1; 1 1]": [[1, -1], [1, 1]],
    "[1 - 1 2 * pi; sqrt(4) -1 + i]": [[0, 2 * np.pi], [2, -1 + 1j]],
    "[[1 0]; [0 -1]]": 2 * word("z"),
    "[1, 2\n 3, 4]": [[1, 2], [3, 4]],
    "[2 pi, 0; 0, 1]": [[2 * np.pi, 0], [0, 1]],
    "[2 pi] I1z": 2 * np.pi * word("z"),
    "U = 1/sqrt(2) * [1 1; 1 -1]": HADAMARD,
    "np.array([[1, 1], [1, -1]]) / np.sqrt(2)": HADAMARD,
    "[1; 0]*[0 i]": 1j * word("p"),
    "[0 1; 0 0]'": word("m"),
    "[0 i; 0 0].'": 1j * word("m"),
    "ans =\n\n   0.0000 + 0.0000i   0.0000 - 1.0000i\n   0.0000 + 1.0000i   0.0000 + 0.0000i\n": Y,
    "   0.0000 + 0.0000i   0.0000 - 1.0000i\n   0.0000 + 1.0000i   0.0000 + 0.0000i": Y,
    "A =\n\n   1.0e-03 *\n\n    1.0000         0\n         0   -1.0000": 2e-3 * word("z"),
    "A =\n  Column 1\n\n   0 + 0i\n   0 + 1i\n\n  Column 2\n\n  -0 - 1i\n   0 + 0i": Y,
    "2×2 Matrix{ComplexF64}:\n 0.0+0.0im  0.0-1.0im\n 0.0+1.0im  0.0+0.0im": Y,
    "2×2 Diagonal{Rational{Int64}, Vector{Rational{Int64}}}:\n 1//2    ⋅\n  ⋅    -1//2": word("z"),
    "ComplexF64[0.0 + 0.0im 0.0 - 1.0im; 0.0 + 1.0im 0.0 + 0.0im]": Y,
    "[0 -im; im 0]": Y,
    "Out[3]= {{0, -I}, {I, 0}}": Y,
    "{{1/Sqrt[2], 1/Sqrt[2]}, {1/Sqrt[2], Exp[I Pi]/Sqrt[2]}}": HADAMARD,
    "{{0.` + 0.` I, 1.*^-3}, {E^(I Pi/2), 0. - 1. I}}": [[0, 1e-3], [1j, -1j]],
    "Matrix([\n[0, -I],\n[I,  0]])": Y,
    "⎡0  -ⅈ⎤\n⎢     ⎥\n⎣ⅈ  0 ⎦": Y,
    "0,5\t0\r\n0\t-0,5\r\n": word("z"),
    "     0    1\n0  0.5  0.0\n1  0.0 -0.5": word("z"),
}
KETS = {
    "[0.5+0.5j 0.5-0.5j]": [0.5 + 0.5j, 0.5 - 0.5j],
    **dict.fromkeys(
        ["0.6\n-0.8", "0.6 -0.8", "0.6, -0.8", "[0.6 -0.8]", "{0.6, -0.8}"], (0.6, -0.8)
    ),
    **dict.fromkeys(["[0.6, 0.8]", "[[0.6, 0.8]]", "[[0.6], [0.8]]", "[3 4]/5"], (0.6, 0.8)),
    **dict.fromkeys(["[0.6 -0.8j]", "[0.6 0.8i]'", "[0.6, -0.8i]*1"], (0.6, -0.8j)),
    "psi =\n   0.6000\n  -0.8000": [0.6, -0.8],
    "2-element Vector{Float64}:\n  0.6\n -0.8": [0.6, -0.8],
    "1×2 adjoint(::Vector{ComplexF64}) with eltype ComplexF64:\n 0.6-0.0im  0.0-0.8im": [0.6, 0.8j],
    "[1,0]": [1, 0],
    "[np.float64(0.6), np.complex128(0.8j)]": [0.6, 0.8j],
}


@pytest.mark.parametrize("text", TABLES)
def test_matrices(text):
    close(dw.operator(text), TABLES[text])


@pytest.mark.parametrize("text", KETS)
def test_kets(text):
    close(dw.operator(text), np.outer(KETS[text], np.conj(KETS[text])))


def test_sums_of_numbers_stay_multiples_of_the_identity():
    for text, number in {"1 - 3": -2, "0.5 + 0.5j": 0.5 + 0.5j, "2 i": 2j, "1 +2j": 1 + 2j}.items():
        close(dw.operator(text), number * np.eye(2))
    close(dw.operator("I1z\n+0.5\n+0.5"), word("z") + np.eye(2))


def in_matlabs_style(array, brackets):
    cells = [
        [
            f"{z.real:.9f} {'+-'[bool(z.imag < 0)]} {abs(z.imag):.9f}i"
            if np.iscomplexobj(z)
            else f"{z:.9f}"
            for z in row
        ]
        for row in np.atleast_2d(array)
    ]
    rows = ["   ".join(row) for row in cells]
    return f"[{'; '.join(rows)}]" if brackets else "x =\n\n   " + "\n   ".join(rows)


def saved(array, **options):
    buffer = io.StringIO()
    np.savetxt(buffer, array, **options)
    return buffer.getvalue()


@pytest.mark.filterwarnings("ignore:These lines were read as one ket")
@settings(max_examples=150)
@given(
    st.integers(0, 2**32),
    st.sampled_from([2, 4, 8, 16]),
    st.booleans(),
    st.booleans(),
    st.sampled_from([1, 2, 4, 12]),
    st.sampled_from([1, 1e-7, 1e3]),
)
def test_whatever_is_printed_reads_back(seed, size, is_ket, is_real, digits, scale):
    rng = np.random.default_rng(seed)
    array = random_complex(rng, *[size] * (1 if is_ket else 2))
    array = (array * (rng.random(array.shape) < 0.7)).round(digits) * scale
    array = array.real if is_real else array
    expected = dw.decompose(array).to_matrix()
    printed = [
        str(array),
        repr(array),
        str(array.tolist()),
        saved(array),
        saved(array, delimiter=",", header="x"),
    ]
    printed += [in_matlabs_style(array / scale, True) + f"*{scale**1}"] if not is_ket else []
    printed += [in_matlabs_style(array, False)] if scale >= 1 else []
    for text in printed:
        close(dw.operator(text), expected, 1e-6 * (abs(expected).max() or 1))


def test_a_printout_in_which_every_entry_is_padded():
    array = np.array([[1 + 20.5j, 1.5 + 2j], [1 + 3j, 2 + 10j]])
    assert str(array).count(" +") == 4
    close(dw.operator(str(array)), array)
    with pytest.warns(dw.DropsWarning, match="each read as two entries"):
        dw.operator("[1. +20.j 1.5 +2.j]")


def test_a_printed_stack_is_a_series(rng):
    stack = random_complex(rng, 3, 2, 2)
    close(dw.decompose(repr(stack)).to_matrix(), stack, 1e-7)


def test_qutips_printout_keeps_its_dims(qutip):
    ket = qutip.rand_ket([2, 3], seed=1)
    for x in (ket, ket.dag(), ket.proj()):
        drops = dw.decompose(str(x))
        assert drops.dims == (2, 3)
        close(drops.to_matrix(), ket.proj().full(), 1e-7)
    with pytest.raises(dw.DropsError, match="superoperator"):
        dw.decompose(str(qutip.spre(qutip.sigmax())))


@pytest.mark.parametrize("labels", [["a", "b", "c", "d"], ["00", "01", "10", "11"], list("0123")])
@pytest.mark.parametrize("gap", ["NaN", "#N/A"])
def test_a_gap_in_the_header_is_named(labels, gap):
    header = ",".join(["state", labels[0], gap, *labels[2:]])
    text = "\n".join([header, *(f"{label},1,0,0,0.5" for label in labels)])
    with pytest.raises(dw.DropsError, match=f"header, has '{gap}' in column 3"):
        dw.decompose(text)
    with pytest.raises(dw.DropsError, match="header, has an empty cell in column 3"):
        dw.decompose(text.replace(gap, "").replace("a,,c,d", "0,,2,3"))
