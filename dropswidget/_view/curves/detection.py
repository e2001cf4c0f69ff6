"""What a spectrometer records after a run."""

from ..._dynamics.results.run import Run
from ..._dynamics.results.spectra import loudest_nucleus, shown_spectrum
from ..._dynamics.system.nuclei import typeset
from ..._scene.curves import Curve, Plot
from ..._scene.scene import Scene
from ..content import Content
from .kind import CurveKind


def _why_not(content: Content) -> str:
    return "" if content.source.detected else "It needs the result of SpinSystem.run."


def _signal(content: Content, _: Scene) -> Plot:
    run = content.source.detected
    assert run is not None
    nucleus = loudest_nucleus(run)
    times, signal = Run(run).signal(spins=nucleus)
    return Plot([Curve(typeset(nucleus or "") or "signal", signal)], x=times, x_label="time (s)")


def _spectrum(content: Content, _: Scene) -> Plot:
    assert content.source.detected is not None
    shown = shown_spectrum(content.source.detected)
    curve = Curve(shown.nucleus or "spectrum", shown.values.real[shown.window])
    return Plot([curve], [shown.caption], shown.x[shown.window], shown.x_label)


SIGNAL = CurveKind("Signal", _signal, _why_not)
SPECTRUM = CurveKind("Spectrum", _spectrum, _why_not)
