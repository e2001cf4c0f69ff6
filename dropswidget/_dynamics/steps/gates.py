"""The gates that have names, with Qiskit's matrices. Controls are the leftmost factors."""

import math
import re
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag

from ..._core.arrays import Array, peak
from ..propagation.unitary import Generator, logarithm

_FIXED = {
    "H": np.array([[1, 1], [1, -1]]) / math.sqrt(2),
    "X": np.array([[0, 1], [1, 0]]),
    "Y": np.array([[0, -1j], [1j, 0]]),
    "Z": np.diag([1, -1]),
    "S": np.diag([1, 1j]),
    "S†": np.diag([1, -1j]),
    "T": np.diag([1, (1 + 1j) / math.sqrt(2)]),
    "T†": np.diag([1, (1 - 1j) / math.sqrt(2)]),
    "SX": np.array([[1 + 1j, 1 - 1j], [1 - 1j, 1 + 1j]]) / 2,
    "SWAP": np.eye(4)[[0, 2, 1, 3]],
}
_GENERATORS = {f"R{axis}": _FIXED[axis] / 2 for axis in "XYZ"} | {"P": np.diag([0, -1])}
"""A gate with an angle is exp(-i angle G), with G from here."""
_ANGLE_COUNTS = dict.fromkeys(_GENERATORS, 1) | {"U": 3}
_ALIASES = {"NOT": "X", "PHASE": "P", "U1": "P", "U3": "U", "√X": "SX", "SQRTX": "SX"}
_CONTROLLED_ALIASES = {"TOFFOLI": "CCX", "FREDKIN": "CSWAP"}
MOST_CONTROLS = 2
NAME = (
    r"(?:c*r_[xyz]|[a-z√]+[13]?)(?:\s*(?:\^?\s*(?:†|\{†\}|\{?\\dagger\}?)|['’]|_?dag(?:ger)?\b))?"
)
"""A word that may be a gate's name."""


def angle_in_words(radians: float) -> str:
    """The angle as a fraction of π, such as 2π/3, or else as 1.23."""
    turns = Fraction(radians / math.pi).limit_denominator(16)
    if not turns or abs(turns * math.pi - radians) > 1e-14 * abs(radians):
        return f"{radians + 0.0:.3g}"
    factor = {1: "", -1: "-"}.get(turns.numerator, turns.numerator)
    return f"{factor}π" + f"/{turns.denominator}" * (turns.denominator > 1)


class Named(NamedTuple):
    base: str
    controls: int = 0
    angles: tuple[float, ...] = ()
    """The angles are in radians."""

    @property
    def name(self) -> str:
        return "CNOT" if self[:2] == ("X", 1) else "C" * self.controls + self.base

    @property
    def n_angles(self) -> int:
        return _ANGLE_COUNTS.get(self.base, 0)

    @property
    def n_spins(self) -> int:
        own = _FIXED.get(self.base, _GENERATORS.get(self.base))
        return self.controls + (1 if own is None else len(own).bit_length() - 1)

    @property
    def label(self) -> str:
        angles = ", ".join(map(angle_in_words, self.angles)).replace("-", "−")
        return f"{self.name}({angles})" if angles else self.name

    @property
    def box_label(self) -> str:
        """The label without its controls, which a diagram draws as dots."""
        return self._replace(controls=0).label

    @property
    def text(self) -> str:
        """Unlike the label, it keeps every digit."""
        words = (w if "π" in (w := angle_in_words(a)) else f"{a + 0.0:.15g}" for a in self.angles)
        return f"{self.name}({', '.join(words).replace('π', 'pi')})" if self.angles else self.name

    @property
    def matrix(self) -> Array:
        if self.base == "U":
            theta, phi, lam = self.angles
            turns = [Named("P", 0, (phi,)), Named("RY", 0, (theta,)), Named("P", 0, (lam,))]
            own = np.linalg.multi_dot([turn.matrix for turn in turns])
        elif self.base in _GENERATORS:
            own = Generator(_GENERATORS[self.base]).propagator(*self.angles)
        else:
            own = _FIXED[self.base]
        return np.asarray(block_diag(np.eye(2**self.n_spins - len(own)), own))

    @property
    def rotation(self) -> Array:
        """G with exp(-i G) = matrix. A gate with an angle turns by all of it, even beyond π."""
        if self.base not in _GENERATORS:
            return logarithm(self.matrix)
        own = self.angles[0] * _GENERATORS[self.base]
        return np.asarray(block_diag(np.zeros((2**self.n_spins - len(own),) * 2), own))


def named(word: str) -> Named | None:
    """The gate of this name, still without its angles."""
    word = re.sub(r"\s*(?:\^?\s*\{?(?:†|\\DAGGER)\}?|['’]|_?DAG(?:GER)?|DG)$", "†", word.upper())
    word = _CONTROLLED_ALIASES.get(word, word).replace("_", "")
    base = word.lstrip("C")
    gate = Named(_ALIASES.get(base, base), len(word) - len(base))
    return gate if gate.base in _FIXED | _ANGLE_COUNTS and gate.controls <= MOST_CONTROLS else None


@cache
def _without_angles(size: int) -> dict[Named, Array]:
    gates = (Named(base, controls) for controls in range(MOST_CONTROLS + 1) for base in _FIXED)
    return {gate: gate.matrix for gate in gates if 2**gate.n_spins == size}


def recognised(matrix: Array, label: str = "", angles: tuple[float, ...] = ()) -> Named | None:
    """The gate with this matrix. One with angles needs them, and its label without controls."""
    if angles and (gate := named(label)) and 0 < gate.n_angles <= len(angles):
        gate = gate._replace(controls=len(matrix).bit_length() - 2, angles=angles[: gate.n_angles])
        is_right = gate.controls <= MOST_CONTROLS and 2**gate.n_spins == len(matrix)
        return gate if is_right and peak(matrix - gate.matrix) < 1e-12 else None
    alike = _without_angles(len(matrix)).items()
    return next((gate for gate, own in alike if peak(matrix - own) < 1e-14), None)
