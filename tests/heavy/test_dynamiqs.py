import dynamiqs as dq
import jax
import numpy as np
import pytest
from support.truth import close, word

import dropswidget as dw

dq.set_progress_meter(False)
TIMES = np.linspace(0, 1, 5)


def test_dims_bras_and_superoperators():
    ket = dq.tensor(dq.basis(4, 1), dq.basis(2, 0) + 1j * dq.basis(2, 1))
    for form in (ket, ket.dag(), ket.proj(), dq.vectorize(ket.proj())):
        drops = dw.decompose(form)
        assert drops.dims == (4, 2)
        close(drops.bloch_vector(2), [0, 2, 0], 1e-6)
    for form in (dq.spre(dq.sigmax()), dq.mepropagator(dq.sigmax(), [dq.sigmam()], TIMES)):
        with pytest.raises(dw.DropsError, match="superoperator"):
            dw.decompose(form)
    with pytest.raises(dw.DropsError, match="same order"):
        dw.evolve(ket, dq.eye(2, 4), TIMES)


def test_results_bring_their_times_and_expectations():
    result = dq.sesolve(dq.sigmax(), dq.basis(2, 0), TIMES, exp_ops=[dq.sigmaz()])
    drops = dw.decompose(result)
    close(drops.times, TIMES)
    close(drops.expect("2 I1y"), -np.sin(2 * TIMES), 1e-4)
    assert list(drops.terms()) == ["Id", "I1y", "I1z"]
    close(dw.DropsWidget(result).plotted["exp_ops[0]"], np.cos(2 * TIMES), 1e-4)
    last = dq.sesolve(dq.sigmax(), dq.basis(2, 0), TIMES, save_states=False)
    close(dw.decompose(last).expect("2 I1z"), np.cos(2), 1e-4)
    close(dw.decompose(dq.sepropagator(dq.sigmax(), TIMES)).expect("Id/2"), np.cos(TIMES), 1e-4)
    with pytest.raises(dw.DropsError, match="batch"):
        dw.decompose(dq.sesolve(dq.stack([dq.sigmax()] * 2), dq.basis(2, 0), TIMES))


def test_trajectories_average_projectors():
    keys, method = jax.random.split(jax.random.key(0), 4), dq.method.EulerJump(dt=1e-2)
    result = dq.jssesolve(dq.sigmax(), [dq.sigmam()], dq.basis(2, 0), TIMES, keys, method=method)
    runs = result.states.proj().to_numpy()
    close(dw.decompose(result).to_matrix(), runs.mean(axis=0), 1e-6)
    close(dw.decompose(result, trajectory=2).to_matrix(), runs[2], 1e-6)


def test_a_function_of_time():
    ramp = dq.modulated(lambda t: t, dq.sigmay())
    close(dw.decompose(ramp, times=[2]).to_matrix(), [4 * word("y")], 1e-6)
