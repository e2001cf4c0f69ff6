"""The e_ops of solver results."""

import numpy as np
import pytest
from support.truth import close

import dropswidget as dw

qutip = pytest.importorskip("qutip")
from support.models import on, random_hamiltonian  # noqa: E402

TIMES = np.linspace(0, 2, 21)
X, Y, Z, LOWER = qutip.sigmax(), qutip.sigmay(), qutip.sigmaz(), qutip.sigmam()
UP, STORED = qutip.basis(2, 0), {"store_states": True}


def recording(e_ops, dims=(2,), **options):
    hamiltonian = random_hamiltonian(dims)
    start = qutip.rand_dm(list(dims), seed=2)
    return qutip.mesolve(hamiltonian, start, TIMES, e_ops=e_ops, options=options)


def chart(x, **options):
    return dw.DropsWidget(x, **options)._view.scene.chart


def purity(_, state):
    return state.purity()


@pytest.mark.parametrize(
    ("e_ops", "names"),
    [
        (Z, ["⟨σz⟩"]),
        ([X, LOWER, X], ["⟨σx⟩", "⟨σ−⟩", "⟨σx⟩ (3)"]),
        ({"up": UP.proj(), 7: Y}, ["up", "7"]),
        ([purity, lambda t, state: 1j * t, X + Z], ["purity", "e_ops[1]", "e_ops[2]"]),
        (qutip.QobjEvo([[X, lambda t: t]]), ["e_ops[0]"]),
    ],
    ids=["one", "list", "dict", "functions", "time"],
)
def test_e_ops_of_any_form_open_under_their_names(e_ops, names):
    result = recording(e_ops, **STORED)
    plotted = dw.DropsWidget(result).plotted
    assert list(plotted) == names
    close(list(plotted.values()), result.expect, 0)


def test_unnamed_operators_are_named_where_we_can_tell():
    a, one = qutip.destroy(4), qutip.qeye(2)
    named = {
        "⟨n⟩ of subsystem 1": (a.dag() * a, one, one),
        "⟨a + a†⟩ of subsystem 1": (a + a.dag(), one, one),
        "⟨p⟩ of subsystem 1": (qutip.momentum(4), one, one),
        "⟨Jy⟩ of spin 1": (qutip.jmat(1.5, "y"), one, one),
        "⟨−0.5 σy⟩ of spin 3": (a**0, one, -Y / 2),
        "⟨σx₂ σz₃⟩": (a**0, X, Z),
        "⟨a†₁ σ−₂⟩": (a.dag(), LOWER, one),
        "P(|1⟩) of spin 2": (a**0, qutip.num(2), one),
        "P(|301⟩)": (qutip.fock_dm(4, 3), UP.proj(), qutip.num(2)),
        "e_ops[9]": (a + 1, one, one),
    }
    e_ops = [qutip.tensor(factors) for factors in named.values()]
    e_ops += [
        e_ops[4] + e_ops[5],
        qutip.tensor(a**0, qutip.Qobj(np.diag([1, 1, 1, 0]), [[2, 2]] * 2)),
    ]
    widget = dw.DropsWidget(recording(e_ops, (4, 2, 2), **STORED))
    assert list(widget.plotted) == [*named, "e_ops[10]", "e_ops[11]"]


def test_functions_that_give_arrays_or_no_numbers():
    e_ops = {"p": lambda t, state: state.diag().real, "rho": lambda t, state: state}
    result = recording(e_ops, (12,), **STORED)
    widget = dw.DropsWidget(result)
    close(widget.plotted["p[11]"], [state[11, 11].real for state in result.states])
    assert [strip.is_heat for strip in widget._view.scene.chart.strips] == [True]
    assert "rho is left out" in " ".join(widget._scene["notices"])


def test_sizes_that_differ_are_stacked_and_noise_is_not():
    e_ops = {"z": Z, "large": 1e4 * X, "nothing": lambda t, state: 0.0, "trace": qutip.qeye(2)}
    strips = chart(recording(e_ops, **STORED)).strips
    assert [[line.name for line in strip.lines] for strip in strips] == [
        ["z", "nothing", "trace"],
        ["large"],
    ]


def test_many_of_one_kind_are_a_heat_map():
    e_ops = [on(Z, k, 9) for k in range(1, 10)] + [on(X, 1, 9)]
    result = qutip.sesolve(on(X, 1, 9), qutip.ket("0" * 9), TIMES, e_ops=e_ops, options=STORED)
    heat, lines = chart(result, max_linearity=1).strips
    assert (heat.title, heat.rows) == ("⟨σz⟩ of spin", list("123456789"))
    close(heat.range, (-1, 1))
    assert [line.name for line in lines.lines] == ["⟨σx⟩ of spin 1"]


def test_trajectories_have_their_spread_as_a_band():
    options = STORED | {"keep_runs_results": True, "progress_bar": False}
    result = qutip.mcsolve(X, UP, TIMES, [LOWER], e_ops=[X + Z], ntraj=12, seeds=1, options=options)
    runs = np.array(result.runs_expect[0])
    (line,) = chart(result).strips[0].lines
    close(line.band, [runs.mean(0) - runs.std(0), runs.mean(0) + runs.std(0)], 1e-7)
    (line,) = chart(result, trajectory=3).strips[0].lines
    assert line.band is None
    close(line.values, runs[3])


def test_a_final_state_stands_beside_the_whole_record():
    result = recording([Z], store_final_state=True)
    widget = dw.DropsWidget(result, frame=3)
    close(widget.plotted["⟨σz⟩"], result.expect[0])
    close(widget.drops.to_matrix(), result.final_state.full())
    assert "do not follow the time" in widget._scene["notices"][0]


def test_eigenvectors_open_with_their_energies():
    hamiltonian = random_hamiltonian([2, 2])
    for pair in (hamiltonian.eigenstates(), np.linalg.eigh(hamiltonian.full())):
        close(dw.DropsWidget(pair).plotted["energy"], hamiltonian.eigenenergies())


@pytest.mark.parametrize("heterodyne", [False, True])
def test_a_stochastic_solvers_measurements_are_plotted_too(heterodyne):
    options = {"store_measurement": True, "keep_runs_results": True, "progress_bar": False}
    result = qutip.smesolve(
        X, UP, TIMES, [], [LOWER], heterodyne, e_ops=[X], ntraj=2, seeds=1, options=options
    )
    currents = np.reshape(result.measurement, (2, -1, len(TIMES) - 1))
    for trajectory, truth in ((None, currents.mean(axis=0)), (1, currents[1])):
        *plotted, _ = dw.DropsWidget(result, trajectory=trajectory).plotted.values()
        close(np.array(plotted)[:, 1:], truth)


@pytest.mark.parametrize(("frequency", "is_heat"), [(1, False), (40, True)])
def test_a_tangle_of_few_curves_is_a_heat_map_too(frequency, is_heat):
    e_ops = [lambda t, _, k=k: np.sin(frequency * t + k) for k in range(7)]
    result = qutip.sesolve(Z, UP, np.linspace(0, 2, 200), e_ops=e_ops)
    assert [strip.is_heat for strip in chart(result).strips] == [is_heat]


@pytest.mark.parametrize("e_ops", [None, {"⟨n⟩": qutip.num(210)}], ids=["states", "e_ops"])
def test_an_oscillator_too_large_for_droplets_has_its_chart(e_ops):
    drive, vacuum = qutip.momentum(210), qutip.basis(210, 0)
    widget = dw.DropsWidget(qutip.sesolve(drive, vacuum, TIMES, e_ops=e_ops, options=STORED))
    close(widget.plotted["⟨n⟩"], TIMES**2 / 2, 1e-5)
    with pytest.raises(dw.DropsError, match="more than 201 levels"):
        _ = widget.drops


def test_a_state_that_loses_its_norm_keeps_its_linear_curves():
    result = qutip.sesolve(-0.5j * UP.proj(), UP, TIMES, options={"normalize_output": False})
    widget = dw.DropsWidget(result, curves="populations")
    close(widget.plotted["|0⟩"], np.exp(-TIMES), 1e-5)
    assert "Not normalised" in widget._scene["chart"]["notes"][0]
    with pytest.raises(dw.DropsError, match="trace"):
        widget.curves = "purity"


def test_one_time_and_values_that_are_missing():
    assert "image/png" in dw.DropsWidget(qutip.sesolve(X, UP, [0], e_ops=Z))._repr_mimebundle_()[0]
    holes = recording(lambda t, _: np.full((3, 4), t if t < 1 else np.nan))
    widget = dw.DropsWidget(holes)
    assert np.isnan(widget.plotted["e_ops[0][2, 3]"][-1])
    assert widget._scene["chart"]["notes"] == ["Grey: no value."]
