"""A picture for results that end a notebook's cell. The maths cannot import what draws it."""

from collections.abc import Callable
from typing import Any


class Pictured:
    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        return {"text/plain": repr(self)} | _painters[0](self)


_painters: list[Callable[[Any], dict[str, Any]]] = []


def paint_with(painter: Callable[[Any], dict[str, Any]]) -> None:
    _painters[:] = [painter]
