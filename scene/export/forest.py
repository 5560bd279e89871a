"""A forest's layout as one file, or as a folder with a file for each distinct plant."""

import json
from collections.abc import Callable
from functools import cache
from pathlib import Path

import numpy as np
import panda3d.core as p3d

from lsystem.files import write_whole

from ..forest.solids import THINNEST
from ..panda.geoms import make_geom
from ..plants.nodes import level_meshes
from .bam import Bam, address
from .glb import Glb, y_up
from .layout import Copy, Layout
from .options import format_of
from .terrain import WATER, Layer, Terrain
from .tree import write_plant

_STAND = 40.0
"""Meters across a group of plants that culling and collisions can pass over at once."""
_REGION_LEVELS = 3
_UNDERGROWTH_RANGE = 110.0
"""Meters from the camera within which a stand shows its undergrowth."""
_GROUND_ORDER = 1000
"""In the background bin, which is drawn first and in order: after a game's sky box."""


def write_forest(layout: Layout, path: Path) -> None:
    if layout.options.split:
        _write_split(layout, path)
    else:
        _write_file(layout, path, with_plants=True)


def _write_split(layout: Layout, folder: Path) -> None:
    """trees.json comes last, so that every file which it names is there."""
    ending = layout.options.format or "bam"
    files = [f"{name}.{ending}" for name in layout.names]
    for file, plant in zip(files, layout.plants(), strict=True):
        write_plant(plant, folder / file, layout.options)
    if layout.terrain.layers:
        _write_file(layout, folder / f"terrain.{ending}", with_plants=False)

    def row(copy: Copy) -> dict[str, object]:
        return {
            "file": files[copy.plant],
            "position": copy.foot,
            "heading": copy.heading,
            "scale": copy.scale,
        }

    def write(name: str, rows: list[dict[str, object]]) -> None:
        write_whole(folder / name, ("[\n" + ",\n".join(map(json.dumps, rows)) + "\n]\n").encode())

    if layout.undergrowth or (folder / "undergrowth.json").exists():
        write("undergrowth.json", [row(copy) | {"rotation": copy.rotation} for copy in layout.undergrowth])
    write("trees.json", [row(copy) for copy in layout.trees])


def _write_file(layout: Layout, path: Path, with_plants: bool) -> None:
    if format_of(path) == "glb":
        glb = Glb(layout.options, path.parent)
        nodes = [
            glb.add_node(layer.name, mesh=glb.add_mesh(layer.name, layer.meshes, layer.is_blended))
            for layer in layout.terrain.layers
        ]
        nodes += _glb_plants(layout, glb) if with_plants else []
        write_whole(path, glb.encoded(glb.add_node(layout.name, children=nodes or None, extras=layout.tags)))
    else:
        bam = Bam(path, layout.options)
        parts = [_layer_node(layout.terrain, layer, bam) for layer in layout.terrain.layers]
        bam.write(layout.name, parts + (_bam_plants(layout, bam) if with_plants else []), layout.tags)


def _glb_plants(layout: Layout, glb: Glb) -> list[int]:
    level, season = layout.options.level or 0, layout.options.season
    meshes = [
        glb.add_mesh(name, level_meshes(plant, level, season))
        for name, plant in zip(layout.names, layout.plants(), strict=True)
    ]
    return [
        glb.add_node(
            layout.names[copy.plant],
            mesh=meshes[copy.plant],
            translation=y_up(np.array(copy.foot)).tolist(),
            rotation=[*y_up(np.array(copy.rotation[1:])).tolist(), copy.rotation[0]],
            scale=[copy.scale] * 3,
        )
        for copy in layout.trees + layout.undergrowth
    ]


def _bam_plants(layout: Layout, bam: Bam) -> list[p3d.PandaNode]:
    visible, trunks = [], []
    for plant in layout.plants():
        visible.append(bam.plant_node(plant))
        trunks.append(plant.trunk())

    @cache
    def tree_parts(plant: int) -> list[p3d.PandaNode]:
        return [visible[plant], *bam.solid_parts(trunks[plant])]

    @cache
    def undergrowth_parts(plant: int) -> list[p3d.PandaNode]:
        stout = trunks[plant][trunks[plant][:, 6] >= THINNEST]
        return [visible[plant], *(bam.solid_parts(stout, "obstacle") if len(stout) else [])]

    # Panda3D writes the parents of a shared node in the order of their addresses. For the same bytes in
    # every run, they are used in that order.
    blanks = [p3d.PandaNode("") for _ in layout.trees + layout.undergrowth]
    unused = iter(sorted(blanks, key=address))

    def placed(copy: Copy, parts_of: Callable[[int], list[p3d.PandaNode]]) -> p3d.PandaNode:
        node = next(unused)
        node.name = layout.names[copy.plant]
        pose = p3d.Vec3(*copy.foot), p3d.Quat(*copy.rotation), p3d.Vec3(copy.scale)
        node.set_transform(p3d.TransformState.make_pos_quat_scale(*pose))
        for part in parts_of(copy.plant):
            node.add_child(part)
        return node

    nodes = [_grouped("trees", [placed(copy, tree_parts) for copy in layout.trees])]
    if layout.undergrowth:
        nodes.append(
            _grouped("undergrowth", [placed(copy, undergrowth_parts) for copy in layout.undergrowth])
        )
        for patch in nodes[-1].find_all_matches("**/stand"):
            _hide_when_far(patch)
    return [each.node() for each in nodes]


def _grouped(name: str, plants: list[p3d.PandaNode]) -> p3d.NodePath:
    root = p3d.NodePath(name)

    @cache
    def group(level: int, column: int, row: int) -> p3d.NodePath:
        """Nested, since Panda3D writes a node in time that grows with its children times all below it."""
        parent = root if level == _REGION_LEVELS else group(level + 1, column // 4, row // 4)
        return parent.attach_new_node("region" if level else "stand")

    for plant in plants:
        x, y, _ = plant.get_transform().get_pos()
        group(0, int(x // _STAND), int(y // _STAND)).node().add_child(plant)
    return root


def _hide_when_far(stand: p3d.NodePath) -> None:
    switch = p3d.LODNode("near")
    switch.add_switch(_UNDERGROWTH_RANGE, 0)
    switch.set_center(p3d.Point3(*np.array([each.get_pos() for each in stand.children]).mean(axis=0)))
    stand.name = "patch"
    stand.reparent_to(stand.get_parent().attach_new_node(switch))


def _layer_node(terrain: Terrain, layer: Layer, bam: Bam) -> p3d.PandaNode:
    """In tiles, so that a collision tests only the triangles nearby. The visible ground is the solid one."""
    root = p3d.PandaNode(layer.name)
    solid = bam.options.collision and not layer.is_blended
    for mesh in layer.meshes:
        state, colors = bam.state(mesh.material), bam.colors(mesh.colors)
        if layer.is_blended:
            state = state.add_attrib(p3d.TransparencyAttrib.make(p3d.TransparencyAttrib.M_alpha))
            state = state.add_attrib(p3d.DepthWriteAttrib.make(p3d.DepthWriteAttrib.M_off))
        if layer.name != WATER and not mesh.material.cutout:
            order = terrain.layers.index(layer)
            state = state.add_attrib(p3d.CullBinAttrib.make("background", _GROUND_ORDER + order))
            state = state.add_attrib(p3d.DepthOffsetAttrib.make(1)) if order else state
        for triangles in terrain.tiles(mesh):
            own, corners = np.unique(triangles, return_inverse=True)
            columns = {
                "vertex": mesh.positions,
                "normal": mesh.normals,
                "texcoord": mesh.uvs,
                "color": colors,
            }
            tile = p3d.GeomNode("ground" if not layer.is_blended else "tile")
            tile.add_geom(make_geom(corners, **{name: rows[own] for name, rows in columns.items()}), state)
            if solid or layer.is_blended:
                tile.set_into_collide_mask(p3d.CollideMask.all_on() if solid else p3d.CollideMask.all_off())
            root.add_child(tile)
    return root
