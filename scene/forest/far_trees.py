"""Far trees as impostors: three crossed cards each, with one atlas, and one Geom for each tile."""

import math
from bisect import bisect_left
from collections.abc import Iterable
from typing import cast

import numpy as np
import panda3d.core as p3d

from lsystem.arrays import Floats, select
from lsystem.meshing.impostor import VIEWS, Impostor
from lsystem.planting.planting import Cell

from ..panda.geoms import fix_bounds, make_geom, quad_triangles
from ..panda.textures import blank_texture
from ..world.environment import Environment
from ..world.materials import in_order
from ..world.passes import ROLE
from ..world.streaming import View
from ..world.tiles import Tiles
from .cache import PlantCache
from .plan import Plan

FELLED = 2.0
"""The fade of a tree that shows nowhere, not even in water."""
_TILES_IN_SIGHT = 6
"""At most, from the camera to the end of sight. Each is a draw call."""
_ATLAS_SIDE = 4096
_CORNERS = 4 * len(VIEWS)
_FADE = "level_fade"


class Atlas:
    """The pictures of every shared variant in one season."""

    def __init__(self, variants: int, largest_tile: int, season: float) -> None:
        self.season, self.missing = season, list(range(variants))
        self._columns = max(int(np.ceil(np.sqrt(variants * len(VIEWS)))), 1)
        self.tile = max(min(largest_tile, _ATLAS_SIDE // self._columns // 16 * 16), 16)
        side = self._columns * self.tile
        self.colors, self.light = blank_texture("far", side), blank_texture("lit", side)
        self.corners = np.zeros((variants, _CORNERS, 3), np.float32)
        row, column = np.divmod(np.arange(variants * len(VIEWS)), self._columns)
        square = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
        uvs = (np.column_stack([column, row])[:, None] + square) / self._columns
        self.uvs = uvs.reshape(variants, _CORNERS, 2).astype(np.float32)

    def put(self, variant: int, impostor: Impostor) -> None:
        self.corners[variant] = impostor.corners.reshape(-1, 3)
        for texture, views in ((self.colors, impostor.colors), (self.light, impostor.light)):
            tiles = np.asarray(memoryview(texture.modify_ram_image()))  # type: ignore[arg-type]
            tiles = tiles.reshape(self._columns, self.tile, self._columns, self.tile, 4)
            for index, view in enumerate(views, variant * len(VIEWS)):
                tiles[index // self._columns, :, index % self._columns] = view[..., [2, 1, 0, 3]]


class FarTrees(Tiles):
    """Every tree has its cards here. Those of a tree that is a mesh are faded out."""

    def __init__(self, environment: Environment, plan: Plan, cache: PlantCache, season: float) -> None:
        root, side = environment.casters.attach_new_node("impostors"), plan.planting.side
        self.reach = environment.quality.view_distance
        side *= math.ceil(self.reach / _TILES_IN_SIGHT / side)
        super().__init__(environment.streamer, root, side)
        root.set_tag(ROLE, "impostor")
        root.set_attrib(in_order("impostors"))
        self._environment, self._plan, self._cache = environment, plan, cache
        self.season = season
        self._atlas: Atlas | None = None
        self._painting: Atlas | None = None
        self._fades: dict[Cell, dict[int, float]] = {}
        """By tile and id, those that are not 0. For the game's thread."""

    def reaches(self, view: View) -> list[float]:
        return [self.reach]

    def step(self, view: View) -> int:
        variants = self._plan.planting.variants
        if self._painting is None and (self._atlas is None or self._atlas.season != self.season):
            self._painting = Atlas(len(variants), self._environment.quality.impostor_size, self.season)
        if (atlas := self._painting) is None:
            return super().step(view)
        if atlas.missing:
            variant = atlas.missing.pop()
            atlas.put(variant, self._cache.plant(variants[variant]).impostor(atlas.season, atlas.tile))
        else:
            self._atlas, self._painting = atlas, None
            self.invalidate()
            super().step(view)
        return len(atlas.missing) + 1

    def build(self, cell: Cell, level: int) -> p3d.GeomNode | None:
        assert self._atlas
        atlas, corner = self._atlas, np.array(cell) * self.side
        trees = self._plan.planting.in_box(corner, corner + self.side * (1 - 1e-9))
        trees = select(trees, (trees.foot[:, :2] // self.side == cell).all(axis=1))
        if not len(trees):
            return None
        trees, count = select(trees, trees.id.argsort()), len(trees)
        feet = trees.foot - (*corner, 0)
        corners = atlas.corners[trees.variant] * self._plan.shared_sizes(trees)[:, None, None]
        flat = (corners[..., 0] + 1j * corners[..., 1]) * np.exp(1j * trees.turn[:, None])
        points = (np.dstack([flat.real, flat.imag, corners[..., 2]]) + feet[:, None]).reshape(-1, 3)
        pose = np.empty((count, _CORNERS, 3), np.float32)
        pose[..., 0], pose[..., 2] = trees.turn[:, None], np.arange(_CORNERS) // 4
        pose[..., 1] = np.maximum(corners[..., 2].max(axis=1, keepdims=True), 1e-3)
        color = np.column_stack([trees.tint * 255, np.full(count, 255)]).astype(np.uint8)
        geom = make_geom(
            quad_triangles(count * len(VIEWS)),
            vertex=points.astype(np.float32),
            texcoord=atlas.uvs[trees.variant].reshape(-1, 2),
            color=color.repeat(_CORNERS, axis=0),
            foot=feet.astype(np.float32).repeat(_CORNERS, axis=0),
            pose=pose.reshape(-1, 3),
            **{_FADE: np.zeros((len(points), 1), np.float32)},
        )
        # Each tile has its atlas, so one of the last season stays right until it is replaced.
        materials, node = self._environment.materials, p3d.GeomNode("tile")
        textures = {"colors": atlas.colors, "lighting": atlas.light}
        node.add_geom(
            geom,
            materials.state(materials.shader("impostor", taps=0), textures, cutout=True, two_sided=True),
        )
        node.set_python_tag("ids", trees.id.tolist())
        sway = 0.2 * pose[..., 1].max()
        fix_bounds(node, points.min(axis=0) - sway, points.max(axis=0) + sway)
        return node

    def attached(self, cell: Cell, node: p3d.NodePath) -> None:
        self._write(cell, self._fades.get(cell, {}))

    def set_fades(self, fades: Iterable[tuple[int, Floats, float]]) -> None:
        """For each id and foot: 0 shows the tree's cards whole, and 1 or -1 not at all."""
        changed: dict[Cell, dict[int, float]] = {}
        for tree, foot, fade in fades:
            changed.setdefault((int(foot[0] // self.side), int(foot[1] // self.side)), {})[tree] = fade
        for cell, own in changed.items():
            self._write(cell, own)
            kept = {tree: fade for tree, fade in (self._fades.pop(cell, {}) | own).items() if fade}
            if kept:
                self._fades[cell] = kept

    def _write(self, cell: Cell, fades: dict[int, float]) -> None:
        if fades and cell in self.nodes:
            node = cast(p3d.GeomNode, self.nodes[cell].node())
            ids = cast(list[int], node.get_python_tag("ids"))
            vertices = node.modify_geom(0).modify_vertex_data()
            array = vertices.modify_array(vertices.get_format().get_array_with(_FADE))
            rows = np.asarray(memoryview(array).cast("B").cast("f")).reshape(-1, _CORNERS)  # type: ignore[arg-type]
            for (
                tree,
                fade,
            ) in fades.items():  # NumPy's own search would hand the interpreter to the other thread
                rows[bisect_left(ids, tree)] = fade
