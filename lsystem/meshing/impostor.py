"""Paints a tree from three sides, for the three crossed cards that stand in for it far away.

Points are strewn over the triangles and the nearest wins each pixel. That needs no OpenGL, and gives
the same bytes in every process.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from .. import chance
from ..arrays import Bytes, Floats, Ints, cross, dot, where
from .bitmaps import OPAQUE, bled
from .mesh import Mesh, bounds

VIEWS = ((0, 2, 1), (1, 2, 0), (0, 1, 2))
"""For each card, the axes that run along its u, along its v, and toward the painter."""
_SAMPLES_PER_PIXEL = 1.3
_MOST_LAYERS = 14
"""Samples for each pixel of a view, at most: what lies deeper in a dense crown is hidden anyway."""
_MARGIN = 0.03
_TOP_CARD_HEIGHT = 0.55


@dataclass(frozen=True)
class Impostor:
    low: Floats
    high: Floats
    """The box that the pictures span."""
    colors: Bytes
    """(views, size, size, 4) sRGB and alpha, row 0 at v = 0."""
    light: Bytes
    """(views, size, size, 4) the normal, mapped from -1..1, and the share of sky seen."""

    @property
    def corners(self) -> Floats:
        """(views, 4, 3) counter-clockwise from (u, v) = (0, 0). The upright cards cross at the trunk."""
        corners = np.zeros((len(VIEWS), 4, 3), np.float32)
        for card, (u, v, _) in zip(corners, VIEWS, strict=True):
            card[:, u] = self.low[u], self.high[u], self.high[u], self.low[u]
            card[:, v] = self.low[v], self.low[v], self.high[v], self.high[v]
        corners[2, :, 2] = self.low[2] + _TOP_CARD_HEIGHT * (self.high[2] - self.low[2])
        return corners


@dataclass(frozen=True)
class _Samples:
    points: Floats
    """(3, n)"""
    shadow: Floats
    """(3, n) the area that each stands for, as seen along each axis."""
    vertex: Ints
    texel: Bytes


def paint_impostor(meshes: list[Mesh], size: int) -> Impostor:
    low, high = bounds(meshes)
    margin = np.maximum((high - low) * _MARGIN, (high - low).max() * 0.004 + 1e-6)
    low, high = low - margin, high + margin
    colors, light = np.zeros((2, len(VIEWS), size * size, 4), np.uint8)
    if meshes:
        _paint(meshes, low, (high - low) / size, size, colors, light)
    # All views are bled as one tall picture of seven channels, which takes fewer calls.
    both = np.concatenate([colors[..., :3], light], axis=2).reshape(-1, size, 7)
    spread = bled(both, colors[..., 3].reshape(-1, size) > 0).reshape(len(VIEWS), size, size, 7)
    views = colors.reshape(len(VIEWS), size, size, 4)
    views[..., :3] = spread[..., :3]
    return Impostor(low, high, views, np.ascontiguousarray(spread[..., 3:]))


def _paint(meshes: list[Mesh], low: Floats, pixel: Floats, size: int, colors: Bytes, light: Bytes) -> None:
    # In units of pixels, every view is the same square.
    triangles = [_triangles(mesh, low, pixel) for mesh in meshes]
    area = sum(float(np.sqrt(dot(facing, facing)).sum()) for _, facing in triangles)
    density = min(_SAMPLES_PER_PIXEL, _MOST_LAYERS * size * size / (area + 1e-9))
    parts = [_strew(mesh, *pair, density) for mesh, pair in zip(meshes, triangles, strict=True)]
    firsts = np.cumsum([0, *(len(mesh.positions) for mesh in meshes[:-1])])
    vertex = np.concatenate([part.vertex + first for part, first in zip(parts, firsts, strict=True)])
    texel = np.concatenate([part.texel for part in parts])
    shadow = np.concatenate([part.shadow for part in parts], axis=1)
    cell = np.concatenate([part.points for part in parts], axis=1).clip(0, size - 1).astype(np.int64)

    tint = np.concatenate([mesh.colors for mesh in meshes])
    lighting = np.concatenate([_lighting(mesh) for mesh in meshes])
    for view, (u, v, toward) in enumerate(VIEWS):
        target = cell[v] * size + cell[u]
        nearest = np.full(size * size, -1)
        np.maximum.at(nearest, target, cell[toward] << 32 | np.arange(len(target)))
        hit = where(nearest >= 0)
        winner = nearest[hit] & 0xFFFFFFFF
        color = texel.take(winner, axis=0).astype(np.uint16) * tint.take(vertex[winner], axis=0) // 255
        color[:, 3] = 255.9 - 254 * np.exp(-1.25 * np.bincount(target, shadow[toward], size * size)[hit])
        colors[view, hit], light[view, hit] = color, lighting.take(vertex[winner], axis=0)


def _lighting(mesh: Mesh) -> Bytes:
    # All of an impostor is lit like leaves, which pass light on; wood must seem to see less sky to match.
    lighting = np.empty_like(mesh.sway)
    lighting[:, :3] = mesh.normals * 127 + 128
    lighting[:, 3] = mesh.sway[:, 3] if mesh.material.two_sided else mesh.sway[:, 3] // 2
    return lighting


def _triangles(mesh: Mesh, low: Floats, pixel: Floats) -> tuple[Floats, Floats]:
    """(corners, 3, t) in pixels, and (3, t) each one's area as a vector."""
    points = (np.ascontiguousarray(mesh.positions.T) - low[:, None]) / pixel[:, None]
    corners = np.array([points.take(corner, axis=1) for corner in mesh.triangles.T])
    return corners, cross(corners[1] - corners[0], corners[2] - corners[0]) / 2


def _strew(mesh: Mesh, corners: Floats, facing: Floats, density: float) -> _Samples:
    area = np.sqrt(dot(facing, facing))
    # Solid wood gets more points, since a hole in a trunk shows. Its far side adds no cover.
    density, cover = (density, 1.0) if mesh.material.two_sided else (density * 2.5, 0.8)
    ends = (area.cumsum(dtype=np.float64) * density).astype(np.intp)
    triangle = np.arange(len(area)).repeat(np.diff(ends, prepend=0))
    weights = _even_weights().take(np.arange(len(triangle)), axis=1, mode="wrap")

    texel = np.full((len(triangle), 4), 255, np.uint8)
    bitmap = mesh.material.bitmap
    if bitmap and not mesh.material.two_sided:  # a pixel holds many furrows of bark
        texel[:, :3] = bitmap.mean_color * 255
    elif bitmap:
        texel = bitmap.texels(*_interpolated(mesh.uvs[mesh.triangles].transpose(1, 2, 0), triangle, weights))
    if mesh.material.cutout:
        shown = where(texel[:, 3] >= OPAQUE)
        triangle, weights, texel = triangle[shown], weights.take(shown, axis=1), texel.take(shown, axis=0)
    shadow = np.abs(facing) * (cover / density / (area + 1e-20))
    vertex = mesh.triangles[:, 0].astype(np.intp)[triangle]
    return _Samples(_interpolated(corners, triangle, weights), shadow.take(triangle, axis=1), vertex, texel)


def _interpolated(corners: Floats, triangle: Ints, weights: Floats) -> Floats:
    """(k, n) from (corners, k, t) values."""
    base, first, second = (
        np.ascontiguousarray(each).take(triangle, axis=1)
        for each in (corners[0], corners[1] - corners[0], corners[2] - corners[0])
    )
    return base + first * weights[0] + second * weights[1]


@cache
def _even_weights() -> Floats:
    """(2, n) points of the unit triangle, any run of which is evenly spread (Roberts' R2 sequence)."""
    count = np.arange(2**16)
    points = (
        np.array([[0.7548776662], [0.5698402910]]) * count
        + chance.uniform((count >> 9).astype(np.uint64), chance.salts("impostor", 2))
    ) % 1
    return np.where(points.sum(axis=0) > 1, 1 - points, points).astype(np.float32)
