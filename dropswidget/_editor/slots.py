"""The spins of a step, as rows of buttons."""

import re

from .._core.errors import DropsError
from .._dynamics.steps import writing
from .._dynamics.steps.basic import Delay, Gate, Step
from .._dynamics.system.model import Model
from .._view.wire import Slot

_MOST_FACTORS = 3


def slots_of(step: Step, model: Model) -> list[Slot]:
    """A gate has one row for each of its factors."""
    arguments = step._arguments

    def numbers(name: str) -> list[int]:
        return [position + 1 for position in model.positions(arguments[name])]

    if isinstance(step, Gate):
        spins = numbers("spins")
        controls = step._named.controls if step._named else 0
        roles = [*("Control", "And if")[:controls], "Target" if controls else "On", "And", "And"]
        pairs = zip(roles, spins if len(spins) <= _MOST_FACTORS else [], strict=False)
        return [{"label": role, "spins": [spin], "rest": ""} for role, spin in pairs]
    if "spins" in arguments:
        return [
            {"label": "On", "spins": numbers("spins") if arguments["spins"] else [], "rest": "all"}
        ]
    if "decouple" in arguments and not step._symbolic:
        spins = numbers("decouple") if arguments["decouple"] else []
        return [{"label": "Decouple", "spins": spins, "rest": "none"}]
    return []


def with_spin(step: Step, row: int, spin: int, model: Model) -> Step:
    """After a press on that spin's button; spin 0 is the button for all or none."""
    slots = slots_of(step, model)
    if not 0 <= row < len(slots):
        raise DropsError("This step has no spins to choose.")
    if isinstance(step, Gate):
        spins = [slot["spins"][0] for slot in slots]
        swapped = [
            spin if k == row else spins[row] if s == spin else s for k, s in enumerate(spins)
        ]
        return step._with(spins=swapped)
    chosen = sorted(set(slots[row]["spins"]) ^ {spin}) if spin else []
    if isinstance(step, Delay):
        return step._with(decouple=chosen or None, saturate=step.saturate and bool(chosen))
    return step._with(spins=chosen if 0 < len(chosen) < model.n_spins else None)


def on_spins_of(step: Step, text: str) -> str:
    """The text of a pulse or a gate, with the spins of another."""
    spins = writing.spins(step._arguments["spins"])
    place = r'\s*\[[^\[\]"]*\](?![^"]*")|(?=\s+(?:for\s|isolated|\w+\s*=))|$'
    return re.sub(place, lambda _: spins, text, count=1)
