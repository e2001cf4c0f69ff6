"""A state under a Hamiltonian."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._basis.catalogue import check_dimension
from .._core import limits
from .._core.arrays import Dims
from .._core.checks import suggests_keywords
from .._inputs.dims import stated_dims
from .._inputs.door import read_operator, read_times
from .._inputs.foreign import class_names
from .._inputs.operator import read_matrix
from .._inputs.sources import Kets
from .series import Series
from .solvers import is_time_dependent, solved
from .unitary import Generator, check_hamiltonian


def common_dims(**operands: Any) -> Dims:
    """The dims of operators that belong together. Text grows to fit the others."""
    sized = {name: x for name, x in operands.items() if not isinstance(x, str)}
    stating = {name: x for name, x in sized.items() if class_names(x, "qutip")}
    found = [
        read_operator(name, x, None).dims for name, x in (stating or sized or operands).items()
    ]
    return max(found, key=lambda dims: (math.prod(dims), len(dims)))


@suggests_keywords
def evolve(
    state: Any,
    hamiltonian: Any,
    times: Any,
    *,
    c_ops: Sequence[Any] = (),
    dims: Sequence[int] | None = None,
) -> Series:
    """The state at each time, exactly: U ρ U† with U = exp(-i H t).

    Args:
        state: A ket or any operator, at t = 0.
        hamiltonian: In rad/s. A function of time, a QobjEvo or QuTiP's list format is
            solved by QuTiP.
        times: In any order and spacing.
        c_ops: Collapse operators, for relaxation. They too need QuTiP.
        dims: The levels of each spin, where the inputs do not say.
    """
    grid, varies = read_times(times), is_time_dependent(hamiltonian)
    losses = list(c_ops) if isinstance(c_ops, list | tuple) else [c_ops]
    sample = hamiltonian(0.0) if varies and callable(hamiltonian) else hamiltonian
    known = {} if varies and isinstance(sample, list) else {"hamiltonian": sample}
    levels = stated_dims(dims) or common_dims(state=state, **known)
    check_dimension(levels)
    source = read_operator("state", state, levels)
    start = source.stack[0] if isinstance(source, Kets) else source.matrices()[0]
    limits.check_series_size(len(grid), len(start) ** 2 if losses else start.size)
    if not varies:
        hamiltonian = read_matrix("hamiltonian", hamiltonian, levels)[0]
        check_hamiltonian(hamiltonian)
    if varies or losses:
        return Series(solved(np.array(start), hamiltonian, grid, losses, levels), grid, levels)
    return Series(Generator(hamiltonian).evolved(start, grid), grid, levels)
