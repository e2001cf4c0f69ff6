"""Settings together with content. A change is worked out in full before it takes effect."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import traitlets

from .._basis.labels import comparable
from .._core import checks
from .._core.errors import DropsError, suggestion
from .._drops.decompose import LISA, basis_for
from .._drops.drops import Drops
from .._scene.options import Look, Options
from .._scene.scene import Scene
from . import rules
from .content import Content, ReadAs
from .settings import SettingError, Settings
from .sources.load import load

_SHAPING = tuple(name for name in Options._fields if name not in ("steady", "extra"))
_DRAFTED = tuple(
    name for name, s in Settings.class_traits().items() if getattr(s, "needs_kernel", 0)
)
_OF_SUBJECTS = ("basis", "keep", "connected")
_ROTATION = ("rotate_x", "rotate_y", "rotate_z")


class Draft(NamedTuple):
    """Everything that follows from some content and some settings."""

    settings: dict[str, Any]
    content: Content
    scene: Scene


class Snapshot(NamedTuple):
    """A view as it stands, for what takes it out of the notebook."""

    scene: Scene
    look: Look
    draft: Draft
    is_rigid: bool
    settings: dict[str, Any]
    """As the browser gets them."""


def _draft(content: Content, settings: dict[str, Any]) -> Draft:
    rules.enforce(rules.OF_SOURCES, content, settings)
    content = content.source.adjusted(content, settings)
    content = content.configured(**{name: settings[name] for name in _OF_SUBJECTS})
    rules.enforce(rules.OF_PICTURES, content, settings)
    return Draft(
        settings,
        content,
        content.scene(_options(settings, content), settings["curves"], settings["axis"]),
    )


def _is_rigid(settings: Mapping[str, Any], content: Content) -> bool:
    """Turning some spins, or droplets split by order, is no rigid rotation of the picture."""
    turning = settings["rotate_spins"]
    everyone = turning is None or set(turning) >= set(content.space.spins)
    return everyone and settings["split"] != "order"


def _options(settings: Mapping[str, Any], content: Content) -> Options:
    shaping = {name: settings[name] for name in _SHAPING}
    return Options(**shaping, extra=settings["extra"], steady=not _is_rigid(settings, content))


def _turned(draft: Draft, angles: Any) -> Scene | None:
    """The scene after a rotation that is not rigid."""
    settings, content, scene = draft
    if not any(angles) or _is_rigid(settings, content):
        return None
    turned = content.turned(angles, settings["rotate_spins"])
    # The curves that Python supplies ignore the rotation, so they need not be computed again.
    rotated = turned.scene(_options(settings, content), "none", settings["axis"], scene.units)
    return replace(rotated, curves=scene.curves)


def _frame_in(frame: int, content: Content) -> int:
    return checks.integer("frame", frame, -content.frames, content.frames - 1) % content.frames


def _key_in(key: str | None, scene: Scene) -> str | None:
    keys = (item.piece.key for item in scene.items)
    return next((k for k in keys if key is not None and comparable(k) == comparable(key)), None)


def _selecting(draft: Draft, key: str | None, turned: Scene | None) -> tuple[Draft, str | None]:
    """A droplet that an overview or a page has no place for is added, to be seen enlarged."""
    found = _key_in(key, turned or draft.scene)
    if key is not None and found is None:
        draft = _draft(draft.content, draft.settings | {"extra": key})
        if (found := _key_in(key, draft.scene)) is None:
            keys = [item.piece.key for item in draft.scene.items]
            raise DropsError(f"No droplet {checks.brief(key)} is on screen.{suggestion(key, keys)}")
    return draft, found


class View(Settings):
    """A view without a screen: the widget and the static pictures build on it."""

    _current: Draft | None = None
    _proposed: Draft | None = None
    _resting: tuple[Content, dict[str, Any]] | None = None
    """In the place of the current draft: what it can be worked out from again."""
    _turned_scene: Scene | None = None
    _adopting = False
    _extra: str | None = None

    def _open(self, owner: str, x: Any, basis: str, options: dict[str, Any]) -> None:
        known = [*ReadAs._fields, *self.trait_names(setting=True)]
        checks.reject_unknown_keywords(owner, options, known)
        read_as = ReadAs(**{name: options.pop(name) for name in ReadAs._fields if name in options})
        first = next(iter(x.values()), None) if isinstance(x, Mapping) else x
        name = basis_for(first, basis)
        self._adopt(load(x, read_as), basis=name, **options)

    def _adopt(self, content: Content, **stated: Any) -> None:
        """Show new content. Settings that only made sense for the old content are let go."""
        stated = {name: self._checked(name, value) for name, value in stated.items()}
        values = {name: getattr(self, name) for name in self.trait_names(setting=True)}
        values |= stated
        content = content.configured(basis=values["basis"], keep=values["keep"])
        before = self._now.content if self._is_open else None
        values = rules.fitted(values, content, before) | stated
        draft = _draft(content, {name: values[name] for name in _DRAFTED} | {"extra": None})
        values["frame"] = _frame_in(values["frame"], draft.content)
        if values["selected"] is not None:
            turned = _turned(draft, tuple(values[name] for name in _ROTATION))
            try:
                draft, values["selected"] = _selecting(draft, values["selected"], turned)
            except DropsError:
                if "selected" in stated:
                    raise
                values["selected"] = None
        self._current, self._proposed, self._adopting = draft, None, True
        self._extra = draft.settings["extra"]
        try:
            with self.hold_trait_notifications():
                for name, value in values.items():
                    setattr(self, name, value)
                self._refresh(rebuilt=True)
        finally:
            self._adopting = False

    @property
    def _is_open(self) -> bool:
        return self._current is not None or self._resting is not None

    @property
    def _now(self) -> Draft:
        with self._lock:
            if self._resting is not None:
                self._current, self._resting = _draft(*self._resting), None
                self._turned_scene = _turned(self._current, self._angles)
            if self._current is None:
                raise DropsError("This widget is closed. Make a new one.")
            return self._current

    def _rest(self) -> int:
        """Drop all that can be worked out again. Returns how many coefficients that was."""
        if self._current is None:
            return 0
        settings, content, scene = self._current
        self._resting = (content.bare(), settings)
        self._current = self._proposed = self._turned_scene = None
        return sum(panel.drops.values.size for panel in scene.panels)

    def _drafted(self, **changes: Any) -> Draft:
        settings = {name: getattr(self, name) for name in _DRAFTED}
        settings |= {"extra": self._extra} | changes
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
                self._proposed, key = _selecting(self._drafted(), value, self._turned_scene)
                self._extra = self._proposed.settings["extra"]
                return key
            self._drafted(**{name: value})
        except DropsError as error:
            raise SettingError(str(error)) from None
        return value

    @traitlets.observe(*_DRAFTED, *_ROTATION, "selected")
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
        scene = self._now.scene
        return self._turned_scene or scene

    @property
    def _look(self) -> Look:
        angles = self._angles if self._is_rigid else (0.0, 0.0, 0.0)
        theme = "light" if self.theme == "auto" else self.theme
        camera = (self.azimuth, self.elevation, self.scale)
        return Look(
            self.frame,
            angles,
            *camera,
            self.palette,
            theme,
            self.bloch_arrows,
            self.title,
            any(self._angles[:2]),
        )

    @property
    def _snapshot(self) -> Snapshot:
        settings = {
            name: trait.metadata.get("to_json", lambda value, _: value)(getattr(self, name), self)
            for name, trait in self.traits(setting=True, sync=True).items()
        }
        return Snapshot(self._visible, self._look, self._now, self._is_rigid, settings)

    def _on_screen(self) -> dict[str, Drops]:
        if reason := self._now.scene.why_undefined(self.frame):
            raise DropsError(f"Nothing is on screen in this frame. {reason}")
        turned = self._now.content.turned(self._angles, self.rotate_spins)
        return {title: Drops(drops) for title, drops in turned.at(self.frame).items()}


class _Unseen(View):
    def snapshot_of(self, owner: str, x: Any, options: dict[str, Any]) -> Snapshot:
        self._open(owner, x, options.pop("basis", LISA), options)
        return self._snapshot


def still_view(owner: str, x: Any, options: dict[str, Any]) -> Snapshot:
    return _Unseen().snapshot_of(owner, x, options)
