"""A view is not lost when its page stalls, or when its host changes."""

from playwright.sync_api import expect
from support.lab import SETUP
from support.views import View

# anywidget gives up after 2 s, if its timer wins a race with the module. Here it always wins.
STALL = """
const [create, timeout] = [URL.createObjectURL, AbortSignal.timeout];
AbortSignal.timeout = (ms) => {
  if (ms !== 2000 || !window.stall) return timeout.call(AbortSignal, ms);
  const timer = new AbortController();
  queueMicrotask(() => timer.abort());
  return timer.signal;
};
URL.createObjectURL = (blob) => {
  const end = performance.now() + (blob.type === "text/javascript" ? (window.stall ?? 0) : 0);
  while (performance.now() < end);
  return create(blob);
};
"""


LISTEN = """
lost = []
def listened(widget):
    widget.on_msg(lambda _, message, __: lost.extend([message] if "lost" in message else []))
    return widget
"""


def test_twenty_stalls_in_a_row_lose_no_view(notebook):
    lab = notebook("", script=STALL)
    lab.page.evaluate("window.stall = 50")
    widget = "listened(dw.DropsWidget('I1y', height=150, preview=False))"
    lab.run(f"{SETUP}{LISTEN}widgets = [{widget} for _ in range(20)]\ndisplay(*widgets)")
    expect(lab.page.locator(".dw-root")).to_have_count(20, timeout=60_000)
    assert lab.value("len(lost)") == 20
    view = View(lab.page)
    view.unfold().control("Basis").select_option("multipole")
    expect(view.root).to_contain_text("spin ½, multipole")
    lab.execute("widgets[0].operator = 'I1z'; widgets[0].basis = 'lisa'")
    assert view.droplet("1").points_along("red", (0, 0, 1))


def test_a_stall_during_a_reload_leaves_the_view_live(notebook):
    lab = notebook("", script=STALL)
    lab.run(f"{SETUP}{LISTEN}w = listened(dw.DropsWidget('I1y'))\nw")
    View(lab.page)
    assert lab.value("lost") == []
    lab.command("docmanager:save")
    lab.page.add_init_script("window.stall = 100")
    lab.page.reload()
    lab.wait_for_kernel()
    view = View(lab.page)
    lab.execute("w.title = 'After the stall'")
    expect(view.root).to_contain_text("After the stall")
    assert lab.value("len(lost)") == 1


def test_a_manager_that_the_extension_cannot_use_is_left_to_jupyter(notebook):
    lab = notebook("")
    lab.show("dw.DropsWidget('I1z')")
    lab.page.evaluate(
        """async () => { const [{ id, manager }] = dropswidgetKnown.widgets;
            const whole = (await manager.get_model(id)).widget_manager;
            Object.defineProperty(whole, "rendermime", { value: undefined }); }"""
    )
    lab.run("dw.DropsWidget('I1y', title='Still live')")
    expect(lab.page.locator(".dw-root")).to_contain_text("Still live")
