"""Bruker's phases count against its frequencies, for either sign of γ."""

import numpy as np
import pytest
from support.programs import SETTINGS, program
from support.truth import close

import dropswidget as dw

# Single-transition transfer, with the phases that select the narrow line on a spectrometer.
TROSY = """
p1 ph0\nd2\n(center (p1*2 ph0) (p3*2 ph0):f2)\nd2\np1 ph1
p16:gp1
(p3 ph0):f2\nd0\np16:gp2
p1 ph3\nd2\n(center (p1*2 ph0) (p3*2 ph0):f2)\nd2\np1 ph0
(p3 ph1):f2\nd2\n(center (p1*2 ph0) (p3*2 ph0):f2)\nd2\n(p3 ph2):f2
p16:gp3
"""
NUCLEI = ["13C", "15N"]


def alone(nucleus, shift):
    return dw.SpinSystem(nuclei=[nucleus], shifts=[shift], field=500, carriers={nucleus: 0})


def in_ppm(run, nucleus):
    """The signal as a spectrometer stores it: a higher shift turns forwards."""
    value = run.lines().values.sum()
    return value.conj() if nucleus == "15N" else value


@pytest.mark.parametrize("nucleus", NUCLEI)
def test_states_quadrature_puts_a_diagonal_peak_on_the_diagonal(nucleus):
    text = program("p1 ph1\nd0\np1 ph2\np16:gp1\np1 ph2", "ph1 = 0\nph2 = 0\nph31 = 0")
    text = text.replace("exit", "d1 mc #0 to 2 F1PH(calph(ph1, +90), caldel(d0, +in0))\nexit")
    settings = {"nuc1": nucleus, "p1": "1u", "d1": 1, "d0": "1m", "in0": "1m", "fnmode": 4}
    data = dw.read_bruker(text, parameters=settings | {"p16": "1m", "gpz1": 30})
    system = alone(nucleus, 2)
    cosine, sine = (in_ppm(data.run(system, ideal=True, increment=k), nucleus) for k in (0, 1))
    # Bruker raises the first pulse's phase by 90°, which gives the sine of the evolution.
    close(sine / cosine, np.tan(2 * np.pi * abs(system.offsets[0]) * 1.001e-3), 1e-9)


def test_trosy_keeps_the_narrow_line_of_an_amide():
    amide = dw.SpinSystem(nuclei=["1H", "15N"], shifts=[8, 120], field=500, couplings={(1, 2): -92})
    phases = "ph0 = 0\nph1 = 1\nph2 = 2\nph3 = 3\nph31 = 0"
    settings = SETTINGS | {"nuc2": "15N", "d2": 1 / 368, "d0": "1m", "p16": "1u"}
    data = dw.read_bruker(program(TROSY, phases), parameters=settings)
    found = []
    for sign in (1, -1):
        gradients = {"gpz1": 33, "gpz2": 80, "gpz3": sign * 8.1}
        found.append(data.run(amide, ideal=True, parameters=gradients).lines(unit="ppm"))
    ppm, heights = max(found, key=lambda lines: abs(lines.values).sum())
    close(ppm[abs(heights) > 0.05], [8 - 46 / 500], 1e-9)


@pytest.mark.parametrize("nucleus", NUCLEI)
@pytest.mark.parametrize("has_file", [True, False])
def test_a_bruker_chirp_meets_the_high_shift_first(tmp_path, nucleus, has_file):
    x = (np.arange(2000) + 0.5) / 2000
    phases = 180 * 60 * (x - 0.5) ** 2  # 30 kHz in 2 ms; the file's phase is convex.
    amplitudes = 100 * np.sin(np.pi / 2 * np.minimum(5 * np.minimum(x, 1 - x), 1))
    rows = [f"{a}, {phase % 360}" for a, phase in zip(amplitudes, phases, strict=True)]
    if has_file:
        (tmp_path / "Crp30,2,20.1").write_text("\n".join(["##XYPOINTS= (XY..XY)", *rows, "##END="]))
    settings = {"nuc1": nucleus, "p1": "70u", "d1": 1, "p14": "2m", "plw1": 1, "spw1": 1}
    data = dw.read_bruker(
        program("p14:sp1 ph1"), parameters=settings | {"spnam1": "Crp30,2,20.1"}, folders=[tmp_path]
    )
    per_ppm, crossings = abs(alone(nucleus, 1).offsets[0]), []
    for hertz in (6000, -6000):
        run = data.run(alone(nucleus, hertz / per_ppm))
        z = run.states[:, 0, 0].real / run.start[0, 0].real
        crossings.append(run.times[np.argmax(z < 0)])
    assert crossings == pytest.approx([0.6e-3, 1.4e-3], abs=1e-4)


@pytest.mark.parametrize("nucleus", NUCLEI)
def test_a_saved_shape_is_the_same_pulse_in_a_program_and_as_a_step(tmp_path, nucleus):
    system = alone(nucleus, 0.7)
    run = system.optimize(system.equilibrium, "I1x + I1y", 0.01, seed=1)
    (path,), (pulse,) = run.save_shapes(tmp_path / "mine"), run.pulses
    settings = {"nuc1": nucleus, "p1": 0.25 / pulse.amplitude, "d1": 1, "plw1": 1, "spw1": 1}
    data = dw.read_bruker(program("10mp:sp1 ph1"), parameters=settings | {"spnam1": path})
    step = dw.Pulse(90, shape=path, duration=0.01, amplitude=pulse.amplitude)
    again = system.run(system.equilibrium, [dw.Repeat([step], 1)])
    for other in (data.run(system), again, system.run(again.start, again.to_text())):
        close(other.final_state, run.final_state, 1e-6)


@pytest.mark.parametrize("nucleus", NUCLEI)
def test_a_file_of_version_0_2_keeps_its_right_handed_phases(tmp_path, nucleus):
    path = tmp_path / "old"
    path.write_text("##ORIGIN= dropswidget\n##XYPOINTS= (XY..XY)\n100, 90\n##END=\n")
    run = alone(nucleus, 0).run("I1z", [dw.Pulse(90, shape=path, duration=1e-3)])
    assert dw.decompose(run.final_state).to_text(digits=6) == "I1x"
    settings = SETTINGS | {"nuc1": nucleus, "plw1": 1, "spw1": 1, "spnam1": path}
    played = dw.read_bruker(program("p1:sp1 ph1"), parameters=settings).run(alone(nucleus, 0))
    assert played.final_state[0, 1].real > 0
    assert "would play its mirror image" in " ".join(played.approximations)


def test_one_bruker_shape_on_both_signs_of_gamma_is_doubted(tmp_path):
    (tmp_path / "shape").write_text("##XYPOINTS= (XY..XY)\n100, 90\n##END=\n")
    step = dw.Pulse(90, shape=tmp_path / "shape", duration=1e-3)
    with pytest.warns(dw.DropsWarning, match="a pulse of its own"):
        dw.SpinSystem(nuclei=["1H", "15N"]).run("I1z", [step])
