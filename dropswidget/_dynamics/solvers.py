"""Relaxation and time-dependent Hamiltonians, handed to QuTiP's solvers."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from .._core import limits
from .._core.arrays import Array, Dims, peak
from .._core.errors import DropsError, require
from .._core.progress import progress
from .._inputs.operands import Operand, matrix_of

# SciPy's integrators would replace an interrupt, or an error in the user's function, by their own.
_OPTIONS = {
    "method": "vern7",
    "atol": 1e-12,
    "rtol": 1e-10,
    "nsteps": 10**8,
    "normalize_output": False,
}
_FEWEST_STEPS = 1000


class Varying(NamedTuple):
    """An operator that depends on time."""

    name: str
    function: Callable[[float], Any]
    dims: Dims
    stated_dims: Dims | None

    def at(self, time: float) -> Array:
        return matrix_of(
            Operand(self.name, self.function(time), self.stated_dims).single(self.dims)
        )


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

    def converted(x: Array | Varying) -> Any:
        if not isinstance(x, Varying):
            return qutip.Qobj(x, dims=[list(dims)] * 2).to("csr")
        if isinstance(x.function, qutip.QobjEvo) and x.function.dims[0] == list(dims):
            return x.function
        return qutip.QobjEvo(lambda t: qutip.Qobj(x.at(t), dims=[list(dims)] * 2))

    options = dict(_OPTIONS)
    if any(isinstance(x, Varying) for x in (hamiltonian, *c_ops)) and times[-1]:
        # An adaptive solver would step over a pulse that comes after a quiet stretch.
        options["max_step"] = max_step or times[-1] / max(_FEWEST_STEPS, len(times))
    generator = converted(hamiltonian)
    if state.ndim == 1 and not c_ops:
        solver = qutip.SESolver(generator, options=options)
    else:
        state = np.outer(state, state.conj()) if state.ndim == 1 else state
        solver = qutip.MESolver(generator, [converted(c) for c in c_ops], options=options)
    # The solver's tolerance is absolute.
    scale = peak(state) or 1.0
    columns = list(dims) if state.ndim == 2 else [1] * len(dims)
    start = qutip.Qobj(state / scale, dims=[list(dims), columns])
    return np.array(
        [frame.reshape(state.shape) * scale for frame in _stepped(solver, start, times)]
    )


class Relaxation:
    """dρ/dt = -i[H, ρ] + D(ρ - equilibrium), with D from the collapse operators."""

    def __init__(self, collapse: Sequence[Array], equilibrium: Array, rate: float) -> None:
        self.rate = rate
        self._qutip = qutip = require("qutip", "T1 and T2 relaxation")
        self._identity = np.eye(len(equilibrium)) / len(equilibrium)
        self._losses = qutip.liouvillian(None, [qutip.Qobj(sparse.csr_matrix(c)) for c in collapse])
        # The solver is linear, so the constant term rides on a trace that is held at 1.
        drive = self._losses @ qutip.operator_to_vector(qutip.Qobj(equilibrium))
        trace = qutip.operator_to_vector(qutip.qeye(len(equilibrium)))
        self._recovery = drive.to("csr") @ trace.dag().to("csr")
        self._pull = peak(drive.full()) / rate

    def states(self, state: Array, hamiltonian: Array, times: Array) -> Iterator[Array]:
        """The state at each of the rising times."""
        qutip, scale = self._qutip, max(peak(state), self._pull) or 1.0
        shift = (1 - np.trace(state) / scale) * self._identity
        coherent = qutip.liouvillian(qutip.Qobj(sparse.csr_matrix(hamiltonian)))
        solver = qutip.MESolver(coherent + self._losses - self._recovery / scale, options=_OPTIONS)
        for frame in _stepped(solver, qutip.Qobj(state / scale + shift), times):
            yield (frame - shift) * scale
