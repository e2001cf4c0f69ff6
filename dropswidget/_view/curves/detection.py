"""What a spectrometer records after a run."""

import numpy as np

from ..._dynamics.nuclei import typeset
from ..._dynamics.playback import Playback
from ..._dynamics.run import Run
from ..._scene.curves import Curve, Plot
from ..._scene.scene import Scene
from ..content import Content
from .kind import CurveKind


def _why_not(content: Content) -> str:
    return "" if content.source.detected else "It needs the result of SpinSystem.run."


def _loudest(content: Content) -> tuple[Playback, str | None]:
    """The run, and the nucleus with the most signal, of those that it observes."""
    run = content.source.detected
    assert run is not None
    nuclei = dict.fromkeys(map(str, run.experiment.detected or run.model.nuclei))
    return run, max(
        nuclei, key=lambda n: round(np.abs(Run(run).lines(spins=n).values).sum(), 9), default=None
    )


def _signal(content: Content, _: Scene) -> Plot:
    run, nucleus = _loudest(content)
    times, signal = Run(run).signal(spins=nucleus)
    return Plot([Curve(typeset(nucleus or "") or "signal", signal)], x=times, x_label="time (s)")


def _spectrum(content: Content, _: Scene) -> Plot:
    run, nucleus = _loudest(content)
    name = typeset(nucleus or "") or "spectrum"
    if run.model.megahertz is None:
        hertz, values = Run(run).spectrum(spins=nucleus)
        return Plot([Curve(name, values)], x=hertz, x_label="frequency (Hz)")
    shifts, values = Run(run).spectrum(spins=nucleus, unit="ppm")
    return Plot([Curve(name, values[::-1])], x=shifts[::-1], x_label="δ (ppm)")


SIGNAL = CurveKind("Signal", _signal, _why_not)
SPECTRUM = CurveKind("Spectrum", _spectrum, _why_not)
