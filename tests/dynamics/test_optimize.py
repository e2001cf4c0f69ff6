"""The bounds are those of Khaneja, Brockett and Glaser, Phys. Rev. A 63, 032308 (2001)."""

import numpy as np
import pytest
from scipy.optimize import approx_fprime

import dropswidget as dw
from dropswidget._dynamics.steps import targets
from dropswidget._dynamics.system.spin_system import model_of
from dropswidget._optimal import goals, grape, task

PAIR = dw.SpinSystem([0, 0], {(1, 2): 10})
SPIN = dw.SpinSystem([0])


def overlap(state, target):
    return dw.decompose(target, dims=[2] * (len(state).bit_length() - 1)).overlap(
        state, normalize=True
    )


@pytest.mark.parametrize(
    ("target", "duration", "bound"),
    [
        ("2 I1y I2z", 0.02, np.sin(np.pi * 0.2)),
        ("I2x", 0.03, np.sin(np.pi * 0.15) ** 2),
        ("I2x", 0.08, np.sin(np.pi * 0.4) ** 2),
    ],
)
def test_too_short_a_time_gives_the_bound_and_says_so(target, duration, bound):
    with pytest.warns(UserWarning, match="seems unreachable in this time"):
        run = PAIR.optimize("I1x", target, duration, seed=3)
    assert bound - 1e-3 < run.fidelity <= bound + 1e-12
    assert overlap(run.final_state, target) == pytest.approx(run.fidelity)
    assert not run.reached


@pytest.mark.parametrize(
    ("start", "target", "least"),
    [("I1x", "2 I1y I2z", 0.05), ("I1x", "I2x", 0.1), (None, "CNOT", 0.05), (None, "SWAP", 0.15)],
)
def test_the_least_time_is_enough_and_less_is_not(start, target, least):
    assert PAIR.optimize(start, target, least).fidelity >= 0.999
    with pytest.warns(UserWarning, match="short of the goal"):
        assert PAIR.optimize(start, target, 0.9 * least, slices=40).fidelity < 0.998


def test_a_gate_is_performed_and_opens_as_a_propagator():
    run = PAIR.optimize(None, "CNOT[2,1]", 0.07)
    trace = np.trace(np.eye(4)[[0, 3, 2, 1]] @ run.propagator)
    assert abs(trace) / 4 == pytest.approx(run.fidelity)
    assert dw.DropsWidget(run).showing == "propagator"


@pytest.mark.parametrize("limit", [np.inf, 20])
@pytest.mark.parametrize("is_gate", [False, True])
def test_the_gradient_is_exact_for_long_slices(limit, is_gate):
    random, model = np.random.default_rng(0), model_of(dw.SpinSystem([30, -8], {(1, 2): 10}))
    a, b = random.normal(size=(2, 4, 4, 2)) @ [1, 1j]
    goal = goals.GateGoal(np.linalg.qr(a)[0]) if is_gate else goals.StateGoal(a, b)
    members = task.read_members({"b1": [0.8, 1], "offset": [0, 9]}, model)
    landscape = task.Task(goal, *members, [(1,), (2,)], 0.1, limit).landscape
    free = random.normal(size=(3, 2, 2))
    slopes = approx_fprime(free.ravel(), lambda x: landscape.rated(x.reshape(free.shape))[0], 1e-7)
    assert np.allclose(landscape.rated(free)[1].ravel(), slopes, atol=1e-5)


def test_an_amplitude_limit_holds_and_sets_the_bound():
    with pytest.warns(UserWarning, match="max_amplitude"):
        run = SPIN.optimize("Iz", "-Iz", 0.004, max_amplitude=100)
    assert run.pulses[0].amplitude <= 100
    assert run.fidelity == pytest.approx(-np.cos(2 * np.pi * 0.4))


def test_a_robust_pulse_works_between_the_members_too():
    spread = {"offset": np.linspace(-2000, 2000, 5), "b1": [0.85, 1, 1.15]}
    run = SPIN.optimize("Iz", "-Iz", 3e-4, max_amplitude=1e4, ensemble=spread)
    assert -2 * run.ensemble(**spread).final_state[0, 0].real == pytest.approx(run.fidelity)
    between = run.ensemble(offset=[-1500, 500], b1=[0.9, 1.1]).members
    assert max(member.final_state[0, 0].real for member in between) < -0.495


def test_the_pulse_repeats_from_its_seed_its_steps_and_its_files(tmp_path):
    system = dw.SpinSystem([200, -90, 0], {(1, 3): 140}, nuclei=["1H", "1H", "13C"])
    run, again, other = (system.optimize("I1z", "I3x", 0.01, seed=seed) for seed in (1, 1, 2))
    assert run.to_text() == again.to_text() != other.to_text()
    paths = run.save_shapes(tmp_path / "transfer.shp")
    assert [path.name for path in paths] == ["transfer_1H.shp", "transfer_13C.shp"]
    read = [
        dw.Pulse(90, spins=p.spins, shape=path, duration=0.01, amplitude=p.amplitude)
        for p, path in zip(run.pulses, paths, strict=True)
    ]
    for steps in (run.steps, run.to_text(), [dw.Together(read)]):
        assert overlap(system.run("I1z", steps).final_state, "I3x") == pytest.approx(run.fidelity)
    assert f"fidelity of {run.fidelity:.5f}" in " ".join(dw.DropsWidget(run)._scene["notices"])


def test_what_no_pulse_can_do():
    with pytest.warns(UserWarning, match="no pulse of any length passes 0.70711"):
        assert PAIR.optimize("I1z", "I1z + I2z", 0.2).fidelity > 0.706
    with pytest.warns(UserWarning, match="seems unreachable"):
        PAIR.optimize("I1z", "I2z", 0.2, controls=[1])
    relaxing = dw.SpinSystem([0], t2=0.05)
    with pytest.warns(UserWarning, match="Relaxation takes the rest"):
        run = relaxing.optimize("Id/2 + 1e-5 Ix", "Iy", 0.01)
    assert run.fidelity == pytest.approx(dw.decompose(run.final_state).expect("2e5 Iy"))


def test_an_interrupt_keeps_the_best_so_far(monkeypatch, capsys):
    rated, seen = grape.Landscape.rated, []

    def interrupted(self, free):
        seen.append(rated(self, free))
        if len(seen) == 6:
            raise KeyboardInterrupt
        return seen[-1]

    monkeypatch.setattr(grape.Landscape, "rated", interrupted)
    monkeypatch.setattr("dropswidget._core.progress.tqdm.update", lambda bar: bar.refresh())
    monkeypatch.setattr("dropswidget._core.progress.QUIET_SECONDS", 0)
    with pytest.warns(UserWarning, match="was interrupted"):
        run = PAIR.optimize("I1x", "I2x", 0.12)
    assert run.fidelity == max(fidelity for fidelity, _ in seen[:5])
    assert f"fidelity {run.fidelity:.5f}" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "options", "words"),
    [
        ((None, "I1x", 1), {}, "not unitary"),
        (("I1x", "CNOT", 1), {}, "start=None"),
        (("Id", "I1x", 1), {}, "multiple of the identity"),
        (("I1x", "I2x", 0), {}, "above 0"),
        (("I1x", "I2x", 1e9), {}, "room for"),
        (("I1x", "I2x", 1), {"controls": [[1, 2], 2]}, "no spin on two"),
        (("I1x", "I2x", 1), {"controls": "1H"}, "list of channels"),
    ],
)
def test_bad_input(arguments, options, words):
    with pytest.raises(dw.DropsError, match=words):
        PAIR.optimize(*arguments, **options)


def test_a_gate_is_not_taken_for_its_inverse():
    quarter_turn = np.array([[1, -1], [1, 1]]) / np.sqrt(2)
    run = SPIN.optimize(None, quarter_turn, 1e-3)
    assert abs(np.vdot(quarter_turn, run.propagator)) / 2 > 0.998


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *((text, True) for text in ["H", "X[1]", "cnot(1,2)", "RZ(sqrt(2))[2], T†", "U(1, 2, 3)"]),
        *((text, False) for text in ["", "X", "Sx", "t", "RZ", "H,", "H + X", "S(pi)", "XZ"]),
        *((text, False) for text in ["Sx[1]", "sx[1]", "x[1]", "H,\n"]),
        ("H[1],\nCNOT[1,2]\n", True),
    ],
)
def test_gates_are_told_from_operators_and_symbols(text, expected):
    assert targets.is_gate(text) == expected
