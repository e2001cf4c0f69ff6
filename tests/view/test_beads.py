"""The values on beads, against expectation values written out with Pauli matrices."""

import base64
import functools

import numpy as np
import pytest
from scipy.special import sph_harm_y
from support.pixels import Picture
from support.truth import SPIN, close, random_ket

import dropswidget as dw

PAULI = np.array([2 * SPIN[axis] for axis in "xyz"])
THETA, PHI = 1.1, -2.3
R = np.array([np.sin(THETA) * np.cos(PHI), np.sin(THETA) * np.sin(PHI), np.cos(THETA)])


def value(widget, key, theta=THETA, phi=PHI):
    (glyph,) = [glyph for glyph in widget._view.scene.glyphs if glyph.key == key]
    waves = [sph_harm_y(j, m, theta, phi) for j in glyph.ranks for m in range(-j, j + 1)]
    return np.tensordot(glyph.values[:, 0], waves, 1)


def expected(ket, *factors):
    return ket.conj() @ functools.reduce(np.kron, factors) @ ket


def test_symmetric_beads_are_correlations_along_one_direction(rng):
    ket, along, one = random_ket(rng, 8), np.tensordot(R, PAULI, 1), np.eye(2)
    widget = dw.DropsWidget(ket, glyph="beads")
    close(value(widget, "2"), expected(ket, one, along, one))
    close(value(widget, "1,3"), expected(ket, along, one, along))
    close(value(widget, "1,2,3 tau1"), expected(ket, along, along, along))


def test_the_odd_bead_of_a_pair_is_half_the_cross_product(rng):
    ket = random_ket(rng, 4)
    cross = [
        expected(ket, PAULI[b], PAULI[c]) - expected(ket, PAULI[c], PAULI[b])
        for b, c in ((1, 2), (2, 0), (0, 1))
    ]
    close(value(dw.DropsWidget(ket, glyph="beads"), "1,2 odd"), R @ cross / 2)


def test_connected_beads_of_the_w_state_and_beyond_the_usual_range():
    widget = dw.DropsWidget("(|001> + |010> + |100>)/sqrt(3)", glyph="beads", connected=True)
    close([value(widget, key, 0, 0) for key in ("1,2", "1,2,3 tau1")], [-4 / 9, -16 / 27])
    widget.operator = dw.examples.ghz(4)
    close(value(widget, "1,2,3,4 tau1", 0, 0), -2)
    assert [tick.value[0] for tick in widget._view.scene.legend[-1].marks[-3:]] == [-2, 0, 2]


def test_a_larger_spins_bead_is_its_wigner_function():
    widget = dw.DropsWidget(np.diag([0, 1.0, 0]), glyph="beads")
    theta = np.linspace(0, np.pi, 5)
    # |1,0><1,0| = T00 / sqrt(3) - sqrt(2/3) T20
    truth = sph_harm_y(0, 0, theta, 0) / 3**0.5 - (2 / 3) ** 0.5 * sph_harm_y(2, 0, theta, 0)
    close(value(widget, "1 all ranks", theta, 0), truth)
    assert "Wigner" in widget._view.scene.notices[0]


@pytest.mark.parametrize(
    ("x", "options", "words"),
    [("I1p", {}, "not Hermitian"), ("I1z", {"basis": "multipole"}, "multipoles")],
)
def test_what_has_no_beads_says_why(x, options, words):
    with pytest.raises(dw.DropsError, match=words):
        dw.DropsWidget(x, glyph="beads", **options)


def test_the_stored_bead_is_red_where_the_spin_points():
    widget = dw.DropsWidget("|0>", glyph="beads", elevation=0)
    picture = Picture(base64.b64decode(widget._repr_mimebundle_()[0]["image/png"]))
    bead = Picture(picture.rgb[:, :-130])
    assert bead.direction("red")[1] > 0.9
    assert np.nonzero(bead.rgb[..., 1] > bead.rgb[..., 0] + 60)[0].mean() > bead.height / 2
