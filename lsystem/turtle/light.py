"""The light in a crown, by shadow propagation (Palubicki and others, 2009), and beside other trees.

Each leaf or bud shades a pyramid of voxels below it, and at depth d multiplies the light by 1 - a / b^d.
With a = 0.5 and b = 2, one leaf leaves this light, seen from the side:

    d = 0     1     1     0.5   1     1
    d = 1     1     0.75  0.75  0.75  1
    d = 2     0.88  0.88  0.88  0.88  0.88

Turned around: a bud is shaded by the leaves in a square of 2d + 1 voxels, d layers above it. A summed-area
table of each layer counts those in four look-ups, however many leaves there are.
"""

from typing import Protocol

import numpy as np

from ..arrays import Floats, Ints
from ..errors import Place
from ..limits import VOXELS
from ..settings.growth import Shade

_DOWNWARD, _OUTWARD = 10.0, 12.0
"""A wood's optical depth at a tree's foot, and one height out from its trunk."""
_SEEDLING_VOXELS = 4
"""A shorter tree counts as this tall, or its first buds would already stand in deep shade."""
_CLEAR_WAY = 0.7
"""A neighbor's shade starts this far along the way to its crown."""


class Site(Protocol):
    """Where one tree stands."""

    @property
    def crowding(self) -> float | None:
        """From 0, alone in a field, to 1, deep in a wood."""
        ...

    @property
    def open_toward(self) -> float | None:
        """The side without neighbors, in degrees from +X toward +Y."""
        ...

    @property
    def neighbors(self) -> tuple[tuple[float, float, float], ...]:
        """(dx, dy, share) for each: its trunk in meters from this one, and this crown's share of the way."""
        ...


def own_light(points: Floats, asking: Ints, voxel: float, shade: Shade, place: Place) -> Floats:
    """The light at the points numbered `asking`, where each of the (3, n) `points` shades all the others."""
    # Voxels are centered on whole steps, and the nudge keeps half steps off their walls.
    cell = np.floor(points / voxel + 0.500001)
    cell -= cell.min(axis=1, keepdims=True)
    extent = np.nan_to_num(cell.max(axis=1), nan=1e30).clip(max=1e30) + 2
    VOXELS.check(extent.prod(), place, "set shade: {voxel: ...} to a larger size")
    columns, rows, layers = extent.astype(int).tolist()
    x, y, z = cell.astype(np.intp)
    # The first row and column are the table's zeros; the top layer is the empty sky.
    table = np.bincount((z * rows + y + 1) * columns + x + 1, minlength=layers * rows * columns)
    table = table.reshape(layers, rows, columns).cumsum(axis=1).cumsum(axis=2).ravel()

    x, y, z = x[asking], y[asking], z[asking]
    depth = np.arange(shade.depth + 1)[:, None]
    layer = np.minimum(z + depth, layers - 1) * rows
    west, east = np.maximum(x - depth, 0), np.minimum(x + depth + 1, columns - 1)
    south = (layer + np.maximum(y - depth, 0)) * columns
    north = (layer + np.minimum(y + depth + 1, rows - 1)) * columns
    above = table[north + east] - table[north + west] - table[south + east] + table[south + west]
    above[0] -= 1  # none shades itself
    return ((1 - shade.strength * shade.falloff ** -depth.astype(float)) ** above).prod(axis=0)


def light_among_neighbors(points: Floats, top: float, voxel: float, site: Site) -> Floats:
    """The share of the light that reaches (3, n) points of a tree, by the Beer-Lambert law."""
    optical_depth = np.zeros(points.shape[1])
    if site.crowding:
        from_top = points - np.array([[0], [0], [top]])
        height = max(top, _SEEDLING_VOXELS * voxel)
        optical_depth += site.crowding * _wood_around(from_top / height, site.open_toward)
    for dx, dy, share in site.neighbors:
        # 0 at this trunk, and 1 where the neighbor's crown begins.
        way = (points[0] * dx + points[1] * dy) / max((dx * dx + dy * dy) * share, 1e-9)
        optical_depth += (np.maximum(way - _CLEAR_WAY, 0) / (1 - _CLEAR_WAY)) ** 2
    return np.exp(-optical_depth)


def _wood_around(points: Floats, open_toward: float | None) -> Floats:
    """The optical depth of a wood as tall as the tree, at points measured from its top in that height.

    It is darker further down and further out, except on the open side.
    """
    x, y, z = points
    out = np.hypot(x, y)
    depth = _DOWNWARD * (-z).clip(0, 1) ** 3 + _OUTWARD * out**2
    if open_toward is not None:
        bearing = np.radians(open_toward)
        facing = (x * np.cos(bearing) + y * np.sin(bearing)) / (out + 0.02)
        depth *= (0.4 - facing).clip(0, 1)
    return depth
