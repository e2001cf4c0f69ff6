"""The shapes of pulses and gradients: from files, or else ours of the same name."""

import math
import os
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .._core import checks
from .._core.arrays import Array, peak
from .._core.errors import DropsError
from .._dynamics.steps.shape_files import read_shape_file
from .._dynamics.steps.shapes import chirp, read_shape
from .folders import Folders, data_of
from .quantities import NUMBER, literal
from .values import Values

_OURS = (
    r"(?i)(?:(gaus)(?:s|sian|s?1k?|1_\d+[ri])?|(sinc)1?|(eburp2|iburp2|reburp|g4|q3|q5))"
    r"(tr)?(?:\.\w+)?"
)
_GRADIENTS = {r"sine(\.\d+)?": 2 / math.pi, r"smsq10\.\d+": 0.9, r"(rect|squa)\w*(\.\d+)?": 1.0}


@dataclass(frozen=True, eq=False)
class Envelope:
    samples: Array | None
    """As shares of the power level's amplitude; None for a sweep that we do not have."""
    is_swept: bool = False


def _built_in(name: str) -> Envelope | None:
    if match := re.fullmatch(_OURS, name):
        samples = read_shape("gaussian" if match[1] else match[2] or match[3]).samples
        return Envelope(samples[::-1] if match[4] else samples)
    if re.fullmatch(r"(?i)squa100(\.\d+)?", name):
        return Envelope(np.ones(1, dtype=complex))
    if match := re.fullmatch(rf"(?i)crp(\d{{1,4}}),({NUMBER}),20\.\d+", name):
        width = int(match[1]) * min(float(match[2]), 1e4)
        return Envelope(chirp(-width).samples, is_swept=True)  # Bruker's sweep downwards.
    return Envelope(None, is_swept=True) if re.match(r"(?i)crp\d+", name) else None


class Shapes:
    def __init__(self, folders: Folders, values: Values, notes: dict[str, None]) -> None:
        self._folders, self._values, self._notes = folders, values, notes
        self._pulses, self._means = dict[str, Envelope](), dict[str, float]()

    def _file(self, key: str) -> tuple[str, Path | None]:
        """A data set keeps its copy under the parameter's name."""
        name = self._values.setting(key) or ""
        if isinstance(name, os.PathLike):
            return Path(name).name, Path(name).expanduser()
        copy = None if self._values.is_given(key) else self._folders.find(key)
        return str(name), copy or self._folders.find(str(name))

    def _pulse(self, key: str) -> Envelope:
        name, path = self._file(key)
        if path is not None:
            file = read_shape_file(path)
            read_shape(file.samples)  # Checks them.
            if not file.has_bruker_phases and peak(file.samples.imag) > 1e-3:
                self._notes[
                    f"{name} has right-handed phases, and is played as it was designed. A Bruker "
                    "spectrometer would play its mirror image."
                ] = None
            return Envelope(file.samples / 100, file.is_swept)
        if (envelope := _built_in(name)) is None:
            raise DropsError(
                f"The file of the shape {key} = {checks.brief(name)} is missing. Add its folder to "
                f'folders=, or name one that is built in: parameters={{"{key}": "gaussian"}}.'
            )
        instead = "an ideal 180° pulse" if envelope.samples is None else "our own of that name"
        self._notes[f"The file of the shape {name} is missing: {instead} stands in."] = None
        return envelope

    def pulse(self, number: str) -> Envelope:
        if number not in self._pulses:
            self._pulses[number] = self._pulse(f"spnam{number}")
        return self._pulses[number]

    def _mean(self, key: str) -> float:
        name, path = self._file(key)
        if path is not None:
            words = data_of(path).split()
            points = [point.value for word in words if (point := literal(word))]
            if not 0 < len(points) == len(words) or not all(abs(x) <= 1.001 for x in points):
                raise DropsError(f"{path.name} should list a gradient's shape, from -1 to 1.")
            return math.fsum(points) / len(points)
        for pattern, mean in _GRADIENTS.items():
            if re.fullmatch(pattern, name.lower()):
                return mean
        self._notes[f"The gradient's shape {name or key} is unknown: a rectangle stands in."] = None
        return 1.0

    def mean(self, number: str) -> float:
        if number not in self._means:
            self._means[number] = self._mean(f"gpnam{number}")
        return self._means[number]
