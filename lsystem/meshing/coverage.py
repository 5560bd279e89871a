"""Measures how much of the view meshes cover, so that a coarser level can be made to cover as much.

It is a small rasterizer. Every grid point in a triangle's bounding box is tested by its barycentric
coordinates b and c, and then against the cut-out's alpha. For the triangle (0, 0) (2.5, 0) (0, 1.5):

    point     (0, 0)  (1, 0)  (2, 0)  (0, 1)  (1, 1)  (2, 1)
    b + c     0       0.4     0.8     0.67    1.07    1.47       so the first four are covered
"""

from collections.abc import Callable

import numpy as np

from ..arrays import Floats, Ints, run_starts, where
from .bitmaps import OPAQUE
from .mesh import Mesh

_HEADINGS = np.radians([10, 70, 130])
_ROLL = 0.3
"""Radians that the grid of samples is turned, or straight stems would fall between its columns."""
_SAMPLES = 25_000
_LARGEST_GRID = 1024
_CLOSE_ENOUGH = 0.025
_GAINS = (0.5, 2.5)
_TRIES = 4


def covered_area(meshes: list[Mesh]) -> float:
    """Square meters, seen from the side: the mean of three directions."""
    return float(np.mean([_area_from(heading, meshes) for heading in _HEADINGS])) if meshes else 0.0


def fit_gain(make: Callable[[float], list[Mesh]], area: float) -> float:
    """The gain, near 1, at which what `make` gives covers `area`: the secant method, on logarithms."""
    gain, slope = 0.0, 1.0
    tried: list[tuple[float, float]] = []
    for _ in range(_TRIES):
        miss = float(np.log((covered_area(make(float(np.exp(gain)))) + 1e-30) / (area + 1e-30)))
        if tried:
            slope = max((miss - tried[-1][0]) / (gain - tried[-1][1]), 0.2)
        tried.append((miss, gain))
        gain = float(np.clip(gain - miss / slope, *np.log(_GAINS)))
        if abs(miss) < _CLOSE_ENOUGH or gain == tried[-1][1]:
            break
    return float(np.exp(min(tried, key=lambda each: abs(each[0]))[1]))


def _area_from(heading: float, meshes: list[Mesh]) -> float:
    across, up = np.array([np.cos(heading), np.sin(heading), 0]), np.array([0, 0, 1])
    axes = np.array([[np.cos(_ROLL), np.sin(_ROLL)], [-np.sin(_ROLL), np.cos(_ROLL)]]) @ [across, up]
    projected = [
        (axes.astype(np.float32) @ mesh.positions.T).take(mesh.triangles.T, axis=1) for mesh in meshes
    ]
    low = np.min([corners.min(axis=(1, 2)) for corners in projected], axis=0)
    span = max(float((corners.max(axis=(1, 2)) - low).max()) for corners in projected)
    boxes = sum(float(np.ptp(corners, axis=1).prod(axis=0).sum()) for corners in projected)
    pitch = max((boxes / _SAMPLES) ** 0.5, span / _LARGEST_GRID, 1e-15)
    covered = np.zeros((int(span / pitch) + 2,) * 2, bool)
    for mesh, corners in zip(meshes, projected, strict=True):
        covered[_samples_hit(mesh, (corners - low[:, None, None]) / pitch)] = True
    return float(np.count_nonzero(covered) * pitch**2)


def _samples_hit(mesh: Mesh, corners: Floats) -> tuple[Ints, Ints]:
    """The whole-numbered points inside (2, 3, t) triangles, but not in a cut-out's holes."""
    first = np.ceil(corners.min(axis=1)).astype(np.intp)
    columns, rows = np.floor(corners.max(axis=1)).astype(np.intp) - first + 1
    (ax, bx, cx), (ay, by, cy) = corners
    doubled = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay)
    counts = columns * rows * (np.abs(doubled) > 1e-9)
    own = np.arange(len(counts)).repeat(counts)  # each point's triangle
    y, x = np.divmod(np.arange(len(own)) - run_starts(counts)[own], columns[own])
    x, y = x + first[0][own], y + first[1][own]

    dx, dy = (x - ax[own]) / doubled[own], (y - ay[own]) / doubled[own]
    b, c = dx * (cy - ay)[own] - dy * (cx - ax)[own], dy * (bx - ax)[own] - dx * (by - ay)[own]
    inside = where((b >= 0) & (c >= 0) & (b + c <= 1))
    if mesh.material.cutout and mesh.material.bitmap:
        b, c = b[inside], c[inside]
        at_a, at_b, at_c = (mesh.uvs.T.take(corner[own[inside]], axis=1) for corner in mesh.triangles.T)
        texels = mesh.material.bitmap.texels(*at_a + (at_b - at_a) * b + (at_c - at_a) * c)
        inside = inside[texels[:, 3] >= OPAQUE]
    return x[inside], y[inside]
