"""Trees as plain Panda3D nodes, which need no shader of ours."""

from collections.abc import Callable
from functools import lru_cache, partial

import numpy as np
import panda3d.core as p3d

from lsystem import Tree
from lsystem.arrays import Floats
from lsystem.meshing.cards import impostor_meshes
from lsystem.meshing.mesh import Material, Mesh, bounds
from lsystem.meshing.outline import covered_area, fitted
from lsystem.settings.values import DEFAULT_SEASON

from ..panda.geoms import mesh_geom
from ..panda.textures import bitmap_texture
from .plant import MESH_LEVELS, GrownPlant, Plant

LEVELS = MESH_LEVELS + 1
"""The last is the impostor."""
SWITCHES = (2.5, 5.5, 12.0)
"""How far away each level gives way to the next, in sizes of the tree."""
_SMALLEST = 2.0
"""Meters. Smaller plants keep their detail as far as one of this size."""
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


def meshes_node(name: str, meshes: list[Mesh], state_of: StateMaker = plain_state) -> p3d.GeomNode:
    node = p3d.GeomNode(name)
    for mesh in meshes:
        node.add_geom(mesh_geom(mesh), state_of(mesh.material))
    return node


def level_meshes(plant: Plant, level: int, season: float) -> list[Mesh]:
    full = plant.meshes(0, season)
    return _coarser(plant, level, season, full, covered_area(full)) if level else full


def _coarser(plant: Plant, level: int, season: float, full: list[Mesh], area: float) -> list[Mesh]:
    if level < MESH_LEVELS:
        return fitted(partial(plant.meshes, level, season), area)
    return impostor_meshes(full, area)


def levels_node(plant: Plant, season: float, state_of: StateMaker = plain_state) -> p3d.LODNode:
    full = plant.meshes(0, season)
    area = covered_area(full)
    levels = [full, *(_coarser(plant, level, season, full, area) for level in range(1, LEVELS))]
    low, high = bounds(full)
    size = max(float((high - low).max()), _SMALLEST)
    distances = [0, *(size * switch for switch in SWITCHES), _HORIZON]
    node = p3d.LODNode("levels")
    node.set_center(p3d.Point3(*(low + high) / 2))
    for level, meshes in enumerate(levels):
        node.add_switch(distances[level + 1], distances[level])
        node.add_child(meshes_node(f"level-{level}", meshes, state_of))
    return node


def trunk_node(capsules: Floats) -> p3d.CollisionNode:
    """From the rows of `Plant.trunk`. Things bump into it; it bumps into nothing."""
    node = p3d.CollisionNode("trunk")
    node.set_from_collide_mask(p3d.CollideMask.all_off())
    for capsule in np.asarray(capsules).tolist():
        node.add_solid(p3d.CollisionCapsule(*capsule))
    return node


def tree_node(
    tree: Tree, *, season: float = DEFAULT_SEASON, lod: bool = False, collision: bool = False
) -> p3d.NodePath:
    """The tree at full detail, one Geom a material, its foot at the origin. Needs no ShowBase.

    `lod` makes it an LODNode of three meshes and an impostor, and `collision` adds capsules for the trunk.
    """
    plant, name = GrownPlant(tree), tree.species.name
    if not (lod or collision):
        return p3d.NodePath(meshes_node(name, plant.meshes(0, season)))
    root = p3d.NodePath(name)
    root.attach_new_node(levels_node(plant, season) if lod else meshes_node(name, plant.meshes(0, season)))
    if collision:
        root.attach_new_node(trunk_node(plant.trunk()))
    return root
