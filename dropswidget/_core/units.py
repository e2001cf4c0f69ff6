"""Numbers for the reader: round, and with SI prefixes."""

import math
from collections.abc import Iterable

_PREFIXES = ((1.0, ""), (1e-3, "m"), (1e-6, "µ"), (1e-9, "n"))


def prefix_for(value: float) -> tuple[float, str]:
    """The size and the letter of the prefix that suits a value."""
    fitting = (entry for entry in _PREFIXES if abs(value) >= entry[0] * (1 - 1e-9))
    return next(fitting, _PREFIXES[0])


def with_prefix(value: float, unit: str, digits: int = 4) -> str:
    size, prefix = prefix_for(value)
    return f"{value / size:.{digits}g} {prefix}{unit}"


def round_below(value: float) -> float:
    """The largest 1, 2 or 5 times a power of ten that does not exceed the value."""
    power = 10.0 ** math.floor(math.log10(value))
    return max(step * power for step in (1, 2, 5) if step * power <= value * (1 + 1e-9))


def count_of(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def short(value: float, digits: int = 3) -> str:
    """So many significant digits with a real minus sign, as the browser writes them."""
    rounded = float(f"{value:.{digits}g}") + 0.0
    if not rounded or 1e-4 <= abs(rounded) < 1e6:
        return f"{rounded:.15g}".replace("-", "−")
    mantissa, power = f"{rounded:.{digits - 1}e}".split("e")
    return f"{float(mantissa):.15g}e{int(power)}".replace("-", "−")


def listed(names: list[str], most: int = 4) -> str:
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest


def in_a_sentence(words: Iterable[str]) -> str:
    """The words joined as "a, b and c"."""
    names = list(words)
    shown = [*names[:5], f"{len(names) - 5} more"] if len(names) > 6 else names
    return " and ".join(filter(None, [", ".join(shown[:-1]), shown[-1]]))
