"""Sequences as text, in and out."""

import contextlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.truth import close, random_complex, random_operator, word

import dropswidget as dw

SYSTEM = dw.SpinSystem([30, -70], {(1, 2): -125}, nuclei=["1H", "13C"])


@pytest.mark.parametrize(
    "text",
    [
        "90x, 1/(2J), 180-y[13C], grad 80",
        "90°x → 4 ms → 180° −y [¹³C] → gradient 80%",
        "90 X; 1/2J; 180_-y[C];\ngrad 80  # spoil",
        "(π/2)x - 4000µs - pi -y[13C] - grad 80,",
        '90x–1/(2¹J)–180–y[13C], G 80 # the "last" one',
        "pi/2 x, 4 msec, 180-y[13C], grad 80",
        "90x, 0.5/J12, 180-y[13C], grad80",
        "90 deg x, 1/(2*J(2,1)), 180-y[13C], grad +80",
    ],
)
def test_spellings_of_one_sequence(text):
    assert SYSTEM.run("I1z", text).to_text() == "90x, 4ms, 180-y[13C], grad 80"


def test_what_we_print_reads_back(rng):
    hermitian = (matrix := random_operator(rng, [2, 2])) + matrix.conj().T
    steps = [
        dw.Pulse(-33.3, ["x", 45, "-y"], [1, "13C"], amplitude=1234.5, isolated=True),
        dw.Pulse(90, "-z", 2),
        dw.Pulse(180, 1e-7, "1H", shape="RE-BURP", duration=0.01, offset=-200),
        dw.Pulse(90, shape=random_complex(rng, 4), duration=1e-3, amplitude=100),
        dw.Pulse(180, shape="chirp", duration=1e-3, sweep=-2e4),
        dw.Delay(1 / 3, decouple="1H"),
        dw.Evolve(hermitian, 0.1, label='a, "b" (#'),
        dw.Evolve("2 pi I1z I2z", 1e-7),
        dw.Gate(np.linalg.qr(matrix)[0], [2, 1], duration=2),
        dw.Gate(np.eye(4)[[0, 1, 3, 2]], [2, 1], label="CNOT"),
        dw.Repeat([dw.Gradient(-5, 1e-3), dw.Together([dw.Pulse(90, "y", 1), dw.Delay(0.01)])], 2),
        dw.Filter([0, 1, -1]),
    ]
    run = SYSTEM.run(matrix, steps)
    again = SYSTEM.run(matrix, run.to_text())
    close(again.final_state, run.final_state, 1e-10)
    assert abs(run.final_state).max() > 0.01
    assert [vars(step).get("label") for step in again.steps] == [
        vars(s).get("label") for s in steps
    ]


def test_the_manuals_example():
    run = dw.SpinSystem([0, 0], {(1, 2): 10}).run("I1z", "90x, 50ms, 90y[2]")
    close(run.final_state, 2 * word("xx"))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("90x 50ms", 'comma.*"for 50ms"'),
        ("90x, 1,5ms", r"step 2.*1\.5ms"),
        ("90x 90y", "comma"),
        ("90x[1", "brackets"),
        ("1/(2J)", r"J\(1,2\) or J\(2,3\)"),
        ("1/(2J13)", "not coupled"),
        ("5ms offset=1Hz", "does not belong"),
        ("90x[4]", "spin 4"),
        ("10³us", "1e3"),
        ("90x for 1ms offset=2ppm", "in Hz"),
        ("H", r"H\[1\]"),
        ("wait", "no step"),
    ],
)
def test_errors_name_the_place_and_the_cure(text, words):
    with pytest.raises(dw.DropsError, match=words):
        dw.SpinSystem([0] * 3, {(1, 2): 10, (2, 3): 7}).run("I1z", text)


PIECES = '90 x -y ( ) [ ] 1 0 1e999 13C , ms / J grad repeat together for " \\ = shape q3 Hz '
PIECES += "offset amplitude filter evolve gate CNOT H decouple isolated pi . -"


@settings(max_examples=400)
@given(
    st.lists(st.sampled_from([*PIECES.split(), " ", " ", "90x ", "1ms"]), max_size=8).map("".join)
)
def test_any_text_runs_or_gets_our_error(text):
    with contextlib.suppress(dw.DropsError):
        assert np.isfinite(SYSTEM.run("I1z", text).final_state).all()
