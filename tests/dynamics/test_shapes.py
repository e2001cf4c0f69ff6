"""Pulses with a duration, an offset and a shape; pulses together; Hamiltonians that vary."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.linalg import expm
from support.truth import close, random_complex, random_operator, total, word

import dropswidget as dw


def bloch(pulse, offset):
    final = dw.SpinSystem([offset]).run("I1z", [pulse]).final_state
    return np.array([2 * np.trace(final @ word(axis)).real for axis in "xyz"])


def integrated(hamiltonian, times):
    """U at the last time, with a restart at each of the others."""
    total_so_far = np.eye(len(hamiltonian(times[0] + 1e-9)), dtype=complex)
    for span in np.column_stack([times[:-1], times[1:]]):

        def slope(t, u, span=span):
            inside = np.clip(t, span[0] + 1e-13, span[1] - 1e-13)
            return (-1j * hamiltonian(inside) @ u.reshape(total_so_far.shape)).ravel()  # noqa: B023

        done = solve_ivp(slope, span, total_so_far.ravel(), "DOP853", rtol=1e-11, atol=1e-12)
        total_so_far = done.y[:, -1].reshape(total_so_far.shape)
    return total_so_far


def field(strength, spins):
    return strength.real * total([2, 2], "x", spins) + strength.imag * total([2, 2], "y", spins)


# Peak ν1 T; offset × T up to which the aim is met to 0.95, and from which Mz stays above 0.98.
@pytest.mark.parametrize(
    ("shape", "angle", "aim", "peak", "passes", "stops"),
    [
        ("E-BURP2", 90, [0, -1, 0], 4.096, 2.00, 2.96),
        ("iburp2", 180, [0, 0, -1], 4.968, 2.02, 4.02),
        ("reburp", 180, [0, 0, -1], 6.265, 2.10, 4.48),
        ("Q3", 180, [0, 0, -1], 3.300, 1.46, 3.02),
        ("q5", 90, [0, -1, 0], 4.544, 2.66, 3.58),
        ("g4", 90, [0, -1, 0], 4.591, 3.08, 4.58),
        ("gaussian", 180, [0, 0, -1], 1.213, 0.12, 2.0),
        ("sinc", 90, [0, -1, 0], 0.424, 0.08, 1.6),
    ],
)
def test_pass_and_stop_bands(shape, angle, aim, peak, passes, stops):
    pulse = dw.Pulse(angle, shape=shape, duration=0.01)
    close(pulse.amplitude * 0.01, peak, 0.005)
    for offset in np.linspace(-1, 1, 7) * 98 * passes:
        # A pulse refocuses the share (1 - Mz) / 2.
        assert bloch(pulse, offset) @ aim > (0.9 if shape in ("reburp", "Q3") else 0.95)
    for offset in np.array([-3, -1.02, 1.02, 1.5, 2]) * 100 * stops:
        assert bloch(pulse, offset)[2] > 0.98


def test_a_chirp_inverts_across_its_sweep_from_the_low_end():
    pulse = dw.Pulse(180, shape="chirp", duration=500e-6, sweep=60e3)
    close(pulse.amplitude, np.sqrt(5 * 60e3 / 500e-6 / (2 * np.pi)), 1)
    assert all(bloch(pulse, offset)[2] < -0.98 for offset in (-15e3, 0, 15e3))
    assert bloch(pulse, 50e3)[2] > 0.98
    run = dw.SpinSystem([-15e3, 15e3]).run("Fz", [pulse])
    halfway = dw.decompose(run[len(run) // 2])
    assert halfway.expect("I1z") < 0 < halfway.expect("I2z")
    assert abs(bloch(dw.Pulse(90, shape="chirp", duration=0.01, sweep=1e4), 0)[2]) < 0.05


def test_samples_with_an_offset_on_one_of_two_strongly_coupled_spins(rng):
    system, samples = (
        dw.SpinSystem([70, -30], {(1, 2): 20}, coupling="isotropic"),
        random_complex(rng, 5),
    )
    pulse = dw.Pulse(90, "y", 2, shape=samples, duration=0.02, amplitude=80, offset=-45)

    def hamiltonian(t):
        sample = samples[int(t / 0.004)] / abs(samples).max()
        return system.hamiltonian + field(160j * np.pi * sample * np.exp(-90j * np.pi * t), [2])

    run = system.run("I1z", [pulse])
    close(run.propagator, integrated(hamiltonian, np.linspace(0, 0.02, 6)), 1e-8)
    close(run[-1], run.propagator @ word("ze") @ run.propagator.conj().T)
    shown = dw.DropsWidget(run, showing="hamiltonian", frame=7)
    close(shown.drops.to_matrix(), hamiltonian(run.times[7]), 1e-8)


def test_a_thousand_slices_are_one_step_with_few_frames():
    run = dw.SpinSystem([0]).run("I1z", [dw.Pulse(90, shape="gaussian", duration=0.01)])
    assert len(run) == 25
    close(run.final_state, -word("y"))


def test_relaxation_during_a_shape_agrees_with_its_slices_one_by_one(rng):
    system, samples = dw.SpinSystem([900, -30], {(1, 2): 20}, t1=0.2, t2=0.05), [0.3, 1, 0.5j]
    pieces = [dw.Pulse(360 * abs(s), np.degrees(np.angle(s)), duration=0.01) for s in samples]
    shaped = dw.Pulse(90, shape=samples, duration=0.03, amplitude=100)
    start = random_operator(rng, [2, 2])
    close(system.run(start, [shaped])[-1], system.run(start, pieces).final_state, 1e-4)


@pytest.mark.parametrize(("spin", "tolerance"), [(2, 1e-8), (1, 1e-4)])
def test_pulses_together_are_centred(spin, tolerance):
    system = dw.SpinSystem([70, -30], {(1, 2): 20})
    long, short = (
        dw.Pulse(180, "x", 1, duration=0.02, offset=60),
        dw.Pulse(90, "y", spin, duration=0.01, offset=-20),
    )

    def hamiltonian(t):
        second = 50j * np.pi * np.exp(-40j * np.pi * (t - 0.005)) * (0.005 < t < 0.015)
        return (
            system.hamiltonian
            + field(50 * np.pi * np.exp(120j * np.pi * t), [1])
            + field(second, [spin])
        )

    early, late = (integrated(hamiltonian, np.array([0, 0.005, 0.01]) + t) for t in (0, 0.01))
    close(system.run("I1z", [dw.Together([long, short])]).propagator, late @ early, tolerance)
    run = system.run("I1z", [dw.Together([long, short, dw.Pulse(90, "x", 2)])])
    close(run.propagator, late @ expm(-0.5j * np.pi * word("ex")) @ early, tolerance)
    close(run[-1], run.final_state)
    assert run.times[-1] == pytest.approx(0.02)


def test_a_hamiltonian_that_depends_on_time_and_jumps():
    def hamiltonian(t):
        return 30 * np.cos(9 * t) * word("xe") + 20 * (t > 0.3141) * word("zz") + 7 * word("ey")

    run = dw.SpinSystem([5, 5]).run("I1z", [dw.Delay(0), dw.Evolve(hamiltonian, 1)])
    close(run.propagator, integrated(hamiltonian, np.array([0, 0.3141, 1])), 1e-7)


def test_a_short_pulse_in_a_function_needs_max_step():
    step = dw.Evolve(lambda t: 1e4 * np.pi * word("x") * (0.2 < t < 0.2001), 0.5, max_step=9e-5)
    close(dw.SpinSystem([0]).run("I1z", [step]).final_state, -word("z"), 1e-5)
    with pytest.raises(dw.DropsError, match="args=None"):
        dw.Evolve(lambda t, args: "I1x", 1)


BRUKER = """##TITLE= mine
##$SHAPE_EXMODE= Universal
##NPOINTS= 3
##XYPOINTS= (XY..XY)
5.000000E01, 0.000000E00 \r
1.000000e+002, 9.0E01
25, 180
##END=
"""


def test_shape_files(tmp_path):
    (tmp_path / "mine").write_text(BRUKER)
    close(dw.Pulse(90, shape=tmp_path / "mine", duration=1).shape, [0.5, -1j, -0.25])
    (tmp_path / "a.RF").write_text("# phase first\n0 511.5 2.0\n-270 1023 4.0\n")
    close(dw.Pulse(90, shape=tmp_path / "a.RF", duration=1).shape, [0.5, 1j, 1j])
    for name, text, words in [
        ("cut", BRUKER.replace("25, 180\n", ""), "announces"),
        ("bad", BRUKER.replace("25, 180", "25"), "Line 7"),
        ("a.txt", "0 1 1", "order of its columns"),
    ]:
        (tmp_path / name).write_text(text)
        with pytest.raises(dw.DropsError, match=words):
            dw.Pulse(90, shape=tmp_path / name, duration=1)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"shape": "q3"}, "duration="),
        ({"shape": "Q3.1000", "duration": 1}, "Path"),
        ({"shape": [1, -1], "duration": 1}, "amplitude="),
        ({"shape": [[1, 0], [1, 90]], "duration": 1}, "complex samples"),
        ({"amplitude": 1, "duration": 1}, "Leave one"),
    ],
)
def test_errors_name_the_cure(options, words):
    with pytest.raises(dw.DropsError, match=words):
        dw.Pulse(90, **options)


def test_steps_together_may_start_at_their_own_times():
    system = dw.SpinSystem([300, -170], {(1, 2): 40})
    steps = [dw.Pulse(90, "x", 1, duration=1e-3), dw.Pulse(180, "y", 2, duration=2e-3)]
    run = system.run("I1z + I2x", [dw.Together([*steps, dw.Pulse(30)], starts=[0, 0, 3e-3])])
    by_hand = "together (90x[1] for 1ms, 90y[2] for 1ms), 90y[2] for 1ms, 1ms, 30x"
    assert np.allclose(run.propagator, system.run("Id", by_hand).propagator)
    assert np.allclose(run.propagator, system.run("Id", run.to_text()).propagator)


@pytest.mark.parametrize(
    ("pulse", "offsets", "limit"),
    [("1000x for 0.1ms", [900, -400], 3e-3), ("36000y for 2s offset=700Hz", [700, -900], 0.02)],
)
def test_a_spread_of_amplitudes_equals_the_average_of_an_ensemble(pulse, offsets, limit):
    system, factors = dw.SpinSystem(offsets, {(1, 2): 7}), np.linspace(-4, 4, 801)
    whole = system.run("Fz + Fx", pulse).ensemble(
        b1=1 + 0.05 * factors, weights=np.exp(-(factors**2) / 2)
    )
    run = system.run("Fz + Fx", f"{pulse} spread=0.05")
    assert abs(run.final_state - whole.final_state).max() < limit
    assert np.allclose(run.states[-1], system.run("Fz + Fx", run.to_text()).final_state)


def test_saturation_leaves_the_other_spins_alone():
    system = dw.SpinSystem([0, 25, 0], {(1, 2): 140})
    run = system.run("I1z + I2x + I1z I2y + I3z", "10ms decouple[1] saturate")
    assert dw.decompose(run.final_state).to_text(digits=6) == "I2y + I3z"
    assert np.allclose(run.states[-1], system.run(run.start, run.to_text()).final_state)
