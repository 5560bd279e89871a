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
    uvs, points, normals = (
        np.ascontiguousarray(each.T, np.float32) for each in (mesh.uvs, mesh.positions, mesh.normals)
    )
    (du, dv), edges = (
        rows.take(corners[1:], axis=1) - rows.take(corners[:1], axis=1) for rows in (uvs, points)
    )
    turn, facing = np.sign(du[0] * dv[1] - du[1] * dv[0]), cross(edges[:, 0], edges[:, 1])
    # A tube's cap borrows the vertices of its wall, and lies across their normals.
    usable = where(
        (turn != 0) & (dot(facing, normals.take(corners[0], axis=1)) ** 2 > 0.2 * dot(facing, facing))
    )
    triangle = np.zeros(len(mesh.uvs), np.intp)
    for corner in corners:
        triangle[corner.take(usable)] = usable
    du, dv, edges = (rows.take(triangle, axis=-1) for rows in (du * turn, dv * turn, edges))
    along_u, along_v = edges[:, 0] * dv[1] - edges[:, 1] * dv[0], edges[:, 1] * du[0] - edges[:, 0] * du[1]
    binormals = unit(cross(normals, along_u))
    tangents = unit(cross(binormals, normals))
    binormals *= np.where(dot(binormals, along_v) < 0, np.float32(-1), np.float32(1))  # a mirrored texture
    return np.ascontiguousarray(tangents.T), np.ascontiguousarray(binormals.T)
