"""Every value of the setting `curves`, in the order of the chart's menu."""

from ..._scene.curves import Plot
from . import detection, expectations, norms, states
from .kind import CurveKind

KINDS = {
    "expectations": expectations.EXPECTATIONS,
    "polarization": states.POLARIZATION,
    "norms": norms.NORMS,
    "signal": detection.SIGNAL,
    "spectrum": detection.SPECTRUM,
    "none": CurveKind("No chart", lambda *_: Plot([])),
}
