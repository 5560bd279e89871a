"""Paints a tree from three sides, for the three crossed cards that stand in for it far away.

It is point splatting with a z-buffer, which needs no OpenGL and gives the same bytes in every process. Points
are strewn over the triangles. The nearest gives a pixel its color, and their summed area gives its alpha:

    point        0    1    2    3    4
    pixel        7    7    8    7    8
    nearness     2    9    4    5    1       pixel 7 shows point 1, and pixel 8 point 2
    area         0.5  0.5  0.5  0.5  0.1     their alphas are 1 - exp(-1.25 * area): 0.85 and 0.53
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from .. import chance
from ..arrays import Bytes, Floats, Ints, Mask, cross, dot, where
from .bitmaps import OPAQUE
from .cutouts import with_coverage
from .mesh import Mesh, bounds

VIEWS = ((0, 2, 1), (1, 2, 0), (0, 1, 2))
"""For each card, the axes that run along its u, along its v, and toward the painter."""
_LEAF_SAMPLES, _WOOD_SAMPLES = 1.3, 3.5
"""For each pixel of their area. Wood needs more, since a hole in a trunk shows."""
_MOST_LAYERS = 5
"""Samples of either kind for each pixel of a view, at most: what lies deeper in a crown is hidden anyway."""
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
    pixel: Ints
    """(3, n) its cell in the box, which is `size` cells along each axis."""
    shadow: Floats
    """(3, n) the area in pixels that each stands for, as seen along each axis."""
    is_solid: Mask
    color: Ints
    light: Ints
    """(n,) each the four bytes of a pixel of an Impostor, as one word."""


def paint_impostor(meshes: list[Mesh], size: int, *, stretch: bool = True) -> Impostor:
    """Without `stretch`, pixels are square, and the box takes up only a corner of each picture."""
    low, high = bounds(meshes)
    margin = np.maximum((high - low) * _MARGIN, (high - low).max() * 0.004 + 1e-6)
    low, high = low - margin, high + margin
    pixel = (high - low if stretch else (high - low).max(keepdims=True)) / size
    triangles = [_triangles(mesh, low, pixel) for mesh in meshes]
    is_leaf = np.array([mesh.material.two_sided for mesh in meshes], np.intp)
    areas = np.bincount(is_leaf, [np.sqrt(dot(facing, facing)).sum() for _, facing in triangles], 2)
    density = np.minimum([_WOOD_SAMPLES, _LEAF_SAMPLES], _MOST_LAYERS * size * size / (areas + 1e-9))
    each = zip(meshes, triangles, density[is_leaf].tolist(), strict=True)
    parts = [_strew(mesh, *pair, own) for mesh, pair, own in each]

    colors, light = np.zeros((2, len(VIEWS), size, size, 4), np.uint8)
    if any(len(part.color) for part in parts):
        columns = zip(*(vars(part).values() for part in parts), strict=True)
        _paint(_Samples(*(np.concatenate(column, axis=-1) for column in columns)), size, colors, light)
    if stretch and colors.any():  # a shader cuts these out at half alpha, where bare twigs would vanish
        colors = with_coverage(colors, float(colors[..., 3].mean()) / 255)
    return Impostor(low, high, colors, light)


def _paint(samples: _Samples, size: int, colors: Bytes, light: Bytes) -> None:
    pixel, number = samples.pixel.clip(0, size - 1), np.arange(len(samples.color))
    nearest = np.full((len(VIEWS), size * size), -1)
    area = np.zeros((len(VIEWS), 2 * size * size), np.float32)  # of leaves, then of wood
    layer = samples.is_solid * size * size
    for view, (u, v, toward) in enumerate(VIEWS):
        target = (pixel[v] * size + pixel[u]).astype(np.intp)
        np.maximum.at(nearest[view], target, pixel[toward].astype(np.int64) << 32 | number)
        np.add.at(area[view], target + layer, samples.shadow[toward])
    winner = _filled(nearest.reshape(-1, size, size)) & 0xFFFFFFFF
    samples.color.take(winner, out=colors.view(np.uint32)[..., 0], mode="clip")
    samples.light.take(winner, out=light.view(np.uint32)[..., 0], mode="clip")
    # Leaves overlap by chance (the Beer-Lambert law). Wood covers its area once for its two sides.
    leaves, wood = area.reshape(len(VIEWS), 2, size, size).swapaxes(0, 1)
    colors[..., 3] = 255.9 - 255.8 * np.exp(-1.25 * np.minimum(leaves, 20)) * np.maximum(1 - 0.55 * wood, 0)


def _filled(nearest: Ints) -> Ints:
    """(views, n, n) where an empty pixel takes a point from close by, or filtering would leave a dark rim."""
    side = nearest.shape[1]
    if side == 1:
        return nearest
    even = np.pad(nearest, ((0, 0), (0, 1), (0, 1)), mode="edge") if side % 2 else nearest
    rows = np.maximum(even[:, ::2], even[:, 1::2])
    coarse = _filled(np.maximum(rows[:, :, ::2], rows[:, :, 1::2]))
    return np.where(nearest < 0, coarse.repeat(2, axis=2).repeat(2, axis=1)[:, :side, :side], nearest)


def _triangles(mesh: Mesh, low: Floats, pixel: Floats) -> tuple[Floats, Floats]:
    """(3, 5, t) the first corner and the two edges from it, as x, y, z in pixels and u, v.

    Also (3, t) each triangle's area as a vector.
    """
    points = np.concatenate([mesh.positions.T, mesh.uvs.T], out=np.empty((5, len(mesh.uvs)), np.float32))
    points[:3] = (points[:3] - low[:, None]) / pixel[:, None]
    edges = np.array([points.take(corner, axis=1) for corner in mesh.triangles.T])
    edges[1:] -= edges[0]
    return edges, cross(edges[1], edges[2]) / 2


def _strew(mesh: Mesh, edges: Floats, facing: Floats, density: float) -> _Samples:
    area, material = np.sqrt(dot(facing, facing)), mesh.material
    ends = (area.cumsum(dtype=np.float64) * density).astype(np.intp)
    triangle = np.arange(len(area)).repeat(np.diff(ends, prepend=0))
    even = _even_weights()
    weights = np.tile(even, len(triangle) // even.shape[1] + 1) if len(triangle) > even.shape[1] else even
    weights = weights[:, : len(triangle)]

    vertex = mesh.triangles[:, 0].astype(np.intp)
    tint = mesh.colors.take(vertex, axis=0)
    if material.bitmap and (material.two_sided or material.cutout):
        texel = material.bitmap.texels(*_interpolated(edges[:, 3:], triangle, weights))
        if material.cutout:
            shown = where(texel[:, 3] >= OPAQUE)
            triangle, weights, texel = triangle[shown], weights.take(shown, axis=1), texel.take(shown, axis=0)
        color = (texel.astype(np.uint16) * tint.take(triangle, axis=0) // 255).astype(np.uint8)
    else:
        if material.bitmap:  # a pixel holds many furrows of bark
            tint[:, :3] = tint[:, :3] * material.bitmap.mean_color
        color = tint.take(triangle, axis=0)

    light = mesh.sway.take(vertex, axis=0)
    light[:, :3] = mesh.normals.take(vertex, axis=0) * 127 + 128
    # All of an impostor is lit like leaves, which pass light on; wood must seem to see less sky to match.
    light[:, 3] //= 1 if material.two_sided else 2
    return _Samples(
        _interpolated(edges[:, :3], triangle, weights).astype(np.int32),
        (np.abs(facing) / (density * area + 1e-20)).take(triangle, axis=1),
        np.full(len(triangle), not material.two_sided),
        color.view(np.uint32)[:, 0],
        light.view(np.uint32)[:, 0].take(triangle),
    )


def _interpolated(edges: Floats, triangle: Ints, weights: Floats) -> Floats:
    """(k, n) from the (3, k, t) corners and edges of triangles."""
    base, first, second = (each.take(triangle, axis=1, mode="clip") for each in edges)
    first *= weights[0]
    second *= weights[1]
    base += first
    base += second
    return base


@cache
def _even_weights() -> Floats:
    """(2, n) points of the unit triangle, any run of which is evenly spread (Roberts' R2 sequence)."""
    count = np.arange(2**16)
    points = (
        np.array([[0.7548776662], [0.5698402910]]) * count
        + chance.uniform((count >> 9).astype(np.uint64), chance.salts("impostor", 2))
    ) % 1
    return np.where(points.sum(axis=0) > 1, 1 - points, points).astype(np.float32)
