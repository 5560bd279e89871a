"""Meshes as the nodes of a .bam."""

import warnings
import zlib
from collections import deque
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import panda3d.core as p3d

from lsystem.arrays import Bytes, Floats
from lsystem.errors import InputWarning, Place
from lsystem.files import write_whole
from lsystem.meshing.bitmaps import Bitmap
from lsystem.meshing.mesh import Material, Mesh
from lsystem.meshing.tangents import tangent_frames

from ..panda.geoms import mesh_geom
from ..panda.linear import linear_colors
from ..panda.textures import new_bitmap_texture
from ..plants.nodes import level_meshes, levels_node, plain_state, trunk_node
from ..plants.plant import Plant
from ..plants.recipe import MAGIC
from .images import normal_map_of, share, sized
from .options import Options, format_of

_LARGE_TEXTURE = 2048
_MOST_TRIES = 200_000
_LARGEST_SPARE = 20_000_000
_spare_buffers: deque[p3d.StringStream] = deque(maxlen=1)
"""Growing a new buffer takes as long as filling it, so a batch uses one again."""


class Bam:
    """Makes the parts of one file, which will lie at `path`, and then writes it."""

    def __init__(self, path: Path, options: Options) -> None:
        self._path, self.options = path, options
        self._textures: dict[tuple[Bitmap, bool], p3d.Texture] = {}

    def plant_node(self, plant: Plant) -> p3d.PandaNode:
        """Its levels of detail, or the one that was asked for."""
        level, season = self.options.only_level, self.options.season
        if level is None:
            return levels_node(plant, season, self._level_node)
        return self._level_node(level, level_meshes(plant, level, season))

    def solid_parts(self, capsules: Floats, name: str = "trunk") -> list[p3d.PandaNode]:
        node = trunk_node(capsules)
        node.name = name
        return [node] if self.options.collision else []

    def _level_node(self, level: int, meshes: list[Mesh]) -> p3d.GeomNode:
        """Only the nearest level has normal maps: the others are too far away to show them."""
        node = p3d.GeomNode(f"level-{level}")
        for mesh in meshes:
            normal_map = normal_map_of(mesh.material) if level == (self.options.only_level or 0) else None
            frames = (
                dict(zip(("tangent", "binormal"), tangent_frames(mesh), strict=True)) if normal_map else {}
            )
            geom = mesh_geom(replace(mesh, colors=self.colors(mesh.colors)), **frames)
            node.add_geom(geom, self.state(mesh.material, normal_map))
        return node

    def colors(self, srgb: Bytes) -> Bytes:
        return linear_colors(srgb) if self.options.linear else srgb

    def state(self, material: Material, normal_map: Bitmap | None = None) -> p3d.RenderState:
        state = plain_state(replace(material, bitmap=None))
        if not material.bitmap:
            return state
        attrib = p3d.TextureAttrib.make(self._texture(material.bitmap, material.cutout, self.options.linear))
        if normal_map:
            attrib = attrib.add_on_stage(_normal_stage(), self._texture(normal_map, False, False))
        return state.add_attrib(attrib)

    def _texture(self, bitmap: Bitmap, cutout: bool, srgb: bool) -> p3d.Texture:
        if (bitmap, cutout) not in self._textures:
            fitted, name = sized(bitmap, self.options), None
            if self.options.shared_textures:
                name = share(fitted, "half" if cutout else "none", self._path.parent)
            elif not self.options.texture_size and max(bitmap.pixels.shape) > _LARGE_TEXTURE:
                doubt = f"the texture {bitmap.name} alone adds {bitmap.pixels.nbytes / 1e6:.0f} MB or so"
                advice = "use --texture-size 1024, or --shared-textures"
                warnings.warn(InputWarning(Place(str(self._path)), f"{doubt}; {advice}"), stacklevel=2)
            self._textures[bitmap, cutout] = _baked_texture(fitted, cutout, srgb, name)
        return self._textures[bitmap, cutout]

    def write(self, name: str, children: list[p3d.PandaNode], tags: dict[str, str]) -> None:
        """Encoded in memory, since Panda3D's own file writer does not notice a full disk."""
        root = p3d.ModelRoot(name)
        for child in children:
            root.add_child(child)
        for key, value in tags.items():
            root.set_tag(key, value)
        try:
            buffer = _spare_buffers.pop()
        except IndexError:  # the first bake, or another thread has it
            buffer = p3d.StringStream()
        sink = p3d.DatagramOutputFile()
        sink.open(buffer)
        sink.write_header(MAGIC)
        writer = p3d.BamWriter(sink)
        writer.init()
        writer.set_file_texture_mode(p3d.BamWriter.BTM_unchanged)  # after init, which resets it
        writer.write_object(root)
        writer.flush()
        data = buffer.data
        if len(data) < _LARGEST_SPARE:
            buffer.clear_data()
            _spare_buffers.append(buffer)
        write_whole(self._path, zlib.compress(data) if format_of(self._path) == "bam.pz" else data)


def address(thing: Any) -> int:
    """Of the C++ object behind one of Panda3D's."""
    return int(thing.this)


@cache
def _normal_stage() -> p3d.TextureStage:
    """Panda3D writes stages in the order of their addresses, so for the same bytes this must be last."""
    tried = [p3d.TextureStage("normal")]
    while address(tried[-1]) < address(p3d.TextureStage.get_default()) and len(tried) < _MOST_TRIES:
        tried.append(p3d.TextureStage("normal"))
    stage = tried[-1]
    stage.mode, stage.sort = p3d.TextureStage.M_normal, 1  # the fixed-function pipeline passes over it
    return stage


@lru_cache(maxsize=32)
def _baked_texture(bitmap: Bitmap, cutout: bool, srgb: bool, filename: str | None) -> p3d.Texture:
    """Not the one that a scene draws with, which a renderer may have changed."""
    texture = new_bitmap_texture(bitmap, cutout)
    if srgb:  # OpenGL then converts it to linear
        texture.format = p3d.Texture.F_srgb_alpha if cutout else p3d.Texture.F_srgb
    if filename:  # which is then stored in place of the pixels
        texture.set_filename(filename)
    return texture
