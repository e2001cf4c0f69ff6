"""From nuclei, shifts in ppm and a field to offsets in Hz."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from ..._core import checks, limits
from ..._core.errors import DropsError, warn
from .nuclei import gamma_of, levels_of, read_nucleus

_LEAST_MEGAHERTZ, _MOST_MEGAHERTZ = 30, 10_000
"""Beyond these, the number is more likely in tesla or in Hz."""


def read_nuclei(given: Any) -> tuple[str, ...]:
    if isinstance(given, str | Mapping) or not isinstance(given, Iterable):
        raise DropsError('nuclei lists one nucleus for each spin, such as ["1H", "13C"].')
    nuclei = tuple(map(read_nucleus, checks.ordered("nuclei", given)))
    checks.integer("The number of nuclei", len(nuclei), 1, limits.SIMULATED_SPINS)
    if (size := math.prod(map(levels_of, nuclei))) > limits.DIMENSION:
        raise DropsError(
            f"These nuclei have {size:,} levels together; the limit is {limits.DIMENSION:,}. Use "
            "fewer."
        )
    return nuclei


def read_field(field: Any) -> float | None:
    if field is None:
        return None
    megahertz = checks.real("field (MHz of 1H)", field, positive=True)
    if not _LEAST_MEGAHERTZ < megahertz < _MOST_MEGAHERTZ:
        warn([f"field={megahertz:g} was read in MHz of 1H. For tesla, multiply by 42.577."])
    return megahertz


def read_shifts(given: Any, nuclei: tuple[str, ...]) -> list[float]:
    is_list = isinstance(given, Iterable) and not isinstance(given, str | Mapping)
    shifts = (
        [checks.real("Each shift", s) for s in checks.ordered("shifts", given)] if is_list else []
    )
    if len(shifts) != len(nuclei):
        raise DropsError(f"shifts lists one shift in ppm for each of the {len(nuclei)} nuclei.")
    return shifts


def read_carriers(given: Any, nuclei: tuple[str, ...], shifts: list[float]) -> dict[str, float]:
    """A carrier that is not given lies in the middle of its nucleus's shifts."""
    carriers = {}
    for nucleus in dict.fromkeys(nuclei):
        own = [shift for shift, kind in zip(shifts, nuclei, strict=True) if kind == nucleus]
        carriers[nucleus] = (min(own) + max(own)) / 2
    if given is not None and not isinstance(given, Mapping):
        raise DropsError('carriers is a dict of ppm by nucleus, such as {"1H": 4.7}.')
    for name, ppm in (given or {}).items():
        if (nucleus := read_nucleus(name)) not in carriers:
            raise DropsError(f"carriers names {nucleus}, but the nuclei are {list(carriers)}.")
        carriers[nucleus] = checks.real(f"The carrier of {nucleus}", ppm)
    return carriers


def hertz_per_ppm(nucleus: str, field: float) -> float:
    """The result is negative for a negative γ."""
    return gamma_of(nucleus) * field
