"""Plants as the nodes and bytes of a .bam."""

from functools import cache
from pathlib import Path

import panda3d.core as p3d

from lsystem.meshing.mesh import Material

from ..panda.linear import make_linear
from ..panda.textures import bitmap_texture
from ..plants.nodes import StateMaker, level_meshes, levels_node, meshes_node, plain_state, trunk_node
from ..plants.plant import Plant
from ..plants.recipe import MAGIC
from .images import share_texture
from .options import Options


def state_maker(options: Options, folder: Path) -> StateMaker:
    """For the materials of one file, which will lie in `folder`."""

    @cache
    def state_of(material: Material) -> p3d.RenderState:
        state = plain_state(material)
        name = share_texture(material, folder) if options.shared_textures else None
        if not (name and material.bitmap):
            return state
        texture = bitmap_texture(material.bitmap, material.cutout).make_copy()
        texture.set_filename(name)  # now only the name is stored
        return state.set_attrib(p3d.TextureAttrib.make(texture))

    return state_of


def plant_parts(plant: Plant, options: Options, state_of: StateMaker) -> list[p3d.PandaNode]:
    parts: list[p3d.PandaNode] = []
    if options.level is None:
        parts.append(levels_node(plant, options.season, state_of))
    else:
        meshes = level_meshes(plant, options.level, options.season)
        parts.append(meshes_node(f"level-{options.level}", meshes, state_of))
    if options.collision:
        parts.append(trunk_node(plant.trunk()))
    return parts


def bam_bytes(name: str, children: list[p3d.PandaNode], tags: dict[str, str], linear: bool) -> bytes:
    """Encoded in memory, since Panda3D's own file writer does not notice a full disk."""
    root = p3d.ModelRoot(name)
    for child in children:
        root.add_child(child)
    for key, value in tags.items():
        root.set_tag(key, value)
    if linear:
        make_linear(root)
    buffer = p3d.DatagramBuffer()
    writer = p3d.BamWriter(buffer)
    writer.set_file_texture_mode(p3d.BamWriter.BTM_unchanged)
    writer.init()
    writer.write_object(root)
    writer.flush()
    return MAGIC + buffer.data
