import numpy as np
import pytest
from support.truth import close, word

import dropswidget as dw

sympy = pytest.importorskip("sympy")


def test_matrices():
    matrix = sympy.Matrix([[0, -sympy.I / 2], [sympy.I / 2, 0]])
    forms = (
        matrix.as_immutable(),
        matrix.tolist(),
        sympy.SparseMatrix(matrix),
        sympy.Array(matrix),
    )
    for form in (matrix, *forms):
        close(dw.decompose(form).to_matrix(), word("y"))
    assert dw.decompose([matrix.as_immutable()] * 2).n_frames == 2
    t = sympy.Symbol("t")
    close(dw.decompose(sympy.Lambda(t, t * matrix), times=[2]).to_matrix(), [2 * word("y")])
    with pytest.raises(dw.DropsError, match="substitute"):
        dw.decompose(matrix * t)


def test_kets_are_read_as_they_are_printed():
    from sympy.physics.quantum import Dagger, TensorProduct
    from sympy.physics.quantum.gate import X
    from sympy.physics.quantum.qubit import Qubit
    from sympy.physics.quantum.spin import JzKet

    close(dw.decompose([Qubit("0"), Qubit("1")]).to_matrix(), [word("a"), word("b")])
    ket = (Qubit("01") + sympy.I * Qubit("11")) / sympy.sqrt(2)
    for form in (ket, Dagger(ket), ket * Dagger(ket)):
        close(dw.decompose(form).to_matrix(), word("eb") / 2 + word("yb"))
    close(dw.decompose(X(0) * Qubit("00")).to_matrix(), word("ab"))
    half = sympy.S.Half
    spins = dw.decompose(TensorProduct(JzKet(3 * half, half), JzKet(half, -half)))
    assert spins.dims == (4, 2)
    close(spins.to_matrix(), np.diag(np.eye(8)[3]))


def test_what_does_not_say_its_spins_is_refused():
    from sympy.physics.quantum.gate import H
    from sympy.physics.quantum.pauli import SigmaX, SigmaZ
    from sympy.physics.quantum.qubit import Qubit

    for x in (H(0), SigmaX(1) * SigmaZ(2), Qubit("0") + Qubit("01")):
        with pytest.raises(dw.DropsError, match="represent"):
            dw.decompose(x)
    with pytest.raises(dw.DropsError, match="substitute"):
        dw.decompose(sympy.Symbol("a") * Qubit("0"))


def test_spin_kets_along_x_and_y():
    from sympy.physics.quantum import TensorProduct
    from sympy.physics.quantum.spin import JxKet, JyBra, JyKet, JzKet

    half = sympy.S.Half
    close(dw.decompose(JxKet(1, -1)).bloch_vector(1), [-1, 0, 0])
    for form in (JyKet(half, half), JyBra(half, half), JyKet(half, half) * JyBra(half, half)):
        close(dw.decompose(form).to_matrix(), word("e") / 2 + word("y"))
    pair = TensorProduct(JxKet(half, half), JzKet(half, half))
    close(dw.decompose(pair).to_matrix(), word("ea") / 2 + word("xa"))
