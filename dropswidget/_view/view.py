"""Settings together with content. A change is worked out in full before it takes effect."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import traitlets

from .._basis.catalogue import BASES, why_unavailable
from .._basis.labels import comparable
from .._core import checks
from .._core.errors import DropsError, suggestion
from .._drops.decompose import LISA, basis_for
from .._drops.drops import Drops
from .._dynamics.model import read_couplings, read_offsets
from .._dynamics.quantities import QUANTITIES
from .._scene.options import Look, Options
from .._scene.scene import Scene
from .content import Content, ReadAs, load
from .settings import SettingError, Settings
from .wire import Controls

_SHAPING = tuple(name for name in Options._fields if name != "steady")
_DRAFTED = tuple(
    name for name, s in Settings.class_traits().items() if getattr(s, "needs_kernel", 0)
)
_ROTATION = ("rotate_x", "rotate_y", "rotate_z")


class Draft(NamedTuple):
    """Everything that follows from some content and some settings."""

    settings: dict[str, Any]
    content: Content
    scene: Scene


def _for_run(content: Content, settings: Mapping[str, Any]) -> Content:
    run = content.run
    if run is None:
        for name, idle in (("showing", "state"), ("offsets", None), ("couplings", None)):
            if settings[name] != idle:
                raise DropsError(f"{name} needs the result of SpinSystem.run as the operator.")
        return content
    model = run._model
    offsets = read_offsets(settings["offsets"])
    if len(offsets) != model.n_spins:
        raise DropsError(f"offsets needs one frequency for each of the {model.n_spins} spin(s).")
    couplings = read_couplings(settings["couplings"], model.n_spins)
    if (offsets, couplings) != (model.offsets, model.couplings):
        run = run._on(replace(model, offsets=offsets, couplings=couplings))
        content = replace(content, steady=True)
    elif settings["showing"] == content.showing:
        return content
    return content.with_run(run, settings["showing"], settings["basis"])


def _draft(content: Content, settings: dict[str, Any]) -> Draft:
    content = _for_run(content, settings).in_basis(settings["basis"])
    if settings["curves"] not in content.curve_kinds:
        raise DropsError(
            f"This operator offers curves={content.curve_kinds}. Expectations need a QuTiP result "
            "with e_ops; the signal and the spectrum need the result of SpinSystem.run."
        )
    _check_turning(settings["rotate_spins"], content)
    if settings["arrangement"] == "triangle" and len(content.space.spins) != 3:
        raise DropsError('A triangle needs three spins. Use arrangement="ring".')
    if settings["only_spins"] is not None:
        checks.spin_positions("only_spins", settings["only_spins"], content.space.spins)
    return Draft(settings, content, content.scene(_options(settings, content), settings["curves"]))


def _is_rigid(settings: Mapping[str, Any], content: Content) -> bool:
    """Turning some spins, or droplets split by order, is no rigid rotation of the picture."""
    everyone = settings["rotate_spins"] in (None, list(content.space.spins))
    return everyone and settings["split"] != "order"


def _options(settings: Mapping[str, Any], content: Content) -> Options:
    shaping = {name: settings[name] for name in _SHAPING}
    return Options(**shaping, steady=not _is_rigid(settings, content))


def _turned(draft: Draft, angles: Any) -> Scene | None:
    """The scene after a rotation that is not rigid."""
    settings, content, scene = draft
    if not any(angles) or _is_rigid(settings, content):
        return None
    turned = content.turned(angles, settings["rotate_spins"])
    # The curves that Python supplies ignore the rotation, so they need not be computed again.
    rotated = turned.scene(_options(settings, content), "none", scene.units)
    return replace(rotated, curves=scene.curves)


def _check_turning(spins: list[int] | None, content: Content) -> None:
    if spins is not None:
        checks.spin_positions("rotate_spins", spins, content.space.spins)
        for group in content.space.equivalent:
            if len({spin in spins for spin in group}) > 1:
                raise DropsError(f"The equivalent spins {group} turn together. List all or none.")


def _frame_in(frame: int, content: Content) -> int:
    return checks.integer("frame", frame, -content.frames, content.frames - 1) % content.frames


def _key_in(key: str | None, scene: Scene) -> str | None:
    keys = [item.piece.key for item in scene.items]
    found = next((k for k in keys if key is not None and comparable(k) == comparable(key)), None)
    if key is not None and found is None:
        raise DropsError(f"No droplet {checks.brief(key)} is on screen.{suggestion(key, keys)}")
    return found


class View(Settings):
    """A view without a screen: the widget and the static pictures build on it."""

    _current: Draft | None = None
    _proposed: Draft | None = None
    _turned_scene: Scene | None = None
    _adopting = False

    def _open(self, owner: str, x: Any, basis: str, options: dict[str, Any]) -> None:
        known = [*ReadAs._fields, *self.trait_names(setting=True)]
        checks.reject_unknown_keywords(owner, options, known)
        read_as = ReadAs(**{name: options.pop(name) for name in ReadAs._fields if name in options})
        first = next(iter(x.values()), None) if isinstance(x, Mapping) else x
        name = basis_for(first, basis)
        self._adopt(load(x, name, read_as), basis=name, **options)

    def _adopt(self, content: Content, **stated: Any) -> None:
        """Show new content. Settings that only made sense for the old content are let go."""
        stated = {name: self._checked(name, value) for name, value in stated.items()}
        values = {name: getattr(self, name) for name in self.trait_names(setting=True)}
        values |= self._fitting(content, values) | stated
        draft = _draft(content, {name: values[name] for name in _DRAFTED})
        values["frame"] = _frame_in(values["frame"], draft.content)
        if stated.get("selected") is not None:
            turned = _turned(draft, tuple(values[name] for name in _ROTATION))
            values["selected"] = _key_in(values["selected"], turned or draft.scene)
        self._current, self._proposed, self._adopting = draft, None, True
        try:
            with self.hold_trait_notifications():
                for name, value in values.items():
                    setattr(self, name, value)
                self._refresh(rebuilt=True)
        finally:
            self._adopting = False

    def _fitting(self, content: Content, values: Mapping[str, Any]) -> dict[str, Any]:
        space, model = content.space, content.run._model if content.run else None
        fitting: dict[str, Any] = {
            "frame": min(values["frame"], content.frames - 1),
            "offsets": model and list(model.offsets),
            "couplings": model and dict(model.couplings),
        }
        if self._current is None or self._current.content.space.spins != space.spins:
            fitting |= dict.fromkeys(["rotate_spins", "only_spins", "positions", "spin_names"])
            fitting |= {"arrangement": "auto"} if values["arrangement"] == "triangle" else {}
        if model is None:
            fitting["showing"] = "state"
        elif model.names:
            fitting["spin_names"] = [model.names[spin - 1] for spin in space.spins]
        if values["curves"] not in content.curve_kinds:
            fitting["curves"] = "norms"
        return fitting

    @property
    def _now(self) -> Draft:
        if self._current is None:
            raise DropsError("This widget is closed. Make a new one.")
        return self._current

    def _drafted(self, **changes: Any) -> Draft:
        settings = {name: getattr(self, name) for name in _DRAFTED} | changes
        for known in (self._now, self._proposed):
            if known is not None and known.settings == settings:
                return known
        self._proposed = _draft(self._now.content, settings)
        return self._proposed

    @traitlets.validate(*_DRAFTED, "frame", "selected")
    def _check_fits(self, proposal: Any) -> Any:
        name, value = proposal["trait"].name, proposal["value"]
        if self._adopting:
            return value
        try:
            if name == "frame":
                return _frame_in(value, self._drafted().content)
            if name == "selected":
                return _key_in(value, self._turned_scene or self._drafted().scene)
            self._drafted(**{name: value})
        except DropsError as error:
            raise SettingError(str(error)) from None
        return value

    @traitlets.observe(*_DRAFTED, *_ROTATION)
    def _follow(self, change: Any) -> None:
        if self._adopting:
            return
        before, after = self._now, self._drafted()
        self._current, self._proposed = after, None
        if after is not before or change["name"] in _ROTATION:
            self._keep_place(before.scene, after.scene)
            self._refresh(rebuilt=after is not before)

    def _keep_place(self, before: Scene, after: Scene) -> None:
        """New offsets change the number of frames; stay at the same point of the same step."""
        old, new = before.timeline, after.timeline
        if old and new and not np.array_equal(old.positions, new.positions):
            position = old.positions[min(self.frame, len(old.positions) - 1)]
            if old.segments:
                was, now = ([0.0] + [s["stop"] for s in line.segments] for line in (old, new))
                position = np.interp(position, was, now)
            self.frame = int(np.abs(new.positions - position).argmin())

    def _refresh(self, *, rebuilt: bool) -> None:
        self._turned_scene = _turned(self._now, self._angles)
        if all(item.piece.key != self.selected for item in self._visible.items):
            self.selected = None

    @property
    def _angles(self) -> tuple[float, float, float]:
        return self.rotate_x, self.rotate_y, self.rotate_z

    @property
    def _is_rigid(self) -> bool:
        return _is_rigid(self._now.settings, self._now.content)

    @property
    def _visible(self) -> Scene:
        return self._turned_scene or self._now.scene

    @property
    def _look(self) -> Look:
        angles = self._angles if self._is_rigid else (0.0, 0.0, 0.0)
        theme = "light" if self.theme == "auto" else self.theme
        camera = (self.azimuth, self.elevation, self.scale)
        return Look(self.frame, angles, *camera, self.palette, theme, self.bloch_arrows, self.title)

    def _on_screen(self) -> dict[str, Drops]:
        if reason := self._now.scene.why_undefined(self.frame):
            raise DropsError(f"Nothing is on screen in this frame. {reason}")
        content = self._now.content.at(self.frame).turned(self._angles, self.rotate_spins)
        return {panel.title: panel.drops for panel in content.panels}

    def _offers(self) -> Controls:
        """What the controls can offer for this content."""
        content = self._now.content
        space, names = content.space, self.spin_names
        return {
            "spins": list(space.spins),
            "names": names or [str(spin) for spin in space.spins],
            "equivalent": list(map(list, space.equivalent)),
            "linearity": space.linearity,
            "bases": [(key, name, why_unavailable(key, space)) for key, name in BASES.items()],
            "curves": content.curve_kinds,
            "quantities": None if content.run is None else list(QUANTITIES.items()),
        }


def still_view(owner: str, x: Any, options: dict[str, Any]) -> View:
    view = View()
    view._open(owner, x, options.pop("basis", LISA), options)
    return view
