"""Read and operate one view in a page."""

import base64
from pathlib import Path

from .pixels import Picture

AXE = Path(__file__).parents[2] / "js" / "node_modules" / "axe-core" / "axe.min.js"
DRAWN = ".dw-targets button[style], :scope[data-bare] .dw-canvas canvas"
_UNCHANGED = """canvas => new Promise(done => {
    let [last, calm] = ["", 0];
    const look = () => {
        const now = canvas.toDataURL();
        calm = now === last && canvas.width !== 300 ? calm + 1 : 0;
        last = now;
        calm >= 3 ? done(now) : setTimeout(() => requestAnimationFrame(look), 90);
    };
    look();
})"""


class View:
    def __init__(self, page, index=0):
        self.page = page
        self.root = page.locator(".dw-root").nth(index)
        self.canvas = self.root.locator("canvas[role=img]")
        self.root.locator(DRAWN).first.wait_for(state="attached", timeout=60_000)

    def picture(self):
        """The canvas once it has come to rest."""
        return Picture(base64.b64decode(self.canvas.evaluate(_UNCHANGED).partition(",")[2]))

    def chart(self, strip=0):
        """The plotting area of one strip."""
        return Picture(self.root.locator(".dw-plot").nth(strip).screenshot())

    def target(self, key, panel=0):
        return self.root.locator(f'.dw-targets button[data-key="{key}"]').nth(panel)

    def place(self, key, panel=0):
        """The centre and the largest radius of a droplet, in CSS pixels of the canvas."""
        box, canvas = self.target(key, panel).bounding_box(), self.canvas.bounding_box()
        radius = box["width"] / 2
        return box["x"] - canvas["x"] + radius, box["y"] - canvas["y"] + radius, radius

    def droplet(self, key, panel=0):
        picture = self.picture()
        density = picture.width / self.canvas.bounding_box()["width"]
        return picture.around(*(length * density for length in self.place(key, panel)))

    def control(self, name):
        return self.root.get_by_label(name, exact=True)

    def button(self, name):
        return self.root.get_by_role("button", name=name, exact=True)

    def unfold(self):
        if self.button("Controls").get_attribute("aria-expanded") != "true":
            self.button("Controls").click()
        return self

    def tab(self, name):
        self.unfold().root.get_by_role("tab", name=name, exact=True).click()
        return self

    def centre(self, key):
        """Of a target, in the page."""
        self.canvas.scroll_into_view_if_needed()
        box = self.target(key).bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def click(self, key):
        self.page.mouse.click(*self.centre(key))

    def target_keys(self):
        return self.root.locator(".dw-targets button").evaluate_all(
            "buttons => buttons.map(button => button.dataset.key)"
        )

    def serious_violations(self):
        self.page.evaluate(AXE.read_text())
        found = self.root.evaluate("root => axe.run(root)")["violations"]
        serious = [rule for rule in found if rule["impact"] in ("serious", "critical")]
        return [(rule["id"], rule["nodes"][0]["html"]) for rule in serious]

    def point_at(self, x, y):
        self.canvas.scroll_into_view_if_needed()
        box = self.canvas.bounding_box()
        self.page.mouse.move(box["x"] + x, box["y"] + y)
        return box["x"] + x, box["y"] + y

    def drag(self, dx, dy):
        x, y = self.point_at(150, 100)
        self.page.mouse.down()
        self.page.mouse.move(x + dx, y + dy, steps=4)
        self.page.mouse.up()
