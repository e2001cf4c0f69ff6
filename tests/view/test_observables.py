"""The user's own observables in the chart."""

import numpy as np
import pytest
from support.editing import edit
from support.truth import close, random_ket

import dropswidget as dw

qutip = pytest.importorskip("qutip")
from support.models import on, random_hamiltonian  # noqa: E402

DIMS, TIMES = [2, 3, 2], np.linspace(0, 2, 11)
KET, OTHER = (qutip.rand_ket(DIMS, seed=seed) for seed in (1, 2))
PARITY = qutip.tensor(qutip.sigmaz(), qutip.qeye(3), qutip.sigmay())
LOWER = qutip.tensor(qutip.qeye(2), qutip.destroy(3), qutip.sigmam())
DENSE = qutip.rand_unitary(DIMS, seed=5)


def states_from(start):
    return qutip.mesolve(random_hamiltonian(DIMS), start, TIMES).states


@pytest.mark.parametrize(
    "x",
    [
        states_from(KET),
        states_from(qutip.rand_dm(DIMS, seed=3)),
        [KET, OTHER.proj()],
        dw.decompose(states_from(KET), "multipole"),
    ],
    ids=["kets", "matrices", "both", "drops"],
)
def test_they_agree_with_qutip_whatever_is_kept(x):
    states = x.to_qobj() if isinstance(x, dw.Drops) else x
    widget = dw.DropsWidget(x, keep=[2], curves="purity")
    widget.observables = {"text": "Z1 Y3", "a": LOWER, "u": DENSE.full(), "target": OTHER}
    assert widget.curves == "expectations"
    truths = [[qutip.expect(op, s) for s in states] for op in (PARITY, LOWER, DENSE, OTHER.proj())]
    close(list(widget.plotted.values()), truths, 1e-10)
    assert [values.dtype.kind for values in widget.plotted.values()] == list("fccf")


def test_a_long_word_on_long_kets(rng):
    kets = [qutip.Qobj(random_ket(rng, 2**13), [[2] * 13, [1]]) for _ in range(2)]
    widget = dw.DropsWidget(
        kets, keep=[1], observables={"all": "X" * 13, "one": on(qutip.sigmay(), 7, 13)}
    )
    close(widget.plotted["all"], qutip.expect(qutip.tensor([qutip.sigmax()] * 13), kets))
    close(widget.plotted["one"], qutip.expect(on(qutip.sigmay(), 7, 13), kets))


@pytest.mark.parametrize(
    ("observables", "cause"),
    [
        ({"a": qutip.sigmaz()}, "'a' has 2 levels, but the state has 12"),
        ({"a": qutip.qeye([3, 2, 2])}, "same order"),
        ({"a": "Z4"}, "The spins here are"),
        ({"a": [PARITY, PARITY]}, "series"),
        ({"a": lambda t, state: 1}, "e_ops"),
        ({"energy": "Z1"}, "another name"),
        (PARITY, "dict by name"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_one_is_refused_and_the_widget_keeps_what_it_showed(observables, cause):
    result = qutip.sesolve(
        PARITY, KET, TIMES, e_ops={"energy": PARITY}, options={"store_states": True}
    )
    widget = dw.DropsWidget(result, observables={"z": "Z1"})
    before = widget.get_state()
    with pytest.raises(dw.DropsError, match=cause):
        widget.observables = observables
    assert (widget.get_state(), widget.observables) == (before, {"z": "Z1"})
    assert list(widget.plotted) == ["energy", "z"]


def test_truncated_droplets_give_what_they_hold():
    widget = dw.DropsWidget(dw.decompose(["|000>", "|011>"], max_linearity=2), observables="Z1 Z2")
    close(widget.plotted["Z1 Z2"], [1, -1])
    for beyond in ("Z1 Z2 Z3", "|000>"):
        with pytest.raises(dw.DropsError, match="max_linearity"):
            widget.observables = [beyond]


def test_a_ket_that_is_not_normalised_is_pointed_out():
    with pytest.warns(dw.DropsWarning, match="norm 2, .*times the fidelity"):
        dw.DropsWidget(["|0>", "|1>"], observables={"plus": np.ones(2)})


def test_they_follow_assignments_and_last_as_long_as_they_fit():
    matrix = np.diag([1.0 + 0j, 0])
    widget = dw.DropsWidget(["|0>", "|1>"], observables={"m": matrix})
    matrix *= 2
    widget.operator = ["|1>", "|0>"]
    close(widget.plotted["m"], [0, 1])
    widget.observables = {"m": matrix}
    close(widget.plotted["m"], [0, 2])
    scope = {}
    exec(widget.to_python(), scope)  # noqa: S102
    close(scope["w"].plotted["m"], [0, 2])
    widget.operator = "|+>"
    assert widget._scene["notices"] == ["m = 1."]
    widget.operator = ["|00>", "|11>"]
    assert (widget.observables, widget.curves) == ({}, "populations")
    assert edit(widget, "observe", "ZZ") == ""
    close(widget.plotted["ZZ"], [1, 1])


def test_what_is_no_state_has_no_fidelity():
    with pytest.warns(dw.DropsWarning, match=r"trace is 1\.1, not 1.*no fidelity"):
        dw.DropsWidget(np.diag([1.1, 0]), observables={"F": "|0>"})


def test_the_chart_of_a_connected_view_says_that_its_values_are_plain():
    widget = dw.DropsWidget(["|00>", "|01>"], observables="ZZ", connected=True)
    close(widget.plotted["ZZ"], [1, -1])
    assert widget._view.scene.chart.notes == ["Plain values, not connected."]


def test_expect_warns_of_a_ket_that_is_not_normalised():
    with pytest.warns(dw.DropsWarning, match="squared norm 2"):
        close(dw.decompose("|00>").expect("|00> + |11>"), 1)
