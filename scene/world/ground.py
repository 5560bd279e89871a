"""The ground as nested squares around the camera, each twice as coarse as the one inside it."""

import numpy as np
import panda3d.core as p3d

from lsystem.arrays import Floats, Ints
from lsystem.planting.land import Land

from ..panda.geoms import make_geom

_CELLS = 32
_FINEST = 1.0
_LEAD = 2
"""Cells that the camera moves before a square follows."""


def grid_triangles(cells: int, kept: Ints | None = None) -> Ints:
    """For a grid of (cells + 1) squared vertices, row after row; `kept` picks some of the cells."""
    row, column = np.divmod(np.arange(cells * cells) if kept is None else kept, cells)
    corner = row * (cells + 1) + column
    return (corner[:, None] + np.array([0, 1, cells + 2, 0, cells + 2, cells + 1])).reshape(-1, 3)


class Ground:
    def __init__(self, parent: p3d.NodePath, land: Land, reach: float, state: p3d.RenderState) -> None:
        self._land = land
        self._state = state
        levels = int(np.ceil(np.log2(reach / (_FINEST * (_CELLS / 2 - _LEAD))))) + 1
        self._squares = [parent.attach_new_node(p3d.GeomNode("ground")) for _ in range(levels)]
        self._built: list[object] = [None] * levels

    def follow(self, eye: Floats) -> None:
        inner = None
        for level, square in enumerate(self._squares):
            cell = _FINEST * 2**level
            center = tuple(np.round(eye[:2] / (cell * _LEAD)) * cell * _LEAD)
            if self._built[level] != (center, inner):
                self._built[level] = center, inner
                square.node().remove_all_geoms()
                square.node().add_geom(self._square(cell, center, inner), self._state)
            inner = center

    def _square(self, cell: float, center: tuple[float, ...], hole: tuple[float, ...] | None) -> p3d.Geom:
        steps = np.arange(-_CELLS // 2 - 1, _CELLS // 2 + 2) * cell
        x, y = np.meshgrid(center[0] + steps, center[1] + steps)
        z = self._land.height(x, y)
        slope = np.dstack(
            [z[1:-1, :-2] - z[1:-1, 2:], z[:-2, 1:-1] - z[2:, 1:-1], np.full((_CELLS + 1,) * 2, 2 * cell)]
        )
        x, y, z = x[1:-1, 1:-1], y[1:-1, 1:-1], z[1:-1, 1:-1]
        # The next square has only every other vertex of this rim, so the rest lie on its edges.
        for rim in (z[0], z[-1], z[:, 0], z[:, -1]):
            rim[1::2] = (rim[:-1:2] + rim[2::2]) / 2
        kept = None
        if hole is not None:
            offset = np.maximum(
                np.abs(x[:-1, :-1] + cell / 2 - hole[0]), np.abs(y[:-1, :-1] + cell / 2 - hole[1])
            )
            kept = np.flatnonzero(offset > cell * _CELLS / 4)
        return make_geom(
            grid_triangles(_CELLS, kept),
            vertex=np.dstack([x, y, z]).reshape(-1, 3).astype(np.float32),
            normal=(slope / (2 * cell)).reshape(-1, 3).astype(np.float32),
        )
