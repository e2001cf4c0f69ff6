import numpy as np
import pytest
from support.programs import HSQC, HSQC_SETTINGS, SETTINGS, molecule, program, write_data_set

import dropswidget as dw

PROTON = dw.SpinSystem(nuclei=["1H"])
PULSE = "90x[1H] for 10us"


def played(text, increment=0, **settings):
    return dw.read_bruker(text, parameters=SETTINGS | settings).run(PROTON, increment=increment)


@pytest.mark.parametrize(
    ("written", "units"),
    [
        ("0 2\n  2 1", [0, 2, 2, 1]),
        ("(8)5 1", [2.5, 0.5]),
        ("{0 1}*2 3", [0, 1, 0, 1, 3]),
        ("{0 2}^1^2^3", [0, 2, 1, 3, 2, 0, 3, 1]),
        ("{{0}*3}^2", [0, 0, 0, 2, 2, 2]),
        ("ph2 - ph3", [3, 0]),
        ("ph2*2 + ph3", [1, 3]),
        ("(float, 90) 45 180", [0.5, 2]),
    ],
)
def test_phase_programs(written, units):
    run = played(program("p1 ph1", f"ph2 = 0 1\nph3 = 1\nph1 = {written}\nph31 = 0"))
    angles = [np.angle(1j * scan.lines().values[0]) for scan in run.scans]
    assert np.allclose(np.exp(1j * np.array(angles)), (-1j) ** np.array(units, dtype=float))


@pytest.mark.parametrize(
    ("relation", "seconds"),
    [
        ('"d2 = 1s/(cnst2*4) - larger(p1, 30u)/2"', 0.002 - 15e-6),
        ('"d2 = 3m*kronecker_delta(l1, 1) + 1m*kronecker_delta(l1, 2)"', 0.003),
        ('"d2 = 1/cnst2"\n"d2 += 2ms"', 0.01),
        ('"d2 = 3m; if (cnst2 > 100 && !l1) {d2 = 1m;}\n else {d2 = 2m;}"', 0.002),
        ('"l1 = 3.9"\n"d2 = (l1 % 2 + 1) * -(-1m)"', 0.002),
        ('define list<delay> t = {1m, 0.004}\n"d2 = t[1] + t * t.len"', 0.006),
        ('"d2 = aq + dw" /* "d2 = 1"\n */ ; "d2 = 2"', 0.1025),
        ('#if defined(A) || B > 1\n"d2 = 1m"\n#elif B\n"d2 = 2m"\n#else\n"d2 = 3m"\n#endif', 0.002),
        ('"d2 = 1m * sqrt(pow(2, 2)) * tan(PI/4)"\n"unused = nothing / 0"', 0.002),
    ],
)
def test_relations(relation, seconds):
    settings = {"cnst2": 125, "l1": 1, "td": 1024, "sw_h": 5000, "zgoptns": "-DB=1"}
    if "l1 =" in relation:
        del settings["l1"]
    run = played(program("p1 ph1\nd2", header=relation), **settings)
    assert run.steps[1].duration == pytest.approx(seconds)


@pytest.mark.parametrize(
    ("body", "steps"),
    [
        ("3 1m\nlo to 3 times 50000", "repeat 50000 (1ms)"),
        ("3 1m\n4 2m\nlo to 4 times 4\nlo to 3 times 9", "repeat 9 (1ms, repeat 4 (2ms))"),
        ("again, d2 id2\nlo to again times 3\nrd2\nd2", "1ms, 2ms, 3ms, 1ms"),
        ('if "d2 < 2m" goto 5\n7m\n5 8m', "8ms"),
        ('if "d2 > 2m"\n{\n7m\n}\nelse\n{\n8m\n}\nif "1" { \n9m\n}', "8ms, 9ms"),
        ("vd ivd\nvd*0.5\n(2mp:f2 ph1)", "100ms, 100ms, 2ms"),
        ("p1 ph1:r\n1m ip1*3\np1 ph1 rp1\np1 ph=30", "90(355)[1H] for 10us, 1ms, 90y"),
    ],
)
def test_loops_jumps_and_counters(body, steps):
    run = played(program(f"p1 ph1\n{body}"), d2="1m", in2="1m", vdlist=[0.1, 0.2], phcor1=5, ns=1)
    assert run.to_text().startswith(f"{PULSE}, {steps}")


def test_a_pointer_that_steps_inside_a_loop():
    body = "rpp2\n3 p1*2 ph2 ipp2\nlo to 3 times 1001"
    run = played(program(body, "ph2 = 0 1\nph31 = 0"))
    expected = PROTON.run("Iz", "repeat 500 (180x, 180y), 180x")
    assert np.allclose(run.scans[0].propagator, expected.propagator)
    assert len(run.steps) < 5


@pytest.mark.parametrize(
    "tail",
    [
        "d1 mc #0 to 2 F1PH(calph(ph1, +90), caldel(d0, +in0))",
        "d1 mc #0 to 2\n F1PH(ip1, id0)",
        "d1 wr #0 if #0 zd ip1\nlo to 2 times 2\n1m id0\nlo to 2 times td1",
    ],
)
def test_increments_in_all_three_spellings(tail):
    text = program("p1 ph1\nd0").replace("exit", f"{tail}\nexit")
    rows = [played(text, k, d0="1m", in0="2m", fnmode=5).to_text() for k in range(4)]
    assert [row.replace("[1H] for 10us", "") for row in rows] == [
        "90x, 1ms",
        "90-y, 1ms",
        "90-x, 3ms",
        "90y, 3ms",
    ]
    with pytest.raises(dw.DropsError, match="has only [48] increment"):
        played(text, 8, d0=0, in0=0, td1=4)


def test_a_data_set_is_read_as_the_spectrometer_wrote_it(tmp_path):
    header = '# 1 "/some/path"\n"p2=p1*2"\n"d2=1s/(cnst2*2)"\n"l1=d2/p2/100+0.2"'
    text = program(
        "p2 ph1\nvd\np1 ph1\n3 d2\nlo to 3 times l1", "ph1=0 1 2 3\nph31=0 1 2 3", header
    )
    records = {"P": {1: 10, 2: 20}, "D": {1: 2, 2: 0.007}, "CNST": {2: 100}, "L": {1: 3}}
    write_data_set(tmp_path, text.replace("exit", "ivd\nlo to 1 times td1\nexit"), NS=2, **records)
    (tmp_path / "vdlist").write_text("10s \n0.5s\n")
    data = dw.read_bruker(str(tmp_path))
    assert (data.parameters["p2"], data.parameters["l1"]) == (pytest.approx(20e-6), 3)
    run = data.run(PROTON, increment=1)
    assert (len(run.scans), run.steps[1].duration) == (2, 0.5)
    assert "d2 is 0.005; acqus has 0.007" in " ".join(run.approximations)
    assert data.run(PROTON, parameters={"d2": "4m"}).to_text().endswith("10us, 4ms, 4ms")
    with pytest.warns(dw.DropsWarning, match="Changing d7 has no effect"):
        data.run(PROTON, parameters={"d7": 1})


def test_the_diagram_has_the_program_s_names_and_lines():
    run = dw.read_bruker(HSQC, parameters=HSQC_SETTINGS).run(molecule(1))
    segments = dw.DropsWidget(run)._scene["timeline"]["segments"]
    assert [s["label"] for s in segments[:3]] == ["p1 ph0", "d4", "p1*2 ph0, p3*2 ph0"]
    assert segments[1]["line"] == f"program, line {HSQC.splitlines().index('  d4') + 1}: d4"
    again = molecule(1).run(run.start, run.to_text())
    assert np.allclose(again.scans[1].final_state, run.scans[1].final_state)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (program("p1 ph1 frobnicate"), "line 4.*'frobnicate' is not understood"),
        (program("p1 ph1").replace("exit", "exec on\nexit"), "line 6.*'exec' is not"),
        (program("p1 ph9"), "line 4.*ph9 is not defined"),
        (program("d5\np7 ph1"), "line 4.*'d5' has no value.*none either: p7"),
        (program('"d5 = d6 * 2"\nd5'), "line 5.*d5 comes from program, line 4.*'d6' has no"),
        (program("d5", header='"d5 = 1m - 2m"'), "line 4.*d5 comes out as -1 ms"),
        (program("1m", header='"d5 = __import__(1)"'), "line 1.*'__import__' is not known"),
        (program("4u pl9:f1\np1 ph1"), "line 5.*pl9 cannot be compared.*pl1"),
        (program("p1:f3 ph1"), "line 4.*f3 has no nucleus"),
        (program("p1:sp1 ph1"), "line 4.*spnam1.*is missing"),
        (program("1m (p1 ph1)"), "line 4.*before them or with them"),
        (program("goto 9"), "line 4.*no label 9"),
        (program("1m", "ph31 = {0 1}^1*2"), "line 7.*two ways"),
        (program('if "nsdone" goto 3\np1 ph1\n3 1m'), "line 5.*differ in more than"),
        (program('print "too hot"\ngoto 9').replace("exit", "9 exit"), "printed: too hot"),
        (program("#ifdef A\n1m"), "line 4.*no #endif"),
        (program("#include <Own.incl>"), "line 4.*'Own.incl' was not found"),
        (program("3 goto 3"), "line 4.*endless"),
        (program("3 1m\nlo to 3 times 1e12"), "line 5.*may run 1 to"),
        (program("3 p1 ph1 iu1\nlo to 3 times 900000"), "line [45].*count too large"),
        (program("1m", "ph31 = {{{0}*9999}*9999}"), "line 7.*length of a phase program"),
        (
            "".join(f"#define M{k + 1} M{k} M{k} M{k}\n" for k in range(15)) + "M15",
            "line 16.*macros",
        ),
    ],
    ids=lambda value: value[-25:] if "\n" not in value else "",
)
def test_what_is_not_understood_is_refused_with_its_line(text, words):
    with pytest.raises(dw.DropsError, match=words):
        played(text, l1=0, ns=2)


@pytest.mark.parametrize(
    ("parameters", "words"),
    [({"p1": 10}, 'write 10e-6 or "10u"'), ({"pw": 1}, "no such name"), ({"l1": 1.5}, "whole")],
)
def test_parameters_that_would_be_misread(parameters, words):
    with pytest.raises(dw.DropsError, match=words):
        dw.read_bruker(program("p1 ph1"), parameters=parameters)


def test_doubts_are_warned_of_only_where_they_matter():
    header = '"cnst5 = 1000000/(4*p1)"\n"d2 = 1s/cnst5"'
    assert played(program("p1 ph1", header=header))
    with pytest.warns(dw.DropsWarning, match="line 1, cnst5: its times do not cancel"):
        assert played(program("p1 ph1\nd2", header=header)).steps[1].duration == pytest.approx(4e-5)
    other = dw.read_bruker(program("p2:f2 ph1"), parameters=SETTINGS | {"p2": "6u"})
    with pytest.warns(dw.DropsWarning, match="does not use p3"):
        assert other.run(molecule(1)).steps[0].angle == pytest.approx(45)
    assert other.run(molecule(1), references={"f2": ("p2", "pl2")}).steps[0].angle == 90


@pytest.mark.parametrize("name", ["../secret", "sub/../../secret", "link", "ABSOLUTE"])
def test_no_name_leads_outside_the_given_folders(tmp_path, name):
    (secret := tmp_path / "secret").write_text("1m\n")
    folder, name = tmp_path / "7", name.replace("ABSOLUTE", str(secret))
    folder.mkdir()
    (folder / "link").symlink_to(secret)
    for text, records in [
        (program(f'p1 ph1\n#include "{name}"'), {}),
        (program("p1 ph1\nt", header=f"define list<delay> t = <{name}>"), {}),
        (program("p1:sp1 ph1"), {"SPNAM": {1: f"<{name}>"}}),
        (program("p1:gp1"), {"GPNAM": {1: f"<{name}>"}}),
    ]:
        with pytest.raises(dw.DropsError, match="outside the folders"):
            dw.read_bruker(write_data_set(folder, text, **records)).run(PROTON)
    write_data_set(folder, program(f'p1 ph1\n#include "{name}"'))
    assert dw.read_bruker(folder, folders=[tmp_path]).run(PROTON).steps[1].duration == 0.001


def test_calclist_steps_by_one_and_a_list_may_have_a_long_header(tmp_path):
    header = "##TITLE= ramp\n##$SHAPE_EXPANDCF= (0..3)\n0 0\n0 0\n##$NOTE= <two\nlines>\n"
    (tmp_path / "waits").write_text(f"{header}##XYDATA= (X++(Y..Y))\n0.001\n0.004\n##END=\n")
    text = (
        "define list<delay> t = <waits>\n1 ze\n2 d1\np1 ph1\nt\ngo=2 ph31\n"
        "d1 mc #0 to 2 F1QF(calclist(t))\nexit\nph1 = 0\nph31 = 0"
    )
    source = dw.read_bruker(text, parameters=SETTINGS, folders=[tmp_path])
    waits = [source.run(PROTON, increment=row).steps[1].duration for row in (0, 1)]
    assert waits == pytest.approx([0.001, 0.004])
