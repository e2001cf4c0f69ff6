"""A view, kept in step with the browser."""

from collections.abc import Callable
from typing import Any

from .._core.errors import DropsError
from .._export.files import storyboard_file
from .._view.encode import to_wire
from .._view.offers import offers
from .._view.view import View
from .._view.wire import Reply
from . import hosts, lifetime
from .protocol import Protocol


class Link:
    def __init__(self, widget: Any, view: View) -> None:
        self._widget, self._view = widget, view
        writable = widget.trait_names(setting=True, sync=True)
        from_browser = {*writable, "_ticket", "_played", "_edits"}
        self._protocol = Protocol(writable, set(widget.trait_names(sync=True)) - from_browser)
        self.is_connected = False
        self._has_sent = False
        self._reply: Reply | None = None
        self._pages = set[str]()
        self._failures: list[tuple[str, Exception]] | None = None
        """Errors of observers are collected here while a message from the browser is taken."""

    def _send(self, **traits: Any) -> None:
        with self._widget.hold_sync():
            for name, value in traits.items():
                self._widget.set_trait(f"_{name}", value)

    def connect(self) -> None:
        """Call it once the comm is open. Colab drops the buffers of the opening message."""
        self.is_connected = True
        self.publish(rebuilt=True)
        self._widget.on_msg(self.take_report)
        if hosts.is_jupyter():
            lifetime.loosen(self._widget)

    def close(self) -> None:
        self.is_connected = False
        self._send(scene=None, turned=None)

    def publish(self, *, rebuilt: bool) -> None:
        if not self.is_connected:
            return
        view, with_terms = self._view, self._view.settings.show_terms
        if rebuilt or not self._has_sent:
            settings, content, scene, _ = view.draft
            self._has_sent, self._reply = True, self._reply and self._reply | {"problem": ""}
            self._send(
                scene=to_wire(scene, with_terms=with_terms, rigid=view.is_rigid),
                controls=offers(content, settings),
                sliders=view.family.sliders,
                reply=self._reply,
            )
        is_turned = view.scene is not view.draft.scene
        turned = is_turned and to_wire(
            view.scene, with_terms=with_terms, rigid=False, with_chart=False
        )
        self._send(turned=turned or None)

    def take_report(self, _widget: Any, report: Any, _buffers: Any) -> None:
        """A page says whether it shows this widget, what it has lost, or what to save."""
        if not isinstance(report, dict):
            return
        if "shown" in report:
            self._take_presence(str(report.get("page")), is_shown=bool(report["shown"]))
        with self._widget._lock:
            if self.is_connected and "storyboard" in report:
                self._send_storyboard(str(report["storyboard"]), str(report.get("id")))
            elif self.is_connected and report.get("lost") == "state":
                self._widget.send_state()
            elif self.is_connected and report.get("lost") == "viewer":
                self._send(viewer=hosts.viewer(lost=self._widget._viewer))

    def _send_storyboard(self, suffix: str, request: str) -> None:
        try:
            self._widget.send({"id": request}, [storyboard_file(self._view.snapshot, suffix)])
        except DropsError as error:
            self._widget.send({"id": request, "problem": str(error)})

    def _take_presence(self, page: str, *, is_shown: bool) -> None:
        with self._widget._lock:
            if not self.is_connected:
                return
            if is_shown:
                self._widget.send({"heard": page})
            self._pages = self._pages | {page} if is_shown else self._pages - {page}
            if self._pages:
                self.wake()
                return
            size, self._has_sent = self._view.rest(), False
            self._send(scene=None, turned=None)
        lifetime.let_go(self._widget, size)

    def wake(self) -> None:
        lifetime.hold(self._widget)
        if not self._has_sent:
            self._view.refresh(rebuilt=True)

    def outdate_frames(self) -> None:
        self._protocol.note_clock_change()
        self._widget.set_trait("_epoch", self._protocol.epoch)

    def receive(
        self,
        message: dict[str, Any],
        apply: Callable[[dict[str, Any]], str],
        edit: Callable[[dict[str, Any]], None],
    ) -> None:
        """`apply` takes the message's settings, all or none, and then `edit` takes the rest."""
        widget = self._widget
        with widget._lock, widget.hold_sync():
            self._failures = failures = list[tuple[str, Exception]]()
            try:
                resend, reply = self._protocol.receive(message, apply)
                edit(message)
            finally:
                self._failures = None
            if resend:
                widget.send_state(resend)
            self._reply = reply or self._reply
            trouble = " ".join(
                f"An observer of {name} raised {type(error).__name__}: {str(error)[:300]}"
                for name, error in failures
            )
            self._send(reply=self._reply, trouble=trouble)
        for name, error in failures:
            widget.log.error("An observer of %s failed.", name, exc_info=error)

    def notify(self, observers: Callable[[Any], None], change: Any) -> None:
        """An observer that fails must keep neither the reply nor other changes from the browser."""
        with self._widget._lock:
            failures, self._failures = self._failures, None
            try:
                observers(change)
            except Exception as error:
                if failures is None:
                    raise
                failures.append((change["name"], error))
            finally:
                self._failures = failures
