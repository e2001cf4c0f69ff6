"""Numbers and names as the text of a sequence has them. notation.py reads them back."""

import json

from ..._core.arrays import Array
from ..system.model import Spins


def number(value: complex) -> str:
    value = complex(value) + 0.0
    return f"{value.real:.15g}" + (f"{value.imag:+.15g}j" if value.imag else "")


def time(seconds: float) -> str:
    size, unit = (
        (1.0, "s")
        if seconds >= 1 or not seconds
        else (1e-3, "ms")
        if seconds >= 1e-3
        else (1e-6, "us")
    )
    return number(seconds / size) + unit


def lasting(seconds: float) -> str:
    return f"for {time(seconds)}" if seconds else ""


def spins(chosen: Spins) -> str:
    return "" if chosen is None else f"[{','.join(map(str, chosen))}]"


def quoted(x: str | Array) -> str:
    if not isinstance(x, str):
        x = "[" + ", ".join(f"[{', '.join(map(number, row))}]" for row in x.tolist()) + "]"
    return json.dumps(x, ensure_ascii=False)


def words(*parts: str) -> str:
    return " ".join(filter(None, parts))
