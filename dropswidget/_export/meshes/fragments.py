"""Which triangle of a mesh is seen in each pixel. Single precision, because speed matters here."""

from typing import NamedTuple

import numpy as np

from ..._core.arrays import Array

_OVERLAP = np.float32(1e-3)
"""Triangles overlap by this many pixels, so that rounding leaves no hole between them."""


def _gathered(table: Array, columns: Array) -> Array:
    return np.asarray(table.take(columns, axis=1, mode="wrap"))  # Faster than checking each index.


class Fragments(NamedTuple):
    pixels: Array
    """The covered pixels, as indices into the flattened image."""
    corners: Array
    """(3, pixels): the vertices of the nearest triangle."""
    weights: tuple[Array, Array]
    """The barycentric weights of that triangle's second and third corner."""

    def interpolated(self, by_vertex: Array) -> Array:
        """Turn values of the shape (quantities, vertices) into (quantities, pixels)."""
        first, second, third = (_gathered(by_vertex, corner) for corner in self.corners)
        return np.asarray(
            first + (second - first) * self.weights[0] + (third - first) * self.weights[1]
        )


def _covered(values: Array, size: int) -> tuple[Array, Array]:
    """The first pixel that three corners span along one axis, and how many."""
    first = np.maximum(np.ceil(values.min(axis=0) - _OVERLAP), 0)
    return first, np.minimum(np.floor(values.max(axis=0) + _OVERLAP), size - 1) - first + 1


def fragments(points: Array, triangles: Array, height: int, width: int) -> Fragments:
    """points (3, vertices) are in pixels, with z towards the viewer; triangles are (3, count)."""
    x, y = _gathered(points[:2], triangles)
    (left, across), (bottom, down) = _covered(x, width), _covered(y, height)
    (ax, bx), (ay, by) = x[1:] - x[0], y[1:] - y[0]
    area = ax * by - bx * ay
    facing = np.flatnonzero((area > 1e-6) & (across > 0) & (down > 0))
    table = np.array(
        [area, by, -bx, -ay, ax, left - x[0], bottom - y[0], across, down, left, bottom]
    )
    area, *slopes, dx, dy, across, down, left, bottom = _gathered(table, facing)
    ux, uy, vx, vy = slopes / area
    counts = (across * down).astype(np.intp)

    # Every pixel in the box around each triangle is a candidate, with weights u and v.
    owner = np.repeat(np.arange(len(counts)), counts)
    table = np.array([ux * dx + uy * dy, ux, uy, vx * dx + vy * dy, vx, vy, across])
    u, ux, uy, v, vx, vy, across = _gathered(table, owner)
    place = (np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]).astype(np.float32)
    row = np.floor((place + 0.5) / across)
    column = place - row * across
    u, v = u + ux * column + uy * row, v + vx * column + vy * row
    inside = np.flatnonzero(np.minimum(np.minimum(u, v), 1 - u - v) >= -_OVERLAP)
    owner = owner[inside]
    pixels = (row[inside] + bottom[owner]).astype(np.intp) * width
    pixels += (column[inside] + left[owner]).astype(np.intp)
    found = Fragments(pixels, _gathered(triangles, facing[owner]), (u[inside], v[inside]))

    depth, nearest = found.interpolated(points[2:])[0], np.full(height * width, -np.inf, np.float32)
    np.maximum.at(nearest, pixels, depth)
    seen = np.flatnonzero(depth == nearest[pixels])
    u, v = found.weights
    return Fragments(pixels[seen], _gathered(found.corners, seen), (u[seen], v[seen]))
