"""Operators of coupled spin systems, drawn as DROPS droplets.

The method is that of A. Garon, R. Zeier and S. J. Glaser, Phys. Rev. A 91, 042122 (2015).
"""

from . import examples
from ._bruker.program import BrukerProgram, read_bruker
from ._core.display import paint_with as _paint_with
from ._core.errors import DropsError, DropsWarning
from ._core.version import __version__
from ._drops.decompose import decompose
from ._drops.droplet import Droplet, Label
from ._drops.drops import Drops
from ._dynamics.results.evolve import evolve
from ._dynamics.results.run import Run
from ._dynamics.results.series import Series
from ._dynamics.steps.basic import Delay, Evolve, Filter, Gate
from ._dynamics.steps.gradients import Gradient
from ._dynamics.steps.groups import Repeat, Together
from ._dynamics.steps.pulses import Pulse
from ._exercises.exercise import Exercise
from ._exercises.verdict import Verdict
from ._export.glance import glance as _glance
from ._export.plots import plot, plot_signal, plot_spectrum
from ._inputs.operands import operator
from ._inputs.tomography import tomography
from ._optimal.result import OptimizedRun
from ._optimal.system import SpinSystem
from ._widget.widget import DropsWidget

_paint_with(_glance)

__all__ = [
    "BrukerProgram",
    "Delay",
    "Droplet",
    "Drops",
    "DropsError",
    "DropsWarning",
    "DropsWidget",
    "Evolve",
    "Exercise",
    "Filter",
    "Gate",
    "Gradient",
    "Label",
    "OptimizedRun",
    "Pulse",
    "Repeat",
    "Run",
    "Series",
    "SpinSystem",
    "Together",
    "Verdict",
    "__version__",
    "decompose",
    "evolve",
    "examples",
    "operator",
    "plot",
    "plot_signal",
    "plot_spectrum",
    "read_bruker",
    "tomography",
]
