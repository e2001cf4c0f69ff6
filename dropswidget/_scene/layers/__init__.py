"""What a picture shows. Each layer is a module whose `marks(scene)` yields its marks."""

from importlib import import_module
from typing import TYPE_CHECKING

from ..marks import LegendPart, Mark

if TYPE_CHECKING:
    from ..scene import Scene

LAYERS = (
    "guides",
    "tiles",
    "bars",
    "planes",
    "sphere",
    "labels",
    "arrows",
    "trails",
    "ellipse",
    "glyphs",
)
"""The layers are painted in this order."""


def marks_of(scene: "Scene") -> list[Mark]:
    return [mark for name in LAYERS for mark in import_module(f".{name}", __name__).marks(scene)]


def legend_of(scene: "Scene") -> list[LegendPart]:
    from .legend import parts

    return list(parts(scene))
