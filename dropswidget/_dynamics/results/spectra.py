"""A run's spectrum as a chemist expects to see it: phased, in ppm, and around its lines."""

from typing import Any, NamedTuple

import numpy as np

from ..._core.arrays import Array
from ..system.model import Chosen
from ..system.nuclei import typeset
from .detection import Detector
from .playback import Playback


class ShownSpectrum(NamedTuple):
    x: Array
    """The axis runs from left to right, so ppm fall."""
    values: Array
    window: slice
    """This slice picks the points around the lines."""
    x_label: str
    nucleus: str
    caption: str


def loudest_nucleus(run: Playback, decouple: Chosen = None) -> str | None:
    """Of those that the run observes. A system that names no nuclei has none."""
    model = run.model
    silent = model.positions(decouple, "decouple") if decouple else ()
    observed = (p for p in model.positions(run.experiment.detected) if p not in silent)
    nuclei = dict.fromkeys(model.nuclei[position] for position in observed) if model.nuclei else {}

    def loudness(nucleus: str) -> float:
        return float(round(np.abs(Detector(run, nucleus, [], "Hz").lines().values).sum(), 9))

    return max(nuclei, key=loudness, default=None)


def _window(x: Array, lines: Array, values: Array) -> slice:
    """The lines, with a margin of several times their width."""
    if not len(lines):
        return slice(None)
    top, step = int(np.abs(values).argmax()), abs(x[1] - x[0])
    is_low = np.abs(values) < abs(values[top]) / 2
    width = step * np.abs(np.flatnonzero(is_low) - top).min(initial=len(x))
    margin = max(np.ptp(lines) / 10, 12 * width)
    inside = np.flatnonzero((x >= lines.min() - margin) & (x <= lines.max() + margin))
    return slice(inside[0], inside[-1] + 1)


def shown_spectrum(
    run: Playback,
    *,
    spins: Chosen = None,
    decouple: Chosen = None,
    unit: str | None = None,
    phase: float | str = "auto",
    **sampling: Any,
) -> ShownSpectrum:
    """The keywords are those of `Run.spectrum`, with the defaults of a picture."""
    model, words = run.model, []
    if spins is None and str(unit).lower() != "hz" and (spins := loudest_nucleus(run, decouple)):
        is_choice = len(set(run.experiment.detected or model.nuclei)) > 1
        words = [f"{typeset(spins)} has the most signal."] if is_choice else []
    nuclei = {model.nuclei[p] for p in model.positions(spins)} if model.nuclei else set()
    nucleus = typeset(nuclei.pop()) if len(nuclei) == 1 else ""
    if unit is None:
        unit = "ppm" if nucleus and model.megahertz else "Hz"
    detector = Detector(run, spins, decouple, unit)
    correction = detector.correction(phase)
    sampling = dict.fromkeys(("duration", "points", "linewidth")) | sampling
    if all(value is None for value in sampling.values()):
        sampling["duration"] = detector.sharp_duration
    x, values = detector.spectrum(correction=correction, **sampling)
    if is_ppm := unit.strip().lower() == "ppm":
        x, values = x[::-1], values[::-1]
    places, heights = detector.lines()
    visible = places[np.abs(heights) > np.abs(heights).max(initial=0) / 200]
    words.append(str(correction) if len(places) else "There is no signal.")
    x_label = "δ (ppm)" if is_ppm else "frequency (Hz)"
    return ShownSpectrum(x, values, _window(x, visible, values), x_label, nucleus, " ".join(words))
