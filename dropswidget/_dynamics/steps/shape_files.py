"""Bruker's and Varian's shape files."""

import os
import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..._core import checks, limits
from ..._core.arrays import Array
from ..._core.errors import DropsError, prefixed

Lines = list[tuple[int, str]]
_VARIAN_PEAK = 1023
ORIGIN = "dropswidget, with Bruker's phases"
_RIGHT_HANDED = re.compile(r"##ORIGIN=\s*dropswidget")
"""The whole line in a file of version 0.2, which wrote our own phases."""


class ShapeFile(NamedTuple):
    samples: Array
    """The samples are in percent, with right-handed phases for a positive γ."""
    is_swept: bool
    has_bruker_phases: bool
    """If so, a spin with a negative γ sees the conjugate samples."""


def _table(lines: Lines, columns: range, what: str) -> Array:
    rows: list[list[float]] = []
    for number, line in lines:
        try:
            row = [float(cell) for cell in line.replace(",", " ").split()]
        except ValueError:
            row = []
        if len(row) not in columns or (rows and len(row) != len(rows[0])):
            raise DropsError(f"Line {number} should be {what}, not {checks.brief(line)}.")
        rows.append(row)
    if not rows:
        raise DropsError(f"There are no points. Each should be a line of {what}.")
    return np.array(rows)


def _bruker(lines: Lines) -> Array:
    records = {
        line.partition("=")[0].upper(): place
        for place, (_, line) in enumerate(lines)
        if line.startswith("##")
    }
    if "##XYPOINTS" not in records:
        raise DropsError("It has no ##XYPOINTS=, so it is no shape file.")
    body = lines[records["##XYPOINTS"] + 1 : records.get("##END")]
    points = [(number, line) for number, line in body if not line.startswith("$$")]
    amplitude, phase = _table(points, range(2, 3), "amplitude, phase").T
    stated = (
        lines[records["##NPOINTS"]][1].partition("=")[2].strip() if "##NPOINTS" in records else ""
    )
    if stated and stated != str(len(phase)):
        raise DropsError(f"It announces {checks.brief(stated)} points, but has {len(phase)}.")
    return np.asarray(amplitude * np.exp(1j * np.radians(phase)))


def _varian(lines: Lines) -> Array:
    points = [(number, line) for number, line in lines if not line.startswith("#")]
    phase, amplitude, counts, *gate = _table(points, range(3, 5), "phase, amplitude and duration").T
    if gate and (gate[0] != 1).any():
        raise DropsError("Its fourth column gates the pulse, which is not read. Pass the samples.")
    if not (
        np.isfinite(counts).all()
        and (counts == counts.round()).all()
        and 1 <= counts.min() <= counts.max() < 2**31
    ):
        raise DropsError("The durations in its third column must be whole numbers from 1.")
    counts = counts.astype(int) // np.gcd.reduce(counts.astype(int))
    checks.integer("Its number of slices", counts.sum(), 1, limits.SLICES)
    return np.repeat(amplitude * 100 / _VARIAN_PEAK * np.exp(1j * np.radians(phase)), counts)


def bends_of(samples: Array) -> Array:
    """Near the peak: by how much the frequency changes from each sample to the next, in radians."""
    bends = np.angle(samples[2:] * samples[:-2] * samples[1:-1].conj() ** 2)
    return np.asarray(np.abs(bends[np.abs(samples[1:-1]) > 0.9 * np.abs(samples).max()]))


def _sweeps(samples: Array) -> bool:
    """Whether the frequency moves steadily, over several turns."""
    if not np.isfinite(samples).all() or len(bends := bends_of(samples)) < 20:
        return False
    usual = np.median(bends)
    return bool(usual * len(samples) ** 2 > 20 and np.mean(abs(bends - usual) < usual / 3) > 0.8)


def read_shape_file(given: os.PathLike[str]) -> ShapeFile:
    path = Path(given).expanduser()
    if not path.is_file() or path.stat().st_size > limits.FILE_BYTES:
        raise DropsError(f"{path} is no shape file: it is missing, or far too large.")
    text = path.read_bytes().removeprefix(b"\xef\xbb\xbf").decode("latin-1")
    if max(text.count("\n"), text.count("\r")) > 3 * limits.SLICES:
        raise DropsError(f"{path.name} is too long: a shape may have {limits.SLICES:,} points.")
    lines = [
        (number, line.strip()) for number, line in enumerate(text.splitlines(), 1) if line.strip()
    ]
    is_bruker = any(re.match(r"##[A-Z$][^=]*=", line) for _, line in lines)
    with prefixed(f"In {path.name}"):
        if not is_bruker and path.suffix.lower() != ".rf":
            raise DropsError(
                "This is neither Bruker's format nor Varian's .RF, so the order of its columns is "
                "unknown. Load it yourself, and pass amplitude × exp(i phase)."
            )
        samples = (_bruker if is_bruker else _varian)(lines)
    is_adiabatic = re.search(r"(?i)(SHAPE_EXMODE=|MODULATION)\s*<?\w*adiabatic", text)
    is_swept = bool(is_adiabatic) or _sweeps(samples)
    if is_bruker and not any(_RIGHT_HANDED.fullmatch(line) for _, line in lines):
        return ShapeFile(samples.conj(), is_swept, has_bruker_phases=True)
    return ShapeFile(samples, is_swept, has_bruker_phases=False)
