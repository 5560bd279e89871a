"""A game's own ground, as heights: a triangle mesh, or a function."""

from collections.abc import Callable

import numpy as np

from ..arrays import Floats, Ints, run_starts, spans, where
from ..errors import InputError, Place

Surface = Callable[[Floats, Floats], Floats]
"""Heights at flat arrays of x and y, and NaN where there is no ground."""

_ON_EDGE = 1e-6
_POINTS_AT_ONCE = 20_000
_MOST_BINS_EACH = 12


class MeshSurface:
    """The top of a mesh, through a uniform grid of bins instead of a ray for each point.

    Each triangle is listed in the bins that its box touches, seen from above. A point is then tested only
    against its own bin's triangles, by barycentric coordinates, and the highest hit wins:

        bin          0    1       2
        triangles    [a]  [a, b]  [b]      x = 1.4 lies in bin 1; a gives z = 2 and b gives z = 5, so 5
    """

    def __init__(self, corners: Floats, place: Place) -> None:
        """`corners` are (triangles, 3, 3), Z up."""
        (ax, ay, az), (bx, by, bz), (cx, cy, cz) = np.ascontiguousarray(corners.transpose(1, 2, 0), float)
        doubled_area = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay)
        level = where(np.abs(doubled_area) > 1e-12)  # walls have no top
        if not len(level):
            raise InputError(place, "the ground has no triangles that face up; it must be a model with Z up")
        with np.errstate(all="ignore"):
            inverse = np.array([cy - ay, ax - cx, ay - by, bx - ax]) / doubled_area
        self._table = np.array([ax, ay, az, bz - az, cz - az, *inverse]).T.take(level, axis=0)
        low = np.array([np.minimum(np.minimum(ax, bx), cx), np.minimum(np.minimum(ay, by), cy)])[:, level]
        high = np.array([np.maximum(np.maximum(ax, bx), cx), np.maximum(np.maximum(ay, by), cy)])[:, level]
        self._corner, extent = low.min(axis=1, keepdims=True), high.max(axis=1) - low.min(axis=1)
        self.box = np.array([low.min(axis=1), high.max(axis=1)])
        """(2, 2) the least and the greatest x and y."""
        self._side = max(float(np.sqrt(2 * extent.prod() / len(level))), float(extent.max()) / 2048)
        while True:  # long, thin triangles would touch too many small bins
            first = self._bins(low)
            columns, rows = self._bins(high) - first + 1
            if (counts := columns * rows).sum() <= _MOST_BINS_EACH * len(level) + 10_000:
                break
            self._side *= 2
        self._shape = (extent // self._side).astype(np.intp) + 2
        triangle = np.arange(len(level)).repeat(counts)
        row, column = np.divmod(np.arange(len(triangle)) - run_starts(counts)[triangle], columns[triangle])
        bins = (first[1][triangle] + row) * self._shape[0] + first[0][triangle] + column
        self._triangles = triangle[bins.argsort(kind="stable")]
        self._counts = np.bincount(bins, minlength=self._shape.prod())
        self._starts = run_starts(self._counts)

    def __call__(self, x: Floats, y: Floats) -> Floats:
        heights = np.full(len(x), np.nan)
        for start in range(0, len(x), _POINTS_AT_ONCE):
            own = slice(start, start + _POINTS_AT_ONCE)
            self._fill(heights[own], x[own], y[own])
        return heights

    def _bins(self, points: Floats) -> Ints:
        return np.floor((points - self._corner) / self._side).astype(np.intp)

    def _fill(self, heights: Floats, x: Floats, y: Floats) -> None:
        column, row = self._bins(np.array([x, y])).clip(0, self._shape[:, None] - 1)
        bins = row * self._shape[0] + column
        point = np.arange(len(x)).repeat(self._counts[bins])
        tested = self._triangles[spans(self._starts[bins], self._counts[bins])]
        ax, ay, az, rise_b, rise_c, *inverse = self._table.take(tested, axis=0).T
        dx, dy = x[point] - ax, y[point] - ay
        b, c = dx * inverse[0] + dy * inverse[1], dx * inverse[2] + dy * inverse[3]
        hit = where((b >= -_ON_EDGE) & (c >= -_ON_EDGE) & (b + c <= 1 + _ON_EDGE))
        top = np.full(len(x), -np.inf)
        np.maximum.at(top, point[hit], (az + b * rise_b + c * rise_c)[hit])
        np.copyto(heights, top, where=top > -np.inf)


def function_surface(function: Callable[[float, float], float | None], place: Place) -> Surface:
    """Calls it for one point at a time, so that it may be plain `math` code."""

    def heights(x: Floats, y: Floats) -> Floats:
        found = list(map(function, x.tolist(), y.tolist()))
        try:
            values = np.array(found, np.float64).reshape(len(x))  # None becomes NaN
        except (TypeError, ValueError):
            raise InputError(place, "the function must return one number, or None for no ground") from None
        return np.where(np.isfinite(values), values, np.nan)

    return heights
