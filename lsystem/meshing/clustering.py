"""Simplifies a model by vertex clustering (Rossignac and Borrel, 1993).

A grid is laid over the model, the vertices in each cell move to their mean, and triangles that lose an edge
are dropped. Along one axis, with cells 1 wide:

    x          0.1  0.3  1.2  1.6  2.5
    cell       0    0    1    1    2
    moved to   0.2  0.2  1.4  1.4  2.5     triangle (0, 1, 2) goes, and (0, 2, 4) stays

Each vertex keeps its own normal, color and uv, so seams in a texture stay closed.
"""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from ..arrays import Floats, Mask
from .look import Model
from .shapes import Shape, model_triangles

_GRIDS = (64, 48, 32, 24, 20, 16, 14, 12, 10, 9, 8, 7, 6, 5, 4, 3, 2)
"""Cells along each side of the model's box, in the order that they are tried."""


@lru_cache(maxsize=256)
def simplified(model: Model, most: int) -> Model:
    """With at most so many triangles, or as few as clustering can reach."""
    if model_triangles(model) <= most:
        return model
    points = np.concatenate([shape.positions for shape in model])
    firsts = np.cumsum([0, *(len(shape.positions) for shape in model[:-1])])
    triangles = np.concatenate([shape.triangles + first for shape, first in zip(model, firsts, strict=True)])
    low, span = points.min(axis=0), np.ptp(points, axis=0) + 1e-12
    cluster, kept = np.arange(len(points)), np.ones(len(triangles), bool)
    for cells in _GRIDS:
        cell = np.minimum(((points - low) / span * cells).astype(np.intp), cells - 1)
        coarser = np.unique(cell @ [cells**2, cells, 1], return_inverse=True)[1]
        a, b, c = coarser[triangles.T]
        whole = (a != b) & (b != c) & (c != a)
        if kept.sum() <= most or not whole.any():
            break
        cluster, kept = coarser, whole

    means = np.array([np.bincount(cluster, axis) for axis in points.T]).T / np.bincount(cluster)[:, None]
    # Means lie inside a round surface, so the model is stretched back to its size.
    moved = low + (means[cluster] - means.min(axis=0)) * (span / (np.ptp(means, axis=0) + 1e-12))
    # Stretched into its corners it may show too much, and a solid's mean silhouette goes with its area.
    a, b, c = moved[triangles[kept]].transpose(1, 0, 2)
    area = np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2 + 1e-30
    shrink = min(np.sqrt(sum(shape.areas.sum() for shape in model) / area), 1)
    moved += (low + span / 2 - moved) * (1 - shrink)
    ends = np.cumsum([len(shape.triangles) for shape in model])
    shapes = zip(model, np.split(moved, firsts[1:]), np.split(kept, ends[:-1]), strict=True)
    return tuple(_with_triangles(shape, positions, own) for shape, positions, own in shapes if own.any())


def _with_triangles(shape: Shape, positions: Floats, kept: Mask) -> Shape:
    used, triangles = np.unique(shape.triangles[kept], return_inverse=True)
    return replace(
        shape,
        positions=positions[used].astype(np.float32),
        normals=shape.normals[used],
        uvs=shape.uvs[used],
        colors=shape.colors[used],
        takes_tint=shape.takes_tint[used],
        triangles=triangles.reshape(-1, 3).astype(np.uint32),
    )
