"""QuTiP: objects, functions of time and solver results."""

import math
import sys
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from ..._core import checks, limits
from ..._core.arrays import Array, Dims
from ..._core.errors import DropsError
from ..reading import Request
from ..records import HOW_TO_STORE, Record
from ..times import read_times
from ._qutip_records import measured_in, recorded_in
from .base import Adapter, Converted, subsystems, superoperator, unreadable

_AT_ONCE = 2**20


def _entries(x: Any) -> Any:
    """A large object is not copied here, and stays sparse if it is."""
    kind = type(x.data).__name__ if math.prod(x.shape) > 256**2 else ""
    if kind in ("CSR", "Dia"):
        return x.data.as_scipy()
    return x.data.as_ndarray() if kind == "Dense" else x.full()


def _qobj(x: Any, request: Request) -> Converted:
    if x.issuper:
        raise superoperator(f"QuTiP type 'super', {x.shape[0]}×{x.shape[1]}")
    if x.isoperbra or x.isoperket:
        x = sys.modules["qutip"].vector_to_operator(x if x.isoperket else x.dag())
    if x.isbra:
        x = x.dag()
    data = _entries(x)
    dims, spins = subsystems(x.dims[0])
    if math.prod(dims) != x.shape[0]:
        return _unrestricted(x, dims)
    columns = subsystems(x.dims[1])[0]
    if len(columns) > 1 and columns != dims and request.dims is None:
        raise DropsError(
            f"This Qobj maps between different spaces, dims={x.dims}. "
            "Pass dims= to say which spins it acts on."
        )
    return Converted(data, dims, () if request.dims else spins)


def _unrestricted(x: Any, dims: Dims) -> Converted:
    """An excitation-restricted object in the whole space, with zero on the missing states."""
    size = math.prod(dims)
    limits.check_series_size(1, size)
    for excitations in range(sum(dims)):
        count, _, states = sys.modules["qutip"].enr_state_dictionaries(list(dims), excitations)
        if count >= x.shape[0]:
            break
    if count != x.shape[0] or x.shape[1] not in (1, count):
        raise unreadable(x, f"It is restricted to {x.shape[0]} of {size} states. Build it on all.")
    places = np.ravel_multi_index(np.transpose([states[k] for k in range(count)]), dims)
    entries = sparse.coo_array(x.to("csr").data.as_scipy())
    columns, width = (entries.col, 1) if x.isket else (places[entries.col], size)
    data = sparse.coo_array((entries.data, (places[entries.row], columns)), shape=(size, width))
    return Converted(data, dims, remark=f"at most {excitations} excitation(s), and zero beyond")


def _one_of(result: Any, trajectory: Any) -> tuple[Any, str]:
    """The result or one of its trajectories, and words for which."""
    if trajectory is None:
        count = getattr(result, "num_trajectories", None)
        words = {None: "", 1: "1 trajectory"}
        return result, words.get(count, f"average of {count} trajectories")
    runs = getattr(result, "trajectories", None)
    if not runs:
        raise DropsError(
            "This result kept no single trajectories. Use a trajectory solver such as mcsolve "
            'with options={"keep_runs_results": True}, or leave trajectory= out.'
        )
    index = checks.integer("trajectory", trajectory, 0, len(runs) - 1)
    return runs[index], f"trajectory {trajectory}"


def _stored(run: Any) -> tuple[Any, Any]:
    """All states, and the final one if there are no others."""
    if hasattr(run, "num_trajectories"):
        # QuTiP averages the projectors, with each trajectory's weight.
        states = run.average_states
        return states, None if states else run.average_final_state
    return run.states, run.final_state


def _result(result: Any, request: Request) -> Converted:
    run, remark = _one_of(result, request.trajectory)
    states, last = _stored(run)
    if not states and last is not None:
        when = f"the final state, at t = {result.times[-1]:g}"
        return Converted(last, remark=f"{remark}, {when}" if remark else when)
    if not states:
        raise DropsError(
            "This result stored no states, which is QuTiP's default once e_ops are given. "
            + HOW_TO_STORE
        )
    return replace(_frames(states, request), times=result.times, remark=remark)


def _record(result: Any, trajectory: Any) -> Record:
    run, remark = _one_of(result, trajectory)
    is_average = hasattr(run, "num_trajectories")
    values, spreads = (run.average_e_data, run.std_e_data) if is_average else (run.e_data, {})
    # Later curves are drawn on top, where a noisy current would hide the others.
    found = [*measured_in(run, is_average=is_average), *recorded_in(values, spreads, run.e_ops)]
    states, last = _stored(run)
    return Record(
        read_times(result.times),
        [entry for entry in found if not isinstance(entry, str)],
        has_states=bool(states) or last is not None,
        remark=remark,
        notes=tuple(entry for entry in found if isinstance(entry, str)),
    )


def _frames(states: Any, request: Request) -> Converted:
    """A solver's states are all alike, so small ones are read in one block, which is quicker."""
    first = states[0]
    is_plain = "Qobj" in ADAPTER.classes(first) and (first.isket or first.isoper)
    if is_plain and len(states) * math.prod(first.shape) <= _AT_ONCE:
        found = _qobj(first, request)
        if isinstance(found.data, np.ndarray):
            return replace(found, data=np.stack([state.full() for state in states]))
    return Converted(list(states))


class QuTiP(Adapter):
    package = "qutip"

    def convert(self, x: Any, request: Request) -> Converted:
        if "Qobj" in self.classes(x):
            return _qobj(x, request)
        if self.has_trajectories(x):
            return _result(x, request)
        raise unreadable(x, "Pass a Qobj, a QobjEvo, or the result of a solver.")

    def record(self, x: Any, trajectory: Any) -> Record | None:
        return _record(x, trajectory) if self.has_trajectories(x) else None

    def has_trajectories(self, x: Any) -> bool:
        return bool(self.classes(x) & {"Result", "MultiTrajResult"})

    def kept_trajectories(self, x: Any) -> int:
        return len(getattr(x, "trajectories", None) or ())

    def function_of_time(self, x: Any) -> Callable[[float], Any] | None:
        return x if callable(x) and "Qobj" not in self.classes(x) else None


ADAPTER = QuTiP()


def from_list_format(x: Any, times: Array) -> Any:
    """A QobjEvo for [H0, [H1, f]], where a Hamiltonian is expected. All else stays as it is."""
    if not isinstance(x, list) or not x:
        return x
    first = x[0][0] if isinstance(x[0], list) and x[0] else x[0]
    return sys.modules["qutip"].QobjEvo(x, tlist=times) if "Qobj" in ADAPTER.classes(first) else x
