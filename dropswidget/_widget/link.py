"""A view, kept in step with the browser."""

import base64
import uuid
from typing import Any

import anywidget
import traitlets

from .._export.bundle import viewer_source
from .._export.picture import preview_png
from .._view.encode import STYLE, to_wire
from .._view.view import View
from . import lifetime

_WIDGET_KEYWORDS = ("layout", "tooltip", "tabbable")


class LinkedView(View, anywidget.AnyWidget):
    _esm = traitlets.Unicode().tag(sync=True)
    _uid = traitlets.Unicode().tag(sync=True)
    _style = traitlets.Any(STYLE).tag(sync=True)
    _scene = traitlets.Any().tag(sync=True)
    _turned = traitlets.Any().tag(sync=True)
    """The scene after a rotation that the browser cannot do itself."""
    _controls = traitlets.Any().tag(sync=True)
    _ticket = traitlets.Any().tag(sync=True)
    """Comes with each change that needs the kernel, and goes back in the reply."""
    _reply = traitlets.Any().tag(sync=True)
    _epoch = traitlets.Int().tag(sync=True)
    """Counts Python's changes to the clock, which win over frames that were still on their way."""
    _played = traitlets.Any().tag(sync=True)
    """Comes with each frame from the browser, and starts with the epoch that it knew."""

    def _connect(self, options: dict[str, Any]) -> None:
        """Open the comm. Only now, so that bad input leaves no half-made widget behind."""
        super().__init__(_esm=viewer_source(), _uid=uuid.uuid4().hex, **options)
        lifetime.note_made(
            self, sum(panel.drops._values.size for panel in self._now.content.panels)
        )

    @staticmethod
    def _widget_options(options: dict[str, Any]) -> dict[str, Any]:
        return {name: options.pop(name) for name in _WIDGET_KEYWORDS if name in options}

    def _adopt(self, content: Any, **stated: Any) -> None:
        with self._lock, self.hold_sync():
            super()._adopt(content, **stated)

    def _refresh(self, *, rebuilt: bool) -> None:
        with self.hold_sync():
            super()._refresh(rebuilt=rebuilt)
            if rebuilt:
                self._scene = to_wire(
                    self._now.scene, with_terms=self.show_terms, rigid=self._is_rigid
                )
                self._controls = self._offers()
                self._reply = self._reply and self._reply | {"problem": ""}
            turned = self._turned_scene
            self._turned = turned and to_wire(turned, with_terms=self.show_terms, rigid=False)

    @traitlets.observe("frame", "playing", "_scene")
    def _outdate_frames(self, change: Any) -> None:
        if not self._property_lock:
            self._epoch += 1

    def set_state(self, sync_data: Any) -> None:
        """Take a message from the browser: all of it, or none."""
        if not isinstance(sync_data, dict) or self._current is None:
            return
        writable = self.trait_names(setting=True, sync=True)
        changes = {name: value for name, value in sync_data.items() if name in writable}
        seen = sync_data.get("_played")
        with self._lock, self.hold_sync():
            outdated = isinstance(seen, list) and seen[:1] != [self._epoch]
            problem = self._apply(
                {k: v for k, v in changes.items() if k != "frame" or not outdated}
            )
            ours = sync_data.keys() & set(self.keys) - {*writable, "_ticket", "_played"}
            self._states_to_send.update(ours, changes if problem or outdated else ())
            if isinstance(sync_data.get("_ticket"), int | float):
                self._reply = {"ticket": sync_data["_ticket"], "problem": problem}

    def _apply(self, changes: dict[str, Any]) -> str:
        """Returns why the changes were refused, or nothing."""
        # These may have been chosen in a picture that has changed since, which spoils nothing else.
        pointers = {name: changes.pop(name) for name in ("frame", "selected") if name in changes}
        try:
            for name, value in pointers.items():
                self._checked(name, value)
            super().set_state(changes)
        except traitlets.TraitError as error:
            return str(error)
        for name, value in pointers.items():
            try:
                super().set_state({name: value})
            except traitlets.TraitError:
                self._states_to_send.add(name)
        return ""

    def close(self) -> None:
        """Remove the widget from the page, and free its arrays."""
        was_open = self._trait_values.get("comm") is not None
        super().close()
        if was_open:
            self.layout.close()
        self._current = self._proposed = self._turned_scene = None
        self._trait_values.update(_scene=None, _turned=None, operator=None)

    def __repr__(self) -> str:
        if self._current is None:
            return f"<{type(self).__name__}: closed>"
        frames = self._now.content.frames
        words = [self.title, self._visible.caption, f"{frames} frames" * (frames > 1)]
        return f"<{type(self).__name__}: {'; '.join(filter(None, words))}>"

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        lifetime.note_shown(self)
        data, metadata = super()._repr_mimebundle_(**kwargs) or ({}, {})
        data["text/plain"] = repr(self)
        if self.preview:
            png = preview_png(self._visible, self._look)
            data["image/png"] = base64.b64encode(png).decode("ascii")
        return data, metadata
