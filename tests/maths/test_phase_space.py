"""Wigner functions, against QuTiP's and against closed forms."""

import numpy as np
import pytest
from scipy.special import eval_laguerre
from support.truth import close

from dropswidget._drops.phase_space import mean_positions, wigner_terms, wigner_values


@pytest.mark.parametrize("levels", [2, 7, 30, 200])
def test_it_equals_qutips(qutip, levels):
    state = qutip.rand_dm(levels, seed=levels)
    reach = np.sqrt(2 * levels) + 1
    x, p = np.linspace(-reach, reach, 13), np.linspace(-reach / 2, reach, 8)
    close(
        wigner_values(wigner_terms(state.full()[None]), x, p)[0], qutip.wigner(state, x, p), 1e-10
    )


def test_the_highest_fock_state():
    x, state = np.linspace(0, 21, 50), np.diag(np.eye(200)[-1])
    truth = -np.exp(-(x**2)) * eval_laguerre(199, 2 * x**2) / np.pi
    close(wigner_values(wigner_terms(state[None]), x, np.zeros(1))[0, 0], truth, 1e-11)


def test_the_mean_of_a_coherent_state(qutip):
    state = qutip.coherent_dm(30, 1 - 0.5j).full()
    close(mean_positions(state[None]), np.sqrt(2) * np.array([[1, -0.5]]), 1e-10)
