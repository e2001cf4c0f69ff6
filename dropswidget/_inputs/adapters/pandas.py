"""pandas' tables, whose labels may say that the numbers stand in another order."""

from typing import Any

import numpy as np

from ..labels import check_counters, check_labels
from ..reading import Request
from .base import Adapter, Converted


class Pandas(Adapter):
    package = "pandas"

    def matches(self, x: Any) -> bool:
        return bool(self.classes(x) & {"DataFrame", "Series"})

    def convert(self, x: Any, request: Request) -> Converted:
        for axis in x.axes:
            labels = list(map(str, axis))
            check_labels(labels)
            check_counters(labels)
        return Converted(np.asarray(x))


ADAPTER = Pandas()
