"""Filled polygons, as triangle fans about their centers, with normals by Newell's method.

corner      0  1  2  3  4  5  6
polygon     0  0  0  1  1  1  1       their centers become vertices 7 and 8
next        1  2  0  4  5  6  3       triangles (7, 0, 1) (7, 1, 2) (7, 2, 0) (8, 3, 4) ...
"""

import numpy as np

from ..arrays import Ints, cross, run_starts, select, unit, where
from ..settings.values import Color
from ..skeleton import Corners
from .crown import Crown
from .mesh import Material, Mesh, packed

_FLUTTER = 0.5


def corner_counts(corners: Corners) -> Ints:
    """(polygons,)"""
    return np.diff(where(np.diff(corners.polygon, prepend=-1) != 0), append=len(corners))


def fillable(corners: Corners) -> Corners:
    """Without corners that repeat the next one, and polygons left with under three."""
    if not len(corners):
        return corners
    gap = np.abs(corners.position - corners.position[_next_corner(corner_counts(corners))]).max(axis=1)
    corners = select(corners, gap > 1e-6 * np.abs(corners.position).max(axis=1))
    counts = corner_counts(corners)
    return select(corners, (counts >= 3).repeat(counts))


def polygon_mesh(corners: Corners, palette: list[Color], crown: Crown) -> Mesh:
    counts = corner_counts(corners)
    firsts, following = run_starts(counts), _next_corner(counts)
    polygon = np.arange(len(counts)).repeat(counts)
    points = corners.position.T
    centers = (np.add.reduceat(points, firsts, axis=1) / counts).astype(np.float32)
    spokes = points - centers[:, polygon]
    normal = unit(np.add.reduceat(cross(spokes, spokes[:, following]), firsts, axis=1))

    owner = np.concatenate([polygon, np.arange(len(counts))])
    stalk = firsts[owner]
    positions, pivots = np.concatenate([points, centers], axis=1), points[:, stalk]
    color = np.array(palette, np.float32)[np.maximum(corners.color[stalk] - 1, 0)]
    return Mesh(
        Material(two_sided=True),
        np.ascontiguousarray(positions.T),
        np.ascontiguousarray(normal.T[owner]),
        np.zeros((len(owner), 2), np.float32),
        packed(len(owner), *color.T, 1),
        np.ascontiguousarray(pivots.T),
        crown.sway(pivots, corners.distance[stalk], _FLUTTER, crown.sky(crown.cells(positions))),
        crown.card(len(owner)),
        np.column_stack([len(corners) + polygon, np.arange(len(corners)), following]).astype(np.uint32),
    )


def _next_corner(counts: Ints) -> Ints:
    following = np.arange(counts.sum()) + 1
    following[counts.cumsum() - 1] = run_starts(counts)
    return following
