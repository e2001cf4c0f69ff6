"""dynamiqs: quantum arrays, functions of time and solver results."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ..._core import checks
from ..._core.arrays import dagger
from ..._core.errors import DropsError
from ..reading import Request
from ..records import Record, Recorded
from ..times import read_times
from .base import Adapter, Converted, subsystems, superoperator, unreadable


def _qarray(x: Any) -> Converted:
    if x.vectorized and 1 not in x.shape[-2:]:
        raise superoperator("a vectorized dynamiqs array")
    if x.ndim > 3:
        raise DropsError(
            f"This dynamiqs array is a batch of shape {x.shape[:-2]}. Index it down to one series, "
            "as in result.states[0], and pass times=result.tsave."
        )
    data = x.to_numpy()
    if data.shape[-2] == 1:
        data = dagger(data)
    if x.vectorized:  # Column after column.
        size = int(np.prod(x.dims))
        data = data.reshape(*data.shape[:-2], size, size).swapaxes(-1, -2)
    return Converted(data, *subsystems(x.dims))


def _chosen(x: Any, trajectory: Any, *, is_stochastic: bool) -> tuple[Any, Any, str]:
    """The states and the expectation values of a result or of one trajectory, and words for it."""
    states = x.propagators if hasattr(x, "propagators") else x.states
    values = getattr(x, "expects", None)
    if not is_stochastic or states.ndim != 4:
        return states, values, ""
    if trajectory is None:
        remark = f"average of {states.shape[0]} trajectories"
        return x.mean_states(), None if values is None else x.mean_expects(), remark
    index = checks.integer("trajectory", trajectory, 0, states.shape[0] - 1)
    return states[index], None if values is None else values[index], f"trajectory {index}"


def _result(x: Any, trajectory: Any, *, is_stochastic: bool) -> Converted:
    states, _, remark = _chosen(x, trajectory, is_stochastic=is_stochastic)
    found, times = _qarray(states), np.asarray(x.tsave)
    if states.shape[0] != len(times):
        return replace(found, data=found.data[-1], remark=f"the final state, at t = {times[-1]:g}")
    return replace(found, times=times, remark=remark)


class Dynamiqs(Adapter):
    package = "dynamiqs"

    def convert(self, x: Any, request: Request) -> Converted:
        if "QArray" in self.classes(x):
            return _qarray(x)
        if self.classes(x) & {"SolveResult", "PropagatorResult"}:
            return _result(x, request.trajectory, is_stochastic=self.has_trajectories(x))
        raise unreadable(x, "Pass one of its arrays, or the result of a solver.")

    def record(self, x: Any, trajectory: Any) -> Record | None:
        if "SolveResult" not in self.classes(x) or getattr(x, "expects", None) is None:
            return None
        _, values, remark = _chosen(x, trajectory, is_stochastic=self.has_trajectories(x))
        curves = enumerate(np.asarray(values, dtype=complex))
        recorded = [Recorded(f"exp_ops[{index}]", curve) for index, curve in curves]
        return Record(read_times(np.asarray(x.tsave)), recorded, remark=remark)

    def has_trajectories(self, x: Any) -> bool:
        return "StochasticSolveResult" in self.classes(x)

    def kept_trajectories(self, x: Any) -> int:
        return int(x.states.shape[0]) if self.has_trajectories(x) and x.states.ndim == 4 else 0

    def function_of_time(self, x: Any) -> Callable[[float], Any] | None:
        return x if "TimeQArray" in self.classes(x) else None


ADAPTER = Dynamiqs()
