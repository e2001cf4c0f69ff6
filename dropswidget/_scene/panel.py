"""One operator, as a scene is asked to show it."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from .._core.arrays import Array, Dims
from .._drops.expansion import Expansion
from .._drops.shares import Shares
from .glyph import Glyph
from .planes import Plane
from .table import DropletTable


class Oscillator(NamedTuple):
    number: int
    title: str
    plane: Plane


class Formula(NamedTuple):
    """How the operator is written under its picture."""

    notation: str
    label: str
    """What it is, where that is not the whole input."""
    dims: Dims
    kets: Array | None = None
    """(frames, levels), for the notation "ket"."""


class Panel(NamedTuple):
    title: str
    drops: Expansion
    """The droplets that are known, whose terms the view lists."""
    table: DropletTable
    """The droplets from which the picture takes its own."""
    form: str = "free"
    """Or "overview", "list" (largest first, in pages), "sphere" (a lone spin in its sphere).

    A free one is laid out as the arrangement says. One that is "given" has no spins of a basis.
    """
    system: str = ""
    remark: str = ""
    notices: tuple[str, ...] = ()
    turns: bool = True
    """Whether the rotation sliders act on it."""
    secret: bool = False
    """Whether its numbers are withheld from the reader."""
    gains: Array | None = None
    """For each frame, the factor by which `drops` was divided to make it visible."""
    names: dict[int, str] | None = None
    """What the user calls the spins."""
    kept: tuple[int, ...] = ()
    """The spins of the whole operator, which `drops` may be a part of."""
    levels: int = 1
    """The number of rows of the operator on the kept spins."""
    is_state: bool = False
    is_real: bool = False
    """Whether its droplets are, as those of a Hermitian operator in most bases."""
    wound: Array | None = None
    """Like the values of `drops`: what one slice of the sample has beyond the average."""
    is_part: bool = False
    """Whether the input has further spins, which are traced out."""
    is_complete: bool = True
    """Whether `table` holds the whole operator, so that what is left out can be measured."""
    formula: Formula | None = None
    given: tuple[Glyph, ...] = ()
    """The droplets of a panel that has no spins of a basis, such as one for each total spin."""
    oscillators: tuple[Oscillator, ...] = ()
    links: Mapping[tuple[int, int], Array | None] = MappingProxyType({})
    """The mutual information of neighbours, by the first number of each."""
    leakages: tuple[tuple[str, Array], ...] = ()
    """For each qubit with further levels: a name, and the population of those."""
    shares: Shares | None = None
    shares_remark: str = ""
    extra: Glyph | None = None
    """A selected droplet that has no place in the layout."""
