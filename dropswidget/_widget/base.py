"""What every widget of ours is: settings as traits, with a view, a link and an editor."""

import base64
import difflib
import uuid
from functools import cached_property
from typing import Any

import anywidget
import ipywidgets
import traitlets

from .._core.errors import warn
from .._editor.editor import Editor
from .._export.bundle import built
from .._export.pens.png import png_of
from .._export.stills.picture import preview
from .._view.encode import STYLE
from .._view.settings import Settings
from .._view.view import CHECKED, FOLLOWED, TIME_IS_FRAME, View
from . import hosts
from .link import Link


class _Steps(traitlets.Any):
    """The trait `steps`, whose value is part of the content and is stored nowhere else."""

    def get(self, obj: Any, cls: Any = None) -> Any:
        return obj._editing.steps

    def set(self, obj: Any, value: Any) -> None:
        with obj._lock, obj.hold_sync():
            obj._editing.assign(value)


class Widget(Settings, anywidget.AnyWidget):
    steps = _Steps()

    _esm = traitlets.Unicode().tag(sync=True)
    _viewer = traitlets.Any().tag(sync=True, **ipywidgets.widget_serialization)
    _uid = traitlets.Unicode().tag(sync=True)
    _style = traitlets.Any(STYLE).tag(sync=True)
    _scene = traitlets.Any().tag(sync=True)
    _turned = traitlets.Any().tag(sync=True)
    """The scene after a rotation that the browser cannot do itself."""
    _controls = traitlets.Any().tag(sync=True)
    _sliders = traitlets.Any().tag(sync=True)
    _editor = traitlets.Any().tag(sync=True)
    _edits = traitlets.Any().tag(sync=True)
    _ticket = traitlets.Any().tag(sync=True)
    _reply = traitlets.Any().tag(sync=True)
    _trouble = traitlets.Unicode().tag(sync=True)
    """What went wrong in an observer, during the browser's last change."""
    _epoch = traitlets.Int().tag(sync=True)
    _played = traitlets.Any().tag(sync=True)

    _editing: Editor
    _ipython_display_ = None
    """ipywidgets 7 has one, which would leave the picture out."""

    @cached_property
    def _view(self) -> View:
        return View(self, self._redraw)

    @cached_property
    def _link(self) -> Link:
        return Link(self, self._view)

    def _connect(self, options: dict[str, Any]) -> None:
        """Open the comm. Call it last, so that bad input leaves no half-made widget behind."""
        uid = uuid.uuid4().hex
        options |= {"_esm": built("loader.js"), "_viewer": hosts.viewer(), "_uid": uid}
        super().__init__(model_id=uid, **options)
        with self.hold_sync():
            self._link.connect()

    def _redraw(self, rebuilt: bool) -> None:
        with self.hold_sync():
            self._link.publish(rebuilt=rebuilt)
            if rebuilt:
                self._editing.describe()

    @traitlets.validate(*CHECKED)
    def _check_fits(self, proposal: Any) -> Any:
        return self._view.checked(proposal["trait"].name, proposal["value"])

    @traitlets.observe(*FOLLOWED)
    def _follow(self, _: Any) -> None:
        with self.hold_sync():
            self._view.follow()

    @traitlets.observe("frame")
    def _follow_frame(self, _: Any) -> None:
        self._view.follow_frame()

    @traitlets.observe("frame", "playing", "_scene")
    def _outdate_frames(self, _: Any) -> None:
        self._link.outdate_frames()

    def __setattr__(self, name: str, value: Any) -> None:
        """Python would keep a misspelt setting silently, and the view would not change."""
        if not name.startswith("_") and not hasattr(type(self), name):
            near = difflib.get_close_matches(name, Settings.class_trait_names(), 1, cutoff=0.8)
            if name == "time" or near:
                cure = TIME_IS_FRAME if name == "time" else f"Did you mean {near[0]!r}?"
                warn([f"{name!r} is no setting, so the view stays as it is. {cure}"])
        super().__setattr__(name, value)

    def set_state(self, sync_data: Any) -> None:
        """Take a message from the browser: all of it, or none."""
        if isinstance(sync_data, dict) and self._view.is_open:
            self._link.receive(sync_data, self._apply, self._editing.take)

    def _apply(self, changes: dict[str, Any]) -> str:
        try:
            super().set_state(changes)
        except traitlets.TraitError as error:
            return str(error)
        return ""

    def notify_change(self, change: Any) -> None:
        self._link.notify(super().notify_change, change)

    def close(self) -> None:
        """Remove the widget from the page, and free its arrays."""
        super().close()
        if self._link.is_connected:
            self.layout.close()
            self._link.close()
        self._view.close()

    def __repr__(self) -> str:
        if not self._view.is_open:
            return f"<{type(self).__name__}: closed>"
        frames = self._view.content.frames
        words = [self.title, self._view.scene.caption, f"{frames} frames" if frames > 1 else ""]
        return f"<{type(self).__name__}: {'; '.join(filter(None, words))}>"

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        with self._lock:
            self._link.wake()
        data, metadata = super()._repr_mimebundle_(**kwargs) or ({}, {})
        data["text/plain"] = repr(self)
        if hosts.is_jupyter():
            data[hosts.OWN_VIEW] = {"model_id": self.model_id}
        if self.preview:
            png = png_of(preview(self._view.scene, self._view.look))
            data["image/png"] = base64.b64encode(png).decode("ascii")
        return data, metadata
