"""Shrubs, saplings, deadwood and rocks, batched: one Geom for each material of a tile."""

from functools import lru_cache

import numpy as np
import panda3d.core as p3d

from lsystem.arrays import select
from lsystem.meshing.mesh import Material, Mesh, by_material
from lsystem.planting.planting import Cell
from lsystem.planting.undergrowth import TILE

from ..panda.geoms import fix_bounds, mesh_geom
from ..world.environment import Environment
from ..world.materials import in_order
from ..world.passes import ROLE
from ..world.streaming import View
from ..world.tiles import Tiles
from .cache import PlantCache
from .plan import Plan

_FULL_REACH_SIZE = 2.0
"""Meters. A plant of this size is seen as far as any; a smaller one is gone sooner."""


class UndergrowthTiles(Tiles):
    def __init__(self, environment: Environment, plan: Plan, cache: PlantCache, season: float) -> None:
        root = environment.casters.attach_new_node("undergrowth")
        root.set_tag(ROLE, "batched")
        root.set_attrib(in_order("undergrowth"))
        super().__init__(environment.streamer, root, TILE)
        self._environment, self._plan, self._cache = environment, plan, cache
        self.season = season
        self._meshes = lru_cache(maxsize=160)(self._mesh)

    def reaches(self, view: View) -> list[float]:
        above = np.nan_to_num(view.eye[2] - float(self._plan.land.height(*view.eye[:2])))
        reaches = np.array(self._environment.quality.undergrowth_reaches) * bool(self._plan.undergrowth)
        return np.sqrt(np.maximum(reaches**2 - max(above - 4, 0) ** 2, 0)).tolist()

    def build(self, cell: Cell, level: int) -> p3d.GeomNode | None:
        undergrowth, reaches = self._plan.undergrowth, self._environment.quality.undergrowth_reaches
        plants = undergrowth.tile(cell)
        radius, height = undergrowth.statures[plants.variant].T * plants.size
        size = np.maximum(2 * radius, height)
        reach = np.sqrt(size / _FULL_REACH_SIZE).clip(0.35, 1)
        seen = reach * reaches[-1] > (0, *reaches)[level]
        plants, size, reach = select(plants, seen), size[seen, None], reach[seen]
        groups: dict[Material, list[tuple[Mesh, int]]] = {}
        for row, variant in enumerate(plants.variant.tolist()):
            for mesh in self._meshes(variant, level, self.season):
                groups.setdefault(mesh.material, []).append((mesh, row))
        if not groups:
            return None
        feet = plants.foot - (cell[0] * TILE, cell[1] * TILE, 0)
        columns = {
            "stand": np.column_stack([feet, plants.turn]).astype(np.float32),
            "pose": np.column_stack([plants.size, plants.slope]).astype(np.float32),
            "tree": np.column_stack([plants.tint, reach]).astype(np.float32),
        }
        node = p3d.GeomNode("tile")
        for material, group in groups.items():
            rows, counts = [row for _, row in group], [len(mesh.positions) for mesh, _ in group]
            more = {name: column[rows].repeat(counts, axis=0) for name, column in columns.items()}
            [joined] = by_material(mesh for mesh, _ in group)
            node.add_geom(mesh_geom(joined, **more), self._environment.materials.plant(material, "BATCHED"))
        fix_bounds(node, (feet - 1.3 * size).min(axis=0), (feet + 1.5 * size).max(axis=0))
        return node

    def _mesh(self, variant: int, level: int, season: float) -> list[Mesh]:
        return self._cache.plant(self._plan.undergrowth.variants[variant]).meshes(level, season)
