"""Oscillators, transmons and matrices of piqs are drawn as what they are."""

import numpy as np
import pytest
from support.truth import close

import dropswidget as dw
from dropswidget._basis.harmonics import harmonics
from dropswidget._drops.phase_space import wigner_values
from dropswidget._export.stills.picture import preview
from dropswidget._scene.marks import FieldMark

qutip = pytest.importorskip("qutip")
from qutip import piqs  # noqa: E402
from support.models import burst, cat, fast_pulse, rabi, revival, squeezing  # noqa: E402


def fields(widget):
    return [mark for mark in widget._view.scene.marks if isinstance(mark, FieldMark)]


def readouts(widget):
    return {one.text: one.values for one in widget._view.scene.layout.readouts}


@pytest.mark.parametrize(
    ("x", "options", "kinds"),
    [
        (qutip.coherent(20, 0.3), {}, ["oscillator"]),
        (qutip.coherent(30, 2) + qutip.coherent(30, -2), {}, ["oscillator"]),
        (qutip.thermal_dm(15, 1), {}, ["oscillator"]),
        (qutip.basis([5, 2, 3], [1, 0, 0]), {}, ["oscillator", "spin", "spin"]),
        (qutip.maximally_mixed_dm(80), {}, ["spin"]),
        (qutip.maximally_mixed_dm([80, 2]), {}, ["oscillator", "spin"]),
        (qutip.spin_coherent(10, 0.3, 1), {}, ["spin"]),
        (qutip.spin_state(4, -4), {}, ["spin"]),
        (qutip.num(9), {}, ["spin"]),
        ("|1>", {"dims": [7]}, ["spin"]),
        (dw.decompose(qutip.fock(7, 1)), {}, ["spin"]),
        (dw.SpinSystem(nuclei=["59Co"]).run("|0>", "1ms").final_state, {}, ["spin"]),
        (qutip.fock(7, 1), {"basis": "lisa"}, ["spin"]),
        (qutip.fock(7, 1), {"glyph": "beads"}, ["spin"]),
        (qutip.fock(7, 1), {"split": "rank"}, ["spin"]),
        (qutip.fock(7, 1), {"selected": "1 ranks 2"}, ["spin"]),
        (qutip.fock(7, 1), {"curves": "norms"}, ["spin"]),
        (np.eye(16)[3], {"subsystems": "oscillator"}, ["oscillator"]),
        (np.eye(20)[3], {"subsystems": ["Oscillator"]}, ["oscillator"]),
    ],
)
def test_the_guess(x, options, kinds):
    assert dw.DropsWidget(x, **options).subsystems_shown == kinds


def test_each_tile_holds_the_wigner_function_of_its_reduced_state():
    states = [qutip.rand_dm([6, 2, 9], seed=seed) for seed in (1, 2)]
    widget = dw.DropsWidget(states, subsystems=["oscillator", "spin", "oscillator"])
    for position, mark in zip((0, 2), fields(widget), strict=True):
        grid = np.linspace(-mark.reach, mark.reach, 41)
        truth = np.array([qutip.wigner(state.ptrace(position), grid, grid) for state in states])
        close(mark.step * wigner_values(mark.terms, grid, grid), truth, 1e-4 * mark.peak)
        assert abs(truth[:, [0, -1]]).max() < 0.02 * abs(truth).max() <= 0.0202 * mark.peak
    assert len({mark.peak for mark in fields(widget)}) == 1
    assert "The top level of subsystem 1 holds" in widget._view.scene.notices[0]


def test_the_range_fits_a_frame_that_goes_far():
    states = [qutip.coherent(60, alpha) for alpha in [0] * 70 + [-5j] + [0] * 70]
    assert 5 * np.sqrt(2) + 1.5 < fields(dw.DropsWidget(states))[0].reach < 10.5


def test_a_qubit_in_a_cavity_keeps_what_its_droplets_mean():
    result = revival(steps=7)
    widget = dw.DropsWidget(result, frame=3, rotate_x=30)
    information = [qutip.entropy_mutual(s.proj(), 0, 1, base=2) for s in result.states]
    close(readouts(widget)["{} bit"], information, 0.0051)
    assert widget._view.scene.notices == []
    assert "rotations act on the spins" in widget._view.scene.caption
    whole = dw.decompose(result)
    close(widget.series.to_matrix(), whole.to_matrix())
    close(widget.drops.to_matrix(), whole.at(3).rotated("x", np.pi / 6).to_matrix())


def test_a_still_has_the_colours_of_both_signs_where_they_belong():
    widget = dw.DropsWidget(qutip.displace(20, 1.5j) * qutip.fock(20, 1))
    pixels = np.asarray(preview(widget._view.scene, widget._view.look), dtype=int)[:350]
    rows, columns = np.nonzero(pixels[..., 1] - pixels[..., 0] > 150)
    ring = np.nonzero(pixels[..., 0] - pixels[..., 1] > 60)
    close([rows.mean(), columns.mean()], np.mean(ring, axis=1), 2)
    assert rows.mean() < 150  # Above the middle, at a positive p.


def test_a_transmon_is_a_qubit_with_its_leakage():
    result = fast_pulse(steps=9)
    widget = dw.DropsWidget(result, subsystems=["qubit"])
    leakage = qutip.expect(qutip.fock_dm(3, 2), result.states)
    close([widget.plotted["leakage"], readouts(widget)["leakage: {}%"] / 100], [leakage] * 2, 1e-5)
    for axis, pauli in zip("xyz", (qutip.sigmax(), qutip.sigmay(), qutip.sigmaz()), strict=True):
        padded = qutip.Qobj(np.pad(pauli.full(), (0, 1)))
        close(widget.plotted[f"⟨σ{axis}⟩"], qutip.expect(padded, result.states), 1e-9)
    assert widget.series.dims == (3,)


def test_the_leakage_of_one_transmon_leaves_another_alone():
    plus = (qutip.basis(3, 0) + qutip.basis(3, 1)).unit()
    states = [qutip.tensor(plus, qutip.basis(4, level)) for level in (0, 3)]
    widget = dw.DropsWidget(states, subsystems=["qubit", "qubit"], curves="bloch")
    close([widget.plotted["⟨σx⟩ of spin 1"], widget.plotted["leakage of 2"]], [[1, 1], [0, 1]])


@pytest.mark.parametrize("count", [2, 5, 6])
def test_a_piqs_matrix_has_one_droplet_for_each_total_spin(count):
    result = burst(count, 5, piqs.css(count, 1.0, 0.7, coordinates="polar"), emission=1)
    with pytest.warns(dw.DropsWarning, match=r'subsystems=\["dicke"\]'):
        widget = dw.DropsWidget(result)
    widget.subsystems = ["dicke"]
    assert widget._view.scene.notices == []
    for axis in "xyz":
        close(widget.plotted[f"⟨J{axis}⟩"], qutip.expect(piqs.jspin(count, axis), result.states))
    emission = piqs.jspin(count, "+") * piqs.jspin(count, "-")
    close(widget.plotted["emission ⟨J₊J₋⟩"], qutip.expect(emission, result.states))
    state = result.states[2]
    first, *others = dw.DropsWidget(state.full(), subsystems=["dicke"])._view.scene.glyphs
    assert len(others) == count // 2
    block, angles = qutip.Qobj(state.full()[: count + 1, : count + 1]), np.array([0.4, 1.9])
    drawn = first.values[:, 0] @ harmonics(first.ranks, angles, angles)
    close(drawn, np.diag(qutip.spin_wigner(block, angles, angles)[0]), 1e-10)


def test_a_few_photons_are_not_taken_for_piqs():
    state = (qutip.fock(20, 0) + qutip.fock(20, 1)).unit().proj()
    assert dw.DropsWidget(state)._view.scene.notices == []


def test_a_spin_that_gets_mixed_keeps_its_size():
    scene = dw.DropsWidget(burst(), subsystems=["dicke"])._view.scene
    assert "each frame on its own scale" in scene.caption
    assert scene.panels[0].gains.min() < 0.2
    assert dw.DropsWidget(squeezing(5, 9))._view.scene.panels[0].gains is None


@pytest.mark.parametrize(
    ("x", "kinds", "words"),
    [
        (qutip.basis([5, 2]), ["oscillator"], r"1 entry, but this has 2 subsystems.*\[5, 2\]"),
        (qutip.basis([5, 2]), ["cavity", "spin"], "must be one of"),
        (qutip.basis([6, 2]), ["dicke", "spin"], "piqs alone"),
        (qutip.fock_dm(7, 0), ["dicke"], "4, 6, 9, 12"),
        (qutip.rand_dm(9, seed=1), ["dicke"], "between the blocks"),
        (qutip.destroy(5), ["oscillator"], "not Hermitian"),
    ],
)
def test_wrong_kinds_are_refused_and_change_nothing(x, kinds, words):
    widget = dw.DropsWidget(x)
    before = widget._scene
    with pytest.raises(dw.DropsError, match=words):
        widget.subsystems = kinds
    assert (widget.subsystems, widget._scene) == (None, before)
    with pytest.raises(dw.DropsError, match=words):
        dw.DropsWidget(x, subsystems=kinds)


def test_droplets_can_be_had_of_what_was_only_guessed():
    widget = dw.DropsWidget(qutip.fock(6, 2))
    assert [mesh.name for mesh in widget.to_pythreejs().children] == ["1 all ranks"]
    widget.selected = "1"
    assert widget.subsystems_shown == ["spin"]
    widget.selected = None
    assert widget.subsystems_shown == ["oscillator"]


def test_of_many_total_spins_the_empty_ones_are_only_named():
    scene = dw.DropsWidget(piqs.excited(20), subsystems=["dicke"])._view.scene
    assert [glyph.key for glyph in scene.glyphs] == ["j = 10"]
    assert scene.notices == ["Left out: 10 total spins that are always empty."]


def test_stated_kinds_stay_while_they_fit():
    widget = dw.DropsWidget(qutip.basis(3), subsystems=["qubit"])
    widget.operator = qutip.basis(4)
    assert widget.subsystems_shown == ["qubit"]
    widget.operator = rabi(5, 3)
    assert (widget.subsystems, widget.subsystems_shown) == (None, ["oscillator", "spin"])


@pytest.mark.parametrize("make", [lambda: cat(12, 3), lambda: rabi(5, 3)], ids=["lone", "beside"])
@pytest.mark.parametrize(
    "options",
    [
        {"connected": True},
        {"keep": [1]},
        {"only_spins": [1]},
        {"only_linearity": [2]},
        {"arrangement": "matrix"},
        {"arrangement": "ring", "hide_empty": False, "min_size": 0.2},
        {"rotate_spins": [1], "rotate_y": 40},
        {"max_linearity": 1, "show_terms": True, "bloch_arrows": True, "trails": True},
        {"selected": "Id", "curves": "entropy"},
    ],
    ids=str,
)
def test_the_other_options_work_with_an_oscillator(make, options):
    widget = dw.DropsWidget(make(), **options)
    assert len(fields(widget)) == 1
    assert "FieldMark" in widget.to_html()
    assert widget.drops.dims[0] > 2
    scope = {}
    exec(widget.to_python(), scope)  # noqa: S102
    assert scope["w"].subsystems_shown == widget.subsystems_shown
