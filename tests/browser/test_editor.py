"""Building sequences, and answering homework, in a real JupyterLab."""

import pytest
from playwright.sync_api import expect
from support.lab import SETUP, eventually

RUN = "dw.DropsWidget(dw.SpinSystem([0, 0], {(1, 2): 10}).run('I1z', %r))"
TEXT = "w.run.to_text()"
WATCH_TIME = """root => {
    window.seen = new Set();
    const cursor = () => root.querySelector(".dw-diagram .dw-cursor").style.left;
    new MutationObserver(() => seen.add(parseFloat(cursor())))
        .observe(root, {subtree: true, attributes: true});
}"""


@pytest.fixture(scope="module", autouse=True)
def _laptop(lab):
    lab.page.set_viewport_size({"width": 1440, "height": 790})
    lab.page.context.grant_permissions(["clipboard-read", "clipboard-write"])


def press(view, *names):
    for name in names:
        view.button(name).click()


def middle(element):
    element.scroll_into_view_if_needed()
    box = element.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def step(view, index):
    return middle(view.root.locator(".dw-step").nth(index))


def pasted(lab):
    return lab.page.evaluate("navigator.clipboard.readText()")


def test_inept_is_solved_with_clicks_alone(lab):
    view = lab.show("dw.examples.puzzle('INEPT')")
    press(view, "Add 90° x", "On ¹H", "Add 1/(4J)", "Add 180° x", "Add 1/(4J)")
    press(view, "Add 90° y", "On ¹H", "Add 90° −x", "On ¹³C", "Check")
    expect(view.root).to_contain_text("the sign is wrong")
    press(view, "Delete step", "Add 90° x", "On ¹³C", "Check")
    expect(view.root).to_contain_text("Correct.")
    expect(view.root.locator(".dw-usage")).to_have_text("4 of 4 pulses3.571 ms of 3.571 ms")
    press(view, "Copy")
    expect(view.root).to_contain_text("Copied.")
    assert lab.execute(pasted(lab), "dw.examples.puzzle('INEPT').require(puzzle_12).correct")
    assert view.root.bounding_box()["height"] <= 560
    assert view.serious_violations() == []


def test_markup_in_typed_text_stays_text(lab):
    text = "<img src=x onerror=window.broken=1>"
    view = lab.show(RUN % "90x").tab("Text")
    for box in view.root.locator(".dw-panel").get_by_role("textbox").all():
        box.fill(text)
        box.press("Enter")
        expect(view.root).to_contain_text("<img src=x")
    assert lab.page.evaluate("window.broken") is None
    expect(view.root.locator("img")).to_have_count(0)
    assert lab.value(TEXT) == "90x"


def test_a_bell_state_is_built_with_clicks_alone(lab):
    view = lab.show("dw.examples.puzzle('A Bell state')")
    expect(view.button("Add 90° x")).to_have_count(0)
    press(view, "Add H", "On 2", "Add CNOT", "Control 2", "Check")
    expect(view.root).to_contain_text("Correct.")
    expect(view.control("For your cell")).to_have_value('puzzle_17 = "H[2], CNOT[2,1]"')


def test_a_new_step_plays_once_and_the_droplets_follow(lab):
    view = lab.show(RUN % "180x").unfold()
    view.root.evaluate(WATCH_TIME)
    press(view, "Add 90° y")
    eventually(
        lambda: lab.value("[w.frame, w.playing, w.drops.to_text(digits=3)]"), [48, False, "-I1x"]
    )
    eventually(lambda: lab.page.evaluate("seen.has(100)"), True)
    assert [at for at in lab.page.evaluate("[...seen]") if 50 < at < 100]
    before = view.picture()
    lab.execute("w.steps = '180x, 90-y'")
    expect(view.control("Step")).to_contain_text("90° −y")
    assert view.picture().difference(before) > 0.01


def test_the_mouse_moves_steps_and_drags_numbers(lab):
    view, mouse = lab.show(RUN % "90x, 1ms, 90y").unfold(), lab.page.mouse
    mouse.move(*step(view, 0))
    mouse.down()
    mouse.move(*step(view, 2), steps=4)
    mouse.up()
    eventually(lambda: lab.value(TEXT), "1ms, 90y, 90x")
    mouse.click(*step(view, 1))
    expect(view.control("Phase, exact")).to_have_value("y")
    x, y = middle(view.control("Angle"))
    mouse.move(x + 10, y)
    mouse.down()
    mouse.move(x + 300, y, steps=12)
    mouse.up()
    eventually(lambda: lab.value(TEXT), "1ms, 360y, 90x")
    press(view, "Undo")
    eventually(lambda: lab.value(TEXT), "1ms, 90y, 90x")


def test_the_keyboard_does_it_all(lab):
    view, keys = lab.show(RUN % "90x, 1ms").unfold(), lab.page.keyboard
    view.root.locator(".dw-diagram").focus()
    keys.press("ArrowRight")
    for key in ("Shift+ArrowRight", "Control+d", "Control+d", "Delete", "Control+z", "Control+y"):
        keys.press(key)
    eventually(lambda: lab.value(TEXT), "1ms, 90x, 90x")
    view.button("Add 1/(4J)").press("Enter")
    expect(view.control("Length, exact")).to_have_value("25")
    for typed, result in (("7", "7ms"), ("1/J", "100ms"), ("soon", "100ms")):
        view.control("Length, exact").fill(typed)
        keys.press("Enter")
        eventually(lambda: lab.value(TEXT), f"1ms, 90x, 90x, {result}")
    expect(view.root.get_by_role("alert").filter(has_text="is no time")).to_be_visible()
    assert lab.page.locator(".jp-Cell").count() == 1


def test_touch(notebook):
    lab = notebook("", has_touch=True, viewport={"width": 760, "height": 1200})
    view = lab.show(RUN % "")
    for name in ("Add 90° x", "On 2", "Add 1/(2J)"):
        view.button(name).tap()
    expect(view.root.locator(".dw-step")).to_have_count(2)
    (start, y), (stop, _) = step(view, 1), step(view, 0)
    session = lab.page.context.new_cdp_session(lab.page)
    for kind, x in [("Start", start), ("Move", start - 30), ("Move", stop), ("End", None)]:
        points = [] if x is None else [{"x": x, "y": y}]
        session.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    eventually(lambda: lab.value(TEXT), "50ms, 90x[2]")


def test_no_click_is_lost_while_the_kernel_is_busy(lab):
    view = lab.show(RUN % "")
    lab.execute("import time\nw.observe(lambda _: time.sleep(0.4), 'steps')")
    press(view, "Add 90° x", "Add 90° y", "Add 180° x", "Add 90° x")
    eventually(lambda: lab.value(TEXT), "90x, 90y, 180x, 90x")


def test_the_text_tab_and_copy_as_python(lab):
    view = lab.show(RUN % "90x").tab("Text")
    for label, text in (("Sequence", "90y → 50 ms"), ("Start", "I1z + <b>")):
        view.control(label).fill(text)
        view.control(label).press("Enter")
    expect(view.control("Sequence")).to_have_value("90y, 1/(2J)")
    expect(view.root.locator(".dw-refusal code")).to_have_text("I1z + <b>")
    expect(view.root.locator(".dw-refusal mark")).to_have_text("<")
    view.control("Start").fill("I2z")
    view.control("Start").blur()
    expect(view.root.locator(".dw-refusal code")).to_have_count(0)
    view.control("Time").press("End")
    press(view, "Copy as Python")
    expect(view.root).to_contain_text("Copied.")
    assert view.serious_violations() == []
    assert lab.execute(f"del w\n{pasted(lab)}", "w.drops.to_text(digits=3)") == "2*I1z*I2y"


def test_a_plain_operator_is_typed(lab):
    lab.execute(SETUP)
    view = lab.show("dw.DropsWidget(np.eye(2))").tab("Text")
    view.control("Operator").fill("2 I1x I2z")
    view.control("Operator").press("Enter")
    eventually(lambda: lab.value("str(w.operator)"), "2 I1x I2z")
    expect(view.target("1,2")).to_be_attached()
