"""A droplet as a triangle mesh."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .._basis.harmonics import polar_factors
from .._basis.labels import components
from .._core.arrays import Array


class Surface(NamedTuple):
    points: Array
    normals: Array
    values: Array
    """f at each point."""
    triangles: Array
    """Counter-clockwise from outside."""


def rings_for(rank: int, radius_in_pixels: float) -> int:
    """Enough for the outline to be right to a third of a pixel; a multiple of 4."""
    needed = max(2 * math.sqrt(radius_in_pixels * (rank**2 + 1)), 3 * rank + 6)
    return min(4 * math.ceil(needed / 4), 256)


@lru_cache(maxsize=32)
def _sphere(rings: int) -> tuple[Array, Array, Array, Array]:
    theta = np.linspace(1e-4, np.pi - 1e-4, rings + 1)
    phi = np.arange(2 * rings) * np.pi / rings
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
    return theta, phi, np.array(frame).swapaxes(1, 2), triangles


@lru_cache(maxsize=128)
def _factors(ranks: tuple[int, ...], rings: int) -> tuple[Array, Array, Array]:
    """Polar factors of f, df/dθ and df/dφ / sin θ; the sum over equal m; and exp(i m φ)."""
    theta, phi, *_ = _sphere(rings)
    orders = components([ranks])[1]
    at, slope = polar_factors(ranks, theta)
    polar = [at, slope, 1j * orders[:, None] * at / np.sin(theta)]
    m = np.arange(-max(ranks), max(ranks) + 1)
    by_order = (orders[:, None] == m).astype(float)
    return np.array(polar).swapaxes(1, 2), by_order, np.exp(1j * np.outer(m, phi))


def surface(ranks: tuple[int, ...], coefficients: Array, rings: int) -> Surface:
    _, _, frame, triangles = _sphere(rings)
    outward, south, east = frame.swapaxes(1, 2)
    polar, by_order, waves = _factors(ranks, rings)
    f, along_theta, along_phi = ((polar * coefficients) @ by_order @ waves).reshape(3, -1)
    radius = np.abs(f)
    # The gradient of r - |f|, times |f|^2, which stays finite where f vanishes.
    normals = radius**2 * outward - (f.conj() * along_theta).real * south
    normals -= (f.conj() * along_phi).real * east
    normals /= np.sqrt((normals * normals).sum(axis=0)) + 1e-300
    return Surface((radius * outward).T, normals.T, f, triangles)


def sphere(ranks: tuple[int, ...], coefficients: Array, rings: int) -> Surface:
    """A bead: radius 1, with f as its values."""
    _, _, (outward, *_), triangles = _sphere(rings)
    polar, by_order, waves = _factors(ranks, rings)
    return Surface(
        outward, outward, ((polar[0] * coefficients) @ by_order @ waves).ravel(), triangles
    )


def depth_below(ranks: tuple[int, ...], coefficients: Array, down: Array) -> float:
    """How far a droplet reaches in a direction."""
    mesh = sphere(ranks, coefficients, rings_for(max(ranks), 4))
    return float((np.abs(mesh.values) * (mesh.points @ down)).max())
