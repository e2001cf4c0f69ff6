"""Gradients and repeats."""

import numpy as np
import pytest
from scipy.linalg import expm
from support.truth import close, random_operator, total, word

import dropswidget as dw


def test_the_average_is_that_of_many_slices(rng):
    system = dw.SpinSystem([70, -30], {(1, 2): 20}, coupling="isotropic")
    start, areas = random_operator(rng, [2, 2]), (1, -3, 2, 2)
    pulses = [dw.Pulse(*rng.uniform(30, 150, size=2)) for _ in areas]
    steps = [
        s for area, p in zip(areas, pulses, strict=True) for s in (dw.Gradient(area, 0.002), p)
    ]
    finals = []
    for z in np.arange(64) / 64:
        u = np.eye(4)
        for area, pulse in zip(areas, pulses, strict=True):
            wound = expm(-2j * np.pi * z * area * total([2, 2], "z") - 0.002j * system.hamiltonian)
            u = system.run("0", [pulse]).propagator @ wound @ u
        finals.append(u @ start @ u.conj().T)
    run = system.run(start, steps)
    close(run.final_state, np.mean(finals, axis=0))
    close(run[-1], run.final_state)


def test_a_gradient_echo_fades_and_comes_back():
    run = dw.SpinSystem([0]).run("I1x", "grad 50, grad -25, grad -25")
    lengths = 2 * dw.decompose(run).expect("I1x").real
    close(lengths[[0, 24, 48, 72]], [1, 0, 0, 1])
    assert 0.5 < lengths[2] < 0.9


@pytest.mark.parametrize(
    ("nucleus", "second", "kept"),
    [
        ("13C", 20.1, 1),
        ("13C", 20, 1),
        ("13C", 21, 0),
        ("13C", 40.2, 0),
        ("15N", 8.1, 1),
        ("15N", 8, 1),
    ],
)
def test_ratios_as_people_round_them(nucleus, second, kept):
    system = dw.SpinSystem(nuclei=["1H", nucleus])
    against = -second if nucleus == "13C" else second
    close(system.run("I2x", f"grad 80, SWAP[1,2], grad {against}").final_state, kept * word("xe"))
    close(system.run("I2x", f"grad 80, SWAP[1,2], grad {-against}").final_state, 0)


@pytest.mark.parametrize(
    "text",
    [
        "grad 100, grad -99.5, grad -0.5, SWAP",
        "grad 80, SWAP, grad -10, grad -10",
        "grad 80, SWAP, grad -10, 180x, grad 10",
        "grad 80, SWAP, grad 0.001, grad -0.001, grad -20",
        "grad 80, SWAP, grad -20, grad 0.3, grad -0.3",
        "grad 80, SWAP, grad -19, grad -1",
        "grad 0.1, grad 79.8, grad 0.1, SWAP, grad -20",
        "grad 35.35534, grad 50, grad 35.35534, grad 6e-15, grad -120.71, SWAP",
        "grad 33.3, grad 33.3, grad 33.3, grad -100, SWAP",
        "grad 40, grad 40, SWAP, grad -19, grad -1.1, 1ms",
    ],
)
def test_a_gradient_may_be_split_or_bipolar(text):
    run = dw.SpinSystem(nuclei=["1H", "13C"]).run("I2x", text)
    close([run.final_state, run[-1]], [word("xe")] * 2)


@pytest.mark.parametrize(
    "text",
    [
        "grad 5 for 1ms, grad 400 for 1ms, grad -400 for 1ms",
        "grad 400, grad 0.5, grad -400",
        "grad 400, grad -150, grad -250, grad 1",
        "grad 400, grad 50, grad -49, grad -400",
        "grad 100, grad -99",
        "grad 80, SWAP, grad 400, grad 5, grad -400, grad -20.1",
        "grad 80, SWAP, grad -20.1, grad 0.3",
        "grad 9, grad -8, grad 80, SWAP, grad -20.1",
    ],
)
def test_a_strong_echo_does_not_excuse_a_weak_spoiler(text):
    run = dw.SpinSystem(nuclei=["1H", "13C"]).run("I2x", text)
    close([run.final_state, run[-1]], 0)


def test_a_third_may_be_rounded_on_one_nucleus():
    start = "I1+ I2+ I3+"
    selected = dw.SpinSystem([0] * 3).run(start, "grad 33.3, 90x, grad -100").final_state
    close(selected, dw.SpinSystem([0] * 3).run(start, "90x, filter(1)").final_state)
    assert abs(selected).max() > 0.05


def test_the_low_pass_filter_of_an_hmbc_leaves_no_one_bond_line():
    system = dw.SpinSystem(nuclei=["1H", "13C"], couplings={(1, 2): 145})
    low_pass = "1/(2J), grad 14, 90x[2], grad -8, 90x[2], grad -4, 90x[2], grad -2"
    rest = f"60ms, 90x[2], grad 80, 180x[1], grad 80, 90x[2], grad {160 * 0.25145}"
    close(system.run("I1x", f"{low_pass}, {rest}").lines(spins=1).values.sum(), 0)
    assert abs(system.run("I1x", rest).lines(spins=1).values).max() > 0.1


def test_a_long_train_of_spoilers_lets_nothing_through():
    run, finals = dw.SpinSystem([0]).run("I1z", "repeat 150 (100x, grad 5), 90y, grad 5"), []
    for z in np.arange(256) / 256:
        pulse, wound = expm(-1j * np.radians(100) * word("x")), expm(-2j * np.pi * z * word("z"))
        u = wound @ expm(-0.5j * np.pi * word("y")) @ np.linalg.matrix_power(wound @ pulse, 150)
        finals.append(u @ word("z") @ u.conj().T)
    close(run.final_state, np.mean(finals, axis=0), 1e-10)


def test_what_recovers_after_a_spoiler_is_not_wound():
    run = dw.SpinSystem([30], t1=1).run("I1z", "90x, grad 50, 1s, 90y")
    close(run.final_state, (1 - np.exp(-1)) * word("x"))


@pytest.mark.parametrize("count", [0, 2, 45])
@pytest.mark.parametrize(
    ("relaxing", "inner"),
    [
        ({}, "3ms, 170y, 2ms"),
        ({"t1": 0.5, "t2": 0.1}, "3ms, 170y, filter(0 1 -1), 2ms"),
        ({"t1": 0.5}, "grad 10 for 1ms, 170y, grad 10"),
        ({}, "repeat 3 (1ms, 60(x y)), 90x for 1ms shape=(1 2 1)"),
    ],
)
def test_a_repeat_is_its_steps_written_out(rng, count, relaxing, inner):
    system, start = dw.SpinSystem([70, -30], {(1, 2): 20}, **relaxing), random_operator(rng, [2, 2])
    run, written = (
        system.run(start, f"repeat {count} ({inner})"),
        system.run(start, ", ".join([inner] * count)),
    )
    close(run.final_state, written.final_state, 1e-10)
    close(run[-1], written.final_state, 1e-10)
    close(run.times[-1], written.duration)


def test_frames_of_a_repeat_are_true_states():
    system = dw.SpinSystem([70], t2=2)
    short = system.run("I1x", "repeat 3 (2ms, 180y)")
    close(short.states, system.run("I1x", "2ms, 180y, " * 3).states)
    echoes = system.run("I1x", "repeat 5000 (0.5ms, 180x, 0.5ms)")
    assert len(echoes) == 241
    close(2 * dw.decompose(echoes).expect("I1x"), np.exp(-echoes.times / 2), 1e-9)


def test_among_many_pathways_those_wound_alike_are_one(monkeypatch):
    monkeypatch.setattr("dropswidget._dynamics.propagation.dephasing._ALL_KEPT", 1)
    system = dw.SpinSystem(nuclei=["1H", "13C"])
    run = system.run("I2x", "grad 30, 10y, grad 50, SWAP, grad -20.1")
    close(run.final_state, np.cos(np.radians(5)) ** 2 * word("xe"))
