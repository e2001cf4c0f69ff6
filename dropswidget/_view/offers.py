"""What the controls can offer for some content, and why not."""

from collections.abc import Iterator, Mapping
from typing import Any

from .._basis.catalogue import BASES, why_unavailable
from .._basis.labels import joined
from .._dynamics.results.quantities import QUANTITIES
from .._scene.arrange import ARRANGEMENTS
from .content import Content
from .curves import KINDS
from .kinds import FEWEST_GUESSED, MOST_LEVELS, why_no_dicke
from .plan import per_spin
from .rules import why_not
from .shown_operator import ShownOperator
from .wire import Controls, KindChoice, SpinControls

_MOST_CHOICES = 3
_NOTATIONS = {"auto": "auto", "spin": "product operators", "pauli": "Pauli words", "ket": "ket"}


def _may_be_dicke(operator: ShownOperator) -> bool:
    source = operator.reading.source
    return not source.is_pure and not why_no_dicke(source)


def _other_kinds(content: Content) -> Iterator[KindChoice]:
    """One choice for the subsystems of each size and kind. A small single matrix stays quiet."""
    operator, alike = content.largest, dict[tuple[int, str], list[int]]()
    if any(other.levels != operator.levels for other in content.operators):
        return
    for number in operator.kept:
        levels, kind = operator.levels[number], operator.kinds[number]
        is_worth_asking = levels >= FEWEST_GUESSED or operator.reading.is_series
        if (kind != "spin" and levels > 2) or (is_worth_asking and operator.may_be_other(number)):
            alike.setdefault((levels, kind), []).append(number)
    for (_, kind), numbers in list(alike.items())[:_MOST_CHOICES]:
        others = [
            name for name in MOST_LEVELS if name != kind and operator.can_draw(numbers[0], name)
        ]
        yield {
            "label": f"Draw {joined(numbers)} as" if len(operator.levels) > 1 else "Draw as",
            "options": [
                (name, [*(operator.kinds | dict.fromkeys(numbers, name)).values()])
                for name in others
                if name != "dicke" or all(map(_may_be_dicke, content.operators))
            ],
        }


def _of_spins(content: Content, settings: Mapping[str, Any]) -> SpinControls:
    operator, space = content.largest, content.space
    names = per_spin("spin_names", settings["spin_names"], operator) or {}
    too_large = (
        ""
        if operator.is_at_hand or operator.fits(None)
        else "This is too large to decompose in full."
    )
    can_list = operator.is_at_hand or operator.during(slice(1)).fits(None)
    return {
        "spins": list(space.spins),
        "names": [names.get(spin, str(spin)) for spin in space.spins],
        "subsystems": [
            {
                "number": number,
                "name": names.get(number, str(number)),
                "levels": levels,
                "whyNot": "It has too many levels to draw."
                if not operator.can_draw(number, operator.kinds[number])
                else "",
            }
            for number, levels in operator.levels.items()
        ],
        "otherKinds": list(_other_kinds(content)),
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
    "otherKinds": [],
    "equivalent": [],
    "linearity": 0,
    "bases": [],
}


def offers(content: Content, settings: Mapping[str, Any]) -> Controls:
    run = content.source.run
    quantities = [(name, QUANTITIES[name]) for name in content.source.quantities]
    return {
        **(_of_spins(content, settings) if content.operators else _NO_SPINS),
        "curves": [(name, kind.title) for name, kind in KINDS.items() if not kind.why_not(content)],
        "observables": list(content.observables),
        "takesObservables": bool(content.changing),
        "quantities": quantities if len(quantities) > 1 else None,
        "members": list(run.member_names) if run else [],
        "hasGradients": bool(run and run.largest_area),
        "notations": [
            (name, title, why_not("notation", name, content, settings))
            for name, title in _NOTATIONS.items()
        ],
        "whyNotConnected": why_not("connected", True, content, settings),
        "whyNoBeads": why_not("glyph", "beads", content, settings),
        "arrangements": [
            (name, name, why_not("arrangement", name, content, settings)) for name in ARRANGEMENTS
        ],
    }
