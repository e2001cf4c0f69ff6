"""A droplet as a triangle mesh."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..._basis.grid import by_order, latitudes, on_grid, on_rings, slopes_on_rings
from ..._core.arrays import Array


class Surface(NamedTuple):
    points: Array
    normals: Array
    values: Array
    """The droplet's function has these values at the points."""
    triangles: Array
    """Their corners run counter-clockwise, seen from outside."""


def rings_for(rank: int, radius_in_pixels: float) -> int:
    """Enough for the outline to be right to a third of a pixel; a multiple of 4."""
    needed = max(2 * math.sqrt(radius_in_pixels * (rank**2 + 1)), 3 * rank + 6)
    return 4 * math.ceil(min(needed, max(256, 2 * rank + 2)) / 4)


@lru_cache(maxsize=32)
def _sphere(rings: int) -> tuple[Array, Array]:
    """The directions outward, south and east at each vertex, and the triangles."""
    theta, phi = latitudes(rings), np.arange(2 * rings) * np.pi / rings
    t, p = (grid.ravel() for grid in np.meshgrid(theta, phi, indexing="ij"))
    frame = [
        [np.sin(t) * np.cos(p), np.sin(t) * np.sin(p), np.cos(t)],
        [np.cos(t) * np.cos(p), np.cos(t) * np.sin(p), -np.sin(t)],
        [-np.sin(p), np.cos(p), 0 * p],
    ]
    index = np.arange(len(t)).reshape(rings + 1, -1)
    beside = np.roll(index, -1, axis=1)
    corners = [index[:-1], index[1:], beside[1:], index[:-1], beside[1:], beside[:-1]]
    # Laid out by coordinate and by corner, which is how they are worked on.
    triangles = np.stack([np.stack(corners[k::3], axis=-1).ravel() for k in range(3)]).T
    return np.array(frame).swapaxes(1, 2), triangles


def surface(ranks: tuple[int, ...], coefficients: Array, rings: int) -> Surface:
    frame, triangles = _sphere(rings)
    outward, south, east = frame.swapaxes(1, 2)
    spread = by_order(ranks, coefficients[:, None])
    sums, m = on_rings(spread, rings), np.arange(-max(ranks), max(ranks) + 1)
    eastward = sums * (1j * m[:, None] / np.sin(latitudes(rings)))[..., None]
    stacked = np.concatenate([sums, slopes_on_rings(spread, rings), eastward], axis=2)
    f, along_theta, along_phi = on_grid(stacked).reshape(3, -1)
    radius = np.abs(f)
    # The gradient of r - |f|, times |f|^2, which stays finite where f vanishes.
    normals = radius**2 * outward - (f.conj() * along_theta).real * south
    normals -= (f.conj() * along_phi).real * east
    normals /= np.sqrt((normals * normals).sum(axis=0)) + 1e-300
    return Surface((radius * outward).T, normals.T, f, triangles)


def sphere(ranks: tuple[int, ...], coefficients: Array, rings: int) -> Surface:
    """A bead: radius 1, with f as its values."""
    (outward, *_), triangles = _sphere(rings)
    values = on_grid(on_rings(by_order(ranks, coefficients[:, None]), rings))
    return Surface(outward, outward, values.ravel(), triangles)


def depth_below(ranks: tuple[int, ...], coefficients: Array, down: Array) -> float:
    """How far a droplet reaches in a direction."""
    mesh = sphere(ranks, coefficients, rings_for(max(ranks), 4))
    return float((np.abs(mesh.values) * (mesh.points @ down)).max())
