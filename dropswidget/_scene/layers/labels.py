"""The names of droplets, groups and operators, and the discs that stand for spins."""

from collections.abc import Iterator
from dataclasses import replace

from ..geometry import LABEL_PIXELS
from ..marks import DotMark, Mark, TextMark
from ..scene import Scene

_MOST_FOLLOWING = 80
"""With more droplets, labels stay where the layout has put them."""


def marks(scene: Scene) -> Iterator[Mark]:
    layout, size = scene.layout, scene.layout.label_size
    plain = TextMark(text="", size=(size, 0, 15))
    by_role = {
        "label": plain,
        "heading": replace(plain, colour="muted", align="left"),
        "node": replace(plain, size=(0.85 * size, 0, 13)),
        "title": replace(plain, size=(size, 13, 15), style="bold"),
        "note": replace(plain, size=(size, 8, 11), colour="muted"),
        "axis": replace(plain, size=(size, 9, 15), colour="muted"),
    }
    # Beads keep their size, and a trail stays where the lobe has been, so their labels stand still.
    is_steady = scene.has_beads or scene.options.trails
    can_follow = not is_steady and len(scene.glyphs) <= _MOST_FOLLOWING
    at_anchor: dict[str, tuple[int, ...]] = {}
    for index, glyph in enumerate(scene.glyphs if can_follow else []):
        if glyph.anchor:  # A pale droplet shares its place with another.
            at_anchor[glyph.anchor] = (*at_anchor.get(glyph.anchor, ()), index)
    for words, x, y, values in layout.readouts:
        yield TextMark(at=(x, y), text=words, size=(size, 9, 13), value=values)
    for text in layout.texts:
        at = (text.x, text.y)
        if text.role == "node":
            yield DotMark(at=at, radius=(0.4, 0, 15), colour="paper", edge="line")
        # No line runs through a box.
        is_boxed = any(a < text.x < c and b < text.y < d for a, b, c, d in layout.boxes)
        yield replace(
            by_role[text.role],
            at=at,
            text=text.text,
            room=text.room,
            halo=text.role == "label" and bool(layout.lines) and not is_boxed,
            follows=at_anchor.get(text.names, ()),
            gap=LABEL_PIXELS + text.slack if text.names else 0.0,
        )
