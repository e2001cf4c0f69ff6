"""Shaded droplets as pixels.

matplotlib has no depth buffer and colours whole triangles, which shows facets and blurs the
line where the sign changes. So droplets are rasterised here, as the browser does it.
"""

import math

import numpy as np

from .._core.arrays import Array
from .._scene.options import Look
from .._scene.palettes import ARROW_OPACITY, lit, phase_colours
from .._scene.scene import Item, Scene
from .surface import Surface, rings_for, surface


def view_matrix(scene: Scene, item: Item, look: Look) -> Array:
    return look.camera @ look.turn if scene.panels[item.panel].turns else look.camera


def _fragments(points: Array, triangles: Array, shape: tuple[int, ...]) -> tuple[Array, ...]:
    """For each covered pixel: its flat index, and the nearest triangle's corners and weights."""
    x, y = points[:, 0][triangles.T], points[:, 1][triangles.T]
    area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])
    left, bottom = (np.maximum(np.ceil(v.min(axis=0)), 0).astype(int) for v in (x, y))
    width = np.minimum(np.floor(x.max(axis=0)), shape[1] - 1).astype(int) - left + 1
    height = np.minimum(np.floor(y.max(axis=0)), shape[0] - 1).astype(int) - bottom + 1
    counts = np.where((area > 1e-12) & (width > 0) & (height > 0), width * height, 0)
    owner = np.repeat(np.arange(len(counts)), counts)
    row, column = np.divmod(
        np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner], width[owner]
    )
    row, column = row + bottom[owner], column + left[owner]
    dx, dy = x.take(owner, axis=1) - column, y.take(owner, axis=1) - row
    weights = np.array([dx[b] * dy[c] - dx[c] * dy[b] for b, c in ((1, 2), (2, 0), (0, 1))])
    inside = np.flatnonzero(weights.min(axis=0) >= -1e-9)
    pixels, owner = (row * shape[1] + column)[inside], owner[inside]
    corners, weights = triangles[owner].T, weights[:, inside] / area[owner]
    depth = (points[:, 2][corners] * weights).sum(axis=0)
    order = np.argsort(pixels + (depth - depth.min(initial=0)) / (np.ptp(points[:, 2]) * 3 + 1))
    nearest = order[np.diff(pixels[order], append=-1) != 0]
    return pixels[nearest], corners[:, nearest], weights[:, nearest]


def _paint(image: Array, mesh: Surface, palette: str, opacity: float) -> None:
    pixels, corners, weights = _fragments(mesh.points, mesh.triangles, image.shape)
    normals = np.einsum("cp,cpk->pk", weights, mesh.normals[corners])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True) + 1e-300
    phases = np.angle((mesh.values[corners] * weights).sum(axis=0))
    flat = image.reshape(-1, 4)
    flat[pixels, :3] = lit(phase_colours(phases, palette), normals) * 255 + 0.5
    flat[pixels, 3] = round(255 * opacity)


def droplet_image(scene: Scene, look: Look, resolution: float) -> tuple[Array, tuple[float, ...]]:
    """RGBA bytes with the lowest row first, at `resolution` pixels a unit; and their extent."""
    left, bottom, right, top = scene.layout.bounds
    shape = (math.ceil((top - bottom) * resolution), math.ceil((right - left) * resolution))
    image = np.zeros((*shape, 4), dtype=np.uint8)
    for item in scene.items:
        coefficients = item.coefficients(look.frame) * (look.scale * resolution)
        if coefficients.any():
            radius = item.radius / item.unit * look.scale * resolution
            mesh = surface(item.piece.ranks, coefficients, rings_for(max(item.piece.ranks), radius))
            matrix = view_matrix(scene, item, look)
            centre = (np.array([*item.centre, 0]) - [left, bottom, 0]) * resolution - 0.5
            seen = mesh._replace(
                points=mesh.points @ matrix.T + centre, normals=mesh.normals @ matrix.T
            )
            _paint(
                image,
                seen,
                look.palette,
                ARROW_OPACITY if look.bloch_arrows and item.has_arrow else 1,
            )
    return image, (left, left + shape[1] / resolution, bottom, bottom + shape[0] / resolution)
