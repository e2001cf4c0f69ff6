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
    family: str = ""
    """What it has in common with others, such as "⟨σz⟩ of spin". Many of them are a heat map."""
    row: str = ""
    """What tells it from the others of its family."""
    axis: str = ""
    """Curves that name the same axis share it. Those that name none are grouped by size."""
    limits: tuple[float, float] | None = None
    """The values that it could reach."""
    unit: str = ""
    noise: float = 0.0
    """Changes below this are errors of the solver or of rounding."""
    spread: Array | None = None
    """Half the width of a band around it."""
    is_mapped: bool = False
    """Whether its family is a heat map, however few they are."""
    twins: tuple[str, ...] = ()
    """The names of further curves with the same values, which share its line."""

    @property
    def full_name(self) -> str:
        return f"{self.owner} {self.name}".strip()

    @property
    def label(self) -> str:
        name = f"{self.owner} · {self.name}" if self.owner else self.name
        together = ", ".join([name, *self.twins])
        return (
            together if len(together) <= len(name) + 12 else f"{name} and {len(self.twins)} alike"
        )


class Plot(NamedTuple):
    curves: Sequence[Curve]
    notes: Sequence[str] = ()
    """What the reader must know, such as what was left out."""
    x: Array | None = None
    """Evenly spaced points, if the curves run over something else than the frames."""
    x_label: str = ""
