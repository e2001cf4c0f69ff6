import functools
import itertools
import math

import numpy as np
import pytest
from support.truth import close, random_complex, random_ket, random_operator, spin_matrix, word

import dropswidget as dw
from dropswidget._drops.shares import shares_of
from dropswidget._inputs.read import read

AXES = (np.array([np.pi / 2, np.pi / 2, 0]), np.array([0, np.pi / 2, 0]))


def random_state(rng, dims):
    a = random_operator(rng, dims)
    return a @ a.conj().T / np.vdot(a, a).real


def embedded(factors, dims):
    return functools.reduce(np.kron, [factors.get(k, np.eye(d)) for k, d in enumerate(dims)])


def partitions(items):
    if not items:
        yield []
        return
    for rest in partitions(items[1:]):
        yield [[items[0]], *rest]
        for k in range(len(rest)):
            yield [*rest[:k], [items[0], *rest[k]], *rest[k + 1 :]]


@pytest.mark.parametrize(
    ("state", "spins", "plain", "connected"),
    [
        (dw.examples.bell(), [1, 2], [1, -1, 1], [1, -1, 1]),
        (dw.examples.ghz(), [1, 2, 3], [1, 0, 0], [1, 0, 0]),
        (dw.examples.w_state(), [3, 1], [2 / 3, 2 / 3, -1 / 3], [2 / 3, 2 / 3, -4 / 9]),
        (dw.examples.w_state(), [1, 2, 3], [0, 0, -1], [0, 0, -16 / 27]),
        (dw.examples.ghz(4), [1, 2, 3, 4], [1, 1, 1], [1, 1, -2]),
        (np.diag([0.5, 0, 0, 0.5]), [1, 2], [0, 0, 1], [0, 0, 1]),
    ],
)
def test_known_states(state, spins, plain, connected):
    drops = dw.decompose(state)
    close(drops.correlation(spins, *AXES), plain)
    close(drops.connected().correlation(spins, *AXES), connected)


@pytest.mark.parametrize("dims", [[2] * 4, [3, 2, 4], [2, 3, 2, 3]], ids=str)
@pytest.mark.parametrize("basis", ["lisa", "multipole"])
def test_cumulants_are_the_sum_over_partitions(dims, basis, rng):
    rho = random_state(rng, dims)
    connected = dw.decompose(rho, basis, dims).connected()
    local = [random_complex(rng, d, d) for d in dims]
    local = [a - np.trace(a) / len(a) * np.eye(len(a)) for a in local]

    def moment(spins):
        return np.trace(rho @ embedded({k: local[k] for k in spins}, dims))

    for count in range(1, len(dims) + 1):
        for spins in itertools.combinations(range(len(dims)), count):
            expected = sum(
                (-1) ** (len(p) - 1) * math.factorial(len(p) - 1) * math.prod(map(moment, p))
                for p in partitions(spins)
            )
            close(connected.expect(embedded({k: local[k] for k in spins}, dims)), expected, 1e-10)
    close(connected.expect("Id"), 1)


def test_a_product_state_has_only_its_spins(rng):
    ket = functools.reduce(np.kron, [random_ket(rng, 2) for _ in range(5)])
    connected = dw.decompose(ket).connected()
    assert [label for label in connected if connected[label].norm] == ["Id", *"12345"]
    assert connected.connected() is connected


def test_truncated_droplets_and_series(rng):
    kets = [random_ket(rng, 32) for _ in range(3)]
    whole, truncated = (dw.decompose(kets, max_linearity=k).connected() for k in (None, 3))
    for label in truncated:
        close(truncated[label].coefficients, whole[label].coefficients)
    close(whole.at(1).coefficients, dw.decompose(kets[1]).connected().coefficients)
    many = dw.decompose(f"(|{'0' * 40}> + |{'1' * 40}>)/sqrt(2)", max_linearity=2)
    close(many.connected().correlation([2, 39], *AXES), [0, 0, 1])
    with pytest.raises(dw.DropsError, match="max_linearity"):
        many.correlation([1, 2, 3], 0, 0)


def test_correlations_broadcast_for_any_operator_and_spin(rng):
    dims, theta, phi = [3, 2, 2], rng.random((4, 1)) * 3, rng.random(5) * 6
    frames = [random_operator(rng, dims) for _ in range(2)]
    found = dw.decompose(frames, dims=dims).correlation([1, 3], theta, phi)
    assert found.shape == (2, 4, 5)
    t, p = theta[2, 0], phi[3]
    r = dict(zip("xyz", [np.sin(t) * np.cos(p), np.sin(t) * np.sin(p), np.cos(t)], strict=True))
    along = {k: sum(r[a] * spin_matrix(dims[k], a) for a in r) * 2 / (dims[k] - 1) for k in (0, 2)}
    close(found[1, 2, 3], np.trace(frames[1] @ embedded(along, dims)))
    assert isinstance(dw.decompose("|0>").correlation(1, 0, 0), float)


@pytest.mark.parametrize(
    ("x", "reason"),
    [
        ("I1z + I2z", "trace is 0"),
        ([1, 0, 0, 1], "trace is 2"),
        (word("aa") + word("pp"), "not Hermitian"),
        ("Id/8 + 0.4 I3z", "negative eigenvalues"),
    ],
)
def test_what_is_no_state_is_refused(x, reason):
    with pytest.raises(dw.DropsError, match=reason):
        dw.decompose(x).connected()


@pytest.mark.parametrize("dims", [[2] * 5, [3, 2, 4]], ids=str)
def test_shares_of_the_squared_norm(dims, rng):
    size, everyone = math.prod(dims), tuple(range(len(dims)))
    for x, kept in itertools.product(
        (random_complex(rng, 3, size, 1), random_complex(rng, 3, size, size)), (everyone, (0, 2))
    ):
        shares = shares_of(read(x, tuple(dims)).source, kept)
        drops = dw.decompose(x, dims=dims, keep=[k + 1 for k in kept])
        top, total = len(shares.by_order) // 2, (drops.norms**2).sum(axis=1)
        for found, name, first in [
            (shares.by_linearity, "linearity", 0),
            (shares.by_order, "order", -top),
        ]:
            parts = [drops.part(**{name: first + k}).norms for k in range(len(found))]
            close(found / found.sum(axis=0), (np.array(parts) ** 2).sum(axis=2) / total)


def test_pairs_of_a_long_ket_are_its_partial_traces(qutip, rng):
    kets = [qutip.Qobj(random_ket(rng, 6144), [[2, 2, 2, 3, *[2] * 8], [1]]) for _ in range(2)]
    drops = dw.decompose(kets, max_linearity=2, keep=[1, 2, 4, 5, 7, 11, 12])
    for pair in itertools.combinations(drops.spins, 2):
        close(
            drops.reduced(pair).to_matrix(), [k.ptrace([s - 1 for s in pair]).full() for k in kets]
        )
