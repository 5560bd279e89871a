"""The ground of a baked forest: a grid through every tree's foot, and layers blended over it.

With no shader, texture splatting is done in passes. Litter, rock and paths are each a copy of the triangles
where they show, with their share in the vertices' alpha.

A grid only approximates hills. Where it misses a tree's foot, it gets a vertex there:

    triangle (a, b, c) with the new vertex p    ->    (a, b, p) (b, c, p) (c, a, p)
"""

from dataclasses import dataclass

import numpy as np

from lsystem.arrays import Bytes, Floats, Ints, smoothstep, where
from lsystem.errors import Place
from lsystem.meshing.bitmaps import Bitmap
from lsystem.meshing.mesh import Material, Mesh, packed
from lsystem.planting.paths import HALF_WIDTH
from lsystem.planting.surfaces import MeshSurface

from ..forest.plan import Plan
from ..panda.textures import bundled_bitmap
from ..plants.scenery import scenery_meshes
from ..world.ground import grid_triangles

WATER = "water"
_CELL = 2.0
"""Meters, unless the forest is very small or very large."""
_FEWEST_CELLS, _ENOUGH_CELLS, _MOST_CELLS = 32, 256, 512
"""Along a side. The most is for hills that fewer would miss."""
_TOLERANCE = 0.05
"""Meters by which the ground may miss a foot."""
_OFF_GRID, _BESIDE = (0.137, 0.071), 0.03
"""A collision ray can slip through a vertex or an edge. So none lies at round numbers, or right at a foot."""
_SMALLEST_TILE, _MOST_TILES = 32.0, 16
_TEXTURE_METERS, _ROCK_METERS = 2.5, 10.0
_PATH_EDGE, _PATH_STEP = 0.35, 0.8
"""Meters over which a path fades to each side of its edge, and the longest side of its triangles."""
_LIFT = 0.01
"""Meters between layers, since glTF has no depth offset."""
_WITHERED, _SHADED = np.array([1.0, 0.8, 0.7]), 0.8
"""What the ground's color is multiplied by late in the year, and under crowns."""
_WATER_COLOR = (0.2, 0.33, 0.36)


@dataclass(frozen=True, eq=False)
class Layer:
    name: str
    meshes: list[Mesh]
    is_blended: bool = True


class Terrain:
    """Its `layers` are in the order of drawing. A game's own ground has none, but for water."""

    def __init__(self, plan: Plan, feet: Floats, season: float) -> None:
        self._plan, self._land, self._season = plan, plan.land, season
        self._center = np.add(plan.settings.center, _OFF_GRID)
        beyond = np.abs(feet[:, :2] - self._center).max(initial=plan.planting.radius)  # placed by hand
        self._reach = float(beyond) + max(plan.usual_stature[1], 5)
        self._cells = self._cells_for(feet)
        self._points, self._triangles = self._grid(self._cells)
        self.layers: list[Layer] = []
        if plan.shapes:
            self.layers.append(Layer("terrain", scenery_meshes(plan.shapes), is_blended=False))
        elif not plan.ground:
            self._pin(feet)
            self.layers += self._ground_layers()
        if self._land.water is not None:
            self.layers += self._water(self._land.water)

    def height(self, x: Floats, y: Floats) -> Floats:
        """Of the ground as it is baked. NaN beyond its edge."""
        if self._land.surface or not len(x):
            return self._land.height(x, y)
        return MeshSurface(self._points[self._triangles], Place("terrain"))(x, y)

    def tiles(self, mesh: Mesh) -> list[Ints]:
        """Its triangles, in squares."""
        middles = mesh.positions[mesh.triangles, :2].mean(axis=1)
        side = max(_SMALLEST_TILE, float(np.ptp(mesh.positions[:, :2], axis=0).max()) / _MOST_TILES)
        tile = ((middles - mesh.positions[:, :2].min(axis=0)) // side) @ (1, _MOST_TILES + 1)
        order = tile.argsort(kind="stable")
        return np.split(mesh.triangles[order], where(np.diff(tile[order]) != 0) + 1)

    def _cells_for(self, feet: Floats) -> int:
        """Doubled while the grid would miss over a tenth of the feet."""
        cells = int(np.clip(np.ceil(2 * self._reach / _CELL), _FEWEST_CELLS, _ENOUGH_CELLS))
        sample = feet[:: len(feet) // 1000 + 1]
        while len(feet) and not self._land.surface and 2 * cells <= _MOST_CELLS:
            if np.mean(self._locate(sample, cells)[1] > _TOLERANCE) <= 0.1:
                break
            cells *= 2
        return cells

    def _grid(self, cells: int) -> tuple[Floats, Ints]:
        steps = np.linspace(-self._reach, self._reach, cells + 1)
        x, y = (self._center + np.dstack(np.meshgrid(steps, steps)).reshape(-1, 2)).T
        return np.column_stack([x, y, self._land.height(x, y)]), grid_triangles(cells)

    def _locate(self, feet: Floats, cells: int) -> tuple[Ints, Floats]:
        """The triangle of a grid that each is in, and how far above or below it."""
        side, corner = 2 * self._reach / cells, self._center - self._reach
        cell, (across, up) = (each.T for each in np.divmod((feet[:, :2] - corner) / side, 1))
        is_upper = up > across
        first, middle, last = (
            self._land.height(*(corner[:, None] + (cell + step) * side))
            for step in (0, np.array([~is_upper, is_upper]), 1)
        )
        heights = first + (middle - first) * np.maximum(across, up) + (last - middle) * np.minimum(across, up)
        return 2 * (cell[1] * cells + cell[0]).astype(np.intp) + is_upper, np.abs(heights - feet[:, 2])

    def _pin(self, feet: Floats) -> None:
        """Splits each triangle that misses a foot at all of its feet, one in each round."""
        inside, miss = self._locate(feet, self._cells)
        waiting = np.isin(inside, inside[miss > _TOLERANCE])
        feet, inside = feet[waiting], inside[waiting]
        while len(feet):
            split, first, which = np.unique(inside, return_index=True, return_inverse=True)
            (a, b, c), new = self._triangles[split].T, len(self._points) + np.arange(len(split))
            added = len(self._triangles) + np.arange(2 * len(split)).reshape(2, -1)
            self._points = np.concatenate(
                [self._points, _beside(feet[first], self._points[self._triangles[split]])]
            )
            self._triangles = np.concatenate([self._triangles, np.c_[b, c, new], np.c_[c, a, new]])
            self._triangles[split, 2] = new
            # Each other foot lies between two of the three spokes from the new vertex.
            offset = (feet - self._points[new[which]])[:, :2] @ (1, 1j)
            spokes = (self._points[np.array([a, b, c])[:, which]] - self._points[new[which]])[..., :2] @ (
                1,
                1j,
            )
            behind = (np.angle(offset) - np.angle(spokes)) % (2 * np.pi)
            inside = np.array([split, *added])[behind.argmin(axis=0), which]
            feet, inside = np.delete(feet, first, axis=0), np.delete(inside, first)

    def _ground_layers(self) -> list[Layer]:
        land, paths, water = self._land, self._plan.planting.habitat.paths, self._land.water
        *_, canopy = self._plan.canopy(self._center - self._reach, 2 * self._reach, 512)
        assert canopy
        step, layers = 2 * self._reach / self._cells, list[Layer]()

        def wooded(points: Floats) -> Floats:
            return smoothstep(0.4, 0.8, canopy.at(points[:, :2])[:2].mean(axis=0))

        def lay(name: str, texture: Bitmap | str, points: Floats, triangles: Ints, share: Floats) -> None:
            """The next layer, where its `share` at each point is enough to show."""
            columns, triangles = _part(np.c_[points, share], triangles[share[triangles].max(axis=1) > 0.03])
            if not len(triangles):
                return
            points, bitmap = columns[:, :3], bundled_bitmap(texture) if isinstance(texture, str) else texture
            withered = smoothstep(0.6, 0.9, self._season) * (not layers)
            tint = np.outer(1 + (_WITHERED - 1) * withered, 1 + (_SHADED - 1) * wooded(points))
            uvs = (points[:, :2] - self._center) / (_ROCK_METERS if name == "rock" else _TEXTURE_METERS)
            normals, colors = (
                land.normals(points[:, 0], points[:, 1], step),
                packed(len(points), *tint, columns[:, 3]),
            )
            points[:, 2] += _LIFT * len(layers)
            mesh = _still_mesh(Material(bitmap), points, triangles, normals, uvs, colors)
            layers.append(Layer(name, [mesh], is_blended=bool(layers)))

        grid, (x, y, z) = (self._points, self._triangles), self._points.T
        lay("terrain", land.ground, *grid, np.ones(len(z)))
        if land.litter is not land.ground:
            lay("litter", land.litter, *grid, wooded(self._points))
        if water is not None:
            lay("shore", "ground-path", *grid, 1 - smoothstep(0.1, 0.7, z - water))
        if paths:
            points, triangles = self._near_paths()
            beyond = paths.distance(points[:, 0], points[:, 1]) - HALF_WIDTH
            lay("paths", "ground-path", points, triangles, 1 - smoothstep(-_PATH_EDGE, _PATH_EDGE, beyond))
        lay("rock", "ground-rock", *grid, smoothstep(0.18, 0.29, 1 - land.normals(x, y, step)[:, 2]))
        return layers

    def _near_paths(self) -> tuple[Floats, Ints]:
        """The ground's triangles along the paths, quartered until they can hold a path's edge."""
        corners, small = self._points[self._triangles], []
        while len(corners):
            longest = np.linalg.norm((corners - np.roll(corners, 1, axis=1))[..., :2], axis=2).max(axis=1)
            away = self._plan.planting.habitat.paths.distance(*corners[..., :2].mean(axis=1).T)
            near = away < longest + HALF_WIDTH + _PATH_EDGE
            small.append(corners[near & (longest <= _PATH_STEP)])
            a, b, c = corners[near & (longest > _PATH_STEP)].transpose(1, 0, 2)
            ab, bc, ca = (a + b) / 2, (b + c) / 2, (c + a) / 2
            corners = np.concatenate(
                [np.stack(each, 1) for each in ((a, ab, ca), (ab, b, bc), (ca, bc, c), (ab, bc, ca))]
            )
        points, triangles = np.unique(np.concatenate(small).reshape(-1, 3), axis=0, return_inverse=True)
        return points, triangles.reshape(-1, 3)

    def _water(self, level: float) -> list[Layer]:
        """A level sheet over the ground that lies below it, clearer where it is shallow."""
        depth = np.nan_to_num(level - self._points[:, 2], nan=np.inf)  # as around an island
        columns = np.column_stack([self._points[:, :2], np.full(len(depth), level), depth])
        columns, triangles = _part(columns, self._triangles[depth[self._triangles].max(axis=1) > 0])
        count, points = len(columns), columns[:, :3]
        colors = packed(count, *_WATER_COLOR, 0.55 + 0.4 * smoothstep(0, 2, columns[:, 3]))
        mesh = _still_mesh(
            Material(), points, triangles, np.tile((0, 0, 1), (count, 1)), points[:, :2], colors
        )
        return [Layer(WATER, [mesh])] if count else []


def _beside(feet: Floats, corners: Floats) -> Floats:
    """For (n, 3) feet in (n, 3, 3) triangles: a vertex just aside, whose triangles meet the foot."""
    spokes = (corners - feet[:, None])[..., :2] @ (1, 1j)
    weights = np.abs((np.roll(spokes, 1, axis=1).conj() * np.roll(spokes, 2, axis=1)).imag) + 1e-12
    weights /= weights.sum(axis=1, keepdims=True)  # barycentric
    weights[np.arange(len(feet)), weights.argmax(axis=1)] = 0
    rest = weights.sum(axis=1, keepdims=True)
    on_far_edge, share = np.einsum("nc,ncx->nx", weights / rest, corners), np.minimum(rest / 2, _BESIDE)
    return (feet - share * on_far_edge) / (1 - share)


def _part(points: Floats, triangles: Ints) -> tuple[Floats, Ints]:
    """With only the points that these triangles use."""
    used, corners = np.unique(triangles, return_inverse=True)
    return points[used], corners.reshape(-1, 3)


def _still_mesh(
    material: Material, points: Floats, triangles: Ints, normals: Floats, uvs: Floats, colors: Bytes
) -> Mesh:
    points, normals, uvs = (np.ascontiguousarray(each, np.float32) for each in (points, normals, uvs))
    still = packed(len(points), 0, 0, 0, 0)
    return Mesh(material, points, normals, uvs, colors, points, still, still, triangles.astype(np.uint32))
