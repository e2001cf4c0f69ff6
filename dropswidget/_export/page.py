"""One HTML file that holds the viewer and a view's state."""

import base64
import html
import json
from typing import Any

from .._view.encode import STYLE, to_wire
from .._view.offers import offers
from .._view.view import Snapshot
from .bundle import built
from .stills.inline import inline_svg
from .stills.picture import preview

_SMALL_SERIES = 250_000
"""Up to this many coefficients, a page carries the terms panel even if it is closed."""

_TEMPLATE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<style>
:root{{color-scheme:light dark}}body{{margin:12px}}
main>div{{margin:auto}}
figure{{margin:auto;width:fit-content;max-width:100%;font-family:sans-serif}}
figure>svg{{max-width:100%}}h1{{position:absolute;clip-path:inset(50%)}}
</style>
</head>
<body>
<main id="view"><h1>{title}</h1>
<figure id="picture">{picture}
<figcaption>A still picture. The live view needs scripts to be allowed.</figcaption></figure>
</main>
<script type="application/json" id="state">{state}</script>
<script type="text/plain" id="viewer">{viewer}</script>
<script type="module">{start}</script>
</body>
</html>
"""


def _encoded(value: Any) -> dict[str, str]:
    return {"$bytes": base64.b64encode(value).decode("ascii")}


def page_of(view: Snapshot) -> str:
    scene = view.scene
    size = sum(panel.drops.values.size for panel in scene.panels)
    with_terms = view.settings["show_terms"] or size <= _SMALL_SERIES
    state = view.settings | {
        "_scene": to_wire(scene, with_terms=with_terms, rigid=view.is_rigid),
        "_controls": offers(view.draft.content, view.draft.settings),
        "_sliders": view.sliders,
        "_style": STYLE,
        "_offline": True,
    }
    # With no "<" left, neither "</script>" nor "<!--" in a title can end the element.
    text = json.dumps(state, default=_encoded, separators=(",", ":")).replace("<", "\\u003c")
    title = html.escape(view.look.title or scene.caption or "Expectation values")
    return _TEMPLATE.format(
        title=title,
        state=text,
        viewer=built("viewer.txt"),
        start=built("page.js"),
        picture=inline_svg(preview(scene, view.look), scene.caption),
    )
