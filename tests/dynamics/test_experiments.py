"""Whole experiments against closed forms; ensembles; and what the view makes of them."""

import numpy as np
import pytest
from support.truth import close, word

import dropswidget as dw


@pytest.mark.parametrize("degrees", [45, 90, 135])
@pytest.mark.parametrize("protons", [1, 2, 3])
def test_depts_signs(degrees, protons):
    angle = np.radians(degrees)
    signal = dw.examples.dept(degrees, protons=protons).lines(decouple="1H").values.sum()
    close(signal / 2**protons * 2, protons * np.sin(angle) * np.cos(angle) ** (protons - 1))


def test_gradients_select_one_pathway_of_hsqc():
    first, later = (dw.examples.hsqc(t1=t1) for t1 in (0, 0.002))
    signal, turned = (run.lines(spins="1H", decouple="13C").values.sum() for run in (first, later))
    close(abs(signal), 0.5)
    close(abs(np.angle(turned / signal)), 2 * np.pi * 0.5 * 150.9 * 0.002, 1e-3)
    alone = dw.SpinSystem([60, 75], nuclei=["1H", "13C"])
    assert len(alone.run(alone.equilibrium, first.steps).lines(spins="1H").values) == 0


def test_a_selective_inversion():
    close(dw.examples.selective_inversion().final_state, word("ez") - word("ze"), 0.05)


def test_teleportation_leaves_the_message_on_spin_3_up_to_a_correction():
    message = np.array([np.cos(np.pi / 6), np.exp(0.25j * np.pi) / 2])
    x, z = 2 * word("x"), 2 * word("z")
    ket = np.concatenate([fix @ message / 2 for fix in (np.eye(2), x, z, x @ z)])
    close(dw.examples.teleportation().final_state, np.outer(ket, ket.conj()))


def test_an_ensemble_dephases_echoes_and_broadens():
    offsets, system = np.linspace(-40, 40, 9), dw.SpinSystem([10])
    weights = np.exp(-((offsets / 30) ** 2))
    run = system.run("I1x", "20ms, 180x, 20ms").ensemble(offset=offsets, weights=weights)
    early = run.times < 0.02
    truth = np.exp(2j * np.pi * np.outer(run.times[early], offsets + 10)) @ weights / weights.sum()
    close(2 * dw.decompose(run).expect("I1p")[early], truth)
    close(run.final_state, word("x"))
    close(np.array(run.lines()), [offsets + 10, weights / weights.sum() / 2])
    with pytest.raises(dw.DropsError, match="member"):
        _ = run.propagator


def test_b1_and_j_vary_on_a_grid_and_the_view_picks_a_member():
    run = dw.SpinSystem([0, 0], {(1, 2): 10}).run("I1z", "90y[1], 1/(2J)")
    widget = dw.DropsWidget(run.ensemble(b1=[0.5, 1], j=[0, 1, 2]), member=2, frame=-1)
    close(widget.drops.to_matrix(), (word("ze") - word("xe")) / 2**0.5)
    assert "B₁ × 0.5, J × 2" in widget._view.scene.caption
    widget.member = None
    close(widget.drops.to_matrix(), np.mean([m.final_state for m in widget.run.members], axis=0))
    with pytest.raises(dw.DropsError, match="member"):
        widget.member = 6


def test_a_members_offset_adds_to_that_of_the_chosen_spins():
    run = dw.SpinSystem([10, 0]).run("I1x + I2x", "10ms").ensemble(offset=[15], spins=1)
    assert dw.decompose(run.final_state).to_text() == "I1y + I2x"


def test_a_pulses_profile_is_a_series_with_its_own_axis():
    offsets = np.linspace(-2000, 2000, 21)
    profile = dw.SpinSystem([0]).run("I1z", "180x amplitude=1kHz").profile(offset=offsets)
    effective = np.hypot(1000, offsets)
    flipped = (1000 / effective * np.sin(np.pi * effective * 5e-4)) ** 2
    close(2 * dw.decompose(profile).expect("I1z"), 1 - 2 * flipped)
    widget = dw.DropsWidget(profile)
    assert widget._scene["timeline"]["axis"] == "offset (Hz)"
    widget.operator = ["I1x", "I1y"]
    assert widget.axis == ""


def test_one_slice_of_a_gradient_turns_instead_of_fading():
    widget = dw.DropsWidget(dw.SpinSystem([0]).run("I1x", "grad 40, grad -20"), frame=24)
    close(widget.drops.to_matrix(), 0)
    widget.position = 0.25
    close(widget.drops.to_matrix(), word("y"))


def test_the_diagram_has_a_line_for_each_nucleus_and_picked_spin_and_for_gradients():
    system = dw.SpinSystem(nuclei=["1H", "1H", "1H", "13C"])
    run = system.run("I1z", "90x[1H], 180y[2] for 1ms shape=q3, grad 5, 1ms decouple[13C]")
    timeline = dw.DropsWidget(run)._scene["timeline"]
    assert timeline["lanes"] == ["¹Ha,¹Hc", "¹Hb", "¹³C", "G"]
    found = [(m["glyph"], m["lanes"]) for step in timeline["segments"] for m in step["marks"]]
    assert found == [("pulse", [0, 1]), ("envelope", [1]), ("envelope", [3]), ("band", [2])]


def test_the_views_spectrum_is_in_falling_ppm_of_the_loudest_nucleus():
    chart = dw.DropsWidget(dw.examples.dept(), curves="spectrum")._view.scene.chart
    assert (chart.axis.label, chart.curves[0].name) == ("δ (ppm)", "¹³C")
    assert chart.axis.ends[0] > 55 > chart.axis.ends[1]


def test_a_run_with_a_larger_spin_can_be_an_exercise():
    run = dw.SpinSystem(nuclei=["13C", "2H"]).run("I2z", "repeat 3 (30x[2H])")
    assert dw.Exercise(run).check("-I2y").correct
