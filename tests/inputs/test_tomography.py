import functools
import itertools

import numpy as np
import pytest
from support.truth import close, random_complex, word

import dropswidget as dw


def random_state(rng, n):
    a = random_complex(rng, 2**n, 2**n)
    return a @ a.conj().T / np.vdot(a, a).real


def probabilities(rho, n):
    def projector(setting, bits):
        halves = [
            word("e") / 2 + (-1) ** int(b) * word(a)
            for a, b in zip(setting.lower(), bits, strict=True)
        ]
        return functools.reduce(np.kron, halves)

    outcomes = [f"{k:0{n}b}" for k in range(2**n)]
    settings = map("".join, itertools.product("XYZ", repeat=n))
    return {s: {b: np.trace(projector(s, b) @ rho).real for b in outcomes} for s in settings}


@pytest.mark.parametrize("n", [1, 2, 3])
def test_exact_data_gives_the_state_in_either_order(n, rng):
    rho = random_state(rng, n)
    counts = probabilities(rho, n)
    paulis = map("".join, itertools.product("IXYZ", repeat=n))
    values = {p: np.trace(rho @ dw.operator(f"{p} + 0*{'X' * n}")) for p in paulis}
    mirrored = {
        s[::-1]: {int(b[::-1], 2): 1e3 * p for b, p in row.items()} for s, row in counts.items()
    }
    for data, end in [
        (counts, "left"),
        (values, "left"),
        (mirrored, "right"),
        ({p[::-1]: v for p, v in values.items()}, "right"),
    ]:
        close(dw.tomography(data, first_spin=end), rho)


def test_the_raw_estimate_is_linear_and_the_state_is_the_nearest_one(rng):
    exact = probabilities(np.diag([0, 1, 0, 0]), 2)
    counts = {
        s: dict(zip(row, rng.multinomial(50, np.abs(list(row.values()))), strict=True))
        for s, row in exact.items()
    }
    raw, state = (dw.tomography(counts, first_spin="left", physical=p) for p in (False, True))
    expected = sum(
        count
        / 50
        * np.kron(
            *(
                word("e") / 6 + (-1) ** int(b) * word(a)
                for a, b in zip(s.lower(), bits, strict=True)
            )
        )
        for s, row in counts.items()
        for bits, count in row.items()
    )
    close(raw, expected)
    assert np.linalg.eigvalsh(raw)[0] < -0.01 < -1e-12 < np.linalg.eigvalsh(state)[0]
    close(np.trace(state), 1)
    # The nearest point of a convex set: no state lies in the direction of the raw estimate.
    assert np.linalg.eigvalsh(raw - state)[-1] <= np.vdot(raw - state, state).real + 1e-12


def test_qiskits_counts():
    info = pytest.importorskip("qiskit.quantum_info")
    state = info.random_statevector(4, seed=1)
    turns = {"X": info.Operator.from_label("H"), "Z": info.Operator.from_label("I")}
    turns["Y"] = turns["X"] @ info.Operator.from_label("S").adjoint()
    data = {
        a + b: state.evolve(turns[a] ^ turns[b]).probabilities_dict() for a in "XYZ" for b in "XYZ"
    }
    close(dw.tomography(data, first_spin="right"), dw.decompose(state).to_matrix())


def test_what_is_missing_counts_as_zero_and_is_listed():
    bell = dw.operator("(|00> + |11>)/sqrt(2)")
    same, opposite = {"00": 5, "11": 5}, {"01": 5, "10": 5}
    with pytest.warns(dw.DropsWarning, match="settings: XY, XZ, YX, YZ, ZX, ZY"):
        close(dw.tomography({"XX": same, "YY": opposite, "ZZ": same}, first_spin="left"), bell)
    with pytest.warns(dw.DropsWarning, match="values: IX, IY, IZ, XI"):
        close(dw.tomography({"XX": 1, "YY": -1, "ZZ": 1}, first_spin="left"), bell)
    with pytest.warns(dw.DropsWarning):
        close(dw.tomography({"IZ": {"1": 7}}, first_spin="left"), word("eb") / 2)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({}, "must be a dict"),
        ({"00": 480, "11": 520}, "no setting"),
        ({"XX": 1, "Z": 0}, "one letter for every spin"),
        ({"XX": 1, "xx": 0}, "each setting once"),
        ({"XX": 830}, "number of shots"),
        ({"XX": 0.5, "ZZ": {"00": 1}}, "mixes"),
        ({"XX": {"0": 1}}, "no outcome"),
        ({"XX": {"00": -1}}, "at least 0"),
        ({"XX": {}}, "no counts"),
        ({"XX": float("nan")}, "finite"),
        ({"X" * 11: 1}, "1 to 10"),
    ],
    ids=str,
)
def test_bad_data(data, message):
    with pytest.raises(dw.DropsError, match=message):
        dw.tomography(data, first_spin="left")


def test_the_order_must_be_stated():
    with pytest.raises(dw.DropsError, match="first_spin"):
        dw.tomography({"XZ": 1})


def test_a_noisy_matrix_gives_the_nearest_state():
    noisy = np.diag([0.62, 0.42, 0.0, -0.02]) + 0.01j * np.eye(4)[::-1]
    assert np.allclose(dw.tomography(noisy), np.diag([0.6, 0.4, 0, 0]))
    assert np.allclose(dw.tomography(noisy, physical=False), noisy.real)
    with pytest.raises(dw.DropsError, match="trace 102"):
        dw.tomography(100 * noisy)
    with pytest.raises(dw.DropsError, match="Qiskit's order"):
        dw.tomography(noisy, first_spin="right")


def test_a_noisy_matrix_may_be_a_file_or_droplets(tmp_path):
    (path := tmp_path / "rho.csv").write_text("1.05, 0.02\n-0.02, -0.05")
    for data in (path, dw.decompose(path)):
        close(dw.tomography(data), np.diag([1, 0]))
