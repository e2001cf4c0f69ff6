"""The public functions that draw with matplotlib."""

from typing import TYPE_CHECKING, Any

from .._core import checks
from .._core.errors import DropsTypeError
from .._dynamics.run import Run
from .._view.view import still_view
from .picture import plotted
from .sheet import Sheet

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot(
    x: Any,
    *,
    ax: "Axes | None" = None,
    legend: bool = True,
    caption: bool = True,
    chart: bool = True,
    **options: Any,
) -> "Axes":
    """Draw droplets with matplotlib, with no browser.

    Args:
        x: Whatever `DropsWidget` takes.
        ax: The axes to draw into. By default, those of a new figure.
        legend: Whether to draw the colour wheel, the axes and the scale bar.
        caption: Whether to say how the input was read. Notices always appear.
        chart: Whether a series has its chart beside it.
        **options: Any argument or trait of `DropsWidget`, such as `basis` or `frame`.
    """
    view = still_view("plot", x, options)
    return plotted(Sheet(view.scene, view.look, legend=legend, caption=caption, chart=chart), ax)


def _plot_complex(x: Any, y: Any, names: tuple[str, str], ax: "Axes | None") -> "Axes":
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=(6.4, 2.8), layout="constrained").add_subplot()
    ax.plot(x, y.real, linewidth=1.2, label="real", zorder=3)
    ax.plot(x, y.imag, linewidth=0.8, label="imaginary", alpha=0.7)
    ax.set(xlabel=names[0], ylabel=names[1], xlim=(x[0], x[-1]))
    ax.legend(frameon=False)
    return ax


def _a_run(run: Any) -> Run:
    if not isinstance(run, Run):
        raise DropsTypeError(f"Pass the result of SpinSystem.run, not {checks.brief(run)}.")
    return run


def plot_signal(run: Run, *, ax: "Axes | None" = None, **options: Any) -> "Axes":
    """Plot `run.signal(**options)`."""
    return _plot_complex(*_a_run(run).signal(**options), ("time (s)", "signal"), ax)


def plot_spectrum(run: Run, *, ax: "Axes | None" = None, **options: Any) -> "Axes":
    """Plot `run.spectrum(**options)`. A ppm axis falls from left to right."""
    x, y = _a_run(run).spectrum(**options)
    if str(options.get("unit")).lower() == "ppm":
        return _plot_complex(x[::-1], y[::-1], ("δ (ppm)", "spectrum"), ax)
    return _plot_complex(x, y, ("frequency (Hz)", "spectrum"), ax)
