"""A state under a Hamiltonian."""

from collections.abc import Sequence
from typing import Any

from ..._core import checks, limits
from ..._core.checks import suggests_keywords
from ..._core.errors import DropsError, warn
from ..._inputs.adapters import function_of_time
from ..._inputs.adapters.base import SuperoperatorError
from ..._inputs.adapters.qutip import from_list_format
from ..._inputs.dims import stated_dims
from ..._inputs.operands import Operand, matrix_of, read_together
from ..._inputs.sources import Kets
from ..._inputs.times import read_times
from ..propagation.solvers import Varying, solved
from ..propagation.unitary import Generator, check_hamiltonian
from .series import Series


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

    >>> dw.decompose(dw.evolve("Iz", "pi Ix", [0, 0.5])[-1]).to_text()
    '-I1y'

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
    grid, levels = read_times(times), stated_dims(dims)
    step = None if max_step is None else checks.real("max_step", max_step, positive=True)
    losses = c_ops if isinstance(c_ops, list | tuple) else [] if c_ops is None else [c_ops]
    given = [("hamiltonian", hamiltonian), *(("c_ops", loss) for loss in losses)]
    given = [(name, from_list_format(x, grid)) for name, x in given]
    functions = [function_of_time(x) for _, x in given]
    try:
        operands = [
            Operand(name, function(0.0) if function else x, levels)
            for (name, x), function in zip(given, functions, strict=True)
        ]
    except SuperoperatorError:
        raise DropsError(
            "evolve takes no Liouvillian or other superoperator. Pass the Hamiltonian, and the "
            "collapse operators as c_ops=[...]; or draw the result of qutip.mesolve."
        ) from None
    (first, *readings), origin = read_together([Operand("state", state, levels), *operands], levels)
    warn(origin.doubts)
    source, found = first.source, first.source.dims
    start = source.stack[0].copy() if isinstance(source, Kets) else matrix_of(first)
    limits.check_series_size(len(grid), len(start) ** 2 if losses else start.size)
    check_hamiltonian(matrix_of(readings[0]))
    if losses or functions[0]:
        generator, *collapse = (
            Varying(operand.name, function, found, levels) if function else matrix_of(reading)
            for operand, function, reading in zip(operands, functions, readings, strict=True)
        )
        states = solved(start, generator, grid, collapse, found, step)
    else:
        states = Generator(matrix_of(readings[0])).evolved(start, grid)
    return Series(states, grid, found, origin, first.spins)
