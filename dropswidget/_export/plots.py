"""The public functions that draw with matplotlib."""

from typing import TYPE_CHECKING, Any, Unpack

from .._core import checks
from .._core.errors import DropsTypeError
from .._dynamics.results.run import Run, playback_of
from .._dynamics.results.spectra import shown_spectrum
from .._view.keywords import PlotKeywords
from .._view.signatures import OF_PICTURES, spelt_out, with_help
from .._view.view import still_view
from .stills.picture import plotted
from .stills.sheet import Sheet

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SPECTRUM_OPTIONS = ("duration", "points", "spins", "linewidth", "decouple", "unit", "phase")


@spelt_out(OF_PICTURES)
def plot(
    x: Any,
    *,
    ax: "Axes | None" = None,
    legend: bool = True,
    caption: bool = True,
    chart: bool = True,
    **options: Unpack[PlotKeywords],
) -> "Axes":
    """Draw droplets with matplotlib, with no browser.

    >>> ax = dw.plot("2 I1x I2z", legend=False)

    Args:
        x: Whatever `DropsWidget` takes.
        ax: The axes to draw into. By default, those of a new figure.
        legend: Whether to draw the colour wheel, the axes and the scale bar.
        caption: Whether to say how the input was read. Notices always appear.
        chart: Whether a series has its chart beside it.
    """
    view = still_view("plot", x, dict(options))
    return plotted(Sheet(view.scene, view.look, legend=legend, caption=caption, chart=chart), ax)


with_help(plot, OF_PICTURES)


def _axes(ax: "Axes | None") -> "Axes":
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.figure(figsize=(6.4, 2.8), layout="constrained").add_subplot()


def _a_run(run: Any) -> Run:
    if not isinstance(run, Run):
        raise DropsTypeError(f"Pass the result of SpinSystem.run, not {checks.brief(run)}.")
    return run


def plot_signal(run: Run, *, ax: "Axes | None" = None, **options: Any) -> "Axes":
    """Plot `run.signal(**options)`.

    >>> ax = dw.plot_signal(dw.examples.spin_echo())
    """
    (times, values), ax = _a_run(run).signal(**options), _axes(ax)
    ax.plot(times, values.real, linewidth=1.2, label="real", zorder=3)
    ax.plot(times, values.imag, linewidth=0.8, label="imaginary", alpha=0.7)
    ax.set(xlabel="time (s)", ylabel="signal", xlim=(times[0], times[-1]))
    ax.legend(frameon=False)
    return ax


def plot_spectrum(run: Run, *, ax: "Axes | None" = None, **options: Any) -> "Axes":
    """Plot the real part of `run.spectrum(**options)`, around its lines.

    >>> ax = dw.plot_spectrum(dw.examples.inept())

    By default it has `phase="auto"`, the nucleus with the most signal, and ppm if there is a field.
    """
    checks.reject_unknown_keywords("plot_spectrum", options, _SPECTRUM_OPTIONS)
    shown, ax = shown_spectrum(playback_of(_a_run(run)), **options), _axes(ax)
    ax.plot(shown.x, shown.values.real, linewidth=1.2, label="real")
    left, right = shown.x[shown.window][[0, -1]]
    ax.set(xlabel=shown.x_label, ylabel=f"{shown.nucleus} spectrum".strip(), xlim=(left, right))
    ax.set_title(shown.caption, loc="right", fontsize="small", color="0.4")
    return ax
