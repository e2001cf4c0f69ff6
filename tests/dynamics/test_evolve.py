import copy
import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
from scipy.linalg import expm
from support.truth import close, random_ket, random_operator, word

import dropswidget as dw

TIMES = np.array([0.0, 0.2, 0.25, 1.5])


def test_evolution_is_exact(rng):
    a, rho, ket = random_operator(rng, [2, 3]), random_operator(rng, [2, 3]), random_ket(rng, 6)
    h, times = a + a.conj().T, [2.0, -0.3, 0.1]
    propagators = np.array([expm(-1j * h * t) for t in times])
    close(dw.evolve(ket, h, times, dims=[2, 3]).states, propagators @ ket)
    drops = dw.decompose(dw.evolve(rho, h, times, dims=[2, 3]))
    close(drops.to_matrix(), propagators @ rho @ propagators.conj().swapaxes(1, 2), 1e-11)
    close(drops.times, times)


def test_text_grows_to_the_larger_system():
    close(dw.evolve("I1x", "2 pi 10 I1z I2z", [0.05])[0], 2 * word("yz"))


def test_a_non_hermitian_hamiltonian_is_refused():
    with pytest.raises(dw.DropsError, match="c_ops"):
        dw.evolve("I1z", "I1p", TIMES)


def test_agreement_with_mesolve(qutip):
    h, ket = qutip.rand_herm([2, 2], seed=1), qutip.rand_ket([2, 2], seed=2)
    loss = qutip.tensor(qutip.sigmam(), qutip.qeye(2))
    driven = [h, [loss + loss.dag(), lambda t: np.cos(3 * t)]]
    for mine, theirs, losses in [
        (h, h, []),
        (h, h, [loss]),
        (driven, driven, []),
        (qutip.QobjEvo(driven), driven, [loss]),
        (lambda t: h.full() + 2 * np.cos(3 * t) * word("xe"), driven, []),
    ]:
        expected = dw.decompose(qutip.mesolve(theirs, ket, TIMES, losses)).to_matrix()
        close(
            dw.decompose(dw.evolve(ket, mine, TIMES[1:], c_ops=losses)).to_matrix(),
            expected[1:],
            2e-5,
        )


def test_qutip_does_not_normalise_for_us(qutip):
    close(dw.evolve("1e-20 I1x", "0", [1], c_ops=["I1z"])[0] * 1e20, np.exp(-0.5) * word("x"), 1e-8)
    close(np.trace(dw.evolve([2, 0], "I1x", [1], c_ops=["I1m"])[0]), 4, 1e-8)


def test_a_pulse_sequence_agrees_with_mesolve(qutip):
    system = dw.SpinSystem([30, -20, 5], {(1, 2): 10, (2, 3): 7}, coupling={(1, 2): "isotropic"})
    run = system.run("I1x + I3y", [dw.Delay(0.04)])
    h = 30 * word("zee") - 20 * word("eze") + 5 * word("eez") + 7 * word("ezz")
    h = h + 10 * (word("xxe") + word("yye") + word("zze"))
    result = qutip.mesolve(qutip.Qobj(2 * np.pi * h), qutip.Qobj(run.start), run.times)
    close(run.states, [state.full() for state in result.states], 2e-5)


def test_a_short_pulse_is_not_stepped_over(qutip):
    x = word("x")

    def pulse(width):
        return lambda t: np.pi / width * (0 < t - 0.52 < width) * x

    close(dw.evolve("I1z", pulse(0.01), [1])[0], -word("z"), 1e-6)
    close(dw.evolve("I1z", pulse(4e-4), [0.53], max_step=3e-4)[0], -word("z"), 1e-6)


def test_errors_pass_through_the_solver(qutip):
    with pytest.raises(dw.DropsError, match="needs 2 spins"):
        dw.evolve("I1x", lambda t: "I1x" if t < 0.5 else "I2z", [1])
    with pytest.raises(dw.DropsError, match="rotating frame"):
        dw.evolve("I1x", "2 pi 600e6 I1z", [1], c_ops=["I1z"])


def test_spins_are_never_matched_up_silently(qutip):
    ket, h = qutip.basis([2, 3], [0, 1]), qutip.qeye([3, 2])
    for call in (lambda: dw.evolve(ket, h, TIMES), lambda: dw.decompose(ket).expect(h)):
        with pytest.raises(dw.DropsError, match="same order"):
            call()
    with pytest.raises(dw.DropsError, match="numbered from 1"):
        dw.evolve(dw.decompose("I2z + I3x", keep=[2, 3]), "I2x", TIMES)
    assert dw.evolve("I1z", [h, [h, lambda t: t]], TIMES).dims == (3, 2)


def test_a_qiskit_hamiltonian():
    info = pytest.importorskip("qiskit.quantum_info")
    close(dw.evolve("I1z", info.Operator.from_label("IX"), [np.pi / 4])[0], -word("ye"))


def test_a_varying_hamiltonian_must_stay_hermitian(qutip):
    for h in (
        lambda t: "I1m",
        lambda t: f"I1z + {t:f} I1m",
        [qutip.sigmaz(), [qutip.sigmam(), lambda t: np.sin(2 * np.pi * t)]],
    ):
        with pytest.raises(dw.DropsError, match="not Hermitian"):
            dw.evolve("|0>", h, [0, 1])


def test_the_unit_of_time_makes_no_difference(qutip):
    x = word("x")

    def results(u):
        field, loss = f"{2 / u} I1x", f"{u**-0.5} I1m"
        relaxing = dw.SpinSystem([1 / u], t1=u, t2=u)
        return [
            dw.evolve("|0>", field, [0, u], c_ops=[loss])[1],
            dw.evolve("I1z", lambda t: t / u**2 * x, [u])[0],
            dw.evolve("|0>", [[qutip.sigmax(), lambda t: 1 / u]], [u], c_ops=[loss])[0],
            relaxing.run("I1x", [dw.Delay(0.3 * u)]).final_state,
        ]

    close([results(1e-16), results(1e14)], [results(1)] * 2, 1e-8)


def test_a_relaxing_run_can_be_copied_and_sent_to_another_process(qutip):
    run = dw.SpinSystem([3], t1=1, t2=0.5).run("I1x", [dw.Delay(0.1), dw.Gate(2 * word("x"))])
    twin = copy.deepcopy(run)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        drops = pool.submit(dw.decompose, run).result()
    close([twin.final_state, drops.to_matrix()[-1]], [run.final_state] * 2, 1e-9)
