"""Tell what the user passed, and read it."""

import functools
import numbers
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from .._core import checks, limits
from .._core.arrays import Dims
from .._core.errors import DropsError, DropsTypeError, prefixed
from . import adapters, files
from .adapters.base import Converted
from .arrays import nested_shape, read_array, read_sparse, settled
from .eigenvectors import read_eigenvectors
from .local import PauliSum, read_pauli_sum, with_more_spins
from .lookalikes import DICKE, KRAUS, are_kraus_operators, is_dicke_like
from .mistakes import refuse_as_frame, refuse_counts
from .reading import Origin, Readable, Reading, Request
from .series import joined
from .text.read import read_text
from .times import read_times

_ORDINARY = (
    "Pass a matrix, a ket, text such as 'I1z + I2z', a solver result, or a flat list of these."
)


def read(
    x: Any,
    dims: Dims | None = None,
    times: Any = None,
    trajectory: Any = None,
    *,
    is_lone: bool = False,
) -> Reading:
    """Read one operator or a series. The result may share memory with `x`.

    With `is_lone`, the user has said what its one subsystem is, so its size needs no guess.
    """
    stated = None if times is None else read_times(times)
    reading = recognised(x, Request(dims, stated, trajectory))
    if is_lone and dims is None and reading.is_bare:
        dims = (reading.source.size,)
    reading = settled(reading, dims)
    if dims is None and not is_lone and is_dicke_like(reading):
        reading = reading.doubting(DICKE)
    if stated is None:
        may_be_channel = reading.times is None and not (reading.grown or isinstance(x, Readable))
        return (
            reading.doubting(KRAUS)
            if may_be_channel and are_kraus_operators(reading.source)
            else reading
        )
    if len(stated) != reading.source.frames:
        raise DropsError(
            f"times has {len(stated)} entries, but the input has {reading.source.frames} "
            "frame(s). Give one time for each frame. (A square array is one matrix; "
            "kets in its rows need the shape (frames, n, 1), and those in columns a transpose too.)"
        )
    return replace(reading, times=stated, is_series=True)


def recognised(x: Any, request: Request) -> Reading:
    """The input on the spins that it states or suggests. Only text is fitted to the request's."""
    if isinstance(x, type):
        raise DropsTypeError(f"{x.__name__} is a class. Call it, and pass the object.")
    adapter = adapters.adapter_of(x)
    if request.trajectory is not None and not (adapter and adapter.has_trajectories(x)):
        raise DropsError("trajectory= needs the result of a trajectory solver. Leave it out.")
    if files.is_file(x):
        with prefixed(f"In {files.name_of(x)}"):
            return _from_file(files.load(x, request), request)
    if function := adapters.function_of_time(x):
        if request.times is None:
            raise DropsError(
                f"If {checks.named(x)} is a function of time, it needs times=, such as "
                "numpy.linspace(0, 1, 101). For sliders, it needs parameters=. Otherwise pass its "
                "matrix."
            )
        return _series(map(function, request.times.tolist()), request)
    if adapter:
        return _converted(adapter.converted(x, request), request)
    if isinstance(x, Converted):
        return _converted(x, request)
    if isinstance(x, str):
        return replace(read_text(x, request.dims, times=request.times), is_of_spins=True)
    if isinstance(x, Readable):
        return x._reading()
    if isinstance(x, PauliSum):
        return read_pauli_sum(x)
    if sparse.issparse(x):
        return read_sparse(x)
    if found := read_eigenvectors(x, lambda part: recognised(part, Request(request.dims))):
        return found
    if _is_array(x):
        return read_array(x, request.times)
    if not isinstance(x, Iterable) or isinstance(x, Mapping | Set | bytes):
        refuse_counts(x)
        raise DropsTypeError(f"Cannot read {checks.named(x)} as an operator. {_ORDINARY}")
    return _series(x, request)


def _converted(found: Converted, request: Request) -> Reading:
    times = request.times if found.times is None else read_times(found.times)
    most = limits.ENTRIES if found.times is None else limits.RESULT_ENTRIES
    reading = recognised(found.data, Request(request.dims, times, None, most))
    if found.dims:
        reading = replace(reading.on(found.dims), is_bare=False, spins=found.spins)
    reading = replace(
        reading,
        remark=", ".join(filter(None, [found.remark, reading.remark])),
        times=reading.times if found.times is None else times,
        origin=reading.origin | Origin(counts_from_right=found.counts_from_right),
    )
    if found.grows:
        return replace(reading, grown=functools.partial(with_more_spins, reading))
    return reading


def _from_file(found: files.FileText | Converted, request: Request) -> Reading:
    if isinstance(found, Converted):
        return _converted(found, request)
    return read_text(found.text, request.dims, times=request.times, is_file=True)


def _is_number(x: Any) -> bool:
    if isinstance(x, numbers.Number | np.bool_):
        return True
    adapter = adapters.adapter_of(x)
    return adapter is not None and adapter.is_number(x)


def _is_array(x: Any) -> bool:
    """Numbers in one block, as against a collection of separate frames."""
    nesting, leaf = nested_shape(x)
    if nesting:
        is_even = all(isinstance(item, list | tuple) == (len(nesting) > 1) for item in x)
        return is_even and _is_number(leaf)
    if isinstance(x, np.ndarray) and x.ndim == 1 and x.size and x.dtype.kind in "OU":
        return _is_number(x[0])
    return hasattr(x, "__array__")


def _series(items: Iterable[Any], request: Request) -> Reading:
    def frames() -> Iterator[tuple[Any, Reading]]:
        for index, item in enumerate(items):
            with prefixed(f"In item {index} of the series"):
                is_nested = isinstance(item, list | tuple) and not _is_array(item)
                try:
                    part = None if is_nested else recognised(item, Request(request.dims))
                except DropsError:
                    refuse_as_frame(item)
                    raise
                if part is None or part.is_series:
                    refuse_as_frame(item)
                    raise DropsTypeError(
                        f"Cannot read {checks.brief(item)} as one frame. {_ORDINARY} (An operator "
                        "in QuTiP's list format goes into qutip.QobjEvo first.)"
                    )
            yield item, part

    return joined(frames(), request, is_lazy=not isinstance(items, list | tuple))
