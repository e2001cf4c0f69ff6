"""The settings that decide what a scene holds, and those that only decide how it looks."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

from .._core.arrays import Array, frozen


class Options(NamedTuple):
    split: str = "none"
    only_linearity: list[int] | None = None
    only_spins: list[int] | None = None
    min_size: float = 0.0
    hide_empty: bool | None = None
    max_droplets: int | None = None
    page: int = 0
    glyph: str = "droplets"
    arrangement: str = "auto"
    positions: list[tuple[float, float]] | None = None
    spin_names: list[str] | None = None
    common_scale: bool = True
    columns: int | None = None
    trails: bool | None = None
    notation: str = "auto"
    extra: str | None = None
    """The key of a droplet to enlarge, where the layout has no place for it."""
    steady: bool = False
    """Give every droplet a full cell, because a slider is about to change their sizes."""


class Look(NamedTuple):
    frame: int
    rotation: tuple[float, float, float]
    """Degrees about x, then y, then z, that the scene does not already include."""
    azimuth: float
    elevation: float
    scale: float
    palette: str
    theme: str
    bloch_arrows: bool
    title: str
    is_tilted: bool = False
    """Whether any rotation mixes coherence orders."""
    is_turned: bool = False
    window: tuple[float, float] = (0.0, 1.0)
    """The part of its x axis that the chart shows."""
    hidden: Sequence[str] = ()
    """The names of the chart's lines that were clicked away."""
    values: str = ""
    """The parameters that stand still, in words."""

    @property
    def camera(self) -> Array:
        """Rows: right, up, and towards the viewer."""
        return _camera(self.azimuth, self.elevation, (0.0, 0.0, 0.0))

    @property
    def turned_camera(self) -> Array:
        """The camera for droplets that the rotation sliders turn."""
        return _camera(self.azimuth, self.elevation, self.rotation)

    @property
    def turn(self) -> Array:
        return np.asarray(rotation_of(self.rotation).as_matrix())


@lru_cache(maxsize=8)
def _camera(azimuth: float, elevation: float, degrees: tuple[float, float, float]) -> Array:
    a, e = np.radians([azimuth, elevation])
    right = [-np.sin(a), np.cos(a), 0]
    towards = [np.cos(e) * np.cos(a), np.cos(e) * np.sin(a), np.sin(e)]
    return frozen([right, np.cross(towards, right), towards] @ rotation_of(degrees).as_matrix())


def rotation_of(degrees: tuple[float, float, float]) -> Rotation:
    # Lower-case axes are SciPy's fixed axes, applied in the order written.
    return Rotation.from_euler("xyz", degrees, degrees=True)
