"""What comes out of the door."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from .._core.arrays import Array
from .sources import Source


@dataclass(frozen=True)
class Reading:
    source: Source
    is_series: bool = False
    times: Array | None = None
    spins: tuple[int, ...] = ()
    """The spins' numbers, where they are not 1, 2, ..."""
    remark: str = ""
    """How the input was understood, where that is not plain."""
    expectations: Mapping[str, Array] = field(default_factory=dict)

    @property
    def numbers(self) -> tuple[int, ...]:
        return self.spins or tuple(range(1, len(self.source.dims) + 1))


class Readable:
    """A class of ours that can say itself how it is read."""

    def _reading(self) -> Reading:
        raise NotImplementedError
