"""Known ways for notebook widgets to fail."""

from playwright.sync_api import expect
from support.lab import PANEL, SETUP, eventually
from support.views import View

import dropswidget as dw

WATCH_CONTEXTS = """window.contexts = [];
const get = HTMLCanvasElement.prototype.getContext;
HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
    if (kind === "webgl2" && window.refusals-- > 0) return null;
    const context = get.call(this, kind, ...rest);
    if (kind === "webgl2" && !contexts.includes(context)) contexts.push(context);
    return context;
};"""


def test_fifty_widgets_share_one_context(notebook):
    lab = notebook("", script=WATCH_CONTEXTS)
    lab.run(
        f"{SETUP}\nfor n in range(50): display(dw.DropsWidget('I1z', preview=False, height=130))"
    )
    expect(lab.page.locator(".dw-root")).to_have_count(50, timeout=120_000)
    for index in (49, 16, 0):
        assert View(lab.page, index).droplet("1").points_along("red", (0, 0, 1))
    pictures = lab.page.locator(".dw-stage > canvas").evaluate_all(
        "all => all.map(c => c.toDataURL().length)"
    )
    assert min(pictures) > 0.7 * max(pictures)
    assert lab.page.evaluate("contexts.length") == 1


def test_a_lost_context_is_replaced(exported):
    view = exported(dw.DropsWidget("I1z"), WATCH_CONTEXTS)
    view.page.evaluate("contexts[0].getExtension('WEBGL_lose_context').loseContext()")
    view.control("Rotation about x").fill("90")
    assert view.droplet("1").points_along("red", (0, -1, 0))
    assert view.page.evaluate("contexts.length") == 2


def test_a_failed_attempt_to_restore_webgl_is_not_final(exported):
    view = exported(dw.DropsWidget("I1z"), WATCH_CONTEXTS)
    view.page.evaluate("refusals = 2; contexts[0].getExtension('WEBGL_lose_context').loseContext()")
    expect(view.root).to_contain_text("WebGL is not available")
    expect(view.root).not_to_contain_text("WebGL is not available")
    assert view.page.evaluate("contexts.length") == 2


def test_a_hidden_view_comes_back(exported):
    view = exported(dw.DropsWidget("I1z"))
    view.root.evaluate("root => root.style.display = 'none'")
    view.root.get_by_label("Rotation about x", exact=True).evaluate(
        "input => { input.value = 90; input.dispatchEvent(new Event('input')); }"
    )
    view.page.wait_for_timeout(300)
    view.root.evaluate("root => root.style.display = ''")
    assert view.droplet("1").points_along("red", (0, -1, 0))


def test_a_dark_editor_that_forces_a_white_background(exported):
    view = exported(dw.DropsWidget("I1z"), color_scheme="dark")
    view.page.evaluate("document.body.style.cssText = 'background: white; color: white'")
    expect(view.root).to_have_css("background-color", "rgb(255, 255, 255)")
    expect(view.root).to_have_css("color", "rgb(31, 35, 40)")


def test_playing_sends_few_messages_and_needs_no_kernel(tab):
    view = tab.show(
        "dw.DropsWidget(dw.evolve('I1z', 'I1x', np.linspace(0, np.pi, 2000)), loop=False, speed=4)"
    )
    tab.execute(
        "import time; seen = []; w.observe(lambda change: seen.append(time.time()), 'frame')"
    )
    view.button("Play").click()
    eventually(lambda: tab.value("w.frame"), 1999)
    assert tab.value("len(seen) <= 3 + 6 * (seen[-1] - seen[0])")

    tab.page.evaluate(f"{PANEL}.sessionContext.shutdown()")
    view.control("Rotation about x").fill("90")
    assert view.droplet("1").points_along("red", (0, 1, 0))
    view.unfold().control("Basis").select_option("multipole")
    expect(view.root).to_contain_text("Python has not answered")
    view.control("Time").press("Home")
    assert view.droplet("1").points_along("red", (0, -1, 0))


def test_a_restarted_kernel_leaves_the_view_usable(tab):
    view = tab.show("dw.DropsWidget('I1z')")
    tab.page.evaluate(f"{PANEL}.sessionContext.restartKernel()")
    tab.wait_for_kernel()
    expect(view.control("Basis")).to_be_disabled()
    view.control("Rotation about x").fill("90")
    assert view.droplet("1").points_along("red", (0, -1, 0))


def test_an_observers_exception_is_shown_as_that(tab):
    view = tab.show("dw.DropsWidget('I1z + I2z')")
    tab.execute("w.observe(lambda change: 1 / (change.new == 'lisa'), 'basis')")
    view.tab("Rotation").control("Basis").select_option("multipole")
    expect(view.root).to_contain_text("An observer of basis raised ZeroDivisionError")
    expect(view.root).to_contain_text("2 spins ½, multipole")
    tab.page.wait_for_timeout(2700)
    expect(view.root).not_to_contain_text("has not answered")
    view.control("Basis").select_option("lisa")
    expect(view.root).not_to_contain_text("observer")
