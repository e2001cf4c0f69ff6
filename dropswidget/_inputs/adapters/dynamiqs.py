"""dynamiqs: quantum arrays, functions of time and solver results."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ..._core import checks
from ..._core.arrays import dagger
from ..._core.errors import DropsError
from ..reading import Request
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


def _result(x: Any, trajectory: Any, *, is_stochastic: bool) -> Converted:
    states = x.propagators if hasattr(x, "propagators") else x.states
    values, remark = getattr(x, "expects", None), ""
    if is_stochastic and states.ndim == 4:
        if trajectory is None:
            remark = f"average of {states.shape[0]} trajectories"
            states, values = x.mean_states(), None if values is None else x.mean_expects()
        else:
            index = checks.integer("trajectory", trajectory, 0, states.shape[0] - 1)
            remark = f"trajectory {index}"
            states, values = states[index], None if values is None else values[index]
    found, times = _qarray(states), np.asarray(x.tsave)
    if states.shape[0] != len(times):
        return replace(found, data=found.data[-1], remark=f"the final state, at t = {times[-1]:g}")
    curves = {} if values is None else dict(enumerate(np.asarray(values)))
    expectations = {f"exp_ops[{index}]": curve for index, curve in curves.items()}
    return replace(found, times=times, expectations=expectations, remark=remark)


class Dynamiqs(Adapter):
    package = "dynamiqs"

    def convert(self, x: Any, request: Request) -> Converted:
        if "QArray" in self.classes(x):
            return _qarray(x)
        if self.classes(x) & {"SolveResult", "PropagatorResult"}:
            return _result(x, request.trajectory, is_stochastic=self.has_trajectories(x))
        raise unreadable(x, "Pass one of its arrays, or the result of a solver.")

    def has_trajectories(self, x: Any) -> bool:
        return "StochasticSolveResult" in self.classes(x)

    def kept_trajectories(self, x: Any) -> int:
        return int(x.states.shape[0]) if self.has_trajectories(x) and x.states.ndim == 4 else 0

    def function_of_time(self, x: Any) -> Callable[[float], Any] | None:
        return x if "TimeQArray" in self.classes(x) else None


ADAPTER = Dynamiqs()
