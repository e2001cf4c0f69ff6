"""The values that a solver recorded."""

from ..._scene.curves import Curve, Plot
from ..._scene.scene import Scene
from ..content import Content
from .kind import CurveKind


def _why_not(content: Content) -> str:
    return "" if content.source.expectations else "It needs a solver's result with e_ops."


def _plot(content: Content, _: Scene) -> Plot:
    return Plot([Curve(name, values) for name, values in content.source.expectations.items()])


EXPECTATIONS = CurveKind("Expectation values", _plot, _why_not)
