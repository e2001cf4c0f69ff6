"""What stands around a table's numbers is understood or refused, and never just dropped."""

import numpy as np
import pytest
from scipy import sparse
from support.truth import close, word

import dropswidget as dw

X, Y, Z = (2 * word(axis) for axis in "xyz")
PLUS_Y, MINUS_X = word("e") / 2 + word("y"), word("e") / 2 - word("x")
TOOLBOX = "Quantum Object:   type={}   dims={}   size=(2, 2)\n2×2 Matrix{{ComplexF64}}:\n{}"

READ = {
    "1/√2\n-1/√2": MINUS_X,
    "psi =\n  1/sqrt(2)\n  i/sqrt(2)\n": PLUS_Y,
    "1/sqrt(2) 1/sqrt(2)\n1/sqrt(2) -1/sqrt(2)": (X + Z) / np.sqrt(2),
    "pi 0\n0 1": np.diag([np.pi, 1]),
    "H = 2×2\n10^3 ×\n 1 0\n 0 -1": 1000 * Z,
    "H = 0.5*\n1 0\n0 -1": Z / 2,
    "1/√2 ×\n1\n-1": MINUS_X,
    "*** run 1 ***\n1 0\n0 -1": Z,
    ">> H\n\nH =\n\n     0     1\n     1     0\n\n>> ": X,
    "# type: complex matrix\n (0,0) (-0,-1)\n (0,1) (0,0)\n": Y,
    "0    0.0\n1    1.0\nName: psi, dtype: float64": word("b"),
    "Bra(dim=2)\n  basis: Spin(1/2)\n 1.0+0.0im\n 0.0-1.0im": 2 * PLUS_Y,
    TOOLBOX.format("Operator()", [2], "  ⋅  1.0+0.0im\n 1.0+0.0im  ⋅"): X,
    "00,01,10,11\n0,1,0,0": word("ab"),
    ",0,1\n0,0.0,1.0": word("b"),
}
REFUSED = {
    **dict.fromkeys(
        [
            str(sparse.csr_array(Y)),
            "  (0, 1)\t1.0\n  (1, 0)\t1.0",
            "(1,1) 1\n(2,1) 2\n(1,2) 3\n(2,2) 4",
            "  (2, 1) -> 1\n  (1, 2) -> 1",
            "# type: sparse matrix\n1 1 1\n1 2 5\n2 2 1",
        ],
        "sparse matrix by position",
    ),
    "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 1\n2 2 -1": "mmread",
    **dict.fromkeys(["H = 2×2\n103 ×\n1 0\n0 1", "10-3 ×\n1 0\n0 1"], "lost its superscript"),
    "row,col,re,im\n0,0,1,0\n0,1,0,1\n1,1,1,0": "by row and column",
    **dict.fromkeys(
        ["XX 0.5\nZZ 0.2", "term,c\nXX,0.5\nZZ,0.2", "2I1xI2z: 0.5\nI2z: 0.2"], "name operators"
    ),
    **dict.fromkeys(["|01> 0.7\n|10> 0.7", "00,0.7\n11,0.7", "00 500\n11 524"], "leave states out"),
    **dict.fromkeys(["0.5O 0\n0 1", "#DIV/0! 0\n0 1"], "where a number belongs"),
    "     0  ...    3\n0  0.5  ...  0.1\n1  0.2  ...  0.3\n": "left out",
    "Statevector([0.+0.j, 1.+0.j],\n            dims=(2,))": "object itself",
    TOOLBOX.format("SuperOperator", [2], "1 0\n0 1"): "superoperators",
}


@pytest.mark.parametrize("text", READ)
def test_read(text):
    close(dw.decompose(text).to_matrix(), READ[text])


@pytest.mark.parametrize("text", REFUSED)
def test_refused(text):
    with pytest.raises(dw.DropsError, match=REFUSED[text]):
        dw.decompose(text)


def test_a_printout_from_julia_brings_its_dims():
    text = "Quantum Object:   type=Ket   dims=[4, 2]   size=(8,)\n8-element Vector{Int64}:\n"
    assert dw.decompose(text + " 1\n" * 8).dims == (4, 2)
