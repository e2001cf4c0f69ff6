"""The chart beside the picture, on exported pages."""

import numpy as np
import pytest
from matplotlib import pyplot
from playwright.sync_api import expect
from support.lab import eventually
from support.pixels import Picture

import dropswidget as dw

TIMES = np.linspace(0, 4, 101)
LAPTOP = {"viewport": {"width": 1280, "height": 790}}
LETTERING = """window.lettered = new Set();
const write = CanvasRenderingContext2D.prototype.fillText;
CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) {
    if (text && this.canvas.closest(".dw-canvas")) lettered.add(text);
    write.call(this, text, ...rest);
};"""


def nutation(**options):
    """⟨σz⟩ is cos(πt) for spin 1, and -1 for spin 2."""
    return dw.DropsWidget(dw.evolve("|01>", "pi I1x", TIMES), curves="polarization", **options)


def in_plot(view, share, height=0.5):
    plot = view.root.locator(".dw-plot").first
    plot.scroll_into_view_if_needed()
    box = plot.bounding_box()
    return box["x"] + share * box["width"], box["y"] + (1 - height) * box["height"]


def edges(box):
    return box["x"], box["x"] + box["width"]


def test_the_curve_its_values_and_the_slider_share_one_axis(exported):
    view = exported(nutation(), **LAPTOP)
    x, y = view.chart().heights("0072b2")
    assert abs(2.2 * y - 1.1 - np.cos(4 * np.pi * x)).max() < 0.06
    plot, slider = view.root.locator(".dw-plot").bounding_box(), view.control("Time").bounding_box()
    canvas = view.canvas.bounding_box()
    assert plot["x"] > canvas["x"] + canvas["width"]
    assert plot["height"] > 250
    assert (slider["x"] + 8, slider["width"] - 16) == pytest.approx((plot["x"], plot["width"]))
    view.page.mouse.click(*in_plot(view, 0.2))
    expect(view.root.locator(".dw-time")).to_have_text("t = 0.8")
    expect(view.root.locator(".dw-reading")).to_have_text(["−0.809", "−1.000"])

    view.button("⟨σz⟩ of spin 1").click()
    eventually(lambda: len(view.chart().heights("0072b2")[0]), 0)
    view.button("⟨σz⟩ of spin 1").click()
    view.page.mouse.move(*in_plot(view, 0.25))
    view.page.mouse.down()
    view.page.mouse.move(*in_plot(view, 0.5), steps=3)
    view.page.mouse.up()
    x, y = view.chart().heights("0072b2")
    assert abs(2.2 * y - 1.1 + np.cos(np.pi * x)).max() < 0.06
    view.control("Time").fill("100")
    expect(view.root.locator(".dw-time")).to_have_text("t = 2")
    assert view.serious_violations() == []
    view.button("Reset zoom").click()
    expect(view.control("Time")).to_have_value("50")

    view.unfold()
    expect(view.root.locator(".dw-plot")).to_have_count(0)
    assert view.canvas.bounding_box() == canvas
    expect(view.control("Rotation about x")).to_be_visible()


def test_by_touch_below_the_picture_in_the_dark(exported):
    phone = {"viewport": {"width": 680, "height": 1000}, "has_touch": True, "color_scheme": "dark"}
    view = exported(nutation(), **phone)
    canvas = view.canvas.bounding_box()
    assert in_plot(view, 0, 1)[1] > canvas["y"] + canvas["height"]
    assert len(view.chart().heights("5aaef0")[0]) > 400
    view.page.touchscreen.tap(*in_plot(view, 0.75))
    expect(view.root.locator(".dw-time")).to_have_text("t = 3")
    session = view.page.context.new_cdp_session(view.page)
    for kind, share in [("Start", 0.5), ("Move", 0.6), ("Move", 1), ("End", None)]:
        points = [] if share is None else [dict(zip("xy", in_plot(view, share), strict=True))]
        session.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    expect(view.button("Reset zoom")).to_be_visible()
    assert float(view.control("Time").input_value()) == pytest.approx(50, abs=1)


def test_a_heat_map_by_keyboard_and_no_lost_peak(exported):
    kets = np.zeros((3000, 2**9))
    kets[:, 0] = 1
    kets[1234] = np.eye(2**9)[0b001000000]
    widget = dw.DropsWidget(kets, times=range(3000), curves="polarization", max_linearity=1)
    view = exported(widget, **LAPTOP)
    chart = view.chart()
    rows, columns = np.nonzero(chart.rgb[..., 2] > chart.rgb[..., 0] + 60)
    assert columns.mean() / chart.width == pytest.approx(1234 / 3000, abs=0.01)
    assert 1 - rows.mean() / chart.height == pytest.approx(2.5 / 9, abs=0.02)
    view.root.locator(".dw-plot").focus()
    for key in ("ArrowUp", "ArrowUp", "End", "+"):
        view.page.keyboard.press(key)
    expect(view.root.locator(".dw-reading")).to_have_text("3: 1.000")
    expect(view.root.locator(".dw-time")).to_have_text("t = 2999")
    expect(view.button("Reset zoom")).to_be_visible()
    view.page.keyboard.press("0")
    expect(view.button("Reset zoom")).to_be_hidden()


def test_a_diagram_and_its_curves_zoom_together(exported):
    view = exported(dw.DropsWidget(dw.examples.inept(), frame=-1), **LAPTOP)
    plot, last = view.root.locator(".dw-plot"), view.root.locator(".dw-step").last
    assert edges(view.root.locator(".dw-diagram").bounding_box()) == edges(plot.bounding_box())
    width = last.bounding_box()["width"]
    plot.press("+")
    eventually(lambda: round(last.bounding_box()["width"] / width, 1), 2)
    assert edges(last.bounding_box())[1] == pytest.approx(edges(plot.bounding_box())[1], abs=1)


def test_the_browser_a_figure_and_the_saved_png_have_the_same_chart(exported):
    widget = nutation(frame=30)
    widget.set_state({"_window": [0.1, 0.35], "_hidden": ["⟨σz⟩ of spin 2"]})
    view = exported(widget, LETTERING, **LAPTOP)
    expect(view.root.locator(".dw-reading").first).to_have_text("−0.809")
    figure = widget.plot(caption=False, legend=False).figure
    printed = {text.get_text() for text in figure.axes[0].texts}
    pyplot.close(figure)
    view.chart()
    ticks = set(view.page.evaluate("[...lettered]"))
    assert {"0.4", "1.4", "−1", "t"} <= ticks
    assert printed - {"Id", "{1}", "{2}", "{1,2}"} == ticks | {
        "Each subsystem",
        "⟨σz⟩ of spin 1:",
        "−0.809",
    }
    with view.page.expect_download() as download:
        view.button("Save PNG").click()
    x, _ = Picture(download.value.path().read_bytes()).heights("0072b2")
    assert np.count_nonzero(x > 0.6) > 900


def test_a_result_without_states_is_a_chart_and_one_line(exported, qutip):
    e_ops = {"<b>z</b>": qutip.sigmaz()}
    result = qutip.sesolve(np.pi / 2 * qutip.sigmax(), qutip.basis(2, 0), TIMES, e_ops=e_ops)
    view = exported(dw.DropsWidget(result), color_scheme="dark", **LAPTOP)
    x, y = view.chart().heights("5aaef0")
    assert abs(2.2 * y - 1.1 - np.cos(4 * np.pi * x)).max() < 0.06
    expect(view.canvas).to_be_hidden()
    expect(view.root.locator(".dw-curve")).to_have_text(["<b>z</b>"])
    expect(view.root).to_contain_text('options={"store_states": True}')
    assert view.serious_violations() == []
