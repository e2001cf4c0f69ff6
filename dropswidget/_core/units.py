"""Numbers for the reader: round, and with SI prefixes."""

import math

_PREFIXES = ((1.0, ""), (1e-3, "m"), (1e-6, "µ"), (1e-9, "n"))


def with_prefix(value: float, unit: str, digits: int = 4) -> str:
    for size, prefix in _PREFIXES:
        if abs(value) >= size * (1 - 1e-9):
            return f"{value / size:.{digits}g} {prefix}{unit}"
    return f"{value:.{digits}g} {unit}"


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
