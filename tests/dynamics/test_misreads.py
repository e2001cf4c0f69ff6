"""Arguments that look like something else."""

import numpy as np
import pytest

import dropswidget as dw

PAIR = dw.SpinSystem([0, 0], {(1, 2): 10})


@pytest.mark.parametrize(
    "make",
    [
        lambda: dw.SpinSystem([0, 0], t2={1: 0.1, 2: 0.05}),
        lambda: dw.SpinSystem([0, 0], names={1: "Ha", 2: "Hb"}),
        lambda: dw.SpinSystem([0, 0], names=3),
        lambda: dw.SpinSystem({100, -50}),
        lambda: dw.Pulse(90, {"x", "-x"}),
        lambda: PAIR.run("I1z", "90x").ensemble(offset={1: 10, 2: 20}),
    ],
)
def test_a_dict_or_a_set_is_no_list(make):
    with pytest.raises(dw.DropsError, match="must be a list, in order"):
        make()


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: dw.Pulse(np.pi / 2), "For radians"),
        (lambda: dw.Pulse(90, np.pi), "For radians"),
        (lambda: dw.Pulse(90, [1, 2]), "spins come after"),
        (lambda: PAIR.run("I1z", "90(0 2)"), "quarter turns"),
        (lambda: PAIR.run("I1z", "90x", receiver=[0, 2]), "quarter turns"),
        (lambda: dw.SpinSystem(nuclei=["1H"], field=14.1), "For tesla"),
    ],
)
def test_another_unit_is_pointed_out(make, words):
    with pytest.warns(dw.DropsWarning, match=words):
        make()


def test_a_spins_name_comes_before_a_nucleus():
    system = dw.SpinSystem(nuclei=["13C", "13C"], names=["CA", "C"])
    assert system.run("I1z", "90x[C], 90y[CA], 90x[13C]").to_text() == "90x[2], 90y[1], 90x[13C]"
    with pytest.raises(dw.DropsError, match="could label a proton"):
        dw.SpinSystem(nuclei=["H1", "H2"])


def test_a_loose_minus_is_not_dropped():
    with pytest.raises(dw.DropsError, match="step 2"):
        PAIR.run("I1z", "90x, - 90x")


def test_text_and_steps_mix():
    widget = dw.DropsWidget(PAIR.run("I1z", ["(π/2)x–(π)y", dw.Delay(1)]))
    widget.steps += "filter(±1)"
    widget.steps += dw.Pulse(45)
    assert widget.run.to_text() == "90x, 180y, 1s, filter(1 -1), 45x"
