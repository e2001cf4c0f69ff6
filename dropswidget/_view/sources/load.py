"""From what a user passes to the content of a view."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..._core import checks, limits
from ..._core.arrays import Array, Dims, peak
from ..._core.errors import DropsError, prefixed, warn
from ..._dynamics.results.circuit import Circuit
from ..._dynamics.results.run import Run, playback_of
from ..._dynamics.results.series import Series
from ..._inputs.adapters import adapter_of, circuit_of
from ..._inputs.dims import dims_for, stated_dims
from ..._inputs.mistakes import refuse_counts
from ..._inputs.read import read
from ..._inputs.reading import Readable, Reading
from ..._inputs.records import HOW_TO_STORE, Record, Recorded
from ..._inputs.sources import Sparse
from ..._inputs.times import read_times
from ..content import Content, ReadAs
from ..shown_operator import ShownOperator
from .circuit import CircuitSource
from .given import GivenSource
from .run import content_of_run
from .stateless import operators_of, without_droplets


def with_circuit_played(x: Any) -> Any:
    circuit = circuit_of(x)
    return x if circuit is None else Circuit(circuit)


def load(x: Any, options: ReadAs, kinds: Sequence[str] | None = None) -> Content:
    """Read an operator, or a dict of them by title. `kinds` is the setting `subsystems`."""
    dims = stated_dims(options.dims, options.n_spins)
    as_it_is = options.times is None and options.trajectory is None
    if isinstance(x, Run) and as_it_is and dims in (None, x.dims):
        return content_of_run(playback_of(x), options)
    refuse_counts(x)
    inputs = x if isinstance(x, Mapping) else {"": x}
    checks.integer("The number of operators side by side", len(inputs), 1, limits.PANELS)
    operators, given, records = list[ShownOperator](), [], dict[str, Record]()
    for title, one in inputs.items():
        with prefixed(f"In {title!r}" if title else ""):
            given.append(with_circuit_played(one))
            found, record = _loaded(str(title), given[-1], options, kinds)
        operators += found
        records |= {str(title): record} if record else {}
    if len(given) == 1 and isinstance(given[0], Circuit) and as_it_is:
        return Content(tuple(operators), CircuitSource(given[0]), options)
    readings = [operator.reading for operator in operators]
    clocks = [(reading.source.frames, reading.times) for reading in readings if reading.is_series]
    clocks += [(len(r.recorded[0].values), r.times) for r in records.values() if r.recorded]
    axis = next((series.axis for series in given if isinstance(series, Series) and as_it_is), "")
    return Content(tuple(operators), GivenSource(*_one_clock(clocks), axis, records), options)


def _loaded(
    title: str, x: Any, options: ReadAs, kinds: Sequence[str] | None
) -> tuple[list[ShownOperator], Record | None]:
    """What one input gives to draw, and what was recorded with it."""
    adapter = adapter_of(x)
    record = adapter.record(x, options.trajectory) if adapter else None
    if record and not record.has_states:
        return operators_of(title, _as_stated(record, options), options)
    dims, is_lone = stated_dims(options.dims, options.n_spins), len(kinds or ()) == 1
    reading = read(x, dims, options.times, options.trajectory, is_lone=is_lone)
    if not isinstance(x, Readable):
        warn(reading.origin.doubts)
    record = _beside(reading, record, options)
    operator = options.operator(replace(reading, grown=None), title=title, remark=reading.remark)
    stated = kinds if kinds and len(kinds) == len(reading.numbers) else None
    if chart_alone := without_droplets(replace(operator, subsystems=stated), record):
        return [], chart_alone
    return [operator.detached()], record


def _regrouped(recorded: Recorded, dims: Dims) -> Recorded:
    if recorded.operator is None:
        return recorded
    dims_for(recorded.operator.size, dims)
    spins = tuple(range(1, len(dims) + 1))
    return recorded._replace(operator=Sparse(recorded.operator.matrix, dims), spins=spins)


def _as_stated(record: Record, options: ReadAs) -> Record:
    """With the user's dims and times in the place of its own."""
    if dims := stated_dims(options.dims, options.n_spins):
        record = record._replace(recorded=[_regrouped(one, dims) for one in record.recorded])
    if options.times is None or record.times is None:
        return record
    if len(times := read_times(options.times)) != len(record.times):
        raise DropsError(
            f"times has {len(times)} entries, but the result has {len(record.times)}. "
            "Give one time for each."
        )
    return record._replace(times=times)


def _beside(reading: Reading, record: Record | None, options: ReadAs) -> Record | None:
    """The values that came with an operator that was read."""
    if reading.eigenvalues is not None:
        values = np.asarray(reading.eigenvalues, dtype=complex)
        is_real = peak(values.imag) <= 1e-9 * peak(values)
        energies = Recorded("energy", values.real) if is_real else Recorded("eigenvalue", values)
        return Record(None, [energies])
    if record is None or reading.source.frames > 1:
        return record and _as_stated(record, options)
    if options.times is not None:  # Given one time, the final state stands alone.
        return None
    if record.recorded and len(record.recorded[0].values) > 1:
        note = f"The droplets are the final state, and do not follow the time. {HOW_TO_STORE}"
        return record._replace(notes=(*record.notes, note))
    return record


def _one_clock(clocks: list[tuple[int, Array | None]]) -> tuple[int | None, Array | None]:
    """The number of frames and the times that all series share."""
    counts = {count for count, _ in clocks}
    frames = max(counts, default=None)
    known = [times for count, times in clocks if times is not None and count == frames]
    if len(counts - {1}) > 1 or any(
        len(times) > 1 and peak(times - known[0]) > 1e-9 * peak(times) for times in known
    ):
        raise DropsError(
            "Series side by side share one time slider, but these have different times. "
            "Compute them on the same times."
        )
    return frames, next(iter(known), None)
