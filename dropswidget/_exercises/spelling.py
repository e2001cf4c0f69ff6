"""Operators as students write them: with their nuclei, and with rounded numbers."""

import re
from collections.abc import Callable, Iterable

import numpy as np
from scipy.optimize import lsq_linear

from .._core.arrays import Array
from .._dynamics.system.model import Model
from .._inputs.text.nuclei import numbered

DECIMAL = re.compile(r"(?<![\d.])\d*\.(\d+)(?![\d.]|[eE][+-]?\d)")
_MOST_DECIMALS = 16


def with_numbered_spins(text: str, system: Model | None, symbols: Iterable[str] = ()) -> str:
    """With numbers for the names of spins, and brackets around angles in degrees."""
    text = numbered(text, system.spin_names, symbols) if system else text
    return re.sub(r"(sin|cos|tan)\s*([\d.]+°)", r"\1(\2)", text)


def in_degrees(text: str) -> str:
    """What someone means who forgets that sin and cos take radians."""
    return re.sub(r"((?:sin|cos|tan)\s*\(\s*[-−]?[\d.]+)\s*\)", r"\1°)", text)


def rounding_of(decimal: str) -> float:
    """Half a unit of its last digit. One with a single digit, such as 0.5, is meant exactly."""
    digits = decimal.replace(".", "").lstrip("0")
    return 0.5 * 10.0 ** -len(decimal.partition(".")[2]) if len(digits) > 1 else 0.0


def unrounded(text: str, error_of: Callable[[str], Array]) -> str:
    """With each decimal moved, within its last digit, to where the error is least."""
    found = [m for m in DECIMAL.finditer(text) if rounding_of(m[0])][:_MOST_DECIMALS]
    if not found:
        return text

    def moved(shares: Array) -> str:
        new = {
            m.start(): float(m[0]) + s * rounding_of(m[0])
            for m, s in zip(found, shares, strict=True)
        }
        return DECIMAL.sub(lambda m: f"{new[m.start()]:.15f}" if m.start() in new else m[0], text)

    error = error_of(text)
    slopes = np.array([error_of(moved(row)) - error for row in np.eye(len(found))])
    scale = np.abs(slopes).max() or 1.0
    return moved(lsq_linear(slopes.view(float).T / scale, -error.view(float) / scale, (-1, 1)).x)
