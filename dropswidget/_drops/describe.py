"""Words for a spin system."""

from .._basis.base import Space
from .._basis.catalogue import BASES
from .._basis.labels import joined, spin_number
from .._core.units import count_of


def describe(basis: str, space: Space) -> str:
    """Such as "3 spins ½, LISA"."""
    numbers = [spin_number(levels) if levels > 2 else "½" for levels in space.dims]
    count = count_of(len(numbers), "spin")
    system = (
        f"{count} {numbers[0]}" if len(set(numbers)) == 1 else f"{count} ({', '.join(numbers)})"
    )
    words = [system, BASES[basis]]
    words += [f"spins {joined(group)} equivalent" for group in space.equivalent]
    if space.max_linearity is not None:
        words.append(f"truncated to max_linearity={space.max_linearity}")
    return ", ".join(words)
