"""A spin of any size is one droplet."""

import numpy as np
import pytest
from support.truth import close

import dropswidget as dw
from dropswidget._basis.harmonics import harmonics
from dropswidget._scene.marks import LineMark

pytest.importorskip("qutip")
from support.models import squeezing


def glyphs_of(widget):
    return [glyph for glyph in widget._view.scene.glyphs if glyph.anchor]


@pytest.mark.parametrize("levels", [3, 7, 23])
def test_the_droplet_of_a_lone_spin_is_its_wigner_function(qutip, levels):
    state = qutip.rand_dm(levels, seed=levels)
    theta, phi = np.array([0.3, 1.1, 2.5]), np.array([0.2, 2.0, 4.1])
    (glyph,) = glyphs_of(dw.DropsWidget(state))
    drawn = glyph.values[:, 0] @ harmonics(glyph.ranks, theta, phi)
    close(drawn, np.diag(qutip.spin_wigner(state, theta, phi)[0]), 1e-10)


@pytest.mark.parametrize(("spin", "is_cat"), [(40, True), (100, False)])
def test_a_spin_beyond_64_levels_is_drawn_up_to_its_last_visible_rank(qutip, spin, is_cat):
    ket = qutip.spin_coherent(spin, 1.0, 0.5) + is_cat * qutip.spin_coherent(spin, np.pi - 1, 3.64)
    (glyph,) = glyphs_of(dw.DropsWidget(ket.unit(), subsystems=["spin"]))
    assert (max(glyph.ranks) == 2 * spin) == is_cat
    theta, phi = np.array([1.0, 1.05, 2.0]), np.array([0.5, 0.45, 1.0])
    whole = dw.decompose(ket.unit())
    truth = sum(whole[key](theta, phi) for key in whole)
    close(glyph.values[:, 0] @ harmonics(glyph.ranks, theta, phi), truth, 1e-3)


def test_the_ranks_can_still_be_split_and_selected():
    widget = dw.DropsWidget("I1z + I1x I1x", dims=[4], selected="1 ranks 2")
    assert [glyph.key for glyph in widget._view.scene.glyphs] == ["1 all ranks", "1 ranks 2"]
    assert list(widget.drops) == list(dw.decompose("I1z", dims=[4]))
    widget.split = "rank"
    assert [glyph.ranks for glyph in glyphs_of(widget)] == [(0,), (1,), (2,)]


def test_each_spin_of_several_is_whole_and_nothing_is_called_left_out():
    widget = dw.DropsWidget("I1z + 0.001 I1x I1x + I2z I2z + I1z I2z", dims=[3, 3], min_size=0.01)
    singles = [glyph for glyph in glyphs_of(widget) if len(glyph.tag.spins) == 1]
    assert [(glyph.key, glyph.ranks) for glyph in singles] == [
        ("1 all ranks", (1, 2)),
        ("2 all ranks", (1, 2)),
    ]
    assert widget._view.scene.notices == []


def test_a_thermal_identity_does_not_swallow_the_spin():
    (glyph,) = glyphs_of(dw.DropsWidget("Id/3 + 1e-5 Iz", dims=[3]))
    assert glyph.key == "1 all ranks"
    assert 0 not in glyph.ranks


def test_the_trail_of_a_large_spin_starts_at_the_tip_of_its_lobe(qutip):
    scene = dw.DropsWidget(squeezing(5, steps=9))._view.scene
    trail = next(m for m in scene.marks if isinstance(m, LineMark) and m.through == "past")
    tips, (glyph,) = trail.points[:, -1], scene.glyphs
    close(tips[0] / glyph.drawn_radius, [1, 0, 0], 0.02)
    close(tips[:, 0] / tips[0, 0], np.cos(np.linspace(0, 0.3, 9)) ** 9, 1e-4)


def test_squeezing_has_the_variances_of_kitagawa_and_ueda(qutip):
    plotted, twist = dw.DropsWidget(squeezing(10, 11, 0.2)).plotted, np.linspace(0, 0.2, 11)
    a, b = 1 - np.cos(2 * twist) ** 18, 4 * np.sin(twist) * np.cos(twist) ** 18
    for word, sign in (("least", -1), ("largest", 1)):
        variance = 5 * (1 + 19 / 4 * (a + sign * np.hypot(a, b)))
        close(plotted[f"{word} ΔJ across ⟨J⟩"] ** 2, variance, 2e-3)
    turning = qutip.sesolve(qutip.jmat(10, "z"), qutip.spin_coherent(10, 1, 0), [0, 1, 2])
    assert len(dw.DropsWidget(turning).plotted) == 3
