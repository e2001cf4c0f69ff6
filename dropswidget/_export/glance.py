"""What `Drops`, a `Series` or a `Run` shows as a cell's last value."""

import base64
from dataclasses import replace
from typing import Any

import numpy as np

from .._core.errors import DropsError
from .._core.units import with_prefix
from .._drops.drops import Drops
from .._dynamics.results.run import Run, playback_of
from .._dynamics.results.series import Series
from .._inputs.read import read
from .._view.view import still_view
from .pens.png import png_of
from .stills.picture import preview


def _moment(x: Drops | Series, frame: int) -> Drops | Series:
    if isinstance(x, Drops):
        return x.at(frame)
    reading = read(x)
    return Series(x.states[[frame]], x.times[[frame]], x.dims, reading.origin, reading.spins)


def _title(x: Drops | Series, frame: int) -> str:
    if isinstance(x, Run):
        return f"End, t = {with_prefix(x.duration, 's')}" if frame else "Start"
    axis = getattr(x, "axis", "") or "t"
    return f"frame {frame}" + ("" if x.times is None else f", {axis} = {x.times[frame]:.4g}")


def glance(x: Drops | Series) -> dict[str, Any]:
    """A still picture: of a series, a few frames side by side."""
    try:
        frames = (x.n_frames or 0) if isinstance(x, Drops) else len(x)
        count = 3 if len(x.dims) < 3 and not isinstance(x, Run) else 2
        chosen = np.unique(np.linspace(0, frames - 1, count).round().astype(int)).tolist()
        panels = {_title(x, frame): _moment(x, frame) for frame in chosen} if frames else x
        names = playback_of(x).model.names if isinstance(x, Run) else ()
        view = still_view("display", panels, {"spin_names": names} if names else {})
    except DropsError:  # Too large to draw unasked; the text still says what it is.
        return {}
    scene = replace(view.scene, timeline=None)
    if frames > 1:
        scene.caption += f"; dw.DropsWidget(...) plays all {frames:,} frames"
    return {"image/png": base64.b64encode(png_of(preview(scene, view.look))).decode("ascii")}
