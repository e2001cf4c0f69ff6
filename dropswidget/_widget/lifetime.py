"""Let Python free the widgets that a re-run cell has replaced.

ipywidgets and IPython's output history hold every widget for good. When a cell makes widgets
again, those holds on its earlier ones are dropped, so each lives only as long as the user's
own code refers to it.
"""

import gc
import sys
import weakref
from typing import Any

from ipywidgets.widgets import widget as ipywidgets_module

_WORTH_COLLECTING = 2**19
"""Coefficients. Python's collector counts objects, not bytes, so it needs telling."""

_made: dict[str, tuple[str, "weakref.WeakSet[Any]"]] = {}
"""By cell: its latest execution, and the widgets made in it."""


def _shell() -> Any:
    ipython = sys.modules.get("IPython")
    return ipython and ipython.get_ipython()


def _running() -> tuple[str, str] | None:
    """The cell and the execution that are running, where the front end tells them."""
    request = getattr(_shell(), "parent_header", None) or {}
    cell = request.get("metadata", {}).get("cellId")
    return (cell, request["header"]["msg_id"]) if cell else None


def _registry() -> dict[str, Any]:
    return getattr(ipywidgets_module, "_instances", {})


def _loosen(widget: Any) -> None:
    handler = weakref.WeakMethod(widget._handle_msg)
    widget.comm.on_msg(lambda message: (handle := handler()) and handle(message))
    _registry()[widget.model_id] = weakref.proxy(widget)
    shell = _shell()
    history = shell.history_manager.output_hist
    for number in [number for number, value in history.items() if value is widget]:
        del history[number]
        for namespace in (shell.user_ns, shell.user_ns_hidden):
            namespace.pop(f"_{number}", None)


def note_made(widget: Any, size: int) -> None:
    if (running := _running()) is None:
        return
    cell, execution = running
    earlier, widgets = _made.get(cell, ("", weakref.WeakSet()))
    if earlier != execution:
        for old in [old for old in widgets if old.comm is not None]:
            _loosen(old)
        widgets = weakref.WeakSet()
        _made[cell] = (execution, widgets)
        if earlier and size > _WORTH_COLLECTING:
            gc.collect()
    widgets.add(widget)


def note_shown(widget: Any) -> None:
    """A widget that is also shown in another cell is kept, like any other widget."""
    running = _running()
    for cell, (_, widgets) in _made.items():
        if running is None or running[0] != cell:
            widgets.discard(widget)
    _registry()[widget.model_id] = widget
