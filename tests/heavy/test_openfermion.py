import openfermion
import pytest
from support.truth import close

import dropswidget as dw


def test_qubit_operators():
    x = openfermion.QubitOperator("0.5 [Y0 Z2] + 2j [X1] + 3 []")
    close(dw.decompose(x).to_matrix(), openfermion.get_sparse_operator(x).toarray())
    far = openfermion.QubitOperator("X0 Z99")
    assert dw.decompose(far, max_linearity=2).to_text() == "4*I1x*I100z"


def test_fermions_are_told_their_mapping():
    number = openfermion.FermionOperator("0^ 0")
    with pytest.raises(dw.DropsError, match=r"FermionOperator.*jordan_wigner"):
        dw.decompose(number)
    assert dw.decompose(openfermion.jordan_wigner(number)).to_text() == "0.5*Id - I1z"
