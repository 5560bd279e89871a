"""Ground and water as a geometry clipmap: squares around the camera, each twice as coarse as the last."""

from functools import cache, partial

import numpy as np
import panda3d.core as p3d

from lsystem.arrays import Floats, Ints
from lsystem.planting.land import Land

from ..panda.geoms import fix_bounds, make_geom
from .streaming import Streamer, View
from .tiles import UNPICKABLE
from .uniforms import set_corner

_FINEST = 1.0
_LEAD = 2
"""Cells that the camera moves before a square follows."""
_HORIZON = 4000.0
_HILL_SIZE = 2300.0
_DEEP = 50.0
"""Meters of water where there is no ground, as around an island."""
_Square = tuple[tuple[float, float], p3d.Geom | None, p3d.Geom | None]
"""Its center, its ground and its water."""


def grid_triangles(cells: int, kept: Ints | None = None) -> Ints:
    """For a grid of (cells + 1) squared vertices, row after row; `kept` picks some of the cells."""
    row, column = np.divmod(np.arange(cells * cells) if kept is None else kept, cells)
    corner = row * (cells + 1) + column
    return (corner[:, None] + np.array([0, 1, cells + 2, 0, cells + 2, cells + 1])).reshape(-1, 3)


class Ground:
    """A layer. Where the land is a game's own, or a model, only the water is drawn."""

    def __init__(self, streamer: Streamer, parent: p3d.NodePath, land: Land, cells: int) -> None:
        self._streamer, self._land, self._cells = streamer, land, cells
        self.root, self.water = parent.attach_new_node("ground"), parent.attach_new_node("water")
        levels = int(np.ceil(np.log2(_HORIZON / (_FINEST * (cells / 2 - _LEAD))))) + 1
        self._built: list[object] = [None] * (0 if land.surface and land.water is None else levels)

    def step(self, view: View) -> int:
        """All squares that have moved change together, or a gap would open between two."""
        changed, inner = {}, None
        for level, built in enumerate(self._built):
            step = _FINEST * 2**level * _LEAD
            center = round(view.eye[0] / step) * step, round(view.eye[1] / step) * step
            if built != (center, inner):
                self._built[level] = center, inner
                changed[level] = self._square(step / _LEAD, center, inner)
            inner = center
        if changed:
            self._streamer.post(partial(self._replace, changed))
        return len(changed)

    def _replace(self, squares: dict[int, _Square]) -> None:
        for level, (center, *geoms) in squares.items():
            for parent, geom in zip((self.root, self.water), geoms, strict=True):
                parent.find_all_matches(f"square-{level}").detach()
                if geom:
                    node = p3d.GeomNode(f"square-{level}")
                    node.add_geom(geom)
                    # The camera is inside every square, and the far plane must not cull the far ones.
                    reach = _FINEST * 2**level * self._cells
                    fix_bounds(node, (-reach, -reach, -1e5), (reach, reach, 1e5))
                    set_corner(parent.attach_new_node(node, level), *center)
        self.water.set_collide_mask(UNPICKABLE)

    def _square(self, cell: float, center: tuple[float, float], hole: tuple[float, float] | None) -> _Square:
        land, cells = self._land, self._cells
        steps = np.arange(-cells // 2 - 1, cells // 2 + 2) * cell
        x, y = np.meshgrid(steps, steps)
        heights = _with_normals(land.height(center[0] + x, center[1] + y), cell)
        far = cell * cells > 1000
        hills = _with_normals(self._hills(center[0] + x, center[1] + y) if far else np.zeros_like(x), cell)
        x, y = x[1:-1, 1:-1], y[1:-1, 1:-1]
        kept = None
        if hole is not None:
            middle = x[:-1, :-1] + cell / 2 + center[0], y[:-1, :-1] + cell / 2 + center[1]
            offset = np.maximum(np.abs(middle[0] - hole[0]), np.abs(middle[1] - hole[1]))
            kept = np.flatnonzero(offset > cell * cells / 4)
        triangles, z = _stitched(cells)[grid_triangles(cells, kept)], heights[:, 2]
        is_gap = np.isnan(z)
        points = np.column_stack([x.ravel(), y.ravel(), np.where(is_gap, (land.water or 0) - _DEEP, z)])
        ground = water = None
        if not land.surface and len(whole := triangles[~is_gap[triangles].any(axis=1)]):
            normals = np.column_stack([np.nan_to_num(heights[:, :2]), np.ones(len(z))]).astype(np.float32)
            ground = make_geom(whole, vertex=points.astype(np.float32), normal=normals, hill=hills)
        if land.water is not None and len(wet := triangles[(points[triangles, 2] < land.water).any(axis=1)]):
            water = make_geom(wet, vertex=points.astype(np.float32))
        return center, ground, water

    def _hills(self, x: Floats, y: Floats) -> Floats:
        """Ridged fractal noise."""
        total, weight = np.zeros_like(x), np.ones_like(x)
        for octave in range(5):
            x, y = 0.8 * x + 0.6 * y + 911, 0.8 * y - 0.6 * x + 377
            scale = 2.13**octave / _HILL_SIZE
            ridge = 1 - np.hypot(2 * self._land.noise(x * scale, y * scale) - 1, 0.08)
            total += weight * ridge**2
            weight *= 0.25 + 0.4 * ridge  # valleys stay smooth
        return total * (0.6 * self._land.terrain.horizon)


@cache
def _stitched(cells: int) -> Ints:
    """The vertex to use for each. The next square has only every other of this rim, so the rest collapse."""
    vertices = np.arange((cells + 1) ** 2).reshape(cells + 1, -1)
    for rim in (vertices[0], vertices[-1], vertices[:, 0], vertices[:, -1]):
        rim[1::2] = rim[:-1:2]
    return vertices.ravel()


def _with_normals(z: Floats, cell: float) -> Floats:
    """(n, 3) the normal's x and y for a z of 1, and the height, for all of a grid but its margin."""
    slope = np.array([z[1:-1, :-2] - z[1:-1, 2:], z[:-2, 1:-1] - z[2:, 1:-1]]) / (2 * cell)
    return np.dstack([*slope, z[1:-1, 1:-1]]).reshape(-1, 3).astype(np.float32)
