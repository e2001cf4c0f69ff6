"""Settings together with content. A change is worked out in full before it takes effect."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from .._core import checks
from .._core.arrays import Array
from .._core.errors import DropsError
from .._core.frozen import FrozenDict
from .._drops.decompose import LISA, basis_for
from .._drops.drops import Drops
from .._inputs.parameters import in_words, read_parameters, within
from .._inputs.text.symbols import Values
from .._scene.options import Look
from .._scene.scene import Scene
from .._scene.timeline import Timeline
from . import rules
from .content import Content, ReadAs
from .curves import KINDS
from .draft import (
    DRAFTED,
    Draft,
    decomposition_settings,
    draft_of,
    is_rigid,
    selecting,
    turned_scene,
)
from .family import Family, Opened, opened
from .settings import SettingError, Settings
from .signatures import DECIDED_BY_INPUT, OF_PICTURES
from .wire import Slider

_ROTATION = ("rotate_x", "rotate_y", "rotate_z")
TIME_IS_FRAME = "To go to a time t, set frame to numpy.searchsorted(times, t)."
CHECKED = (*DRAFTED, "frame", "selected", "values")
FOLLOWED = (*DRAFTED, *_ROTATION, "selected", "values")


class Snapshot(NamedTuple):
    """A view as it stands, for what takes it out of the notebook."""

    scene: Scene
    look: Look
    draft: Draft
    is_rigid: bool
    settings: dict[str, Any]
    """The settings in the form in which the browser gets them."""
    sliders: list[Slider]


class _Change(NamedTuple):
    """New content, worked out in full, with all the settings that go with it."""

    draft: Draft
    settings: dict[str, Any]


def _frame_in(frame: int, content: Content) -> int:
    return checks.integer("frame", frame, -content.frames, content.frames - 1) % content.frames


def _same_place(frame: int, before: Timeline | None, after: Timeline | None) -> int:
    """New offsets change the number of frames; stay at the same point of the same step."""
    if not before or not after or np.array_equal(before.positions, after.positions):
        return frame
    position = before.positions[min(frame, len(before.positions) - 1)]
    if before.segments and len(before.segments) == len(after.segments):
        was, now = ([0.0] + [s["stop"] for s in line.segments] for line in (before, after))
        position = np.interp(position, was, now)
    return int(np.abs(after.positions - position).argmin())


def _frame_at(value: float, timeline: Timeline | None) -> int | None:
    """The frame with this value of the swept parameter."""
    times = timeline.times if timeline else None
    found = [] if times is None else np.flatnonzero(times == value).tolist()
    return found[0] if found else None


class View:
    """A view without a screen. Whoever changes its settings calls `checked`, and then `follow`.

    `on_change` hears of each new picture, and of whether more than its rotation is new.
    """

    def __init__(self, settings: Settings, on_change: Callable[[bool], None] | None = None) -> None:
        self.settings, self._on_change = settings, on_change
        self._has_chosen_basis = False
        self.close()

    def close(self) -> None:
        self._current: Draft | None = None
        self._proposed: Draft | None = None
        self._resting: tuple[Content, dict[str, Any]] | None = None
        """In the place of the current draft: what it can be worked out from again."""
        self._turned: Scene | None = None
        self._turned_by = (0.0, 0.0, 0.0)
        self._extra: str | None = None
        self.family = Family()
        self._values: Values = {}
        """The parameters' values that the picture is for."""
        self._slid: _Change | None = None

    def open(self, owner: str, x: Any, basis: str, options: dict[str, Any]) -> None:
        if "time" in options:
            raise TypeError(f"{owner}() got an unexpected keyword argument 'time'. {TIME_IS_FRAME}")
        checks.reject_unknown_keywords(owner, options, OF_PICTURES)
        options = {k: v for k, v in options.items() if v is not None or k not in DECIDED_BY_INPUT}
        read_as = ReadAs(**{name: options.pop(name) for name in ReadAs._fields if name in options})
        first = next(iter(x.values()), None) if isinstance(x, Mapping) else x
        name = basis_for(first, basis)
        self._has_chosen_basis = basis is not LISA
        kinds = Settings.subsystems.validate(self, options.get("subsystems"))
        declared = read_parameters(options.pop("parameters", None))
        wanted = Settings.values.validate(self, options.pop("values", None) or {})
        found = opened(x, declared, wanted, kinds, lambda _: read_as, is_strict=True)
        if found.values and found.content.source.frame_counts:
            options.setdefault("frame", -1)  # No parameter has acted at the start of a sequence.
        self.show(found, basis=name, **options)

    def show(self, found: Opened, **stated: Any) -> None:
        """Take a new input."""
        change = self._prepared(found.content, self._placed(*found) | stated)
        found.family.check_axis(stated.get("axis"))
        self.family = found.family
        self._take(change)

    def adopt(self, content: Content, **stated: Any) -> None:
        """Show new content. Settings that only made sense for the old content are let go."""
        self._take(self._prepared(content, stated))

    def _placed(self, family: Family, values: Values, content: Content) -> dict[str, Any]:
        """The settings that put a swept parameter at its value."""
        if not family.swept:
            return {"values": values}
        return {
            "values": values,
            "frame": _frame_at(values[family.swept], content.source.timeline()),
        }

    def _prepared(self, content: Content, stated: dict[str, Any]) -> _Change:
        settings = self.settings
        traits: dict[str, Any] = settings.traits(setting=True)
        stated = {name: traits[name].validate(settings, value) for name, value in stated.items()}
        values = {name: getattr(settings, name) for name in traits} | stated
        if "subsystems" not in stated and not rules.fit(values["subsystems"], content, values):
            values["subsystems"] = None
        own = {"extra": None, "has_chosen_basis": self._has_chosen_basis}
        content = content.configured(**decomposition_settings(values | own) | {"connected": False})
        values = rules.fitted(values, content, self.content if self.is_open else None) | stated
        wanted = stated.get("curves", self.draft.settings["curves"] if self.is_open else None)
        drafted = {name: values[name] for name in DRAFTED} | own | {"curves": wanted}
        draft = draft_of(content, drafted)
        rules.enforce(stated.keys() & {"curves"}, draft.content, values)
        values["curves"] = draft.curves
        values["frame"] = _frame_in(values["frame"], draft.content)
        if values["selected"] is not None:
            turned = turned_scene(draft, tuple(values[name] for name in _ROTATION))
            try:
                draft, values["selected"] = selecting(draft, values["selected"], turned)
            except DropsError:
                if "selected" in stated:
                    raise
                values["selected"] = None
        return _Change(draft, values)

    def _take(self, change: _Change) -> None:
        (draft, values), settings = change, self.settings
        self._current, self._proposed, self._extra = draft, None, draft.settings["extra"]
        self._slid, self._values = None, self._at_frame(values["values"], values["frame"])
        # The checks and observers run when all values are in, and then find this very draft.
        with settings.hold_trait_notifications():
            for name, value in (values | {"values": self._values}).items():
                if value is not getattr(settings, name):
                    setattr(settings, name, value)
            self.refresh(rebuilt=True)

    def _at_frame(self, values: Values, frame: int) -> Values:
        timeline = self.draft.scene.timeline
        if not self.family.swept or timeline is None or timeline.times is None:
            return values
        return {**values, self.family.swept: float(timeline.times[frame])}

    def _checked_values(self, given: Values) -> Values:
        family, settings, timeline = self.family, self.settings, self.draft.scene.timeline
        # The frame may have been set at the same time.
        now = self._at_frame(self._values, min(settings.frame, self.content.frames - 1))
        values = FrozenDict({**now, **within(given, family.parameters)})
        moved = {name for name in values if values[name] != self._values[name]}
        self._slid = None
        if moved == {family.swept} and _frame_at(values[family.swept], timeline) is not None:
            return values
        if moved:
            content = family.at(values, self._drafted().content, settings.subsystems)
            frame = _same_place(settings.frame, timeline, content.source.timeline())
            stated = {"frame": min(frame, content.frames - 1)} | rules.lasting(settings, content)
            self._slid = self._prepared(content, stated | self._placed(family, values, content))
        return values

    def _follow_values(self) -> None:
        if self._slid and self._slid.settings["values"] == self.settings.values:
            self._take(self._slid)
        elif self._values != self.settings.values:
            self._values = self.settings.values
            frame = _frame_at(self._values[self.family.swept], self.draft.scene.timeline)
            self.settings.frame = frame

    def follow_frame(self) -> None:
        """A parameter that stands for time has the value of the frame."""
        if self.family.swept and self._values == self.settings.values:
            self.settings.values = self._at_frame(self._values, self.settings.frame)

    def checked(self, name: str, value: Any) -> Any:
        """The value that a setting takes, if everything can be drawn with it."""
        try:
            if name == "frame":
                return _frame_in(value, self._drafted().content)
            if name == "values":
                return self._checked_values(value)
            if name == "axis":
                self.family.check_axis(value)
            if name == "selected":
                if (
                    value is None
                    and self._extra
                    and any(one.as_spins for one in self.content.operators)
                ):
                    self._extra = None  # The selection may be why they are spins.
                self._proposed, key = selecting(self._drafted(), value, self._turned)
                self._extra = self._proposed.settings["extra"]
                return key
            draft = self._drafted(**{name: value})
            if name == "curves" and draft.curves != value:
                rules.enforce([name], draft.content, draft.settings | {name: value})
        except DropsError as error:
            raise SettingError(str(error)) from error.__cause__
        return value

    def follow(self) -> None:
        """Let the settings take effect."""
        self._follow_values()
        before, after = self.draft, self._drafted()
        self._current, self._proposed = after, None
        self.settings.curves = after.curves
        if after is not before or self.angles != self._turned_by:
            lines = before.scene.timeline, after.scene.timeline
            self.settings.frame = _same_place(self.settings.frame, *lines)
            self.refresh(rebuilt=after is not before)

    def refresh(self, *, rebuilt: bool) -> None:
        self._turned, self._turned_by = turned_scene(self.draft, self.angles), self.angles
        if all(glyph.key != self.settings.selected for glyph in self.scene.glyphs):
            self.settings.selected = None
        if self._on_change:
            self._on_change(rebuilt)

    def rest(self) -> int:
        """Drop all that can be worked out again. Returns how many coefficients that was."""
        if self._current is None:
            return 0
        settings, content, scene, _ = self._current
        self._resting = (content.bare(), settings)
        self.family.rest()
        self._current = self._proposed = self._turned = None
        return sum(panel.drops.values.size for panel in scene.panels)

    def _drafted(self, **changes: Any) -> Draft:
        settings = {name: getattr(self.settings, name) for name in DRAFTED}
        settings |= {"extra": self._extra, "has_chosen_basis": self._has_chosen_basis} | changes
        if settings["curves"] == self.draft.curves:  # No other curves are being asked for.
            is_new = settings["observables"] and settings["observables"] != self.content.observables
            settings["curves"] = None if is_new else self.draft.settings["curves"]
        for known in (self.draft, self._proposed):
            if known is not None and known.settings == settings:
                return known
        self._proposed = draft_of(self.content, settings)
        return self._proposed

    @property
    def is_open(self) -> bool:
        return self._current is not None or self._resting is not None

    @property
    def draft(self) -> Draft:
        with self.settings._lock:
            if self._resting is not None:
                self._current, self._resting = draft_of(*self._resting), None
                self._turned = turned_scene(self._current, self._turned_by)
            if self._current is None:
                raise DropsError("This widget is closed. Make a new one.")
            return self._current

    @property
    def content(self) -> Content:
        return self.draft.content

    @property
    def scene(self) -> Scene:
        """The scene, with any rotation that the renderers cannot do themselves."""
        unturned = self.draft.scene
        return self._turned or unturned

    @property
    def angles(self) -> tuple[float, float, float]:
        return self.settings.rotate_x, self.settings.rotate_y, self.settings.rotate_z

    @property
    def is_rigid(self) -> bool:
        return is_rigid(self.draft.settings, self.content)

    @property
    def look(self) -> Look:
        settings = self.settings
        return Look(
            settings.frame,
            self.angles if self.is_rigid else (0.0, 0.0, 0.0),
            settings.azimuth,
            settings.elevation,
            settings.scale,
            settings.palette,
            "light" if settings.theme == "auto" else settings.theme,
            settings.bloch_arrows,
            settings.title,
            is_tilted=any(self.angles[:2]),
            is_turned=any(self.angles),
            window=settings._window,
            hidden=settings._hidden,
            values=in_words({k: v for k, v in self._values.items() if k != self.family.swept}),
        )

    @property
    def snapshot(self) -> Snapshot:
        own = self.settings
        settings = {
            name: trait.metadata.get("to_json", lambda value, _: value)(getattr(own, name), own)
            for name, trait in own.traits(setting=True, sync=True).items()
        }
        return Snapshot(
            self.scene, self.look, self.draft, self.is_rigid, settings, self.family.sliders
        )

    def plotted(self) -> dict[str, Array]:
        _, content, scene, kind = self.draft
        curves = scene.chart.curves if scene.chart else []
        if kind == "expectations" and not scene.chart:
            curves = list(KINDS[kind].plot(content, scene).curves)
        return {
            curve._replace(name=name).full_name: np.array(curve.values)
            for curve in curves
            for name in (curve.name, *curve.twins)
        }

    def on_screen(self) -> dict[str, Drops]:
        frame = self.settings.frame
        if reason := self.draft.scene.why_undefined(frame):
            raise DropsError(f"Nothing is on screen in this frame. {reason}")
        if reason := self.content.why_no_droplets:
            raise DropsError(reason)
        turned = self.content.turned(self.angles, self.settings.rotate_spins)
        return {title: Drops(drops) for title, drops in turned.at(frame).items()}


def still_view(owner: str, x: Any, options: dict[str, Any]) -> Snapshot:
    view = View(Settings())
    view.open(owner, x, options.pop("basis", LISA), options)
    return view.snapshot
