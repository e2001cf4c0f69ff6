"""Operators and series that are shown as they were given."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ..._core.arrays import Array
from ..._scene.timeline import Timeline, series_timeline
from ..content import ViewSource


@dataclass(frozen=True)
class GivenSource(ViewSource):
    frames: int | None = None
    """None if no input is a series."""
    times: Array | None = None
    axis: str = ""
    """What the input says that its times stand for."""
    recorded: Mapping[str, Array] = field(default_factory=dict)

    @property
    def own_settings(self) -> dict[str, Any]:
        return {"axis": self.axis} if self.axis else {}

    @property
    def expectations(self) -> Mapping[str, Array]:
        return self.recorded

    def timeline(self) -> Timeline | None:
        return None if self.frames is None else series_timeline(self.frames, self.times)
