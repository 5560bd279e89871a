"""The tree as a volume: ambient occlusion, and normals that follow the crown's surface.

Leaf area is summed into a grid of voxels. By the Beer-Lambert law, the light that reaches a voxel from one
side is exp(-optical depth), and the depth is a running sum along that axis. Down one column:

    optical depth of each voxel     0    0.5   1     0.5   0
    of the voxels above it          0    0     0.5   1.5   2
    share of the sky                1    1     0.61  0.22  0.14

The sky counts most, and the four sides make up the rest.
"""

from functools import cache

import numpy as np

from .. import chance
from ..arrays import Bytes, Floats, Ints, fraction, unit
from ..skeleton import Skeleton
from .foliage import Foliage
from .mesh import packed

_CELLS = 14
_SHADING = 0.42
"""How much of a leaf's area blocks light from any one side."""
_STEPS = np.arange(_CELLS, dtype=np.float32)
_STRIDES = np.array([_CELLS**2, _CELLS, 1], np.float32)
_OFFSET = _STEPS[:, None] - _STEPS
_BLUR = np.exp(-0.5 * (_OFFSET / 1.1) ** 2) / np.float32(2.75)
_SLOPE = _BLUR * _OFFSET
_AHEAD = (_OFFSET < 0) + np.float32(0.35) * (_OFFSET == 0)
_SIDE_SHARES = np.array([0.16, 0.16, 0.16, 0.16, 0.36], np.float32)
"""Of the light: from +X, -X, +Y, -Y and above."""

_SUN_LEAF, _SHADE_LEAF = np.array([[[1], [1], [0.86]], [[0.84], [0.97], [1]]], np.float32)
"""Leaves in the open are yellower, and those inside bluer."""


class Crown:
    def __init__(self, skeleton: Skeleton, foliage: list[Foliage], stiffness: float) -> None:
        self._stiffness = stiffness
        ends = [(skeleton.segments.end, skeleton.segments.distance)]
        ends += [(organs.position, organs.distance) for organs in skeleton.organs.values()]
        ends.append((skeleton.corners.position, skeleton.corners.distance))
        ends = [(points[:, 2], distance) for points, distance in ends if len(distance)]
        self._height = max([1e-6, *[float(np.abs(heights).max()) for heights, _ in ends]])
        self._longest = max([1e-6, *[float(distance.max()) for _, distance in ends]])

        leafy = [part for part in foliage if len(part.organs)]
        centers = np.concatenate([part.centers for part in leafy] or [np.zeros((3, 1), np.float32)], axis=1)
        area = np.concatenate([part.areas for part in leafy] or [np.zeros(1)])
        low, high = centers.min(axis=1, keepdims=True), centers.max(axis=1, keepdims=True)
        self._cell = np.maximum(
            (high - low) / (_CELLS - 2), max((float(area.sum()) / len(area)) ** 0.5, 1e-6)
        )
        self._middle = (low + high) / 2
        self._origin_place = _CELLS / 2 - self._middle / self._cell
        leaf_area = np.bincount(self.cells(centers), area, _CELLS**3).astype(np.float32).reshape(3 * [_CELLS])

        # Optical depth toward the sky and the four sides, by running sums along the grid's axes.
        x, y, z = self._cell[:, 0].tolist()
        light = np.empty((5, *leaf_area.shape), np.float32)
        for side, (axis, face) in enumerate(((0, y * z), (0, y * z), (1, x * z), (1, x * z), (2, x * y))):
            light[side] = _along(axis, (_AHEAD.T if side % 2 else _AHEAD) * (-_SHADING / face), leaf_area)
        self._sky = np.minimum(_SIDE_SHARES @ np.exp(light, out=light).reshape(5, -1), 1)

        # Down the gradient of the blurred leaf area is out of the nearest clump.
        soft = _along(0, _BLUR, _along(1, _BLUR, _along(2, _BLUR, leaf_area)))
        outward = np.array([_along(axis, _SLOPE, soft).ravel() for axis in range(3)])
        self._outward = outward / (np.abs(outward).sum(axis=0) + (0.05 * float(soft.max()) + 1e-12))

    def cells(self, points: Floats) -> Ints:
        """(n,) the grid cell of each of (3, n) points, or the nearest."""
        place = points / self._cell
        place += self._origin_place
        return (_STRIDES @ np.floor(place.clip(0, _CELLS - 1, out=place), out=place)).astype(np.intp)

    def sky(self, cells: Ints) -> Floats:
        """From 0 deep inside to 1 in the open."""
        return self._sky.take(cells)

    def leaf_shade(self, cells: Ints, sky: Floats, rank: Floats) -> Floats:
        """(3, n) what green leaves are multiplied by: it varies with the light, the bough and the leaf."""
        shade = occlusion(sky) * (1 - 0.12 * fraction(rank * 389))
        return (_SHADE_LEAF + (_SUN_LEAF - _SHADE_LEAF) * sky) * _bough_tints().take(cells, axis=1) * shade

    def outward(self, points: Floats, cells: Ints) -> Floats:
        """(3, n) away from the nearest clump of leaves and from the whole crown, and a little up."""
        direction = self._outward.take(cells, axis=1) + (points - self._middle) / (
            self._cell * (_CELLS * 0.7)
        )
        direction[2] += 0.35
        return unit(direction)

    def sway(self, pivots: Floats, distance: Floats, flutter: float, sky: Floats) -> Bytes:
        """The `sway` column for (3, n) pivots."""
        height = (pivots[2] / self._height).clip(0, 1)
        return packed(len(distance), height, np.minimum(distance / self._longest, 1), flutter, sky)

    def card(self, count: int, faces_camera: bool = False, rank: Floats | float = 0) -> Bytes:
        """The `card` column, without bearings."""
        return packed(count, 0, faces_camera, rank, self._stiffness * 127 / 255)


def occlusion(sky: Floats) -> Floats:
    """What vertex colors are multiplied by inside the crown: depth that survives any renderer."""
    return 0.5 + 0.5 * sky


@cache
def _bough_tints() -> Floats:
    """(3, voxels) smooth noise, from 1 down to a darker and cooler green."""
    noise = chance.uniform(chance.places(_CELLS**3), chance.salts("boughs")).reshape(3 * [_CELLS]) - 0.5
    noise = _along(0, _BLUR, _along(1, _BLUR, _along(2, _BLUR, noise))).ravel()
    return (1 - np.array([[0.2], [0.12], [0.06]]) * (0.4 + 0.4 * noise / noise.std()).clip(0, 1)).astype(
        np.float32
    )


def _along(axis: int, weights: Floats, grid: Floats) -> Floats:
    """A (cells, cells) matrix applied along one axis of the grid."""
    if axis == 0:
        return (weights @ grid.reshape(_CELLS, -1)).reshape(grid.shape)
    return weights @ grid if axis == 1 else (grid.reshape(-1, _CELLS) @ weights.T).reshape(grid.shape)
