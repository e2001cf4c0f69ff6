"""Sliders for parameters, with and without a kernel."""

import numpy as np
from playwright.sync_api import expect
from support.lab import eventually

import dropswidget as dw

SLOW = """
import time
calls = []
def slow(a):
    calls.append(a)
    time.sleep(0.7)
    if a > 0.9:
        raise ValueError("<b>too far")
    return f"Iz + {a} Ix"
"""


def enter(box, text):
    box.fill(text)
    box.press("Enter")


def test_the_swept_parameter_and_another_go_both_ways(lab):
    view = lab.show("dw.DropsWidget('a cos θ Iz + Ix sin θ', parameters={'θ': (0, 3), 'a': 1})")
    enter(view.control("θ, exact"), "pi/3")
    eventually(lambda: lab.value("w.values"), {"θ": np.pi / 3, "a": 1})
    view.control("a").fill("200")
    expect(view.root.locator(".dw-sum")).to_have_text("0.866 I1x + I1z")
    assert lab.value("w.values") == {"θ": np.pi / 3, "a": 2}
    view.control("Time").fill("100")
    eventually(lambda: lab.value("w.values['θ']"), 3)
    lab.execute("w.values = {'a': 0.5, 'θ': 0}")
    expect(view.control("a")).to_have_value("50")
    expect(view.control("θ, exact")).to_have_value("0")
    assert view.serious_violations() == []


def test_a_slow_function_gets_only_the_latest_value_and_may_raise(lab):
    lab.execute(SLOW)
    view = lab.show("dw.DropsWidget(slow, parameters={'a': (0, 1)})")
    lab.execute("calls.clear()")
    view.control("a").evaluate("""async slider => {
        for (let value = 10; value <= 100; value += 10) {
            slider.value = value;
            slider.dispatchEvent(new Event("input"));
            await new Promise(done => setTimeout(done, 45));
        }
    }""")
    expect(view.root).to_have_attribute("aria-busy", "true")
    expect(view.root.locator(".dw-sum")).to_contain_text("0.5 I1x")
    calls = lab.value("calls")
    assert (calls[0], calls[-1]) == (0.05, 0.5)
    assert len(calls) <= 3
    view.control("a").fill("200")
    expect(view.root).to_contain_text("raised ValueError: <b>too far")
    expect(view.control("a")).to_have_value("100")
    expect(view.root).to_have_attribute("aria-busy", "false")
    expect(view.root.locator(".dw-sum")).to_contain_text("0.5 I1x")


def test_a_page_plays_one_parameter_and_keeps_the_others(exported):
    ranges = {"θ": (0, np.pi), "a": 0.25}
    view = exported(dw.DropsWidget("a (cos θ Iz + sin θ Iy)", parameters=ranges))
    enter(view.control("θ, exact"), "pi/2")
    assert view.droplet("1").points_along("red", (0, 1, 0))
    expect(view.control("a")).to_be_disabled()
    expect(view.control("a, exact")).to_have_value("0.25")
    expect(view.root).to_contain_text("These sliders need Python")
