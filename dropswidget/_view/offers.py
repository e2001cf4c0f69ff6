"""What the controls can offer for some content, and why not."""

from collections.abc import Mapping
from typing import Any

from .._basis.catalogue import BASES, why_unavailable
from .._core import limits
from .._dynamics.quantities import QUANTITIES
from .content import Content
from .plan import has_oscillator, per_spin, why_no_matrix
from .wire import Controls


def why_not_connected(content: Content) -> str:
    return next(filter(None, (subject.plain.why_no_state for subject in content.subjects)), "")


def why_no_beads(content: Content, split: str) -> str:
    if split != "none":
        return 'Beads are not split by rank or order: they need split="none".'
    if content.largest.basis == "multipole" or content.space.equivalent:
        return "Beads show correlations of single spins, not multipoles or equivalent spins."
    if not all(subject.plain.is_hermitian for subject in content.subjects):
        return "A bead shows real values, and this operator is not Hermitian."
    return ""


def offers(content: Content, settings: Mapping[str, Any]) -> Controls:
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
        "curves": content.curve_kinds,
        "quantities": None if content.run is None else list(QUANTITIES.items()),
        "members": list(content.run.member_names) if content.run else [],
        "hasGradients": bool(content.run and content.run.largest_area),
        "whyNotConnected": why_not_connected(content),
        "whyNoBeads": why_no_beads(content, settings["split"]),
        "whyNoMatrix": why_no_matrix(subject),
    }
