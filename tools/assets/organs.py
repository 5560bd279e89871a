"""Low-poly flowers, fruit and leaves. Each attaches at the origin and is about 1 across."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .mesh import Part, lathe, skin, surface

Point = tuple[float, float, float]
WHITES = ("white", "silver", "pearl")


def _fan(hub: Point, outline: Sequence[Point]) -> Part:
    count = len(outline)
    return surface("white", [*outline, hub], [(count, i, (i + 1) % count) for i in range(count)])


def _mirrored(side: Sequence[Point]) -> list[Point]:
    """The other side of an outline, in the order that continues it."""
    return [(-x, y, z) for x, y, z in reversed(side)]


def _whorl(petal: Part, count: int, tilts: Sequence[float], sizes: Sequence[float] = (1,)) -> list[Part]:
    """Copies around Y of a petal that reaches toward +Z, cycling through tilts, sizes and whites."""
    return [
        surface(WHITES[i % 3], petal.points, petal.triangles).placed(
            tilts[i % len(tilts)], 360 * i / count, sizes[i % len(sizes)]
        )
        for i in range(count)
    ]


def daisy() -> list[Part]:
    side = [(0.088, 0.19, 0.36), (0.04, 0.17, 0.5)]
    petal = surface("white", [(0, 0.1, 0.02), *side, *_mirrored(side)], [(0, 4, 1), (4, 3, 2), (4, 2, 1)])
    return [
        *_whorl(petal, 10, (0, -5, 3, -3, 4), (1, 0.96, 1.02)),
        lathe("pollen", [(0.145, 0.145), (0, 0.225)], 8),
        lathe("stalk", [(0, 0), (0.1, 0.105)], 6),
    ]


def tulip() -> list[Part]:
    side = [(0.23, 0.33, 0.27), (0.21, 0.76, 0.27)]
    petal = _fan((0, 0.42, 0.41), [(0, 0.09, 0), *side, (0, 1, 0.29), *_mirrored(side)])
    return [
        *_whorl(petal, 6, (5, -2), (1, 0.95)),
        lathe("pollen", [(0.15, 0.28), (0, 0.55)], 4),
        lathe("stalk", [(0, 0), (0.11, 0.18)], 4),
    ]


def poppy() -> list[Part]:
    # One edge rides higher than the other, so neighbors overlap like a pinwheel and never cross.
    left = [(-0.28, 0.28, 0.23), (-0.26, 0.39, 0.41), (-0.1, 0.39, 0.5)]
    right = [(0.1, 0.4, 0.51), (0.27, 0.34, 0.43), (0.29, 0.21, 0.24)]
    petal = _fan((0, 0.17, 0.3), [(0, 0.08, 0), *left, *right])
    return [
        *_whorl(petal, 5, (0, 3, -2, 2, -1)),
        lathe("poppy-eye", [(0.15, 0.16), (0, 0.26)], 6),
        lathe("stalk", [(0, 0), (0.08, 0.09)], 3),
    ]


def lily() -> list[Part]:
    points = [(0, 0.04, 0), (0.11, 0.76, 0.15), (0, 0.7, 0.15), (-0.11, 0.76, 0.15), (0, 1, 0.42)]
    petal = surface("white", points, [(0, 2, 1), (0, 3, 2), (2, 4, 1), (2, 3, 4)])
    return [*_whorl(petal, 5, (0,), (1, 0.97)), lathe("stalk", [(0, 0), (0.055, 0.22)], 4)]


def magnolia() -> list[Part]:
    """A goblet of three upright petals inside three that lean open, all flushed rose at the foot."""
    points = [(0, 0, 0), (0.23, 0.5, 0.24), (0.11, 0.95, 0.22), (-0.11, 0.95, 0.22), (-0.23, 0.5, 0.24)]
    petal = surface("white", points, [(0, 1, 4), (4, 1, 2), (4, 2, 3)])
    flush = np.array([(0.9, 0.58, 0.74), *4 * [(1, 1, 1)]])
    return [replace(part, colors=flush) for part in _whorl(petal, 6, (26, -2, 42, 2, 18, 0), (1, 0.95))]


def heart() -> list[Part]:
    """Outlines of a heart, shrinking toward its front and its back like the parallels of a globe."""
    half = [(0.1, 0.0), (0.25, 0.025), (0.41, -0.05), (0.5, -0.22), (0.47, -0.42), (0.33, -0.64)]
    half.append((0.15, -0.83))
    outline = np.array([(0, -0.1), *((-x, y) for x, y in half), (0, -0.95), *half[::-1], (0, -0.1)])
    middle = np.array([0, -0.39])
    rings = [
        np.column_stack([middle + (outline - middle) * np.cos(latitude), np.full(len(outline), depth)])
        for latitude in np.radians([-90, -54, -26, 0, 26, 54, 90])
        for depth in [0.27 * np.sin(latitude)]
    ]
    stalk = lathe("stalk", [(0.018, -0.13), (0.03, 0.05)], 4)
    return [skin("white", np.array(rings)), stalk]


def coconut() -> list[Part]:
    return [
        lathe("husk", [(0, -1), (0.36, -0.76), (0.42, -0.4), (0.24, -0.1)], 6),
        lathe("husk-cap", [(0.24, -0.1), (0, 0)], 6),
    ]


def _folded_leaf(midrib: Sequence[Point], edge: Sequence[Point]) -> list[Part]:
    """Two halves that meet in a crease. The edge has one point between each pair of midrib points."""
    count = len(midrib)
    triangles = [(i, i + 1, count + i) for i in range(count - 1)]
    triangles += [(i + 1, count + i + 1, count + i) for i in range(count - 2)]
    right = surface("white", [*midrib, *edge], triangles)
    return [right, surface("white", right.points * (-1, 1, 1), right.triangles[:, ::-1])]


def leaf() -> list[Part]:
    midrib = [(0, 0, 0), (0, 0.3, -0.04), (0, 0.62, -0.01), (0, 1, 0.14)]
    return _folded_leaf(midrib, [(0.2, 0.13, -0.08), (0.3, 0.4, -0.15), (0.2, 0.71, -0.06)])


def leaves() -> list[Part]:
    halves = _folded_leaf(
        [(0, 0, 0), (0, 0.5, -0.05), (0, 1, 0.16)], [(0.2, 0.36, -0.12), (0.19, 0.67, -0.07)]
    )
    poses = [(68, 0, 0.58), (55, 95, 0.62), (72, 175, 0.55), (58, 265, 0.6), (24, 45, 0.75), (28, 220, 0.68)]
    return [half.placed(*pose) for pose in poses for half in halves]


MODELS = {make.__name__: make for make in (daisy, tulip, poppy, lily, magnolia, heart, coconut, leaf, leaves)}
