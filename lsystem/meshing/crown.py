"""The tree as a volume: how much sky each point sees, and which way the crown's surface faces there."""

import numpy as np

from ..arrays import Bytes, Floats, Ints, unit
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


class Crown:
    def __init__(self, skeleton: Skeleton, foliage: list[Foliage], stiffness: float) -> None:
        self._stiffness = stiffness
        ends = [(skeleton.segments.end, skeleton.segments.distance)]
        ends += [(organs.position, organs.distance) for organs in skeleton.organs.values()]
        ends.append((skeleton.corners.position, skeleton.corners.distance))
        self._height = max([1e-6, *(float(np.abs(points[:, 2]).max()) for points, _ in ends if len(points))])
        self._longest = max([1e-6, *(float(distance.max()) for _, distance in ends if len(distance))])

        leafy = [part for part in foliage if len(part.organs)]
        centers = np.concatenate(
            [centers_of(part) for part in leafy] or [np.zeros((3, 1), np.float32)], axis=1
        )
        area = np.concatenate([part.areas for part in leafy] or [np.zeros(1)])
        low, high = centers.min(axis=1, keepdims=True), centers.max(axis=1, keepdims=True)
        self._cell = np.maximum((high - low) / (_CELLS - 2), np.float32(max(np.sqrt(area.mean()), 1e-6)))
        self._middle = (low + high) / 2
        leaf_area = np.bincount(self.cells(centers), area, _CELLS**3).astype(np.float32).reshape(3 * [_CELLS])

        # Optical depth toward the sky and the four sides, by running sums along the grid's axes.
        density = leaf_area * (-_SHADING / self._cell.prod())
        x, y, z = self._cell[:, 0]
        sides = ((0, _AHEAD * x), (0, _AHEAD.T * x), (1, _AHEAD * y), (1, _AHEAD.T * y))
        sideways = sum(np.exp(_along(axis, weights, density)) for axis, weights in sides)
        self._sky = (0.36 * np.exp(_along(2, _AHEAD * z, density)) + 0.16 * sideways).ravel()

        soft = _along(0, _BLUR, _along(1, _BLUR, _along(2, _BLUR, leaf_area)))
        outward = np.array([_along(axis, _SLOPE, soft).ravel() for axis in range(3)])
        self._outward = outward / (np.abs(outward).sum(axis=0) + np.float32(0.05 * soft.max() + 1e-12))

    def cells(self, points: Floats) -> Ints:
        """(n,) the grid cell of each of (3, n) points, or the nearest."""
        place = points / self._cell
        place += _CELLS / 2 - self._middle / self._cell
        return (_STRIDES @ np.floor(place.clip(0, _CELLS - 1, out=place), out=place)).astype(np.intp)

    def sky(self, cells: Ints) -> Floats:
        """From 0 deep inside to 1 in the open."""
        return np.minimum(self._sky[cells], 1)

    def outward(self, points: Floats, cells: Ints) -> Floats:
        """(3, n) away from the nearest clump of leaves and from the whole crown, and a little up."""
        direction = self._outward.take(cells, axis=1) + (points - self._middle) / (
            self._cell * (_CELLS * 0.7)
        )
        direction[2] += 0.35
        return unit(direction)

    def sway(self, pivots: Floats, distance: Floats, flutter: float, sky: Floats) -> Bytes:
        """The `sway` column for (3, n) pivots."""
        height = np.minimum(np.maximum(pivots[2] / self._height, 0), 1)
        return packed(len(distance), height, np.minimum(distance / self._longest, 1), flutter, sky)

    def card(self, count: int, faces_camera: bool = False, rank: Floats | float = 0) -> Bytes:
        """The `card` column, without bearings."""
        return packed(count, 0, faces_camera, rank, self._stiffness * 127 / 255)


def inner_shade(sky: Floats) -> Floats:
    """What vertex colors are multiplied by inside the crown: depth that survives any renderer."""
    return 0.58 + 0.42 * sky


def centers_of(foliage: Foliage) -> Floats:
    """(3, n) roughly the middle of each organ."""
    organs = foliage.organs
    return organs.position.T + organs.frame[:, 2].T * (organs.size * 0.5)


def _along(axis: int, weights: Floats, grid: Floats) -> Floats:
    """A (cells, cells) matrix applied along one axis of the grid."""
    if axis == 0:
        return (weights @ grid.reshape(_CELLS, -1)).reshape(grid.shape)
    return weights @ grid if axis == 1 else (grid.reshape(-1, _CELLS) @ weights.T).reshape(grid.shape)
