"""A plugin for MyST-NB, which by itself leaves a widget blank unless its scripts and state load."""

import html
import json
from typing import Any

from .hosts import OWN_VIEW, WIDGET_VIEW

_UNTIL_LIVE = "<style>.dw-published:has(.dw-root)>img{display:none}</style>"


class Pictures:
    @staticmethod
    def handle_mime(renderer: Any, data: Any, inline: bool) -> list[Any] | None:
        from docutils import nodes

        if data.mime_type == OWN_VIEW:
            return []
        if data.mime_type != WIDGET_VIEW or data.cell_index is None or data.output_index is None:
            return None
        outputs = renderer.renderer.nb_client.code_cell_outputs(data.cell_index)[1]
        found = [o["data"] for o in outputs if o.get("data", {}).get(WIDGET_VIEW) == data.content]
        if not found or not {OWN_VIEW, "image/png"} <= found[0].keys():
            return None
        png, words = (html.escape(found[0].get(key, "")) for key in ("image/png", "text/plain"))
        view = json.dumps(data.content).replace("<", "\\u003c")
        image = f'<img src="data:image/png;base64,{png}" alt="{words}">'
        script = f'<script type="{WIDGET_VIEW}">{view}</script>'
        text = f'<div class="dw-published">{_UNTIL_LIVE}{image}{script}</div>'
        return [nodes.raw(text=text, format="html")]
