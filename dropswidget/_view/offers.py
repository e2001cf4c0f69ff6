"""What the controls can offer for some content, and why not."""

from collections.abc import Mapping
from typing import Any

from .._basis.catalogue import BASES, why_unavailable
from .._core import limits
from .._dynamics.quantities import QUANTITIES
from .._scene.arrange import ARRANGEMENTS
from .content import Content
from .curves import KINDS
from .plan import has_oscillator, per_spin
from .rules import why_not
from .wire import Controls, SpinControls


def _of_spins(content: Content, settings: Mapping[str, Any]) -> SpinControls:
    subject, space = content.largest, content.space
    names = per_spin("spin_names", settings["spin_names"], subject) or {}
    too_large = (
        ""
        if subject.is_at_hand or subject.fits(None)
        else "This is too large to decompose in full."
    )
    can_list = subject.is_at_hand or subject.during(slice(1)).fits(None)
    return {
        "spins": list(space.spins),
        "names": [names.get(spin, str(spin)) for spin in space.spins],
        "subsystems": [
            {
                "number": number,
                "name": names.get(number, str(number)),
                "levels": levels,
                "whyNot": f"A spin may have {limits.SPIN_LEVELS} levels."
                if levels > limits.SPIN_LEVELS
                else "",
            }
            for number, levels in subject.levels.items()
        ],
        "suggestsTracing": has_oscillator(subject),
        "equivalent": list(map(list, space.equivalent)),
        "linearity": space.linearity if can_list else min(3, space.linearity),
        "bases": [
            (key, name, why_unavailable(key, space) or (too_large if key == "multipole" else ""))
            for key, name in BASES.items()
        ],
    }


_NO_SPINS: SpinControls = {
    "spins": [],
    "names": [],
    "subsystems": [],
    "suggestsTracing": False,
    "equivalent": [],
    "linearity": 0,
    "bases": [],
}


def offers(content: Content, settings: Mapping[str, Any]) -> Controls:
    run = content.source.run
    quantities = [(name, QUANTITIES[name]) for name in content.source.quantities]
    return {
        **(_of_spins(content, settings) if content.entries else _NO_SPINS),
        "curves": [(name, kind.title) for name, kind in KINDS.items() if not kind.why_not(content)],
        "observables": list(content.observables),
        "takesObservables": bool(content.changing),
        "quantities": quantities if len(quantities) > 1 else None,
        "members": list(run.member_names) if run else [],
        "hasGradients": bool(run and run.largest_area),
        "whyNotConnected": why_not("connected", True, content, settings),
        "whyNoBeads": why_not("glyph", "beads", content, settings),
        "arrangements": [
            (name, name, why_not("arrangement", name, content, settings)) for name in ARRANGEMENTS
        ],
    }
