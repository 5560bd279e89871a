"""Tangent frames for normal maps: the directions on a mesh in which u and v grow.

A triangle's two edges, written in steps of u and v, are solved for those directions (Lengyel's method).
Each vertex takes the result of one of its triangles, made perpendicular to its normal by Gram-Schmidt:

    edges (2, 0, 0) (0, 0, 5)    uv steps (1, 0) (0, 1)    ->    tangent (1, 0, 0), binormal (0, 0, 1)
"""

import numpy as np

from ..arrays import Floats, cross, dot, unit, where
from .mesh import Mesh


def tangent_frames(mesh: Mesh) -> tuple[Floats, Floats]:
    """(v, 3) tangents and (v, 3) binormals, of length 1."""
    corners = np.ascontiguousarray(mesh.triangles.T, np.intp)
    (u, v), points = (np.ascontiguousarray(column.T, np.float32) for column in (mesh.uvs, mesh.positions))
    du, dv = (values.take(corners[1:]) - values.take(corners[0]) for values in (u, v))
    turn = np.sign(du[0] * dv[1] - du[1] * dv[0])  # 0 on a cap, which has no area in the texture
    mapped = where(turn != 0)
    triangle = np.zeros(len(u), np.intp)
    for corner in corners:
        triangle[corner.take(mapped)] = mapped
    a, b, c = (points.take(corner.take(triangle), axis=1) for corner in corners)
    du, dv = (steps.take(triangle, axis=1) * turn.take(triangle) for steps in (du, dv))
    along_u, along_v = (b - a) * dv[1] - (c - a) * dv[0], (c - a) * du[0] - (b - a) * du[1]
    normals = np.ascontiguousarray(mesh.normals.T, np.float32)
    binormals = unit(cross(normals, along_u))
    tangents = unit(cross(binormals, normals))
    binormals *= np.where(dot(binormals, along_v) < 0, np.float32(-1), np.float32(1))  # a mirrored texture
    return np.ascontiguousarray(tangents.T), np.ascontiguousarray(binormals.T)
