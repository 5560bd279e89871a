"""A game's own ground, as a surface in the forest's space."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import panda3d.core as p3d

from lsystem.arrays import Floats
from lsystem.errors import InputError, Place
from lsystem.planting.surfaces import MeshSurface, Surface, function_surface

from ..panda.geoms import geom_paths, read_column, read_triangles

GroundSource = p3d.NodePath | p3d.GeoMipTerrain | Callable[[float, float], float | None]


@dataclass(frozen=True)
class Laid:
    surface: Surface
    box: Floats | None = None
    """(2, 2) its least and its greatest x and y, if it ends."""


class GameGround:
    """A model's triangles are read once, so that later children, such as the forest, are no ground."""

    def __init__(self, source: GroundSource, place: Place = Place("ground")) -> None:  # noqa: B008
        self._source, self._place = source, place
        node = source.get_root() if isinstance(source, p3d.GeoMipTerrain) else source
        if not (callable(node) or (isinstance(node, p3d.NodePath) and not node.is_empty())):
            advice = "give a NodePath, a GeoMipTerrain, or a function from x and y to the height"
            raise InputError(place, f"{source!r} is no ground; {advice}")
        self._node = p3d.NodePath(node) if isinstance(node, p3d.NodePath) else None
        self._corners = _triangles(source) if isinstance(source, p3d.NodePath) else None
        self._laid: tuple[p3d.Mat4, Laid] | None = None

    def under(self, parent: p3d.NodePath | None) -> Laid:
        """As seen from a forest under `parent`. It is the same object for as long as neither moves."""
        matrix = p3d.Mat4.ident_mat()
        if self._node is not None and parent is not None:
            matrix = parent.get_net_transform().invert_compose(self._node.get_net_transform()).get_mat()
        elif self._node is not None:  # in a Y-up game, such as Ursina's, the parent will be turned upright
            matrix = self._node.get_net_transform().get_mat() * p3d.Mat4.convert_mat(
                p3d.CS_default, p3d.CS_zup_right
            )
        if self._laid is None or not self._laid[0].almost_equal(matrix, 1e-4):
            self._laid = p3d.Mat4(matrix), self._lay(np.array(matrix, float))
        return self._laid[1]

    def _lay(self, matrix: Floats) -> Laid:
        if isinstance(self._source, p3d.GeoMipTerrain):
            return _heightfield(self._source, matrix)
        if self._corners is None:
            assert callable(self._source)
            return Laid(function_surface(self._source, self._place))
        points = self._corners @ matrix[:3, :3] + matrix[3, :3]
        surface = MeshSurface(points.reshape(-1, 3, 3), self._place)
        return Laid(surface, surface.box)


def _triangles(root: p3d.NodePath) -> Floats:
    """(3 * triangles, 3) corners in the root's own space. Of an LODNode, only the first level counts."""
    coarser = [level for node in root.find_all_matches("**/+LODNode") for level in list(node.children)[1:]]
    found = [np.zeros((0, 3))]
    for path in geom_paths(root):
        if any(level.is_ancestor_of(path) for level in coarser):
            continue
        matrix = np.array(path.get_mat(root), float)
        for geom in path.node().get_geoms():
            if (points := read_column(geom.get_vertex_data(), "vertex", 3)) is not None:
                found.append(
                    (points @ matrix[:3, :3] + matrix[3, :3]).take(read_triangles(geom).ravel(), axis=0)
                )
    return np.concatenate(found)


def _heightfield(terrain: p3d.GeoMipTerrain, matrix: Floats) -> Laid:
    """From its image, since its triangles get coarser with the distance from its focal point."""
    size = np.array(terrain.heightfield().get_size()) - 1
    to_pixels = np.linalg.pinv(matrix[:2, :2])

    def heights(x: Floats, y: Floats) -> Floats:
        pixels = (np.column_stack([x, y]) - matrix[3, :2]) @ to_pixels
        shares = np.fromiter(map(terrain.get_elevation, *pixels.clip(0, size).T.tolist()), float, len(x))
        z = pixels @ matrix[:2, 2] + shares * matrix[2, 2] + matrix[3, 2]
        return np.where(((pixels >= 0) & (pixels <= size)).all(axis=1), z, np.nan)

    corners = np.array([(0, 0), (0, 1), (1, 0), (1, 1)]) * size @ matrix[:2, :2] + matrix[3, :2]
    return Laid(heights, np.array([corners.min(axis=0), corners.max(axis=0)]))
