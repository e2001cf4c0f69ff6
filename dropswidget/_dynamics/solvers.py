"""Relaxation and time-dependent Hamiltonians, handed to QuTiP's solvers."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import sparse

from .._core.arrays import Array, Dims, peak
from .._core.errors import DropsError, require
from .._inputs.foreign import class_names
from .._inputs.operator import read_matrix

_OPTIONS = {"atol": 1e-12, "rtol": 1e-10, "nsteps": 10**7, "normalize_output": False}


def is_time_dependent(hamiltonian: Any) -> bool:
    """A QobjEvo, a function of time, or QuTiP's list format."""
    if isinstance(hamiltonian, list) and hamiltonian:
        first = hamiltonian[0]
        first = first[0] if isinstance(first, list) and first else first
        return "Qobj" in class_names(first, "qutip")
    return callable(hamiltonian) and "Qobj" not in class_names(hamiltonian, "qutip")


def solved(state: Array, hamiltonian: Any, times: Array, c_ops: Sequence[Any], dims: Dims) -> Array:
    """The state, given at t = 0, at each time."""
    qutip = require("qutip", "A time-dependent Hamiltonian or a collapse operator")
    if times[0] < 0 or (np.diff(times) < 0).any():
        raise DropsError("QuTiP's solvers need times that rise from 0 or later. Sort them.")

    def qobj(name: str, x: Any) -> Any:
        return qutip.Qobj(read_matrix(name, x, dims)[0], dims=[list(dims)] * 2)

    def converted(name: str, x: Any) -> Any:
        if not is_time_dependent(x):
            return qobj(name, x)
        if isinstance(x, list) or class_names(x, "qutip"):
            return qutip.QobjEvo(x, tlist=times) if isinstance(x, list) else x
        return qutip.QobjEvo(lambda t: qobj(name, x(t)))

    scale = peak(state) or 1.0
    start = qutip.Qobj(
        state / scale, dims=[list(dims), list(dims) if state.ndim == 2 else [1] * len(dims)]
    )
    grid, places = np.unique(np.append(0.0, times), return_inverse=True)
    options = dict(_OPTIONS)
    if is_time_dependent(hamiltonian) and len(grid) > 1:
        # An adaptive solver would step over a pulse that comes after a quiet stretch.
        options["max_step"] = float(np.diff(grid).max())
    losses = [converted("c_ops", operator) for operator in c_ops]
    result = qutip.mesolve(
        converted("hamiltonian", hamiltonian), start, grid, losses, options=options
    )
    states = np.array([result.states[place].full() for place in places[1:]])
    if states.shape[-1] == 1:
        return np.asarray(states[:, :, 0] * scale)
    return np.asarray(states * (scale**2 if state.ndim == 1 else scale))


class Relaxation:
    """dρ/dt = -i[H, ρ] + D(ρ - equilibrium), with D from the collapse operators."""

    def __init__(self, collapse: Sequence[Array], equilibrium: Array, rate: float) -> None:
        self.rate = rate
        self._qutip = qutip = require("qutip", "T1 and T2 relaxation")
        self._identity = np.eye(len(equilibrium)) / len(equilibrium)
        losses = qutip.liouvillian(None, [qutip.Qobj(sparse.csr_matrix(c)) for c in collapse])
        # The solver is linear, so the constant term rides on a trace that is held at 1.
        drive = losses @ qutip.operator_to_vector(qutip.Qobj(equilibrium))
        trace = qutip.operator_to_vector(qutip.qeye(len(equilibrium)))
        self._losses = losses - drive.to("csr") @ trace.dag().to("csr")

    def evolved(
        self, state: Array, hamiltonian: Array, times: Array, observed: Array | None = None
    ) -> Array:
        """The state at each of the rising times, or else the expectation value of `observed`."""
        qutip = self._qutip
        shift = (1 - np.trace(state)) * self._identity
        generator = qutip.liouvillian(qutip.Qobj(sparse.csr_matrix(hamiltonian))) + self._losses
        grid = times if times[0] == 0 else np.append(0.0, times)
        e_ops = [] if observed is None else [qutip.Qobj(observed)]
        result = qutip.mesolve(
            generator, qutip.Qobj(state + shift), grid, e_ops=e_ops, options=_OPTIONS
        )
        if observed is not None:
            return np.asarray(result.expect[0][-len(times) :] - np.trace(observed @ shift))
        return np.asarray([frame.full() - shift for frame in result.states[-len(times) :]])
