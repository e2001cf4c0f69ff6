"""The keywords of views. `make types` writes this from settings.py and signatures.py."""

from collections.abc import Mapping, Sequence
from typing import Any, TypedDict


class ViewKeywords(TypedDict, total=False):
    n_spins: int | None
    """The number of spins 1/2, where text names fewer."""
    max_linearity: int | None
    """Work out only the droplets on up to so many spins."""
    equivalent: Any
    """Groups of spins that share their droplets, such as [(1, 2)]."""
    trajectory: int | None
    """One trajectory of a solver's result, from 0."""
    parameters: Any
    """A range for each slider, such as {"θ": (0, 6.28)}."""
    keep: Sequence[int] | None
    """The subsystems that are not traced out; None is all that are small enough to draw."""
    subsystems: Sequence[str] | None
    """Each is a "spin", "oscillator", "qubit" or "dicke"; None guesses."""
    connected: bool
    """Whether to show a state's connected correlations."""
    glyph: str
    """Either "droplets" or "beads", which are spheres coloured by value."""
    frame: int
    """The frame on screen, where negative numbers count from the end."""
    playing: bool
    """Whether the series plays, while `frame` reaches Python four times a second."""
    speed: float
    """How fast it plays, where 1 is the usual pace."""
    loop: bool
    """Whether playing starts over at the end."""
    curves: str | None
    """What the chart shows, such as "bloch" or "none"; by default, the input decides."""
    observables: Mapping[str, Any]
    """Operators or kets by name, whose expectation values the chart shows."""
    axis: str
    """The label of the time slider, where the times stand for something else."""
    values: Mapping[str, float]
    """The present value of each parameter, by name."""
    rotate_x: float
    """Degrees by which the operator turns about x, first."""
    rotate_y: float
    """Degrees by which it then turns about y."""
    rotate_z: float
    """Degrees by which it turns about z, last."""
    rotate_spins: Sequence[int] | None
    """The spins that turn; None is all."""
    showing: str
    """What a run shows, such as "state", "hamiltonian" or "propagator"."""
    offsets: Sequence[float] | None
    """The offset in Hz of each spin of a run, which is then played again."""
    couplings: Mapping[tuple[int, int], float] | None
    """The couplings in Hz of a run, by pair of spins."""
    member: int | None
    """One member of an ensemble, from 0; None is their average."""
    position: float | None
    """One slice along a gradient, from -1 to 1; None is the whole sample."""
    split: str
    """ "rank" or "order" splits each droplet into those parts."""
    only_linearity: Sequence[int] | None
    """Show only the droplets on so many spins, such as [1, 2]."""
    only_spins: Sequence[int] | None
    """Show only the droplets within these spins."""
    page: int
    """The page of a long list of droplets, from 0."""
    min_size: float
    """Hide droplets below this share of the largest norm, the identity aside."""
    hide_empty: bool | None
    """Whether to hide empty droplets; None decides by the size of the system."""
    max_droplets: int | None
    """Show only so many of the largest droplets."""
    selected: str | None
    """The key of the enlarged droplet, such as "1,2"."""
    notation: str
    """The formula is written in "spin" operators, in "pauli" words or as a "ket"."""
    show_terms: bool
    """Whether the list of product operators is open."""
    arrangement: str
    """The layout: "matrix", "triangle", "chain", "ring" or "grid"."""
    positions: Sequence[tuple[float, float]] | None
    """A point (x, y) for each spin, as a layout of your own."""
    spin_names: Sequence[str] | None
    """A name for each spin."""
    title: str
    """Plain text above the picture."""
    common_scale: bool
    """Whether operators side by side share one scale."""
    columns: int | None
    """How many operators stand side by side in a row."""
    scale: float
    """Magnifies the droplets in their places."""
    bloch_arrows: bool
    """Whether each spin's droplet has an arrow for its Bloch vector."""
    trails: bool | None
    """Whether each spin's tip leaves its path; None does so for a lone spin or an oscillator."""
    palette: str
    """The colours of the phases: "paper", "spindrops" or "colorblind"."""
    theme: str
    """ "light" or "dark"; "auto" follows the notebook, and is light in saved pictures."""
    azimuth: float
    """The camera's angle about z, in degrees."""
    elevation: float
    """The camera's angle above the x-y plane, in degrees."""
    zoom: float
    """Magnifies the whole picture."""
    pan: tuple[float, float]
    """Shifts the picture by (x, y)."""
    height: int | None
    """The picture's height in pixels; None fits the content."""
    preview: bool
    """Whether a display stores a PNG, which shows where the view is not live."""


class PlotKeywords(ViewKeywords, total=False):
    basis: str
    """ "lisa" groups the droplets by spins; the others are "multipole" and "coupled"."""
    dims: Sequence[int] | None
    """The levels of each subsystem, such as [2, 3]."""
    times: Any
    """The time of each frame."""


class WidgetKeywords(ViewKeywords, total=False):
    steps: Any
    """Steps, or their text, in the place of those of a run."""
    layout: Any
    """The layout that every ipywidget has."""
    tooltip: str | None
    """The tooltip that every ipywidget has."""
    tabbable: bool | None
    """Whether the Tab key stops at the widget."""
