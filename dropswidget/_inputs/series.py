"""Frames that were read one by one, joined into a series."""

import functools
import math
import operator
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .._core import limits
from .._core.arrays import Array, Dims
from .._core.errors import DropsError, prefixed
from .reading import Reading, Request
from .sources import Deferred, Frames, Kets, Matrices, Source, Stack

_STRIP = 16
"""Columns that are copied at once."""


def leading_dims(readings: Sequence[Reading]) -> Dims:
    """Stated dims count before the size of an array, and that before the spins that text names."""
    stating = [reading for reading in readings if reading.states_dims]
    sized = [reading for reading in readings if reading.grown is None]
    found = (reading.source.dims for reading in stating or sized or readings)
    return max(found, key=lambda dims: (math.prod(dims), len(dims)))


def joined(frames: Iterable[tuple[Any, Reading]], request: Request, *, is_lazy: bool) -> Reading:
    """Make one series from each frame's input and its reading."""
    parts: list[Reading] = []
    are_flat = True
    for item, part in frames:
        if isinstance(part.source, Deferred):
            part = replace(part, source=part.source.load())
        dense = part.source.stack.size if isinstance(part.source, Stack) else 1
        limits.check_series_size(len(parts) + 1, dense, request.most_entries)
        if is_lazy and isinstance(part.source, Stack):
            # A generator may fill the same array again for the next frame.
            part.source.stack = part.source.stack.copy()
        are_flat = are_flat and part.is_bare and getattr(item, "ndim", None) == 1
        parts.append(part)
    if not parts:
        raise DropsError("The series is empty. Pass at least one matrix or ket.")
    dims = request.dims or leading_dims(parts)
    if request.times is None and are_flat and len(parts) == math.prod(dims):
        raise DropsError(
            f"These {len(parts)} flat arrays could be the rows of one matrix or a series of kets. "
            "Pass numpy.array(...) for a matrix, or times= for a series."
        )
    return _on(parts, dims, overrides=request.dims is not None)


def _on(
    parts: list[Reading], dims: Dims, numbers: Sequence[int] = (), *, overrides: bool = False
) -> Reading:
    fitted = []
    for index, part in enumerate(parts):
        with prefixed(f"In item {index} of the series"):
            differs = part.states_dims and not overrides and part.source.dims != dims
            if differs or (part.grown is None and part.source.size != math.prod(dims)):
                raise DropsError(
                    f"This has dims {list(part.source.dims)}, but the series has {list(dims)}. "
                    "All frames must have the same size and the same spins."
                )
            fits = part.source.dims == dims and not numbers
            fitted.append(part if fits else part.on(dims, numbers))
    if len({part.numbers for part in fitted}) > 1:
        raise DropsError("The frames of this series are on different spins. Keep the same ones.")
    remarks = {part.remark for part in fitted}
    return Reading(
        _stacked([part.source for part in fitted], dims),
        is_series=True,
        spins=fitted[0].spins,
        remark=remarks.pop() if len(remarks) == 1 else "",
        origin=functools.reduce(operator.or_, dict.fromkeys(part.origin for part in fitted)),
        is_bare=all(part.is_bare for part in parts),
        is_of_spins=all(part.is_of_spins for part in parts),
        may_be_bloch=all(part.may_be_bloch for part in parts),
        grown=functools.partial(_on, parts) if all(part.grown for part in parts) else None,
    )


def _concatenated(stacks: list[Array]) -> Array:
    """In strips, which turns Fortran's order into C's in two thirds of NumPy's time."""
    if all(stack.flags.c_contiguous for stack in stacks):
        return np.concatenate(stacks)
    whole = np.empty((len(stacks), *stacks[0].shape[1:]), dtype=complex)
    for frame, (matrix,) in zip(whole, stacks, strict=True):
        for first in range(0, matrix.shape[-1], _STRIP):
            frame[..., first : first + _STRIP] = matrix[..., first : first + _STRIP]
    return whole


def _stacked(sources: list[Source], dims: Dims) -> Source:
    for kind in (Matrices, Kets):
        stacks = [source.stack for source in sources if isinstance(source, kind)]
        if len(stacks) == len(sources) and len(stacks) * stacks[0].size <= limits.ENTRIES:
            return kind(_concatenated(stacks), dims)
    return Frames(sources)
