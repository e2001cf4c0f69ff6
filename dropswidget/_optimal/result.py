"""A run with an optimized pulse, and that pulse as Bruker shape files."""

import os
from pathlib import Path

import numpy as np

from .._core.errors import DropsError
from .._dynamics.results.playback import Playback
from .._dynamics.results.run import Run
from .._dynamics.steps.pulses import Pulse
from .._dynamics.steps.shape_files import ORIGIN
from .._dynamics.system.model import Model


def _shape_file(pulse: Pulse, model: Model) -> str:
    samples = np.asarray(pulse.shape)
    samples = samples if model.is_mirrored(pulse.spins) else samples.conj()
    amplitudes, phases = 100 * np.abs(samples), np.degrees(np.angle(samples)).round(6) % 360
    records = {
        "TITLE": f"GRAPE, {pulse.duration:.12g} s, peak {pulse.amplitude:.12g} Hz",
        "JCAMP-DX": "5.00 Bruker JCAMP library",
        "DATA TYPE": "Shape Data",
        "ORIGIN": ORIGIN,
        "MINX": f"{amplitudes.min():.6E}",
        "MAXX": f"{amplitudes.max():.6E}",
        "MINY": f"{phases.min():.6E}",
        "MAXY": f"{phases.max():.6E}",
        "$SHAPE_EXMODE": "None",
        "$SHAPE_INTEGFAC": f"{abs(samples.mean()):.6E}",
        "$SHAPE_MODE": "0",
        "NPOINTS": len(samples),
        "XYPOINTS": "(XY..XY)",
    }
    points = (f"{a:.8E}, {phase:.8E}" for a, phase in zip(amplitudes, phases, strict=True))
    return "\n".join(
        [*(f"##{name}= {value}" for name, value in records.items()), *points, "##END=\n"]
    )


class OptimizedRun(Run):
    """The result of `SpinSystem.optimize`.

    >>> dw.SpinSystem([0]).optimize("Iz", "Ix", 0.01).reached
    True

    Attributes:
        fidelity: The best that was found; over an ensemble, its mean.
        reached: Whether that meets the goal.
        pulses: One shaped `Pulse` for each channel. Its `amplitude` is its peak, in Hz.
    """

    def __init__(
        self, playback: Playback, pulses: tuple[Pulse, ...], fidelity: float, *, reached: bool
    ) -> None:
        super().__init__(playback)
        self.pulses, self.fidelity, self.reached = pulses, fidelity, reached

    def save_shapes(self, path: str | os.PathLike[str]) -> list[Path]:
        """Write a Bruker shape file for each pulse. Of several, each name gains its spins.

        >>> paths = dw.SpinSystem([0]).optimize("Iz", "Ix", 0.01).save_shapes("excitation")

        The format has no duration and no power: the title states both. The phases are in Bruker's
        sense for the pulse's nucleus. No file was tried on a spectrometer.
        """
        if not (path := Path(path).expanduser()).parent.is_dir() or path.is_dir():
            raise DropsError(f"{path} should name a file, in a folder that exists.")
        if path.suffix.lower() == ".rf":
            raise DropsError(".RF is Varian's ending, and these files are Bruker's. Use another.")
        names = ("-".join(map(str, pulse.spins or ())) for pulse in self.pulses)
        paths = [path.with_stem(f"{path.stem}_{name}") for name in names]
        paths = [path] if len(paths) == 1 else paths
        for pulse, file in zip(self.pulses, paths, strict=True):
            file.write_text(_shape_file(pulse, self._playback.model), encoding="ascii")
        return paths

    def __repr__(self) -> str:
        verdict = "" if self.reached else ", short of the goal"
        return f"{super().__repr__()[:-1]}, fidelity {self.fidelity:.5f}{verdict}>"
