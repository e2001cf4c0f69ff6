"""A view, kept in step with the browser."""

import base64
import uuid
from functools import cached_property
from typing import Any

import anywidget
import ipywidgets
import traitlets

from .._export.bundle import built
from .._export.picture import preview
from .._export.png import png_of
from .._view.encode import STYLE, to_wire
from .._view.offers import offers
from .._view.view import View
from . import hosts, lifetime
from .protocol import Protocol

_WIDGET_KEYWORDS = ("layout", "tooltip", "tabbable")


class LinkedView(View, anywidget.AnyWidget):
    _esm = traitlets.Unicode().tag(sync=True)
    _viewer = traitlets.Any().tag(sync=True, **ipywidgets.widget_serialization)
    _uid = traitlets.Unicode().tag(sync=True)
    _style = traitlets.Any(STYLE).tag(sync=True)
    _scene = traitlets.Any().tag(sync=True)
    _turned = traitlets.Any().tag(sync=True)
    """The scene after a rotation that the browser cannot do itself."""
    _controls = traitlets.Any().tag(sync=True)
    _ticket = traitlets.Any().tag(sync=True)
    _reply = traitlets.Any().tag(sync=True)
    _trouble = traitlets.Unicode().tag(sync=True)
    """What went wrong in an observer, during the browser's last change."""
    _epoch = traitlets.Int().tag(sync=True)
    _played = traitlets.Any().tag(sync=True)

    _is_connected = False
    _operator: Any = None
    _failures: list[tuple[str, Exception]] | None = None
    """Of observers, while a message from the browser is taken."""
    _ipython_display_ = None
    """ipywidgets 7 has one, which would leave the picture out."""

    def _connect(self, options: dict[str, Any]) -> None:
        """Open the comm. Only now, so that bad input leaves no half-made widget behind."""
        uid, scenes = uuid.uuid4().hex, (self._scene, self._turned)
        # Colab drops the buffers of the opening message, so the scene follows it.
        self._scene = self._turned = None
        options |= {"_esm": built("loader.js"), "_viewer": hosts.viewer(), "_uid": uid}
        super().__init__(model_id=uid, **options)
        with self.hold_sync():
            self._scene, self._turned = scenes
        self._is_connected, self._pages = True, set[str]()
        self.on_msg(self._take_report)
        if hosts.is_jupyter():
            lifetime.loosen(self)

    def _take_report(self, _widget: Any, report: Any, _buffers: Any) -> None:
        """A page in a browser says whether it shows this widget."""
        if not isinstance(report, dict) or "shown" not in report:
            return
        with self._lock:
            if not self._is_connected:
                return
            page = str(report.get("page"))
            self._pages = self._pages | {page} if report["shown"] else self._pages - {page}
            if self._pages:
                self._wake()
                return
            size = self._rest()
            with self.hold_sync():
                self._scene = self._turned = None
        lifetime.let_go(self, size)

    def _wake(self) -> None:
        lifetime.hold(self)
        if self._scene is None:
            self._refresh(rebuilt=True)

    @staticmethod
    def _widget_options(options: dict[str, Any]) -> dict[str, Any]:
        return {name: options.pop(name) for name in _WIDGET_KEYWORDS if name in options}

    def _adopt(self, content: Any, **stated: Any) -> None:
        with self._lock, self.hold_sync():
            super()._adopt(content, **stated)

    def _refresh(self, *, rebuilt: bool) -> None:
        with self.hold_sync():
            super()._refresh(rebuilt=rebuilt)
            if rebuilt or self._scene is None:
                self._scene = to_wire(
                    self._now.scene, with_terms=self.show_terms, rigid=self._is_rigid
                )
                self._controls = offers(self._now.content, self._now.settings)
                self._reply = self._reply and self._reply | {"problem": ""}
            turned = self._turned_scene
            self._turned = turned and to_wire(turned, with_terms=self.show_terms, rigid=False)

    @cached_property
    def _protocol(self) -> Protocol:
        writable = self.trait_names(setting=True, sync=True)
        from_browser = {*writable, "_ticket", "_played", "_edits"}
        return Protocol(writable, set(self.trait_names(sync=True)) - from_browser)

    @traitlets.observe("frame", "playing", "_scene")
    def _outdate_frames(self, change: Any) -> None:
        self._protocol.note_clock_change()
        self._epoch = self._protocol.epoch

    def set_state(self, sync_data: Any) -> None:
        """Take a message from the browser: all of it, or none."""
        if not isinstance(sync_data, dict) or not self._is_open:
            return
        with self._lock, self.hold_sync():
            self._failures = failures = list[tuple[str, Exception]]()
            try:
                resend, reply = self._protocol.receive(sync_data, self._apply)
                self._take(sync_data)
            finally:
                self._failures = None
            if resend:
                self.send_state(resend)
            self._reply = reply or self._reply
            self._trouble = " ".join(
                f"An observer of {name} raised {type(error).__name__}: {str(error)[:300]}"
                for name, error in failures
            )
        for name, error in failures:
            self.log.error("An observer of %s failed.", name, exc_info=error)

    def _take(self, message: dict[str, Any]) -> None:
        """Whatever a message asks for besides settings, once those are in."""

    def notify_change(self, change: Any) -> None:
        """An observer that fails must keep neither the reply nor other changes from the browser."""
        with self._lock:
            failures, self._failures = self._failures, None
            try:
                super().notify_change(change)
            except Exception as error:
                if failures is None:
                    raise
                failures.append((change["name"], error))
            finally:
                self._failures = failures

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
        self._current = self._proposed = self._resting = None
        self._turned_scene = self._operator = None

    def __repr__(self) -> str:
        if not self._is_open:
            return f"<{type(self).__name__}: closed>"
        frames = self._now.content.frames
        words = [self.title, self._visible.caption, f"{frames} frames" if frames > 1 else ""]
        return f"<{type(self).__name__}: {'; '.join(filter(None, words))}>"

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        with self._lock:
            self._wake()
        data, metadata = super()._repr_mimebundle_(**kwargs) or ({}, {})
        data["text/plain"] = repr(self)
        if hosts.is_jupyter():
            data[hosts.OWN_VIEW] = {"model_id": self.model_id}
        if self.preview:
            png = png_of(preview(self._visible, self._look))
            data["image/png"] = base64.b64encode(png).decode("ascii")
        return data, metadata
