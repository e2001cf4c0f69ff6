"""A view, kept in step with the browser."""

import base64
import uuid
from functools import cached_property
from typing import Any

import anywidget
import traitlets

from .._export.bundle import viewer_source
from .._export.picture import preview_png
from .._view.encode import STYLE, to_wire
from .._view.view import View
from . import lifetime
from .protocol import Protocol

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
    _reply = traitlets.Any().tag(sync=True)
    _epoch = traitlets.Int().tag(sync=True)
    _played = traitlets.Any().tag(sync=True)

    _is_connected = False
    _operator: Any = None

    def _connect(self, options: dict[str, Any]) -> None:
        """Open the comm. Only now, so that bad input leaves no half-made widget behind."""
        super().__init__(_esm=viewer_source(), _uid=uuid.uuid4().hex, **options)
        self._is_connected = True
        lifetime.note_made(self, sum(panel.drops._values.size for panel in self._now.scene.panels))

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

    @cached_property
    def _protocol(self) -> Protocol:
        writable = self.trait_names(setting=True, sync=True)
        return Protocol(
            writable, set(self.trait_names(sync=True)) - {*writable, "_ticket", "_played"}
        )

    @traitlets.observe("frame", "playing", "_scene")
    def _outdate_frames(self, change: Any) -> None:
        self._protocol.note_clock_change()
        self._epoch = self._protocol.epoch

    def set_state(self, sync_data: Any) -> None:
        """Take a message from the browser: all of it, or none."""
        if not isinstance(sync_data, dict) or self._current is None:
            return
        with self._lock, self.hold_sync():
            resend, reply = self._protocol.receive(sync_data, self._apply)
            if resend:
                self.send_state(resend)
            self._reply = reply or self._reply

    def _apply(self, changes: dict[str, Any]) -> str:
        try:
            super().set_state(changes)
        except traitlets.TraitError as error:
            return str(error)
        return ""

    def close(self) -> None:
        """Remove the widget from the page, and free its arrays."""
        super().close()
        if self._is_connected:
            self.layout.close()
            self._is_connected, self._scene, self._turned = False, None, None
        self._current = self._proposed = self._turned_scene = self._operator = None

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
