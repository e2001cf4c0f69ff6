"""Pulse shapes, as complex samples of equal length with a peak of 1."""

import math
import os
import re
from collections.abc import Callable, Sized
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..._core import checks, limits
from ..._core.arrays import Array, frozen, peak
from ..._core.errors import DropsError
from .shape_files import bends_of, read_shape_file

_X = (np.arange(1000) + 0.5) / 1000
CHIRP_WIDTH = 30.0
"""The sweep times the duration, unless a sweep is given."""
_ADIABATIC = 5.0
"""The factor Q at which an inversion counts as complete."""


class Shape(NamedTuple):
    name: str
    """A shape from the user's own samples has an empty name."""
    samples: Array
    is_swept: bool = False
    has_bruker_phases: bool = False


def _fourier(cosines: str, sines: str = "0") -> Array:
    a, b = (np.array(numbers.split(), dtype=float) for numbers in (cosines, sines))
    angles = 2 * np.pi * np.outer(_X, np.arange(16))
    return np.asarray(np.cos(angles[:, : len(a)]) @ a + np.sin(angles[:, : len(b)]) @ b)


def _cascade(centres: str, heights: str, widths: str) -> Array:
    c, a, w = (np.array(numbers.split(), dtype=float) for numbers in (centres, heights, widths))
    return np.asarray(np.exp(-4 * math.log(2) * ((100 * _X[:, None] - c) / w) ** 2) @ a)


# BURP: Geen and Freeman, 1991, with the numbers of OpenVnmrJ's tables.
# G4, Q3, Q5: Emsley and Bodenhausen, 1990 and 1992.
_ENVELOPES: dict[str, Callable[[], Array]] = {
    "gaussian": lambda: 0.01 ** ((2 * _X - 1) ** 2),
    "sinc": lambda: np.sinc(2 * _X - 1),
    "eburp2": partial(
        _fourier,
        ".26 .91 .29 -1.28 -.05 .04 .02 .06 0 -.02",
        "0 -.16 -1.82 .18 .42 .07 .07 -.01 -.04 0",
    ),
    "iburp2": partial(
        _fourier,
        ".50 .81 .07 -1.25 -.24 .07 .11 .05 -.02 -.03 -.02 0",
        "0 -.68 -1.38 .20 .45 .23 .05 -.04 -.04 0 .01 .01",
    ),
    "reburp": partial(
        _fourier, ".49 -1.02 1.11 -1.57 .83 -.42 .26 -.16 .10 -.07 .04 -.03 .01 -.02 0 -.01"
    ),
    "g4": partial(_cascade, "17.7 49.2 65.3 89.2", ".62 .72 -.91 -.33", "17.2 12.9 11.9 13.9"),
    "q3": partial(_cascade, "30.6 54.5 80.4", "-4.39 4.57 2.60", "18.0 18.3 24.5"),
    "q5": partial(
        _cascade,
        "16.2 30.7 49.7 52.5 80.3",
        "-1.48 -4.34 7.33 -2.30 5.66",
        "18.6 13.9 14.3 29.0 13.7",
    ),
}
_OTHER_NAMES = {"gauss": "gaussian", "eburp": "eburp2", "iburp": "iburp2"}


def chirp(width: float) -> Shape:
    """Upwards, with a fifth of each end smoothed. `width` is the sweep times the duration."""
    count = checks.integer(
        "The slices of a chirp, 20 × sweep × duration,",
        max(1000, math.ceil(20 * abs(width))),
        1,
        limits.SLICES,
    )
    x = (np.arange(count) + 0.5) / count
    envelope = np.sin(np.pi / 2 * np.minimum(5 * np.minimum(x, 1 - x), 1))
    return Shape("chirp", envelope * np.exp(1j * np.pi * width * (x - 0.5) ** 2), is_swept=True)


def _normalised(name: str, samples: Array, *, is_swept: bool = False) -> Shape:
    if not 0 < len(samples) <= limits.SLICES or not np.isfinite(samples).all() or not samples.any():
        raise DropsError(f"A shape needs 1 to {limits.SLICES:,} finite samples, not all zero.")
    return Shape(name, frozen(samples.astype(complex) / np.abs(samples).max()), is_swept)


def read_shape(given: Any) -> Shape:
    if isinstance(given, os.PathLike):
        file = read_shape_file(given)
        shape = _normalised("", file.samples, is_swept=file.is_swept)
        return shape._replace(has_bruker_phases=file.has_bruker_phases)
    if isinstance(given, str):
        if re.search(r"[./\\]", given):
            raise DropsError(
                f"A str is a shape's name. For a file, pass Path({checks.brief(given)})."
            )
        name = re.sub(r"[-_ ]", "", given.lower())
        name = checks.choice("shape", _OTHER_NAMES.get(name, name), [*_ENVELOPES, "chirp"])
        return chirp(CHIRP_WIDTH) if name == "chirp" else _normalised(name, _ENVELOPES[name]())
    if isinstance(given, Sized) and np.iterable(given):
        checks.integer("The number of a shape's samples", len(given), 1, limits.SLICES)
    try:
        samples = np.array(given, dtype=complex)
    except (TypeError, ValueError):
        samples = np.zeros(())
    if samples.ndim != 1:
        raise DropsError(
            "shape is a name, a Path, or one row of complex samples: amplitude × exp(i phase)."
        )
    return _normalised("", samples)


def peak_turns(shape: Shape, degrees: float) -> float:
    """The peak amplitude times the duration that gives this angle."""
    if not shape.is_swept:
        if (mean := abs(shape.samples.mean())) < 0.02:
            raise DropsError(
                "The samples of this shape nearly cancel, as those of a sweep do, so its area sets "
                "no angle. Give both duration= and its peak amplitude= in Hz."
            )
        return float(abs(degrees) / 360 / mean)
    if abs(degrees) > 180:
        raise DropsError("A sweep turns by 180° at most. Give its peak amplitude= in Hz instead.")
    # Landau and Zener: cos θ = 2 exp(-π Q / 2) - 1, with Q = ω1² over the rate of the sweep.
    bends = bends_of(shape.samples)
    if not len(bends) or not (rate := np.median(bends) * len(shape.samples) ** 2):
        raise DropsError("This shape does not sweep at its peak. Give its peak amplitude= in Hz.")
    left = max(math.cos(math.radians(degrees) / 2) ** 2, 1e-9)
    return float(math.sqrt(min(-2 / np.pi * math.log(left), _ADIABATIC) * rate) / (2 * np.pi))


def outline(shape: Shape, points: int = 48) -> tuple[float, ...]:
    """The heights that the diagram draws. They keep their sign if the shape is real."""
    samples = shape.samples
    values = samples.real if peak(samples.imag) < 1e-3 else np.abs(samples)
    return tuple(
        values[((np.arange(points) + 0.5) * len(values) / points).astype(int)].round(2).tolist()
    )
