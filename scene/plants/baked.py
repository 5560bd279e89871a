"""A baked tree, read back from its .bam alone."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import panda3d.core as p3d

from lsystem.arrays import Array, Floats
from lsystem.errors import InputError, Place
from lsystem.meshing.bitmaps import Bitmap
from lsystem.meshing.mesh import Material, Mesh
from lsystem.meshing.models.model_file import ModelFile
from lsystem.turtle.walk import LARGEST

from ..panda.geoms import read_column, read_triangles
from ..panda.linear import srgb_colors
from ..panda.models import is_whole_bam, read_scene
from ..panda.textures import texture_pixels, texture_wraps
from .nodes import FOLIAGE
from .plant import LEVELS, Plant
from .recipe import FOREST_TAG, FORMAT, FORMAT_TAG, MAGIC, Recipe

_DAMAGED = "this bake is damaged or cut short; copy or bake it again"
_UNSHARED = "its shared textures are missing; keep the folder `textures` beside it"


@dataclass(frozen=True, eq=False)
class BakedPlant(Plant):
    recipe: Recipe
    levels: dict[int, list[Mesh]]
    """Those that the file has."""
    capsules: Floats

    def meshes(self, level: int, season: float) -> list[Mesh]:
        """At the nearest level that was baked, in the season that it was baked in."""
        return self.levels[min(self.levels, key=lambda baked: abs(baked - level))]

    def trunk(self) -> Floats:
        return self.capsules

    def cards(self, season: float) -> list[Mesh]:
        return self.levels.get(LEVELS - 1) or super().cards(season)


def read_bake(path: Path) -> BakedPlant:
    place = Place(str(path))
    _check_bytes(ModelFile(path).contents(), place)
    try:
        root = read_scene(path).find(f"**/={FORMAT_TAG}")
    except (InputError, AssertionError):  # Panda3D's own checks fail as assertions
        raise InputError(place, _DAMAGED) from None
    if root.is_empty():
        raise InputError(place, _DAMAGED)
    tags = dict(root.node().tags)
    if FOREST_TAG in tags:
        raise InputError(
            place, "this is a whole baked forest; load it in your game, or name the forest that it came from"
        )
    try:
        if int(tags[FORMAT_TAG]) > FORMAT:
            raise InputError(
                place, f"this bake has format {int(tags[FORMAT_TAG])}, not {FORMAT}; upgrade Lindenwood"
            )
        recipe = Recipe.from_tags(tags)
        return BakedPlant(recipe, _levels(root, recipe.linear, place), _capsules(root))
    except InputError:
        raise
    except (ValueError, AssertionError):
        raise InputError(place, _DAMAGED) from None


def _check_bytes(data: bytes, place: Place) -> None:
    """Before Panda3D reads them, since it trusts the lengths in a file."""
    if not data.startswith(MAGIC):
        raise InputError(place, "this is not a .bam file; check that it is the right one, and whole")
    if not is_whole_bam(data):
        raise InputError(place, _DAMAGED)
    if FORMAT_TAG.encode() not in data:
        raise InputError(
            place,
            "Lindenwood did not bake this model; to use it, name it under `props` or `organs` in a species",
        )


def _levels(root: p3d.NodePath, linear: bool, place: Place) -> dict[int, list[Mesh]]:
    bitmaps: dict[p3d.Texture, Bitmap] = {}
    levels: dict[int, list[Mesh]] = {}
    for level in range(LEVELS):
        if found := root.find(f"**/level-{level}"):
            if not isinstance(node := found.node(), p3d.GeomNode):
                raise ValueError(node)
            pairs = zip(node.get_geoms(), node.get_geom_states(), strict=True)
            levels[level] = [_mesh(geom, _material(state, bitmaps, place), linear) for geom, state in pairs]
    if not levels:
        raise ValueError(root)
    return levels


def _bitmap(texture: p3d.Texture, place: Place, normal_map: Bitmap | None = None) -> Bitmap:
    if (pixels := texture_pixels(texture)) is None:
        raise InputError(place, _UNSHARED)
    return Bitmap(texture.name, pixels, lambda: normal_map, texture_wraps(texture))


def _material(state: p3d.RenderState, bitmaps: dict[p3d.Texture, Bitmap], place: Place) -> Material:
    """`bitmaps` holds those of finer levels, which are the ones that have normal maps."""
    bitmap = None
    if isinstance(textures := state.get_attrib(p3d.TextureAttrib), p3d.TextureAttrib):
        by_mode = {stage.mode: textures.get_on_texture(stage) for stage in textures.get_on_stages()}
        color, normals = by_mode.get(p3d.TextureStage.M_modulate), by_mode.get(p3d.TextureStage.M_normal)
        if color is None:
            raise InputError(place, _UNSHARED)
        if color not in bitmaps:
            bitmaps[color] = _bitmap(color, place, _bitmap(normals, place) if normals else None)
        bitmap = bitmaps[color]
    attrib = state.get_attrib(p3d.MaterialAttrib)
    surface = attrib.get_material() if isinstance(attrib, p3d.MaterialAttrib) else None
    return Material(
        bitmap,
        cutout=state.has_attrib(p3d.TransparencyAttrib),
        two_sided=state.has_attrib(p3d.CullFaceAttrib),
        foliage=surface is not None and surface.name == FOLIAGE,
    )


def _mesh(geom: p3d.Geom, material: Material, linear: bool) -> Mesh:
    def column(name: str, width: int) -> Array:
        rows = read_column(geom.get_vertex_data(), name, width)
        if rows is None or not np.abs(rows).max() <= LARGEST:
            raise ValueError(name)
        return rows

    positions, triangles = column("vertex", 3), read_triangles(geom)
    if triangles.max() >= len(positions):
        raise ValueError(triangles)
    colors = np.rint(column("color", 4) * 255).astype(np.uint8)
    return Mesh(
        material,
        positions,
        column("normal", 3),
        column("texcoord", 2),
        srgb_colors(colors) if linear else colors,
        column("pivot", 3),
        column("sway", 4).astype(np.uint8),
        column("card", 4).astype(np.uint8),
        triangles.astype(np.uint32),
    )


def _capsules(root: p3d.NodePath) -> Floats:
    rows = [
        (*solid.point_a, *solid.point_b, solid.radius)
        for path in root.find_all_matches("**/+CollisionNode")
        if isinstance(node := path.node(), p3d.CollisionNode)
        for solid in node.get_solids()
        if isinstance(solid, p3d.CollisionCapsule)
    ]
    return np.array(rows, np.float32).reshape(-1, 7)
