"""Where frames stand on the time slider, and what is plotted under it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from .._core.arrays import Array, peak
from .._dynamics.quantities import frame_counts
from .._dynamics.run import Run

CURVES = ("norms", "polarization", "expectations", "signal", "spectrum", "none")
_CURVE_POINTS = 2000
MOST_CURVES = 16


class Curves(NamedTuple):
    names: list[str]
    values: Array
    """(curves, points)"""
    span: tuple[float, float] | None = None
    """The x range, if the points are not the frames."""
    unit: str = ""


@dataclass
class Timeline:
    positions: Array
    """From 0 to 1, for each frame."""
    times: Array | None
    seconds: float
    """How long playing takes at normal speed."""
    segments: list[dict[str, Any]] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


def series_timeline(frames: int, times: Array | None) -> Timeline:
    elapsed = np.arange(frames, dtype=float)
    if times is not None and np.ptp(times) > 0:
        elapsed = np.append(0.0, np.cumsum(np.abs(np.diff(times))))
    return Timeline(elapsed / (elapsed[-1] or 1), times, float(np.clip(frames / 25, 3, 10)))


def run_timeline(run: Run, reasons: Sequence[str]) -> Timeline:
    """Each step gets a similar share of the slider, however short it is."""
    counts = frame_counts(run)
    weights = np.clip(np.array(counts, dtype=float), 24, 48)
    edges = np.append(0.0, np.cumsum(weights)) / (weights.sum() or 1)
    positions, segments = [np.zeros(1)], []
    for index, (drawing, fractions) in enumerate(run._pieces):
        start, stop = edges[index : index + 2]
        positions.append(start + fractions * (stop - start))
        words = {"kind": drawing.kind, "label": drawing.label, "detail": drawing.detail}
        segments.append(words | {"start": start, "stop": stop, "undefined": reasons[index]})
    timeline = Timeline(
        np.concatenate(positions), run.times, max(2.0, sum(np.clip(counts, 24, 240)) / 20), segments
    )
    if any(segment.action.wanted_frames > segment.most_frames for segment in run._segments):
        timeline.notices.append(
            "A step moves too fast for the frames that it can have. Each frame is exact, "
            "but playing them may suggest a slower motion."
        )
    if run._is_sum:
        timeline.notices.append("Phase cycle: the first scan is played, then the sum of all scans.")
    return timeline


def _real_curves(curves: Mapping[str, Array]) -> tuple[list[str], Array]:
    parts: dict[str, Array] = {}
    for name, values in curves.items():
        if peak(values.imag) > 1e-9 * peak(values):
            parts |= {f"Re {name}": values.real, f"Im {name}": values.imag}
        else:
            parts[name] = values.real
    return list(parts)[:MOST_CURVES], np.array(list(parts.values())[:MOST_CURVES], dtype=float)


def _envelope(values: Array) -> Array:
    """Fewer points with the same outline: the lowest and highest of each stretch."""
    if values.shape[1] <= 2 * _CURVE_POINTS:
        return values
    starts = np.linspace(0, values.shape[1], _CURVE_POINTS, endpoint=False).astype(int)
    ends = [extreme.reduceat(values, starts, axis=1) for extreme in (np.minimum, np.maximum)]
    return np.stack(ends, axis=2).reshape(len(values), -1)


def curves_of(kind: str, expectations: Mapping[str, Array], run: Run | None) -> Curves | None:
    """The curves that the browser cannot work out from the droplets."""
    if kind in ("expectations", "polarization"):
        return Curves(*_real_curves(expectations))
    if run is None or kind not in ("signal", "spectrum"):
        return None
    x, y = run.signal() if kind == "signal" else run.spectrum()
    values = _envelope(np.array([y.real, y.imag]))
    return Curves(["Re", "Im"], values, (x[0], x[-1]), "s" if kind == "signal" else "Hz")
