"""Shapes: the small meshes that are copied for every organ. They point along +Z from the origin."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from ..arrays import Floats, Ints, Mask, cross, unit
from .bitmaps import Bitmap
from .mesh import Indices, Material, instancing_matrix

_ARCH_ROWS = (6, 3, 2)
"""Rows of quads along a bent sprite, at each level of detail."""
_FOLD = 0.45
"""How far the edges of a bent sprite hang below its rib, against their distance from it."""
_HEXAGON = np.column_stack([np.cos(np.arange(6) * np.pi / 3), np.sin(np.arange(6) * np.pi / 3)])
_HEXAGON_TRIANGLES = np.array([(0, 1, 2), (0, 2, 3), (0, 3, 4), (0, 4, 5)], np.uint32)


@dataclass(frozen=True, eq=False)
class Shape:
    material: Material
    positions: Floats
    normals: Floats
    uvs: Floats
    colors: Floats
    """(v, 3) sRGB."""
    takes_tint: Mask
    triangles: Indices

    @cached_property
    def position_matrix(self) -> Floats:
        """Takes an instance's three axes and its origin to its vertices."""
        return instancing_matrix(np.column_stack([self.positions, np.ones(len(self.positions))]))

    @cached_property
    def normal_matrix(self) -> Floats:
        """Takes an instance's three unit axes to its normals."""
        return instancing_matrix(self.normals)

    @cached_property
    def areas(self) -> Floats:
        a, b, c = self.positions[self.triangles].transpose(1, 2, 0)
        return np.linalg.norm(cross(b - a, c - a), axis=0) / 2

    @cached_property
    def shown_area(self) -> float:
        cutout = self.material.bitmap if self.material.cutout else None
        return float(self.areas.sum()) * (cutout.coverage if cutout else 1)

    @cached_property
    def palette(self) -> tuple[Floats, Ints]:
        """Its distinct (red, green, blue, takes_tint), and which of them each vertex has."""
        rows = np.column_stack([np.rint(self.colors * 255) / 255, self.takes_tint])
        palette, entry = np.unique(rows, axis=0, return_inverse=True)
        return palette, entry.ravel()


def model_triangles(shapes: tuple[Shape, ...]) -> int:
    return sum(len(shape.triangles) for shape in shapes)


@lru_cache(maxsize=256)
def sprite_shape(bitmap: Bitmap, cards: int, bend: float, level: int) -> Shape:
    """Cards of length 1, crossed on Z. The first faces -Y, the turtle's up, and arches away from it."""
    rows = _ARCH_ROWS[level] if bend else 1
    across = np.linspace(0, 1, 3 if bend and level < 2 else 2)
    u, v = (grid.ravel() for grid in np.meshgrid(across, np.linspace(0, 1, rows + 1)))
    x = (u - 0.5) * bitmap.aspect
    arch = np.radians(bend or 1e-6) * v
    along, sag = v * np.sinc(arch / np.pi), v * np.sin(arch / 2) * np.sinc(arch / (2 * np.pi))
    down = np.array([0 * arch, np.cos(arch), -np.sin(arch)]).round(6)
    flat = np.array([x, sag.round(6), along]) + down * np.abs(x) * (_FOLD if len(across) == 3 else 0)

    width = len(across)
    corner = (np.arange(rows)[:, None] * width + np.arange(width - 1)).ravel()
    quads = corner[:, None] + np.array([0, 1, width + 1, 0, width + 1, width])
    spins = [_spin(np.pi * card / cards) for card in range(cards)]
    return Shape(
        Material(bitmap, cutout=True, two_sided=True, foliage=True),
        positions=np.concatenate([(spin @ flat).T for spin in spins], dtype=np.float32),
        normals=np.concatenate([(spin @ -down).T for spin in spins], dtype=np.float32),
        uvs=np.tile(np.column_stack([u, v]), (cards, 1)).astype(np.float32),
        colors=np.ones((cards * len(u), 3), np.float32),
        takes_tint=np.ones(cards * len(u), bool),
        triangles=np.concatenate([quads.reshape(-1, 3) + card * len(u) for card in range(cards)]).astype(
            np.uint32
        ),
    )


def _spin(radians: float) -> Floats:
    cosine, sine = np.cos(radians), np.sin(radians)
    return np.array([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]])


@lru_cache(maxsize=256)
def stand_in(shapes: tuple[Shape, ...]) -> tuple[Shape, ...]:
    """A hexagon with a model's place, area and main color, for when it is a few pixels across."""
    if model_triangles(shapes) <= len(_HEXAGON_TRIANGLES):
        return shapes
    points = np.concatenate([shape.positions for shape in shapes])
    low, high = points.min(axis=0), points.max(axis=0)
    main = max(shapes, key=lambda shape: shape.shown_area)
    corner = main.triangles[:, 0]
    tinted = bool(main.areas @ main.takes_tint[corner] >= main.areas.sum() / 2)
    color = np.average(
        main.colors[corner], axis=0, weights=main.areas * (main.takes_tint[corner] == tinted) + 1e-12
    )
    if main.material.bitmap:
        color = color * main.material.bitmap.mean_color
    across = np.argsort(high - low, kind="stable")[1:]
    disc = np.zeros((len(_HEXAGON), 3))
    disc[:, across] = _HEXAGON * (high - low)[across] / 2
    facing = unit(cross(disc[1] - disc[0], disc[2] - disc[0])[:, None]).T
    plate = Shape(
        Material(two_sided=True),
        positions=disc.astype(np.float32),
        normals=facing.repeat(len(disc), axis=0).astype(np.float32),
        uvs=np.zeros((len(disc), 2), np.float32),
        colors=np.tile(color, (len(disc), 1)).astype(np.float32),
        takes_tint=np.full(len(disc), tinted),
        triangles=_HEXAGON_TRIANGLES,
    )
    shrink = min(np.sqrt(sum(shape.shown_area for shape in shapes) / (plate.shown_area + 1e-12)), 1.2)
    return (replace(plate, positions=(disc * shrink + (low + high) / 2).astype(np.float32)),)
