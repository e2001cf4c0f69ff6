"""Spellings from Bruker's library that could be taken for something else."""

import numpy as np
import pytest
from support.programs import SETTINGS, program, write_data_set

import dropswidget as dw

PROTON = dw.SpinSystem(nuclei=["1H"])
CH = dw.SpinSystem(nuclei=["1H", "13C"], couplings={(1, 2): 145})
FIELD = {"bf1": 600, "o1": 2820}


def read(body, phases="ph1 = 0\nph31 = 0", header="", **settings):
    return dw.read_bruker(program(body, phases, header=header), parameters=SETTINGS | settings)


def test_relations_see_the_field_in_hertz_and_log_is_decadic():
    header = """
    "spoff1 = bf1*(8.2/1000000) - o1"
    "p11 = 7.2/(4*bf1/1000000)"
    "sp1 = pl1 - 20*log(p1/p11)"
    """
    run = read("p11:sp1 ph1", header=header, pl1=0, spnam1="squa100", **FIELD).run(PROTON)
    (pulse,) = run.steps
    assert (pulse.offset, pulse.duration, pulse.angle) == pytest.approx((2100, 0.003, 90))
    with pytest.raises(dw.DropsError, match="only known in watts"):
        read("p11:sp1 ph1", header=header, plw1=5, spnam1="squa100", **FIELD).run(PROTON)


def test_a_given_list_keeps_its_unit():
    header = "define list<frequency> f = {bf ppm, 1}\ndefine list<power> w = {Watt 10}"
    source = read("4u f:f1 w:f1\np1 ph1", header=header, plw1=10, **FIELD)
    pulse = source.run(PROTON, parameters={"f": [8.2], "w": [2.5]}).steps[-1]
    assert (pulse.offset, pulse.angle) == pytest.approx((2100, 45))


def test_the_later_carrier_holds():
    run = read("p1 ph1", **FIELD).run(
        dw.SpinSystem(nuclei=["1H"], shifts=[3], field=600), parameters={"o1p": 2}
    )
    assert run.lines().frequencies == pytest.approx([600])


@pytest.mark.parametrize(
    "line",
    ["p1 ph1 ipp1", "(p1 ph1):f1 ipp1", "(p1 ph1) (1u) ipp1", "(center\n(p1 ph1)\n(1u)\n) ipp1"],
)
def test_a_pointer_moves_after_its_pulse(line):
    run = read(line, "ph1 = 0 1\nph31 = 0", ns=1).run(PROTON)
    assert dw.decompose(run.final_state).expect("2 Iy") == pytest.approx(-1)


@pytest.mark.parametrize(
    ("acquisition", "watts", "lines"), [("cw:f2", 1, 1), ("cpd2:f2", 1, 1), ("cpd2:f2", 0, 2)]
)
def test_what_decouples(acquisition, watts, lines):
    text = f"1 ze\n2 d1 do:f2\np1\n4u pl12:f2\ngo=2 {acquisition}\nexit"
    run = dw.read_bruker(text, parameters=SETTINGS | {"plw2": 50, "plw12": watts}).run(CH)
    assert len(run.lines().frequencies) == lines


def test_several_acquisitions_in_a_scan():
    text = "1 ze\n2 d1\n3 p1\ngoscnp\n4u {}\nlo to 3 times nbl\nlo to 2 times ns\nexit"
    settings = SETTINGS | {"nbl": 2, "ns": 4}
    with pytest.raises(dw.DropsError, match=r"line 4.*more than once"):
        dw.read_bruker(text.format(""), parameters=settings).run(PROTON)
    run = dw.read_bruker(text.format("st"), parameters=settings).run(PROTON)
    assert "this is the first" in " ".join(run.approximations)


@pytest.mark.parametrize(("wait", "is_said"), [("300m", True), ("3m", False)])
def test_a_mixing_time_is_said_to_have_no_noe(wait, is_said):
    run = read(f"p1 ph1\n3u\np1 ph1\n{wait}\np1 ph1").run(PROTON)
    assert ("no NOE" in " ".join(run.approximations)) == is_said


def test_diffusion_is_said_to_be_missing():
    run = read("p1 ph1\n1mp:gp1\n50m\n1mp:gp1*-1", gpz1=90).run(PROTON)
    assert "no diffusion" in " ".join(run.approximations)


def test_a_varian_shape_has_its_own_full_scale(tmp_path):
    (tmp_path / "flat.RF").write_text("0 1023 1\n0 1023 1\n")
    source = read("p1:sp1 ph1", plw1=5, spw1=5, spnam1=tmp_path / "flat.RF")
    assert source.run(PROTON).steps[0].angle == pytest.approx(90)


def test_a_sweep_is_known_by_its_phases(tmp_path):
    chirp = dw.Pulse(180, shape="chirp", duration=1e-3)
    samples = chirp._shape.samples
    rows = (f"{100 * abs(z):.5f}, {np.degrees(np.angle(z)):.5f}" for z in samples)
    (tmp_path / "sweep").write_text("\n".join(["##XYPOINTS= (XY..XY)", *rows, "##END="]))
    found = dw.Pulse(180, shape=tmp_path / "sweep", duration=1e-3)
    assert found.amplitude == pytest.approx(chirp.amplitude, rel=0.01)


def test_what_would_be_ignored_is_refused(tmp_path):
    with pytest.raises(dw.DropsError, match="belongs to no pulse"):
        read("(p3):f2 ph1")
    for name in ("sfo1", "vd"):
        with pytest.raises(dw.DropsError, match="follows from"):
            read("p1 ph1", **{name: 1})
    data_set = dw.read_bruker(write_data_set(tmp_path, program("p1 ph1")))
    with pytest.raises(dw.DropsError, match="also give bf2"):
        data_set.run(CH, parameters={"nuc2": "15N"})


def test_a_power_in_watts_is_not_worked_out_from_one_in_decibels():
    header, body = '"plw12=plw2*pow(p3/pcpd2,2)"', "4u pl12:f2\nd2 cpd2:f2\np1 ph1"
    settings = {"nuc2": "13C", "p3": 1e-5, "pcpd2": 8e-5, "d2": 0.01}
    pair = dw.SpinSystem(nuclei=["1H", "13C"], couplings={(1, 2): 140})
    with pytest.raises(dw.DropsError, match=r"plw2 is read in watts.*Give plw2"):
        read(body, header=header, pl2=-3, **settings).run(pair)
    assert len(read(body, header=header, plw2=70, **settings).run(pair).lines().values) == 1
