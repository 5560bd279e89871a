"""Volumes that answer one question: which of these points are inside?

A point is first moved into the volume's own box, which runs from -1 to 1 along each axis. A ball of size 6
around (0, 0, 7) takes (0, 1.5, 7) to (0, 0.5, 0), which is inside as it lies within 1 of the middle.
A model is asked by ray casting: a ray straight up from inside leaves it once more often than it enters.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints, Mask, run_starts, spans
from ..errors import InputError, Place
from ..settings.habit import Shape

_Test = Callable[[Floats, Floats, Floats], Mask]

_SOLIDS: dict[str, _Test] = {
    "ball": lambda x, y, z: x * x + y * y + z * z <= 1,
    "cone": lambda x, y, z: (z >= -1) & (2 * np.sqrt(x * x + y * y) <= 1 - z),
    "cylinder": lambda x, y, z: (np.abs(z) <= 1) & (x * x + y * y <= 1),
    "box": lambda x, y, z: (np.abs(x) <= 1) & (np.abs(y) <= 1) & (np.abs(z) <= 1),
}
_NUDGE = (1.234567e-7, 2.718281e-7)
"""Moves rays off the edges that a symmetric model has right above the trunk."""


@dataclass(frozen=True, eq=False)
class Volume:
    center: Floats
    """(3,)"""
    size: Floats
    """(3,) the full extent."""
    _test: _Test

    def contains(self, points: Floats) -> Mask:
        """(n,) for (n, 3) points."""
        x, y, z = ((points[:, axis] - self.center[axis]) * (2 / self.size[axis]) for axis in range(3))
        return self._test(x, y, z)


def volume_of(shape: Shape, place: Place, triangles_of: Callable[[str], Floats]) -> Volume:
    """`triangles_of` reads the model of a name, as (triangles, 3 corners, 3) in meters with Z up."""
    size, center = shape.size, shape.center
    test = _SOLIDS.get(shape.shape.lower())
    if test is None:
        corners = triangles_of(shape.shape).astype(np.float64)
        low, high = corners.min(axis=(0, 1)), corners.max(axis=(0, 1))
        if not (high - low).min() > 1e-9:
            raise InputError(place, f"the model {shape.shape} is flat, so it has no inside; use a solid one")
        test = _ClosedModel((2 * corners - low - high) / (high - low), shape.shape, place)
        if size is None:
            size, center = tuple(high - low), center or tuple((low + high) / 2)
    assert size is not None
    return Volume(np.array(center or (0, 0, size[2] / 2), np.float64), np.array(size, np.float64), test)


class _ClosedModel:
    """Triangles listed by the columns of a grid that they cross, so that a ray meets only a few."""

    def __init__(self, corners: Floats, name: str, place: Place) -> None:
        self._corners = corners
        self._is_oriented = _check_closed(corners, name, place)
        self._cells = cells = int(np.clip(np.sqrt(len(corners)), 1, 128))
        first, last = self._cell(corners[:, :, :2].min(axis=1)), self._cell(corners[:, :, :2].max(axis=1))
        across = last - first + 1
        counts = across.prod(axis=1)
        triangle = np.arange(len(corners)).repeat(counts)
        steps = np.divmod(spans(np.zeros_like(counts), counts), across[triangle, 1])
        column = (first[triangle, 0] + steps[0]) * cells + first[triangle, 1] + steps[1]
        self._listed = triangle[column.argsort(kind="stable")]
        self._counts = np.bincount(column, minlength=cells**2)
        self._starts = run_starts(self._counts)

    def _cell(self, coordinates: Floats) -> Ints:
        return ((coordinates + 1) * (self._cells / 2)).clip(0, self._cells - 1).astype(np.intp)

    def __call__(self, x: Floats, y: Floats, z: Floats) -> Mask:
        points = np.column_stack([x + _NUDGE[0], y + _NUDGE[1], z])
        near = np.flatnonzero((np.abs(points) <= 1).all(axis=1))
        column = self._cell(points[near, 0]) * self._cells + self._cell(points[near, 1])
        ray = near.repeat(self._counts[column])
        triangle = self._listed[spans(self._starts[column], self._counts[column])]
        a, b, c = (self._corners[triangle] - points[ray, None]).transpose(1, 2, 0)
        # Barycentric weights of the ray in the triangle as seen from above, not yet divided by their sum.
        weights = np.array([p[0] * q[1] - p[1] * q[0] for p, q in ((b, c), (c, a), (a, b))])
        facing = (weights > 0).all(axis=0).astype(np.intp) - (weights < 0).all(axis=0)
        is_above = facing * (weights * (a[2], b[2], c[2])).sum(axis=0) > 0
        winding = np.bincount(ray, facing * is_above, len(points))
        # The winding number lets parts overlap; parity works whichever way the faces are turned.
        return winding != 0 if self._is_oriented else winding % 2 == 1


def _check_closed(corners: Floats, name: str, place: Place) -> bool:
    """Refuses a model with a hole. Returns whether neighboring faces are all wound the same way."""
    vertex = np.unique(corners.reshape(-1, 3).round(5) + 0.0, axis=0, return_inverse=True)[1].reshape(-1, 3)
    start, end = vertex.ravel(), np.roll(vertex, 1, axis=1).ravel()
    start, end = start[start != end], end[start != end]
    edge = np.unique(np.minimum(start, end) * vertex.size + np.maximum(start, end), return_inverse=True)[1]
    if loose := np.count_nonzero(np.bincount(edge) % 2):
        raise InputError(
            place, f"the model {name} is open along {loose} edges, so it has no inside; close its holes"
        )
    return not np.bincount(edge, np.sign(end - start)).any()
