"""The view on a laptop's screen, and the way through many spins, in a real JupyterLab."""

from pathlib import Path

import pytest
from playwright.sync_api import expect
from support.lab import SETUP, eventually

import dropswidget as dw

MODELS = (Path(__file__).parents[1] / "support" / "models.py").read_text()
FILTERS = "[w.only_spins, w.only_linearity]"


@pytest.fixture(scope="module", autouse=True)
def _laptop(lab):
    lab.page.set_viewport_size({"width": 1440, "height": 790})
    lab.execute(f"{SETUP}\n{MODELS}")


@pytest.mark.parametrize(
    "arguments",
    [
        "dw.examples.triple_quantum_sequence(), title='A title', selected='1', curves='spectrum'",
        "quench(8, 20), connected=True",
        "rabi(10, 20)",
        "dw.examples.ghz(6), arrangement='grid'",
    ],
)
def test_picture_and_controls_fit_one_screen_on_every_tab(lab, arguments):
    view = lab.show(f"dw.DropsWidget({arguments})")
    names = view.unfold().root.get_by_role("tab").all_inner_texts()
    assert {"Text", "Terms", "System", "Options"} <= set(names)
    for name in names:
        view.tab(name).picture()
        root, canvas = view.root.bounding_box(), view.canvas.bounding_box()
        assert root["height"] <= 560
        assert canvas["height"] > 220
        assert view.root.locator(".dw-panel").bounding_box()["x"] >= canvas["x"] + canvas["width"]
        assert view.root.locator(".dw-main").evaluate("e => e.scrollHeight <= e.clientHeight + 1")


def test_one_operator_is_a_quiet_figure_and_a_stated_height_wins(lab):
    view = lab.show("dw.DropsWidget('I1z')")
    expect(view.control("Basis")).to_be_hidden()
    assert view.root.bounding_box()["height"] < 400
    lab.execute("w.height = 700")
    eventually(lambda: view.canvas.bounding_box()["height"], 700)


def test_a_plain_matrix_has_three_sliders_and_one_button(lab):
    view = lab.show("dw.DropsWidget(np.eye(4)[[0, 1, 3, 2]])")
    buttons = view.root.locator(".dw-main > :not(.dw-stage) button:visible:not(.dw-copy *)")
    lab.page.mouse.move(0, 0)
    expect(view.button("Copy as text")).to_have_css("opacity", "0")
    expect(buttons).to_have_text(["Controls"])
    expect(view.root.get_by_role("slider")).to_have_count(3)
    view.drag(40, 0)
    view.button("Reset view").click()
    expect(buttons).to_have_count(1)
    box = view.control("Rotation about x").bounding_box()
    lab.page.mouse.click(box["x"] + 8 + 0.753 * (box["width"] - 16), box["y"] + box["height"] / 2)
    eventually(lambda: lab.value("w.rotate_x"), 90)
    lab.page.keyboard.press("ArrowRight")
    eventually(lambda: lab.value("w.rotate_x"), 91)


def test_full_screen_and_back(lab):
    view = lab.show("dw.DropsWidget(quench(6, 5))")
    view.picture()
    before = view.canvas.bounding_box()["height"]
    view.button("Full screen").click()
    eventually(lambda: view.root.bounding_box()["width"], 1440)
    eventually(lambda: view.canvas.bounding_box()["height"] > 600, True)
    view.button("Full screen").click()
    eventually(lambda: view.canvas.bounding_box()["height"], before)


def test_down_and_back_with_the_mouse(lab):
    view = lab.show("dw.DropsWidget(quench(6, 5), frame=3)")
    view.click("bar 3")
    eventually(lambda: lab.value(FILTERS), [None, [3]])
    expect(view.root).to_contain_text("1–18 of 80")
    view.button("Next page").click()
    expect(view.root).to_contain_text("19–36 of 80")
    assert view.serious_violations() == []
    view.button("Overview").click()
    eventually(lambda: len(view.target_keys()), 21 + 7)
    view.picture()
    for spin in "146":
        view.click(spin)
    eventually(lambda: lab.value(FILTERS), [[1, 4, 6], None])
    eventually(lambda: "1,4,6 tau4" in view.target_keys(), True)
    assert lab.value("w.frame") == 3


def test_down_and_back_by_keyboard(lab):
    view = lab.show("dw.DropsWidget(dw.examples.ghz(6))")
    view.canvas.focus()
    for key in ("Tab", "ArrowRight", "ArrowRight", "ArrowDown", "Enter"):
        lab.page.keyboard.press(key)
    eventually(lambda: lab.value(FILTERS), [[2, 3], None])
    expect(view.button("Overview")).to_be_visible()
    for key in ("Shift+Tab", "Enter"):
        lab.page.keyboard.press(key)
    eventually(lambda: lab.value(FILTERS), [None, None])


def test_down_by_touch_in_a_narrow_cell(notebook):
    lab = notebook("", has_touch=True, viewport={"width": 496, "height": 900})
    view = lab.show("dw.DropsWidget(dw.examples.ghz(6))")
    view.picture()
    assert view.root.bounding_box()["width"] <= 380
    assert view.root.evaluate("root => root.scrollWidth <= root.clientWidth")
    expect(view.control("Basis")).to_be_hidden()
    lab.page.touchscreen.tap(*view.centre("bar 6"))
    eventually(lambda: lab.value(FILTERS), [None, [6]])
    eventually(lambda: view.target_keys()[0], "1,2,3,4,5,6 tau1")


def test_the_controls_for_keep_connected_and_beads(lab):
    view = lab.show("dw.DropsWidget(rabi(10, 20))").unfold()
    view.button("Keep subsystem 1").click()
    eventually(lambda: lab.value("w.keep"), [2])
    eventually(view.target_keys, ["2"])
    assert view.droplet("2").points_along("red", (0, 0, 1))

    view = lab.show("dw.DropsWidget('|01>', elevation=0)").tab("Rotation")
    assert view.droplet("1,2").share() > 0.05
    view.control("Connected correlations").check()
    eventually(lambda: view.droplet("1,2").share(), 0)
    view.control("Draw as").select_option("beads")
    eventually(view.target_keys, ["1", "2", "1,2"])
    assert view.droplet("1").points_along("red", (0, 0, 1), elevation=0)
    x, y, radius = view.place("2")
    view.point_at(x, y - radius / 2)
    expect(view.root.locator(".dw-tooltip b").last).to_contain_text("−0.5")

    view = lab.show("dw.DropsWidget('I1z I2z')").tab("Rotation")
    expect(view.control("Connected correlations")).to_have_count(0)


def test_small_cells_are_shades_and_hovering_shows_the_droplet(exported):
    view = exported(dw.DropsWidget(" + ".join(f"Z{k} Z{k + 1}" for k in range(1, 30))))
    cell = view.droplet("7,8")
    assert cell.share("yellow") > 0.5
    assert cell.share("red") == 0
    view.page.mouse.move(*view.centre("7,8"))
    expect(view.root.locator(".dw-tooltip canvas")).to_be_visible()


def test_a_label_stays_close_to_an_empty_droplets_marker(exported):
    view = exported(dw.DropsWidget(dw.examples.inept()))
    x, y, _ = view.place("1,2")
    below = view.picture().rgb[round(y) + 8 :, round(x) - 20 : round(x) + 20]
    assert (below.max(axis=2) < 110).any(axis=1).argmax() in range(1, 25)


def test_a_sequences_diagram_and_its_slice_and_member_sliders(lab):
    system = "dw.SpinSystem(nuclei=['1H', '13C'])"
    run = f"{system}.run('I1z', '90y[1H], 180x[13C], grad 40').ensemble(b1=[1, 2])"
    view = lab.show(f"dw.DropsWidget({run}, frame=-1)").unfold()
    expect(view.root.locator(".dw-lane")).to_have_text(["¹H", "¹³C", "G"])
    narrow, wide = (bar.bounding_box() for bar in view.root.locator(".dw-pulse").all())
    assert wide["width"] == 2 * narrow["width"]
    assert wide["y"] > narrow["y"]
    view.control("Average of the ensemble").uncheck()
    view.control("Slice").fill("0.24")
    eventually(lambda: lab.value("[w.member, w.position]"), [0, 0.24])
    expect(view.root).to_contain_text("B₁ × 1, the slice at 0.24")
    assert view.droplet("1").points_along("red", (0, 1, 0))
    assert view.serious_violations() == []
    view.control("Average of the sample").check()
    eventually(lambda: view.droplet("1").share(), 0)


@pytest.mark.parametrize(
    ("code", "least"),
    [
        ("dw.DropsWidget(dw.SpinSystem([0] * 3).run('|000>', 'H[1], CNOT[1,2], CNOT[2,3]'))", 90),
        ("dw.examples.puzzle('INEPT')", 100),
        ("dw.examples.puzzle('GHZ')", 60),
    ],
)
def test_the_largest_droplet_has_room(lab, code, least):
    view = lab.show(code)
    view.picture()
    assert 2 * max(view.place(key)[2] for key in view.target_keys()) >= least
