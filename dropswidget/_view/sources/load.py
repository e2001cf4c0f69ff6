"""From what a user passes to the content of a view."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..._core import checks, limits
from ..._core.arrays import Array
from ..._core.errors import DropsError, prefixed, warn
from ..._dynamics.circuit import Circuit
from ..._dynamics.run import Run, playback_of
from ..._dynamics.series import Series
from ..._inputs.adapters import circuit_of
from ..._inputs.dims import stated_dims
from ..._inputs.read import read
from ..._inputs.reading import Readable, Reading
from ..content import Content, ReadAs
from ..plan import Entry
from .circuit import CircuitSource
from .given import GivenSource
from .run import content_of_run


def with_circuit_played(x: Any) -> Any:
    circuit = circuit_of(x)
    return x if circuit is None else Circuit(circuit)


def load(x: Any, options: ReadAs) -> Content:
    """Read an operator, or a dict of them by title."""
    dims = stated_dims(options.dims, options.n_spins)
    as_it_is = options.times is None and options.trajectory is None
    if isinstance(x, Run) and as_it_is and dims in (None, x.dims):
        return content_of_run(playback_of(x), options)
    operators = x if isinstance(x, Mapping) else {"": x}
    checks.integer("The number of operators side by side", len(operators), 1, limits.PANELS)
    entries, given, expectations = [], [], dict[str, Array]()
    for title, operator in operators.items():
        with prefixed(f"In {title!r}" if title else ""):
            given.append(with_circuit_played(operator))
            reading = read(given[-1], dims, options.times, options.trajectory)
            subject = options.subject(replace(reading, grown=None)).detached()
        if not isinstance(operator, Readable):
            warn(reading.origin.doubts)
        entries.append(Entry(str(title), subject, reading.remark))
        expectations |= {f"{title} {k}".strip(): v for k, v in reading.expectations.items()}
    if len(given) == 1 and isinstance(given[0], Circuit) and as_it_is:
        return Content(tuple(entries), CircuitSource(given[0]), options)
    frames, times = _one_clock([entry.subject.reading for entry in entries])
    axis = next((series.axis for series in given if isinstance(series, Series) and as_it_is), "")
    return Content(tuple(entries), GivenSource(frames, times, axis, expectations), options)


def _one_clock(readings: list[Reading]) -> tuple[int | None, Array | None]:
    """The number of frames and the times that all series share."""
    counts = {reading.source.frames for reading in readings if reading.is_series}
    frames = max(counts, default=None)
    clocks = [r.times for r in readings if r.times is not None and r.source.frames == frames]
    if len(counts - {1}) > 1 or any(
        len(times) > 1 and np.abs(times - clocks[0]).max() > 1e-9 * np.abs(times).max()
        for times in clocks
    ):
        raise DropsError(
            "Series side by side share one time slider, but these have different times. "
            "Compute them on the same times."
        )
    return frames, next(iter(clocks), None)
