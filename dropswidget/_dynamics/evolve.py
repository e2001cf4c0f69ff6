"""A state under a Hamiltonian."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._basis.catalogue import check_dimension
from .._core import checks, limits
from .._core.arrays import Dims
from .._core.checks import suggests_keywords
from .._inputs.dims import stated_dims
from .._inputs.door import check_same_spins, read_operator, read_times
from .._inputs.foreign import class_names
from .._inputs.operator import read_matrix
from .._inputs.sources import Kets
from .series import Series
from .solvers import as_function, is_time_dependent, solved
from .unitary import Generator, check_hamiltonian


def common_dims(**operands: Any) -> Dims:
    """The dims of operators that belong together. Text grows to fit the others."""
    sized = {name: x for name, x in operands.items() if not isinstance(x, str)}
    stating = {name: x for name, x in sized.items() if class_names(x, "qutip")}
    found = [
        read_operator(name, x, None).dims for name, x in (stating or sized or operands).items()
    ]
    dims = max(found, key=lambda dims: (math.prod(dims), len(dims)))
    for name, x in operands.items():
        check_same_spins(name, x, dims)
    return dims


@suggests_keywords
def evolve(
    state: Any,
    hamiltonian: Any,
    times: Any,
    *,
    c_ops: Sequence[Any] | None = (),
    max_step: float | None = None,
    dims: Sequence[int] | None = None,
) -> Series:
    """The state at each time. For a constant Hamiltonian it is exact: U = exp(-i H t).

    Args:
        state: A ket or any operator, at t = 0.
        hamiltonian: In rad/s. A function of time, a QobjEvo or QuTiP's list format is
            solved by QuTiP.
        times: In any order and spacing.
        c_ops: Collapse operators, for relaxation. They too need QuTiP.
        max_step: The solver's longest step if anything depends on time; keep it shorter than
            your shortest pulse. By default, a thousandth of the last time or less.
        dims: The levels of each spin, where the inputs do not say.
    """
    grid, varies = read_times(times), is_time_dependent(hamiltonian)
    losses = list(c_ops) if isinstance(c_ops, list | tuple) else [c_ops] * (c_ops is not None)
    step = None if max_step is None else checks.real("max_step", max_step, positive=True)
    sample = as_function(hamiltonian, grid)(0.0) if varies else hamiltonian
    levels = stated_dims(dims) or common_dims(state=state, hamiltonian=sample)
    check_dimension(levels)
    source = read_operator("state", state, levels)
    start = source.stack[0] if isinstance(source, Kets) else source.matrices()[0]
    limits.check_series_size(len(grid), len(start) ** 2 if losses else start.size)
    if not varies:
        hamiltonian = read_matrix("hamiltonian", hamiltonian, levels)[0]
        check_hamiltonian(hamiltonian)
    if varies or losses:
        return Series(
            solved(np.array(start), hamiltonian, grid, losses, levels, step), grid, levels
        )
    return Series(Generator(hamiltonian).evolved(start, grid), grid, levels)
