"""Numbers and names as the text of a sequence has them. notation.py reads them back."""

import json
import math

import numpy as np

from .._core.arrays import Array, peak
from .model import Spins

GATES = {
    "H": np.array([[1, 1], [1, -1]]) / math.sqrt(2),
    "X": np.array([[0, 1], [1, 0]]),
    "Y": np.array([[0, -1j], [1j, 0]]),
    "Z": np.diag([1, -1]),
    "S": np.diag([1, 1j]),
    "T": np.diag([1, (1 + 1j) / math.sqrt(2)]),
    "CNOT": np.eye(4)[[0, 1, 3, 2]],
    "CZ": np.diag([1, 1, 1, -1]),
    "SWAP": np.eye(4)[[0, 2, 1, 3]],
}


def gate_name(matrix: Array) -> str:
    """Empty unless it is one of GATES."""
    alike = (name for name, gate in GATES.items() if gate.shape == matrix.shape)
    return next((name for name in alike if peak(matrix - GATES[name]) < 1e-14), "")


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
