import numpy as np
import pytest
from quspin.basis import spin_basis_1d, spin_basis_general
from quspin.operators import hamiltonian

import dropswidget as dw

QUIET = {"check_symm": False, "check_herm": False, "check_pcon": False, "dtype": np.complex128}
TERMS = [["z", [[1.0, 0]]], ["+-", [[2.0, 1, 2]]]]


@pytest.mark.parametrize(
    "basis",
    [spin_basis_1d(3, pauli=0), spin_basis_general(3, pauli=0), spin_basis_1d(3, S="3/2")],
)
def test_site_0_is_spin_1(basis):
    drops = dw.decompose(hamiltonian(TERMS, [], basis=basis, **QUIET))
    assert drops.dims == (basis.sps,) * 3
    assert np.allclose(drops.to_matrix(), dw.operator("I1z + 2 I2p I3m", dims=drops.dims))


def test_a_drive_needs_times():
    h = hamiltonian([], [["y", [[1.0, 0]], lambda t: t, []]], N=1, **QUIET)
    assert dw.decompose(h, times=[3]).at(0).to_text() == "6*I1y"
    with pytest.raises(dw.DropsError, match="needs times="):
        dw.decompose(h)


def test_a_symmetry_sector_is_refused_with_the_way_to_the_whole_space():
    h = hamiltonian(TERMS[:1], [], basis=spin_basis_1d(4, Nup=1, pauli=0), **QUIET)
    with pytest.raises(dw.DropsError, match="get_proj"):
        dw.decompose(h)
    p = h.basis.get_proj(np.complex128)
    assert np.isclose(dw.decompose(p @ h.tocsr() @ p.conj().T).expect("|0111><0111|"), 0.5)
