"""Results that stored no states."""

import itertools

import numpy as np
import pytest
from support.truth import close

import dropswidget as dw

qutip = pytest.importorskip("qutip")
from qutip.solver import heom  # noqa: E402
from support.models import on, random_hamiltonian  # noqa: E402

TIMES = np.linspace(0, 1, 11)
PAULI = X, Y, Z = [qutip.sigmax(), qutip.sigmay(), qutip.sigmaz()]
LOWER, UP, H = qutip.sigmam(), qutip.basis(2, 0), X + Z / 2
DRIVEN = qutip.QobjEvo([Z, [X, lambda t: np.cos(2 * np.pi * t)]])
QUIET = {"progress_bar": False}
RANDOM = {"e_ops": PAULI, "ntraj": 3, "seeds": 1, "options": QUIET}
BATH = heom.DrudeLorentzBath(Z, lam=0.1, gamma=0.5, T=0.5, Nk=1)
SOLVERS = {
    "sesolve": lambda: qutip.sesolve(H, UP, TIMES, e_ops=PAULI),
    "mesolve": lambda: qutip.mesolve(H, UP, TIMES, [LOWER], e_ops=PAULI),
    "mcsolve": lambda: qutip.mcsolve(H, UP, TIMES, [LOWER], **RANDOM),
    "nm_mcsolve": lambda: qutip.nm_mcsolve(H, UP, TIMES, [(LOWER, 1.0)], **RANDOM),
    "brmesolve": lambda: qutip.brmesolve(H, UP, TIMES, [[X, lambda w: 0.1 * (w > 0)]], e_ops=PAULI),
    "smesolve": lambda: qutip.smesolve(H, UP, TIMES, sc_ops=[LOWER / 2], **RANDOM),
    "ssesolve": lambda: qutip.ssesolve(H, UP, TIMES, sc_ops=[LOWER / 2], **RANDOM),
    "fsesolve": lambda: qutip.fsesolve(DRIVEN, UP, TIMES, e_ops=PAULI, T=1),
    "fmmesolve": lambda: qutip.fmmesolve(
        DRIVEN, UP, TIMES, c_ops=[X], spectra_cb=[lambda w: 0.1 * (w > 0)], e_ops=PAULI, T=1
    ),
    "heom": lambda: heom.HEOMSolver(H, BATH, 2, options=QUIET).run(UP.proj(), TIMES, e_ops=PAULI),
}


@pytest.mark.parametrize("solver", SOLVERS)
def test_every_solver_opens_with_its_e_ops_and_the_droplet_that_they_determine(solver):
    result = SOLVERS[solver]()
    widget = dw.DropsWidget(result)
    assert list(widget.plotted) == ["⟨σx⟩", "⟨σy⟩", "⟨σz⟩"]
    close(list(widget.plotted.values()), result.expect, 0)
    close(widget.series.bloch_vector(1).T, result.expect)
    close(widget.series.times, TIMES)
    with pytest.raises(dw.DropsError, match="store_states"):
        dw.decompose(result)


def both(e_ops, dims):
    """A result without states, and the states that it would have had."""
    arguments = random_hamiltonian(dims), qutip.rand_dm(dims, seed=2), TIMES
    return qutip.mesolve(*arguments, e_ops=e_ops), qutip.mesolve(*arguments).states


def words(spins, count):
    factors = [
        [qutip.qeye(2), *PAULI] if k in spins else [qutip.qeye(2)] for k in range(1, count + 1)
    ]
    return [qutip.tensor(word) for word in itertools.product(*factors)][1:]


@pytest.mark.parametrize(
    ("e_ops", "expected"),
    [
        ([on(LOWER, 2, 3), on(UP.proj(), 2, 3)], {"spin 2": ["2"]}),
        ([on(a, 3, 3) for a in (X + Y, X - 2 * Z, 3 + Y)], {"spin 3": ["3"]}),
        ([on(a, k, 3) for k in (1, 2, 3) for a in PAULI], {"": ["1", "2", "3"]}),
        (words([1, 3], 3)[:-1], {"spins 1,3": ["1", "3"]}),
        (words([1, 3], 3), {"spins 1,3": ["1", "3", "1,3"]}),
        (words([1, 2], 3) + words([3], 3), {"spins 1,2": ["1", "2", "1,2"], "spin 3": ["3"]}),
        ([on(X, 1, 3), on(Y, 1, 3), on(Z, 1, 3) + on(Z, 2, 3)], {}),
        ([on(X, 1, 3), on(Y, 1, 3), on(Z, 1, 3) + on(Z, 2, 3), on(Z, 2, 3)], {"spin 1": ["1"]}),
    ],
    ids=["ladder", "mixed", "singles", "14 of 15", "pair", "pair and spin", "none", "difference"],
)
def test_only_what_is_determined_has_droplets(e_ops, expected):
    result, states = both(e_ops, [2, 2, 2])
    widget = dw.DropsWidget(result, frame=7)
    sent = {
        p["title"]: [i["key"] for i in p["glyphs"] if i["key"] != "Id"]
        for p in widget._scene["panels"]
    }
    assert sent == expected
    for title, keys in expected.items():
        for spins in ([int(spin) for spin in key.split(",")] for key in keys):
            truth = states[7].ptrace([spin - 1 for spin in spins]).full()
            close(widget.panels[title].reduced(spins).to_matrix(), truth, 1e-9)
    assert "store_states" in " ".join(widget._scene["notices"])
    assert len(widget.plotted) == len(e_ops)


def test_a_whole_system_or_a_larger_spin_can_be_determined():
    units = [qutip.projection(3, i, j) for i in range(3) for j in range(i + 1)]
    for e_ops, dims in ((words([1, 2, 3], 3), [2, 2, 2]), (units, [3])):
        result, states = both(e_ops, dims)
        widget = dw.DropsWidget(result)
        close(widget.series.to_matrix(), [state.full() for state in states], 1e-9)
        assert widget._scene["notices"] == []


def test_values_that_no_state_has_get_no_droplets():
    for start, e_ops in ((3 * UP.proj(), PAULI), (UP.proj() / 2, [*PAULI, qutip.qeye(2)])):
        assert dw.DropsWidget(qutip.mesolve(H, start, TIMES, e_ops=e_ops))._scene["panels"] == []


def test_what_needs_the_states_says_how_to_store_them(tmp_path):
    widget = dw.DropsWidget(qutip.sesolve(H, UP, TIMES, e_ops=Z), times=TIMES * 1e3, axis="ms")
    singles = dw.DropsWidget(both(words([1], 2) + words([2], 2), [2, 2])[0])
    before = widget.get_state()
    for ask in (
        lambda: widget.drops,
        lambda: widget.series,
        lambda: setattr(widget, "curves", "purity"),
        lambda: setattr(widget, "observables", "X"),
        lambda: setattr(singles, "curves", "concurrence"),
        lambda: setattr(singles, "observables", "ZZ"),
        lambda: widget.update(qutip.sesolve(H, UP, TIMES, options={"store_states": False})),
    ):
        with pytest.raises(dw.DropsError, match="store_states"):
            ask()
    assert widget.get_state() == before
    assert widget._scene["chart"]["axis"]["ends"] == (0, 1000)
    for name in ("a.png", "a.svg", "a.gif", "a.html"):
        widget.save(tmp_path / name, dpi=40, fps=2, seconds=1)
        assert (tmp_path / name).stat().st_size > 1000
    assert "your_operator" in widget.to_python()
    widget.operator = "I1z"
    assert widget.drops.to_text() == "I1z"


def test_results_with_and_without_states_share_a_chart():
    stored = qutip.sesolve(H, UP, TIMES, e_ops={"z": Z}, options={"store_states": True})
    widget = dw.DropsWidget(
        {"a": stored, "b": qutip.mesolve(H, UP, TIMES, [LOWER], e_ops={"z": Z})}
    )
    assert (list(widget.plotted), list(widget.panels)) == (["a z", "b z"], ["a"])
    assert widget._scene["notices"][0].startswith("b: No states were stored")
    twice = dw.DropsWidget(dict.fromkeys("ab", qutip.sesolve(H, UP, TIMES, e_ops=Z)))
    assert [notice[:15] for notice in twice._scene["notices"]] == ["a, b: No states"]


def test_dims_say_which_spins_the_e_ops_act_on():
    result, _ = both([qutip.Qobj(on(a, 2, 2).full()) for a in PAULI], [4])
    widget = dw.DropsWidget(result, dims=[2, 2])
    assert (next(iter(widget.plotted)), widget.drops.spins) == ("⟨σx⟩ of spin 2", (2,))
    with pytest.raises(dw.DropsError, match="dims"):
        dw.DropsWidget(result, dims=[2, 3])
