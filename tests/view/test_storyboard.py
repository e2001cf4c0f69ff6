"""Storyboards, and the formula and diagram of stills."""

import re
from xml.etree import ElementTree

import matplotlib as mpl
import numpy as np
import pytest
from PIL import Image, ImageSequence

import dropswidget as dw
from dropswidget._cli import main


@pytest.fixture(autouse=True)
def _text_as_text():
    with mpl.rc_context({"svg.fonttype": "none"}):
        yield


def printed(path):
    """All text of an SVG, without spaces."""
    nodes = ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")
    return re.sub(r"\s", "", "".join("".join(node.itertext()) for node in nodes))


def test_the_triple_quantum_sequence_has_the_papers_four_states(tmp_path):
    dw.DropsWidget(dw.examples.triple_quantum_sequence()).save(tmp_path / "a.svg", frames="steps")
    states = [
        "start.*I1z\\+I2z\\+I3z",
        "after90°x.*−I1y−I2y−I3y",
        "after50ms.*4I1yI2zI3z\\+4I1zI2yI3z\\+4I1zI2zI3y",
        "after90°y.*4I1xI2xI3y\\+4I1xI2yI3x\\+4I1yI2xI3x",
    ]
    assert re.search(".*".join(states), printed(tmp_path / "a.svg"))


def test_a_list_of_frames_has_the_chart_on_top_and_the_title_as_typed(tmp_path):
    series = dw.evolve("|0>", "pi Ix", [0, 0.5, 1])
    dw.DropsWidget(series, title="<b>$x$").save(tmp_path / "a.svg", frames=[0, -1])
    text = printed(tmp_path / "a.svg")
    assert re.search(r"<b>\$x\$.*Blochcomponents.*t=0.*t=1", text)
    assert "t=0.5" not in text


def test_many_frames_wrap_to_the_width_of_a_page(tmp_path):
    widget, sizes = dw.DropsWidget(dw.evolve("Iz", "Ix", range(12)), curves="none"), []
    for count in (6, 12):
        widget.save(tmp_path / "a.png", frames=range(count), dpi=50)
        with Image.open(tmp_path / "a.png") as picture:
            sizes.append(picture.size)
    assert sizes[0][0] == sizes[1][0] == 350
    assert sizes[1][1] > 1.3 * sizes[0][1]


@pytest.mark.parametrize(
    ("x", "name", "frames", "words"),
    [
        ("Iz", "a.png", "steps", "needs a series"),
        (["Iz", "Ix"], "a.png", "steps", "list some frames"),
        (["Iz", "Ix"], "a.png", [2], "Each frame"),
        (["Iz", "Ix"], "a.png", [], "1 to 60 pictures"),
        (["Iz", "Ix"], "a.gif", [0], "not .gif"),
    ],
)
def test_what_makes_no_storyboard_is_refused(tmp_path, x, name, frames, words):
    with pytest.raises(dw.DropsError, match=words):
        dw.DropsWidget(x).save(tmp_path / name, frames=frames)
    assert not (tmp_path / name).exists()


def test_the_command_plays_steps(tmp_path):
    words = ["I1z", "--coupling", "1", "2", "10", "--offsets", "0", "0"]
    words += ["--frames", "steps", "--steps"]
    assert main([*words, "90y, 1/(2J)", "-o", str(tmp_path / "a.svg")]) == 0
    assert re.search("after90°y.*I1x.*after50ms.*2I1yI2z", printed(tmp_path / "a.svg"))


def test_a_still_of_a_run_has_its_diagram_and_formula(tmp_path):
    dw.DropsWidget(dw.SpinSystem([0]).run("Iz", "90x"), frame=-1).save(tmp_path / "a.svg")
    assert re.search("90°x.*−I1y", printed(tmp_path / "a.svg"))


def test_a_film_shows_the_diagram_with_its_cursor(tmp_path):
    widget = dw.DropsWidget(dw.SpinSystem([0]).run("Id", "90x, 90y"), curves="none")
    widget.save(tmp_path / "a.gif", fps=2, seconds=2)
    with Image.open(tmp_path / "a.gif") as film:
        tops = [np.array(one.convert("RGB"), int)[10:40] for one in ImageSequence.Iterator(film)]
    cursors = [(top[..., 2] - top[..., 0] > 60).sum(axis=0).argmax() for top in tops]
    assert len(set(cursors)) > 2
    assert cursors == sorted(cursors)


def test_a_heading_names_the_spins_of_a_pulse_that_leaves_some_out(tmp_path):
    system = dw.SpinSystem([0, 0], nuclei=["1H", "13C"])
    dw.DropsWidget(system.run("Hz", "90x[1H], 180y")).save(tmp_path / "a.svg", frames="steps")
    assert re.search("after90°xon¹H.*after180°y(?!on)", printed(tmp_path / "a.svg"))


@pytest.mark.parametrize("frames", [None, [0, 1]])
def test_a_figure_says_what_is_missing_but_not_how_to_rerun_the_solver(frames, qutip, tmp_path):
    e_ops = [operator & qutip.qeye(2) for operator in qutip.jmat(0.5)]
    result = qutip.sesolve(e_ops[0], qutip.basis([2, 2]), [0, 1], e_ops=e_ops)
    dw.DropsWidget(result).save(tmp_path / "a.svg", frames=frames)
    assert "Nostateswerestored" in printed(tmp_path / "a.svg")
    assert "store_states" not in printed(tmp_path / "a.svg")
