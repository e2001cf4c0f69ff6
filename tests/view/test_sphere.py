"""One qubit as a Bloch sphere."""

import numpy as np
import pytest
from support.truth import close

import dropswidget as dw
from dropswidget._scene.marks import DotMark, LineMark, TextMark

MIXED = ["Id/2 + 0.5 Ix", "Id/2 + 0.3 Iy - 0.4 Iz"]


def marks(kind, x, **options):
    return [mark for mark in dw.DropsWidget(x, **options)._view.scene.marks if type(mark) is kind]


def test_the_lobe_of_a_mixed_state_ends_inside_the_sphere():
    (glyph,) = dw.DropsWidget(MIXED)._view.scene.glyphs
    radius = marks(DotMark, MIXED)[0].radius[0]
    close(glyph.tips / radius, [[0.5, 0, 0], [0, 0.3, -0.4]])
    assert glyph.drawn_radius / radius == pytest.approx(0.5, rel=0.02)
    ends = {mark.text: np.sign(mark.point[0, 0]).tolist() for mark in marks(TextMark, MIXED)}
    assert ends == {"|0⟩": [0, 0, 1], "|1⟩": [0, 0, -1], "x": [1, 0, 0], "y": [0, 1, 0]}


@pytest.mark.parametrize(
    ("x", "options"),
    [("|0>", {}), (["Iz", "Ix"], {}), (["|00>", "|01>"], {}), (MIXED, {"hide_empty": False})],
)
def test_all_else_keeps_its_layout(x, options):
    texts = [mark.text for mark in marks(TextMark, x, **options)]
    assert "{1}" in texts
    assert "|0⟩" not in texts


def test_the_trail_follows_the_bloch_vector_between_frames_too():
    angles = np.linspace(0, 5, 16)
    series = dw.evolve("|0>", "Ix", angles)
    (trail,) = (mark for mark in marks(LineMark, series) if mark.through == "past")
    points = trail.points / marks(DotMark, series)[0].radius[0]
    close(points[:, -1], np.transpose([0 * angles, -np.sin(angles), np.cos(angles)]))
    close(np.linalg.norm(points[2:-1], axis=2), 1, 1e-3)


@pytest.mark.parametrize("glyph", ["droplets", "beads"])
def test_every_one_spin_droplet_has_a_trail_when_asked(glyph):
    def trails(x, **options):
        return [m for m in marks(LineMark, x, glyph=glyph, **options) if m.through == "past"]

    pair = ["|0+>", "|1+>"]
    assert trails(pair) == trails(MIXED, trails=False) == []
    first, second = (np.sign(trail.points[:, -1].round(9)) for trail in trails(pair, trails=True))
    assert (first.tolist(), second.tolist()) == ([[0, 0, 1], [0, 0, -1]], [[1, 0, 0]] * 2)


def test_labels_stay_clear_of_trails():
    def following(**options):
        return [m.text for m in marks(TextMark, ["|0+>", "|1+>"], **options) if m.follows]

    assert "{2}" in following()
    assert following(trails=True) == []
