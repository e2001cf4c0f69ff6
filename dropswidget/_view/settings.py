"""Every setting of a view, as a checked trait."""

import threading
from functools import partial
from typing import TYPE_CHECKING, Any, Generic, TypeVar, cast

import traitlets

from .._basis.catalogue import BASES
from .._core import checks, limits
from .._core.errors import DropsError
from .._core.frozen import FrozenDict, FrozenList, unchangeable
from .._drops.formula import NOTATIONS
from .._dynamics.results.quantities import QUANTITIES
from .._scene.arrange import ARRANGEMENTS
from .._scene.palettes import PALETTES
from . import setting_checks as read
from .curves import KINDS
from .observables import Observables, read_observables
from .setting_checks import Check, flag, text

T = TypeVar("T")
S = TypeVar("S")


class SettingError(DropsError, traitlets.TraitError):
    """A rejected assignment. traitlets rolls a batch of changes back only for its own error."""


if TYPE_CHECKING:
    _Trait = traitlets.TraitType
else:

    class _Trait(traitlets.TraitType, Generic[T, S]):
        """TraitType takes no type arguments before traitlets 5.10, and Colab has 5.7."""


class Setting(_Trait[T, Any]):
    """A checked trait. `wire` is its type, by default that of `default`; `help` is one sentence."""

    def __init__(
        self,
        default: T,
        check: Check[T],
        wire: Any = None,
        *,
        needs_kernel: bool = False,
        sync: bool = True,
        help: str = "",
        **tags: Any,
    ) -> None:
        # Not allow_none, with which traitlets would not check None against the other settings.
        super().__init__(default, help=help)
        self._may_be_none = default is None
        self._check, self.wire, self.needs_kernel = check, wire or type(default), needs_kernel
        self.tag(setting=True, **({"sync": True} if sync else {}), **tags)

    def set(self, obj: Any, value: Any) -> None:
        with obj._lock:
            super().set(obj, value)

    def validate(self, obj: Any, value: Any) -> T:
        if value is None and self._may_be_none:
            return cast(T, None)
        try:
            return cast(T, unchangeable(self._check(str(self.name), value)))
        except DropsError as error:
            raise SettingError(str(error)) from None


def _some_numbers(help: str) -> Setting[list[int] | None]:
    """Spins or linearities, where None stands for all."""
    return Setting[list[int] | None](
        None, read.numbers, list[int] | None, needs_kernel=True, help=help
    )


class Settings(traitlets.HasTraits):
    def setup_instance(*args: Any, **kwargs: Any) -> None:
        # JupyterLab delivers the browser's messages on another thread than a running cell.
        args[0]._lock = threading.RLock()
        super(Settings, args[0]).setup_instance(*args[1:], **kwargs)

    _lock: threading.RLock

    # Those that need the kernel decide what the scene holds. The others only decide its look.
    basis = Setting(
        "lisa",
        read.one_of(BASES),
        needs_kernel=True,
        help='"lisa" groups the droplets by spins; the others are "multipole" and "coupled".',
    )

    keep = _some_numbers(
        help="The subsystems that are not traced out; None is all that are small enough to draw."
    )
    subsystems = Setting[list[str] | None](
        None,
        read.kinds,
        list[str] | None,
        needs_kernel=True,
        help='Each is a "spin", "oscillator", "qubit" or "dicke"; None guesses.',
    )
    connected = Setting(
        False, flag, needs_kernel=True, help="Whether to show a state's connected correlations."
    )
    glyph = Setting(
        "droplets",
        read.one_of(("droplets", "beads")),
        needs_kernel=True,
        help='Either "droplets" or "beads", which are spheres coloured by value.',
    )

    frame = Setting(
        0,
        partial(checks.integer, low=-limits.FRAMES, high=limits.FRAMES),
        help="The frame on screen, where negative numbers count from the end.",
    )
    playing = Setting(
        False,
        flag,
        help="Whether the series plays, while `frame` reaches Python four times a second.",
    )
    speed = Setting(
        1.0, read.between(0.01, 100), help="How fast it plays, where 1 is the usual pace."
    )
    loop = Setting(True, flag, help="Whether playing starts over at the end.")
    curves = Setting(
        "norms",
        read.one_of(KINDS),
        needs_kernel=True,
        help='What the chart shows, such as "bloch" or "none"; by default, the input decides.',
    )
    observables = Setting(
        Observables({}),
        read_observables,
        dict[str, Any],
        needs_kernel=True,
        sync=False,
        help="Operators or kets by name, whose expectation values the chart shows.",
    )
    _window = Setting((0.0, 1.0), read.part_of_an_axis, tuple[float, float])
    """The part of its x axis that the chart is zoomed to."""
    _hidden = Setting[list[str]](FrozenList(), read.names, list[str])
    """The names of the chart's lines that were clicked away."""

    axis = Setting(
        "",
        text,
        needs_kernel=True,
        sync=False,
        help="The label of the time slider, where the times stand for something else.",
    )

    values = Setting[dict[str, float]](
        FrozenDict(),
        read.values,
        dict[str, float],
        needs_kernel=True,
        help="The present value of each parameter, by name.",
    )

    rotate_x = Setting(0.0, read.angle, help="Degrees by which the operator turns about x, first.")
    rotate_y = Setting(0.0, read.angle, help="Degrees by which it then turns about y.")
    rotate_z = Setting(0.0, read.angle, help="Degrees by which it turns about z, last.")
    rotate_spins = _some_numbers(help="The spins that turn; None is all.")

    showing = Setting(
        "state",
        read.one_of(QUANTITIES),
        needs_kernel=True,
        help='What a run shows, such as "state", "hamiltonian" or "propagator".',
    )
    offsets = Setting[list[float] | None](
        None,
        read.offsets,
        list[float] | None,
        needs_kernel=True,
        help="The offset in Hz of each spin of a run, which is then played again.",
    )
    couplings = Setting[dict[tuple[int, ...], float] | None](
        None,
        read.couplings,
        list[tuple[int, int, float]] | None,
        needs_kernel=True,
        to_json=read.couplings_to_json,
        from_json=read.couplings_from_json,
        help="The couplings in Hz of a run, by pair of spins.",
    )

    member = Setting[int | None](
        None,
        partial(checks.integer, low=0),
        int | None,
        needs_kernel=True,
        help="One member of an ensemble, from 0; None is their average.",
    )
    position = Setting[float | None](
        None,
        read.between(-1, 1),
        float | None,
        needs_kernel=True,
        help="One slice along a gradient, from -1 to 1; None is the whole sample.",
    )

    split = Setting(
        "none",
        read.one_of(("none", "rank", "order")),
        needs_kernel=True,
        help='"rank" or "order" splits each droplet into those parts.',
    )
    only_linearity = _some_numbers(help="Show only the droplets on so many spins, such as [1, 2].")
    only_spins = _some_numbers(help="Show only the droplets within these spins.")
    page = Setting(
        0,
        partial(checks.integer, low=0),
        needs_kernel=True,
        help="The page of a long list of droplets, from 0.",
    )
    min_size = Setting(
        0.0,
        read.between(0, 1),
        needs_kernel=True,
        help="Hide droplets below this share of the largest norm, the identity aside.",
    )
    hide_empty = Setting[bool | None](
        None,
        flag,
        bool | None,
        needs_kernel=True,
        help="Whether to hide empty droplets; None decides by the size of the system.",
    )
    max_droplets = Setting[int | None](
        None,
        partial(checks.integer, low=1, high=limits.SHOWN_DROPLETS),
        int | None,
        needs_kernel=True,
        sync=False,
        help="Show only so many of the largest droplets.",
    )
    selected = Setting[str | None](
        None, text, str | None, help='The key of the enlarged droplet, such as "1,2".'
    )
    notation = Setting(
        "auto",
        read.one_of(("auto", *NOTATIONS)),
        needs_kernel=True,
        help='The formula is written in "spin" operators, in "pauli" words or as a "ket".',
    )
    show_terms = Setting(
        False, flag, needs_kernel=True, help="Whether the list of product operators is open."
    )

    arrangement = Setting(
        "auto",
        read.one_of(ARRANGEMENTS),
        needs_kernel=True,
        help='The layout: "matrix", "triangle", "chain", "ring" or "grid".',
    )
    positions = Setting[list[tuple[float, float]] | None](
        None,
        read.points,
        list[tuple[float, float]] | None,
        needs_kernel=True,
        sync=False,
        help="A point (x, y) for each spin, as a layout of your own.",
    )
    spin_names = Setting[list[str] | None](
        None,
        read.names,
        list[str] | None,
        needs_kernel=True,
        sync=False,
        help="A name for each spin.",
    )
    title = Setting("", text, help="Plain text above the picture.")
    common_scale = Setting(
        True, flag, needs_kernel=True, help="Whether operators side by side share one scale."
    )
    columns = Setting[int | None](
        None,
        partial(checks.integer, low=1),
        int | None,
        needs_kernel=True,
        sync=False,
        help="How many operators stand side by side in a row.",
    )
    scale = Setting(1.0, read.between(0.01, 1000), help="Magnifies the droplets in their places.")
    bloch_arrows = Setting(
        False, flag, help="Whether each spin's droplet has an arrow for its Bloch vector."
    )
    trails = Setting[bool | None](
        None,
        flag,
        bool | None,
        needs_kernel=True,
        help=(
            "Whether each spin's tip leaves its path; None does so for a lone spin "
            "or an oscillator."
        ),
    )
    palette = Setting(
        "paper",
        read.one_of(PALETTES),
        help='The colours of the phases: "paper", "spindrops" or "colorblind".',
    )
    theme = Setting(
        "auto",
        read.one_of(("auto", "light", "dark")),
        help='"light" or "dark"; "auto" follows the notebook, and is light in saved pictures.',
    )

    azimuth = Setting(30.0, read.angle, help="The camera's angle about z, in degrees.")
    elevation = Setting(
        20.0, read.between(-90, 90), help="The camera's angle above the x-y plane, in degrees."
    )
    zoom = Setting(1.0, read.between(0.2, 50), help="Magnifies the whole picture.")
    pan = Setting((0.0, 0.0), read.point, tuple[float, float], help="Shifts the picture by (x, y).")
    height = Setting[int | None](
        None,
        partial(checks.integer, low=120, high=2000),
        int | None,
        help="The picture's height in pixels; None fits the content.",
    )
    preview = Setting(
        True,
        flag,
        sync=False,
        help="Whether a display stores a PNG, which shows where the view is not live.",
    )


DEFAULTS = {name: trait.default_value for name, trait in Settings.class_traits().items()}
