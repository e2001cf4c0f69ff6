"""Spectra open absorptive, upright, in ppm and around their lines."""

import numpy as np
import pytest
from matplotlib import pyplot
from support.programs import DEPT, SETTINGS, program
from support.truth import close

import dropswidget as dw

ETHYL = dw.SpinSystem(
    nuclei=["1H"] * 5,
    shifts=[3.7] * 2 + [1.2] * 3,
    field=400,
    couplings={(a, b): 7 for a in (1, 2) for b in (3, 4, 5)},
)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


@pytest.mark.parametrize(("pulse", "degrees"), [("90x", "90"), ("90-y", "180"), ("30(10)", "80")])
def test_any_pulse_gives_the_spectrum_of_90y(pulse, degrees):
    run, upright = (ETHYL.run("Fz", text) for text in (pulse, "90y"))
    size = np.sin(np.radians(run.steps[0].angle))
    close(run.spectrum(phase="auto").values, size * upright.spectrum().values, 1e-9)
    close(run.lines(phase=float(degrees)).values, size * upright.lines().values, 1e-9)
    ax = dw.plot_spectrum(run)
    assert ax.get_title("right") == f"Phase correction: {degrees}°."
    assert (len(ax.lines), ax.get_xlabel()) == (1, "δ (ppm)")
    close(ax.get_xlim(), [4, 0.9], 0.05)


def test_without_a_phase_the_numbers_are_not_corrected():
    close(dw.SpinSystem([10]).run("Iz", "90x").lines().values, [-0.5j])


@pytest.mark.parametrize("nucleus", ["13C", "15N"])
def test_the_dead_time_of_a_wide_spectrum_is_corrected(nucleus):
    system = dw.SpinSystem(nuclei=[nucleus] * 3, shifts=[10, 60, 210], field=800)
    settings = {"nuc1": nucleus, "p1": "10u", "d1": 1, "de": "18u"}
    run = dw.read_bruker(program("p1*0.33 ph1"), parameters=settings).run(system)
    assert np.ptp(np.angle(run.lines().values / run.lines().values[0])) > 1
    close(np.angle(run.lines(phase="auto").values), 0, 0.02)
    assert "for each kHz" in dw.plot_spectrum(run).get_title("right")


def test_evolution_is_not_taken_for_a_dead_time():
    values = dw.SpinSystem([0, 50]).run("I1x + 0.5 I2x", "5ms").lines(phase="auto").values
    close(values / values[0].real, [1, 0.5j], 1e-9)


def test_dept_and_antiphase_keep_their_signs():
    system = dw.SpinSystem(
        nuclei=["13C", "1H", "13C", "1H", "1H"],
        shifts=[130, 3, 20, 3, 3],
        field=600,
        couplings={(1, 2): 145, (3, 4): 145, (3, 5): 145},
    )
    settings = SETTINGS | {"nuc1": "13C", "nuc2": "1H", "cnst2": 145, "cnst0": 1.5, "de": "20u"}
    run = dw.read_bruker(DEPT, parameters=settings).run(system, ideal=True)
    ch2, ch = run.lines(phase="auto", decouple="1H").values
    close([ch2 / ch, ch.imag / ch.real], [-(2**0.5), 0], 0.02)
    doublet = dw.SpinSystem([0, 90], {(1, 2): 10}).run("2 I1y I2z", []).lines(phase="auto").values
    close([doublet.sum(), *doublet.imag], 0)


def test_the_view_shows_the_real_part_of_the_loudest_nucleus():
    system = dw.SpinSystem(
        nuclei=["1H", "15N"], shifts=[8, 120], field=500, couplings={(1, 2): -92}
    )
    run = system.run(system.equilibrium, "90x[15N]")
    ((name, values),) = dw.DropsWidget(run, curves="spectrum").plotted.items()
    assert name == "¹⁵N"
    assert values.min() > -1e-3 * values.max()
    assert "¹⁵N has the most signal" in dw.plot_spectrum(run).get_title("right")
    assert dw.plot_spectrum(run, unit="Hz").get_xlabel() == "frequency (Hz)"


def test_no_signal_and_wrong_options():
    run = dw.SpinSystem([10]).run("Iz", [])
    assert dw.plot_spectrum(run).get_title("right") == "There is no signal."
    with pytest.raises(dw.DropsError, match='"auto" or a number'):
        run.spectrum(phase="x")
    with pytest.raises(TypeError, match="linewidth"):
        dw.plot_spectrum(run, linewith=1)
