"""Everything that follows from some content and some settings, worked out without side effects."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from .._basis.labels import comparable
from .._core import checks
from .._core.arrays import zero_below
from .._core.errors import DropsError, suggestion
from .._core.units import short
from .._scene.chart import chart_of
from .._scene.curves import Curve
from .._scene.options import Options
from .._scene.scene import Scene
from .._scene.timeline import Timeline
from . import rules
from .content import Content
from .curves import KINDS, chosen
from .plan import spins_in
from .settings import Settings

DRAFTED = tuple(
    name
    for name, trait in Settings.class_traits().items()
    if getattr(trait, "needs_kernel", False) and name != "values"
)
"""The settings that a draft follows from. `values` changes the content itself."""
_SHAPING = tuple(name for name in Options._fields if name not in ("steady", "extra"))


class Draft(NamedTuple):
    settings: dict[str, Any]
    """Here `curves` is what the user asked for, or None."""
    content: Content
    scene: Scene
    curves: str
    """The kind of curves that the chart shows."""


def decomposition_settings(settings: Mapping[str, Any]) -> dict[str, Any]:
    """The settings that decide which droplets there are. Options for droplets leave no guess."""
    chosen = (settings["basis"], settings["glyph"], settings["split"])
    as_spins = settings["has_chosen_basis"] or chosen != ("lisa", "droplets", "none")
    names = ("basis", "keep", "connected", "subsystems")
    return {name: settings[name] for name in names} | {"as_spins": as_spins}


def _configured(content: Content, settings: Mapping[str, Any]) -> Content:
    """To ask for the droplets of a subsystem, or for their norms, is to say that it is a spin."""
    content, named = (
        content.configured(**decomposition_settings(settings)),
        spins_in(settings["extra"]),
    )
    is_named = any(named & set(operator.of_kind("oscillator")) for operator in content.operators)
    if is_named or (settings["curves"] == "norms" and KINDS["norms"].why_not(content)):
        return content.configured(as_spins=True)
    return content


def draft_of(content: Content, settings: dict[str, Any]) -> Draft:
    rules.enforce(rules.OF_SOURCES, content, settings)
    content = content.source.adjusted(content, settings)
    content = _configured(content, settings)
    rules.enforce(rules.OF_PICTURES, content, settings)
    content = replace(content, observables=settings["observables"])
    scene = content.scene(_options(settings, content), settings["axis"])
    curves, timeline = chosen(settings["curves"], content), scene.timeline
    if timeline and curves != "none" and _has_an_axis(content, timeline):
        scene.chart = chart_of(KINDS[curves].title, KINDS[curves].plot(content, scene), timeline)
    elif curves == "expectations":
        scene.notices += map(_in_words, KINDS[curves].plot(content, scene).curves)
    return Draft(settings, content, scene, curves)


def _has_an_axis(content: Content, timeline: Timeline) -> bool:
    """A sequence has one even before its first step, so that the view keeps its shape."""
    return content.frames > 1 or bool(timeline.lanes) or not content.operators


def _in_words(curve: Curve) -> str:
    """A single operator has one value for each curve, and no chart."""
    value = complex(zero_below(curve.values, curve.noise * 1e-6)[0])
    imaginary = f" {'+−'[value.imag < 0]} {short(abs(value.imag), 6)}i" if value.imag else ""
    return f"{curve.full_name} = {short(value.real, 6)}{imaginary}."


def is_rigid(settings: Mapping[str, Any], content: Content) -> bool:
    """Turning some spins, or droplets split by order, is no rigid rotation of the picture."""
    turning = settings["rotate_spins"]
    everyone = turning is None or set(turning) >= set(content.spins)
    return everyone and settings["split"] != "order"


def _options(settings: Mapping[str, Any], content: Content) -> Options:
    shaping = {name: settings[name] for name in _SHAPING}
    return Options(**shaping, extra=settings["extra"], steady=not is_rigid(settings, content))


def turned_scene(draft: Draft, angles: Any) -> Scene | None:
    """The scene after a rotation that is not rigid."""
    settings, content, scene, _ = draft
    if not any(angles) or is_rigid(settings, content):
        return None
    turned = content.turned(angles, settings["rotate_spins"])
    # The curves ignore the rotation, so they need not be computed again.
    rotated = turned.scene(_options(settings, content), settings["axis"], scene.units)
    return replace(rotated, chart=scene.chart)


def _key_in(key: str | None, scene: Scene) -> str | None:
    keys = (glyph.key for glyph in scene.glyphs)
    return next((k for k in keys if key is not None and comparable(k) == comparable(key)), None)


def selecting(draft: Draft, key: str | None, turned: Scene | None) -> tuple[Draft, str | None]:
    """A droplet that an overview or a page has no place for is added, to be seen enlarged."""
    found = _key_in(key, turned or draft.scene)
    if key is not None and found is None:
        draft = draft_of(draft.content, draft.settings | {"extra": key})
        if (found := _key_in(key, draft.scene)) is None:
            keys = [glyph.key for glyph in draft.scene.glyphs]
            raise DropsError(f"No droplet {checks.brief(key)} is on screen.{suggestion(key, keys)}")
    return draft, found
