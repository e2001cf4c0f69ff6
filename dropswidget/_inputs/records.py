"""What a solver recorded at each time, besides its states or in their place."""

from typing import NamedTuple

from .._core.arrays import Array
from .sources import Sparse

HOW_TO_STORE = 'Run the solver again with options={"store_states": True}.'


class Recorded(NamedTuple):
    name: str
    values: Array
    is_named: bool = False
    """Whether the user gave the name."""
    spread: Array | None = None
    """The standard deviation of the trajectories."""
    operator: Sparse | None = None
    """The observable, if it is a constant operator."""
    spins: tuple[int, ...] = ()
    """The numbers of the operator's subsystems."""
    family: str = ""
    """The name of the function, if this is one entry of the arrays that it returned."""


class Record(NamedTuple):
    times: Array | None
    recorded: list[Recorded]
    has_states: bool = True
    """Whether the result holds states too, or at least the final one."""
    remark: str = ""
    notes: tuple[str, ...] = ()
    """These notes say what cannot be shown."""
