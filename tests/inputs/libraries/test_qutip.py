import inspect

import numpy as np
import pytest
from support.truth import close, word

import dropswidget as dw

qutip = pytest.importorskip("qutip")

TIMES = np.array([0, 0.1, 0.3, 1.0])
H = qutip.tensor(qutip.sigmax(), qutip.sigmay()) + qutip.tensor(qutip.sigmaz(), qutip.qeye(2))
START = qutip.basis([2, 2], [0, 1])
DECAY = [qutip.tensor(qutip.sigmam(), qutip.qeye(2))]
DRIVEN = qutip.QobjEvo([H, [DECAY[0] + DECAY[0].dag(), lambda t: np.cos(2 * np.pi * t)]])
QUIET = {"progress_bar": False}
KEEP = QUIET | {"keep_runs_results": True, "store_states": True}


def matrices(states):
    return [(state.proj() if state.isket else state).full() for state in states]


@pytest.mark.parametrize("layer", ["dense", "csr", "dia"])
def test_operators_kets_and_bras(layer):
    ket = qutip.rand_ket([2, 3], seed=1).to(layer)
    projector = ket.proj().to(layer)
    vector = qutip.operator_to_vector(projector)
    for form in (ket, ket.dag(), projector, vector, vector.dag()):
        drops = dw.decompose(form)
        assert drops.dims == (2, 3)
        assert drops.to_qobj() == projector
    large = qutip.tensor([qutip.sigmay(), *[qutip.qeye(2)] * 7, qutip.sigmaz()]).to(layer)
    assert dw.decompose(large, max_linearity=2).to_text() == "4*I1y*I9z"


def test_own_dims_are_honoured_and_can_be_overridden():
    assert dw.decompose(qutip.qeye(4)).dims == (4,)
    assert dw.decompose(qutip.qeye(4), dims=[2, 2]).dims == (2, 2)
    with pytest.raises(dw.DropsError, match="different spaces"):
        dw.decompose(qutip.Qobj(np.eye(6), dims=[[2, 3], [3, 2]]))


SOLVERS = {
    "sesolve": lambda: qutip.sesolve(H, START, TIMES),
    "mesolve": lambda: qutip.mesolve(H, START, TIMES, DECAY),
    "brmesolve": lambda: qutip.brmesolve(H, START, TIMES, a_ops=[(H**2 + H, lambda w: 0.1)]),
    "fsesolve": lambda: qutip.fsesolve(DRIVEN, START, TIMES, T=1.0),
    "fmmesolve": lambda: qutip.fmmesolve(
        DRIVEN, START, TIMES, c_ops=[H], spectra_cb=[lambda w: 0.1 * (w > 0)], T=1.0, options=QUIET
    ),
}


@pytest.mark.parametrize("solver", SOLVERS)
def test_solver_results_keep_their_uneven_times(solver):
    result = SOLVERS[solver]()
    drops = dw.decompose(result)
    close(drops.to_matrix(), matrices(result.states))
    close(drops.times, TIMES)


@pytest.mark.parametrize("solver", ["mcsolve", "ssesolve", "smesolve"])
def test_trajectories_average_projectors_never_kets(solver):
    losses = {"c_ops" if solver == "mcsolve" else "sc_ops": DECAY}
    result = getattr(qutip, solver)(H, START, TIMES, **losses, ntraj=6, seeds=1, options=KEEP)
    runs = np.array([matrices(run.states) for run in result.trajectories])
    close(dw.decompose(result).to_matrix(), runs.mean(axis=0))
    close(dw.decompose(result, trajectory=4).to_matrix(), runs[4])
    assert "average of 6 trajectories" in repr(dw.DropsWidget(result))
    with pytest.raises(dw.DropsError, match="trajectory="):
        dw.decompose(result.runs_states)


def test_a_trajectory_that_was_not_kept():
    result = qutip.mcsolve(H, START, TIMES, DECAY, ntraj=2, options=QUIET)
    close(dw.decompose(result).to_matrix(), matrices(result.states))
    with pytest.raises(dw.DropsError, match="keep_runs_results"):
        dw.decompose(result, trajectory=0)


def test_results_without_states():
    for result in (
        qutip.mesolve(H, START, TIMES, e_ops=[H]),
        qutip.mcsolve(H, START, TIMES, DECAY, e_ops=[H], ntraj=2, options=QUIET),
    ):
        with pytest.raises(dw.DropsError, match=r'options=\{"store_states": True\}'):
            dw.decompose(result)


def test_propagators_and_functions_of_time():
    propagators = qutip.propagator(H, TIMES)
    close(dw.decompose(propagators).to_matrix(), [(-1j * t * H).expm().full() for t in TIMES], 1e-5)
    close(dw.decompose(DRIVEN, times=TIMES).to_matrix(), [DRIVEN(t).full() for t in TIMES])


def test_superoperators_are_refused_by_name():
    channel = qutip.to_super(qutip.sigmax())
    for form in (channel, qutip.to_choi(channel), [channel], qutip.liouvillian(H)):
        with pytest.raises(dw.DropsError, match="superoperator"):
            dw.decompose(form)


def test_keep_traces_out_a_cavity():
    ket = qutip.rand_ket([2, 300, 2], seed=2)
    for form in (ket, ket.proj(), ket.proj().to("csr")):
        drops = dw.decompose(form, keep=[1, 3])
        assert drops.labels == ["Id", "1", "3", "1,3"]
        close(drops.to_matrix(), ket.ptrace([0, 2]).full())


def test_a_subsystem_of_one_level_keeps_its_number():
    ket = qutip.tensor(qutip.basis(1, 0), qutip.basis(2, 0), qutip.basis(2, 1))
    for form in (ket, ket.proj(), [ket], dw.evolve(ket, 0 * ket.proj(), [0])):
        close(dw.decompose(form, keep=[2]).at(0).to_matrix(), word("a"))
        close(dw.decompose(form).at(0).expect("I3z"), -0.5)
    with pytest.raises(dw.DropsError, match=r"skips a spin's number.*dims=\[2, 2\]"):
        dw.evolve(ket, "I2x", [1])
    close(dw.evolve(ket, "pi I2x", [1], dims=[2, 2])[0], [-1j, 0, 0, 0])


def test_a_result_with_only_its_final_state():
    options = QUIET | {"store_final_state": True}
    for result in (
        qutip.sesolve(H, START, TIMES, e_ops=[H], options=options),
        qutip.mcsolve(H, START, TIMES, DECAY, e_ops=[H], ntraj=3, options=options),
    ):
        close(dw.decompose(result).to_matrix(), matrices([result.final_state])[0])
        assert "the final state, at t = 1" in repr(dw.DropsWidget(result))


def test_eigenstates():
    h = qutip.rand_herm([2, 3], seed=3)
    energies = h.eigenenergies()
    is_new = "output_type" in inspect.signature(h.eigenstates).parameters
    for pair in (h.eigenstates(), h.eigenstates(**({"output_type": "oper"} if is_new else {}))):
        close(dw.decompose(pair).expect(h), energies, 1e-10)
    close(dw.decompose(h.eigenstates(eigvals=2)).expect(h), energies[:2], 1e-10)
    close(dw.decompose(h.groundstate()).expect(h), energies[0], 1e-10)


def test_excitation_restricted_objects_are_expanded():
    ket = qutip.enr_fock([3, 2, 2], 2, [1, 0, 1]) + 1j * qutip.enr_fock([3, 2, 2], 2, [2, 0, 0])
    full = qutip.basis([3, 2, 2], [1, 0, 1]) + 1j * qutip.basis([3, 2, 2], [2, 0, 0])
    for form in (ket, ket.dag(), ket.proj()):
        assert dw.decompose(form).to_qobj() == full.proj()
    with pytest.raises(dw.DropsError, match="has 12"):
        dw.decompose(ket, dims=[ket.shape[0]])


def test_a_widget_keeps_its_trajectory_while_there_is_one():
    problem = qutip.sigmax(), qutip.basis(2, 0), [0, 1, 2], [qutip.sigmam()]
    options = {"keep_runs_results": True, "progress_bar": False}
    three, two = (qutip.mcsolve(*problem, ntraj=n, seeds=1, options=options) for n in (3, 2))
    widget = dw.DropsWidget(two, trajectory=1)
    widget.operator = three
    assert "trajectory 1" in repr(widget)
    widget.update(three, trajectory=2)
    widget.operator = two
    assert "average of 2" in repr(widget)


@pytest.mark.parametrize("draw", [dw.decompose, dw.DropsWidget])
def test_what_is_nearly_right_gets_its_own_cure(draw):
    for x, cure in [
        ([qutip.sesolve(H, START, TIMES)] * 2, "a dict"),
        ([qutip.sesolve(H, START, TIMES, e_ops=[H])] * 2, "a dict"),
        ([H, [H, "cos(t)"]], "QobjEvo"),
        ({"00": 480, "11": 520}, "tomography"),
    ]:
        with pytest.raises(dw.DropsError, match=cure):
            draw(x)


def test_a_liouvillian_is_sent_to_c_ops():
    for arguments in [(qutip.liouvillian(H, DECAY), ()), (H, [qutip.lindblad_dissipator(*DECAY)])]:
        with pytest.raises(dw.DropsError, match="collapse operators as c_ops"):
            dw.evolve(START, arguments[0], TIMES, c_ops=arguments[1])
