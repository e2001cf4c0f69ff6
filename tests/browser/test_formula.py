"""The formula and the matrix follow the sliders, and light up with the picture."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect
from support.truth import close, random_operator

import dropswidget as dw

CLIPBOARD = "navigator.clipboard.writeText = async text => { window.copied = text; };"


def copied(view, kind):
    view.root.locator(".dw-line").hover()
    view.button(f"Copy as {kind}").click()
    return view.page.evaluate("window.copied")


def element(view, row, column, count):
    """Points at an element of the matrix, and gives the value that is shown for it."""
    box = view.root.locator(".dw-matrices canvas").bounding_box()
    cell = (box["width"] - 16 - 7 * 2 - 7 * (count == 8)) / count
    right, bottom = box["x"] + box["width"], box["y"] + box["height"]
    view.page.mouse.move(right - (count - column - 0.5) * cell, bottom - (count - row - 0.5) * cell)
    text = view.root.locator(".dw-matrices [role=status]").inner_text().partition("= ")[2]
    return complex(re.sub(r"[() ]", "", text).replace("−", "-").replace("i", "j"))


@pytest.mark.parametrize(
    ("notation", "dims"), [("pauli", [2] * 3), ("spin", [3, 2]), ("ket", [2, 3])]
)
def test_the_formula_and_the_matrix_are_those_of_the_turned_frame(exported, rng, notation, dims):
    frames = [random_operator(rng, dims) for _ in range(2)]
    frames = [m[0] / np.linalg.norm(m[0]) for m in frames] if notation == "ket" else frames
    widget = dw.DropsWidget(frames, dims=dims, notation=notation, rotate_x=30, rotate_y=-70)
    view = exported(widget, CLIPBOARD)
    view.button("Next frame").click()
    view.control("Rotation about z").fill("50")
    widget.frame, widget.rotate_z = 1, 50
    truth = widget.drops.to_matrix()
    close(dw.operator(copied(view, "text"), dims=dims), truth, 1e-4)
    close(dw.operator(copied(view, "LaTeX"), dims=dims), truth, 1e-2)
    view.tab("Matrix")
    for row, column in ((0, 0), (1, 4), (5, 2)):
        close(element(view, row, column, len(truth)), truth[row, column], 0.01)


def test_a_droplet_and_its_terms_light_each_other(exported):
    widget = dw.DropsWidget({"<b>$x$": "I1z + 4 I1x I2y I3z"})
    view = exported(widget)
    line = view.root.locator(".dw-line")
    expect(line).to_contain_text("<b>$x$: I1z + 4 I1xI2yI3z")
    view.target("1").focus()
    expect(line.locator(".dw-lit")).to_have_text(["I1z"])
    view.target("1").blur()
    before = {key: view.droplet(key) for key in ("1", "1,2,3 tau4")}
    line.locator(".dw-term").nth(1).hover()
    changes = [abs(view.droplet(key).rgb - old.rgb).mean() for key, old in before.items()]
    assert changes[1] > 5 > 5 * changes[0]
    view.target("1,2,3 tau4").press("Enter")
    own = view.control("Selected").locator(".dw-terms-of").inner_text()
    text = re.sub(r"(?<=[xyz])I", " I", own.replace("−", "-"))
    triple = dw.operator("I1x I2y I3z + I1y I2z I3x + I1z I2x I3y")
    odd = dw.operator("I1y I2x I3z + I1x I2z I3y + I1z I2y I3x")
    close(dw.operator(" ".join(text.split())), 4 * (triple - odd) / 6, 1e-3)


def test_the_line_says_how_much_is_left(exported):
    text = "Id + 3 I1z + " + " + ".join(f"2 I{k}{a}" for k in (2, 3, 4) for a in "xyz")
    view = exported(dw.DropsWidget(text), viewport={"width": 380, "height": 700})
    line = view.root.locator(".dw-line")
    expect(line).to_contain_text("3 I1z")
    shown, words = line.locator(".dw-term").count(), line.locator(".dw-rest").inner_text()
    assert words == f"+ {11 - shown} more ({round(100 * 4 * (11 - shown) / 45)}%)"
