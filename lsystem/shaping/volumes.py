"""Volumes that answer one question: which of these points are inside?

A point is first moved into the volume's own box, which runs from -1 to 1 along each axis. A ball of size 6
around (0, 0, 7) takes (0, 1.5, 7) to (0, 0.5, 0), which is inside as it lies within 1 of the middle.
A model is asked by ray casting: a ray straight up from inside leaves it once more often than it enters.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints, Mask, run_starts, spans
from ..errors import InputError, Place
from ..settings.habit import Shape
from .branching import directions, lengths

_Test = Callable[[Floats, Floats, Floats], Mask]

_SOLIDS: dict[str, _Test] = {
    "ball": lambda x, y, z: x * x + y * y + z * z <= 1,
    "cone": lambda x, y, z: (z >= -1) & (2 * np.sqrt(x * x + y * y) <= 1 - z),
    "cylinder": lambda x, y, z: (np.abs(z) <= 1) & (x * x + y * y <= 1),
    "box": lambda x, y, z: (np.abs(x) <= 1) & (np.abs(y) <= 1) & (np.abs(z) <= 1),
}
_PROFILES: dict[str, list[tuple[float, float]]] = {
    "ball": [(np.sin(angle), -np.cos(angle)) for angle in np.linspace(0, np.pi, 13)],
    "cone": [(0, -1), (1, -1), (0, 1)],
    "cylinder": [(0, -1), (1, -1), (1, 1), (0, 1)],
    "box": [(0, -1), (2**0.5, -1), (2**0.5, 1), (0, 1)],
}
"""(radius, z) from bottom to top. Turned on a lathe, they give each solid's surface."""
_MOST_LINES = 4000
_NUDGE = (1.234567e-7, 2.718281e-7)
"""Moves rays off the edges that a symmetric model has right above the trunk."""


@dataclass(frozen=True, eq=False)
class Volume:
    shape: str
    center: Floats
    """(3,)"""
    size: Floats
    """(3,) the full extent."""
    _test: _Test
    _unit_corners: Floats
    """(triangles, 3 corners, 3) of the surface, in the volume's own box."""

    def contains(self, points: Floats) -> Mask:
        """(n,) for (n, 3) points."""
        x, y, z = ((points[:, axis] - self.center[axis]) * (2 / self.size[axis]) for axis in range(3))
        return self._test(x, y, z)

    def widened(self, margin: float) -> list["Volume"]:
        """Volumes that together hold this one and about `margin` around it."""
        larger = replace(self, size=self.size + 2 * margin)
        return [larger] if self.shape in _SOLIDS else [larger, self]  # a hollow grows with its model

    def outline(self) -> Floats:
        """(n, 2, 3) lines that show it."""
        corners = self._corners[:: 2 * len(self._corners) // _MOST_LINES + 1]
        return np.concatenate([corners[:, :2], corners[:, 1:]])

    @property
    def area(self) -> float:
        return float(lengths(self._normals).sum())

    def surface(self, chances: Floats) -> tuple[Floats, Floats]:
        """Points spread evenly over it, and the way out at each, from (3, n) numbers in [0, 1)."""
        areas = lengths(self._normals).cumsum()
        triangle = areas.searchsorted(chances[0] * areas[-1])
        a, b, c = self._corners[triangle].transpose(1, 0, 2)
        points = a + np.sqrt(chances[1])[:, None] * (b - a + chances[2][:, None] * (c - b))
        normal = directions(self._normals[triangle])
        if self.shape not in _SOLIDS:  # a model's faces may be wound either way
            normal[self.contains(points + normal * (1e-3 * self.size.min()))] *= -1
        return points, normal

    @cached_property
    def _corners(self) -> Floats:
        return self.center + self._unit_corners * (self.size / 2)

    @cached_property
    def _normals(self) -> Floats:
        """Each as long as its triangle is large."""
        a, b, c = self._corners.transpose(1, 0, 2)
        return np.cross(b - a, c - a) / 2


def volume_of(shape: Shape, place: Place, triangles_of: Callable[[str], Floats]) -> Volume:
    """`triangles_of` reads the model of a name, as (triangles, 3 corners, 3) in meters with Z up."""
    name, size, center = shape.shape, shape.size, shape.center
    if name.lower() in _SOLIDS:
        name = name.lower()
        test, corners = _SOLIDS[name], _lathed(_PROFILES[name], 4 if name == "box" else 24)
    else:
        corners = triangles_of(name).astype(np.float64)
        low, high = corners.min(axis=(0, 1)), corners.max(axis=(0, 1))
        if not (high - low).min() > 1e-9:
            raise InputError(place, f"the model {name} is flat, so it has no inside; use a closed one")
        corners = (2 * corners - low - high) / (high - low)
        test = _ClosedModel(corners, name, place)
        if size is None:
            size, center = tuple(high - low), center or tuple((low + high) / 2)
    assert size is not None
    middle = np.array(center or (0, 0, size[2] / 2), np.float64)
    return Volume(name, middle, np.array(size, np.float64), test, corners)


def _lathed(profile: list[tuple[float, float]], sides: int) -> Floats:
    """Triangles that face outward. The last edge of each is the diagonal of a quad."""
    radius, z = np.array(profile).T[:, :, None]
    angle = (np.arange(sides + 1) + 0.5) * (2 * np.pi / sides)
    grid = np.stack([radius * np.cos(angle), radius * np.sin(angle), z + 0 * angle], axis=-1)
    a, b, c, d = grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]
    return np.stack([a, b, c, c, d, a], axis=2).reshape(-1, 3, 3)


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
