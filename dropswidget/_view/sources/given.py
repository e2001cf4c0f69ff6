"""Operators and series that are shown as they were given."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ..._core.arrays import Array
from ..._core.units import listed
from ..._inputs.records import Record
from ..._scene.timeline import Timeline, series_timeline
from ..content import ViewSource


@dataclass(frozen=True)
class GivenSource(ViewSource):
    length: int | None = None
    """The frames of each series. None if no input is one."""
    times: Array | None = None
    axis: str = ""
    """What the input says that its times stand for."""
    by_title: Mapping[str, Record] = field(default_factory=dict)

    @property
    def own_settings(self) -> dict[str, Any]:
        return {"axis": self.axis} if self.axis else {}

    @property
    def records(self) -> Mapping[str, Record]:
        return self.by_title

    @property
    def frames(self) -> int:
        return self.length or 1

    def timeline(self) -> Timeline | None:
        if self.length is None:
            return None
        titles: dict[str, list[str]] = {}
        for title, record in self.records.items():
            for note in record.notes:
                titles.setdefault(note, []).append(title)
        notices = [f"{listed(own)}: {note}" if any(own) else note for note, own in titles.items()]
        return replace(series_timeline(self.length, self.times), notices=notices)
