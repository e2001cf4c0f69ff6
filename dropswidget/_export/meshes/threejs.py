"""Droplets as pythreejs objects."""

from typing import Any

import numpy as np

from ..._core.errors import require
from ..._scene.options import Look
from ..._scene.scene import Scene
from .raster import colours_of, mesh_of


def group_of(scene: Scene, look: Look) -> Any:
    three = require("pythreejs", "to_pythreejs")
    left, bottom, right, top = scene.layout.bounds
    material = three.MeshPhongMaterial(vertexColors="VertexColors", shininess=50)
    meshes = []
    for glyph in scene.glyphs:
        mesh = mesh_of(glyph, look, 60 if len(scene.glyphs) < 40 else 10)
        if mesh is None or glyph.is_pale:
            continue
        turn = look.turn if scene.panels[glyph.panel].turns else np.eye(3)
        arrays = {
            "position": mesh.points @ turn.T,
            "normal": mesh.normals @ turn.T,
            "color": colours_of(glyph, mesh.values, look.palette),
        }
        geometry = three.BufferGeometry(
            attributes={
                name: three.BufferAttribute(array.astype(np.float32), normalized=False)
                for name, array in arrays.items()
            },
            index=three.BufferAttribute(mesh.triangles.astype(np.uint32).ravel(), normalized=False),
        )
        x, y = glyph.centre
        position = (0.0, float(x - (left + right) / 2), float(y - (bottom + top) / 2))
        meshes.append(three.Mesh(geometry, material, position=position, name=glyph.key))
    return three.Group(children=meshes)
