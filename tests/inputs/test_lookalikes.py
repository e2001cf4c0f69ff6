"""Expectation values and Kraus operators, which have the shape of states and of a series."""

import numpy as np
import pytest
from support.truth import word

import dropswidget as dw


def curves(count):
    times = np.linspace(0, 5, count)
    return [0 * times, -np.sin(times), np.cos(times)]


@pytest.mark.parametrize("x", [curves(64), curves(61), curves(64)[2], curves(16)[2].tolist()])
def test_expectation_values_are_read_with_a_warning(x):
    size = np.shape(x)[-1]
    with pytest.warns(dw.DropsWarning, match="expectation values.*result itself"):
        assert np.prod(dw.decompose(x).dims) == size
    assert dw.decompose(x, dims=[size]).dims == (size,)


@pytest.mark.parametrize("x", [curves(100), curves(100)[1], np.array(curves(100))])
def test_where_they_are_refused_the_cure_is_the_result(x):
    with pytest.raises(dw.DropsError, match="result itself"):
        dw.DropsWidget(x)


def damping(p):
    return [np.diag([1, np.sqrt(1 - p)]), np.array([[0, np.sqrt(p)], [0, 0]])]


@pytest.mark.parametrize(
    "kraus",
    [damping(0.3), np.array(damping(1)), [np.kron(a, b) for a in damping(0.1) for b in damping(0)]],
)
def test_kraus_operators_are_read_with_a_warning(kraus):
    with pytest.warns(dw.DropsWarning, match="Kraus"):
        dw.DropsWidget(kraus)
    assert len(dw.decompose(kraus, times=range(len(kraus))).times) == len(kraus)


def test_qutips_kraus_operators():
    qutip = pytest.importorskip("qutip")
    channel = qutip.liouvillian(qutip.sigmax(), [qutip.sigmam()]).expm()
    with pytest.warns(dw.DropsWarning, match="Kraus"):
        dw.decompose(qutip.to_kraus(channel))


@pytest.mark.parametrize(
    "x",
    [
        np.full(32, 0.177),
        np.random.default_rng(0).normal(size=64),
        np.eye(16)[0] + np.eye(16)[15],
        np.array([0.5, 0.5, 0.5, 0.25]),
        [np.diag([1, 0]), np.diag([0, 1])],
        [word("x"), word("y"), -word("x"), -word("y")],
    ],
)
def test_ordinary_input_gives_no_warning(x, recwarn):
    dw.decompose(x)
    assert not recwarn.list
