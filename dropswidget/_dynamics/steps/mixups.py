"""Notice when a user's function passes a parameter in radians to a pulse, which takes degrees."""

import math
from collections.abc import Iterable, Iterator

from ..._inputs.parameters import Parameter, Parameters
from ..._inputs.text.symbols import Values
from .basic import Step
from .groups import Repeat, Together
from .pulses import Pulse


def _degrees_in(steps: Iterable[Step]) -> Iterator[float]:
    for step in steps:
        if isinstance(step, Repeat | Together):
            yield from _degrees_in(step.steps)
        elif isinstance(step, Pulse):
            yield from (abs(x) for x in (step.angle, *step.phases) if not isinstance(x, str))


def _looks_like_radians(span: Parameter) -> bool:
    end = max(abs(span.low), abs(span.high))
    return 0.5 < end < 13 and abs(math.remainder(end, math.pi / 2)) < 0.01


def radians_as_degrees(steps: Iterable[Step], values: Values, spans: Parameters) -> list[str]:
    """A sentence for each such parameter, also where it was halved or doubled."""
    degrees = set(_degrees_in(steps))
    return [
        f"{name} has a range in radians, but a pulse reads it in degrees. Use math.degrees({name})."
        for name, value in values.items()
        if value
        and _looks_like_radians(spans[name])
        and any(math.isclose(d, factor * abs(value)) for d in degrees for factor in (0.5, 1, 2))
    ]
