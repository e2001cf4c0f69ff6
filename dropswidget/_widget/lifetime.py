"""Who holds on to a widget. The only module that uses private names of ipywidgets.

ipywidgets holds every widget for good, and its only public way out is to close one, which would
break a variable or a box that still refers to it. So while no browser shows a widget, those holds
are made weak: it then lives exactly as long as something of the user's refers to it.
"""

import gc
import threading
import weakref
from typing import Any

import ipywidgets
from ipywidgets.widgets import widget as ipywidgets_module

from .hosts import WIDGET_VIEW

_WORTH_COLLECTING = 2**17
"""Coefficients. Python's collector counts objects, not bytes, so it needs telling."""

_lock = threading.RLock()
_unseen: set[Any] = set()
"""Without a view, but still in an Output, which may be shown again."""


def _registry() -> dict[str, Any]:
    found = getattr(ipywidgets_module, "_instances", None)
    return getattr(ipywidgets.Widget, "widgets", {}) if found is None else found


def _in_outputs() -> set[str]:
    # By type, which does not look through a weak proxy.
    areas = [w for w in list(_registry().values()) if issubclass(type(w), ipywidgets.Output)]
    bundles = (output.get("data", {}) for area in areas for output in area.outputs)
    return {data[WIDGET_VIEW].get("model_id") for data in bundles if WIDGET_VIEW in data}


def hold(widget: Any) -> None:
    with _lock:
        _unseen.discard(widget)
        _registry()[widget.model_id] = widget


def loosen(widget: Any) -> None:
    handler = weakref.WeakMethod(widget._handle_msg)  # noqa: SLF001
    widget.comm.on_msg(lambda message: (handle := handler()) and handle(message))
    _registry()[widget.model_id] = weakref.proxy(widget)


def let_go(widget: Any, size: int) -> None:
    """Of a widget whose last view has gone, and of earlier ones that have left an Output."""
    with _lock:
        _unseen.add(widget)
        kept = _in_outputs()
        for free in [w for w in _unseen if w.comm is None or w.model_id not in kept]:
            _unseen.discard(free)
            if free.comm is not None:
                loosen(free)
    if size > _WORTH_COLLECTING:
        gc.collect()
