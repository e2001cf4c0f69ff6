import base64
import gc
import json
import weakref

import ipywidgets
import numpy as np
import pytest
import traitlets
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import expm
from support.pixels import Picture
from support.truth import close, random_operator, total, word

import dropswidget as dw
from dropswidget._widget import lifetime

SERIES = ["I1x + I3z", "I1y", "I2z"]


@pytest.mark.parametrize("spins", [None, [1, 3], []])
def test_drops_is_this_frame_turned_about_x_then_y_then_z(spins, rng):
    frames = [random_operator(rng, [2] * 3) for _ in range(3)]
    widget = dw.DropsWidget(frames, frame=1, rotate_x=30, rotate_spins=spins)
    widget.rotate_y, widget.rotate_z, widget.basis = -70, 200, "multipole"
    u = np.eye(8)
    for axis, degrees in zip("xyz", (30, -70, 200), strict=True):
        u = expm(-1j * np.radians(degrees) * (total([2] * 3, axis, spins) + 0 * u)) @ u
    assert widget.drops.basis == "multipole"
    close(widget.drops.to_matrix(), u @ frames[1] @ u.conj().T)
    close(widget.series.to_matrix(), frames)


def test_a_rigid_turn_or_a_new_frame_sends_no_coefficients():
    widget = dw.DropsWidget(SERIES)
    scene = widget._scene
    widget.rotate_x, widget.frame = 40, -1
    assert (widget._scene is scene, widget._turned, widget.frame) == (True, None, 2)
    assert len(scene["panels"][0]["data"]) == 3 * 512
    widget.split = "order"
    assert "1 p=0" in [glyph["key"] for glyph in widget._turned["panels"][0]["glyphs"]]


def test_a_new_operator_redraws_in_place():
    widget = dw.DropsWidget(SERIES, times=[0, 1, 5], frame=2, rotate_spins=[3], palette="spindrops")
    seen = []
    widget.observe(lambda change: seen.append(change.new), "operator")
    widget.operator = SERIES[::-1]
    assert (widget.frame, widget.rotate_spins, list(widget.series.times)) == (2, [3], [0, 1, 5])
    widget.operator = matrix = word("x").astype(complex)
    assert (widget.frame, widget.rotate_spins, widget.palette) == (0, None, "spindrops")
    matrix *= 2
    widget.operator = matrix
    assert (widget.drops.to_text(), len(seen)) == ("2*I1x", 3)
    widget.update(np.eye(6), dims=[2, 3])
    widget.operator = 2 * np.eye(6)
    assert widget.drops.dims == (2, 3)
    assert dw.DropsWidget(dw.decompose("I2z", "multipole")).basis == "multipole"


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("operator", "I1q"),
        ("operator", np.full((8, 8), np.nan)),
        ("basis", "pauli"),
        ("frame", 3),
        ("frame", 0.5),
        ("rotate_x", float("nan")),
        ("rotate_x", "90"),
        ("rotate_spins", [4]),
        ("only_spins", [0]),
        ("spin_names", ["H"]),
        ("positions", [(0, 0), (0, 0), (1, 1)]),
        ("selected", "4"),
        ("showing", "hamiltonian"),
        ("offsets", [1, 2, 3]),
        ("curves", "spectrum"),
        ("scale", 0),
    ],
    ids=str,
)
def test_a_rejected_assignment_leaves_the_widget_as_it_was(name, value):
    widget = dw.DropsWidget(SERIES, frame=1, selected="1")
    before = widget.get_state()
    with pytest.raises(dw.DropsError):
        setattr(widget, name, value)
    assert widget.get_state() == before
    assert (widget.operator, widget.drops.to_text()) == (SERIES, "I1y")


JSON = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats()
    | st.sampled_from(["", "ring", "order", "1"]),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=1), inner, max_size=2)
    ),
    max_leaves=6,
)
KEYS = sorted(dw.DropsWidget.class_trait_names(sync=True))


@settings(max_examples=300)
@given(st.dictionaries(st.sampled_from(KEYS), JSON, min_size=1, max_size=2), st.booleans())
def test_a_message_from_the_browser_applies_whole_or_not_at_all(message, is_run):
    widget = dw.DropsWidget(dw.examples.spin_echo() if is_run else "I2z")
    before = widget.get_state()
    widget.set_state(message | {"_ticket": 1})
    after = widget.get_state()
    if after.pop("_reply")["problem"]:
        assert after | {"_reply": None} == before
    assert after["_esm"] == before["_esm"]
    assert after["_scene"]["panels"]
    assert widget.series.n_frames or widget.drops.dims == (2, 2)
    widget.close()


def test_misspelt_keywords():
    for call, right in [
        (lambda: dw.DropsWidget("I1z", rotatex=1), "rotate_x"),
        (lambda: dw.DropsWidget("I1z").update("I1z", dim=[2]), "dims"),
        (lambda: dw.decompose("I1z", max_linarity=1), "max_linearity"),
        (lambda: dw.plot("I1z", pallete="paper"), "palette"),
        (lambda: dw.Pulse(90, spin=[1]), "spins"),
        (lambda: dw.Exercise.random("name", 1, hint="a"), "hints"),
    ]:
        with pytest.raises(TypeError, match=f"Did you mean '{right}'"):
            call()


def test_it_is_an_ordinary_widget():
    widget, slider = (
        dw.DropsWidget("I1z", layout={"margin": "4px"}),
        ipywidgets.FloatSlider(max=180),
    )
    traitlets.link((slider, "value"), (widget, "rotate_y"))
    slider.value = 90
    assert widget.drops.to_text() == "I1x"
    assert ipywidgets.HBox([widget, slider]).children[0].layout.margin == "4px"


def test_offsets_and_couplings_recompute_the_run():
    run = dw.SpinSystem([0, 0], {(1, 2): 10}).run("I1x", [dw.Delay(0.05)])
    widget = dw.DropsWidget(run, frame=-1)
    widget.set_state({"couplings": [[1, 2, 0]], "offsets": [105, 0]})
    assert widget.frame == len(widget.run) - 1 > len(run)
    close(widget.drops.to_matrix(), word("ye"))
    assert widget.couplings == {(1, 2): 0}
    close(run.final_state, 2 * word("yz"))


def test_a_long_series_is_thinned_for_the_browser_only(rng):
    widget = dw.DropsWidget(
        dw.evolve(random_operator(rng, [2] * 5), "I1x + I5z", np.arange(2000)),
        frame=1001,
        arrangement="grid",
    )
    sent = len(widget._scene["panels"][0]["data"])
    assert 7e6 < sent <= 8e6
    assert widget._scene["notices"] == [
        f"Showing {sent // 8192} of 2,000 frames; Python keeps them all."
    ]
    close(widget.drops.coefficients, widget.series.coefficients[1001])


def test_the_display_carries_a_picture_and_words():
    data, metadata = dw.DropsWidget("I3z")._repr_mimebundle_()
    assert data["text/plain"] == "<DropsWidget: 3 spins ½, LISA>"
    assert isinstance(metadata, dict)
    assert Picture(base64.b64decode(data["image/png"])).share("red") > 0.003
    assert "image/png" not in dw.DropsWidget("I3z", preview=False)._repr_mimebundle_()[0]


def test_the_bundle_is_small_and_carries_its_licence():
    source = dw.DropsWidget("I1z")._viewer
    assert len(source.encode()) <= 310_000
    assert "three.js authors" in source
    assert "Leon Sorokin" in source
    assert "Permission is hereby granted" in source


def test_the_opening_message_has_no_buffers():
    opened = []
    ipywidgets.Widget.on_widget_constructed(lambda w: opened.append(json.dumps(w.get_state())))
    try:
        widget = dw.DropsWidget(SERIES, rotate_spins=[1], rotate_x=30)
    finally:
        ipywidgets.Widget.on_widget_constructed(None)
    assert any('"_scene": null' in state for state in opened)
    assert widget._scene["panels"][0]["data"]
    assert widget._turned["panels"][0]["data"]


def test_a_widget_with_no_view_drops_its_arrays_and_still_works(rng):
    frames = np.array([random_operator(rng, [2] * 3) for _ in range(3)])
    widgets = [dw.DropsWidget(frames, frame=1, rotate_spins=[1], rotate_x=30) for _ in range(2)]
    before, values = widgets[0].drops.to_matrix(), weakref.ref(widgets[0].series._own.values)
    for widget in widgets:
        for page, shown in (("a", True), ("b", True), ("a", False)):
            widget._link.take_report(widget, {"page": page, "shown": shown}, [])
        assert widget._scene is not None
        widget._link.take_report(widget, {"page": "b", "shown": False}, [])
        assert widget._scene is None
    gc.collect()
    assert values() is None
    frames[:] = 0
    close(widgets[0].drops.to_matrix(), before)
    widgets[1].basis = "multipole"
    close(widgets[1].drops.to_matrix(), before)
    assert widgets[1]._scene is not None
    assert len({id(w._view.content.largest.reading.source.stack) for w in widgets}) == 1


def test_close_frees_the_arrays_and_bad_input_leaves_nothing():
    gc.collect()
    registry = lifetime._registry()
    count = len(registry)
    widget = dw.DropsWidget(SERIES)
    values = weakref.ref(widget._view.draft.scene.panels[0].drops.values)
    widget.close()
    with pytest.raises(dw.DropsError):
        dw.DropsWidget("I1z", frame=5)
    gc.collect()
    assert (values(), len(registry)) == (None, count)
    with pytest.raises(dw.DropsError, match="closed"):
        _ = widget.drops


def test_the_state_is_plain_json_beside_its_buffers():
    for x in (dw.examples.inept(), {"a": SERIES, "b": np.eye(3)}, np.eye(64)):
        state = dw.DropsWidget(x, show_terms=True)._get_embed_state()
        assert json.loads(json.dumps(state, allow_nan=False))["buffers"]


def test_a_stale_frame_or_selection_spoils_no_other_change():
    widget = dw.DropsWidget("I2z")
    widget.set_state({"selected": "1", "frame": 7, "basis": "multipole", "rotate_x": 90})
    assert (widget.selected, widget.frame, widget.basis, widget.rotate_x) == (
        None,
        0,
        "multipole",
        90,
    )


def test_pythons_frame_wins_over_frames_still_on_their_way():
    widget = dw.DropsWidget(SERIES, selected="1")
    epoch, widget.frame = widget._epoch, 1
    widget.set_state({"frame": 2, "_played": [epoch, 2]})
    assert widget.frame == 1
    widget.set_state({"frame": 2, "_played": [widget._epoch, 2]})
    widget.operator = SERIES[::-1]
    assert (widget.frame, widget.selected) == (2, "1")


def test_lists_in_traits_cannot_go_stale():
    widget = dw.DropsWidget(dw.examples.inept(), dims=np.array([2, 2]), rotate_spins=[1])
    for change in (lambda: widget.offsets.insert(0, 5), lambda: widget.couplings.clear()):
        with pytest.raises(TypeError, match="Assign a new"):
            change()
    widget.rotate_spins += [2]
    widget.couplings |= {(1, 2): 7}
    assert (widget.rotate_spins, widget.run._playback.model.couplings) == ([1, 2], {(1, 2): 7})


def test_an_operators_own_dims_beat_an_earlier_option():
    widget = dw.DropsWidget("I1x", n_spins=2)
    widget.operator = dw.decompose("I1z", dims=[4])
    assert widget.drops.dims == (4,)
    truncated = dw.decompose("I20z", max_linearity=1)
    widget.operator = [truncated, truncated]
    assert widget.drops.max_linearity == 1


@pytest.mark.parametrize(
    ("x", "dims", "has_times"),
    [
        ("I1z", (2, 3), False),
        ("I3z", (2, 2, 2), False),
        (np.ones((3, 6, 6)), (2, 3), True),
        (np.ones((3, 4, 4)), (2, 2), True),
        (np.ones((3, 6)), (2, 3), True),
        (np.ones((5, 6, 6)), (2, 3), False),
        (lambda t: t * np.eye(2), (2,), True),
        ({"a": ["I1z"] * 3, "b": "I2x"}, (2, 3), False),
        (iter(["I1z"] * 3), (2, 3), True),
    ],
)
def test_earlier_options_stay_as_far_as_they_fit(x, dims, has_times):
    widget = dw.DropsWidget(["I1x"] * 3, dims=[2, 3], times=[0, 2, 5])
    widget.update(x)
    assert widget.drops.dims == dims
    assert np.array_equal(widget.series.times, [0, 2, 5] if has_times else None)


def test_a_setting_that_does_not_exist_is_not_taken_silently():
    widget = dw.DropsWidget(["I1z", "I1x"])
    with pytest.warns(dw.DropsWarning, match="set frame"):
        widget.time = 2.5
    with pytest.warns(dw.DropsWarning, match="Did you mean 'rotate_x'"):
        widget.rotatex = 90
    with pytest.raises(TypeError, match="set frame"):
        dw.DropsWidget("I1z", time=2.5)
    widget.my_note = "kept"
    assert widget.my_note == "kept"
