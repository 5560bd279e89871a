"""Boulders and dead wood: models that a species stretches along a step, where they wear its bark."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import ConvexHull

from .mesh import Part, skin

Array = NDArray[np.float64]


def _sphere(count: int) -> Array:
    """(count, 3) points spread evenly, on a Fibonacci spiral."""
    y, turn = np.linspace(-1, 1, 2 * count + 1)[1::2], np.arange(count) * np.pi * (3 - 5**0.5)
    return np.column_stack([np.sqrt(1 - y * y) * np.cos(turn), y, np.sqrt(1 - y * y) * np.sin(turn)])


def _waves(rng: np.random.Generator, points: Array, frequency: float) -> Array:
    """Smooth noise at these points, of deviation about 1."""
    return np.sin(points @ rng.normal(0, frequency, (3, 12)) + rng.uniform(0, 7, 12)).sum(-1) / 6**0.5


def rock(seed: int, vertices: int, tiles: float) -> list[Part]:
    """A ball cut by random planes, with worn edges. `tiles` of the texture span it."""
    rng = np.random.default_rng(seed)
    rays = _sphere(vertices)
    triangles = ConvexHull(rays).simplices.astype(np.int64)
    inward = np.linalg.det(rays[triangles]) < 0
    triangles[inward] = triangles[inward, ::-1]
    triangles = np.array(sorted(np.roll(row, -row.argmin()).tolist() for row in triangles))
    planes = (_sphere(13) + rng.normal(0, 0.24, (13, 3))) * rng.uniform(0.85, 1.2, (13, 1))
    planes = np.vstack([planes, (0.2, 1.35, 0.1), (-0.45, 1.2, -0.2)])  # a broad back, not a peak
    radius = ((rays @ planes.T).clip(0) ** 11).sum(1) ** (-1 / 11)
    points = rays * (radius * (1 + 0.05 * _waves(rng, rays, 2.5) + 0.018 * _waves(rng, rays, 7)))[:, None]
    points[:, [0, 2]] *= 1 - 0.3 * points[:, 1:2].clip(-0.6, 1)  # widest where it meets the ground
    points = (points - points.min(0)) / np.ptp(points, axis=0) - (0.5, 0, 0.5)

    whole = Part("white", points, triangles)
    damp = np.interp(points[:, 1] + 0.05 * _waves(rng, rays, 3), (0.4, 0.68), (0.55, 1))
    moss = np.clip(whole.normals()[:, 1] - 0.65 + 0.6 * _waves(rng, rays, 5), 0, 1)
    colors = damp[:, None] * (1 - moss[:, None] * np.array([0.38, 0.29, 0.54]))
    # Box mapping: each triangle takes the texture from the side that it faces most.
    a, b, c = points[triangles.T]
    side = np.abs(np.cross(b - a, c - a)).argmax(1)
    corners, faces = np.unique(triangles * 3 + side[:, None], return_inverse=True)
    index, side = np.divmod(corners, 3)
    uvs = np.take_along_axis(points[index], np.array([(2, 1), (0, 2), (0, 1)])[side], 1) * tiles
    return [Part("white", points[index], faces.reshape(-1, 3), uvs + rng.random((3, 2))[side], colors[index])]


def _trunk(radius: Array, height: Array, u: Array, v: Array, shade: float = 1) -> Part:
    """Rings (rings, sides) about Y, with u for each side and the seam. u = 0.5 faces +Z."""
    radius, height, v = (np.column_stack([x, x[:, 0]]) for x in np.broadcast_arrays(radius, height, v))
    angle = np.linspace(-np.pi, np.pi, radius.shape[1])
    part = skin("white", np.stack([radius * np.sin(angle), height, radius * np.cos(angle)], axis=-1))
    uvs = np.stack(np.broadcast_arrays(u, v), axis=-1).reshape(-1, 2)
    return replace(part, uvs=uvs, colors=np.full((len(uvs), 3), shade))


def _break(rng: np.random.Generator, rim: Array, height: Array, depth: float) -> Part:
    """The splintered, rotten end of a trunk, in the bare wood at the edge of `bark-mossy`."""
    sink = (
        np.array([0, 0.25, 1, 1])[:, None]
        * depth
        * np.vstack([rng.uniform(0.2, 1.3, (3, len(rim))), 0 * rim + 1])
    )
    heights = np.vstack([height, height, 0 * rim + np.median(height), 0 * rim + np.median(height)]) - sink
    part = _trunk(rim * np.array([1, 0.8, 0.5, 0])[:, None], heights, np.zeros(1), np.zeros(1))
    shade = np.repeat([1, 0.9, 0.55, 0.3], len(rim) + 1)
    return replace(part, uvs=part.points[:, [0, 2]] * (0.22, 0.6), colors=np.outer(shade, np.ones(3)))


def log() -> list[Part]:
    """About ten times as long as it is thick, once stretched."""
    rng, sides = np.random.default_rng(4), 12
    height = np.linspace(0.04, 0.96, 11)[:, None] + np.zeros(sides)
    height[[0, -1]] += rng.uniform(-0.04, 0.04, (2, sides))
    radius = (0.5 - 0.13 * height + 0.1 * np.exp(-12 * height)) * rng.uniform(0.94, 1.06, sides)
    radius *= rng.uniform(0.95, 1.05, radius.shape) * rng.uniform(0.96, 1.04, (len(height), 1))
    foot = _break(rng, radius[0], height[0], -0.05)
    return [
        _trunk(radius, height, np.linspace(0, 1, sides + 1), 3.5 * height),
        _break(rng, radius[-1], height[-1], 0.04),
        replace(foot, triangles=foot.triangles[:, ::-1]),
    ]


def stump() -> list[Part]:
    """Its lowest eighth is meant to be underground."""
    rng, sides = np.random.default_rng(2), 20
    angle = np.linspace(0, 2 * np.pi, sides, endpoint=False)
    roots = np.maximum(np.cos(5 * angle), -0.2) * rng.uniform(0.5, 1.1, sides)
    height = np.array([0, 0.2, 0.28, 0.4, 0.55, 0.72])[:, None] + 0 * angle
    radius = (0.23 + np.exp(-8 * np.maximum(height - 0.17, -0.03)) * (0.07 + 0.17 * roots)) * rng.uniform(
        0.95, 1.05, sides
    )
    height[-1] += 0.24 * np.maximum(np.cos(angle), 0) ** 3 + rng.uniform(-0.06, 0.07, sides)
    # The bark goes there and back, which keeps clear of the texture's bare edges.
    u = 0.15 + 0.7 * np.abs(np.linspace(-1, 1, sides + 1))
    return [_trunk(radius, height, u, 1.1 * height), _break(rng, radius[-1], height[-1], 0.12)]


MODELS: dict[str, Callable[[], list[Part]]] = {
    **{f"boulder-{seed}": partial(rock, seed, 240, 0.55) for seed in (1, 2, 3)},
    "stone": partial(rock, 4, 34, 0.16),
    "log": log,
    "stump": stump,
}
