"""The e_ops of a QuTiP result."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import sparse

from ..._core import checks
from ..._core.arrays import Array
from ..records import Recorded
from ..sources import Sparse
from .base import subsystems

_MOST_ENTRIES = 256
"""The most curves from the array that one function among the e_ops returns."""


def _numbers(values: Any) -> Array | None:
    """(times,) or (times, entries); None if a function returned something else."""
    first = values[0]
    if not (np.isscalar(first) or isinstance(first, np.ndarray | list | tuple)):
        return None
    try:
        array = np.array(values)
    except ValueError:
        return None
    array = array.reshape(len(array), -1)
    if array.dtype.kind not in "biufc" or not 0 < array.shape[1] <= _MOST_ENTRIES:
        return None
    array = array.astype(complex if array.dtype.kind == "c" else float)
    return array[:, 0] if array.shape[1] == 1 else array


def _with_operator(recorded: Recorded, op: Any) -> Recorded:
    if type(op).__name__ != "Qobj" or not op.isoper or math.prod(op.dims[0]) != op.shape[0]:
        return recorded
    dims, spins = subsystems(op.dims[0])
    matrix = sparse.coo_array(op.to("csr").data.as_scipy(), copy=True)
    matrix.eliminate_zeros()
    return recorded._replace(operator=Sparse(matrix, dims), spins=spins) if dims else recorded


def recorded_in(values: Any, spreads: Any, e_ops: Any) -> Iterator[Recorded | str]:
    """Each of the e_ops, or a note on why it cannot be plotted. All three are dicts."""
    # QuTiP gives a list the keys 0, 1, 2, ...
    is_named = list(values) != list(range(len(values)))
    for key, given in values.items():
        op = getattr((e_ops or {}).get(key), "op", None)
        function = getattr(op, "__name__", "")
        name = str(key) if is_named else function if function.isidentifier() else f"e_ops[{key}]"
        if (numbers := _numbers(given)) is None:
            yield (
                f"{name} is left out: it gave {checks.named(given[0])}, where the chart takes a "
                f"number or up to {_MOST_ENTRIES} of them."
            )
        elif numbers.ndim > 1:
            for index, column in zip(np.ndindex(np.shape(given[0])), numbers.T, strict=True):
                yield Recorded(f"{name}{list(index)}", column, is_named=True, family=name)
        else:
            spread = _numbers(spreads[key]) if key in spreads else None
            yield _with_operator(Recorded(name, numbers, is_named, spread), op)


def measured_in(run: Any, *, is_average: bool) -> Iterator[Recorded]:
    """The currents that a stochastic solver stored, each at the end of its time step."""
    if not run.options.get("store_measurement") or not np.size(stored := run.measurement):
        return
    currents = np.mean(stored, axis=0) if is_average else np.asarray(stored)
    for index in np.ndindex(currents.shape[:-1]):
        place = list(index) if currents.size > currents.shape[-1] else ""
        yield Recorded(f"measurement{place}", np.append(np.nan, currents[index]), is_named=True)
