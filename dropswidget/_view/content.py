"""What a view holds: one or more decomposed operators, and the run they may come from."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from .._basis.base import Space
from .._core import checks, limits
from .._core.arrays import Array, norms
from .._core.errors import DropsError, prefixed, warn
from .._drops.decompose import drops_from
from .._dynamics.quantities import QUANTITIES, frame_counts, quantity_of
from .._dynamics.run import Run
from .._inputs.dims import stated_dims
from .._inputs.read import read
from .._inputs.reading import Readable, Reading
from .._inputs.sources import Matrices
from .._scene.options import Options, rotation_of
from .._scene.scene import Panel, Scene, build_scene
from .._scene.timeline import curves_of, run_timeline, series_timeline


class ReadAs(NamedTuple):
    """The options of `decompose`, apart from the basis."""

    dims: Any = None
    times: Any = None
    n_spins: Any = None
    keep: Any = None
    max_linearity: Any = None
    equivalent: Any = None
    trajectory: Any = None


@dataclass(frozen=True)
class Content:
    panels: tuple[Panel, ...]
    read_as: ReadAs = field(default_factory=ReadAs)
    expectations: Mapping[str, Array] = field(default_factory=dict)
    run: Run | None = None
    showing: str = "state"
    reasons: tuple[str, ...] = ()
    """For each step of the run: why the showing is undefined there, or nothing."""
    steady: bool = False
    """Whether a control is about to change the droplets, so that the layout should hold still."""

    @property
    def space(self) -> Space:
        """Of the panel with the most spins."""
        return max((panel.drops._space for panel in self.panels), key=lambda s: len(s.spins))

    @property
    def frames(self) -> int:
        return max(panel.drops.n_frames or 1 for panel in self.panels)

    @property
    def curve_kinds(self) -> list[str]:
        kinds = ["norms", *["expectations"] * bool(self.expectations)]
        return [*kinds, *["signal", "spectrum"] * (self.run is not None), "none"]

    def in_basis(self, basis: str) -> "Content":
        return replace(
            self, panels=tuple(p._replace(drops=p.drops.to_basis(basis)) for p in self.panels)
        )

    def with_run(self, run: Run, showing: str, basis: str) -> "Content":
        matrices, reasons = quantity_of(run, showing)
        reading = Reading(
            Matrices(matrices, run.dims), is_series=True, times=run.times, origin=run._origin
        )
        options = self.read_as
        drops = drops_from(reading, basis, options.keep, options.max_linearity, options.equivalent)
        panel = Panel("", drops, "" if showing == "state" else QUANTITIES[showing])
        if showing == "hamiltonian":
            # A pulse is a thousand times stronger than a coupling; the paper rescales them too.
            gains = norms(drops._values)
            gains[gains == 0] = 1
            remark = "Hamiltonian in rad/s, each step on its own scale"
            panel = Panel("", drops._with(drops._values / gains), remark, gains=gains)
        return replace(self, panels=(panel,), run=run, showing=showing, reasons=tuple(reasons))

    def turned(self, degrees: tuple[float, float, float], spins: list[int] | None) -> "Content":
        vector = rotation_of(degrees).as_rotvec()
        angle = float(np.linalg.norm(vector))

        def turn(panel: Panel) -> Panel:
            own = None if spins is None else [s for s in spins if s in panel.drops.spins]
            moves = panel.turns and angle and own != []
            return panel._replace(drops=panel.drops.rotated(vector, angle, own)) if moves else panel

        return replace(self, panels=tuple(map(turn, self.panels)))

    def at(self, frame: int) -> "Content":
        """One frame at its true size."""
        panels = []
        for panel in self.panels:
            drops = panel.drops.at(min(frame, (panel.drops.n_frames or 1) - 1))
            gain = 1 if panel.gains is None else panel.gains[frame]
            panels.append(panel._replace(drops=drops * gain, gains=None))
        return Content(tuple(panels))

    def scene(self, options: Options, curves: str, least: list[float] | None = None) -> Scene:
        options = options._replace(steady=options.steady or self.steady)
        scene = build_scene(self.panels, options, least or ())
        if self.run is not None:
            scene.timeline = run_timeline(self.run, self.reasons)
            by_frame = np.repeat(
                np.array(self.reasons, dtype=object), frame_counts(self.run)
            ).tolist()
            # The propagator so far is the identity before the first step, whatever that is.
            scene.undefined = [
                by_frame[0] if by_frame and self.showing != "propagator" else "",
                *by_frame,
            ]
        elif series := [p.drops for p in self.panels if p.drops.n_frames == self.frames]:
            times = next((drops.times for drops in series if drops.times is not None), None)
            scene.timeline = series_timeline(self.frames, times)
        if scene.timeline:
            scene.notices += scene.timeline.notices
            scene.curves = curves_of(curves, self.expectations, self.run)
        return scene


def load(x: Any, basis: str, options: ReadAs) -> Content:
    """Read an operator, or a dict of them by title."""
    dims = stated_dims(options.dims, options.n_spins)
    as_it_is = options.times is None and options.trajectory is None
    if isinstance(x, Run) and as_it_is and dims in (None, x.dims):
        return Content((), options).with_run(x, "state", basis)
    operators = x if isinstance(x, Mapping) else {"": x}
    checks.integer("The number of operators side by side", len(operators), 1, limits.PANELS)
    panels, expectations = [], dict[str, Array]()
    for title, operator in operators.items():
        with prefixed(f"In {title!r}" if title else ""):
            reading = read(operator, dims, options.times, options.trajectory)
            drops = drops_from(
                reading, basis, options.keep, options.max_linearity, options.equivalent
            )
        if not isinstance(operator, Readable):
            warn(reading.origin.doubts)
        traced = len(reading.source.dims) - len(drops.dims)
        remarks = [reading.remark, f"{traced} more traced out" * bool(traced)]
        panels.append(Panel(str(title), drops, ", ".join(filter(None, remarks))))
        expectations |= {f"{title} {k}".strip(): v for k, v in reading.expectations.items()}
    _check_one_clock(panels)
    return Content(tuple(panels), options, expectations)


def _check_one_clock(panels: list[Panel]) -> None:
    series = [panel.drops for panel in panels if (panel.drops.n_frames or 1) > 1]
    clocks = [drops.times for drops in series if drops.times is not None]
    if len({drops.n_frames for drops in series}) > 1 or any(
        np.abs(times - clocks[0]).max() > 1e-9 * np.abs(times).max() for times in clocks
    ):
        raise DropsError(
            "Series side by side share one time slider, but these have different times. "
            "Compute them on the same times."
        )
