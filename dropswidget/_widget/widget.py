"""The public widget."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

import traitlets

from .._core import checks, limits
from .._core.arrays import Array
from .._core.checks import suggests_keywords
from .._core.errors import DropsError
from .._core.frozen import FrozenDict
from .._drops.decompose import LISA
from .._drops.drops import Drops
from .._dynamics.results.run import Run, playback_of
from .._editor.code import code_of
from .._export.files import save
from .._export.meshes.threejs import group_of
from .._export.page import page_of
from .._export.stills.picture import plotted
from .._export.stills.sheet import Sheet
from .._inputs.files import is_file
from .._inputs.parameters import read_parameters
from .._view.content import ReadAs
from .._view.draft import draft_of
from .._view.family import opened
from .._view.inherited import inherited
from .._view.keywords import WidgetKeywords
from .._view.signatures import OF_PICTURES, OF_WIDGETS, spelt_out, with_help
from .base import Widget
from .editing import OperatorEditor

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_KEYWORDS = OF_PICTURES | OF_WIDGETS


class _Operator(traitlets.Any):
    """Always redraws: arrays change in place, and QuTiP calls tiny operators equal."""

    def get(self, obj: Any, cls: Any = None) -> Any:
        return obj._operator

    def set(self, obj: Any, value: Any) -> None:
        obj.update(value)


class DropsWidget(Widget):
    """Live droplets with sliders for rotations, and for a series a chart and a time slider.

    >>> w = dw.DropsWidget("I1z", rotate_x=90)
    >>> w.drops.to_text()
    '-I1y'

    Most keywords are traits too, which can be read, assigned and observed.

    Args:
        x: Whatever `decompose` takes, a circuit, a solver's result that stored no states, or a
            dict of those by title to show side by side. It is the trait `operator`.
    """

    operator = _Operator()

    @spelt_out(_KEYWORDS)
    def __init__(
        self,
        x: Any,
        basis: str = LISA,
        dims: Sequence[int] | None = None,
        times: Any = None,
        **keywords: Unpack[WidgetKeywords],
    ) -> None:
        options: dict[str, Any] = dict(keywords)
        steps = options.pop("steps", None)
        own = {name: options.pop(name) for name in OF_WIDGETS if name in options}
        self._editing = OperatorEditor(self, self._view)
        self._operator = x
        given = options | {"dims": dims, "times": times}
        if steps is not None:
            given.pop("frame", None)  # It counts among the frames of those steps.
        self._view.open("DropsWidget", x, basis, given)
        if steps is not None:
            self.steps = steps
            self.frame = options.get("frame", -1 if self.values else self.frame)
        self._connect({name: value for name, value in own.items() if value is not None})

    def update(self, x: Any, **options: Any) -> None:
        """Show another operator in place, with any new options of `decompose`.

        >>> dw.DropsWidget("Iz").update("Ix", n_spins=2)

        `widget.operator = x` is the same without options. Earlier options stay, but `dims`,
        `n_spins`, `times` and `trajectory` only as long as they fit.
        """
        checks.reject_unknown_keywords("update", options, [*ReadAs._fields, "keep", "parameters"])
        old, kept = self.operator, {"keep": options.pop("keep")} if "keep" in options else {}
        with self._lock, self.hold_sync():
            steps = self.steps
            is_generator = hasattr(x, "__next__") and not is_file(x)
            given = checks.listed("A series", x, limits.FRAMES) if is_generator else x
            earlier, is_new = self._view.content.read_as, "parameters" in options
            declared = (
                read_parameters(options.pop("parameters")) if is_new else self._view.family.declared
            )

            def read_as(plain: Any) -> ReadAs:
                if plain is None:
                    is_same = given is old or (isinstance(given, str) and isinstance(old, str))
                    return (earlier if is_same else ReadAs())._replace(**options)
                return inherited(earlier, old, plain, options)

            values = {} if is_new else self.values
            found = opened(given, declared, values, self.subsystems, read_as, is_strict=is_new)
            self._view.show(found, **kept)
            self._operator = x
            self._editing.start_anew()
        self.notify_change(
            traitlets.Bunch(name="operator", old=old, new=x, owner=self, type="change")
        )
        self._editing.tell_of_steps(steps)

    @property
    def parameters(self) -> dict[str, tuple[float, ...]]:
        """The (low, high, start) of each slider. Assigning new ranges starts them anew."""
        return FrozenDict({name: (*span,) for name, span in self._view.family.parameters.items()})

    @parameters.setter
    def parameters(self, ranges: Any) -> None:
        run = self.run if self._view.family.allows_editing else None
        self.update(self._operator if run is None else run, parameters=ranges)

    def close(self) -> None:
        """Remove the widget from the page, and free its arrays.

        >>> dw.DropsWidget("Iz").close()
        """
        super().close()
        self._operator = None

    def to_python(self) -> str:
        """Code that rebuilds this view, as the button "Copy as Python" gives it.

        >>> code = dw.DropsWidget("Iz", rotate_x=90).to_python()
        """
        changed = {
            name: value
            for name, trait in self.traits(setting=True).items()
            if (value := getattr(self, name)) != trait.default_value
            and not name.startswith(("_", "playing"))
        }
        changed["curves"] = self._view.draft.settings["curves"]
        return code_of(self._view.content, self._operator, changed, self._view.family)

    @property
    def drops(self) -> Drops:
        """The droplets now on screen: this frame, rotated. Of several operators, the first."""
        return next(iter(self._view.on_screen().values()))

    @property
    def panels(self) -> dict[str, Drops]:
        """The same for each operator side by side, by title."""
        return self._view.on_screen()

    @property
    def series(self) -> Drops:
        """Every frame, unrotated, and connected if the view is. Of several operators, the first."""
        if reason := self._view.content.why_no_droplets:
            raise DropsError(reason)
        operator = self._view.content.operators[0]
        drops = operator.as_given.fullest
        return Drops(drops if operator.gains is None else drops.scaled(operator.gains))

    @property
    def subsystems_shown(self) -> list[str]:
        """What each subsystem is drawn as, whether `subsystems` says so or it was guessed."""
        content = self._view.content
        return list(content.largest.kinds.values()) if content.operators else []

    @property
    def plotted(self) -> dict[str, Array]:
        """The chart's curves by name, with one value for each frame and before any rotation."""
        return self._view.plotted()

    @property
    def run(self) -> Run | None:
        """The run on screen, with the offsets and couplings of the sliders."""
        playback, given = self._view.content.source.run, self._operator
        if isinstance(given, Run) and playback_of(given) is playback:
            return given
        return None if playback is None else Run(playback)

    @suggests_keywords
    def to_html(self, path: str | os.PathLike[str] | None = None) -> str | None:
        """Write this view as one file that needs no network and no kernel; or return its text.

        >>> dw.DropsWidget("Iz").to_html("view.html")
        """
        page = page_of(self._view.snapshot)
        if path is None:
            return page
        Path(path).expanduser().write_text(page, encoding="utf-8")
        return None

    @suggests_keywords
    def plot(
        self,
        *,
        ax: "Axes | None" = None,
        legend: bool = True,
        caption: bool = True,
        chart: bool = True,
    ) -> "Axes":
        """Draw this view with matplotlib, into `ax` or a new figure.

        >>> ax = dw.DropsWidget("Iz").plot(legend=False)
        """
        return plotted(
            Sheet(self._view.scene, self._view.look, legend=legend, caption=caption, chart=chart),
            ax,
        )

    @suggests_keywords
    def save(
        self,
        path: str | os.PathLike[str],
        *,
        dpi: float | None = None,
        fps: float = 20,
        seconds: float | None = None,
        chart: bool = True,
        frames: str | Sequence[int] | None = None,
    ) -> None:
        """Save a .png, .svg or .pdf of this frame, a .gif or .mp4 of the series, or an .html.

        >>> dw.DropsWidget("Iz").save("figure.pdf")

        Args:
            path: Its ending picks the format. An MP4 needs ffmpeg.
            dpi: By default 300 for a picture and 96 for a film.
            fps: Pictures a second in a film.
            seconds: The length of a film. By default, as long as the view plays.
            chart: Whether a series has its chart beside it.
            frames: Draw a storyboard, of the frames in this list or after all "steps".
        """
        save(self._view.snapshot, path, dpi, fps, seconds, chart=chart, frames=frames)

    def to_pythreejs(self) -> Any:
        """The droplets on screen as a pythreejs Group, with one named Mesh for each.

        >>> group = dw.DropsWidget("Iz").to_pythreejs()

        x, y and z are the spins' axes. The layout lies in the y-z plane, facing +x. A tile has no
        mesh, so a lone subsystem that was only guessed to be an oscillator comes as a spin.
        """
        scene, (settings, content, *_) = self._view.scene, self._view.draft
        if scene.layout.planes and not scene.glyphs and self.subsystems is None:
            scene = draft_of(content, settings | {"has_chosen_basis": True}).scene
        return group_of(scene, self._view.look)


with_help(DropsWidget, _KEYWORDS)
