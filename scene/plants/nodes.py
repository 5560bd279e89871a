"""Trees as plain Panda3D nodes, which need no shader of ours."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
import panda3d.core as p3d
from pydantic import Field

from lsystem import Tree
from lsystem.arrays import Floats
from lsystem.meshing.mesh import Material, Mesh
from lsystem.settings.values import DEFAULT_SEASON, Season, Settings

from ..panda.geoms import compact_geom
from ..panda.textures import bitmap_texture
from .arguments import check_type, checked
from .plant import LEVELS, MESH_LEVELS, SWITCHES, GrownPlant, Plant

_HORIZON = 1e9

FOLIAGE = "foliage"
"""The name of the Panda3D material on leaves."""

StateMaker = Callable[[Material], p3d.RenderState]


@lru_cache(maxsize=128)
def plain_state(material: Material) -> p3d.RenderState:
    """For the fixed-function pipeline, lit or not, the shader generator and PBR shaders alike."""
    surface = p3d.Material(FOLIAGE if material.foliage else "solid")
    surface.set_roughness(1)  # and no color, which would replace the vertices'
    state = p3d.RenderState.make(p3d.ColorAttrib.make_vertex(), p3d.MaterialAttrib.make(surface))
    if material.bitmap:
        state = state.add_attrib(p3d.TextureAttrib.make(bitmap_texture(material.bitmap, material.cutout)))
    if material.cutout:
        state = state.add_attrib(p3d.TransparencyAttrib.make(p3d.TransparencyAttrib.M_binary))
    if material.two_sided:
        state = state.add_attrib(p3d.CullFaceAttrib.make(p3d.CullFaceAttrib.M_cull_none))
    return state


def meshes_node(
    name: str, meshes: list[Mesh], state_of: StateMaker = plain_state, *, grows: bool = True
) -> p3d.GeomNode:
    """`grows` is for our own scene's shader, which shows growth. `add_wind` needs fewer columns."""
    node = p3d.GeomNode(name)
    for mesh in meshes:
        node.add_geom(compact_geom(mesh, grows), state_of(mesh.material))
    return node


def level_meshes(plant: Plant, level: int, season: float) -> list[Mesh]:
    """For any of the LEVELS, the impostor too."""
    return plant.meshes(level, season) if level < MESH_LEVELS else plant.cards(season)


def _level_node(level: int, meshes: list[Mesh]) -> p3d.GeomNode:
    return meshes_node(f"level-{level}", meshes, grows=False)


def levels_node(
    plant: Plant, season: float, node_of: Callable[[int, list[Mesh]], p3d.GeomNode] = _level_node
) -> p3d.LODNode:
    levels = [level_meshes(plant, level, season) for level in range(LEVELS)]
    measure = plant.measure(season)
    distances = [0, *(measure.size * switch for switch in SWITCHES), _HORIZON]
    node = p3d.LODNode("levels")
    node.set_center(p3d.Point3(*(measure.low + measure.high) / 2))
    for level, meshes in enumerate(levels):
        node.add_switch(distances[level + 1], distances[level])
        node.add_child(node_of(level, meshes))
    return node


def trunk_node(capsules: Floats) -> p3d.CollisionNode:
    """From the rows of `Plant.trunk`. Things bump into it; it bumps into nothing."""
    node = p3d.CollisionNode("trunk")
    node.set_from_collide_mask(p3d.CollideMask.all_off())
    for capsule in np.asarray(capsules).tolist():
        node.add_solid(p3d.CollisionCapsule(*capsule))
    return node


class _NodeOptions(Settings):
    season: Season = Field(ge=0, le=1)
    lod: bool
    collision: bool


@lru_cache(maxsize=64, typed=True)
def _options(season: object, lod: object, collision: object) -> _NodeOptions:
    return checked("tree_node", _NodeOptions, season=season, lod=lod, collision=collision)


def tree_node(
    tree: Tree, *, season: float | str = DEFAULT_SEASON, lod: bool = False, collision: bool = False
) -> p3d.NodePath:
    """The tree at full detail, one Geom a material, its foot at the origin. Needs no ShowBase.

    `season` is from 0 to 1, or a name such as "autumn". `lod` makes it an LODNode of three meshes and an
    impostor, and `collision` adds capsules for the trunk. Raises InputError for anything else.
    """
    check_type("tree_node", tree, Tree, 'grow one with load_species("oak").grow()')
    given = season, lod or False, collision or False
    can_be_cached = all(isinstance(value, str | float | int) for value in given)
    options = (_options if can_be_cached else _options.__wrapped__)(*given)
    plant, name, season = GrownPlant(tree), tree.species.name, options.season
    visible = (
        levels_node(plant, season) if options.lod else meshes_node(name, plant.meshes(0, season), grows=False)
    )
    if not (options.lod or options.collision):
        return p3d.NodePath(visible)
    root = p3d.NodePath(name)
    root.attach_new_node(visible)
    if options.collision:
        root.attach_new_node(trunk_node(plant.trunk()))
    return root
