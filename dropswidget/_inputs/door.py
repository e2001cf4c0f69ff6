"""Tell what the user passed, and read it."""

import math
import numbers
from collections.abc import Iterable, Mapping, Set, Sized
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from .._core import checks, limits
from .._core.arrays import Array, Dims, frozen
from .._core.errors import DropsError, DropsTypeError
from .arrays import nested_shape, read_array, read_sparse
from .foreign import class_names, read_qiskit, read_qobj, result_states
from .reading import Readable, Reading
from .sources import Deferred, Frames, Kets, Matrices, Source
from .text.parser import read_text

_RESULTS = {"Result", "MultiTrajResult"}


def read(x: Any, dims: Dims | None = None, times: Any = None, trajectory: Any = None) -> Reading:
    """Read one operator or a series. The result may share memory with `x`."""
    stated = None if times is None else read_times(times)
    if class_names(x, "qutip") & _RESULTS:
        states, remark, expectations = result_states(x, trajectory)
        reading = _read_series(states, dims, has_times=True)
        reading = replace(reading, remark=remark or reading.remark, expectations=expectations)
        stated = read_times(x.times) if stated is None else stated
    elif trajectory is not None:
        raise DropsError("trajectory= needs the result of a QuTiP trajectory solver. Leave it out.")
    else:
        reading = _read_single(x, dims, stated) or _read_several(x, dims, stated)
    if stated is None:
        return reading
    if len(stated) != reading.source.frames:
        raise DropsError(
            f"times has {len(stated)} entries, but the input has {reading.source.frames} "
            "frame(s). Give one time for each frame. (A square array is one matrix; "
            "kets in its rows need the shape (frames, n, 1).)"
        )
    return replace(reading, times=stated, is_series=True)


def read_times(times: Any) -> Array:
    if isinstance(times, Sized) and getattr(times, "ndim", None) != 0:
        limits.check_series_size(len(times), 1)
    try:
        values = np.array(times)
    except ValueError:
        values = np.empty(0)
    if values.ndim != 1 or not values.size or values.dtype.kind not in "iuf":
        raise DropsError(
            f"times must be a flat list of real numbers, not {checks.brief(times)}. "
            "Try numpy.linspace(0, 1, 101)."
        )
    if not np.isfinite(values).all():
        raise DropsError("times holds NaN or an infinite value. Every time must be finite.")
    return frozen(values.astype(float))


def _read_single(x: Any, dims: Dims | None, times: Array | None) -> Reading | None:
    """Read anything but a function or a collection of separate frames."""
    if isinstance(x, str):
        return read_text(x, dims)
    if isinstance(x, Readable):
        return _read_ours(x, dims)
    if sparse.issparse(x):
        return read_sparse(x, dims)
    if "Qobj" in class_names(x, "qutip"):
        return read_qobj(x, dims)
    if class_names(x, "qiskit"):
        return read_qiskit(x, dims)
    nesting, leaf = nested_shape(x)
    if nesting:
        plain = all(isinstance(item, list | tuple) == (len(nesting) > 1) for item in x)
        if not (plain and _is_number(leaf)):
            return None
    elif not hasattr(x, "__array__") or _holds_objects(x):
        return None
    shape = tuple(nesting) or tuple(getattr(x, "shape", ()))
    rows_are_kets = times is not None and len(shape) == 2 and shape[1] not in (1, shape[0])
    return read_array(x, dims, rows_are_kets=rows_are_kets)


def _is_number(x: Any) -> bool:
    return isinstance(x, numbers.Number | np.bool_) or "Expr" in class_names(x, "sympy")


def _holds_objects(x: Any) -> bool:
    is_flat = isinstance(x, np.ndarray) and x.ndim == 1 and x.size > 0
    return is_flat and x.dtype.kind in "OU" and not _is_number(x[0])


def _read_ours(x: Readable, dims: Dims | None) -> Reading:
    reading = x._reading()
    source = reading.source
    if dims in (None, source.dims):
        return reading
    if isinstance(source, Kets):
        regrouped = read_array(source.stack[:, :, None], dims)
    else:
        regrouped = read_array(source.matrices(), dims)
    return replace(reading, source=regrouped.source, spins=())


def _read_several(x: Any, dims: Dims | None, times: Array | None) -> Reading:
    if callable(x):
        if times is None:
            raise DropsError(
                "A QobjEvo or a function of time needs times=, such as numpy.linspace(0, 1, 101)."
            )
        return _read_series((x(time) for time in times.tolist()), dims, has_times=True)
    if not isinstance(x, Iterable) or isinstance(x, Mapping | Set | bytes):
        raise _unreadable(x)
    return _read_series(x, dims, has_times=times is not None)


def _unreadable(x: Any, where: str = "") -> DropsError:
    return DropsTypeError(
        f"Cannot read {checks.brief(x)}{where} as an operator. Pass a matrix, a ket, text such as "
        "'I1z + I2z', a QuTiP object or result, or a flat list of these. (A time-dependent "
        "operator in QuTiP's list format goes into qutip.QobjEvo first.)"
    )


def _read_series(items: Iterable[Any], dims: Dims | None, *, has_times: bool) -> Reading:
    given: list[Any] = []
    parts: list[Reading] = []
    for index, item in enumerate(items):
        try:
            part = _read_single(item, dims, None)
        except DropsError as error:
            raise type(error)(f"In item {index} of the series: {error}") from None
        if part is None or part.is_series:
            raise _unreadable(item, f" (item {index} of the series)")
        if isinstance(part.source, Deferred):
            part = replace(part, source=part.source.load())
        dense = part.source.stack.size if isinstance(part.source, Kets | Matrices) else 1
        limits.check_series_size(index + 1, dense)
        if isinstance(item, np.ndarray) and isinstance(part.source, Kets | Matrices):
            # A generator may fill the same array again for the next frame.
            part.source.stack = part.source.stack.copy()
        given.append(item if isinstance(item, str) else getattr(item, "ndim", None))
        parts.append(part)
    if not parts:
        raise DropsError("The series is empty. Pass at least one matrix or ket.")
    largest = max((part.source.dims for part in parts), key=math.prod)
    if not has_times and set(given) == {1} and len(parts) == math.prod(largest):
        raise DropsError(
            f"These {len(parts)} flat arrays could be the rows of one matrix or a series of kets. "
            "Pass numpy.array(...) for a matrix, or times= for a series."
        )
    sources = [
        # Text names only the spins that it needs, so it grows to fit the other frames.
        read_text(item, largest).source
        if isinstance(item, str) and part.source.dims != largest
        else part.source
        for item, part in zip(given, parts, strict=True)
    ]
    if len({part.numbers for part in parts if part.source.dims == largest}) > 1:
        raise DropsError("The frames of this series are on different spins. Keep the same ones.")
    same = len({part.remark for part in parts}) == 1
    return replace(parts[0], source=_joined(sources), is_series=True, remark=parts[0].remark * same)


def _joined(sources: list[Source]) -> Source:
    dims = sources[0].dims
    for index, source in enumerate(sources):
        if source.dims != dims:
            raise DropsError(
                f"Item {index} of the series has dims {list(source.dims)}, but item 0 has "
                f"{list(dims)}. All frames must have the same size and the same spins."
            )
    for kind in (Matrices, Kets):
        stacks = [source.stack for source in sources if isinstance(source, kind)]
        if len(stacks) == len(sources):
            return kind(np.concatenate(stacks), dims)
    return Frames(sources)


def read_operator(name: str, x: Any, dims: Dims | None) -> Source:
    """Read an argument that must be a single operator or ket."""
    try:
        reading = read(x, dims)
    except DropsError as error:
        raise type(error)(f"In {name}: {error}" if name else str(error)) from None
    if reading.source.frames > 1:
        raise DropsError(
            f"{name or 'This'} must be one operator, not a series. Pick one of its frames."
        )
    if reading.numbers != tuple(range(1, len(reading.numbers) + 1)):
        raise DropsError(
            f"{name or 'This'} is on the spins {list(reading.numbers)}, which would be numbered "
            "from 1 here. Pass its .to_matrix(), and number the spins from 1."
        )
    return reading.source


def check_same_spins(name: str, x: Any, dims: Dims) -> None:
    """Refuse a Qobj or the like whose own subsystems differ from those that it is to meet."""
    if isinstance(x, Readable) or "Qobj" in class_names(x, "qutip"):
        own = read(x).source.dims
        if len(own) > 1 and own != dims:
            raise DropsError(
                f"{name} has dims {list(own)}, but the other operator has {list(dims)}. "
                "Build both with their subsystems in the same order."
            )
