import numpy as np
import pytest
from scipy.linalg import expm
from support.truth import close, word, words

import dropswidget as dw
from dropswidget import Delay, Evolve, Filter, Gate, Pulse, SpinSystem, examples

PAIR = SpinSystem([0, 0], {(1, 2): 10.0})
CNOT = np.eye(4)[[0, 1, 3, 2]]


@pytest.mark.parametrize(
    ("start", "step", "end"),
    [
        ("I1z", Pulse(90, "x"), "-I1y"),
        ("I1z", Pulse(90, "y"), "I1x"),
        ("I1z", Pulse(90, "−Y"), "-I1x"),
        ("I1z", Pulse(90, 45), "(I1x - I1y)/sqrt(2)"),
        ("I1x", Pulse(90, "z"), "I1y"),
        ("I1z + I2z", Pulse(180, "x", spins=[2]), "I1z - I2z"),
        ("I1x", Delay(0.05), "2 I1y I2z"),
        ("2 I1y I2z", Delay(0.025), "(2 I1y I2z - I1x)/sqrt(2)"),
        ("2 I1x I2x + I1x", Filter([2, -2]), "I1x I2x - I1y I2y"),
        ("I1x", Filter(1), "I1p/2"),
        ("I1x", Evolve("2 pi 5 I1z", 0.05), "I1y"),
        ("|10>", Gate(CNOT), "|11>"),
        ("|01>", Gate(CNOT, spins=[2, 1]), "|11>"),
        ("|00>", Gate("[1,1;1,-1]/sqrt(2)", 2), "|0+>"),
    ],
)
def test_product_operator_rules(start, step, end):
    close(PAIR.run(start, [step]).final_state, dw.operator(end, 2))


def test_ready_made_sequences():
    for offset in (0, 13, -250):
        close(examples.spin_echo(offset=offset).final_state, -word("y"))
    close(examples.inept().final_state, -2 * word("zy"))
    close(examples.double_quantum_filter().final_state, 2 * words("xz zx"))
    shift, split = 2 * np.pi * 45 * 0.013, np.pi * 10 * 0.013
    in_phase = -np.cos(shift) * word("ze") + np.sin(shift) * word("xe")
    antiphase = -2 * np.cos(shift) * word("xy") - 2 * np.sin(shift) * word("zy")
    close(
        examples.cosy(delay=0.013).final_state, np.cos(split) * in_phase + np.sin(split) * antiphase
    )
    mixed = np.cos(split) ** 2 * word("xe") + np.sin(split) ** 2 * word("ex")
    close(
        examples.tocsy(mixing_time=0.013).final_state,
        mixed + np.sin(2 * split) * (word("yz") - word("zy")),
    )


def test_a_finite_pulse_feels_the_offset():
    system, pulse = SpinSystem([300]), {"amplitude": 1000}
    u = expm(-2j * np.pi * (1000 * word("x") + 300 * word("z")) / 4000)
    close(system.run("I1z", [Pulse(90, **pulse)]).propagator, u)
    close(system.run("I1z", [Pulse(90, **pulse, isolated=True)]).final_state, -word("y"))


def test_every_frame_is_a_true_state_and_every_step_is_visible():
    steps = [Pulse(90, "x"), Pulse(90, "y", amplitude=1e4), Delay(0.05), Gate(CNOT)]
    run = SpinSystem([400, 0], {(1, 2): 10}).run("|00>", steps)
    close(run.states @ run.states, run.states)
    changes = np.linalg.norm(np.diff(run.states, axis=0), axis=(1, 2))
    assert changes.max() < 0.4
    for first, last in [(0, 0), (1e-9, 25.1e-6), (26e-6, 0.05)]:
        assert np.count_nonzero((run.times >= first) & (run.times <= last)) >= 24


def test_phase_cycles_select_coherence_orders():
    def excite(x):
        return [Pulse(90, x), Delay(0.02), Pulse(90, x)]

    cycled = PAIR.run("I1z + I2z", excite([0, 90, 180, 270]), receiver=[0, 180])
    close(cycled.final_state, PAIR.run("I1z + I2z", [*excite(0), Filter([2, -2])]).final_state)
    assert len(cycled.scans) == 4
    close(cycled[-1], cycled.final_state)
    close(cycled[-2], cycled.scans[0].final_state)
    cycle = ["x", "y", "-x", "-y"]
    cyclops = PAIR.run("I1z", [Pulse(90, cycle)], receiver=cycle)
    close(cyclops.signal().values, PAIR.run("I1z", [Pulse(90, "x")]).signal().values)


@pytest.mark.parametrize(
    ("steps", "attribute", "message"),
    [
        ([Pulse(90)], "effective_hamiltonian", "takes no time"),
        ([Delay(1), Filter(0)], "propagator", "filter"),
        ([Delay(1), Pulse(90, ["x", "y"])], "effective_hamiltonian", "phase cycle"),
    ],
)
def test_what_is_undefined_says_so(steps, attribute, message):
    run = PAIR.run("I1z", steps)
    with pytest.raises(dw.DropsError, match=message):
        getattr(run, attribute)
    with pytest.raises(dw.DropsError, match="Nothing is on screen"):
        _ = dw.DropsWidget(run, showing=attribute, frame=-1).drops


def test_relaxation(qutip):
    system = SpinSystem([10], t1=2.0, t2=0.5)
    run = system.run("I1x - I1z", [Delay(0.7)])
    t = run.times
    drops = dw.decompose(run)
    close(2 * drops.expect("I1z"), 1 - 2 * np.exp(-t / 2), 1e-7)
    close(2 * drops.expect("I1p"), np.exp(20j * np.pi * t - t / 0.5), 1e-7)
    times, signal = run.signal(duration=1, points=50)
    close(2 * signal, np.exp((20j * np.pi - 2) * (times + 0.7)), 1e-7)
    close(system.run("|1>", [Delay(60)]).final_state, np.eye(2) / 2, 1e-7)
    cold = SpinSystem([0], t1=1, equilibrium="|0>").run("|1>", [Delay(1)])
    close(cold.final_state, np.diag([1 - 1 / np.e, 1 / np.e]), 1e-7)
    with pytest.raises(dw.DropsError, match="Relaxation is not unitary"):
        _ = run.propagator


def test_an_ab_quartet():
    shift, coupling = 30.0, 12.0
    system = SpinSystem(
        [100 + shift / 2, 100 - shift / 2], {(1, 2): coupling}, coupling="isotropic"
    )
    run = system.run("I1z + I2z", [Pulse(90, "y")])
    root = np.hypot(shift, coupling)
    expected = (
        100 + np.array([-root - coupling, coupling - root, root - coupling, root + coupling]) / 2
    )
    heights = (1 + coupling / root * np.array([-1, 1, 1, -1])) / 2
    frequencies, amplitudes = run.lines()
    close(frequencies, expected, 1e-9)
    close(amplitudes, heights)
    times, signal = run.signal()
    close(signal, np.exp(2j * np.pi * np.outer(times, expected)) @ heights, 1e-9)
    axis, spectrum = run.spectrum(linewidth=0.5)
    lorentzians = (heights / (np.pi * 0.5 + 2j * np.pi * (axis[:, None] - expected))).sum(axis=1)
    close(spectrum.real, lorentzians.real, 1e-3)
    close(dw.plot_spectrum(run, linewidth=0.5).lines[0].get_ydata(), spectrum.real)
    close(dw.plot_signal(run).lines[1].get_ydata(), signal.imag)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: SpinSystem([0, 0], {(1, 3): 5}), "names spin 3"),
        (lambda: SpinSystem([0, 0], {(1, 2): 5, (2, 1): 6}), "given once"),
        (lambda: SpinSystem([0], coupling="strong"), "isotropic"),
        (lambda: SpinSystem([0], t1=1, t2=3), "exceeds"),
        (lambda: Delay(-1), "at least 0"),
        (lambda: Pulse(90, "w"), "phase must be"),
        (lambda: Pulse("x", 90), "real number"),
        (lambda: Gate([[1, 1], [1, -1]]), "not unitary"),
        (lambda: PAIR.run("I1z", [Evolve("I1p", 1)]), "not Hermitian"),
        (lambda: PAIR.run("I1z", [90]), "not a step"),
        (lambda: PAIR.run("I3z", []), "needs 3 spins"),
    ],
)
def test_errors(make, message):
    with pytest.raises(dw.DropsError, match=message):
        make()


def test_what_a_filter_or_a_cycle_cancels_is_exactly_zero():
    for steps in ([Pulse(90), Filter([2, -2])], [Pulse(90, ["x", "-x"])]):
        assert not PAIR.run("I1z + I2z", steps).final_state.any()


def test_a_tiny_state_relaxes_like_a_large_one(qutip):
    final = SpinSystem([10], t2=1).run("1e-12 I1x", [Delay(1)]).final_state
    close(final * 1e12, word("x") / np.e, 1e-7)


def test_the_spectrum_resolves_close_offsets_and_never_folds():
    run = SpinSystem([1000, 1010]).run("I1x + I2x", [])
    frequencies, values = run.spectrum()
    left, middle, right = np.interp([1000, 1005, 1010], frequencies, values.real)
    assert middle < 0.1 * min(left, right)
    with pytest.raises(dw.DropsError, match="points=4040"):
        run.spectrum(duration=2, points=256)


def test_a_large_run_takes_fewer_frames_instead_of_failing():
    run = SpinSystem([500] * 8).run("I1z", [Pulse(90), Delay(1)])
    assert 1000 < len(run) <= 1024
