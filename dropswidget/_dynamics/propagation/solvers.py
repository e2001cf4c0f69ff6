"""Collapse operators and time-dependent Hamiltonians, handed to QuTiP's solvers."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._core import limits
from ..._core.arrays import Array, Dims, peak
from ..._core.errors import DropsError, prefixed, require
from ..._core.progress import progress
from ..._inputs.operands import Operand, matrix_of
from .unitary import check_hamiltonian

# SciPy's integrators would replace an interrupt, or an error in the user's function, by their own.
_OPTIONS = {
    "method": "vern7",
    "atol": 1e-12,
    "rtol": 1e-10,
    "nsteps": 10**8,
    "normalize_output": False,
}
_FEWEST_STEPS = 1000
_SAMPLES = 38
"""Times at which a QobjEvo is checked. 37 intervals keep in step with no round period."""


class Varying(NamedTuple):
    """An operator that depends on time."""

    name: str
    function: Callable[[float], Any]
    dims: Dims
    stated_dims: Dims | None

    def at(self, time: float) -> Array:
        operand = Operand(self.name, self.function(time), self.stated_dims)
        matrix = matrix_of(operand.single(self.dims))
        if self.name == "hamiltonian":
            with prefixed(f"At t = {time:g}"):
                check_hamiltonian(matrix)
        return matrix


def _untidied(qutip: Any) -> Any:
    """QuTiP drops entries below 1e-14, which in some units are all of them."""
    return qutip.CoreOptions(auto_tidyup=False)


def _stepped(solver: Any, start: Any, times: Array) -> Iterator[Array]:
    """The state at each of the rising times, from t = 0."""
    fastest = abs(solver.rhs(0.0).to("csr").data.as_scipy()).sum(axis=1).max()
    if fastest * times[-1] > limits.SOLVER_RADIANS:
        raise DropsError(
            f"The fastest motion covers {fastest * times[-1]:.2g} radians, and the limit for "
            f"QuTiP's solvers is {limits.SOLVER_RADIANS:,}. Use a rotating frame or a shorter time."
        )
    solver.start(start, 0.0)
    now, state = 0.0, start
    for time in progress(times.tolist(), len(times), "Solving"):
        # Short legs, because the compiled solver cannot be interrupted within one.
        for leg in (
            np.linspace(now, time, 2 + int(fastest * (time - now) / 1000))[1:] if time > now else ()
        ):
            state = solver.step(leg)
        now = time
        yield state.full()


def solved(
    state: Array,
    hamiltonian: Array | Varying,
    times: Array,
    c_ops: Sequence[Array | Varying],
    dims: Dims,
    max_step: float | None,
) -> Array:
    """The state, given at t = 0, at each time."""
    qutip = require("qutip", "A time-dependent Hamiltonian or a collapse operator")
    if times[0] < 0 or (np.diff(times) < 0).any():
        raise DropsError("QuTiP's solvers need times that rise from 0 or later. Sort them.")

    def qobj(matrix: Array) -> Any:
        return qutip.Qobj(matrix, dims=[list(dims)] * 2)

    def converted(x: Array | Varying) -> Any:
        if not isinstance(x, Varying):
            return qobj(x).to("csr")
        if not isinstance(x.function, qutip.QobjEvo) or x.function.dims[0] != list(dims):
            return qutip.QobjEvo(lambda t: qobj(x.at(t)))
        for time in np.linspace(0, times[-1], _SAMPLES).tolist():
            x.at(time)
        return x.function

    # QuTiP's own least step is 1e-15, whatever the unit of time.
    options = _OPTIONS | {"min_step": 1e-15 * times[-1]}
    if any(isinstance(x, Varying) for x in (hamiltonian, *c_ops)) and times[-1]:
        # An adaptive solver would step over a pulse that comes after a quiet stretch.
        options["max_step"] = max_step or times[-1] / max(_FEWEST_STEPS, len(times))
    if c_ops and state.ndim == 1:
        state = np.outer(state, state.conj())
    # The solver's tolerance is absolute.
    scale = peak(state) or 1.0
    columns = list(dims) if state.ndim == 2 else [1] * len(dims)
    start = qutip.Qobj(state / scale, dims=[list(dims), columns])
    with _untidied(qutip):
        generator = converted(hamiltonian)
        if state.ndim == 1:
            solver = qutip.SESolver(generator, options=options)
        else:
            solver = qutip.MESolver(generator, list(map(converted, c_ops)), options=options)
        frames = _stepped(solver, start, times)
        return np.array([frame.reshape(state.shape) * scale for frame in frames])
