"""What a chart is asked to show."""

from collections.abc import Sequence
from typing import NamedTuple

from .._core.arrays import Array


class Curve(NamedTuple):
    name: str
    values: Array
    """One for each frame. They may be complex, and NaN is a gap."""
    owner: str = ""
    """The title of its operator, where several stand side by side."""

    @property
    def full_name(self) -> str:
        return f"{self.owner} {self.name}".strip()


class Plot(NamedTuple):
    curves: Sequence[Curve]
    notes: Sequence[str] = ()
    """What the reader must know, such as what was left out."""
    x: Array | None = None
    """Evenly spaced points, if the curves run over something else than the frames."""
    x_label: str = ""
