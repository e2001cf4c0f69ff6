"""What the chart needs to know of one kind of curve."""

from collections.abc import Callable
from typing import NamedTuple

from ..._scene.curves import Plot
from ..._scene.scene import Scene
from ..content import Content


class CurveKind(NamedTuple):
    title: str
    plot: Callable[[Content, Scene], Plot]
    why_not: Callable[[Content], str] = lambda _: ""
    """Why some content has no such curves, or nothing."""
