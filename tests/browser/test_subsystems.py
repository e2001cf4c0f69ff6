"""An oscillator's tile in the browser."""

import re

import numpy as np
import qutip
from playwright.sync_api import expect
from support.lab import eventually
from support.truth import close

import dropswidget as dw


def test_the_value_under_the_pointer_and_the_colours_are_qutips(exported):
    states = [qutip.displace(25, alpha) * qutip.fock(25, 1) for alpha in (0, 1 + 1.5j)]
    view = exported(dw.DropsWidget(states))
    view.button("Next frame").click()
    box, tooltip = view.target("Wigner function").bounding_box(), view.root.locator(".dw-tooltip")
    for right, down in ((0.65, 0.3), (0.5, 0.35), (0.7, 0.45)):
        view.page.mouse.move(box["x"] + right * box["width"], box["y"] + down * box["height"])
        text = tooltip.inner_text().replace("−", "-")
        value, x, p = map(float, re.findall(r"= (-?[\d.]+)", text))
        close(value, qutip.wigner(states[1], [x], [p])[0, 0], 1e-3)
    tile = view.droplet("Wigner function")
    assert abs(tile.angle("cyan") - np.degrees(np.arctan(1.5))) < 3


def test_one_click_changes_the_guess(lab):
    view = lab.show("dw.DropsWidget(np.eye(7)[2])")
    expect(view.root).to_contain_text("7 levels taken for an oscillator")
    view.button("Draw as spin").click()
    eventually(view.target_keys, ["1 all ranks"])
    assert lab.value("w.subsystems") == ["spin"]
    expect(view.button("Draw as oscillator")).to_be_visible()
