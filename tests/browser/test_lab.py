"""Pixels and Python state, in a real JupyterLab with a real kernel."""

import numpy as np
import pytest
from playwright.sync_api import expect
from support.lab import SETUP, eventually
from support.pixels import Picture
from support.truth import close
from support.views import View

HOSTILE = "</script><img src=x onerror=window.broken=1><b>$x^2$"


@pytest.mark.parametrize(("axis", "vector"), list(zip("xyz", np.eye(3), strict=True)))
def test_the_red_lobe_points_along_its_axis(lab, axis, vector):
    droplet = lab.show(f"dw.DropsWidget(dw.operator('I1{axis}'))").droplet("1")
    assert droplet.points_along("red", vector)
    assert droplet.points_along("cyan", -vector)
    assert droplet.share("yellow") + droplet.share("green") + droplet.share("blue") < 0.002


def test_the_colours_of_the_raising_operator_run_counter_clockwise(lab):
    view = lab.show("dw.DropsWidget('I1p', azimuth=-90, elevation=90)")
    picture = view.picture()
    for ring in (
        view.droplet("1"),
        picture.around(picture.width - 58, picture.height / 2 - 78, 26),
    ):
        close([ring.angle(c) for c in ("red", "yellow", "green", "blue")], [0, 60, 120, -95], 15)


def test_an_asymmetric_state_is_not_mirrored(lab):
    view = lab.show("dw.DropsWidget(np.array([0, 1, 0, 0]))")
    assert view.droplet("1").points_along("red", (0, 0, 1))
    assert view.droplet("2").points_along("red", (0, 0, -1))
    assert view.place("1")[0] < view.place("2")[0]


def test_the_x_slider_turns_z_into_minus_y(lab):
    minus_y = lab.show("dw.DropsWidget('-I1y')").droplet("1")
    view = lab.show("dw.DropsWidget('I1z')")
    view.control("Rotation about x").fill("90")
    assert view.droplet("1").difference(minus_y) < 0.01
    eventually(lambda: lab.value("w.drops.to_text()"), "-I1y")
    lab.execute("w.rotate_z = 90")
    expect(view.control("Rotation about z")).to_have_value("90")
    assert view.droplet("1").points_along("red", (1, 0, 0))


def test_turning_some_spins_and_switching_the_basis_ask_the_kernel(lab):
    view = lab.show("dw.DropsWidget('I1z + I2z')")
    view.tab("Rotation").button("Turn spin 1").click()
    view.control("Rotation about y").fill("90")
    eventually(lambda: lab.value("[w.rotate_spins, w.drops.to_text()]"), [[2], "I1z + I2x"])
    assert view.droplet("1").points_along("red", (0, 0, 1))
    assert view.droplet("2").points_along("red", (1, 0, 0))
    view.control("Basis").select_option("multipole")
    expect(view.root).to_contain_text("2 spins ½, multipole")
    assert view.droplet("1 -> 0").share() > 0.05


def test_a_qutip_result_plays_through_its_real_times(lab):
    lab.execute("import qutip")
    view = lab.show(
        "dw.DropsWidget(qutip.mesolve(qutip.sigmax(), qutip.basis(2, 0), [0, 0.1, np.pi / 2]))"
    )
    view.button("Next frame").click()
    expect(view.root).to_contain_text("t = 0.1")
    view.tab("Options").control("Loop").uncheck()
    view.control("Speed").select_option("4")
    view.button("Play").click()
    eventually(lambda: lab.value("[w.frame, w.playing, w.speed, w.loop]"), [2, False, 4, False])
    assert view.droplet("1").points_along("red", (0, 0, -1))
    view.button("Controls").click()
    view.root.locator(".dw-plot").click(position={"x": 3, "y": 20})
    eventually(lambda: lab.value("w.frame"), 0)
    lab.execute("w.operator = 'I2y'")
    expect(view.button("Play")).to_have_count(0)
    assert view.droplet("2").points_along("red", (0, 1, 0))


def test_dragging_turns_droplets_but_not_the_layout(lab):
    view = lab.show("dw.DropsWidget('I1x + I3z')")
    before = view.place("1")
    view.drag(120, -40)
    eventually(lambda: lab.value("[w.azimuth, w.elevation]"), [-30, 0])
    assert view.droplet("1").points_along("red", (1, 0, 0), azimuth=-30, elevation=0)
    assert view.place("1") == before
    lab.page.keyboard.down("Shift")
    view.drag(30, 0)
    lab.page.keyboard.up("Shift")
    eventually(lambda: round(view.place("1")[0] - before[0]), 30)
    view.button("Reset view").click()
    eventually(lambda: lab.value("[w.azimuth, w.pan]"), [30, (0, 0)])


def test_the_wheel_zooms_only_after_a_click_and_keys_stay_in_the_view(lab):
    view = lab.show("dw.DropsWidget('I1z')")
    view.point_at(30, 30)
    lab.page.mouse.wheel(0, -100)
    view.picture()
    assert lab.value("w.zoom") == 1
    view.canvas.click(position={"x": 30, "y": 30})
    lab.page.mouse.wheel(0, -100)
    eventually(lambda: lab.value("w.zoom > 1"), True)
    for key in ("0", "a", "ArrowDown"):
        lab.page.keyboard.press(key)
    eventually(lambda: lab.value("[w.zoom, w.elevation]"), [1, 30])
    assert lab.page.locator(".jp-Cell").count() == 1


def test_hovering_selecting_and_terms(lab):
    view = lab.show("dw.DropsWidget('4 I1x I2y I3z', rotate_z=90)")
    view.point_at(*view.place("1,2,3 tau4")[:2])
    tooltip = view.root.locator(".dw-tooltip")
    expect(tooltip).to_contain_text("{1,2,3} τ₄0.667 I1xI2yI3z − 0.667 I1xI2zI3y")
    expect(tooltip).to_contain_text("norm 0.5774")
    expect(tooltip.get_by_label("Tableau 1 / 2 / 3")).to_be_visible()
    before = view.picture().coloured.sum()
    lab.page.mouse.down()
    lab.page.mouse.up()
    eventually(lambda: lab.value("w.selected"), "1,2,3 tau4")
    expect(view.root.locator(".dw-selection")).to_contain_text("c(0,0) = 0.577")
    assert view.picture().coloured.sum() > 2 * before
    view.tab("Terms")
    expect(view.control("Product operators")).to_have_text("− 4 I1y I2x I3z")


def test_a_sequence_with_its_rows_and_sliders(lab):
    view = lab.show(
        "dw.DropsWidget(dw.SpinSystem([0]).run('I1z', [dw.Pulse(90, 'y'), dw.Delay(0.05)]))"
    )
    expect(view.root.locator(".dw-step")).to_have_text(["90° y", "50 ms"])
    view.control("Time").press("End")
    view.tab("System")
    view.control("Offset of spin 1").fill("5")
    eventually(lambda: lab.value("w.drops.to_text()"), "I1y")
    assert view.droplet("1").points_along("red", (0, 1, 0))
    view.control("Show").select_option("hamiltonian")
    view.tab("Terms")
    expect(view.control("Product operators")).to_have_text("+ 31.4 I1z")
    view.control("Time").press("Home")
    expect(view.control("Product operators")).to_contain_text("takes no time")
    view.tab("Options")
    assert view.serious_violations() == []
    view.control("Chart").select_option("spectrum")
    expect(view.root.get_by_label("against frequency (Hz)")).to_be_visible()
    expect(view.control("Chart")).to_be_visible()


def test_two_views_and_a_linked_slider_agree(lab):
    lab.run(
        f"{SETUP}\nimport ipywidgets as ui\nw, s = dw.DropsWidget('I1z'), ui.FloatSlider(max=180)\n"
        "ui.jslink((s, 'value'), (w, 'rotate_x'))\ndisplay(w, w, s)"
    )
    first, second = View(lab.page, 0), View(lab.page, 1)
    first.control("Rotation about x").fill("90")
    assert second.droplet("1").points_along("red", (0, -1, 0))
    assert first.picture().difference(second.picture()) == 0
    eventually(lambda: lab.value("s.value"), 90)


def test_an_exercise_in_the_widget(lab):
    view = lab.show(f"dw.Exercise('I1y', prompt={HOSTILE!r}, hints=[{HOSTILE!r}, 'later'])")
    box, feedback = view.root.get_by_label("Your answer"), view.root.locator(".dw-feedback")
    box.fill("-I1y")
    expect(view.root).to_contain_text("match 0%")
    assert view.droplet("1", 0).points_along("red", (0, -1, 0))
    view.button("Check").click()
    expect(feedback).to_contain_text("the sign is wrong")
    view.button("Hint (2 left)").click()
    expect(view.root.get_by_role("listitem")).to_have_text([HOSTILE])
    assert view.serious_violations() == []
    box.fill("<b>I1y")
    expect(feedback).to_contain_text("<b>I1y")
    box.fill("I1y")
    box.press("Enter")
    expect(feedback).to_have_text("Correct.")
    expect(view.root.locator(".dw-prompt")).to_have_text(HOSTILE)
    assert view.root.locator("img, mjx-container").count() == 0

    view = lab.show("dw.Exercise('-I1y', start='I1z')")
    view.control("Rotation about x").fill("90")
    expect(view.root).to_contain_text("match 100%")
    assert view.droplet("1", 0).difference(view.droplet("1", 1)) < 0.03
    assert lab.value("w.check().correct")


def test_the_theme_follows_jupyterlab(lab):
    view = lab.show("dw.DropsWidget('I1z')")
    assert view.picture().rgb[0, 0].min() > 240
    lab.command("apputils:change-theme", theme="JupyterLab Dark")
    try:
        eventually(lambda: view.picture().rgb[0, 0].max() < 40, True)
    finally:
        lab.command("apputils:change-theme", theme="JupyterLab Light")
    eventually(lambda: view.picture().rgb[0, 0].min() > 240, True)
    expect(lab.page.locator("#jupyterlab-splash")).to_have_count(0)


def test_pythreejs_objects_draw_in_the_users_scene(lab):
    lab.run(
        f"{SETUP}\nimport pythreejs as three\n"
        "camera = three.PerspectiveCamera(position=(9, 0, 0), up=(0, 0, 1))\n"
        "camera.lookAt((0, 0, 0))\n"
        "group = dw.DropsWidget('I1z', hide_empty=True).to_pythreejs()\n"
        "scene = three.Scene(children=[group, camera, three.AmbientLight()])\n"
        "three.Renderer(camera=camera, scene=scene, width=300, height=300)"
    )
    canvas = lab.page.locator(".jp-OutputArea canvas")
    eventually(lambda: Picture(canvas.screenshot()).share("red") > 0.005, True)
    assert Picture(canvas.screenshot()).direction("red")[1] > 0.9


def test_a_slider_stays_under_the_pointer_while_the_scene_changes(lab):
    view = lab.show("dw.DropsWidget(np.random.default_rng(0).normal(size=(8, 8)))")
    view.tab("Options")
    slider = view.control("Hide below")
    slider.scroll_into_view_if_needed()
    box, values = slider.bounding_box(), []
    lab.page.mouse.move(box["x"] + 8, box["y"] + 12)
    lab.page.mouse.down()
    for share in (0.3, 0.5, 0.7, 0.85):
        lab.page.mouse.move(box["x"] + share * box["width"], box["y"] + 12)
        values.append(float(slider.input_value()))
        eventually(lambda: lab.value("w.min_size"), values[-1])
        view.picture()
    lab.page.mouse.up()
    close(values, [0.3, 0.5, 0.7, 0.85], 0.12)


def test_a_frame_set_in_python_during_play_stands(lab):
    lab.show("dw.DropsWidget(dw.evolve('I1x', 'I1z', np.linspace(0, 6, 200)), playing=True)")
    lab.execute("import time; time.sleep(0.6); w.playing = False; w.frame = 3")
    expect(View(lab.page).control("Time")).to_have_value("3")
    assert lab.value("w.frame") == 3


def test_two_widgets_fit_a_box(lab):
    lab.run(
        f"{SETUP}\nimport ipywidgets as ui\nui.HBox([dw.DropsWidget(x) for x in ('I3z', 'I2z')])"
    )
    box = View(lab.page, 1).root.bounding_box()
    assert box["x"] + box["width"] < lab.page.viewport_size["width"] - 40


def test_the_charts_menu_offers_other_curves_and_takes_an_observable(lab):
    view = lab.show("dw.DropsWidget(dw.evolve('|00>', 'X1 X2', np.linspace(0, 1, 11)), frame=5)")
    names, menu, box = (
        view.root.locator(".dw-curve"),
        view.control("Curves"),
        view.control("Observable"),
    )
    expect(names).to_have_text(["|00⟩", "|01⟩", "|10⟩", "|11⟩"])
    menu.select_option("concurrence")
    expect(view.root.locator(".dw-reading")).to_have_text([f"{np.sin(1):.3f}"])
    menu.select_option(label="Add an observable…")
    box.fill("Z3")
    box.press("Enter")
    expect(view.root.locator(".dw-observable")).to_contain_text("needs 3 spins")
    expect(names).to_have_text(["concurrence"])
    box.fill("<b>z</b> = Z1")
    box.press("Enter")
    expect(view.root.locator(".dw-entry")).to_have_text([f"<b>z</b>{np.cos(1):.3f}"])
    expect(box).to_be_hidden()
    assert lab.value("dict(w.observables)") == {"<b>z</b>": "Z1"}
    assert view.serious_violations() == []
    menu.select_option(label="Remove <b>z</b>")
    expect(menu).to_have_value("populations")


def test_the_save_menu_gives_a_storyboard(lab):
    view = lab.show("dw.DropsWidget(dw.SpinSystem([0]).run('Iz', '90x'))")
    with view.page.expect_download() as download:
        view.root.get_by_label("Save a storyboard").select_option(".svg")
    assert download.value.suggested_filename == "storyboard.svg"
    assert "after 90° x" in download.value.path().read_text()
