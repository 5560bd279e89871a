"""Models from any file that we read. Panda3D reads its own .egg and .bam."""

import re
from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path, PureWindowsPath

import numpy as np
import panda3d.core as p3d

from lsystem.arrays import Bytes, Floats
from lsystem.errors import Place
from lsystem.limits import TEXTURE_SIDE
from lsystem.meshing.models import READERS, Model, read_model
from lsystem.meshing.models.model_file import LazyImage, ModelFile
from lsystem.meshing.models.surfaces import Y_UP, Paint, Surface

from .geoms import geom_paths, read_column, read_triangles
from .textures import texture_pixels, texture_wraps

_PANDA_TEXTURES = (".txo", ".pz", ".gz", ".ktx")
"""Which Panda3D reads and Pillow does not."""
_IMAGE_ENDING = re.compile(rb"\.(?:png|jpe?g|tga|bmp|tiff?|rgba?|dds|txo(?:\.pz)?)", re.IGNORECASE)


def load_model(path: Path, place: Place) -> Model:
    """One shape for each texture, Z up. The same Model until its file, or one that it names, changes."""
    return read_model(path, place, {**READERS, ".egg": _read_egg, ".bam": _read_bam})


def read_scene(path: Path) -> p3d.NodePath:
    """A model file's scene graph as a game would load it, but past the cache of models."""
    file = ModelFile(path)
    options = p3d.LoaderOptions(p3d.LoaderOptions.LF_no_cache)
    options.auto_texture_scale = p3d.ATS_none
    node = p3d.Loader.get_global_ptr().load_sync(_filename(path), options)
    if not node:
        raise file.damaged()
    root = p3d.NodePath("model")
    model = root.attach_new_node(node)
    if file.suffix == ".obj":
        model.set_mat(model.get_mat() * p3d.Mat4(*Y_UP.ravel()))
    return root


def is_whole_bam(data: bytes) -> bool:
    """Whether the lengths of its records add up. Panda3D trusts them, so ask before it reads a file."""
    end = 6
    while end < len(data) and (length := int.from_bytes(data[end : end + 4], "little")):
        end += 4 + length
    return end == len(data)


def _filename(path: Path) -> p3d.Filename:
    return p3d.Filename.from_os_specific(str(path.resolve()))


def _read_egg(file: ModelFile) -> list[Surface]:
    from panda3d import egg  # seldom needed

    data = egg.EggData()
    data.egg_filename = _filename(file.path)
    if not (
        data.read(p3d.StringStream(file.contents()))
        and data.load_externals(p3d.DSearchPath(data.egg_filename.get_dirname()))
    ):
        raise file.damaged()
    data.set_coordinate_system(p3d.CS_zup_right)
    textures = egg.EggTextureCollection()
    textures.find_used_textures(data)
    for texture in textures:
        texture.set_filename(_located(file, texture.get_filename()))
        texture.set_fullpath(texture.get_filename())
        if texture.has_alpha_filename():
            texture.set_alpha_filename(_located(file, texture.get_alpha_filename()))
            texture.set_alpha_fullpath(texture.get_alpha_filename())
    node = egg.load_egg_data(data, p3d.CS_zup_right)
    if not node:
        raise file.damaged()
    root = p3d.NodePath("model")
    root.attach_new_node(node)
    return list(_surfaces(file, root))


def _located(file: ModelFile, name: p3d.Filename) -> p3d.Filename:
    """Beside the model, or else on the game's model path. Panda3D would drop a missing texture in silence."""
    if path := file.find(name.get_fullpath()):
        return _filename(path)
    found = p3d.Filename(name)
    if not p3d.VirtualFileSystem.get_global_ptr().resolve_filename(found, p3d.get_model_path().value):
        file.image(name.get_fullpath())
    return found


def _read_bam(file: ModelFile) -> list[Surface]:
    if not is_whole_bam(data := file.contents()):
        raise file.damaged()
    root = read_scene(file.path)
    known = {each.name for each in (*root.find_all_matches("**"), *root.find_all_materials())}
    for texture in root.find_all_textures():
        known |= {
            texture.name,
            texture.get_filename().get_basename(),
            texture.get_alpha_filename().get_basename(),
        }
    for name in _image_names(data):
        if PureWindowsPath(name).name not in known:
            file.find(name)  # so that the model is read again once it is there
            file.doubt(f"needs the texture {name}, which is missing; put it at that path from the model")
    return list(_surfaces(file, root))


def _image_names(bam: bytes) -> Iterator[str]:
    """Its strings that name images, each of which follows its length in two bytes.

    Panda3D keeps no trace of a texture that it could not find.
    """
    for ending in _IMAGE_ENDING.finditer(bam):
        end = ending.end()
        start = bam.rfind(b"\0", max(end - 256, 0), end) + 1
        if start > 1 and bam[start - 2] == end - start:
            yield bam[start:end].decode(errors="replace")


def _surfaces(file: ModelFile, root: p3d.NodePath) -> Iterator[Surface]:
    for levels in root.find_all_matches("**/+LODNode"):
        if isinstance(node := levels.node(), p3d.LODNode) and node.get_num_switches():
            finest = node.get_highest_switch()
            for index, level in enumerate(list(levels.get_children())):
                if index != finest:
                    level.detach_node()
    paint_of = cache(partial(_paint, file))
    for path in geom_paths(root):
        for geom, own in zip(path.node().get_geoms(), path.node().get_geom_states(), strict=True):
            if surface := _surface(geom, path.get_net_state().compose(own), paint_of):
                yield surface.transformed(np.array(path.get_mat(root)))


def _surface(
    geom: p3d.Geom, state: p3d.RenderState, paint_of: Callable[[p3d.Texture], Paint]
) -> Surface | None:
    vertices = geom.get_vertex_data()
    if (points := read_column(vertices, "vertex", 3)) is None:
        return None

    def column(name: str, width: int, default: float) -> Floats:
        data = read_column(vertices, name, width)
        return np.full((len(points), width), default) if data is None else data

    stage, texture = _color_texture(state)
    uvs = column(stage.texcoord_name.name, 2, 0)
    if isinstance(moved := state.get_attrib(p3d.TexMatrixAttrib), p3d.TexMatrixAttrib):
        matrix = np.array(moved.get_mat(stage))
        uvs = uvs @ matrix[:2, :2] + matrix[3, :2]
    colors = column("color", 4, 1)[:, :3] * _state_color(state)
    paint = paint_of(texture) if texture else Paint()
    return Surface(paint, points, column("normal", 3, 0), uvs, colors, read_triangles(geom))


def _state_color(state: p3d.RenderState) -> Floats:
    surface, flat = state.get_attrib(p3d.MaterialAttrib), state.get_attrib(p3d.ColorAttrib)
    if isinstance(surface, p3d.MaterialAttrib) and (material := surface.get_material()):
        if material.has_base_color():
            return np.array(material.get_base_color())[:3]
        if material.has_diffuse():
            return np.array(material.get_diffuse())[:3]
    if isinstance(flat, p3d.ColorAttrib) and flat.get_color_type() == p3d.ColorAttrib.T_flat:
        return np.array(flat.get_color())[:3]
    return np.ones(3)


def _color_texture(state: p3d.RenderState) -> tuple[p3d.TextureStage, p3d.Texture | None]:
    kind = p3d.TextureStage
    coloring = (kind.M_modulate, kind.M_modulate_glow, kind.M_modulate_gloss, kind.M_replace, kind.M_decal)
    if isinstance(attrib := state.get_attrib(p3d.TextureAttrib), p3d.TextureAttrib):
        for stage in attrib.get_on_stages():
            if stage.mode in coloring:
                return stage, attrib.get_on_texture(stage)
    return kind.get_default(), None


def _paint(file: ModelFile, texture: p3d.Texture) -> Paint:
    """From the texture's own files where it has some: Panda3D's copy may be stale, or rescaled."""
    color, alpha = (
        file.find(name.to_os_specific()) if name and name.is_regular_file() else None
        for name in (texture.fullpath, texture.alpha_fullpath)
    )
    if color and color.suffix.lower() not in _PANDA_TEXTURES:
        return Paint(
            file.image(str(color)), file.image(str(alpha)) if alpha else None, wrap=texture_wraps(texture)
        )

    def pixels() -> Bytes:
        TEXTURE_SIDE.check(max(texture.x_size, texture.y_size), file.place, "scale the model's texture down")
        fresh = p3d.Texture()
        found = texture_pixels(fresh if color and fresh.read(_filename(color)) else texture)
        if found is None:
            raise file.fault(f"needs the texture {texture.name}, which is missing; put it beside the model")
        return found

    return Paint(LazyImage(texture.name or file.path.stem, pixels), wrap=texture_wraps(texture))
