"""Populations, purity, entropy and concurrence, against QuTiP and closed forms."""

import numpy as np
import pytest
from support.truth import close

import dropswidget as dw


@pytest.mark.parametrize("basis", ["lisa", "multipole", "coupled"])
@pytest.mark.parametrize("dims", [[2], [3, 2], [2, 2, 2]], ids=str)
def test_they_agree_with_qutip(qutip, dims, basis):
    states = [qutip.rand_dm(dims, seed=1), qutip.rand_ket(dims, seed=2).proj()]
    drops = dw.decompose(states, basis)
    close(drops.populations(), [state.diag().real for state in states], 1e-10)
    close(drops.purity(), [state.purity() for state in states], 1e-10)
    close(drops.entropy(), [qutip.entropy_vn(state, 2) for state in states], 1e-10)
    kept = sorted({0, len(dims) - 1})
    reduced = [qutip.entropy_vn(state.ptrace(kept), 2) for state in states]
    close(drops.entropy([k + 1 for k in reversed(kept)]), reduced, 1e-10)
    close(drops.at(0).entropy(1), qutip.entropy_vn(states[0].ptrace(0), 2), 1e-10)


def test_the_concurrence_of_mixed_states(qutip):
    states = [
        qutip.rand_dm([2, 2], distribution="ginibre", rank=1 + seed % 4, seed=seed)
        for seed in range(40)
    ]
    close(dw.decompose(states).concurrence(), list(map(qutip.concurrence, states)), 1e-7)
    singlet, shares = dw.operator("(|01> - |10>)/sqrt(2)"), np.linspace(0, 1, 7)
    werner = [p * singlet + (1 - p) * np.eye(4) / 4 for p in shares]
    close(dw.decompose(werner).concurrence(), np.maximum(1.5 * shares - 0.5, 0))
    close(dw.decompose(dw.examples.w_state()).reduced([1, 3]).concurrence(), 2 / 3)


def test_truncated_droplets_give_what_they_hold_and_refuse_the_rest():
    drops = dw.decompose(dw.examples.ghz(4), max_linearity=2)
    close([drops.entropy(1), drops.entropy([2, 4]), drops.reduced([1, 2]).purity()], [1, 1, 0.5])
    singles = dw.decompose(dw.examples.bell(), max_linearity=1)
    for ask in (drops.purity, drops.entropy, drops.populations, singles.concurrence):
        with pytest.raises(dw.DropsError, match="max_linearity"):
            ask()


@pytest.mark.parametrize("name", ["populations", "purity", "entropy", "concurrence"])
def test_only_a_state_has_them(name):
    with pytest.raises(dw.DropsError, match="trace is 0"):
        getattr(dw.decompose("I1z + I2z"), name)()
    with pytest.raises(dw.DropsError, match="connected"):
        getattr(dw.decompose("|01>").connected(), name)()
