"""Model files (.obj, .egg, .bam, .glb, .gltf) into shapes."""

from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

import numpy as np
import panda3d.core as p3d

from lsystem.arrays import Floats, Mask, cross, unit
from lsystem.errors import InputError, Place
from lsystem.limits import ASSET_BYTES, TEXTURE_SIDE
from lsystem.meshing.bitmaps import Bitmap
from lsystem.meshing.look import Model
from lsystem.meshing.mesh import Material
from lsystem.meshing.shapes import Shape
from lsystem.turtle.walk import LARGEST

from .geoms import geom_paths, read_column, read_triangles
from .textures import texture_pixels

_GLTF = (".glb", ".gltf")
_SUFFIXES = (".obj", ".egg", ".bam", *_GLTF)
_GREY = 0.03
"""Channels this close together make a color neutral, and so open to a tint."""


def load_model(path: Path, place: Place) -> Model:
    """One shape for each texture, Z up. The same Model for as long as the file stays the same."""
    try:
        status = path.stat()
        return _load_model(path.resolve(), status.st_mtime_ns, status.st_size)
    except InputError as error:
        raise InputError(place, error.message) from None
    except OSError as error:
        raise InputError(place, f"{path} cannot be read ({error.strerror}); check the path") from None


def read_scene(path: Path) -> p3d.NodePath:
    """A model file's scene graph, past Panda3D's caches."""
    place, suffix = Place(str(path)), path.suffix.lower()
    if suffix not in _SUFFIXES:
        raise InputError(place, f"{path.name} is not a kind of model that loads; use {', '.join(_SUFFIXES)}")
    ASSET_BYTES.check(path.stat().st_size, place, f"use a smaller file than {path.name}")
    filename = p3d.Filename.from_os_specific(str(path.resolve()))
    if suffix in _GLTF:
        import gltf  # slow to import, and seldom needed

        try:
            node = gltf.load_model(filename, gltf.GltfSettings(skip_animations=True))
        except Exception:  # the converter raises whatever the damage happens to trip
            node = None
    else:
        node = p3d.Loader.get_global_ptr().load_sync(
            filename, p3d.LoaderOptions(p3d.LoaderOptions.LF_no_cache)
        )
    if not node:
        raise InputError(place, f"{path.name} is not a whole {suffix} model; export it again")
    root = p3d.NodePath("model")
    model = root.attach_new_node(node)
    if suffix == ".obj":  # Y is up, as modelling programs write them
        model.set_mat(model.get_mat() * p3d.Mat4.convert_mat(p3d.CS_yup_right, p3d.CS_zup_right))
    return root


@lru_cache(maxsize=64)
def _load_model(path: Path, *version: int) -> Model:
    place = Place(str(path))
    groups: dict[p3d.Texture | None, list[tuple[Floats, ...]]] = {}
    for geom, state, matrix in _geoms(read_scene(path)):
        if (piece := _piece(geom, state, matrix, linear=path.suffix.lower() in _GLTF)) is not None:
            groups.setdefault(_color_texture(state), []).append(piece)
    if not groups:
        raise InputError(place, f"{path.name} holds no triangles; export it again, with its faces")
    pieces = [piece for group in groups.values() for piece in group]
    if not all(np.abs(column).max() <= LARGEST for piece in pieces for column in piece):
        raise InputError(place, f"{path.name} has numbers that are huge or not numbers; export it again")
    any_neutral = any(_is_neutral(piece[3]).any() for piece in pieces)
    return tuple(_shape(_material(texture, place), group, any_neutral) for texture, group in groups.items())


def _geoms(root: p3d.NodePath) -> Iterator[tuple[p3d.Geom, p3d.RenderState, Floats]]:
    for levels in root.find_all_matches("**/+LODNode"):
        for coarser in list(levels.get_children())[1:]:
            coarser.detach_node()
    for path in geom_paths(root):
        node = path.node()
        for geom, state in zip(node.get_geoms(), node.get_geom_states(), strict=True):
            yield geom, path.get_net_state().compose(state), np.array(path.get_mat(root))


def _piece(geom: p3d.Geom, state: p3d.RenderState, matrix: Floats, linear: bool) -> tuple[Floats, ...] | None:
    """Positions, normals, uvs and colors, one row for each corner of each triangle."""
    vertices, corners = geom.get_vertex_data(), read_triangles(geom).ravel()
    points = read_column(vertices, "vertex", 3)
    if points is None or not len(corners) or corners.max() >= len(points):
        return None

    def column(name: str, width: int, default: float) -> Floats:
        data = read_column(vertices, name, width)
        return np.full((len(corners), width), default) if data is None else data[corners]

    with np.errstate(all="ignore"):  # the caller refuses what is not finite
        positions = points[corners] @ matrix[:3, :3] + matrix[3, :3]
        a, b, c = positions.reshape(-1, 3, 3).transpose(1, 2, 0)
        given = column("normal", 3, 0) @ np.linalg.pinv(np.nan_to_num(matrix[:3, :3])).T
        flat = cross(b - a, c - a).T.repeat(3, axis=0)
        normals = unit(np.where(np.abs(given).sum(axis=1, keepdims=True) > 0, given, flat).T).T
        texcoords = vertices.get_format().get_texcoords()
        uvs = column(texcoords[0].get_name() if texcoords else "texcoord", 2, 0)
        colors = (column("color", 4, 1)[:, :3] * _state_color(state)).clip(0, 1)
    return positions, normals, uvs, colors ** (1 / 2.2) if linear else colors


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


def _color_texture(state: p3d.RenderState) -> p3d.Texture | None:
    attrib = state.get_attrib(p3d.TextureAttrib)
    if not isinstance(attrib, p3d.TextureAttrib):
        return None
    for stage in attrib.get_on_stages():
        texture = attrib.get_on_texture(stage)
        if (
            stage.get_mode() == p3d.TextureStage.M_modulate
            and texture.get_x_size() * texture.get_y_size() > 1
        ):
            return texture
    return None


def _material(texture: p3d.Texture | None, place: Place) -> Material:
    if texture is None:
        return Material(two_sided=True)
    TEXTURE_SIDE.check(
        max(texture.get_x_size(), texture.get_y_size()), place, "scale the model's texture down"
    )
    pixels = texture_pixels(texture)
    if pixels is None:
        raise InputError(
            place, f"the model's texture {texture.get_name()} is missing; put it beside the model"
        )
    bitmap = Bitmap(texture.get_name() or "model", pixels)
    return Material(bitmap, cutout=bitmap.coverage < 1, two_sided=True)


def _is_neutral(colors: Floats) -> Mask:
    return (np.ptp(colors, axis=1) <= _GREY) & (colors.max(axis=1) > 0.3)


def _shape(material: Material, pieces: list[tuple[Floats, ...]], any_neutral: bool) -> Shape:
    corners = np.concatenate([np.hstack(piece) for piece in pieces]).astype(np.float32)
    vertices, triangles = np.unique(corners + 0.0, axis=0, return_inverse=True)
    positions, normals, uvs, colors = map(np.ascontiguousarray, np.split(vertices, [3, 6, 8], axis=1))
    takes_tint = _is_neutral(colors) | (not any_neutral)
    return Shape(
        material, positions, normals, uvs, colors, takes_tint, triangles.reshape(-1, 3).astype(np.uint32)
    )
