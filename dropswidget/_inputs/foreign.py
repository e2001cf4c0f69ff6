"""QuTiP and Qiskit objects. Neither library is imported: who has such an object has done so."""

import math
import sys
from dataclasses import replace
from typing import Any

import numpy as np

from .._core import checks
from .._core.arrays import Array, Dims
from .._core.errors import DropsError, DropsTypeError
from .arrays import read_array, read_sparse
from .reading import Reading


def class_names(x: object, package: str) -> set[str]:
    """The classes of x that a package defines."""
    return {c.__name__ for c in type(x).__mro__ if c.__module__.partition(".")[0] == package}


def _refuse_channel(name: str) -> DropsError:
    return DropsError(
        f"This is a superoperator ({name}): it maps operators to operators, and drawing its matrix "
        "would show twice as many spins. Apply it to a state, and pass the result."
    )


def read_qobj(x: Any, dims: Dims | None) -> Reading:
    if x.issuper:
        raise _refuse_channel(f"QuTiP type 'super', {x.shape[0]}×{x.shape[1]}")
    if x.isoperbra or x.isoperket:
        x = sys.modules["qutip"].vector_to_operator(x if x.isoperket else x.dag())
    if x.isbra:
        x = x.dag()
    if dims is None and max(x.shape) > 1:
        rows, columns = (tuple(int(d) for d in side if d > 1) for side in x.dims)
        if x.shape[0] == x.shape[1] and rows != columns:
            raise DropsError(
                f"This Qobj maps between different spaces, dims={x.dims}. "
                "Pass dims= to say which spins it acts on."
            )
        dims = rows
    layer = type(x.data).__name__
    if layer in ("CSR", "Dia") and math.prod(x.shape) > 256**2:
        return read_sparse(x.data.as_scipy(), dims)
    return read_array(x.full(), dims)


def result_states(result: Any, trajectory: Any) -> tuple[Any, str, dict[str, Array]]:
    """The states of a solver result, a remark on them, and its expectation values."""
    if trajectory is not None:
        runs = getattr(result, "trajectories", None)
        if not runs:
            raise DropsError(
                "This result kept no single trajectories. Use a trajectory solver such as mcsolve "
                'with options={"keep_runs_results": True}, or leave trajectory= out.'
            )
        run = runs[checks.integer("trajectory", trajectory, 0, len(runs) - 1)]
        states, values, remark = run.states, run.e_data, f"trajectory {trajectory}"
    elif hasattr(result, "num_trajectories"):
        # QuTiP averages the projectors, with each trajectory's weight.
        states, values = result.average_states, result.average_e_data
        remark = f"average of {result.num_trajectories} trajectories"
    else:
        states, values, remark = result.states, result.e_data, ""
    if states is None or len(states) == 0:
        raise DropsError(
            "This result stored no states, which is QuTiP's default once e_ops are given. "
            'Run the solver again with options={"store_states": True}.'
        )
    curves = {
        key if isinstance(key, str) else f"e_ops[{key}]": np.array(curve)
        for key, curve in values.items()
        if len(curve) == len(states) and all(np.isscalar(value) for value in curve)
    }
    return states, remark, {k: v for k, v in curves.items() if v.dtype.kind in "biufc"}


def read_qiskit(x: Any, dims: Dims | None) -> Reading:
    names = class_names(x, "qiskit")
    if names & {"QuantumChannel", "SuperOp", "Choi", "Chi", "PTM", "Kraus", "Stinespring"}:
        raise _refuse_channel(f"Qiskit's {type(x).__name__}")
    if not names & {"Statevector", "DensityMatrix", "Operator"}:
        raise DropsTypeError(
            f"Qiskit's {type(x).__name__} is not read directly. "
            "Wrap it in Operator(...), Statevector(...) or DensityMatrix(...)."
        )
    own = tuple(x.output_dims() if "Operator" in names else x.dims())
    data = np.asarray(x.data)
    if set(data.shape) == {math.prod(own)}:
        # Qiskit's qubit 0 is the rightmost factor, and our spin 1 the leftmost.
        axes = np.arange(data.ndim * len(own)).reshape(data.ndim, -1)[:, ::-1].ravel()
        data = data.reshape(own[::-1] * data.ndim).transpose(axes).reshape(data.shape)
    return replace(read_array(data, dims or own), remark="Qiskit's qubit 0 is spin 1")
