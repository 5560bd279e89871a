"""A whole forest as one file: its ground, each distinct tree once, and where the copies stand."""

from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

import numpy as np
import panda3d.core as p3d

from lsystem.arrays import Floats
from lsystem.files import write_whole
from lsystem.meshing.mesh import Material

from ..forest.forest import Forest
from ..plants.nodes import level_meshes
from ..plants.plant import Plant
from ..plants.recipe import FOREST_TAG, FORMAT, FORMAT_TAG
from .bam import bam_bytes, plant_parts, state_maker
from .glb import Glb, y_up
from .options import Options, is_glb
from .terrain import Terrain

_LIGHTER = {"unique": 32, "variants": 4}
"""In place of the scene's defaults, since every distinct tree adds megabytes to the file."""
ENDLESS = "bake a part of it, with a number of `trees`"
_STAND = 40.0
"""Meters across a group of trees that culling and collisions can pass over at once."""
_REGION_LEVELS = 3


def lightened(forest: Forest) -> Forest:
    """The same species in the same places, but few distinct trees, unless the forest asks for more."""
    if _LIGHTER.keys() & forest.settings.model_fields_set:
        return forest
    overrides = [f"{key}={value}" for key, value in _LIGHTER.items()]
    return forest.with_overrides(overrides)


def write_forest(forest: Forest, path: Path, options: Options, on_grown: Callable[[], object]) -> None:
    """`on_grown` is called once for each of the distinct plants."""
    encode = _as_glb if is_glb(path) else _as_bam
    write_whole(path, encode(_Wood(forest, options.season, on_grown), options, path.parent))


class _Wood:
    def __init__(self, forest: Forest, season: float, on_grown: Callable[[], object]) -> None:
        self.forest, self._season, self._on_grown = forest, season, on_grown
        self._variants, self._plants = forest.plan.layout(ENDLESS)
        self.names = [f"{forest.sources[each.species].name}-{each.seed}" for each in self._variants]
        self.tags = {FORMAT_TAG: str(FORMAT), FOREST_TAG: forest.name}

    def plants(self) -> Iterator[Plant]:
        for species, seed, site in self._variants:
            yield from self.forest.sources[species].plants([seed], [site])
            self._on_grown()

    def trees(self) -> Iterator[tuple[int, Floats, float, float]]:
        """The variant, foot, turn in radians and size of each."""
        plants = self._plants
        return zip(
            plants.variant.tolist(), plants.foot, plants.turn.tolist(), plants.size.tolist(), strict=True
        )

    def terrain(self) -> Terrain:
        plan = self.forest.plan
        center, reach = np.array(plan.settings.center), plan.planting.radius + max(plan.usual_stature[1], 5)
        *_, canopy = plan.canopy(center - reach, 2 * reach, 512)
        assert canopy
        return Terrain.of(plan.land, center, reach, canopy, self._season)


def _as_bam(wood: _Wood, options: Options, folder: Path) -> bytes:
    state_of = state_maker(options, folder)
    parts = [plant_parts(plant, options, state_of) for plant in wood.plants()]
    trees = p3d.NodePath("trees")

    @cache
    def group(level: int, column: int, row: int) -> p3d.NodePath:
        """Nested, since Panda3D writes a node in time that grows with its children times all below it."""
        parent = trees if level == _REGION_LEVELS else group(level + 1, column // 4, row // 4)
        return parent.attach_new_node("region" if level else "stand")

    for variant, foot, turn, size in wood.trees():
        tree = group(0, *map(int, foot[:2] // _STAND)).attach_new_node(wood.names[variant])
        tree.set_pos_hpr_scale(tuple(foot), (float(np.degrees(turn)), 0, 0), (size, size, size))
        for part in parts[variant]:
            tree.node().add_child(part)
    ground = wood.terrain().node(state_of(Material(wood.forest.plan.land.ground)), options.collision)
    return bam_bytes(wood.forest.name, [ground, trees.node()], wood.tags, options.linear)


def _as_glb(wood: _Wood, options: Options, folder: Path) -> bytes:
    glb = Glb(folder if options.shared_textures else None)
    meshes = [
        glb.add_mesh(name, level_meshes(plant, options.level or 0, options.season))
        for name, plant in zip(wood.names, wood.plants(), strict=True)
    ]
    children = [glb.add_node("terrain", mesh=glb.add_mesh("terrain", [wood.terrain().mesh]))]
    children += [
        glb.add_node(
            wood.names[variant],
            mesh=meshes[variant],
            translation=y_up(foot).tolist(),
            rotation=[0, np.sin(turn / 2), 0, np.cos(turn / 2)],
            scale=[size] * 3,
        )
        for variant, foot, turn, size in wood.trees()
    ]
    return glb.encoded(glb.add_node(wood.forest.name, children=children, extras=wood.tags))
