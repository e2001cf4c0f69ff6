"""The picture has only what applies, so that the droplets get the room."""

import numpy as np
import pytest
from support.truth import close

import dropswidget as dw
from dropswidget._scene.marks import SwatchMark


def scene(x, **options):
    return dw.DropsWidget(x, **options)._view.scene


def keys(found):
    return [glyph.key for glyph in found.glyphs]


def test_the_identity_of_a_state_is_a_note_unless_asked_for():
    quiet, asked = scene("|00>"), scene("|00>", hide_empty=False)
    assert "Id" not in keys(quiet)
    assert "Id/4 is not drawn; {1,2} shows correlations" in quiet.caption
    assert "Id" in keys(asked)
    assert "not drawn" not in asked.caption


def test_any_other_operator_has_its_identity_drawn():
    assert "Id" in keys(scene("3 Id + I1z I2z"))


@pytest.mark.parametrize(
    ("x", "options", "ramps"),
    [
        ("2 I1x I2y", {}, {"positive", "negative"}),
        ("I1+ I2z", {}, {"phase"}),
        ("2 I1x I2y", {"split": "order"}, {"phase"}),
        ("2 I1x I2y", {"basis": "multipole"}, {"phase"}),
    ],
)
def test_the_legend_has_the_wheel_only_for_complex_droplets(x, options, ramps):
    marks = [mark for part in scene(x, **options).legend for mark in part.marks]
    assert {mark.ramp for mark in marks if isinstance(mark, SwatchMark)} == ramps


def test_wound_coherence_is_pale_until_it_is_refocused():
    run = dw.SpinSystem([0]).run("Ix", [dw.Gradient(1), dw.Gradient(-1)])
    found = scene(run)
    (pale,) = (glyph for glyph in found.glyphs if glyph.is_pale)
    solid = next(glyph for glyph in found.glyphs if glyph.key == "1" and not glyph.is_pale)
    whole = solid.values[:, [0]]
    close(pale.values + solid.values - whole, 0, 2e-3)
    close(pale.values[:, [0, -1]], 0)
    close(np.abs(pale.values).max(), np.abs(whole).max())
    assert "pale: what one slice holds" in found.caption


def test_steps_that_take_no_time_are_counted():
    timeline = scene(dw.SpinSystem([0, 0]).run("|00>", "H[1], CNOT[1,2]")).timeline
    words = [timeline.step_in_words(k) for k in range(len(timeline.positions))]
    expected = ["start", "during step 1", "after step 1", "during step 2", "after step 2"]
    assert list(dict.fromkeys(words)) == expected


def test_the_filled_droplets_beside_the_apex_name_their_spins():
    def labels(x):
        return {text.text for text in scene(x).layout.texts}

    assert labels("I1x I2y I3z") >= {f"{{1,2,3}} τ{index}" for index in "₁₂₃₄"}
    assert labels("I1z I2z I3z") >= {"{1,2,3} τ₁", "τ₂", "τ₃", "τ₄"}


def test_the_triangle_holds_still_while_one_spin_turns_and_fills_its_droplets():
    before, after = (scene(x, rotate_spins=[1]).layout for x in ("I1z I2z I3z", "I1x I2y I3z"))
    assert before.discs == after.discs


def test_the_caption_ties_the_names_in_the_picture_to_the_numbers_in_the_formula():
    assert "spin 1 is A, 3 is C" in scene("I1z I3z", spin_names=[*"ABC"], keep=[1, 3]).caption
    assert " is " not in scene("I1z I2z").caption
    assert " is " not in scene("I1z I5z", spin_names=[*"ABCDE"]).caption


def test_only_a_matrix_that_is_nearly_a_state_is_sent_to_tomography():
    def advice(x):
        return [notice for notice in scene(x).notices if "tomography" in notice]

    state, noise = dw.operator("|0+>"), 0.01 * np.triu(np.ones((4, 4)), 1)
    assert "not Hermitian" in advice(state + noise)[0]
    assert "its trace is 0.97" in advice(0.97 * state)[0]
    assert advice(dw.tomography(state + noise)) == []
    for other in (state, 2 * state, state + 50 * noise, np.diag([3, -2]), "0.97 Id/2 + Iz"):
        assert advice(other) == []
