"""Programs give the spectra that the textbooks say."""

import numpy as np
import pytest
from support.programs import (
    DEPT,
    HSQC,
    HSQC_SETTINGS,
    SCULPTING,
    SETTINGS,
    molecule,
    program,
    write_data_set,
)

import dropswidget as dw


def signal(run):
    return run.lines().values.sum()


def protons(*shifts, **more):
    nuclei = ["1H"] * len(shifts)
    return dw.SpinSystem(nuclei=nuclei, shifts=shifts, field=500, carriers={"1H": 4.7}, **more)


@pytest.mark.parametrize("degrees", [45, 90, 135])
def test_dept_follows_its_three_curves(degrees):
    settings = SETTINGS | {"nuc1": "13C", "nuc2": "1H", "cnst2": 145, "cnst0": degrees / 90}
    dept, angle = dw.read_bruker(DEPT, parameters=settings), np.radians(degrees)
    found = np.array([signal(dept.run(molecule(n), ideal=True)) / 2**n for n in (1, 2, 3)])
    expected = [n * np.sin(angle) * np.cos(angle) ** (n - 1) for n in (1, 2, 3)]
    assert np.allclose(found / found[0] * abs(found[0]), np.array(expected) / 2, atol=0.01)


def test_hsqc_keeps_protons_on_carbon_and_editing_inverts_ch2():
    hsqc = dw.read_bruker(HSQC, parameters=HSQC_SETTINGS)
    mixed = dw.SpinSystem(
        nuclei=["1H", "1H", "13C"], shifts=[3, 5, 50], field=500, couplings={(1, 3): 145}
    )
    ppm, heights = hsqc.run(mixed).lines(unit="ppm")
    assert np.allclose(ppm[abs(heights) > 1e-3], [3])
    assert abs(heights).max() == pytest.approx(1, abs=0.02)  # Half of the proton's 2.
    for options, sign in (("", 1), ("-DEDIT", -1)):
        ch, ch2 = (signal(hsqc.run(molecule(n), parameters={"zgoptns": options})) for n in (1, 2))
        assert (ch2 / ch).real == pytest.approx(4 * sign, abs=0.1)


def test_echo_and_antiecho_turn_both_ways_in_t1():
    hsqc = dw.read_bruker(HSQC, parameters=HSQC_SETTINGS)
    rows = [signal(hsqc.run(molecule(1), ideal=True, increment=k)) for k in (0, 1, 20, 21)]
    angle = 2 * np.pi * molecule(1).offsets[1] * 10 * 50e-6
    assert sorted(np.angle(np.divide(rows[2:], rows[:2]))) == pytest.approx(
        [-angle, angle], abs=1e-3
    )


def test_a_negative_gamma_behaves_as_the_spectrometer_treats_it():
    """A pulse's phase and its offset both count upwards in ppm, for every nucleus."""
    text = program("p1 ph1\n1m\n(p11:sp1 ph2)", "ph1 = 0\nph2 = (8) 1\nph31 = 0")
    found = []
    for nucleus, sign in (("13C", 1), ("15N", -1)):
        settings = {"nuc1": nucleus, "bf1": 50, "o1": 0, "p1": "1u", "d1": 1, "p11": "5m"}
        settings |= {"plw1": 1, "spw1": 2e-7, "spoffs1": 150, "spnam1": "Gaus1.1000"}
        system = dw.SpinSystem(nuclei=[nucleus], shifts=[2], field=500)
        run = dw.read_bruker(text, parameters=settings).run(system)
        assert run.lines(unit="ppm").frequencies == pytest.approx([2])
        vector = dw.decompose(run.final_state).bloch_vector(1) / abs(system.equilibrium).max()
        found.append(vector * [1, sign, sign])
    assert np.allclose(*found)


def test_excitation_sculpting_removes_the_signal_on_resonance():
    settings = SETTINGS | {"plw1": 10, "p12": "2m", "p16": "1m", "gpz1": 31, "gpz2": 11}
    run = dw.read_bruker(SCULPTING, parameters=settings | {"spnam1": "Squa100.1000"}).run(
        protons(4.7, 8.7)
    )
    ppm, heights = run.lines(unit="ppm")
    assert abs(heights[ppm < 5]).sum() < 1e-6
    assert abs(heights[ppm > 5]).sum() > 0.9
    assert any("Squa100.1000 is missing" in words for words in run.approximations)


@pytest.mark.parametrize(("relaxation", "left"), [({}, 1e-3), ({"t1": 2, "t2": 1}, 0.01)])
def test_presaturation_hits_the_shift_that_it_is_moved_to(relaxation, left):
    body = "4u fq=cnst1(bf ppm):f1 pl9:f1\nd2 cw:f1 ph1\n4u do:f1\n4u fq=0:f1 pl1:f1\np1 ph1"
    settings = SETTINGS | {"cnst1": 2, "d2": 2, "pl1": 0, "pl9": 54}
    run = dw.read_bruker(program(body), parameters=settings).run(protons(2, 4.7, **relaxation))
    ppm, heights = run.lines(unit="ppm")
    assert abs(heights[ppm < 3]).sum() < left
    assert heights[-1].imag == pytest.approx(-1, abs=0.01)
    assert any("Presaturation" in words for words in run.approximations)


def test_field_and_carrier_come_from_the_data_set(tmp_path):
    data = dw.read_bruker(write_data_set(tmp_path, program("p1 ph1")))
    assert data.run(protons(7.2)).lines().frequencies == pytest.approx([7.2 * 400.13 - 1880.611])
    assert data.run(protons(7.2)).lines(unit="ppm").frequencies == pytest.approx([7.2])
    in_hertz = dw.SpinSystem([120], nuclei=["1H"])
    assert data.run(in_hertz).lines().frequencies == pytest.approx([120])


@pytest.mark.parametrize(
    ("records", "changes", "degrees"),
    [
        ({"PLW": {1: 16, 9: 1}}, {}, 22.5),
        ({"PLW": {1: -1, 9: -1}, "PL": {1: -3, 9: 17}}, {}, 9),
        ({"PLW": {1: 16, 9: 4}, "PL": {1: 120, 9: 0}}, {}, 45),
        ({"PLW": {1: 16, 9: 0}, "PL": {1: 120, 9: 120}}, {}, 0),
        ({"PLW": {1: 16, 9: 1}}, {"P1": "20u"}, 45),
        ({"PLW": {1: 10, 9: 1}}, {"pldb9": -10}, 90),
    ],
)
def test_flip_angles_follow_from_powers_and_durations(tmp_path, records, changes, degrees):
    data = dw.read_bruker(write_data_set(tmp_path, program("4u pl9:f1\np1 ph1"), **records))
    run = data.run(dw.SpinSystem(nuclei=["1H"]), parameters=changes)
    assert abs(signal(run)) == pytest.approx(np.sin(np.radians(degrees)) / 2)


def test_a_shape_s_file_sets_its_angle_and_spoal_its_phase(tmp_path):
    records = {"P": {1: 10, 11: 2000}, "SPW": {1: 16 / 100**2}, "SPNAM1": "<Own.4>"}
    records |= {"SPOFFS": {1: 900}, "SPOAL": {1: 1}}
    write_data_set(tmp_path, program("p11:sp1 ph1"), **records)
    (tmp_path / "spnam1").write_text("##NPOINTS= 2\n##XYPOINTS= (XY..XY)\n20, 0\n80, 0\n##END=\n")
    run = dw.read_bruker(tmp_path).run(dw.SpinSystem([900], nuclei=["1H"]))
    assert dw.decompose(run.final_state).to_text(digits=4) == "-I1y"


def test_brackets_side_by_side_equal_the_line_cut_at_its_edges():
    def final(body, **options):
        data = dw.read_bruker(program(body), parameters=SETTINGS | {"p3": "40u"})
        return data.run(molecule(1, shift=9), **options).final_state

    both, proton, carbon = "(p1 ph1) (p3*0.25 ph1):f2", "p1 ph1", "p3*0.25:f2 ph1"
    for line, cut in [
        ("(p1 ph1) (p3*0.5 ph1):f2", [both, carbon]),
        ("(ralign (p1 ph1) (p3*0.5 ph1):f2)", [carbon, both]),
        ("(center (p1*3 ph1) (p3*0.25 ph1):f2)", [proton, both, proton]),
        ("(p1 ph1 1m p1 ph1) (p3*0.25 ph1):f2", [both, "1m", proton]),
    ]:
        assert np.allclose(final(line), final("\n".join(cut)))
    ideal = molecule(1, shift=9).run("I1z", "90x[1], 5us")
    assert dw.decompose(final(proton, ideal=True) - ideal.final_state).terms().keys() == {"I2z"}


def test_a_channel_with_no_spin_only_takes_time():
    text = program("p1 ph1\n(p21:sp9 ph1):f3\n4u cpd3:f3")
    run = dw.read_bruker(text, parameters=SETTINGS | {"nuc3": "15N", "p21": "1m"}).run(protons(5))
    assert run.to_text() == "90x[1H] for 10us, 1ms, 4us"


def test_decoupling_is_listed_and_holds_during_the_acquisition():
    text = program("d2 cpd2:f2\np1 ph1")
    settings = SETTINGS | {"nuc1": "13C", "nuc2": "1H", "d2": 1}
    run = dw.read_bruker(text, parameters=settings).run(molecule(2))
    assert dw.decompose(run.final_state).terms().keys() <= {"I3x", "I3y", "I3z"}
    assert [len(run.lines(**how).values) for how in ({}, {"decouple": []})] == [1, 3]
    assert "Decoupling of ¹H is ideal" in " ".join(dw.DropsWidget(run)._scene["notices"])
