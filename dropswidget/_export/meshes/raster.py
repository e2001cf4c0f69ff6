"""Shaded droplets as pixels.

matplotlib has no depth buffer and colours whole triangles, which shows facets and blurs the
line where the sign changes. So droplets are rasterised here, as the browser does it.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from ..._core.arrays import Array, frozen, norm
from ..._scene.glyph import Glyph
from ..._scene.options import Look
from ..._scene.palettes import bead_colours, lighting, phase_colours
from ..._scene.scene import Scene
from ..pens.pen import SPRITE_GRID, Pen, Sprite
from .fragments import fragments
from .surface import Surface, rings_for, sphere, surface

_SHADES = 1441
"""Entries of a colour table; odd, so that zero has its own."""


def view_matrix(scene: Scene, glyph: Glyph, look: Look) -> Array:
    return look.turned_camera if scene.panels[glyph.panel].turns else look.camera


def mesh_of(glyph: Glyph, look: Look, pixels: float) -> Surface | None:
    """In units of the scene, around the origin, fine enough for so many pixels a unit."""
    ranks, coefficients = glyph.ranks, glyph.coefficients(look.frame) * look.scale
    if not glyph.anchor or not (glyph.radius if glyph.bead else coefficients.any()):
        return None
    if glyph.bead:
        mesh = sphere(ranks, coefficients, rings_for(max(*ranks, 2), glyph.bead * pixels))
        return mesh._replace(points=mesh.points * glyph.bead)
    radius = min(glyph.drawn_radius * look.scale, norm(coefficients)) * pixels
    return surface(ranks, coefficients, rings_for(max(ranks), radius))


def colours_of(glyph: Glyph, values: Array, palette: str) -> Array:
    if glyph.bead:
        return bead_colours(values.real, palette, glyph.ramp)
    return phase_colours(np.angle(values), palette)


@lru_cache(maxsize=16)
def _colour_table(palette: str, ramp: str) -> Array:
    """(3, shades), for a bead's value or for the phase over π, from -1 to 1."""
    steps = np.linspace(-1, 1, _SHADES)
    colours = bead_colours(steps, palette, ramp) if ramp else phase_colours(np.pi * steps, palette)
    return frozen(np.ascontiguousarray(255 * colours.T, dtype=np.float32))


def _painted(
    mesh: Surface, points: Array, normals: Array, glyph: Glyph, look: Look, shape: tuple[int, int]
) -> Array:
    seen = fragments(points.astype(np.float32), np.ascontiguousarray(mesh.triangles.T), *shape)
    by_vertex = np.vstack([normals, mesh.values.real, mesh.values.imag], dtype=np.float32)
    *normal, real, imaginary = seen.interpolated(by_vertex)
    value = np.clip(real, -1, 1) if glyph.bead else np.arctan2(imaginary, real) / np.pi
    shades = ((value + 1) * (_SHADES // 2) + 0.5).astype(np.intp)
    diffuse, gloss = lighting(*normal, is_bead=bool(glyph.bead))
    colours = _colour_table(look.palette, glyph.ramp).take(shades, axis=1) * diffuse
    rgba = np.empty((len(shades), 4), dtype=np.uint8)
    rgba[:, :3] = np.minimum(colours + (255 * gloss + 0.5), 255).astype(np.uint8).T
    rgba[:, 3] = 255
    image = np.zeros(shape[0] * shape[1], dtype=np.uint32)
    image[seen.pixels] = rgba.view(np.uint32)[:, 0]
    return image.view(np.uint8).reshape(*shape, 4)


def sprites(
    glyphs: Sequence[tuple[Glyph, float]], scene: Scene, look: Look, pen: Pen
) -> Iterator[Sprite]:
    """The pixels of glyphs, each with its opacity, cut off at the bounds of the scene."""
    left, bottom, right, top = scene.layout.bounds
    size = np.ceil(np.multiply((right - left, top - bottom), pen.resolution / SPRITE_GRID))
    for glyph, opacity in glyphs:
        if (mesh := mesh_of(glyph, look, pen.detail)) is None:
            continue
        matrix = view_matrix(scene, glyph, look)
        centre = np.array([[glyph.centre[0] - left], [glyph.centre[1] - bottom], [0]])
        points = (matrix @ mesh.points.T + centre) * pen.resolution
        first, stop = (
            SPRITE_GRID * np.clip(edge, 0, size).astype(int)
            for edge in (
                np.floor(points[:2].min(axis=1) / SPRITE_GRID),
                np.ceil(points[:2].max(axis=1) / SPRITE_GRID),
            )
        )
        (column, row), (width, height) = first.tolist(), (stop - first).tolist()
        if width and height:
            points[:2] -= first[:, None] + 0.5
            rgba = _painted(mesh, points, matrix @ mesh.normals.T, glyph, look, (height, width))
            if opacity < 1:
                rgba[..., 3] = rgba[..., 3] * opacity
            yield Sprite(rgba, column, row)
