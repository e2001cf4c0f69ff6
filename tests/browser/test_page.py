"""The exported page with the network off: the renderer, and the controls that need no kernel."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect
from support import chromium
from support.lab import eventually
from support.pixels import Picture, projected
from support.programs import SETTINGS, program
from support.truth import close, random_operator

import dropswidget as dw
from dropswidget._scene.palettes import phase_colours

COUNT_DRAWS = """window.draws = 0; window.ticks = 0;
const [draw, request] = [CanvasRenderingContext2D.prototype.drawImage, requestAnimationFrame];
CanvasRenderingContext2D.prototype.drawImage = function (...a) { draws++; draw.apply(this, a); };
window.requestAnimationFrame = f => { ticks++; return request(f); };"""


def number(text):
    return complex(re.sub(r"[() ]", "", text).replace("−", "-").replace("i", "j"))


@pytest.mark.parametrize("levels", [2, 4, 7, 9])
def test_the_browsers_harmonics_are_pythons(exported, rng, levels):
    """Outline and colour, against a cloud of points that SciPy's harmonics give."""
    widget = dw.DropsWidget(
        random_operator(rng, [levels]),
        "multipole",
        [levels],
        rotate_x=25,
        rotate_y=-50,
        rotate_z=110,
    )
    (glyph,) = widget._view.scene.glyphs
    view = exported(widget)
    picture, radius = view.droplet(glyph.key), view.place(glyph.key)[2]
    theta, phi = np.linspace(0, np.pi, 900)[:, None], np.linspace(0, 2 * np.pi, 1800)
    f = widget.drops[glyph.key](theta, phi) * radius / glyph.radius
    directions = np.broadcast_arrays(
        np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)
    )
    points = (abs(f) * np.array(directions)).reshape(3, -1)
    right, up = projected(points)
    nearest_last = np.argsort(np.cross(*projected(np.eye(3))) @ points)
    seen = np.full((picture.height, picture.width), np.nan)
    rows, columns = (
        np.clip(v + picture.width / 2, 0, picture.width - 1).astype(int) for v in (-up, right)
    )
    seen[rows[nearest_last], columns[nearest_last]] = np.angle(f).ravel()[nearest_last]
    covered = ~np.isnan(seen)
    assert (covered != (picture.hsv[..., 1] > 0.2)).sum() < 0.06 * covered.sum()
    expected = Picture(255 * phase_colours(np.nan_to_num(seen), "paper"))
    hues = (picture.hsv[..., 0] - expected.hsv[..., 0])[covered & picture.coloured]
    assert np.quantile(abs((hues + 0.5) % 1 - 0.5), 0.9) < 0.02


def test_the_browsers_numbers_are_pythons(exported, rng):
    frames = [random_operator(rng, [2, 3]) for _ in range(2)]
    key = "1,2 ranks 1,2"
    widget = dw.DropsWidget(frames, dims=[2, 3], show_terms=True, selected=key)
    view = exported(widget)
    view.button("Next frame").click()
    widget.frame = 1
    view.tab("Rotation")
    for axis, angle in zip("xyz", (35, -120, 70), strict=True):
        view.control(f"Rotation about {axis}").fill(str(angle))
        setattr(widget, f"rotate_{axis}", angle)
    rows = view.root.locator(".dw-selection .dw-list span").all_inner_texts()
    close([number(row.partition("=")[2]) for row in rows], widget.drops[key].coefficients, 0.01)
    lines = view.tab("Terms").root.locator(".dw-terms span").all_inner_texts()
    terms = dw.operator(" ".join(lines), dims=[2, 3])
    close(terms, widget.drops.to_matrix(), 0.03)


def test_the_page_needs_no_network_and_says_what_needs_a_kernel(exported):
    view = exported(dw.DropsWidget(["I1z + I2z", "I1x"], times=[0, 2.5])).unfold()
    assert view.page.evaluate("performance.getEntriesByType('resource').length") == 0
    for control in (view.control("Basis"), view.button("Turn spin 1"), view.control("Split")):
        expect(control).to_be_disabled()
    expect(view.root).to_contain_text("Greyed-out controls need a Python kernel")
    assert view.control("Time").bounding_box()["width"] > 450
    view.control("Time").fill("1")
    view.control("Rotation about z").fill("90")
    expect(view.root).to_contain_text("t = 2.5")
    assert view.droplet("1").points_along("red", (0, 1, 0))
    view.tab("Options").control("Palette").select_option("spindrops")
    assert view.droplet("1").points_along("green", (0, -1, 0))


def test_users_text_stays_text(exported):
    text = "</script><!--<img src=x onerror=window.broken=1>$a$"
    view = exported(
        dw.DropsWidget({text: "I1z + I2z"}, title=text, spin_names=[text, "b"], selected="1")
    )
    expect(view.root.locator(".dw-title")).to_have_text(text)
    expect(view.tab("Rotation").button(f"Turn spin {text}")).to_have_text(text)
    assert view.page.title() == text
    assert view.page.evaluate("[window.broken, document.images.length]") == [None, 0]


def test_program_lines_and_labels_stay_text(exported, tmp_path):
    text = "<img src=x onerror=window.broken=1>"
    (tmp_path / text).write_text(program("p1 ph1"))
    named = dw.SpinSystem(nuclei=["1H"], names=[text])
    run = dw.read_bruker(tmp_path / text, parameters=SETTINGS).run(named)
    view = exported(dw.DropsWidget(run, frame=3))
    expect(view.root.locator(".dw-program")).to_contain_text(f"{text}, line 4: p1 ph1")
    assert view.page.evaluate("[window.broken, document.images.length]") == [None, 0]

    steps = [dw.Gate("2 Ix", label=text), dw.Evolve("Iz", 1, label=text)]
    view = exported(dw.DropsWidget(named.run("Iz", steps), axis=text))
    expect(view.root.locator(".dw-step")).to_contain_text([text, text])
    assert view.page.evaluate("[window.broken, document.images.length]") == [None, 0]


def test_an_idle_view_draws_nothing(exported):
    view = exported(dw.DropsWidget(["I1z", "I1x"]), COUNT_DRAWS)
    view.button("Play").click()
    view.button("Pause").click()
    view.picture()
    before = view.page.evaluate("[draws, ticks]")
    view.page.wait_for_timeout(700)
    assert view.page.evaluate("[draws, ticks]") == before
    assert before[0] > 0


def test_empty_droplets_are_marked_and_noise_has_no_colour(exported):
    view = exported(dw.DropsWidget("I1z + 1e-16 i I2x"))
    empty = view.droplet("2")
    assert empty.share() == 0
    assert empty.around(empty.width / 2, empty.height / 2, 6).rgb.min() < 160


def test_bloch_arrows_lie_in_the_red_lobe(exported):
    droplet = exported(dw.DropsWidget("I1y", bloch_arrows=True)).droplet("1")
    rows, columns = np.nonzero(droplet.rgb[: -droplet.height // 4].max(axis=2) < 130)
    assert columns.mean() > 0.65 * droplet.width
    assert abs(rows.mean() / droplet.height - 0.55) < 0.1


def test_the_button_saves_a_large_png(exported):
    view = exported(dw.DropsWidget("I1z", title="Up"))
    with view.page.expect_download() as download:
        view.tab("Options").button("Save PNG").click()
    picture = Picture(download.value.path().read_bytes())
    assert picture.width == 2700
    assert picture.share("red") > 0.02


def test_a_narrow_dense_touch_screen(exported):
    phone = {"viewport": {"width": 360, "height": 740}, "device_scale_factor": 3, "has_touch": True}
    view = exported(dw.DropsWidget(dw.examples.triple_quantum_sequence()), **phone)
    view.button("Controls").tap()
    view.root.get_by_role("tab", name="Terms").tap()
    page = view.page
    page.evaluate("scrollTo(0, 0)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert view.picture().width == 3 * view.canvas.bounding_box()["width"]
    session = page.context.new_cdp_session(page)

    def touch(*moves):
        for index, fingers in enumerate([*moves, []]):
            kind = "touchEnd" if not fingers else "touchMove" if index else "touchStart"
            points = [{"x": x, "y": 120, "id": finger} for finger, x in enumerate(fingers)]
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    before, width = view.picture(), view.place("3")[0] - view.place("2")[0]
    touch([100], [140], [220])
    assert view.picture().difference(before) > 0.001
    touch([150, 200], [130, 220], [120, 230])
    eventually(lambda: view.place("3")[0] - view.place("2")[0] > 1.5 * width, True)


def test_by_keyboard_alone(exported):
    view = exported(dw.DropsWidget(["I1x + I2z", "I1y"]))
    keys = view.page.keyboard
    for key in ("Tab", *["ArrowRight"] * 6):
        keys.press(key)
    assert view.droplet("1").points_along("red", (1, 0, 0), azimuth=-30)
    for key in ("Tab", "ArrowRight"):
        keys.press(key)
    expect(view.root.locator(".dw-tooltip")).to_contain_text("{1}I1x norm 1")
    keys.press("Enter")
    for _ in range(15):
        if not view.button("Next frame").evaluate("button => button.matches(':focus')"):
            keys.press("Tab")
    keys.press("Space")
    expect(view.root).to_contain_text("frame 1")
    expect(view.root.locator(".dw-selection")).to_contain_text("c(1,1) = 0.707i")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_nothing_serious(exported, scheme):
    run = dw.examples.triple_quantum_sequence()
    view = exported(dw.DropsWidget(run, selected="1,2,3 tau2"), color_scheme=scheme)
    expect(view.root).to_have_attribute("data-theme", scheme)
    for name in ("Rotation", "Options", "System", "Terms"):
        assert view.tab(name).serious_violations() == []


def test_without_webgl_there_is_a_picture_and_a_message(exported, playwright):
    blind = chromium.launch(playwright, "--disable-3d-apis")
    view = exported(dw.DropsWidget("I1y"), on=blind)
    expect(view.root.get_by_text("WebGL is not available")).to_be_visible()
    assert view.droplet("1").points_along("red", (0, 1, 0))
    blind.close()


def test_a_narrow_screen_stacks_operators_and_keeps_their_labels(exported):
    widget = dw.DropsWidget({"a": "I1z + I3z", "b": "I1x + I3z"}, selected="3")
    view = exported(widget, viewport={"width": 360, "height": 740})
    assert view.droplet("1", 1).points_along("red", (1, 0, 0))
    assert view.place("1", 1)[1] > view.place("3", 0)[1]
    expect(view.root).not_to_contain_text("too small")


def test_an_undefined_operator_is_a_gap_and_not_a_zero(exported):
    run = dw.examples.double_quantum_filter()
    view = exported(dw.DropsWidget(run, showing="propagator", frame=-1, selected="Id"))
    expect(view.root.locator(".dw-selection")).to_contain_text("undefined here")
    expect(view.root.locator(".dw-reading").first).to_have_text("—")
    plot = view.chart()
    assert 0.5 < np.nonzero(plot.coloured)[1].max() / plot.width < 0.8


def test_the_trail_ends_at_the_present_tip_and_turns_with_the_sliders(exported):
    series = dw.evolve("|0>", "-Ix", np.linspace(0, np.pi, 41))
    view = exported(dw.DropsWidget(series, frame=20, azimuth=10, elevation=0))

    def trail():
        """The middle of its ink, right and up."""
        picture = view.droplet("1")
        rows, columns = np.nonzero((picture.rgb.max(axis=2) < 110) & (picture.hsv[..., 1] < 0.3))
        return np.array([columns.mean() / picture.width - 0.5, 0.5 - rows.mean() / picture.height])

    close(trail(), [1 / np.pi, 1 / np.pi], 0.08)
    view.control("Rotation about z").fill("180")
    close(trail(), [-1 / np.pi, 1 / np.pi], 0.08)
