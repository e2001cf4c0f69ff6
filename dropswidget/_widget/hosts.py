"""What a widget sends to its host, so that the viewer travels and is saved only once."""

import sys
from typing import Any

import ipywidgets
import traitlets

from .._export.bundle import built

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
OWN_VIEW = "application/vnd.dropswidget.view+json"
"""Lets our JupyterLab extension and MyST-NB plugin know an output of ours."""


class _Viewer(ipywidgets.Widget):  # type: ignore[misc]
    _packed = traitlets.Unicode().tag(sync=True)


_shared: list[_Viewer] = []


def is_jupyter() -> bool:
    ipython = sys.modules.get("IPython")
    return hasattr(ipython and ipython.get_ipython(), "kernel")


def viewer(lost: Any = None) -> Any:
    """The one widget that holds the viewer; or, for hosts such as marimo, the viewer itself.

    `lost` is such a widget that a page does not have.
    """
    if not is_jupyter():
        return built("viewer.txt")
    if not _shared or _shared[0].comm is None or _shared[0] is lost:
        _shared[:] = [_Viewer(_packed=built("viewer.txt"))]
    return _shared[0]
