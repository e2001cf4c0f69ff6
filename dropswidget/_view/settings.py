"""Every setting of a view, as a checked trait."""

import threading
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, Generic, TypeVar, cast

import numpy as np
import traitlets

from .._basis.catalogue import BASES
from .._core import checks, limits
from .._core.errors import DropsError
from .._core.frozen import FrozenDict, FrozenList, unchangeable
from .._drops.formula import NOTATIONS
from .._dynamics.quantities import QUANTITIES
from .._inputs.parameters import name_of, read_value
from .._scene.arrange import ARRANGEMENTS
from .._scene.palettes import PALETTES
from .curves import KINDS
from .kinds import MOST_LEVELS
from .observables import Observables, read_observables

T = TypeVar("T")
S = TypeVar("S")
Check = Callable[[str, Any], T]


class SettingError(DropsError, traitlets.TraitError):
    """A rejected assignment. traitlets rolls a batch of changes back only for its own error."""


if TYPE_CHECKING:
    _Trait = traitlets.TraitType
else:

    class _Trait(traitlets.TraitType, Generic[T, S]):
        """TraitType takes no type arguments before traitlets 5.10, and Colab has 5.7."""


class Setting(_Trait[T, Any]):
    """`wire` is its type in the browser, by default that of `default`."""

    def __init__(
        self,
        default: T,
        check: Check[T],
        wire: Any = None,
        *,
        needs_kernel: bool = False,
        sync: bool = True,
        **tags: Any,
    ) -> None:
        # Not allow_none, with which traitlets would not check None against the other settings.
        super().__init__(default)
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


def _one_of(known: Iterable[str]) -> Check[str]:
    return partial(checks.choice, known=tuple(known))


def _between(low: float, high: float) -> Check[float]:
    def check(name: str, value: Any) -> float:
        if not low <= (number := checks.real(name, value)) <= high:
            raise DropsError(f"{name} must be from {low:g} to {high:g}, not {number:g}.")
        return number

    return check


def flag(name: str, value: Any) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise DropsError(f"{name} must be True or False, not {checks.brief(value)}.")
    return bool(value)


def text(name: str, value: Any) -> str:
    if not isinstance(value, str) or len(value) > limits.TEXT_LENGTH:
        raise DropsError(f"{name} must be text of a sensible length, not {checks.brief(value)}.")
    return str(value)


def _numbers(name: str, value: Any) -> list[int]:
    return sorted(checks.integers(name, value))


def _listed(name: str, value: Any, example: str) -> list[Any]:
    if isinstance(value, Mapping):
        return [value[spin] for spin in sorted(checks.integers(f"The keys of {name}", value))]
    if isinstance(value, str) or not isinstance(value, Iterable):
        raise DropsError(f"{name} must be a list such as {example}, not {checks.brief(value)}.")
    return list(checks.listed(name, value))


def _point(name: str, value: Any) -> tuple[float, float]:
    parts = [_between(-1e12, 1e12)(name, part) for part in _listed(name, value, "(0, 1)")]
    if len(parts) != 2:
        raise DropsError(f"A point in {name} has two coordinates, not {len(parts)}.")
    return parts[0], parts[1]


def _part_of_an_axis(name: str, value: Any) -> tuple[float, float]:
    start, stop = _point(name, value)
    if not 0 <= start < stop - 1e-9 < 1:
        raise DropsError(f"{name} must rise from 0 or more to 1 or less.")
    return start, stop


def _points(name: str, value: Any) -> list[tuple[float, float]]:
    points = [_point(name, point) for point in _listed(name, value, "[(0, 0), (1, 0)]")]
    if len({(round(x, 100), round(y, 100)) for x, y in points}) < len(points):
        raise DropsError(f"Two spins in {name} are at the same point. Move one of them.")
    return points


def _names(name: str, value: Any) -> list[str]:
    return [text(f"Each of {name}", entry) for entry in _listed(name, value, '["¹H", "¹³C"]')]


def _kinds(name: str, value: Any) -> list[str]:
    given = _listed(name, [value] if isinstance(value, str) else value, '["oscillator", "spin"]')
    return [checks.choice(f"Each of {name}", kind, MOST_LEVELS) for kind in given]


def _couplings(name: str, value: Any) -> dict[tuple[int, ...], float]:
    if not isinstance(value, Mapping):
        raise DropsError(f"{name} is a dict such as {{(1, 2): 10.0}}, not {checks.brief(value)}.")
    return {tuple(_numbers(name, k)): checks.real(f"Each of {name}", v) for k, v in value.items()}


def _offsets(name: str, value: Any) -> list[float]:
    return [checks.real(f"Each of {name}", entry) for entry in _listed(name, value, "[0, 50]")]


def _couplings_to_json(value: Any, _: Any) -> Any:
    return None if value is None else [[*pair, hertz] for pair, hertz in value.items()]


def _couplings_from_json(value: Any, _: Any) -> Any:
    try:
        return {(a, b): hertz for a, b, hertz in value}
    except (TypeError, ValueError):
        return value  # The check refuses it.


def _values(name: str, value: Any) -> dict[str, float]:
    if not isinstance(value, Mapping):
        raise DropsError(f'{name} is a dict such as {{"θ": 1.0}}, not {checks.brief(value)}.')
    return {name_of(key): read_value(name_of(key), number) for key, number in value.items()}


def _some_numbers() -> Setting[list[int] | None]:
    """Spins or linearities, where None stands for all."""
    return Setting[list[int] | None](None, _numbers, list[int] | None, needs_kernel=True)


_angle = _between(-1e6, 1e6)


class Settings(traitlets.HasTraits):
    def setup_instance(*args: Any, **kwargs: Any) -> None:
        # JupyterLab delivers the browser's messages on another thread than a running cell.
        args[0]._lock = threading.RLock()
        super(Settings, args[0]).setup_instance(*args[1:], **kwargs)

    _lock: threading.RLock

    # Those that need the kernel decide what the scene holds. The others only decide its look.
    basis = Setting("lisa", _one_of(BASES), needs_kernel=True)

    keep = _some_numbers()
    subsystems = Setting[list[str] | None](None, _kinds, list[str] | None, needs_kernel=True)
    connected = Setting(False, flag, needs_kernel=True)
    glyph = Setting("droplets", _one_of(("droplets", "beads")), needs_kernel=True)

    frame = Setting(0, partial(checks.integer, low=-limits.FRAMES, high=limits.FRAMES))
    playing = Setting(False, flag)
    speed = Setting(1.0, _between(0.01, 100))
    loop = Setting(True, flag)
    curves = Setting("norms", _one_of(KINDS), needs_kernel=True)
    observables = Setting(Observables({}), read_observables, needs_kernel=True, sync=False)
    _window = Setting((0.0, 1.0), _part_of_an_axis, tuple[float, float])
    """The part of its x axis that the chart is zoomed to."""
    _hidden = Setting[list[str]](FrozenList(), _names, list[str])
    """The names of the chart's lines that were clicked away."""

    axis = Setting("", text, needs_kernel=True, sync=False)

    values = Setting[dict[str, float]](FrozenDict(), _values, dict[str, float], needs_kernel=True)

    rotate_x = Setting(0.0, _angle)
    rotate_y = Setting(0.0, _angle)
    rotate_z = Setting(0.0, _angle)
    rotate_spins = _some_numbers()

    showing = Setting("state", _one_of(QUANTITIES), needs_kernel=True)
    offsets = Setting[list[float] | None](None, _offsets, list[float] | None, needs_kernel=True)
    couplings = Setting[dict[tuple[int, ...], float] | None](
        None,
        _couplings,
        list[tuple[int, int, float]] | None,
        needs_kernel=True,
        to_json=_couplings_to_json,
        from_json=_couplings_from_json,
    )

    member = Setting[int | None](
        None, partial(checks.integer, low=0), int | None, needs_kernel=True
    )
    position = Setting[float | None](None, _between(-1, 1), float | None, needs_kernel=True)

    split = Setting("none", _one_of(("none", "rank", "order")), needs_kernel=True)
    only_linearity = _some_numbers()
    only_spins = _some_numbers()
    page = Setting(0, partial(checks.integer, low=0), needs_kernel=True)
    min_size = Setting(0.0, _between(0, 1), needs_kernel=True)
    hide_empty = Setting[bool | None](None, flag, bool | None, needs_kernel=True)
    max_droplets = Setting[int | None](
        None,
        partial(checks.integer, low=1, high=limits.SHOWN_DROPLETS),
        needs_kernel=True,
        sync=False,
    )
    selected = Setting[str | None](None, text, str | None)
    notation = Setting("auto", _one_of(("auto", *NOTATIONS)), needs_kernel=True)
    show_terms = Setting(False, flag, needs_kernel=True)

    arrangement = Setting("auto", _one_of(ARRANGEMENTS), needs_kernel=True)
    positions = Setting[list[tuple[float, float]] | None](
        None, _points, needs_kernel=True, sync=False
    )
    spin_names = Setting[list[str] | None](None, _names, needs_kernel=True, sync=False)
    title = Setting("", text)
    common_scale = Setting(True, flag, needs_kernel=True)
    columns = Setting[int | None](
        None, partial(checks.integer, low=1), needs_kernel=True, sync=False
    )
    scale = Setting(1.0, _between(0.01, 1000))
    bloch_arrows = Setting(False, flag)
    trails = Setting[bool | None](None, flag, bool | None, needs_kernel=True)
    palette = Setting("paper", _one_of(PALETTES))
    theme = Setting("auto", _one_of(("auto", "light", "dark")))

    azimuth = Setting(30.0, _angle)
    elevation = Setting(20.0, _between(-90, 90))
    zoom = Setting(1.0, _between(0.2, 50))
    pan = Setting((0.0, 0.0), _point, tuple[float, float])
    height = Setting[int | None](None, partial(checks.integer, low=120, high=2000), int | None)
    preview = Setting(True, flag, sync=False)


DEFAULTS = {name: trait.default_value for name, trait in Settings.class_traits().items()}
