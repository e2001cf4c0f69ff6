"""Which options of an earlier operator a view keeps for the next one.

`trajectory` stays if the new operator has that trajectory. `dims` and `n_spins` stay if it can be
read on those spins, and states no other dims than the earlier operator did. `times` stays if it
has a frame for each, and no times of its own. Of several operators, that must hold for all.
An open file can be read only once, so it is not tried first, and keeps them all.
"""

import os
from collections.abc import Iterator, Mapping
from typing import Any

from .._core.errors import DropsError
from .._inputs.adapters import adapter_of, function_of_time
from .._inputs.arrays import settled
from .._inputs.dims import stated_dims
from .._inputs.files import is_file
from .._inputs.read import recognised
from .._inputs.reading import Reading, Request
from .._inputs.times import read_times
from .content import ReadAs
from .sources.load import with_circuit_played

_SIZELESS = {"dims": None, "n_spins": None}


def _trial(x: Any, options: ReadAs) -> Reading | None:
    """None if it cannot be read on these spins. A function is asked for one time only."""
    dims = stated_dims(options.dims, options.n_spins)
    times = None if options.times is None else read_times(options.times)
    if times is not None and function_of_time(x):
        times = times[:1]
    try:
        x = with_circuit_played(x)
        return settled(recognised(x, Request(dims, times, options.trajectory)), dims)
    except DropsError:
        return None


def _fitted(options: ReadAs, x: Any, stated: dict[str, Any]) -> ReadAs:
    adapter = adapter_of(x)
    if (options.trajectory or 0) >= (adapter.kept_trajectories(x) if adapter else 0):
        options = options._replace(trajectory=None)
    can_be_read_once = isinstance(x, Iterator) or (is_file(x) and not isinstance(x, os.PathLike))
    if can_be_read_once or all(v is None for v in (options.dims, options.n_spins, options.times)):
        return options
    if (reading := _trial(x, options._replace(**stated))) is None:
        options = options._replace(**_SIZELESS)
        reading = _trial(x, options._replace(**stated))
    if options.times is None or function_of_time(x):
        return options
    has_enough = reading is not None and reading.source.frames == len(read_times(options.times))
    return options if has_enough else options._replace(times=None)


def inherited(earlier: ReadAs, before: Any, x: Any, stated: dict[str, Any]) -> ReadAs:
    """`earlier` were the options for `before`, and `stated` are those given with `x`."""
    own_dims = getattr(x, "dims", None)
    if _SIZELESS.keys() & stated or own_dims not in (None, getattr(before, "dims", None)):
        earlier = earlier._replace(**_SIZELESS)
    if getattr(x, "times", None) is not None:
        earlier = earlier._replace(times=None)
    for part in x.values() if isinstance(x, Mapping) else [x]:
        earlier = _fitted(earlier, part, stated)
    return earlier._replace(**stated)
