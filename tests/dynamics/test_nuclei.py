"""Spin systems as a spectroscopist states them, and their spectra."""

import copy

import numpy as np
import pytest
from matplotlib import pyplot
from scipy.linalg import expm
from support.truth import close, random_operator, total, word

import dropswidget as dw

EXCITE = [dw.Pulse(90, "y")]


def excited(**system):
    system = dw.SpinSystem(**system)
    return system.run(system.equilibrium, EXCITE)


def test_shifts_become_offsets_around_each_nucleus_middle():
    system = dw.SpinSystem(
        nuclei=["1H", "h", "¹³C"], shifts=[1, 5, 55], field=600, carriers={"C": 50}
    )
    close(system.offsets, [-1200, 1200, 5 * 150.90], 0.02)
    close(system.equilibrium, word("zee") + word("eze") + 0.2515 * word("eez"), 1e-4)
    assert dw.DropsWidget(system.run("I1z", [])).spin_names == ["¹Ha", "¹Hb", "¹³C"]


def test_a_methyl_carbon_is_a_quartet_and_decouples_to_one_line():
    couplings = {(1, k): 125 for k in (2, 3, 4)}
    run = excited(nuclei=["13C", *["1H"] * 3], shifts=[20, 1, 1, 1], field=400, couplings=couplings)
    hertz, heights = run.lines(spins="13C")
    close(hertz, [-187.5, -62.5, 62.5, 187.5], 1e-9)
    close(heights / heights[0], [1, 3, 3, 1])
    ppm, height = run.lines(decouple="1H", unit="ppm")
    close([*ppm, *height], [20, heights.sum()])


def test_deuterochloroform_is_a_triplet():
    run = excited(nuclei=["13C", "2H"], shifts=[77.16, 7.26], field=400, couplings={(1, 2): 32})
    ppm, heights = run.lines(spins="13C", unit="ppm")
    close(ppm, 77.16 + np.array([-32, 0, 32]) / 100.6, 1e-4)
    close(heights / heights[0], [1, 1, 1])


def test_like_spins_couple_strongly_as_in_nmrsim():
    nmrsim = pytest.importorskip("nmrsim.qm")
    couplings = {(1, 2): -12.0, (1, 3): 7.0, (2, 3): 4.0}
    run = excited(nuclei=["1H"] * 3, shifts=[2.0, 2.03, 2.2], field=300, couplings=couplings)
    matrix = np.array([[0, -12, 7], [-12, 0, 4], [7, 4, 0.0]])
    peaks = nmrsim.secondorder_dense([600, 609, 660], matrix, cutoff=1e-12)
    ppm, heights = run.lines(unit="ppm")
    close(np.column_stack([300 * ppm, 3 * heights.real / heights.real.sum()]), sorted(peaks), 1e-8)


def test_a_negative_gamma_turns_the_offsets_but_not_the_ppm_axis():
    system = dw.SpinSystem(nuclei=["15N"] * 2, shifts=[110, 130], field=600)
    assert system.offsets[0] > 0 > system.offsets[1]
    run = system.run("I1z", EXCITE)
    close(run.lines(unit="ppm").frequencies, [110])
    ppm, values = run.spectrum(unit="ppm")
    assert (np.diff(ppm) > 0).all()
    close(ppm[values.real.argmax()], 110, 0.05)
    assert dw.plot_spectrum(run, unit="ppm").xaxis_inverted()
    pyplot.close("all")


@pytest.mark.parametrize(("offset", "t2"), [(2000, 2), (9000, 3)])
def test_a_far_line_has_its_natural_width(offset, t2):
    hertz, values = dw.SpinSystem([offset], t2=t2).run("I1x", []).spectrum()
    above = hertz[values.real > values.real.max() / 2]
    close(np.ptp(above) + hertz[1] - hertz[0], 1 / (np.pi * t2), 0.02)


@pytest.mark.parametrize("nuclei", [["1H", "2H"], ["1H"] * 4])
def test_relaxation_is_the_exponential_of_its_liouvillian(rng, nuclei):
    count = len(nuclei)
    system = dw.SpinSystem(
        rng.normal(size=count) * 3000, {(1, 2): 30}, nuclei=nuclei, t1=1.5, t2=0.7
    )
    dims = system._model.dims
    start, one = random_operator(rng, dims), np.eye(np.prod(dims))
    start -= np.trace(start) * one / len(one)

    def commutator(matrix):
        return np.kron(matrix, one) - np.kron(one, matrix.T)

    rates = {"x": 1 / 3, "y": 1 / 3, "z": 1 / 0.7 - 1 / 3}
    losses = -sum(
        rate * np.linalg.matrix_power(commutator(total(dims, axis, [spin])), 2)
        for spin in range(1, count + 1)
        for axis, rate in rates.items()
    )
    affine = np.zeros((one.size + 1,) * 2, dtype=complex)
    affine[:-1, :-1] = losses - 1j * commutator(system.hamiltonian)
    affine[:-1, -1] = -losses @ system.equilibrium.ravel()
    truth = (expm(2 * affine) @ np.append(start, 1))[:-1].reshape(one.shape)
    run = system.run(start, [dw.Delay(2)])
    close(run.final_state, truth, 1e-9)
    close(run.states[-1], truth, 1e-8)


def test_decoupling_during_a_delay():
    system = dw.SpinSystem(nuclei=["1H", "13C"], couplings={(1, 2): 145})
    close(system.run("I2x", [dw.Delay(1 / 290, decouple="1H")]).final_state, word("ex"))
    close(system.run("I2x", [dw.Delay(1 / 290)]).final_state, 2 * word("zy"))


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: dw.SpinSystem(nuclei=["N"]), "14N, 15N"),
        (lambda: dw.SpinSystem(nuclei=["1H"], shifts=[1]), "field=600"),
        (lambda: dw.SpinSystem([0], nuclei=["1H"], shifts=[1], field=600), "not both"),
        (lambda: dw.SpinSystem(shifts=[1], field=600), "nuclei"),
        (lambda: dw.SpinSystem([0]).run("I1z", [dw.Pulse(90, "x", "1H")]), "nuclei="),
        (lambda: excited(nuclei=["1H", "13C"], field=600).lines(unit="ppm"), 'spins="1H"'),
        (lambda: excited(nuclei=["1H", "13C"]).lines(spins="H", decouple="H"), "both"),
    ],
)
def test_errors_name_the_cure(attempt, words):
    with pytest.raises(dw.DropsError, match=words):
        attempt()


@pytest.mark.parametrize(
    ("nucleus", "spin", "megahertz"),
    [("103Rh", 0.5, -3.186), ("Co-59", 3.5, 23.727), ("⁵¹V", 3.5, 26.303), ("205Tl", 0.5, 57.68)],
)
def test_metals_resonate_where_iupac_lists_them(nucleus, spin, megahertz):
    """At 100 MHz of ¹H. The reference compounds are shielded by up to 2%."""
    equilibrium = dw.SpinSystem(nuclei=["1H", nucleus]).equilibrium.diagonal().real
    assert len(equilibrium) == 2 * (2 * spin + 1)
    assert 100 * (equilibrium[0] - equilibrium[1]) == pytest.approx(megahertz, rel=0.02)


def test_an_unknown_isotope_gets_those_of_its_element():
    with pytest.raises(dw.DropsError, match=r"one of: 63Cu, 65Cu\."):
        dw.SpinSystem(nuclei=["64Cu"])


@pytest.mark.parametrize(("nuclei", "dims"), [(["7Li"], (4,)), (["1H", "59Co"], (2, 8))])
def test_a_system_s_matrices_remember_their_spins(nuclei, dims):
    system = dw.SpinSystem(nuclei=nuclei)
    run = system.run(system.equilibrium, "90x, 1ms")
    final, u = run.final_state, run.propagator
    given = [final, system.equilibrium, system.hamiltonian, u, run.start, run[3], run.states]
    derived = [2 * final - run.start, u @ run.start @ u.conj().T, final.real, [final, final]]
    assert {tuple(dw.decompose(x).dims) for x in given + derived} == {dims}
    assert type(np.trace(final)) is type(final.sum()) is np.complex128
    assert repr(final) == repr(np.array(final))
    assert copy.deepcopy(final).spin_dims == final.__reduce__()[1][1] == dims
    assert dw.decompose(final[:2, :2]).dims == (2,)
    assert dw.decompose(final, dims=[2] * int(np.log2(len(final)))).dims[0] == 2


def test_spins_that_were_reordered_do_not_keep_their_dims():
    final = dw.SpinSystem(nuclei=["2H", "13C"]).run("I2z", "90y").final_state
    swapped = final.reshape(3, 2, 3, 2).transpose(1, 0, 3, 2).reshape(6, 6)
    with pytest.raises(dw.DropsError, match="dims="):
        dw.decompose(swapped)
    swap = np.eye(6)[[0, 2, 4, 1, 3, 5]]
    close(dw.SpinSystem(nuclei=["13C", "2H"]).run(swap @ final @ swap.T, []).start, swapped)


def test_a_start_or_a_target_may_name_spins_by_their_nuclei():
    ch = dw.SpinSystem([0, 0], {(1, 2): 145}, nuclei=["1H", "13C"])
    close(ch.run("4Hz + 2 H_z C_y", []).start, 4 * word("ze") + 2 * word("zy"))
    close(ch.optimize("Hx", "Cx", 0.008).final_state, word("ex"), 0.05)
    with pytest.raises(dw.DropsError, match="Cannot read 'Hz'"):
        dw.SpinSystem([0, 0], nuclei=["1H", "1H"]).run("Hz", [])


def test_f_is_the_sum_unless_other_nuclei_are_named_beside_it():
    hf = dw.SpinSystem([0, 0], nuclei=["1H", "19F"])
    close(hf.run("2HzFy", []).start, 2 * word("zy"))
    with pytest.warns(dw.DropsWarning, match="sum over all spins.*I2z"):
        close(hf.run("Fz", []).start, word("ze") + word("ez"))


def test_what_is_measured_on_a_run_may_name_its_nuclei():
    run = dw.SpinSystem([0, 0], nuclei=["1H", "19F"]).run("Hz", "90y[1H]")
    widget = dw.DropsWidget(run, frame=-1, observables=["Hx", "2 Hx Fz"])
    close([widget.plotted["Hx"][-1], widget.drops.expect("Hx")], [1, 1])
    close(widget.drops.reduced([1]).expect("Hx"), 1)
    for measure in (widget.drops.expect, lambda text: dw.DropsWidget(run, observables=text)):
        with pytest.warns(dw.DropsWarning, match="sum over all spins"):
            measure("Fx")
    for moved in (widget.drops.permuted([2, 1]), dw.decompose(run, dims=[4])):
        with pytest.raises(dw.DropsError, match="Cannot read 'Hx'"):
            moved.expect("Hx")


def test_f_of_several_fluorines_stays_the_sum_and_says_so():
    with pytest.warns(dw.DropsWarning, match=r"I2z \+ I3z"):
        dw.SpinSystem([0, 0, 0], nuclei=["1H", "19F", "19F"]).run("Hz + Fz", [])


@pytest.mark.parametrize("text", ["Sz", "sz", "2 Ix S_{z}", "S+", "I·S", "S^2 + Ix", "Sᶻ"])
def test_s_stays_spin_2_and_says_so_where_another_spin_has_that_name(text):
    with pytest.warns(dw.DropsWarning, match="S was read as spin 2.*I3z"):
        run = dw.SpinSystem([0, 0, 0], names=["I1", "I2", "S"]).run(text, [])
    close(run.start, dw.operator(text, 3))


def test_names_that_agree_with_the_text_raise_no_doubt():
    close(dw.SpinSystem([0, 0], names=["I", "S"]).run("2IzSx", []).start, 2 * word("zx"))
    close(dw.SpinSystem([0], names=["S"]).run("Sz", []).start, word("z"))
    close(dw.SpinSystem([0, 0], names=["S", "I"]).run("S1z + Id", []).start[0, 0], 1.5)


def test_teacher_and_student_both_hear_that_a_letter_is_not_the_spin_of_that_name():
    system = dw.SpinSystem([0, 0], names=["S", "I"])
    with pytest.warns(dw.DropsWarning, match="I was read as spin 1.*I2z"):
        dw.Exercise("Ix", start="I2z", system=system)
    with pytest.warns(dw.DropsWarning, match="S was read as spin 2.*I1z"):
        assert not dw.Exercise(system.run("I1z", "90y[S]")).check("Sx")


def test_a_numbered_name_on_another_spin_is_pointed_out_with_a_cure_that_is_quiet():
    system = dw.SpinSystem([0, 0, 0], names=["S", "I1", "I2"])
    with pytest.warns(dw.DropsWarning, match="I1 was read as spin 1.*S2z"):
        close(system.run("I1z", []).start, word("zee"))
    close(system.run("S2z", "90x[I1]").final_state, -word("eye"))


def test_a_view_points_out_text_that_clashes_with_its_spin_names():
    def notices(text):
        return dw.DropsWidget(text, n_spins=3, spin_names=["I1", "I2", "S"])._view.scene.notices

    assert "S was read as spin 2" in notices("Sz")[0]
    assert notices("I1z + I2z + I3z") == []
    assert dw.DropsWidget("Fz", n_spins=2, spin_names=["F", "F"])._view.scene.notices == []


def test_a_letter_that_names_no_spin_is_not_taken_for_iodine():
    with pytest.raises(dw.DropsError, match=r"No spin is called I here.*I1, I2, S"):
        dw.SpinSystem([0, 0, 0], names=["I1", "I2", "S"]).run("I1z", "90x[I]")


def test_f_means_in_an_exercise_what_it_means_in_a_run():
    hf = dw.SpinSystem([0, 0], nuclei=["1H", "19F"])
    with pytest.warns(dw.DropsWarning, match="sum over all spins"):
        exercise = dw.Exercise("-Fy", start="Fz", system=hf)
    close(exercise.target.to_matrix(), -word("ye") - word("ey"))
    predicted = dw.Exercise(hf.run("I1z + I2z", "90x"))
    with pytest.warns(dw.DropsWarning, match="sum over all spins"):
        assert predicted.check("-Fy")
    assert predicted.check("-Hy - Fy")
